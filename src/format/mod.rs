//! File formats, a folder each. They take and give bytes, and know no files or URLs.
//!
//! Every reader feeds the one [`builder::Builder`], and none gives up on a fault that it can step over. The writers of
//! X3D and VRML all print one [`outline`]. [`registry`] recognises a format, and calls its reader or writer.

mod builder;
mod decoding;
mod language_pack;
mod outline;
mod page;
mod registry;
mod vrml1;
mod x3d;

use std::sync::Arc;

pub use decoding::{decode, unzip};
pub use language_pack::LanguagePack;
pub use registry::{read, read_text, write};

use crate::diagnostic::Log;
use crate::field::{Author, NodeId, Origin, SharedStr};
use crate::scene::{Graph, Prototype, ScopeId, Version};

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

/// Given an address and its author, what the output should say; `None` to keep it.
pub type Relocate<'a> = &'a (dyn Fn(&Author, Address) -> Option<String> + Sync);

#[derive(Clone, Copy)]
pub enum Address<'a> {
    Sure(&'a str),
    /// A string in a field that a script or an unseen prototype declares.
    Possible(&'a str),
}

#[derive(Clone, Copy)]
pub enum Subject {
    Scene(ScopeId),
    /// With the prototypes and routes that it needs, and no header.
    Node(NodeId),
}

/// A scene as text.
pub struct Written {
    pub text: String,
    /// What the user should hear of any conversion.
    pub changes: Log,
    /// All that the graph holds and the text does not, however slight.
    pub losses: Log,
    /// Of the least trusted author who has a word in the text.
    pub origin: Origin,
}
