//! The numbers by which the world's records refer to each other.

use std::ops::{Index, IndexMut};

use slab::Slab;

/// The number of an [`Occurrence`](super::Occurrence). It is used again once that is gone.
pub type OccurrenceId = u32;

/// The number of a [`ShapeInstance`](super::ShapeInstance). It is used again once that is gone.
pub type InstanceId = u32;

/// The number of a [`Surface`](super::Surface). It is used again once that is gone.
pub type SurfaceId = u32;

/// A [`Slab`] with `u32` keys, which halve the size of each reference to an item.
pub struct IdSlab<T>(Slab<T>);

impl<T> IdSlab<T> {
    pub fn new() -> Self {
        Self(Slab::new())
    }

    /// Gives the item the number that was freed last, or else a new one.
    pub fn insert(&mut self, item: T) -> u32 {
        self.0.insert(item) as u32
    }

    pub fn remove(&mut self, id: u32) -> Option<T> {
        self.0.try_remove(id as usize)
    }

    pub fn get(&self, id: u32) -> Option<&T> {
        self.0.get(id as usize)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, &T)> {
        self.0.iter().map(|(id, item)| (id as u32, item))
    }
}

impl<T> Index<u32> for IdSlab<T> {
    type Output = T;

    fn index(&self, id: u32) -> &T {
        &self.0[id as usize]
    }
}

impl<T> IndexMut<u32> for IdSlab<T> {
    fn index_mut(&mut self, id: u32) -> &mut T {
        &mut self.0[id as usize]
    }
}
