//! Works out what the user hears (VRML97 6.43).

use crate::audio::Voice;
use crate::geometry::Pose;
use crate::runtime::context::Context;
use crate::scene::Role;
use crate::world::{Kinds, OccurrenceId};

/// Beyond these, sounds of low priority and then quiet ones are left out.
const MAX_VOICES: usize = 32;

/// A sound that reaches the listener.
struct Audible {
    priority: f32,
    loudness: f32,
    voice: Voice,
}

pub fn voices(cx: &Context, listener: Pose) -> Vec<Voice> {
    let mut heard: Vec<_> = cx
        .world
        .of_kind(Kinds::SOUND)
        .filter_map(|id| hear(cx, id, listener))
        .collect();
    heard.sort_by(|a, b| {
        b.priority
            .total_cmp(&a.priority)
            .then(b.loudness.total_cmp(&a.loudness))
    });
    heard
        .into_iter()
        .take(MAX_VOICES)
        .map(|audible| audible.voice)
        .collect()
}

fn hear(Context { graph, world }: &Context, id: OccurrenceId, listener: Pose) -> Option<Audible> {
    let occurrence = world.occurrence(id);
    let Role::Sound(sound) = graph.role(occurrence.node) else {
        return None;
    };
    let source = graph.resolve(sound.source?);
    let playback = graph.node(source)?.playback()?;
    let to_world = occurrence.transform();
    let loudness = sound.loudness_at(to_world.inverse().transform_point3(listener.position))
        * playback.gain.abs();
    let bearing = listener
        .matrix()
        .inverse()
        .transform_point3(to_world.transform_point3(sound.location));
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
    (loudness > 0.0 && loudness.is_finite()).then_some(Audible {
        priority: sound.priority,
        loudness,
        voice,
    })
}
