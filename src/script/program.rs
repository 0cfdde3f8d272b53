//! The source of a script, from a file or from within a URL (VRML97 C.3.1).

use std::sync::Arc;

use crate::diagnostic::Source;
use crate::field::{Author, SharedStr};

/// A script's text, with its author and its file.
#[derive(Clone)]
pub struct Program {
    pub(super) text: SharedStr,
    /// The author gives the base and the rights of the URLs that the script writes.
    pub(super) author: Arc<Author>,
    /// The script's own file, or `None` for text within the scene.
    pub(super) file: Option<Arc<Source>>,
}

impl Program {
    /// Makes a program of a file's text, which may begin with a scheme like `javascript:`.
    pub fn from_file(text: &str, author: Author, file: Source) -> Self {
        let text = source_in(text)
            .filter(|_| !text.starts_with(['\n', '\r']))
            .unwrap_or(text);
        Self {
            text: text.into(),
            author: author.into(),
            file: Some(file.into()),
        }
    }

    /// Makes a program of a URL that holds its own source. Returns `None` for any other URL, or one
    /// with no author.
    pub fn inline(url: &SharedStr) -> Option<Self> {
        Some(Self {
            text: source_in(url)?.into(),
            author: url.author()?.clone(),
            file: None,
        })
    }
}

fn source_in(url: &str) -> Option<&str> {
    let (scheme, text) = url.trim_start().split_once(':')?;
    ["ecmascript", "javascript", "vrmlscript"]
        .iter()
        .any(|known| scheme.eq_ignore_ascii_case(known))
        .then_some(text)
}
