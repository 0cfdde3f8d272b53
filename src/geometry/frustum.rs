//! The volume that a camera sees.

use glam::{DMat4, DVec3, DVec4};

use super::Bounds;

/// A view frustum, for culling.
pub struct Frustum {
    eye: DVec3,
    /// The planes face inwards, and are relative to the eye.
    planes: [DVec4; 6],
}

impl Frustum {
    /// Extracts the planes by the Gribb–Hartmann method. `to_clip` takes positions relative to
    /// `eye` to clip space, with depth from 0 to 1.
    pub fn new(eye: DVec3, to_clip: DMat4) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| to_clip.row(row));
        Self {
            eye,
            planes: [w + x, w - x, w + y, w - y, w - z, z],
        }
    }

    /// Whether the box may be in view. The test is conservative: a box just outside a corner can
    /// pass.
    #[inline]
    pub fn intersects(&self, bounds: &Bounds) -> bool {
        !bounds.is_empty()
            && self.intersects_relative(bounds.center() - self.eye, bounds.size() / 2.0)
    }

    /// Tests a box as [`Self::intersects`] does, given its centre relative to the eye and half its size.
    #[inline]
    pub fn intersects_relative(&self, center: DVec3, half: DVec3) -> bool {
        let is_outside = |plane: &DVec4| {
            plane.truncate().dot(center) + plane.w < -plane.truncate().abs().dot(half)
        };
        !self.planes.iter().any(is_outside)
    }
}
