//! What a mixer is told to play.

use crate::field::NodeId;
use crate::scene::role::Playback;
use crate::world::OccurrenceId;

/// One sound as the listener hears it now.
#[derive(Clone)]
pub struct Voice {
    /// The Sound's occurrence and its source, which tell the same voice from frame to frame.
    pub identity: (OccurrenceId, NodeId),
    pub playback: Playback,
    /// The gains are for the left and the right ear.
    pub gains: [f32; 2],
    /// Whether it comes from a direction, for which its channels are merged.
    pub is_placed: bool,
}
