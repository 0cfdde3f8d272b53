//! Access to a node's struct members by field number.

use std::any::Any;

use super::FieldSpec;
use crate::field::Slot;

/// Struct members as a numbered table. [`super::fields!`] implements it.
pub trait Fields {
    const COUNT: usize;

    fn declare(table: &mut Vec<FieldSpec>);
    fn slot(&self, index: usize) -> Option<&dyn Slot>;
    fn slot_mut(&mut self, index: usize) -> Option<&mut dyn Slot>;
}

/// The part of [`Fields`] that works on trait objects.
pub trait Stored: Any + Send + Sync {
    fn member(&self, index: usize) -> Option<&dyn Slot>;
    fn member_mut(&mut self, index: usize) -> Option<&mut dyn Slot>;
}

impl<T: Fields + Any + Send + Sync> Stored for T {
    fn member(&self, index: usize) -> Option<&dyn Slot> {
        self.slot(index)
    }

    fn member_mut(&mut self, index: usize) -> Option<&mut dyn Slot> {
        self.slot_mut(index)
    }
}

/// Gives a value's address, by which a member is told from the other members of its node.
pub(super) fn address<T: ?Sized>(value: &T) -> usize {
    std::ptr::from_ref(value).addr()
}
