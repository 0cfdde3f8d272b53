//! The Switch node.

use crate::nodes::prelude::*;

node! {
    /// Shows one child, or none (VRML97 6.46).
    Switch, changes(Structure), renames("choice", "children") {
        ..grouping: Grouping;
        InOut which_choice: SFInt32 = "-1";
    }
}

groups!(Switch, |node| node.grouping.choose(node.which_choice));
