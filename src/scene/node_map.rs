//! A side table keyed by node, with no hashing.

use std::num::NonZeroU16;

use crate::field::NodeId;

/// A map from nodes to values. An entry does not pass to a later node in the same slot.
#[derive(Clone, Debug)]
pub struct NodeMap<T> {
    pools: Vec<Vec<Option<(NonZeroU16, T)>>>,
}

impl<T> NodeMap<T> {
    pub fn get(&self, node: NodeId) -> Option<&T> {
        let (generation, value) = self
            .pools
            .get(usize::from(node.pool))?
            .get(node.index as usize)?
            .as_ref()?;
        (*generation == node.generation).then_some(value)
    }

    pub fn get_mut(&mut self, node: NodeId) -> Option<&mut T> {
        let (generation, value) = self
            .pools
            .get_mut(usize::from(node.pool))?
            .get_mut(node.index as usize)?
            .as_mut()?;
        (*generation == node.generation).then_some(value)
    }

    pub fn insert(&mut self, node: NodeId, value: T) {
        *self.cell(node) = Some((node.generation, value));
    }

    pub fn or_default(&mut self, node: NodeId) -> &mut T
    where
        T: Default,
    {
        let cell = self.cell(node);
        cell.take_if(|(generation, _)| *generation != node.generation);
        &mut cell
            .get_or_insert_with(|| (node.generation, T::default()))
            .1
    }

    pub fn remove(&mut self, node: NodeId) -> Option<T> {
        self.get(node)?;
        self.cell(node).take().map(|(_, value)| value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (NodeId, &T)> {
        (0..).zip(&self.pools).flat_map(|(pool, cells)| {
            (0..).zip(cells).filter_map(move |(index, cell)| {
                let (generation, value) = cell.as_ref()?;
                let node = NodeId {
                    pool,
                    index,
                    generation: *generation,
                };
                Some((node, value))
            })
        })
    }

    pub fn retain(&mut self, mut keep: impl FnMut(NodeId, &mut T) -> bool) {
        for (pool, cells) in (0..).zip(&mut self.pools) {
            for (index, cell) in (0..).zip(cells) {
                cell.take_if(|&mut (generation, ref mut value)| {
                    let node = NodeId {
                        pool,
                        index,
                        generation,
                    };
                    !keep(node, value)
                });
            }
        }
    }

    fn cell(&mut self, node: NodeId) -> &mut Option<(NonZeroU16, T)> {
        let pool = usize::from(node.pool);
        let index = node.index as usize;
        if self.pools.len() <= pool {
            self.pools.resize_with(pool + 1, Vec::new);
        }
        let cells = &mut self.pools[pool];
        if cells.len() <= index {
            cells.resize_with(index + 1, || None);
        }
        &mut cells[index]
    }
}

impl<T> Default for NodeMap<T> {
    fn default() -> Self {
        Self { pools: Vec::new() }
    }
}
