//! Reads `.lang` files, which have one `token:translation` a line.

use std::sync::Arc;

use foldhash::HashMap;

use crate::field::{Author, SharedStr};

/// The translations of a world's tokens into one language.
#[derive(Debug, Default)]
pub struct LanguagePack {
    /// Messages call the pack by this name.
    pub name: String,
    /// An empty translation counts as none.
    pub words: HashMap<String, SharedStr>,
}

impl LanguagePack {
    /// Lines with no colon are remarks. Of two lines for one token, the later counts unless it is empty.
    pub fn parse(name: String, text: &str) -> Self {
        let mut words = HashMap::<String, SharedStr>::default();
        for (token, translation) in text
            .split(['\n', '\r'])
            .filter_map(|line| line.split_once(':'))
        {
            let known = words.entry(token.trim().to_owned()).or_default();
            if !translation.trim().is_empty() {
                *known = translation.into();
            }
        }
        words.retain(|token, _| !token.is_empty() && !token.starts_with('#'));
        Self { name, words }
    }

    /// A translation may become part of a URL or a script.
    pub fn attributed_to(mut self, author: &Arc<Author>) -> Self {
        self.words
            .values_mut()
            .for_each(|word| *word = std::mem::take(word).attributed_to(author));
        self
    }

    pub fn get(&self, token: &str) -> Option<&SharedStr> {
        self.words
            .get(token)
            .filter(|translation| !translation.is_empty())
    }
}
