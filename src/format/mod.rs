//! File formats, a folder each. They take and give bytes, and know no files or URLs.
//!
//! Every reader feeds the one [`builder::Builder`], and none gives up on a fault that it can step over. [`registry`]
//! recognises a format and calls its reader or writer.

mod builder;
mod decoding;
mod language_pack;
mod page;
mod registry;
mod vrml1;
mod write;
mod x3d;

use std::sync::Arc;

pub use decoding::{decode, unzip};
pub use language_pack::LanguagePack;
pub use registry::{read, read_text};
pub use write::{Address, Subject, Written, write};

use crate::diagnostic::Log;
use crate::field::SharedStr;
use crate::scene::{Graph, Prototype, Version};

/// What a file holds. Its prototype instances have no bodies yet.
pub struct Parsed {
    pub graph: Graph,

    /// Those that `graph` has instances of.
    pub uses: Vec<Arc<Prototype>>,
    pub log: Log,
}

/// Why there is no scene at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unreadable {
    #[error("the file is empty")]
    Empty,
    #[error("this is not an X3D or VRML file")]
    NotAScene,
    #[error("{0} cannot be read")]
    Unsupported(&'static str),
    #[error("the file is larger than {}", crate::limits::past(*.0, "bytes", "bytes"))]
    TooLarge(usize),
    #[error(
        "the file expands a hundredfold, to more than the limit of {0} bytes for such files (a 16th of --max-bytes)"
    )]
    TooCompressed(usize),
    #[error("this is no VRML97 file, and only those are accepted (--vrml97-only)")]
    NotVrml97,
    #[error("the compressed data is damaged")]
    BadCompression,
}

/// What text from a script or a program takes from the scene that it is read for.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub version: Version,
    pub prototypes: &'a [Arc<Prototype>],
    /// `None` if the document's author has written all of the text.
    pub attribution: Option<Attribution<'a>>,
}

/// Gives a string its author.
pub type Attribution<'a> = &'a dyn Fn(SharedStr) -> SharedStr;
