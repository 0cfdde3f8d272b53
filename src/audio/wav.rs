//! Encodes a mix as a WAV file.

use std::io::Cursor;

use hound::{SampleFormat, WavSpec, WavWriter};

use super::RATE;

const SPEC: WavSpec = WavSpec {
    channels: 2,
    sample_rate: RATE,
    bits_per_sample: 16,
    sample_format: SampleFormat::Int,
};

/// Gives the bytes of a 16-bit stereo file.
pub fn wav_file(frames: &[[f32; 2]]) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    write(&mut file, frames.as_flattened()).expect("whole frames can be written to memory");
    file.into_inner()
}

fn write(file: &mut Cursor<Vec<u8>>, samples: &[f32]) -> hound::Result<()> {
    const SAMPLES_AT_A_TIME: usize = 1 << 16;
    let mut writer = WavWriter::new(file, SPEC)?;
    for chunk in samples.chunks(SAMPLES_AT_A_TIME) {
        let mut buffer = writer.get_i16_writer(chunk.len() as u32);
        for sample in chunk {
            buffer.write_sample((sample * 32767.0).round() as i16);
        }
        buffer.flush()?;
    }
    writer.finalize()
}
