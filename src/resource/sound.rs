//! Decodes sound files into clips.

use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rodio::Source;
use rustysynth::{MidiFile, MidiFileSequencer, SoundFont, Synthesizer, SynthesizerSettings};

use super::Failure;
use super::locked;
use crate::scene::role::Clip;

/// A clip holds about 50 minutes at the usual rate. What follows is not played.
const MAX_FRAMES: usize = 1 << 27;
const MIDI_RATE: u32 = 44_100;
const SOUND_FONT_FOLDERS: [&str; 5] = [
    "/usr/share/sounds/sf2",
    "/usr/share/soundfonts",
    "/usr/local/share/soundfonts",
    "/opt/homebrew/share/soundfonts",
    "C:/soundfonts",
];

pub fn decode(bytes: Vec<u8>, sound_font: Option<&Path>) -> Result<Clip, Failure> {
    let is_wrapped_midi = bytes.get(8..12) == Some(b"RMID");
    let clip = match bytes
        .get(if is_wrapped_midi { 20 } else { 0 }..)
        .filter(|midi| midi.starts_with(b"MThd"))
    {
        Some(midi) => synthesize(midi, sound_font)?,
        None => recording(bytes)?,
    };
    if clip.frames.is_empty() {
        Err(Failure::Other("the sound has no samples".into()))
    } else {
        Ok(clip)
    }
}

fn recording(bytes: Vec<u8>) -> Result<Clip, Failure> {
    let decoder = rodio::Decoder::builder()
        .with_byte_len(bytes.len() as u64)
        .with_data(Cursor::new(bytes))
        .build();
    let mut decoder = decoder.map_err(|_| {
        Failure::Other("this is not WAV, MP3, Ogg Vorbis, FLAC or MIDI sound".into())
    })?;
    let rate = decoder.sample_rate().get();
    let channels = usize::from(decoder.channels().get());
    let frames = std::iter::from_fn(|| {
        let left = decoder.next()?;
        let right = if channels > 1 { decoder.next()? } else { left };
        decoder
            .by_ref()
            .take(channels.saturating_sub(2))
            .for_each(drop);
        Some([left, right].map(quantize))
    });
    Ok(Clip {
        rate,
        frames: frames.take(MAX_FRAMES).collect(),
    })
}

fn synthesize(mut midi: &[u8], sound_font: Option<&Path>) -> Result<Clip, Failure> {
    const CHUNK: usize = 4096;
    let midi = Arc::new(
        MidiFile::new(&mut midi)
            .map_err(|error| Failure::Other(format!("the MIDI file is damaged: {error}")))?,
    );
    let synthesizer = Synthesizer::new(
        &load_sound_font(sound_font)?,
        &SynthesizerSettings::new(MIDI_RATE as i32),
    );
    let mut sequencer =
        MidiFileSequencer::new(synthesizer.map_err(|error| Failure::Other(error.to_string()))?);
    let loops = false;
    sequencer.play(&midi, loops);
    let length = ((midi.get_length() * f64::from(MIDI_RATE)) as usize).min(MAX_FRAMES / 4);
    let mut frames = Vec::with_capacity(length + CHUNK);
    let mut left = [0.0; CHUNK];
    let mut right = [0.0; CHUNK];
    while frames.len() < length {
        sequencer.render(&mut left, &mut right);
        frames.extend(
            left.iter()
                .zip(&right)
                .map(|(&left, &right)| [left, right].map(quantize)),
        );
    }
    frames.truncate(length);
    Ok(Clip {
        rate: MIDI_RATE,
        frames,
    })
}

/// The last SoundFont is kept, as they are large.
fn load_sound_font(chosen: Option<&Path>) -> Result<Arc<SoundFont>, Failure> {
    static LAST: Mutex<Option<(PathBuf, Arc<SoundFont>)>> = Mutex::new(None);
    let path = chosen.map(Path::to_owned).or_else(installed_sound_font).ok_or(Failure::Lacks(
        "MIDI music needs a SoundFont: install one (on Debian and Ubuntu, timgm6mb-soundfont) or name one with --sound-font",
    ))?;
    let mut last = locked(&LAST);
    if let Some((_, font)) = last.as_ref().filter(|(known, _)| *known == path) {
        return Ok(font.clone());
    }
    let font = super::disk::read(&path, usize::MAX)
        .ok()
        .and_then(|bytes| SoundFont::new(&mut &bytes[..]).ok());
    let font =
        font.ok_or_else(|| Failure::Other(format!("{} is no usable SoundFont", path.display())))?;
    Ok(last.insert((path, Arc::new(font))).1.clone())
}

fn installed_sound_font() -> Option<PathBuf> {
    let files = SOUND_FONT_FOLDERS
        .iter()
        .flat_map(std::fs::read_dir)
        .flatten()
        .flatten()
        .map(|entry| entry.path());
    files
        .filter(|path| path.extension().is_some_and(|suffix| suffix == "sf2") && path.is_file())
        .min()
}

fn quantize(sample: f32) -> i16 {
    (sample * 32768.0) as i16
}
