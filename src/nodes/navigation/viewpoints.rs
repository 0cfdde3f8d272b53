//! Places to look from.

use glam::Vec4;

use crate::geometry::Bounds;
use crate::nodes::prelude::*;

fields! {
    /// The fields of X3DViewpointNode.
    View {
        InOut description: SFString;
        InOut position: SFVec3f = "0 0 10";
        InOut orientation: SFRotation;
        InOut center_of_rotation: SFVec3f;
        InOut jump: SFBool = "TRUE";
        InOut retain_user_offsets: SFBool;
        InOut view_all: SFBool;
        InOut near_distance: SFFloat = "-1";
        InOut far_distance: SFFloat = "-1";
        InOut navigation_info: SFNode, holds("children");
    }
}

node! {
    /// A place to look from, in perspective (VRML97 6.53).
    Viewpoint, changes(Redraw) {
        ..bindable: Bindable;
        ..view: View;
        InOut field_of_view: SFFloat = "0.7853982", angle();
    }
}

node! {
    /// A place to look from, in parallel projection.
    OrthoViewpoint, changes(Redraw) {
        ..bindable: Bindable;
        ..view: View;
        InOut field_of_view: MFFloat = "[-1 -1 1 1]";
    }
}

node! {
    /// A submenu in the list of viewpoints.
    ViewpointGroup, changes(Structure) {
        InOut center: SFVec3f;
        InOut children: MFNode;
        InOut description: SFString;
        InOut displayed: SFBool = "TRUE";
        InOut retain_user_offsets: SFBool;
        InOut size: SFVec3f;
    }
}

binds!(Viewpoint, |node| {
    node.view
        .role(role::Projection::perspective(node.field_of_view))
});

binds!(OrthoViewpoint, |node| {
    let window = node
        .field_of_view
        .first_chunk()
        .copied()
        .map(Vec4::from_array);
    let window = window.filter(|window| window.x != window.z && window.y != window.w);
    node.view.role(role::Projection::Orthographic(
        window.unwrap_or(Vec4::new(-1.0, -1.0, 1.0, 1.0)),
    ))
});

impl Node for ViewpointGroup {
    fn role(&self) -> Role<'_> {
        let purpose = role::GroupKind::ViewpointGroup {
            description: &self.description,
            displayed: self.displayed,
            region: (self.size != Vec3::ZERO)
                .then(|| Bounds::centered(self.center.as_dvec3(), self.size.as_dvec3())),
            retain_offsets: self.retain_user_offsets,
        };
        let group = role::Group::new(role::Children::All(&self.children), role::Display::SHOWN);
        Role::Group(role::Group { purpose, ..group })
    }
}

impl View {
    fn role(&self, projection: role::Projection) -> Role<'_> {
        let given = |distance: f32| (distance > 0.0).then_some(distance.into());
        Role::Viewpoint(role::Viewpoint {
            description: &self.description,
            position: self.position.as_dvec3(),
            orientation: self.orientation.to_quat(),
            center_of_rotation: self.center_of_rotation.as_dvec3(),
            projection,
            jump: self.jump,
            retain_user_offsets: self.retain_user_offsets,
            view_all: self.view_all,
            near: given(self.near_distance),
            far: given(self.far_distance),
            navigation: self.navigation_info,
            globe: None,
        })
    }
}
