//! What the user hears, as a list for a mixer.

use super::Runtime;
use crate::field::NodeId;
use crate::scene::Role;
use crate::scene::role::Playback;
use crate::world::{Kinds, OccurrenceId};

/// Beyond these, sounds of low priority and then quiet ones are left out.
const MAX_VOICES: usize = 32;

#[derive(Clone)]
pub struct Voice {
    /// The same from frame to frame: where the Sound is, and its source.
    pub identity: (OccurrenceId, NodeId),
    pub playback: Playback,
    /// Left and right.
    pub gains: [f32; 2],
    /// Whether it comes from a direction, for which its channels are merged.
    pub is_placed: bool,
}

impl Runtime {
    #[cfg(feature = "app")]
    pub fn has_sounds(&self) -> bool {
        self.world.marked(Kinds::SOUND).next().is_some()
    }

    pub fn voices(&self) -> Vec<Voice> {
        let listener = self.pose();
        let hear = |id: OccurrenceId| {
            let occurrence = self.world.occurrence(id);
            let Role::Sound(sound) = self.graph.role(occurrence.node) else {
                return None;
            };
            let source = self.graph.resolve(sound.source?);
            let playback = self.graph.node(source)?.playback()?;
            let loudness = sound.loudness_at(
                occurrence
                    .transform()
                    .inverse()
                    .transform_point3(listener.position),
            ) * playback.gain.abs();
            let bearing = listener
                .matrix()
                .inverse()
                .transform_point3(occurrence.transform().transform_point3(sound.location));
            // The standard's pan runs from 0 at the left to 1 at the right.
            let pan = (bearing.with_y(0.0).normalize_or_zero().x as f32 + 1.0) / 2.0;
            let gains = if sound.spatialize {
                [1.0 - pan * pan, 1.0 - (1.0 - pan).powi(2)]
            } else {
                [1.0; 2]
            };
            let voice = Voice {
                identity: (id, source),
                playback,
                gains: gains.map(|gain| gain * loudness),
                is_placed: sound.spatialize,
            };
            (loudness > 0.0 && loudness.is_finite()).then_some((sound.priority, loudness, voice))
        };
        let mut heard: Vec<_> = self.world.marked(Kinds::SOUND).filter_map(hear).collect();
        heard.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.1.total_cmp(&a.1)));
        heard
            .into_iter()
            .take(MAX_VOICES)
            .map(|(.., voice)| voice)
            .collect()
    }
}
