//! The storage for the nodes of one type in one graph.

use std::num::NonZeroU16;

use super::node_type::Pool;
use super::{Node, NodeType, ScopeId};

/// The offset of a node that stands in no file.
pub(super) const NOWHERE: u32 = u32::MAX;

/// All nodes of one type, each with its tag at the same index.
pub(super) struct TypeStore {
    pub node_type: &'static NodeType,
    pub pool: Box<dyn Pool>,
    pub tags: Vec<Tag>,
    /// The indices of reclaimed nodes.
    pub free: Vec<u32>,
}

/// What the graph knows of a node beyond its fields.
#[derive(Clone, Copy)]
pub(super) struct Tag {
    pub generation: NonZeroU16,
    pub is_alive: bool,
    pub scope: ScopeId,
    /// Where the node starts in the text of the scope's document.
    pub offset: u32,
}

impl TypeStore {
    pub fn new(node_type: &'static NodeType) -> Self {
        Self {
            node_type,
            pool: node_type.new_pool(),
            tags: Vec::new(),
            free: Vec::new(),
        }
    }

    /// Adds a copy of `model`, or a node with default values. Gives its index and its generation.
    pub fn insert(
        &mut self,
        model: Option<&dyn Node>,
        scope: ScopeId,
        offset: u32,
    ) -> (u32, NonZeroU16) {
        let index = self.free.pop().unwrap_or(self.tags.len() as u32);
        self.pool.put(index as usize, model);
        let previous = self.tags.get(index as usize);
        let next_generation = previous.and_then(|tag| tag.generation.checked_add(1));
        let tag = Tag {
            generation: next_generation.unwrap_or(NonZeroU16::MIN),
            is_alive: true,
            scope,
            offset,
        };
        match self.tags.get_mut(index as usize) {
            Some(old) => *old = tag,
            None => self.tags.push(tag),
        }
        (index, tag.generation)
    }
}
