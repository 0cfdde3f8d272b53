//! Distributed Interactive Simulation, IEEE 1278.1: its packets and its dead reckoning. Knows no nodes and no sockets.

mod pdu;
mod reckoning;
mod reports;
mod wire;

pub use pdu::{
    Articulation, Body, Collision, Descriptor, Detonation, EntityId, EntityState, EntityType, Fire,
    Pdu, RadioType, Receiver, Request, Signal, Transmitter,
};
pub use reckoning::{Track, euler_angles};
pub use reports::{LatestReports, TIMEOUT};
