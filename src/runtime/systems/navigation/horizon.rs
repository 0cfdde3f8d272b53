//! Turning with the horizon kept level.

use std::f64::consts::FRAC_PI_2;

use glam::{DQuat, DVec2, DVec3};

use crate::geometry::{Pose, facing};
use crate::runtime::context::Context;
use crate::runtime::systems::viewer::Viewer;

/// Turns the head. `drag` is in shorter sides of the view, one of which is a quarter turn.
pub fn look_around(cx: &Context, viewer: &mut Viewer, drag: DVec2) {
    let pose = viewer.resting_pose(cx);
    let orientation = turn_level(pose.orientation, viewer.up(cx), -drag * FRAC_PI_2);
    viewer.set_pose(
        cx,
        Pose {
            orientation,
            ..pose
        },
    );
}

/// Turns left by `angles.x` and up by `angles.y`, never over the top.
pub fn turn_level(orientation: DQuat, up: DVec3, angles: DVec2) -> DQuat {
    let pitch = (orientation * DVec3::NEG_Z).dot(up).clamp(-1.0, 1.0).asin();
    let pitch = (pitch + angles.y).clamp(-FRAC_PI_2, FRAC_PI_2);
    heading(orientation, up) * DQuat::from_rotation_y(angles.x) * DQuat::from_rotation_x(pitch)
}

/// The level orientation that faces the same way along the ground, also from straight down or up.
pub fn heading(orientation: DQuat, up: DVec3) -> DQuat {
    let forward = orientation * DVec3::NEG_Z;
    let is_steep = forward.dot(up).abs() > 0.999;
    let ahead = if is_steep {
        orientation * DVec3::Y * -forward.dot(up)
    } else {
        forward
    };
    facing(ahead.reject_from_normalized(up), up)
}
