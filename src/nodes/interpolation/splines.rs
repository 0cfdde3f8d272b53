//! Smooth interpolators.

use std::ops::{Add, Mul, Sub};

use glam::DQuat;

use crate::nodes::prelude::*;

macro_rules! spline {
    ($name:ident: $values:ident -> $result:ident) => {
        node! {
            /// Sends the value of a cubic Hermite spline at each fraction.
            $name {
                In set_fraction: SFFloat;
                InOut key: MFFloat;
                InOut key_value: $values;
                InOut key_velocity: $values;
                InOut closed: SFBool;
                InOut normalize_velocity: SFBool;
                Out value_changed: $result;
            }
        }

        impl Node for $name {
            fn receive(&mut self, event: Event, out: &mut Output) {
                if event.is(&self.set_fraction)
                    && let Some(span) = Span::among(&self.key, &self.key_value, self.set_fraction)
                {
                    let count = self.key.len().min(self.key_value.len());
                    let spline = Hermite {
                        keys: &self.key[..count],
                        values: &self.key_value[..count],
                        velocities: &self.key_velocity,
                        closed: self.closed,
                        normalize: self.normalize_velocity,
                    };
                    out.emit(&mut self.value_changed, spline.at(span));
                }
            }
        }
    };
}

spline!(SplinePositionInterpolator: MFVec3f -> SFVec3f);
spline!(SplinePositionInterpolator2D: MFVec2f -> SFVec2f);
spline!(SplineScalarInterpolator: MFFloat -> SFFloat);

node! {
    /// Interpolates rotations smoothly, by spherical quadrangles.
    SquadOrientationInterpolator {
        InOut closed: SFBool;
        InOut key: MFFloat;
        InOut key_value: MFRotation;
        InOut normalize_velocity: SFBool;
        In set_fraction: SFFloat;
        Out value_changed: SFRotation;
    }
}

/// A cubic Hermite spline through the values of an interpolator.
struct Hermite<'a, T> {
    keys: &'a [f32],
    values: &'a [T],
    /// There is one velocity for each key, or for the two ends; any other number counts as none.
    velocities: &'a [T],
    closed: bool,
    normalize: bool,
}

impl<T: Blend + Copy + Default + Add<Output = T> + Sub<Output = T> + Mul<f32, Output = T>>
    Hermite<'_, T>
{
    fn at(&self, Span { from, to, share: s }: Span) -> T {
        let interval = self.keys[to] - self.keys[from];
        let leaving = self.tangent(from, interval);
        let arriving = self.tangent(to, interval);
        self.values[from].blend(&self.values[to], s * s * (3.0 - 2.0 * s))
            + leaving * (s * (s - 1.0) * (s - 1.0))
            + arriving * (s * s * (s - 1.0))
    }

    /// Gives the tangent at a key, scaled to the interval that it is used in, so that speed does
    /// not jump at unevenly spaced keys.
    fn tangent(&self, key: usize, interval: f32) -> T {
        let last = self.keys.len() - 1;
        let is_ring = self.closed && self.values[0].gap(&self.values[last]) == 0.0;
        let given = self.given_velocity(key);
        let Some((before, after)) = neighbours(key, last, is_ring) else {
            return given.unwrap_or_default();
        };
        let around =
            self.keys[before + 1] - self.keys[before] + self.keys[after] - self.keys[after - 1];
        let velocity = given.unwrap_or((self.values[after] - self.values[before]) * 0.5);
        velocity
            * if around > 0.0 {
                2.0 * interval / around
            } else {
                0.0
            }
    }

    fn given_velocity(&self, key: usize) -> Option<T> {
        let velocity = match *self.velocities {
            _ if self.velocities.len() == self.keys.len() => self.velocities[key],
            [first, _] if key == 0 => first,
            [_, last] if key + 1 == self.keys.len() => last,
            _ => return None,
        };
        let speed = velocity.gap(&T::default());
        let path = || {
            self.values
                .windows(2)
                .map(|pair| pair[0].gap(&pair[1]))
                .sum::<f32>()
        };
        Some(if self.normalize && speed > 0.0 {
            velocity * (path() / speed)
        } else {
            velocity
        })
    }
}

/// Gives the keys on either side, which the ends have only in a ring.
fn neighbours(key: usize, last: usize, is_ring: bool) -> Option<(usize, usize)> {
    if key > 0 && key < last {
        Some((key - 1, key + 1))
    } else {
        (is_ring && last > 1).then(|| (last - 1, 1))
    }
}

impl Node for SquadOrientationInterpolator {
    fn receive(&mut self, event: Event, out: &mut Output) {
        if event.is(&self.set_fraction)
            && let Some(Span { from, to, share }) =
                Span::among(&self.key, &self.key_value, self.set_fraction)
        {
            let share = f64::from(share);
            let chord = self.key_value[from]
                .to_quat()
                .slerp(self.key_value[to].to_quat(), share);
            let bow = self.control(from).slerp(self.control(to), share);
            out.emit(
                &mut self.value_changed,
                chord.slerp(bow, 2.0 * share * (1.0 - share)).into(),
            );
        }
    }
}

impl SquadOrientationInterpolator {
    /// Gives the inner point of Shoemake's spherical quadrangle.
    fn control(&self, key: usize) -> DQuat {
        let last = self.key.len().min(self.key_value.len()) - 1;
        let is_ring = self.closed && self.key_value[0].gap(&self.key_value[last]) < 1e-5;
        let here = self.key_value[key].to_quat();
        let Some((before, after)) = neighbours(key, last, is_ring) else {
            return here;
        };
        let towards = |other: usize| {
            let turn = Rotation::from(here.inverse() * self.key_value[other].to_quat());
            (turn.axis * turn.angle).as_dvec3()
        };
        here * DQuat::from_scaled_axis((towards(before) + towards(after)) / -4.0)
    }
}
