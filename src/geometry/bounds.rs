//! Axis-aligned bounding boxes.

use glam::{DAffine3, DVec3};

/// An axis-aligned bounding box (AABB), which may be empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: DVec3,
    pub max: DVec3,
}

impl Bounds {
    pub const EMPTY: Self = Self {
        min: DVec3::INFINITY,
        max: DVec3::NEG_INFINITY,
    };

    pub fn centered(center: DVec3, size: DVec3) -> Self {
        Self {
            min: center - size / 2.0,
            max: center + size / 2.0,
        }
    }

    pub fn around(points: impl IntoIterator<Item = DVec3>) -> Self {
        points
            .into_iter()
            .map(|point| Self {
                min: point,
                max: point,
            })
            .collect()
    }

    pub fn is_empty(&self) -> bool {
        !self.min.cmple(self.max).all()
    }

    pub fn center(&self) -> DVec3 {
        (self.min + self.max) / 2.0
    }

    pub fn size(&self) -> DVec3 {
        self.max - self.min
    }

    /// The radius of the enclosing sphere, or 0 if the box is empty.
    pub fn radius(&self) -> f64 {
        if self.is_empty() {
            0.0
        } else {
            self.size().length() / 2.0
        }
    }

    pub fn corners(&self) -> [DVec3; 8] {
        let pick =
            |corner: usize| glam::BVec3::new(corner & 1 != 0, corner & 2 != 0, corner & 4 != 0);
        std::array::from_fn(|corner| DVec3::select(pick(corner), self.max, self.min))
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
        }
    }

    pub fn grown(self, margin: f64) -> Self {
        Self {
            min: self.min - margin,
            max: self.max + margin,
        }
    }

    pub fn contains(&self, point: DVec3) -> bool {
        self.min.cmple(point).all() && point.cmple(self.max).all()
    }

    /// The distance from the box to a point, which is 0 for a point inside.
    pub fn distance(&self, point: DVec3) -> f64 {
        point.max(self.min).min(self.max).distance(point)
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    /// The box around the transformed box (Arvo's method). It is empty if the transform is not
    /// finite, so that one bad number does not spoil the bounds of the whole world.
    pub fn transformed(&self, transform: &DAffine3) -> Self {
        let center = transform.transform_point3(self.center());
        let size = transform.matrix3.abs() * self.size();
        if center.is_finite() && size.is_finite() {
            Self::centered(center, size)
        } else {
            Self::EMPTY
        }
    }
}

impl Default for Bounds {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl FromIterator<Self> for Bounds {
    fn from_iter<I: IntoIterator<Item = Self>>(boxes: I) -> Self {
        boxes.into_iter().fold(Self::EMPTY, Self::union)
    }
}
