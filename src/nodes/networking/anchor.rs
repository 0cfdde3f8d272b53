//! The Anchor node.

use crate::nodes::prelude::*;

node! {
    /// A group that is a link (VRML97 6.2). It fetches nothing until it is clicked.
    Anchor {
        ..grouping: Grouping;
        ..url_object: UrlObject;
        InOut description: SFString;
        InOut parameter: MFString;
    }
}

groups!(Anchor, |node| {
    let link = role::Link {
        urls: &node.url_object.url,
        parameters: &node.parameter,
        description: &node.description,
    };
    role::Group {
        purpose: role::GroupKind::Link(link),
        ..node.grouping.group()
    }
});
