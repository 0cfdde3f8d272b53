//! Groups that only hold children.

use crate::nodes::prelude::*;

node! {
    /// Children in their parent's coordinates (VRML97 4.6.5).
    Group {
        ..grouping: Grouping;
    }
}

node! {
    /// A group whose author promises not to change it. Every group is retained alike, so the promise is not needed.
    StaticGroup {
        ..bounded: Bounded;
        Init children: MFNode;
    }
}

groups!(Group, |node| node.grouping.group());

impl Node for StaticGroup {
    fn role(&self) -> Role<'_> {
        Role::Group(self.bounded.group(role::Children::All(&self.children)))
    }
}
