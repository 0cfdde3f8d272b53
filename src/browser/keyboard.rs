//! Keys against the world's key sensors.

use super::Runtime;
use crate::input::Key;
use crate::scene::{Keystroke, Role, Stimulus};

impl Runtime {
    /// Tells every enabled key sensor. Says whether the key was typed as text, and so must not move the camera.
    pub(super) fn press_key(&mut self, key: Key, pressed: bool) -> bool {
        for &node in &self.listeners {
            if let Role::KeySensor { enabled: true, .. } = self.graph.role(node) {
                self.graph
                    .stimulate(node, Stimulus::Key(&Keystroke { key, pressed }));
            }
        }
        pressed && matches!(key, Key::Character(_)) && self.takes_text()
    }

    fn takes_text(&self) -> bool {
        self.listeners.iter().any(|&node| {
            matches!(
                self.graph.role(node),
                Role::KeySensor {
                    enabled: true,
                    takes_text: true
                }
            )
        })
    }
}
