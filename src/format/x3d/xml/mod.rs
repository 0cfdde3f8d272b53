//! The XML encoding of X3D.

mod element;
mod read;
mod statements;

pub use element::{Attribute, Element};
pub use read::{read, read_from};
pub use statements::ElementReader;
