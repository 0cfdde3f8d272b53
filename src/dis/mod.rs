//! Distributed Interactive Simulation, IEEE 1278.1: its packets and its dead reckoning. This module
//! knows no nodes and no sockets.
//!
//! The fuzz target includes it by path, so it must import nothing from the rest of the crate.

mod dead_reckoning;
mod pdu;
mod reports;
mod wire;

pub use dead_reckoning::{Track, euler_angles};
pub use pdu::{
    Articulation, Body, Collision, Descriptor, Detonation, EntityId, EntityState, EntityType, Fire,
    Pdu, RadioType, Receiver, Request, Signal, Transmitter,
};
pub use reports::{LatestReports, TIMEOUT};
