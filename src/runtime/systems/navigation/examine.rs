//! Turning, panning and zooming around a pivot.

use std::f64::consts::PI;

use glam::{DQuat, DVec2, DVec3, dvec3};

use super::horizon::turn_level;
use crate::geometry::{Pose, facing};
use crate::runtime::context::Context;
use crate::runtime::systems::layers::Viewers;
use crate::runtime::systems::viewer::{Mode, Viewer};
use crate::scene::role::Projection;
use crate::world::Camera;

/// The share of the distance that is left after one notch of the wheel.
const ZOOM_STEP: f64 = 0.85;

/// How the camera goes around the pivot.
#[derive(Clone, Copy)]
pub enum Orbit {
    Trackball,
    /// The horizon stays level.
    Turntable,
}

impl Orbit {
    pub fn of(mode: Mode) -> Self {
        if mode == Mode::Examine {
            Self::Trackball
        } else {
            Self::Turntable
        }
    }
}

/// `drag` is in shorter sides of the view, one of which is half a turn.
pub fn orbit(cx: &Context, viewer: &mut Viewer, drag: DVec2, orbit: Orbit) {
    let pivot = viewer.pivot(cx);
    let pose = viewer.resting_pose(cx);
    let orientation = match orbit {
        Orbit::Trackball => {
            pose.orientation * DQuat::from_scaled_axis(dvec3(-drag.y, -drag.x, 0.0) * PI)
        }
        Orbit::Turntable => turn_level(pose.orientation, viewer.up(cx), -drag * PI),
    };
    let position = pivot + orientation * (pose.orientation.inverse() * (pose.position - pivot));
    viewer.set_pose(
        cx,
        Pose {
            position,
            orientation,
        },
    );
}

/// What lies at the pivot's depth follows the pointer.
pub fn pan(cx: &Context, viewer: &mut Viewer, pixels: DVec2) {
    let pivot = viewer.pivot(cx);
    let camera = viewer.camera(cx);
    let depth = camera.depth_of(pivot).abs().max(camera.near);
    let shift =
        camera.pose.orientation * dvec3(-pixels.x, pixels.y, 0.0) * camera.pixel_size(depth);
    viewer.set_pose(
        cx,
        Pose {
            position: camera.pose.position + shift,
            ..camera.pose
        },
    );
    viewer.set_pivot(cx, pivot + shift);
}

/// What lies under the pointer stays there.
pub fn zoom(cx: &mut Context, viewers: &mut Viewers, pixel: DVec2, notches: f64) {
    let viewer = viewers.active_mut();
    viewer.interrupt(cx);
    let pivot = viewer.pivot(cx);
    let camera = viewer.camera(cx);
    let ray = camera.ray(pixel);
    let remaining = ZOOM_STEP.powf(notches.clamp(-100.0, 100.0));
    if let Projection::Orthographic(window) = camera.projection {
        viewer.set_projection(
            remaining
                .is_normal()
                .then(|| Projection::Orthographic(window * remaining as f32)),
        );
        let position = ray.origin.lerp(camera.pose.position, remaining);
        return viewer.set_pose(
            cx,
            Pose {
                position,
                ..camera.pose
            },
        );
    }
    let hit = viewers.hit_at(cx, pixel);
    // A least step, by the size of what is ahead, takes the user through a surface in the end.
    let index = cx.world.index();
    let ahead = hit.map_or_else(|| index.extent(), |hit| index.bounds_of(hit.instance));
    let min_depth = (ahead.radius() * 2e-3).max(camera.near * 4.0);
    let depth = hit
        .map_or(pivot.distance(camera.pose.position), |hit| hit.distance)
        .max(min_depth);
    let pose = Pose {
        position: ray.at(depth * (1.0 - remaining)),
        ..camera.pose
    };
    let viewer = viewers.active_mut();
    viewer.set_pose(cx, pose);
    let is_pivot_in_view = pose.forward().angle_between(pivot - pose.position) < PI / 5.0;
    if notches > 0.0 && !is_pivot_in_view {
        viewer.set_pivot(cx, pose.position + pose.forward() * depth * remaining);
    }
}

/// Makes the surface point under the pointer the pivot, and turns to it.
pub fn look_at_point(cx: &mut Context, viewers: &mut Viewers, pixel: DVec2) {
    if let Some(hit) = viewers.hit_at(cx, pixel) {
        let viewer = viewers.active_mut();
        let before = turn_to(cx, viewer, hit.point);
        viewer.glide_from(before);
    }
}

/// Goes to see the whole shape under the pointer.
pub fn look_at_shape(cx: &mut Context, viewers: &mut Viewers, pixel: DVec2) {
    if let Some(hit) = viewers.hit_at(cx, pixel) {
        let viewer = viewers.active_mut();
        let bounds = cx.world.index().bounds_of(hit.instance);
        let before = turn_to(cx, viewer, bounds.center());
        viewer.frame_bounds(cx, bounds);
        viewer.glide_from(before);
    }
}

/// Puts a point in the middle of the view, as the pivot. Gives the camera as it was.
fn turn_to(cx: &mut Context, viewer: &mut Viewer, target: DVec3) -> Camera {
    viewer.interrupt(cx);
    let before = viewer.camera(cx);
    let mut pose = before.pose;
    if before.is_perspective() {
        let up = match Orbit::of(viewer.mode(cx)) {
            Orbit::Trackball => pose.orientation * DVec3::Y,
            Orbit::Turntable => viewer.up(cx),
        };
        pose.orientation = facing(target - pose.position, up);
    } else {
        pose.position = target - pose.forward() * before.depth_of(target);
    }
    viewer.set_pose(cx, pose);
    viewer.set_pivot(cx, target);
    before
}
