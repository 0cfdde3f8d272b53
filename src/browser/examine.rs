//! Turning, panning and zooming around a pivot.

use std::f64::consts::PI;

use glam::{DQuat, DVec2, DVec3, dvec3};

use super::Runtime;
use super::motion::turn_level;
use crate::geometry::{Pose, facing};
use crate::scene::role::Lens;

/// The share of the distance that is left after one notch of the wheel.
const ZOOM_STEP: f64 = 0.85;

impl Runtime {
    /// `drag` is in shorter sides of the view, one of which is half a turn.
    pub(super) fn orbit(&mut self, drag: DVec2, keeps_level: bool) {
        let (pivot, pose) = (self.pivot(), self.resting_pose());
        let orientation = if keeps_level {
            turn_level(pose.orientation, self.up(), -drag * PI)
        } else {
            pose.orientation * DQuat::from_scaled_axis(dvec3(-drag.y, -drag.x, 0.0) * PI)
        };
        let position = pivot + orientation * (pose.orientation.inverse() * (pose.position - pivot));
        self.set_pose(Pose {
            position,
            orientation,
        });
    }

    /// What lies at the pivot's depth follows the pointer.
    pub(super) fn pan(&mut self, pixels: DVec2) {
        let (pivot, camera) = (self.pivot(), self.camera());
        let depth = camera.depth_of(pivot).abs().max(camera.near);
        let shift =
            camera.pose.orientation * dvec3(-pixels.x, pixels.y, 0.0) * camera.pixel_size(depth);
        self.set_pose(Pose {
            position: camera.pose.position + shift,
            ..camera.pose
        });
        self.set_pivot(pivot + shift);
    }

    /// What lies under the pointer stays there.
    pub(super) fn zoom(&mut self, pixel: DVec2, notches: f64) {
        self.take_over();
        let (pivot, camera) = (self.pivot(), self.camera());
        let (ray, remaining) = (
            camera.ray(pixel),
            ZOOM_STEP.powf(notches.clamp(-100.0, 100.0)),
        );
        if let Lens::Orthographic(window) = camera.lens {
            self.viewer.offset.lens = Some(Lens::Orthographic(window * remaining as f32))
                .filter(|_| remaining.is_normal());
            return self.set_pose(Pose {
                position: ray.origin.lerp(camera.pose.position, remaining),
                ..camera.pose
            });
        }
        let hit = self.hit_at(pixel);
        // A least step, by the size of what is ahead, takes the user through a surface in the end.
        let size = hit.map_or_else(
            || self.world.index().extent(),
            |hit| self.world.index().bounds_of(hit.instance),
        );
        let least = (size.radius() * 2e-3).max(camera.near * 4.0);
        let depth = hit
            .map_or(pivot.distance(camera.pose.position), |hit| hit.distance)
            .max(least);
        let pose = Pose {
            position: ray.at(depth * (1.0 - remaining)),
            ..camera.pose
        };
        self.set_pose(pose);
        let is_pivot_in_view = pose.forward().angle_between(pivot - pose.position) < PI / 5.0;
        if notches > 0.0 && !is_pivot_in_view {
            self.set_pivot(pose.position + pose.forward() * depth * remaining);
        }
    }

    /// Makes the surface under the pointer the pivot and turns to it; with `approach`, goes to see its whole shape.
    pub(super) fn focus(&mut self, pixel: DVec2, approach: bool) {
        let Some(hit) = self.hit_at(pixel) else {
            return;
        };
        self.take_over();
        let (before, bounds) = (self.camera(), self.world.index().bounds_of(hit.instance));
        let (pose, target) = (
            before.pose,
            if approach { bounds.center() } else { hit.point },
        );
        self.set_pose(if before.is_perspective() {
            let up = if self.mode() == super::Mode::Examine {
                pose.orientation * DVec3::Y
            } else {
                self.up()
            };
            Pose {
                orientation: facing(target - pose.position, up),
                ..pose
            }
        } else {
            Pose {
                position: target - pose.forward() * before.depth_of(target),
                ..pose
            }
        });
        self.set_pivot(target);
        if approach {
            self.frame_bounds(bounds);
        }
        self.glide_from(before);
    }
}
