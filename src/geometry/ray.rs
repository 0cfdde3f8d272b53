//! Rays, and where they meet boxes, planes and spheres.

use glam::{DAffine3, DVec3};

use super::Bounds;

/// A half-line. Distances along it are in multiples of its direction, so they survive a transform.
#[derive(Clone, Copy, Debug)]
pub struct Ray {
    pub origin: DVec3,
    pub direction: DVec3,
}

impl Ray {
    pub fn at(&self, distance: f64) -> DVec3 {
        self.origin + self.direction * distance
    }

    pub fn transformed(&self, transform: &DAffine3) -> Self {
        Self {
            origin: transform.transform_point3(self.origin),
            direction: transform.transform_vector3(self.direction),
        }
    }

    /// The distance at which the ray enters the box, by the slab method. It is 0 from inside.
    #[inline]
    pub fn enters(&self, bounds: &Bounds) -> Option<f64> {
        let mut near = 0.0;
        let mut far = f64::INFINITY;
        for axis in 0..3 {
            let low = bounds.min[axis] - self.origin[axis];
            let high = bounds.max[axis] - self.origin[axis];
            let speed = self.direction[axis];
            if speed != 0.0 {
                let (first, last) = if speed > 0.0 {
                    (low, high)
                } else {
                    (high, low)
                };
                near = (first / speed).max(near);
                far = (last / speed).min(far);
            } else if low > 0.0 || high < 0.0 {
                return None;
            }
        }
        (near <= far * (1.0 + 1e-9)).then_some(near)
    }

    /// The distance to a plane, which is negative behind the origin. Returns `None` if the ray is
    /// parallel to it.
    pub fn intersect_plane(&self, point: DVec3, normal: DVec3) -> Option<f64> {
        Some((point - self.origin).dot(normal) / self.direction.dot(normal))
            .filter(|distance| distance.is_finite())
    }

    /// Where the ray's line enters and leaves a sphere around the origin of its coordinates.
    pub fn intersect_sphere(&self, radius: f64) -> Option<[f64; 2]> {
        let speed = self.direction.length_squared();
        let closest = -self.origin.dot(self.direction) / speed;
        let half_chord = ((radius * radius - self.at(closest).length_squared()) / speed).sqrt();
        half_chord
            .is_finite()
            .then_some([closest - half_chord, closest + half_chord])
    }

    /// Projects the ray onto the plane through zero with this unit normal.
    pub fn flattened(&self, normal: DVec3) -> Self {
        let flatten = |vector: DVec3| vector.reject_from_normalized(normal);
        Self {
            origin: flatten(self.origin),
            direction: flatten(self.direction),
        }
    }
}
