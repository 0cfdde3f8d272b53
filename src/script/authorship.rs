//! Who has written the strings that leave a script.
//!
//! An ECMAScript string cannot carry an author. A script's strings are its own, but for those that it has read
//! elsewhere and passes on unchanged, which are known again by their text.

use std::sync::Arc;

use foldhash::HashSet;

use crate::field::{Author, SharedStr, Value};

const MAX_QUOTATIONS: usize = 16_384;

/// The strings of other authors that one script has read.
#[derive(Default)]
pub struct Quotations {
    strings: HashSet<SharedStr>,
    /// A less trusted author, whose strings were too many to remember. Any string of the script may be one of them.
    forgotten: Option<Arc<Author>>,
}

impl Quotations {
    pub fn note(&mut self, value: &Value, own: &Author) {
        for string in value.strings().iter().filter(|string| !string.is_empty()) {
            if string.author().is_some_and(|author| **author != *own) {
                self.strings.replace(string.clone());
            }
            if self.strings.len() > MAX_QUOTATIONS {
                self.make_room(own);
            }
        }
    }

    /// Who has written a string that the script gives.
    pub fn author_of<'a>(&'a self, text: &str, own: &'a Arc<Author>) -> &'a Arc<Author> {
        self.quoted_author(text).or(self.forgotten.as_ref()).unwrap_or(own)
    }

    pub fn quoted_author(&self, text: &str) -> Option<&Arc<Author>> {
        self.strings.get(text)?.author()
    }

    /// Forgetting a string must never raise its rights.
    fn make_room(&mut self, own: &Author) {
        self.strings.retain(|string| string.author().is_some_and(|author| author.origin < own.origin));
        if self.strings.len() > MAX_QUOTATIONS / 2 {
            let authors = self.strings.iter().filter_map(SharedStr::author).chain(&self.forgotten);
            self.forgotten = authors.min_by_key(|author| author.origin).cloned();
            self.strings.clear();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::Origin;

    fn author(base: &str, origin: Origin) -> Arc<Author> {
        Author { base: base.parse().unwrap(), origin }.into()
    }

    fn flood(author: &Arc<Author>) -> Value {
        Value::Strings((0..3 * MAX_QUOTATIONS).map(|number| number.to_string().into()).collect()).attributed_to(author)
    }

    #[test]
    fn no_flood_of_strings_raises_the_rights_of_one() {
        let own = author("file:///world.wrl", Origin::Local);
        let remote = author("http://public.invalid/", Origin::Public);
        let mut quotations = Quotations::default();
        quotations.note(&Value::String("secret.wrl".into()).attributed_to(&remote), &own);
        quotations.note(&flood(&author("file:///other.wrl", Origin::Local)), &own);
        assert_eq!(quotations.author_of("secret.wrl", &own), &remote);
        assert_eq!(quotations.author_of("mine.wrl", &own), &own);
        quotations.note(&flood(&remote), &own);
        assert_eq!(quotations.author_of("secret.wrl", &own), &remote);
        assert!(quotations.strings.len() <= MAX_QUOTATIONS);
    }
}
