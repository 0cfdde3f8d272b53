//! The named groups of a product's structure.

use crate::nodes::prelude::*;

node! {
    /// A group of parts and further assemblies.
    CadAssembly, named("CADAssembly") {
        ..grouping: Grouping;
        InOut name: SFString;
    }
}

node! {
    /// A named layer of a drawing.
    CadLayer, named("CADLayer") {
        ..grouping: Grouping;
        InOut name: SFString;
    }
}

node! {
    /// One part of a product, with coordinates of its own.
    CadPart, named("CADPart") {
        ..grouping: Grouping;
        ..trs: Trs;
        InOut name: SFString;
    }
}

node! {
    /// One named face of a part.
    CadFace, named("CADFace"), changes(Structure) {
        ..bounded: Bounded;
        InOut name: SFString;
        InOut shape: SFNode, holds("children");
    }
}

groups!(CadAssembly, |node| node.grouping.group());
groups!(CadLayer, |node| node.grouping.group());
groups!(CadPart, |node| {
    node.grouping.group().moved(node.trs.matrix())
});

impl Node for CadFace {
    fn role(&self) -> Role<'_> {
        Role::Group(
            self.bounded
                .group(role::Children::All(self.shape.as_slice())),
        )
    }
}
