//! The JSON encoding of X3D.

mod read;
mod tape;
mod write;

pub use read::read;
pub use write::JsonWriter;
