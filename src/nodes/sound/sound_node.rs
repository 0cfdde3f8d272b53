//! The Sound node.

use crate::nodes::prelude::*;

node! {
    /// Where a source is heard from, and how far (VRML97 6.42).
    Sound {
        InOut source: SFNode, holds("texture children");
        InOut description: SFString;
        InOut direction: SFVec3f = "0 0 1";
        InOut enabled: SFBool = "TRUE";
        InOut intensity: SFFloat = "1";
        InOut location: SFVec3f;
        InOut max_back: SFFloat = "10";
        InOut max_front: SFFloat = "10";
        InOut min_back: SFFloat = "1";
        InOut min_front: SFFloat = "1";
        InOut priority: SFFloat;
        Init spatialize: SFBool = "TRUE";
    }
}

impl Node for Sound {
    fn role(&self) -> Role<'_> {
        Role::Sound(role::Sound {
            source: self.source.filter(|_| self.enabled),
            location: self.location.as_dvec3(),
            direction: self.direction.as_dvec3(),
            inner: [self.min_front, self.min_back].map(f64::from),
            outer: [self.max_front, self.max_back].map(f64::from),
            intensity: self.intensity,
            priority: self.priority,
            spatialize: self.spatialize,
        })
    }
}
