//! The roles of sounds and their sources.

use std::sync::Arc;

use glam::DVec3;

use crate::field::NodeId;

/// Decoded sound.
#[derive(Debug)]
pub struct Clip {
    /// The rate is in frames a second.
    pub rate: u32,
    /// Each frame has a left and a right sample.
    pub frames: Vec<[i16; 2]>,
}

/// What a source is playing now.
#[derive(Clone)]
pub struct Playback {
    pub clip: Arc<Clip>,
    /// The position is in the clip's seconds.
    pub position: f64,
    /// The clip's seconds in one of the world's.
    pub speed: f64,
    pub gain: f32,
    pub looping: bool,
}

/// Where a source is heard from, and how far.
#[derive(Clone, Copy)]
pub struct Sound {
    /// The source is `None` while the sound is off.
    pub source: Option<NodeId>,
    pub location: DVec3,
    pub direction: DVec3,
    /// How far the ellipsoid of full loudness, and that of silence, reach to the front and to the back.
    pub inner: [f64; 2],
    pub outer: [f64; 2],
    pub intensity: f32,
    pub priority: f32,
    pub spatialize: bool,
}

impl Clip {
    pub fn duration(&self) -> f64 {
        self.frames.len() as f64 / f64::from(self.rate)
    }
}

impl Sound {
    /// Gives the amplitude for a listener at a point in the sound's coordinates: it falls by 20 dB
    /// between the ellipsoids, then to nothing (VRML97 6.42).
    pub fn loudness_at(&self, listener: DVec3) -> f32 {
        let (way, distance) = (listener - self.location).normalize_and_length();
        let cosine = way.dot(self.direction.normalize_or(DVec3::Z));
        // This is an ellipsoid's radius from its focus.
        let reach = |[front, back]: [f64; 2]| {
            (2.0 * front * back / (front + back - (front - back) * cosine)).max(0.0)
        };
        let inner = reach(self.inner);
        let outer = reach(self.outer);
        let share = match distance {
            _ if distance <= inner => 1.0,
            _ if distance <= outer => 0.1_f64.powf((distance - inner) / (outer - inner)),
            _ => 0.0,
        };
        share as f32 * self.intensity.max(0.0)
    }
}
