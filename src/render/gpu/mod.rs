//! Thin helpers over wgpu, which know nothing of worlds. Each takes a label for what it makes.

mod blit;
mod buffer;
mod device;
mod pipeline_cache;
mod readback;
mod target;

pub use blit::Blitter;
pub use buffer::GrowingBuffer;
pub use device::{Gpu, TextureShape, buffer_binding};
pub use pipeline_cache::{PipelineCache, PipelineDescription};
pub use readback::Readback;
pub use target::{Attachments, COLOR_FORMAT, DEPTH_FORMAT, RenderTarget, Samples};
