//! A mix as a file.

use super::RATE;

/// 16-bit stereo.
pub fn wav_file(frames: &[[f32; 2]]) -> Vec<u8> {
    let length = 4 * frames.len() as u32;
    let words = |words: &[u32]| {
        words
            .iter()
            .flat_map(|word| word.to_le_bytes())
            .collect::<Vec<_>>()
    };
    // Integer samples in two channels; the frames and bytes a second; four bytes a frame and 16 bits a sample.
    let format = words(&[16, 1 | 2 << 16, RATE, 4 * RATE, 4 | 16 << 16]);
    let mut file = [
        &b"RIFF"[..],
        &words(&[length + 36]),
        b"WAVEfmt ",
        &format,
        b"data",
        &words(&[length]),
    ]
    .concat();
    file.extend(
        frames
            .as_flattened()
            .iter()
            .flat_map(|sample| ((sample * 32767.0).round() as i16).to_le_bytes()),
    );
    file
}
