//! Mixing two values, and finding which two.

use crate::nodes::imports::*;

/// A value that can be animated.
pub trait Blend: Clone {
    fn blend(&self, other: &Self, share: f32) -> Self;
    fn gap(&self, other: &Self) -> f32;
}

/// The two keys that a fraction lies between. Outside the keys, both are the nearest one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub from: usize,
    pub to: usize,
    pub share: f32,
}

impl Span {
    /// Finds the span in `keys`, which is not empty. At a doubled key the later value counts
    /// (VRML97 4.6.8).
    pub fn find(keys: &[f32], fraction: f32) -> Self {
        let reached = keys.partition_point(|&key| key <= fraction);
        let from = reached.saturating_sub(1);
        let to = reached.min(keys.len() - 1);
        let share = (fraction - keys[from]) / (keys[to] - keys[from]);
        Self {
            from,
            to,
            share: if share.is_finite() { share } else { 0.0 },
        }
    }

    /// Like [`Self::find`], but among the keys that have a value.
    pub fn among<T>(keys: &[f32], values: &[T], fraction: f32) -> Option<Self> {
        let count = keys.len().min(values.len());
        (count > 0).then(|| Self::find(&keys[..count], fraction))
    }
}

impl Blend for f32 {
    fn blend(&self, other: &Self, share: f32) -> Self {
        self + (other - self) * share
    }

    fn gap(&self, other: &Self) -> f32 {
        (self - other).abs()
    }
}

macro_rules! blend_vectors {
    ($($vector:ty),*) => {$(
        impl Blend for $vector {
            fn blend(&self, other: &Self, share: f32) -> Self {
                self + (other - self) * share
            }

            fn gap(&self, other: &Self) -> f32 {
                self.distance(*other)
            }
        }
    )*};
}

blend_vectors!(Vec2, Vec3);

/// Rotations blend along the shorter arc (VRML97 6.32).
impl Blend for Rotation {
    fn blend(&self, other: &Self, share: f32) -> Self {
        match share {
            0.0 => *self,
            1.0 => *other,
            _ => self.to_quat().slerp(other.to_quat(), share.into()).into(),
        }
    }

    fn gap(&self, other: &Self) -> f32 {
        Self::from(self.to_quat().inverse() * other.to_quat()).angle
    }
}

/// Items that the first list lacks take their place at once.
impl<T: Blend> Blend for Array<T> {
    fn blend(&self, other: &Self, share: f32) -> Self {
        other
            .iter()
            .enumerate()
            .map(|(index, to)| self.get(index).unwrap_or(to).blend(to, share))
            .collect()
    }

    fn gap(&self, other: &Self) -> f32 {
        self.iter()
            .zip(other.iter())
            .map(|(a, b)| a.gap(b))
            .fold(0.0, f32::max)
    }
}
