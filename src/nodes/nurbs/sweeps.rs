//! A curve carried along another.

use glam::DVec2;

use super::path;
use crate::geometry::{MeshFaults, Model, Sweep, Topology};
use crate::nodes::prelude::*;

node! {
    /// A cross-section that is carried along a NURBS curve.
    NurbsSweptSurface, container("geometry"), changes(Mesh) {
        Init ccw: SFBool = "TRUE";
        InOut cross_section_curve: SFNode, holds("children");
        Init solid: SFBool = "TRUE";
        InOut trajectory_curve: SFNode, holds("geometry");
    }
}

node! {
    /// A profile that is carried along a trajectory in the XZ plane.
    NurbsSwungSurface, container("geometry"), changes(Mesh) {
        Init ccw: SFBool = "TRUE";
        InOut profile_curve: SFNode, holds("children");
        Init solid: SFBool = "TRUE";
        InOut trajectory_curve: SFNode, holds("children");
    }
}

geometry!(NurbsSweptSurface, |node, reader, faults| {
    let is_curve = |&node: &_| reader.type_name(node) == "NurbsCurve";
    let Role::Geometry(trajectory) = reader.role(node.trajectory_curve.filter(is_curve)) else {
        return None;
    };
    let line = trajectory
        .build(reader, faults)
        .filter(|line| line.mesh.topology == Topology::Lines)?;
    let spine: Vec<_> = line
        .mesh
        .positions
        .iter()
        .map(|point| line.origin + point.as_dvec3())
        .collect();
    sweep(
        &path(reader, node.cross_section_curve, faults)?,
        &spine,
        node.ccw,
        node.solid,
        faults,
    )
});

geometry!(NurbsSwungSurface, |node, reader, faults| {
    let spine: Vec<_> = path(reader, node.trajectory_curve, faults)?
        .into_iter()
        .map(|point| DVec3::new(point.x, 0.0, point.y))
        .collect();
    sweep(
        &path(reader, node.profile_curve, faults)?,
        &spine,
        node.ccw,
        node.solid,
        faults,
    )
});

fn sweep(
    section: &[DVec2],
    spine: &[DVec3],
    ccw: bool,
    solid: bool,
    faults: &mut MeshFaults,
) -> Option<Model> {
    /// Curves are smooth, but the corners of a polyline stay corners.
    const CREASE_ANGLE: f32 = 1.2;
    let cross_section = &section
        .iter()
        .copied()
        .map(DVec2::as_vec2)
        .collect::<Vec<_>>();
    Sweep {
        cross_section,
        spine,
        orientation: &[],
        scale: &[],
        begin_cap: false,
        end_cap: false,
        crease_angle: CREASE_ANGLE,
        ccw,
        solid,
    }
    .build(faults)
}
