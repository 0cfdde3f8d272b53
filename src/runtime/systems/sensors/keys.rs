//! Tells key sensors of keys.

use crate::field::NodeId;
use crate::input::Key;
use crate::scene::{Graph, Keystroke, Role, Stimulus};

/// Every KeySensor and StringSensor.
#[derive(Default)]
pub struct KeySensors(Vec<NodeId>);

impl KeySensors {
    pub(super) fn register(&mut self, node: NodeId) {
        self.0.push(node);
    }

    /// Says whether the key was typed as text, and so must not move the camera.
    pub fn press(&self, graph: &mut Graph, key: Key) -> bool {
        self.tell(graph, &Keystroke { key, pressed: true });
        let takes_text = |&node: &NodeId| {
            matches!(
                graph.role(node),
                Role::KeySensor {
                    enabled: true,
                    takes_text: true
                }
            )
        };
        matches!(key, Key::Character(_)) && self.0.iter().any(takes_text)
    }

    pub fn release(&self, graph: &mut Graph, key: Key) {
        self.tell(
            graph,
            &Keystroke {
                key,
                pressed: false,
            },
        );
    }

    #[cfg(feature = "app")]
    pub fn is_any_enabled(&self, graph: &Graph) -> bool {
        self.0.iter().any(|&node| is_enabled(graph, node))
    }

    pub fn forget_dead(&mut self, graph: &Graph) {
        self.0.retain(|&node| graph.is_alive(node));
    }

    fn tell(&self, graph: &mut Graph, keystroke: &Keystroke) {
        for &node in &self.0 {
            if is_enabled(graph, node) {
                graph.stimulate(node, Stimulus::Key(keystroke));
            }
        }
    }
}

fn is_enabled(graph: &Graph, node: NodeId) -> bool {
    matches!(graph.role(node), Role::KeySensor { enabled: true, .. })
}
