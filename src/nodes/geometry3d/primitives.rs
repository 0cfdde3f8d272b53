//! Box, Cone, Cylinder and Sphere. Each is a shared unit mesh and a scale.

use glam::vec3;

use crate::geometry::{self, Model, primitives};
use crate::nodes::prelude::*;

node! {
    /// The Box node: a box about the origin (VRML97 6.7).
    Cuboid, named("Box"), container("geometry"), changes(Mesh) {
        Init size: SFVec3f = "2 2 2";
        Init solid: SFBool = "TRUE";
    }
}

node! {
    /// A cone about the Y axis, with its apex up (VRML97 6.11).
    Cone, container("geometry"), changes(Mesh) {
        InOut bottom: SFBool = "TRUE";
        Init bottom_radius: SFFloat = "1";
        Init height: SFFloat = "2";
        InOut side: SFBool = "TRUE";
        Init solid: SFBool = "TRUE";
    }
}

node! {
    /// A cylinder about the Y axis (VRML97 6.14).
    Cylinder, container("geometry"), changes(Mesh) {
        InOut bottom: SFBool = "TRUE";
        Init height: SFFloat = "2";
        Init radius: SFFloat = "1";
        InOut side: SFBool = "TRUE";
        Init solid: SFBool = "TRUE";
        InOut top: SFBool = "TRUE";
    }
}

node! {
    /// A sphere about the origin (VRML97 6.43).
    Sphere, container("geometry"), changes(Mesh) {
        Init radius: SFFloat = "1";
        Init solid: SFBool = "TRUE";
    }
}

geometry!(Cuboid, |node, _, _| {
    sized(primitives::cube(), node.size / 2.0, node.solid)
});

geometry!(Cone, |node, _, _| {
    let scale = vec3(node.bottom_radius, node.height / 2.0, node.bottom_radius);
    sized(primitives::cone(node.side, node.bottom), scale, node.solid)
});

geometry!(Cylinder, |node, _, _| {
    let scale = vec3(node.radius, node.height / 2.0, node.radius);
    sized(
        primitives::cylinder(node.side, node.top, node.bottom),
        scale,
        node.solid,
    )
});

geometry!(Sphere, |node, _, _| {
    sized(primitives::sphere(), Vec3::splat(node.radius), node.solid)
});

/// Scales a unit mesh. A size of zero along one axis gives a sheet, as authors expect; along two,
/// nothing.
fn sized(mesh: std::sync::Arc<geometry::Mesh>, scale: Vec3, solid: bool) -> Option<Model> {
    let scale = scale.abs();
    let has_area = scale.is_finite() && scale.cmpgt(Vec3::ZERO).bitmask().count_ones() >= 2;
    let scale = Vec3::select(
        scale.cmpgt(Vec3::ZERO),
        scale,
        Vec3::splat(scale.max_element() * 1e-6),
    );
    (has_area && !mesh.indices.is_empty()).then(|| Model::scaled(mesh, scale, solid))
}
