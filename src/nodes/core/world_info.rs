//! The WorldInfo node.

use crate::nodes::prelude::*;

node! {
    /// The world's title, and notes on it (VRML97 6.55).
    WorldInfo {
        InOut info: MFString;
        InOut title: SFString;
    }
}

impl Node for WorldInfo {
    fn role(&self) -> Role<'_> {
        Role::Info {
            title: &self.title,
            info: &self.info,
        }
    }
}
