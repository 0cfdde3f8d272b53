//! Readers. Each feeds the one [`builder::Builder`], and none gives up on a fault that it can step over.

mod builder;
mod classic;
mod json;
mod language_pack;
mod text;
mod vrml1;
mod write;
mod xml;

use std::sync::Arc;

use builder::Builder;
pub use language_pack::LanguagePack;
use text::Doubt;
pub use text::{decode, unzip};
pub use write::{Address, Subject, Written, write};

use crate::diagnostic::{Code, Log};
use crate::field::SharedStr;
use crate::scene::{Document, Graph, Prototype, Version};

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

/// The content decides the encoding.
pub fn read(bytes: Vec<u8>, document: Arc<Document>) -> Result<Parsed, Unreadable> {
    let (bytes, gzip_doubt) = text::unzip_with_doubt(bytes, document.limits.bytes)?;
    let (text, text_doubt) = text::decode_with_doubt(bytes);
    read_with(
        text,
        document,
        None,
        gzip_doubt.into_iter().chain(text_doubt),
    )
}

fn admit(builder: &mut Builder, doubt: Doubt) {
    let advice = "the file is not in UTF-8, and is read as Windows-1252; if this looks wrong, save it as UTF-8";
    match doubt {
        Doubt::DamagedGzip => builder.note_loss(
            builder.text.len(),
            "the compressed data cannot be read past here",
        ),
        Doubt::BadCharacter(at) => {
            builder.note_loss(at, "bytes that are no characters are replaced")
        }
        Doubt::CodePage(at) => builder.report_loss(at, Code::Repaired, advice),
    }
}

/// For text from a script or a program, which needs no header and may be empty.
pub fn read_text(
    text: &str,
    document: Arc<Document>,
    surroundings: Surroundings,
) -> Result<Parsed, Unreadable> {
    read_with(text.to_owned(), document, Some(surroundings), [])
}

fn read_with(
    text: String,
    document: Arc<Document>,
    surroundings: Option<Surroundings>,
    doubts: impl IntoIterator<Item = Doubt>,
) -> Result<Parsed, Unreadable> {
    let text = if text.starts_with('#') {
        text::with_plain_spaces(text)
    } else {
        text
    };
    let mut builder = Builder::new(&text, document.clone());
    surroundings
        .into_iter()
        .for_each(|surroundings| builder.continue_from(surroundings));
    doubts
        .into_iter()
        .for_each(|doubt| admit(&mut builder, doubt));
    match text
        .trim_start_matches(|c: char| c <= ' ')
        .as_bytes()
        .first()
    {
        None if !builder.is_fragment => return Err(Unreadable::Empty),
        Some(b'<') => xml::read(&mut builder)?,
        Some(b'{') => json::read(&mut builder)?,
        _ => classic::read(&mut builder)?,
    }
    let parsed = builder.finish();
    document.source.retain(text);
    Ok(parsed)
}
