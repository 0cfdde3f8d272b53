//! The Transform node.

use crate::nodes::prelude::*;

node! {
    /// A group with coordinates of its own (VRML97 6.52).
    Transform {
        ..grouping: Grouping;
        ..trs: Trs;
    }
}

groups!(Transform, |node| {
    node.grouping.group().moved(node.trs.matrix())
});
