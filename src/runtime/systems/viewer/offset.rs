//! What the user has changed of a viewpoint.

use glam::{DQuat, DVec3};

use crate::scene::role::Projection;

/// The user's offset, in the viewpoint's coordinates, so that a moving viewpoint carries the user.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Offset {
    pub position: DVec3,
    pub orientation: DQuat,
    /// The point to turn about, once it is known.
    pub pivot: Option<DVec3>,
    /// A projection in place of the viewpoint's own.
    pub projection: Option<Projection>,
}
