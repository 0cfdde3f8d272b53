//! The tokens of language packs within a string: `@[name:default]` declares one, and `@[name]` uses it again.

use std::ops::Range;

use super::{SharedStr, Value};

const TOKEN_START: &str = "@[";

/// One `@[name:default]` or `@[name]` in a string.
pub struct Token<'a> {
    pub name: &'a str,
    /// The default text, which is `None` where the token is only used.
    pub default: Option<&'a str>,
    range: Range<usize>,
}

impl Value {
    pub fn tokens(&self) -> impl Iterator<Item = Token<'_>> {
        self.strings().iter().flat_map(|string| tokens(string))
    }

    /// Replaces each token by its translation. A string's author becomes the least trusted of those
    /// who have a word in it.
    pub fn translated(&self, translate: impl Fn(&Token) -> SharedStr) -> Self {
        self.clone().map_strings(|text| {
            let mut result = String::new();
            let mut done = 0;
            let mut authors = Vec::from_iter(text.author().cloned());
            for token in tokens(&text) {
                let word = translate(&token);
                result.extend([&text[done..token.range.start], &word]);
                authors.extend(word.author().cloned());
                done = token.range.end;
            }
            let least_trusted = authors.iter().min_by_key(|author| author.origin);
            least_trusted
                .into_iter()
                .fold((result + &text[done..]).into(), SharedStr::attributed_to)
        })
    }
}

/// A name is one line, and has no quotation mark or bracket, so that few other things look like a token.
fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut done = 0;
    std::iter::from_fn(move || {
        loop {
            let start = done + text[done..].find(TOKEN_START)?;
            let inside = &text[start + TOKEN_START.len()..];
            let inside = &inside[..inside.find(']')?];
            done = start + TOKEN_START.len() + inside.len() + 1;
            let (name, default) = inside
                .split_once(':')
                .map_or((inside, None), |(name, default)| (name, Some(default)));
            if !name.trim().is_empty() && !name.contains(['\n', '\r', '"', '[']) {
                return Some(Token {
                    name: name.trim(),
                    default,
                    range: start..done,
                });
            }
        }
    })
}
