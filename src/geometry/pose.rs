//! Rigid poses, and the rotation and scale within an affine transform.

use glam::{DAffine3, DMat3, DQuat, DVec3};

/// A position and an orientation, with no scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub position: DVec3,
    pub orientation: DQuat,
}

/// The rotation of a transform. It keeps the direction of Z, then that of Y as far as it can, which
/// is what a camera under any scale needs.
pub fn rotation_of(transform: &DAffine3) -> DQuat {
    facing(-transform.matrix3.z_axis, transform.matrix3.y_axis)
}

/// The orientation whose -Z points along `forward`, with Y as near to `up` as can be.
pub fn facing(forward: DVec3, up: DVec3) -> DQuat {
    let z = (-forward).normalize_or(DVec3::Z);
    let x = up
        .cross(z)
        .try_normalize()
        .unwrap_or_else(|| z.any_orthonormal_vector());
    DQuat::from_mat3(&DMat3::from_cols(x, z.cross(x), z)).normalize()
}

/// The factor by which a transform scales lengths, taken over all three axes.
pub fn scale_of(transform: &DAffine3) -> f64 {
    Some(transform.matrix3.determinant().abs().cbrt())
        .filter(|scale| scale.is_normal())
        .unwrap_or(1.0)
}

impl Pose {
    pub fn matrix(&self) -> DAffine3 {
        DAffine3::from_rotation_translation(self.orientation, self.position)
    }

    pub fn forward(&self) -> DVec3 {
        self.orientation * DVec3::NEG_Z
    }

    pub fn transformed(&self, transform: &DAffine3) -> Self {
        let moved = *transform * self.matrix();
        Self {
            position: moved.translation,
            orientation: rotation_of(&moved),
        }
    }

    pub fn is_finite(&self) -> bool {
        self.position.is_finite() && self.orientation.is_finite()
    }

    pub fn lerp(&self, other: &Self, fraction: f64) -> Self {
        let orientation = self.orientation.slerp(other.orientation, fraction);
        Self {
            position: self.position.lerp(other.position, fraction),
            orientation,
        }
    }
}

/// Splits any linear map into a Transform's rotation, scale and scale orientation, by a one-sided
/// Jacobi singular value decomposition.
pub fn decompose(linear: DMat3) -> (DQuat, DVec3, DQuat) {
    let mut axes = DMat3::IDENTITY;
    let planes = [(0, 1, DVec3::Z), (1, 2, DVec3::X), (2, 0, DVec3::Y)];
    for (p, q, about) in planes.into_iter().cycle().take(30) {
        let a = linear * axes.col(p);
        let b = linear * axes.col(q);
        if a.dot(b).abs() > 1e-7 * a.length() * b.length() {
            let angle = (2.0 * a.dot(b) / (a.length_squared() - b.length_squared())).atan() / 2.0;
            axes *= DMat3::from_axis_angle(about, angle);
        }
    }
    let images = linear * axes;
    let fallback_z = images.x_axis.cross(images.y_axis);
    let forward = -images.z_axis.normalize_or(fallback_z);
    let rotated = DMat3::from_quat(facing(forward, images.y_axis));
    let scale = DVec3::from([0, 1, 2].map(|axis| images.col(axis).dot(rotated.col(axis))));
    (
        DQuat::from_mat3(&(rotated * axes.transpose())).normalize(),
        scale,
        DQuat::from_mat3(&axes).normalize(),
    )
}
