//! What went wrong, and where.

mod log;
mod passwords;
mod source;

use std::fmt;

pub(crate) use log::Log;
pub(crate) use passwords::without_passwords;
pub(crate) use source::Source;

/// A finding about a file. Its `Display` form is a compiler's: message, place and source line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The kind of finding.
    pub code: Code,
    /// The cause, in words.
    pub message: String,
    /// Where it was first found.
    pub location: Option<Location>,
    /// How many times it was found.
    pub count: u32,
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// A path for local files, else the URL.
    pub file: String,
    /// Counted from 1.
    pub line: u32,
    /// Counted from 1, in characters.
    pub column: u32,
    excerpt: Option<Excerpt>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Excerpt {
    text: String,
    /// Characters before the marked word.
    indent: usize,
    width: usize,
}

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// A matter of tidiness, told only on request.
    Hint,
    /// Something was repaired, or is not shown yet.
    Warning,
    /// A part of the world is lost.
    Error,
}

macro_rules! codes {
    ($($(#[$doc:meta])* $code:ident $name:literal $severity:ident,)*) => {
        /// The kind of a finding. The names that [`Code::name`] gives are stable.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $($(#[$doc])* $code,)*
        }

        impl Code {
            /// The name shown in messages and in `check --json`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$code => $name,)*
                }
            }

            /// Whether a reader that reports this has always left something out.
            pub(crate) fn is_loss(self) -> bool {
                self.severity() == Severity::Error
            }

            fn severity(self) -> Severity {
                match self {
                    $(Self::$code => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    /// Text that the encoding's grammar does not allow was skipped.
    Syntax "syntax" Error,
    /// Text that the grammar does not allow was read as its author evidently meant.
    Repaired "repaired" Warning,
    /// A field's value could not be read.
    BadValue "bad-value" Error,
    /// No node or prototype has this type name.
    UnknownNode "unknown-node" Error,
    /// The node has no such field.
    UnknownField "unknown-field" Error,
    /// Nothing is defined under this name.
    UnknownName "unknown-name" Error,
    /// The parent has no field that can hold this node.
    Misplaced "misplaced-node" Error,
    /// A ROUTE or IS joins fields that do not match.
    BadConnection "bad-connection" Error,
    /// A node, prototype or file contains itself.
    Recursion "recursion" Error,
    /// Indices or counts do not fit the data; that part of the geometry is left out.
    BadGeometry "bad-geometry" Warning,
    /// A file could not be read or decoded.
    Unreadable "unreadable" Error,
    /// The access policy refused an address.
    Denied "access-denied" Warning,
    /// A feature is read and kept, but has no effect yet.
    Unsupported "unsupported" Warning,
    /// The world is past a limit; the excess is left out.
    Limit "limit" Error,
    /// A language pack does not fit its scene.
    Translation "translation" Warning,
    /// A script failed, or was stopped.
    Script "script" Error,
    /// A writer had to change or leave out something that its encoding cannot hold.
    Conversion "conversion" Warning,
    /// A value lies outside the range that the standard gives its field.
    Range "out-of-range" Warning,
    /// An interpolator's keys do not fit its values, or do not rise.
    Keys "bad-keys" Warning,
    /// A node lies beyond the file's version, or its profile and components.
    Profile "beyond-profile" Warning,
    /// Nothing in the file refers to a name.
    UnusedName "unused-name" Hint,
    /// Several nodes in one scope have the same name.
    DoubledName "doubled-name" Hint,
    /// A simulation's socket could not be used.
    Network "network" Warning,
    /// The graphics device reported a fault.
    Graphics "graphics" Error,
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

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Hint => "hint",
            Self::Warning => "warning",
            Self::Error => "error",
        })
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

/// `text` with each control character replaced by one harmless character, so that a file cannot drive a terminal.
pub(crate) fn printable(text: &str) -> String {
    let harmless = |c: char| match c {
        '\t' | '\n' | '\r' => ' ',
        c if c.is_control() => char::REPLACEMENT_CHARACTER,
        c => c,
    };
    text.chars().map(harmless).collect()
}

/// The start of `text`, short enough to quote in a message.
pub(crate) fn abridged(text: &str) -> String {
    const MAX_CHARACTERS: usize = 100;
    // A password that the cut runs through could not be known for one afterwards.
    let max_bytes = 4 * MAX_CHARACTERS + 2 * passwords::MAX_USER_INFO;
    let text = without_passwords(&text[..text.floor_char_boundary(max_bytes)]);
    match text.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// "; did you mean `X`?" for the closest of `known`, or nothing if none is close.
pub(crate) fn did_you_mean<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const MAX_CANDIDATES: usize = 1000;
    let name = abridged(name).to_lowercase();
    let allowed = (name.len() / 3).clamp(1, 3);
    let similar_length = known
        .into_iter()
        .take(MAX_CANDIDATES)
        .filter(|k| k.len().abs_diff(name.len()) <= allowed);
    let distance = |candidate: &str| strsim::osa_distance(&name, &candidate.to_lowercase());
    similar_length
        .map(|candidate| (distance(candidate), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map_or_else(String::new, |(_, best)| format!("; did you mean `{best}`?"))
}
