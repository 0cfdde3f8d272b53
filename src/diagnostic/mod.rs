//! Findings about files: what went wrong, and where.

mod code;
mod log;
mod passwords;
mod quoting;
mod source;

use std::fmt;

pub use code::{Code, Severity};
pub(crate) use log::Log;
pub(crate) use passwords::without_passwords;
pub(crate) use quoting::{abridged, did_you_mean, printable};
pub(crate) use source::Source;

/// A finding about a file. Its `Display` form is a compiler's: message, place and source line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The kind of finding.
    pub code: Code,
    /// The cause, in words.
    pub message: String,
    /// Where the fault was first found.
    pub location: Option<Location>,
    /// How many times the fault was found.
    pub count: u32,
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The path of a local file, else the URL.
    pub file: String,
    /// The line, counted from 1.
    pub line: u32,
    /// The column, counted from 1 in characters.
    pub column: u32,
    excerpt: Option<Excerpt>,
}

/// The part of a source line that a message shows, with one word marked.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Excerpt {
    text: String,
    /// The number of characters before the marked word.
    indent: usize,
    width: usize,
}

impl Diagnostic {
    /// How much this finding matters.
    pub fn severity(&self) -> Severity {
        self.code.severity()
    }

    pub(crate) fn new(code: Code, message: impl Into<String>, location: Option<Location>) -> Self {
        Self {
            code,
            message: without_passwords(&message.into()),
            location,
            count: 1,
        }
    }

    /// The line, the cause and the count, for a list of findings that are all about one file.
    pub(crate) fn one_line(&self) -> String {
        let line = self
            .location
            .as_ref()
            .map(|location| format!("line {}: ", location.line))
            .unwrap_or_default();
        let count = if self.count > 1 {
            format!(" ({} times)", self.count)
        } else {
            String::new()
        };
        format!("{line}{}{count}", printable(&self.message))
    }
}

impl Location {
    /// The source line, shortened if long. Very large files do not keep their text.
    pub fn source_line(&self) -> Option<&str> {
        self.excerpt.as_ref().map(|excerpt| excerpt.text.as_str())
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}:{}", printable(&self.file), self.line, self.column)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "{}[{}]: {}",
            self.severity(),
            self.code.name(),
            printable(&self.message)
        )?;
        if self.count > 1 {
            write!(f, " ({} times)", self.count)?;
        }
        let Some(location) = &self.location else {
            return Ok(());
        };
        let line = location.line.to_string();
        let margin = " ".repeat(line.len());
        write!(f, "\n{margin}--> {location}")?;
        if let Some(excerpt) = &location.excerpt {
            let indent = " ".repeat(excerpt.indent);
            let marks = "^".repeat(excerpt.width);
            write!(f, "\n{line} | {}\n{margin} | {indent}{marks}", excerpt.text)?;
        }
        Ok(())
    }
}
