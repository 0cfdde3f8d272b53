//! Turns byte offsets into lines and columns.

use std::sync::OnceLock;

use super::passwords::{MAX_USER_INFO, split_without_passwords};
use super::{Excerpt, Location, printable};

/// Larger files give up their text after reading and keep only where their lines start.
const MAX_KEPT_TEXT: usize = 4 << 20;
/// An excerpt shows this many characters on either side of its location.
const CONTEXT: usize = 60;

/// A file's name, and as much of its text as is needed to locate findings in it.
#[derive(Debug, Default)]
pub struct Source {
    name: String,
    kept_text: OnceLock<String>,
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    pub fn new(name: String) -> Self {
        Self {
            name,
            ..Self::default()
        }
    }

    /// Takes the text when the reader is done with it, for findings made later.
    pub fn retain(&self, text: String) {
        if text.len() <= MAX_KEPT_TEXT {
            self.kept_text.get_or_init(|| text);
        } else {
            self.line_starts.get_or_init(|| line_starts(&text));
        }
    }

    pub fn locate(&self, offset: usize) -> Location {
        self.locate_in(self.text(), offset)
    }

    /// Locates the first word of the line that is `below` lines under the one at `offset`.
    pub fn locate_line(&self, offset: usize, below: usize) -> Location {
        let here = self.locate(offset);
        let start = self
            .line_starts
            .get()
            .and_then(|starts| starts.get(here.line as usize - 1 + below))
            .filter(|_| below > 0);
        let Some(&start) = start else { return here };
        let rest = self.text().map_or("", |text| &text[start as usize..]);
        self.locate(start as usize + rest.len() - rest.trim_start_matches([' ', '\t']).len())
    }

    pub fn text(&self) -> Option<&str> {
        self.kept_text.get().map(String::as_str)
    }

    pub fn locate_in(&self, text: Option<&str>, offset: usize) -> Location {
        let starts = self
            .line_starts
            .get_or_init(|| line_starts(text.unwrap_or_default()));
        let line = starts.partition_point(|&start| start as usize <= offset);
        let start = starts[line - 1] as usize;
        let parts = text.map(|text| text.split_at(text.floor_char_boundary(offset).max(start)));
        let parts = parts.map(|(before, after)| (&before[start..], after));
        let column = parts.map_or(offset - start, |(before, _)| before.chars().count()) + 1;
        let excerpt = parts.map(|(before, after)| excerpt(before, after));
        Location {
            file: self.name.clone(),
            line: line as u32,
            column: column as u32,
            excerpt,
        }
    }
}

fn line_starts(text: &str) -> Vec<u32> {
    let bytes = text.as_bytes();
    let ends =
        memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&i| !bytes[i..].starts_with(b"\r\n"));
    std::iter::once(0)
        .chain(ends.map(|end| end as u32 + 1))
        .collect()
}

fn excerpt(before: &str, after: &str) -> Excerpt {
    const MAX_SCANNED_BYTES: usize = 4 * CONTEXT + 2 * MAX_USER_INFO;
    let before =
        &before[before.floor_char_boundary(before.len().saturating_sub(MAX_SCANNED_BYTES))..];
    let near = [
        before,
        &after[..after.floor_char_boundary(MAX_SCANNED_BYTES)],
    ]
    .concat();
    let [before, after] = split_without_passwords(&near, before.len());
    let before = before.trim_start();
    let lead = match before.char_indices().nth_back(CONTEXT) {
        Some((cut, _)) => format!("…{}", &before[cut..]),
        None => before.to_owned(),
    };
    let mut line = after.chars().take_while(|c| !matches!(c, '\n' | '\r'));
    let rest: String = line.by_ref().take(CONTEXT).collect();
    let ellipsis = if rest.chars().count() == CONTEXT && line.next().is_some() {
        "…"
    } else {
        ""
    };
    let width = rest
        .chars()
        .take_while(|&c| c.is_alphanumeric() || "_.-+".contains(c))
        .count()
        .max(1);
    Excerpt {
        text: printable(&format!("{lead}{}{ellipsis}", rest.trim_end())),
        indent: lead.chars().count(),
        width,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_ending_counts_once() {
        let text = "a\r\nb\rc\n  dé word";
        let location = Source::default().locate_in(Some(text), text.find("word").unwrap());
        assert_eq!((location.line, location.column), (4, 6));
        assert_eq!(
            location.excerpt,
            Some(Excerpt {
                text: "dé word".into(),
                indent: 3,
                width: 4
            })
        );
    }
}
