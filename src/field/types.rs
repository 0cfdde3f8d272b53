//! The value types that glam and the standard library do not provide.

use std::num::NonZeroU16;

use bytemuck::{Pod, Zeroable};
use glam::{DQuat, Vec3};

use super::Array;

/// A generational handle to a node in one graph. The generation tells a reclaimed node from the
/// next user of its slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId {
    pub pool: u16,
    pub index: u32,
    pub generation: NonZeroU16,
}

/// An SFRotation: an axis and an angle in radians, kept as written (VRML97 5.8).
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Rotation {
    pub axis: Vec3,
    pub angle: f32,
}

/// An SFImage. Rows run from the bottom up; a pixel holds its components in its low bytes, the
/// first highest (VRML97 5.5).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Image {
    pub width: u32,
    pub height: u32,
    pub components: u32,
    pub pixels: Array<u32>,
}

impl std::hash::Hash for NodeId {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u64(u64::from(self.index) | u64::from(self.pool) << 32);
    }
}

impl Rotation {
    /// Converts to a quaternion. A zero or non-finite axis gives the identity.
    pub fn to_quat(self) -> DQuat {
        if self.angle == 0.0 || !self.angle.is_finite() {
            return DQuat::IDENTITY;
        }
        let axis = self.axis.as_dvec3().try_normalize();
        axis.map_or(DQuat::IDENTITY, |axis| {
            DQuat::from_axis_angle(axis, self.angle.into())
        })
    }
}

impl Default for Rotation {
    fn default() -> Self {
        Self {
            axis: Vec3::Z,
            angle: 0.0,
        }
    }
}

impl From<DQuat> for Rotation {
    /// Converts a quaternion to a rotation whose angle is between 0 and π.
    fn from(quat: DQuat) -> Self {
        let quat = if quat.w < 0.0 { -quat } else { quat };
        let sine = quat.xyz().length();
        if sine > 1e-12 {
            // Adding zero turns -0 into 0.
            Self {
                axis: (quat.xyz() / sine + 0.0).as_vec3(),
                angle: (2.0 * sine.atan2(quat.w)) as f32,
            }
        } else {
            Self::default()
        }
    }
}
