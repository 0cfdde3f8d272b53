//! The ClipPlane node.

use crate::nodes::prelude::*;

node! {
    /// Cuts away what lies behind a plane.
    ClipPlane, changes(Redraw) {
        InOut enabled: SFBool = "TRUE";
        InOut plane: SFVec4f = "0 1 0 0";
    }
}

impl Node for ClipPlane {
    fn role(&self) -> Role<'_> {
        Role::ClipPlane(self.enabled.then_some(self.plane))
    }
}
