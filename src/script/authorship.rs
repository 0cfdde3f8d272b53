//! Who has written the strings that leave a script.
//!
//! An ECMAScript string cannot carry an author. A script's strings are its own, but for those that it has read
//! elsewhere and passes on, which are known again by their text.

use std::sync::Arc;

use foldhash::HashSet;

use crate::field::{Author, SharedStr, Value};

const MAX_FOREIGN_STRINGS: usize = 16_384;

/// The strings of other authors that one script has read.
#[derive(Default)]
pub struct ForeignStrings {
    strings: HashSet<SharedStr>,
    /// A less trusted author, whose strings were too many to remember. Any string of the script may
    /// be one of them.
    evicted_author: Option<Arc<Author>>,
}

impl ForeignStrings {
    pub fn record(&mut self, value: &Value, own: &Author) {
        for string in value.strings().iter().filter(|string| !string.is_empty()) {
            if string.author().is_some_and(|author| **author != *own) {
                self.strings.replace(string.clone());
            }
            if self.strings.len() > MAX_FOREIGN_STRINGS {
                self.evict(own);
            }
        }
    }

    /// Finds the author of a string that the script gives out.
    pub fn author_of<'a>(&'a self, text: &str, own: &'a Arc<Author>) -> &'a Arc<Author> {
        self.recorded_author(text).unwrap_or_else(|| {
            // A foreign part that is more than a word can lead out of the folder or the quotation
            // marks that the script has put around it.
            let is_within = |string: &&SharedStr| {
                is_less_trusted(string, own) && !is_word(string) && text.contains(&***string)
            };
            let authors = self
                .strings
                .iter()
                .filter(is_within)
                .filter_map(SharedStr::author)
                .chain(&self.evicted_author);
            authors
                .min_by_key(|author| (author.origin, &author.base))
                .unwrap_or(own)
        })
    }

    pub fn recorded_author(&self, text: &str) -> Option<&Arc<Author>> {
        self.strings.get(text)?.author()
    }

    /// Forgets strings to make room, in a way that never raises the rights of one.
    fn evict(&mut self, own: &Author) {
        self.strings.retain(|string| is_less_trusted(string, own));
        if self.strings.len() > MAX_FOREIGN_STRINGS / 2 {
            let authors = self
                .strings
                .iter()
                .filter_map(SharedStr::author)
                .chain(&self.evicted_author);
            self.evicted_author = authors.min_by_key(|author| author.origin).cloned();
            self.strings.clear();
        }
    }
}

fn is_less_trusted(string: &SharedStr, own: &Author) -> bool {
    string
        .author()
        .is_some_and(|author| author.origin < own.origin)
}

/// Whether the text is a plain name, like `chair_2.wrl`.
fn is_word(text: &str) -> bool {
    text.split('.').all(|part| {
        !part.is_empty()
            && part
                .chars()
                .all(|c| c.is_alphanumeric() || c == '_' || c == '-')
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::Origin;

    fn author(base: &str, origin: Origin) -> Arc<Author> {
        Author {
            base: base.parse().unwrap(),
            origin,
        }
        .into()
    }

    fn flood(author: &Arc<Author>) -> Value {
        Value::Strings(
            (0..3 * MAX_FOREIGN_STRINGS)
                .map(|number| number.to_string().into())
                .collect(),
        )
        .attributed_to(author)
    }

    #[test]
    fn only_a_word_becomes_part_of_a_more_trusted_string() {
        let own = author("file:///world.wrl", Origin::Local);
        let remote = author("http://public.invalid/", Origin::Public);
        for (given, expected) in [
            ("chair_2.v1", &own),
            ("../secret", &remote),
            ("..", &remote),
            ("a\" url \"b", &remote),
        ] {
            let mut foreign_strings = ForeignStrings::default();
            foreign_strings.record(&Value::String(given.into()).attributed_to(&remote), &own);
            assert_eq!(
                foreign_strings.author_of(&format!("parts/{given}.wrl"), &own),
                expected,
                "{given}"
            );
        }
    }

    #[test]
    fn no_flood_of_strings_raises_the_rights_of_one() {
        let own = author("file:///world.wrl", Origin::Local);
        let remote = author("http://public.invalid/", Origin::Public);
        let mut foreign_strings = ForeignStrings::default();
        foreign_strings.record(
            &Value::String("secret.wrl".into()).attributed_to(&remote),
            &own,
        );
        foreign_strings.record(&flood(&author("file:///other.wrl", Origin::Local)), &own);
        assert_eq!(foreign_strings.author_of("secret.wrl", &own), &remote);
        assert_eq!(foreign_strings.author_of("mine.wrl", &own), &own);
        foreign_strings.record(&flood(&remote), &own);
        assert_eq!(foreign_strings.author_of("secret.wrl", &own), &remote);
        assert!(foreign_strings.strings.len() <= MAX_FOREIGN_STRINGS);
    }
}
