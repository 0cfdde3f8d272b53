//! The worlds that the user has been to.

use std::sync::Arc;

use url::Url;

use crate::field::Author;
use crate::runtime::Bookmark;

const MAX_ENTRIES: usize = 100;

/// A list of visits, and the user's position in it.
#[derive(Default)]
pub struct History {
    entries: Vec<Entry>,
    position: usize,
}

/// One visit.
#[derive(Clone)]
pub struct Entry {
    pub url: Url,
    /// The author who asked for it. Coming back gives no more rights than that.
    pub asker: Arc<Author>,
    /// Where the user stood on leaving.
    pub bookmark: Option<Bookmark>,
}

impl History {
    /// Adds a visit, in place of those ahead. A world that a program has built has no entry.
    pub fn push(&mut self, leaving: Bookmark, url: Option<Url>, asker: Option<Arc<Author>>) {
        self.step(0, leaving);
        self.entries.truncate(self.position + 1);
        self.entries
            .extend(url.zip(asker).map(|(url, asker)| Entry {
                url,
                asker,
                bookmark: None,
            }));
        self.entries
            .drain(..self.entries.len().saturating_sub(MAX_ENTRIES));
        self.position = self.entries.len().saturating_sub(1);
    }

    pub fn step(&mut self, steps: isize, leaving: Bookmark) {
        if let Some(entry) = self.entries.get_mut(self.position) {
            entry.bookmark = Some(leaving);
        }
        self.position = self.position.saturating_add_signed(steps);
    }

    /// The author who asked for the present world.
    pub fn asker(&self) -> Option<Arc<Author>> {
        Some(self.entry(0)?.asker.clone())
    }

    /// The entry this many steps from the present one.
    pub fn entry(&self, steps: isize) -> Option<&Entry> {
        self.entries.get(self.position.checked_add_signed(steps)?)
    }
}
