//! The Shape node.

use crate::nodes::prelude::*;

node! {
    /// Geometry with an appearance (VRML97 6.41).
    Shape, changes(Structure) {
        ..bounded: Bounded;
        InOut appearance: SFNode;
        InOut cast_shadow: SFBool = "TRUE";
        InOut geometry: SFNode;
    }
}

impl Node for Shape {
    fn role(&self) -> Role<'_> {
        Role::Shape {
            appearance: self.appearance,
            geometry: self.geometry,
            display: self.bounded.display(),
        }
    }
}
