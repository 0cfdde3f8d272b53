//! The bindable stacks.

use glam::DAffine3;

use super::{Kinds, World};
use crate::field::NodeId;
use crate::scene::role::Stack;
use crate::scene::{Graph, Role, Stimulus};

/// One stack for each kind of bindable node. The node on top is in force (VRML97 4.6.10).
#[derive(Default)]
pub struct Stacks {
    stacks: [Vec<Entry>; 4],
}

/// A node on a stack.
struct Entry {
    node: NodeId,
    /// The coordinates that it last had; a Switch or LOD may hide a node that stays bound.
    frame: DAffine3,
    /// Whether it had an occurrence when it was last looked for.
    is_placed: bool,
}

impl Stacks {
    /// Gives the node to bind at the start: the first of its kind that is not in an Inline
    /// (VRML97 4.6.10).
    pub fn initial(
        stack: Stack,
        graph: &Graph,
        world: &World,
        layer: super::LayerId,
    ) -> Option<NodeId> {
        let nodes = world
            .of_kind_in_order(Kinds::of_stack(stack))
            .into_iter()
            .filter(|&occurrence| world.layer_of(occurrence) == layer)
            .filter_map(|occurrence| world.occurrence(occurrence).node);
        nodes
            .into_iter()
            .find(|&node| graph.inline_around(node).is_none())
    }

    pub fn top(&self, stack: Stack) -> Option<NodeId> {
        self.stacks[stack as usize].last().map(|entry| entry.node)
    }

    /// Gives the bound node's role and coordinates.
    pub fn bound<'a>(&self, stack: Stack, graph: &'a Graph) -> (Role<'a>, DAffine3) {
        let top = self.stacks[stack as usize].last();
        top.map_or((Role::Inert, DAffine3::IDENTITY), |entry| {
            (graph.role(entry.node), entry.frame)
        })
    }

    /// Carries out `set_bind`: moves the node to the top or takes it off, and sends `isBound` only
    /// if the top changes (VRML97 4.6.10). Gives the stack in that case.
    pub fn set(
        &mut self,
        graph: &mut Graph,
        world: &World,
        node: NodeId,
        bind: bool,
    ) -> Option<Stack> {
        let stack = graph.role(node).stack()?;
        let before = self.top(stack);
        let entries = &mut self.stacks[stack as usize];
        entries.retain(|entry| entry.node != node);
        let frame = world.frame_of(node);
        entries.extend(bind.then(|| Entry {
            node,
            frame: frame.unwrap_or_default(),
            is_placed: frame.is_some(),
        }));
        let after = self.top(stack);
        if before == after {
            return None;
        }
        for node in [before, after].into_iter().flatten() {
            let is_bound = Some(node) == after;
            graph.stimulate(node, Stimulus::Bound(is_bound));
        }
        Some(stack)
    }

    /// Follows the nodes as they move. Gives those that have left the scene, which must be unbound
    /// (VRML97 4.6.10).
    pub fn track(&mut self, graph: &Graph, world: &World) -> Vec<NodeId> {
        let mut gone = Vec::new();
        for entry in self.stacks.iter_mut().flatten() {
            let frame = world.frame_of(entry.node);
            let has_vanished =
                std::mem::replace(&mut entry.is_placed, frame.is_some()) && frame.is_none();
            entry.frame = frame.unwrap_or(entry.frame);
            if (has_vanished || (frame.is_none() && graph.has_garbage()))
                && !graph.is_attached(entry.node)
            {
                gone.push(entry.node);
            }
        }
        gone
    }
}
