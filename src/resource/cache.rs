//! Decoded files of one kind, each loaded once however many nodes ask and from whichever thread.

use std::sync::{Arc, Mutex, OnceLock};

use foldhash::HashMap;
use url::Url;

use super::{Failure, Request, address, locked};
use crate::field::Origin;

/// The decoded files of one kind, or the failures to load them.
pub struct Cache<T>(Mutex<HashMap<Key, Entry<T>>>);

/// All that decides what a request gives.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    url: Url,
    /// No author is handed what it could not have fetched.
    origin: Origin,
    /// A scene in a data URL takes the base of the file that it is written in.
    base: Option<Url>,
}

/// A result that is there, or that one thread is loading while others wait.
type Entry<T> = Arc<OnceLock<Result<Arc<T>, Failure>>>;

impl<T> Cache<T> {
    pub fn get(
        &self,
        request: &Request,
        load: impl FnOnce() -> Result<T, Failure>,
    ) -> Result<Arc<T>, Failure> {
        let key = Key {
            url: address::without_fragment(request.url()),
            origin: request.author().origin,
            base: (request.url().scheme() == "data").then(|| request.author().base.clone()),
        };
        let entry = {
            let mut entries = locked(&self.0);
            if request.is_refresh() {
                entries.remove(&key);
            }
            entries.entry(key).or_default().clone()
        };
        entry.get_or_init(|| load().map(Arc::new)).clone()
    }

    /// Forgets all that no node holds.
    pub fn tidy(&self) {
        locked(&self.0).retain(
            |_, entry| matches!(entry.get(), Some(Ok(used)) if Arc::strong_count(used) > 1),
        );
    }
}

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}
