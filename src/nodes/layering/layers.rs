//! Scenes drawn over each other.

use glam::Vec4;
use role::GroupKind;

use crate::nodes::prelude::*;

node! {
    /// A scene with bindable stacks and lights of its own.
    Layer, container("layers"), changes(Structure) {
        In add_children: MFNode;
        InOut children: MFNode;
        InOut object_type: MFString = r#"["ALL"]"#;
        InOut pickable: SFBool = "TRUE", alias("isPickable");
        In remove_children: MFNode;
        InOut viewport: SFNode;
        InOut visible: SFBool = "TRUE";
    }
}

node! {
    /// The layers of a world, and their order. They count from 1; layer 0 is all that is in none.
    LayerSet, changes(Structure) {
        InOut active_layer: SFInt32;
        InOut layers: MFNode;
        InOut order: MFInt32 = "[0]";
    }
}

node! {
    /// The part of the view that a Layer, or the Viewport's own children, are drawn into.
    Viewport, container("viewport"), changes(Redraw) {
        ..grouping: Grouping;
        InOut clip_boundary: MFFloat = "[0 1 0 1]";
    }
}

impl Node for Layer {
    fn role(&self) -> Role<'_> {
        let group = role::Group::new(
            role::Children::All(&self.children),
            role::Display {
                visible: self.visible,
                outline: None,
            },
        );
        Role::Group(role::Group {
            purpose: GroupKind::Layer {
                pickable: self.pickable,
                viewport: self.viewport,
            },
            ..group
        })
    }

    fn receive(&mut self, event: Event, out: &mut Output) {
        edit_list(
            &mut self.children,
            [&mut self.add_children, &mut self.remove_children],
            event,
            out,
        );
    }
}

impl Node for LayerSet {
    fn role(&self) -> Role<'_> {
        let group = role::Group::new(role::Children::All(&self.layers), role::Display::SHOWN);
        Role::Group(role::Group {
            purpose: GroupKind::LayerSet {
                order: &self.order,
                active: self.active_layer,
            },
            ..group
        })
    }
}

groups!(Viewport, |node| {
    let side = |index: usize| {
        node.clip_boundary
            .get(index)
            .copied()
            .filter(|side| side.is_finite())
            .unwrap_or((index % 2) as f32)
    };
    role::Group {
        purpose: GroupKind::Viewport(Vec4::from([0, 1, 2, 3].map(side)).saturate()),
        ..node.grouping.group()
    }
});
