//! Mixes a world's voices, for a loudspeaker or a file. The world's timing never depends on it.

mod mixer;
#[cfg(all(feature = "app", feature = "audio"))]
mod speaker;
mod voice;
mod wav;

pub use mixer::{Mixer, RATE};
#[cfg(all(feature = "app", feature = "audio"))]
pub use speaker::Speaker;
pub use voice::Voice;
pub use wav::wav_file;
