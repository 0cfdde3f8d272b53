//! The eye that a world is seen from.

use glam::{DMat4, DVec2, DVec3, DVec4, UVec2, dvec2};

use crate::geometry::{Frustum, Pose, Ray};
use crate::scene::role::Projection;

/// A pose and a projection, with the rectangle of pixels that they fill.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub pose: Pose,
    /// The projection measures in world units.
    pub projection: Projection,
    pub near: f64,
    /// The far plane may be at infinity in perspective.
    pub far: f64,
    /// The size of its picture, in pixels.
    pub size: UVec2,
    /// Where its picture lies in the whole view.
    pub corner: UVec2,
}

impl Camera {
    pub fn is_perspective(&self) -> bool {
        matches!(self.projection, Projection::Perspective(_))
    }

    /// Takes view coordinates to clip space. Depth is reversed, from 1 at the near plane to 0 at the far one.
    pub fn projection_matrix(&self) -> DMat4 {
        let (center, half) = self.window();
        let Self { near, far, .. } = *self;
        let x = DVec4::X / half.x;
        let y = DVec4::Y / half.y;
        if self.is_perspective() {
            let slope = near / (far - near);
            DMat4::from_cols(
                x,
                y,
                DVec4::new(0.0, 0.0, slope, -1.0),
                DVec4::Z * near * (1.0 + slope),
            )
        } else {
            DMat4::from_cols(
                x,
                y,
                DVec4::Z / (far - near),
                (-center / half).extend(far / (far - near)).extend(1.0),
            )
        }
    }

    /// Takes world positions, less the eye's, to clip space.
    pub fn clip_matrix(&self) -> DMat4 {
        self.projection_matrix() * DMat4::from_quat(self.pose.orientation.inverse())
    }

    pub fn rectangle(&self) -> super::Rectangle {
        super::Rectangle {
            corner: self.corner.into(),
            size: self.size.into(),
        }
    }

    pub fn frustum(&self) -> Frustum {
        Frustum::new(self.pose.position, self.clip_matrix())
    }

    /// Gives the ray through a position in pixels from the top left. Distances along it are depths
    /// from the eye.
    pub fn ray(&self, pixel: DVec2) -> Ray {
        let (center, half) = self.window();
        let share = (pixel - self.corner.as_dvec2()) / self.size.as_dvec2();
        let spot = center + half * (share * 2.0 - 1.0) * dvec2(1.0, -1.0);
        let (origin, direction) = if self.is_perspective() {
            (DVec3::ZERO, spot.extend(-1.0))
        } else {
            (spot.extend(0.0), DVec3::NEG_Z)
        };
        Ray { origin, direction }.transformed(&self.pose.matrix())
    }

    /// Gives the length that one pixel covers at this depth.
    pub fn pixel_size(&self, depth: f64) -> f64 {
        let at_unit_depth = 2.0 * self.window().1.y / f64::from(self.size.y);
        if self.is_perspective() {
            at_unit_depth * depth
        } else {
            at_unit_depth
        }
    }

    pub fn depth_of(&self, point: DVec3) -> f64 {
        (point - self.pose.position).dot(self.pose.forward())
    }

    /// Gives the centre and half size of what is seen: at a depth of 1 in perspective, else
    /// anywhere. The field of view spans the shorter side (VRML97 6.53).
    fn window(&self) -> (DVec2, DVec2) {
        let (center, least) = match self.projection {
            Projection::Perspective(angle) => (DVec2::ZERO, DVec2::splat((angle / 2.0).tan())),
            Projection::Orthographic(window) => {
                let [left, bottom, right, top] = window.as_dvec4().to_array();
                (
                    dvec2(left + right, bottom + top) / 2.0,
                    dvec2(right - left, top - bottom).abs() / 2.0,
                )
            }
        };
        let size = self.size.as_dvec2();
        (center, size * (least / size).max_element())
    }
}
