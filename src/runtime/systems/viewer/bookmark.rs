//! Remembers where the user stands, for the history and for reloading.

use super::mode::Mode;
use super::offset::Offset;
use super::{PendingView, TransitionKind, Viewer};
use crate::geometry::Pose;
use crate::runtime::context::Context;
use crate::scene::role::Stack;
use crate::world::Kinds;

/// Where the user stands, in terms that survive reading the world again.
#[derive(Clone)]
pub struct Bookmark {
    /// The bound viewpoint's position among all of them.
    viewpoint: Option<usize>,
    pose: Pose,
    offset: Offset,
    mode: Option<Mode>,
}

impl Viewer {
    pub fn bookmark(&self, cx: &Context) -> Bookmark {
        let all = cx.world.of_kind_in_order(Kinds::VIEWPOINT);
        let bound = self.bound(Stack::Viewpoint);
        Bookmark {
            viewpoint: all
                .iter()
                .position(|&id| cx.world.occurrence(id).node == bound),
            pose: self.resting_pose(cx),
            offset: self.offset,
            mode: self.chosen_mode,
        }
    }

    /// Keeps a bookmark for the world's first frame.
    pub fn start_at(&mut self, bookmark: Bookmark) {
        self.pending_view = Some(PendingView::Bookmark(bookmark));
    }

    pub fn return_to(&mut self, cx: &mut Context, bookmark: Bookmark) {
        let all = cx.world.of_kind_in_order(Kinds::VIEWPOINT);
        let viewpoint = bookmark
            .viewpoint
            .and_then(|position| cx.world.occurrence(*all.get(position)?).node);
        match (viewpoint, self.bound(Stack::Viewpoint)) {
            (Some(viewpoint), _) => self.bind(cx, viewpoint, TransitionKind::Instant),
            (None, Some(bound)) if bookmark.viewpoint.is_none() => self.unbind(cx, bound),
            _ => {}
        }
        self.offset = bookmark.offset;
        self.chosen_mode = bookmark.mode;
        self.teleport(cx, bookmark.pose);
    }
}
