//! The nodes that the user has chosen not to see.

use crate::field::NodeId;

/// What the user has taken out of the picture.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct HiddenSet {
    /// These nodes are not drawn, nor is anything in them.
    pub hidden: Vec<NodeId>,
    /// If there is such a node, only the shapes in it are drawn.
    pub isolated: Option<NodeId>,
}
