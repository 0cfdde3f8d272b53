//! Moving by the keyboard, the same at any frame rate.

use std::f64::consts::FRAC_PI_2;

use glam::{DQuat, DVec2, DVec3, dvec2, dvec3};

use super::body::Avatar;
use super::{Mode, Runtime};
use crate::geometry::{Pose, facing, scale_of};
use crate::input::Key::{self, ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Character};

/// The seconds in which speed covers all but 1/e of the way to what the keys ask.
const RESPONSE: f64 = 0.08;
/// Radians a second.
const TURN_RATE: f64 = FRAC_PI_2;
const HURRY: f64 = 3.0;
/// A frame after a rest, or after a stall, counts for no more seconds than these.
const MAX_FIRST_STEP: f64 = 1.0 / 50.0;
const MAX_STEP: f64 = 1.0;

impl Runtime {
    pub(super) fn move_viewer(&mut self, elapsed: f64) {
        let is_continuing = self.navigator.is_in_motion;
        let elapsed = elapsed.min(if is_continuing {
            MAX_STEP
        } else {
            MAX_FIRST_STEP
        });
        self.travel(elapsed);
        let (mode, keys) = (self.mode(), &self.navigator);
        let wish = dvec3(
            keys.axis(&[Character('d')], &[Character('a')]),
            if mode == Mode::Walk && keys.aids.has_gravity {
                0.0
            } else {
                keys.axis(&[Character('e')], &[Character('q')])
            },
            keys.axis(&[Character('s'), ArrowDown], &[Character('w'), ArrowUp]),
        );
        let wish = wish.normalize_or_zero() * if keys.holds(Key::Shift) { HURRY } else { 1.0 };
        let turn_wish = keys.axis(&[ArrowLeft], &[ArrowRight]);
        let zoom = keys.axis(&[Character('+'), Character('=')], &[Character('-')]);
        let stride = follow(&mut self.navigator.velocity, wish, elapsed);
        let mut turning = DVec3::X * self.navigator.turning;
        let turn = follow(&mut turning, DVec3::X * turn_wish, elapsed).x * TURN_RATE;
        self.navigator.turning = turning.x;
        let is_steered = stride != DVec3::ZERO || turn != 0.0 || zoom != 0.0;
        if is_steered {
            self.take_over();
        }
        match mode {
            Mode::Walk | Mode::Fly if !self.viewer.is_travelling() => {
                self.roam(mode, stride, turn, elapsed)
            }
            _ if is_steered && mode.orbits() => {
                self.orbit(
                    dvec2(stride.x - turn / TURN_RATE, stride.z) / 2.0,
                    mode != Mode::Examine,
                );
                self.zoom(
                    self.viewer.size.as_dvec2() / 2.0,
                    8.0 * (zoom * elapsed + stride.y),
                );
            }
            _ => {}
        }
        self.viewer.eye_lag *= (-elapsed / RESPONSE).exp();
        if self.viewer.eye_lag.abs() < 1e-4 * self.avatar().height {
            self.viewer.eye_lag = 0.0;
        }
        let is_settling = self.navigator.falling.is_some()
            || self.viewer.eye_lag != 0.0
            || self.viewer.is_travelling();
        self.navigator.is_in_motion =
            is_steered || is_settling || wish != DVec3::ZERO || turn_wish != 0.0;
    }

    /// `drag` is in shorter sides of the view.
    pub(super) fn look_around(&mut self, drag: DVec2) {
        let pose = self.resting_pose();
        self.set_pose(Pose {
            orientation: turn_level(pose.orientation, self.up(), -drag * FRAC_PI_2),
            ..pose
        });
    }

    pub(super) fn avatar(&self) -> Avatar {
        Avatar::new(
            self.navigation().avatar_size,
            scale_of(&self.viewpoint().1),
            self.up(),
        )
    }

    /// In world units a second.
    pub(super) fn speed(&self) -> f64 {
        let (viewpoint, frame) = self.viewpoint();
        // The standard suggests a tenth of the altitude.
        let aloft = viewpoint
            .globe
            .zip(self.altitude())
            .map_or(1.0, |(globe, altitude)| {
                (altitude / 10.0).max(1.0) * f64::from(globe.speed_factor)
            });
        (f64::from(self.navigation().speed) * aloft).max(0.0)
            * scale_of(&frame)
            * self.navigator.aids.pace
    }

    fn roam(&mut self, mode: Mode, stride: DVec3, turn: f64, elapsed: f64) {
        let (before, up) = (self.resting_pose(), self.up());
        let halfway = DQuat::from_axis_angle(up, turn / 2.0) * before.orientation;
        let heading = if mode == Mode::Walk {
            facing(level_forward(halfway, up), up)
        } else {
            halfway
        };
        let motion = (heading * stride.with_y(0.0) + up * stride.y) * self.speed();
        let has_weight =
            mode == Mode::Walk && self.navigator.aids.has_gravity && self.navigator.has_had_input;
        let position = self.carry(before.position, motion, has_weight.then_some(elapsed));
        if position != before.position || turn != 0.0 {
            self.set_pose(Pose {
                position,
                orientation: DQuat::from_axis_angle(up, turn) * before.orientation,
            });
            // On the Earth, the horizon turns as the user goes.
            if self.up() != up {
                let pose = self.resting_pose();
                let (axis, sine) = up.cross(self.up()).normalize_and_length();
                self.set_pose(Pose {
                    orientation: DQuat::from_axis_angle(axis, sine.min(1.0).asin())
                        * pose.orientation,
                    ..pose
                });
            }
        }
    }
}

/// Turns left by `angles.x` and up by `angles.y`, never over the top, and with the horizon level.
pub fn turn_level(orientation: DQuat, up: DVec3, angles: DVec2) -> DQuat {
    let pitch = (orientation * DVec3::NEG_Z).dot(up).clamp(-1.0, 1.0).asin();
    let level = facing(level_forward(orientation, up), up);
    level
        * DQuat::from_rotation_y(angles.x)
        * DQuat::from_rotation_x((pitch + angles.y).clamp(-FRAC_PI_2, FRAC_PI_2))
}

/// Where the user faces along the ground, also when looking straight down or up.
pub fn level_forward(orientation: DQuat, up: DVec3) -> DVec3 {
    let forward = orientation * DVec3::NEG_Z;
    let is_steep = forward.dot(up).abs() > 0.999;
    if is_steep {
        orientation * DVec3::Y * -forward.dot(up)
    } else {
        forward
    }
    .reject_from_normalized(up)
}

/// Lets `velocity` approach `wish` for a time, and gives the exact distance covered.
fn follow(velocity: &mut DVec3, wish: DVec3, elapsed: f64) -> DVec3 {
    let (gap, left) = (*velocity - wish, (-elapsed / RESPONSE).exp());
    *velocity = wish + gap * left;
    let covered = wish * elapsed + gap * RESPONSE * (1.0 - left);
    let is_stopping = wish == DVec3::ZERO && velocity.length() < 1e-3;
    covered
        + if is_stopping {
            std::mem::take(velocity) * RESPONSE
        } else {
            DVec3::ZERO
        }
}
