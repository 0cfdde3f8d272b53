//! Hands the input that the world has not taken to the present way of moving.

use glam::{DVec2, DVec3};

use super::{Mode, Runtime};
use crate::field::NodeId;
use crate::input::{Button, Input, Key};

/// A press that has moved no further, in pixels, is a click.
const CLICK_SLACK: f64 = 4.0;

/// What the user may change of the world's rules.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Aids {
    /// Times the world's speed.
    pub pace: f64,
    pub collides: bool,
    pub has_gravity: bool,
    /// `None` leaves it to the world.
    pub headlight: Option<bool>,
}

#[derive(Default)]
pub struct Navigator {
    /// The user's choice, if any.
    pub mode: Option<Mode>,
    pub has_had_input: bool,
    pub aids: Aids,
    /// To the right, upwards and backwards, as shares of full speed.
    pub(super) velocity: DVec3,
    /// To the left, as a share of the full rate.
    pub(super) turning: f64,
    /// Downwards, in world units a second.
    pub(super) falling: Option<f64>,
    pub(super) is_in_motion: bool,
    /// The Collision nodes that the user has run into.
    pub(super) touching: Vec<NodeId>,
    held: Vec<Key>,
    drag: Option<Drag>,
}

struct Drag {
    button: Button,
    last: DVec2,
    travelled: f64,
}

impl Default for Aids {
    fn default() -> Self {
        Self {
            pace: 1.0,
            collides: true,
            has_gravity: true,
            headlight: None,
        }
    }
}

impl Navigator {
    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    pub fn halt(&mut self) {
        (self.velocity, self.turning, self.falling) = (DVec3::ZERO, 0.0, None);
    }

    pub fn holds(&self, key: Key) -> bool {
        self.held.contains(&key)
    }

    /// 1 if a key of `more` is held, -1 for `less`, 0 for both or neither.
    pub fn axis(&self, more: &[Key], less: &[Key]) -> f64 {
        let any = |keys: &[Key]| f64::from(u8::from(keys.iter().any(|&key| self.holds(key))));
        any(more) - any(less)
    }
}

impl Runtime {
    pub(super) fn navigate(&mut self, input: Input) {
        let (mode, position) = (
            self.mode(),
            self.pointer
                .position
                .unwrap_or(self.viewer.size.as_dvec2() / 2.0),
        );
        let navigator = &mut self.navigator;
        match input {
            Input::KeyUp(key) => navigator.held.retain(|&held| held != unshifted(key)),
            Input::Blur => navigator.held.clear(),
            Input::Release => {
                let is_click = navigator.drag.take().is_some_and(|drag| {
                    drag.button == Button::Left && drag.travelled < CLICK_SLACK
                });
                if is_click && matches!(mode, Mode::LookAt | Mode::Explore) {
                    self.focus(position, mode == Mode::LookAt);
                }
            }
            _ if mode == Mode::None => {}
            Input::KeyDown(key) if let Some(step) = super::Step::of_key(key) => {
                self.step_viewpoint(step, None)
            }
            Input::KeyDown(key) if !navigator.holds(unshifted(key)) => {
                navigator.held.push(unshifted(key))
            }
            Input::Press(button) => {
                navigator.drag = Some(Drag {
                    button,
                    last: position,
                    travelled: 0.0,
                })
            }
            Input::Move(..) => {
                if let Some(drag) = &mut navigator.drag {
                    let (button, motion) = (
                        drag.button,
                        position - std::mem::replace(&mut drag.last, position),
                    );
                    drag.travelled += motion.length();
                    self.drag(mode, button, motion);
                }
            }
            Input::DoubleClick if mode.orbits() => self.focus(position, false),
            Input::Wheel(notches) if mode.orbits() => self.zoom(position, notches),
            Input::Wheel(notches) if notches.is_finite() => {
                navigator.aids.pace =
                    (navigator.aids.pace * 1.25_f64.powf(notches)).clamp(1e-3, 1e6)
            }
            _ => {}
        }
    }

    fn drag(&mut self, mode: Mode, button: Button, motion: DVec2) {
        if motion == DVec2::ZERO {
            return;
        }
        self.take_over();
        let share = motion / f64::from(self.viewer.size.min_element());
        match button {
            _ if !mode.orbits() => self.look_around(share),
            Button::Left if !self.navigator.holds(Key::Shift) => {
                self.orbit(share, mode != Mode::Examine)
            }
            _ => self.pan(motion),
        }
    }
}

/// Shift may go down or up while a letter is held.
fn unshifted(key: Key) -> Key {
    if let Key::Character(letter) = key {
        Key::Character(letter.to_ascii_lowercase())
    } else {
        key
    }
}
