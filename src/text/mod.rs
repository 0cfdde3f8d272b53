//! Turns strings into triangles: fonts, shaping and layout. It knows no nodes.

mod fonts;
mod layout;
mod outline;
mod shaping;

pub use fonts::Slant;
pub use layout::{Block, Justify, Metrics, Typesetting};
