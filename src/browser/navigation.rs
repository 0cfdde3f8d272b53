//! How the user moves, and what the pointer is over.

use super::Browser;
use crate::runtime::{Hover, Mode};

impl Browser {
    /// How the user moves now.
    pub fn mode(&self) -> Mode {
        self.runtime.viewers.mode(&self.runtime.context)
    }

    /// The modes that the world offers.
    pub fn modes(&self) -> Vec<Mode> {
        Mode::offered_by(
            self.runtime
                .viewer()
                .navigation(&self.runtime.context)
                .types,
        )
    }

    /// Chooses a mode, whether or not the world offers it, until the world binds another NavigationInfo.
    pub fn set_mode(&mut self, mode: Mode) {
        self.runtime.navigator.has_had_input = true;
        self.runtime.change_viewer(|viewer, _| {
            viewer.chosen_mode = Some(mode);
            viewer.motion = Default::default();
        });
    }

    /// What the pointer would act on; `None` where it only moves the camera.
    pub fn hover(&self) -> Option<Hover> {
        self.runtime.pointer.hover(self.runtime.graph())
    }
}
