//! The sound device. It is opened for the first sound, and where there is none, all is silent and well.

use std::num::NonZero;
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::voice::Voice;
use super::{Mixer, RATE};

const FRAMES_AT_A_TIME: usize = 256;

/// A mixer that plays on the default sound device.
#[derive(Default)]
pub struct Speaker {
    mixer: Arc<Mutex<Mixer>>,
    /// The device's thread ends when this is dropped.
    device: Option<Sender<()>>,
    silent_since: Option<Instant>,
}

/// The mixer's output as the stream of samples that the device pulls.
struct MixerSource {
    mixer: Arc<Mutex<Mixer>>,
    frames: [[f32; 2]; FRAMES_AT_A_TIME],
    next_sample: usize,
}

impl Speaker {
    /// `rate` is how fast the world's time runs. Gives when to call again, to let an idle device go.
    pub fn play(&mut self, mut voices: Vec<Voice>, volume: f32, rate: f64) -> Option<Duration> {
        const LINGER: Duration = Duration::from_secs(3);
        voices.retain(|_| volume > 0.0 && rate > 0.0);
        for voice in &mut voices {
            voice.gains = voice.gains.map(|gain| gain * volume.min(1.0).powi(2));
            voice.playback.speed *= rate;
        }
        self.silent_since = voices
            .is_empty()
            .then(|| self.silent_since.unwrap_or_else(Instant::now));
        let left = self
            .silent_since
            .map(|since| LINGER.saturating_sub(since.elapsed()));
        match left {
            None => _ = self.device.get_or_insert_with(|| open(self.mixer.clone())),
            Some(Duration::ZERO) => self.device = None,
            Some(_) => {}
        }
        self.mixer.lock().ok()?.set_voices(voices);
        left.filter(|_| self.device.is_some())
    }
}

/// Opens the device on a thread, because sound servers can take seconds to answer.
fn open(mixer: Arc<Mutex<Mixer>>) -> Sender<()> {
    let (keep_open, closed) = channel();
    std::thread::spawn(move || {
        let builder = rodio::DeviceSinkBuilder::from_default_device()
            .map(|builder| builder.with_error_callback(|_| {}));
        if let Ok(mut sink) = builder.and_then(|builder| builder.open_sink_or_fallback()) {
            sink.log_on_drop(false);
            sink.mixer().add(MixerSource {
                mixer,
                frames: [[0.0; 2]; _],
                next_sample: 0,
            });
            _ = closed.recv();
        }
    });
    keep_open
}

impl Iterator for MixerSource {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        if self.next_sample == 0 {
            self.mixer.lock().ok()?.mix(&mut self.frames);
        }
        let sample = self.frames.as_flattened()[self.next_sample];
        self.next_sample = (self.next_sample + 1) % (2 * FRAMES_AT_A_TIME);
        Some(sample)
    }
}

impl rodio::Source for MixerSource {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> rodio::ChannelCount {
        const { NonZero::new(2).unwrap() }
    }

    fn sample_rate(&self) -> rodio::SampleRate {
        const { NonZero::new(RATE).unwrap() }
    }

    fn total_duration(&self) -> Option<Duration> {
        None
    }
}
