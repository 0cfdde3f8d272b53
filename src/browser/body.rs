//! The user's body against the world: walls, steps and falls.
//!
//! In the air it is one sphere around the eye. On foot it is a column of spheres from the height of a step to the eye,
//! and a ray finds the ground below.

use glam::DVec3;
use smallvec::SmallVec;

use super::Runtime;
use crate::geometry::Ray;
use crate::scene::role::{Group, Purpose};
use crate::scene::{Role, Stimulus};
use crate::world::{OccurrenceId, Reach, World};

/// In avatar heights a second, squared: Earth's for a person of the usual size.
const GRAVITY: f64 = 9.81 / 1.6;
const MAX_SLIDES: usize = 4;
const MAX_STRIDES: f64 = 256.0;

/// In world units.
#[derive(Clone, Copy)]
pub struct Avatar {
    pub radius: f64,
    pub height: f64,
    step: f64,
    up: DVec3,
}

struct Body<'a> {
    world: &'a World,
    avatar: Avatar,
    collides: bool,
    eye: DVec3,
    touched: Vec<OccurrenceId>,
}

impl Avatar {
    pub fn new(size: &[f32], scale: f64, up: DVec3) -> Self {
        let measure = |index: usize, usual: f64| {
            size.get(index)
                .map(|&length| f64::from(length))
                .filter(|length| length.is_finite() && *length >= 0.0)
                .unwrap_or(usual)
                * scale
        };
        Self {
            radius: measure(0, 0.25).max(1e-4 * scale),
            height: measure(1, 1.6),
            step: measure(2, 0.75),
            up,
        }
    }

    /// How far below the eye the centre of each sphere is.
    fn column(&self) -> SmallVec<[f64; 8]> {
        // The allowance lets a step of exactly the stated height pass.
        let lowest = (self.height - self.step * 1.001 - self.radius).max(0.0);
        let gaps = (lowest / self.radius * 2.0).ceil().clamp(1.0, 32.0);
        (0..=gaps as u32)
            .map(|sphere| lowest * f64::from(sphere) / gaps)
            .collect()
    }
}

impl Runtime {
    /// Moves the eye as far as the world lets it. On foot, `weight` is the time for which gravity acts.
    pub(super) fn carry(&mut self, eye: DVec3, motion: DVec3, weight: Option<f64>) -> DVec3 {
        let avatar = self.avatar();
        let mut body = Body {
            world: &self.world,
            avatar,
            collides: self.navigator.aids.collides,
            eye,
            touched: Vec::new(),
        };
        match weight {
            Some(elapsed) => {
                self.viewer.eye_lag += body.walk(motion, &mut self.navigator.falling, elapsed)
            }
            None => {
                self.navigator.falling = None;
                body.slide(&[0.0], motion, false);
            }
        }
        let Body { eye, touched, .. } = body;
        if motion != DVec3::ZERO {
            self.report_touches(&touched);
        }
        eye
    }

    fn report_touches(&mut self, touched: &[OccurrenceId]) {
        let above = touched
            .iter()
            .flat_map(|&occurrence| self.world.ancestry(occurrence))
            .filter_map(|(_, occurrence)| occurrence.node);
        let is_collision = |&node: &_| {
            matches!(
                self.graph.role(node),
                Role::Group(Group {
                    purpose: Purpose::Collision { .. },
                    ..
                })
            )
        };
        let now: Vec<_> = above.filter(is_collision).collect();
        for node in std::mem::replace(&mut self.navigator.touching, now.clone())
            .into_iter()
            .chain(now.iter().copied())
        {
            self.graph
                .stimulate(node, Stimulus::Collision(now.contains(&node)));
        }
    }
}

impl Body<'_> {
    /// Gives how far steps have raised the eye.
    fn walk(&mut self, motion: DVec3, falling: &mut Option<f64>, elapsed: f64) -> f64 {
        let (
            Avatar {
                radius,
                height,
                step,
                up,
            },
            column,
        ) = (self.avatar, self.avatar.column());
        let strides = (motion.length() / radius).ceil().clamp(1.0, MAX_STRIDES);
        let mut raised = 0.0;
        for _ in 0..strides as u32 {
            let before = self.eye;
            self.slide(&column, motion / strides, true);
            // With no ground anywhere below, the user floats.
            let Some(drop) = self
                .ground()
                .map(|distance| distance - height)
                .filter(|drop| drop.abs() > 1e-6 * height)
            else {
                *falling = None;
                continue;
            };
            if drop < 0.0 || (drop <= step && falling.is_none()) {
                let lift = self.advance(&[0.0], up * -drop).0.dot(up);
                let is_cramped = drop < 0.0 && lift < -drop - radius;
                if self.collides
                    && before != self.eye - up * lift
                    && (is_cramped || (-drop > step * 1.002 && falling.is_none()))
                {
                    self.eye = before;
                } else {
                    raised += lift;
                }
                *falling = None;
            } else {
                let (time, speed, pull) =
                    (elapsed / strides, falling.unwrap_or(0.0), GRAVITY * height);
                let fall = ((speed + pull * time / 2.0) * time).min(drop);
                let start = self.eye;
                self.slide(&column, up * -fall, false);
                let is_held = (start - self.eye).dot(up) < fall * 0.01;
                *falling = (fall < drop && !is_held).then_some(speed + pull * time);
            }
        }
        raised
    }

    fn ground(&self) -> Option<f64> {
        let down = Ray {
            origin: self.eye,
            direction: -self.avatar.up,
        };
        self.world
            .cast(&down, f64::INFINITY, Reach::Solid)
            .map(|hit| hit.distance)
    }

    /// What is left of a motion after a contact goes on along the obstacle; with `stays_level`, never up or down it.
    fn slide(&mut self, column: &[f64], wish: DVec3, stays_level: bool) {
        let (mut motion, mut last_normal) = (wish, None::<DVec3>);
        for _ in 0..MAX_SLIDES {
            let (moved, Some(normal)) = self.advance(column, motion) else {
                return;
            };
            let normal = if stays_level {
                normal
                    .reject_from_normalized(self.avatar.up)
                    .normalize_or(normal)
            } else {
                normal
            };
            motion = (motion - moved).reject_from_normalized(normal);
            // Between two obstacles, only their crease is free.
            if let Some(last) = last_normal
                .replace(normal)
                .filter(|last| motion.dot(*last) < 0.0)
            {
                let crease = last.cross(normal).normalize_or_zero();
                motion = crease * motion.dot(crease);
            }
            if motion.dot(wish) <= 1e-12 * wish.length_squared() {
                return;
            }
        }
    }

    /// Moves in a straight line. Gives how far, and the normal of what was in the way.
    fn advance(&mut self, column: &[f64], motion: DVec3) -> (DVec3, Option<DVec3>) {
        let centers: SmallVec<[DVec3; 8]> = column
            .iter()
            .map(|below| self.eye - self.avatar.up * *below)
            .collect();
        let is_tested = self.collides && motion != DVec3::ZERO;
        let contact = is_tested
            .then(|| self.world.sweep(&centers, self.avatar.radius, motion))
            .flatten();
        self.touched
            .extend(contact.map(|(_, occurrence)| occurrence));
        let moved = motion * contact.map_or(1.0, |(contact, _)| contact.time);
        self.eye += moved;
        (moved, contact.map(|(contact, _)| contact.normal))
    }
}
