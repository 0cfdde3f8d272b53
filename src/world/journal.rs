//! Recent edits, so that each renderer can bring its copy of a world up to date.

use std::sync::atomic::{AtomicU64, Ordering};

use super::{InstanceId, SurfaceId};

/// A surface or an instance that has come, gone or changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edit {
    Surface(SurfaceId),
    Instance(InstanceId),
}

/// The latest edits of one world.
pub struct Journal {
    edits: Vec<Edit>,
    end: Cursor,
}

/// A moment in one world's life. If two are equal, nothing visible has changed between them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    world: WorldId,
    edits: usize,
    touches: u64,
}

/// Tells worlds apart. The default is that of no world.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct WorldId(u64);

impl Journal {
    pub(super) fn new() -> Self {
        static WORLDS: AtomicU64 = AtomicU64::new(1);
        Self {
            edits: Vec::new(),
            end: Cursor {
                world: WorldId(WORLDS.fetch_add(1, Ordering::Relaxed)),
                ..Cursor::default()
            },
        }
    }

    pub fn world_id(&self) -> WorldId {
        self.end.world
    }

    pub fn cursor(&self) -> Cursor {
        self.end
    }

    /// `None` if the cursor is too old or from another world; then everything must be read again.
    pub fn since(&self, cursor: Cursor) -> Option<&[Edit]> {
        let count = self
            .end
            .edits
            .checked_sub(cursor.edits)
            .filter(|_| cursor.world == self.end.world)?;
        self.edits.get(self.edits.len().checked_sub(count)?..)
    }

    /// Notes a change that needs a new picture and nothing else.
    pub fn touch(&mut self) {
        self.end.touches += 1;
    }

    pub(super) fn record(&mut self, edit: Edit) {
        self.edits.push(edit);
        self.end.edits += 1;
    }

    /// Drops old edits once replaying them would cost more than a full upload.
    pub(super) fn trim(&mut self, world_size: usize) {
        let kept = 1024 + 4 * world_size;
        if self.edits.len() > 2 * kept {
            self.edits.drain(..self.edits.len() - kept);
        }
    }
}
