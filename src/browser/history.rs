//! Back, forward and reload.

use std::sync::Arc;

use url::Url;

use super::loading::Arrival;
use super::viewer::{Approach, Offset};
use super::{Browser, Mode, Runtime};
use crate::field::Author;
use crate::resource::{Reference, without_fragment};
use crate::scene::role::Stack;
use crate::world::Kinds;

const MAX_ENTRIES: usize = 100;

#[derive(Default)]
pub struct History {
    entries: Vec<Entry>,
    /// The position of the present entry.
    position: usize,
}

struct Entry {
    url: Url,
    /// Who asked for it. Coming back gives no more rights than that.
    asker: Arc<Author>,
    /// Where the user was on leaving.
    bookmark: Option<Bookmark>,
}

/// Where the user stands, in terms that survive reading the world again.
#[derive(Clone)]
pub struct Bookmark {
    /// The bound viewpoint's position among all of them.
    viewpoint: Option<usize>,
    pose: crate::geometry::Pose,
    offset: Offset,
    mode: Option<Mode>,
}

impl History {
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

    /// Who asked for the present world.
    pub fn asker(&self) -> Option<Arc<Author>> {
        Some(self.entry(0)?.asker.clone())
    }

    fn entry(&self, steps: isize) -> Option<&Entry> {
        self.entries.get(self.position.checked_add_signed(steps)?)
    }
}

impl Browser {
    /// Whether [`Self::go`] has anywhere to go.
    pub fn can_go(&self, steps: isize) -> bool {
        self.history.entry(steps).is_some()
    }

    /// Moves through the history, back for negative `steps`, to where the user stood then.
    pub fn go(&mut self, steps: isize) {
        let Some(Entry {
            url,
            asker,
            bookmark: Some(bookmark),
        }) = self.history.entry(steps)
        else {
            return;
        };
        let (url, asker, bookmark) = (url.clone(), asker.clone(), bookmark.clone());
        if self.runtime.url.as_ref().map(without_fragment) == Some(without_fragment(&url)) {
            self.abandon();
            self.history.step(steps, self.runtime.bookmark());
            self.runtime.url = Some(url);
            self.runtime.return_to(bookmark);
        } else {
            self.begin_load(Reference::to(&url, asker), Arrival::Return(steps, bookmark));
        }
    }

    /// Reads the world again in the background. The camera stays.
    pub fn reload(&mut self) {
        if let Some(Entry { url, asker, .. }) = self.history.entry(0) {
            self.begin_load(
                Reference::to(url, asker.clone()),
                Arrival::Return(0, self.runtime.bookmark()),
            );
        }
    }
}

impl Runtime {
    pub(super) fn bookmark(&self) -> Bookmark {
        let all = self.world.marked_in_order(Kinds::VIEWPOINT);
        let bound = self.stacks.top(Stack::Viewpoint);
        let viewpoint = all
            .iter()
            .position(|&occurrence| self.world.occurrence(occurrence).node == bound);
        Bookmark {
            viewpoint,
            pose: self.resting_pose(),
            offset: self.viewer.offset,
            mode: self.navigator.mode,
        }
    }

    /// Before the first frame, it is kept for then.
    pub(super) fn return_to(&mut self, bookmark: Bookmark) {
        if self.now.is_none() {
            self.viewer.awaited = Some(super::viewer::Awaited::Bookmark(bookmark));
            return;
        }
        let all = self.world.marked_in_order(Kinds::VIEWPOINT);
        let viewpoint = bookmark
            .viewpoint
            .and_then(|position| self.world.occurrence(*all.get(position)?).node);
        match (viewpoint, self.stacks.top(Stack::Viewpoint)) {
            (Some(viewpoint), _) => self.bind(viewpoint, true, Approach::Instant),
            (None, Some(bound)) if bookmark.viewpoint.is_none() => {
                self.bind(bound, false, Approach::Instant)
            }
            _ => {}
        }
        (self.viewer.offset, self.navigator.mode) = (bookmark.offset, bookmark.mode);
        self.place_viewer(bookmark.pose);
    }
}
