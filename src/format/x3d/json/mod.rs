//! The JSON encoding of X3D.

mod read;
mod tape;

pub use read::read;
