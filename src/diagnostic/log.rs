//! A bounded list of findings that counts repeats.

use foldhash::HashMap;

use super::{Code, Diagnostic};

/// Past this many different findings of one kind, the rest are only counted.
const MAX_PER_KIND: usize = 200;

/// The findings about one file or world, in the order in which they were first made.
#[derive(Clone, Debug, Default)]
pub struct Log {
    entries: Vec<Diagnostic>,
    kinds: HashMap<Code, Kind>,
}

/// The entries of one [`Code`], as positions in the log.
#[derive(Clone, Debug, Default)]
struct Kind {
    by_message: HashMap<String, usize>,
    /// The entry that counts all findings past [`MAX_PER_KIND`].
    overflow: Option<usize>,
}

impl Log {
    pub fn entries(&self) -> &[Diagnostic] {
        &self.entries
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        let kind = self.kinds.entry(diagnostic.code).or_default();
        let next = self.entries.len();
        let known = kind.by_message.get(&diagnostic.message).copied();
        if let Some(known) = known.or(kind.overflow) {
            let count = &mut self.entries[known].count;
            *count = count.saturating_add(diagnostic.count);
        } else if kind.by_message.len() < MAX_PER_KIND {
            kind.by_message.insert(diagnostic.message.clone(), next);
            self.entries.push(diagnostic);
        } else {
            kind.overflow = Some(next);
            self.entries.push(Diagnostic {
                message: "more findings of this kind".into(),
                ..diagnostic
            });
        }
    }

    /// Whether new messages of this kind are only counted, so that composing them carefully is wasted work.
    pub fn is_full_of(&self, code: Code) -> bool {
        self.kinds
            .get(&code)
            .is_some_and(|kind| kind.overflow.is_some())
    }

    /// Adds a finding as [`Self::push`] does, but calls `locate` only if the message is new.
    pub fn report(
        &mut self,
        code: Code,
        message: String,
        locate: impl FnOnce() -> Option<super::Location>,
    ) {
        let has_message = |kind: &Kind| kind.by_message.contains_key(&message);
        let is_known = self.is_full_of(code) || self.kinds.get(&code).is_some_and(has_message);
        let location = if is_known { None } else { locate() };
        self.push(Diagnostic::new(code, message, location));
    }

    pub fn append(&mut self, other: Self) {
        for diagnostic in other.entries {
            self.push(diagnostic);
        }
    }
}
