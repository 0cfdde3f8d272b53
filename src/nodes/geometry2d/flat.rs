//! Straight-sided shapes in the plane Z = 0.

use crate::geometry::{Faces, MeshFaults, Model, Points, Polylines, primitives};
use crate::nodes::prelude::*;

node! {
    /// A line through points in a plane.
    Polyline2D, container("geometry"), changes(Mesh) {
        Init line_segments: MFVec2f;
    }
}

node! {
    /// Points in a plane.
    Polypoint2D, container("geometry"), changes(Mesh) {
        InOut point: MFVec2f;
    }
}

node! {
    /// A filled rectangle about the origin.
    Rectangle2D, container("geometry"), changes(Mesh) {
        Init size: SFVec2f = "2 2";
        Init solid: SFBool;
    }
}

node! {
    /// Triangles in a plane, one for each three points.
    TriangleSet2D, container("geometry"), changes(Mesh) {
        Init solid: SFBool;
        InOut vertices: MFVec2f;
    }
}

geometry!(Polyline2D, |node, _, faults| {
    outline(&node.line_segments, faults)
});

geometry!(Polypoint2D, |node, _, faults| {
    Polylines::new(Points::Single(&lifted(&node.point)), &in_order(&node.point)).dots(faults)
});

geometry!(Rectangle2D, |node, _, _| {
    let scale = (node.size / 2.0).extend(1.0);
    (scale.is_finite() && scale.min_element() > 0.0)
        .then(|| Model::scaled(primitives::square(), scale, node.solid))
});

geometry!(TriangleSet2D, |node, _, faults| {
    surface(
        &node.vertices,
        &polygons_of(3, 0..node.vertices.len() as i32),
        None,
        node.solid,
        faults,
    )
});

pub fn outline(points: &[Vec2], faults: &mut MeshFaults) -> Option<Model> {
    Polylines::new(Points::Single(&lifted(points)), &in_order(points)).lines(faults)
}

/// Builds faces in the plane. With a radius, the texture covers the square around that circle.
pub fn surface(
    points: &[Vec2],
    index: &[i32],
    radius: Option<f32>,
    solid: bool,
    faults: &mut MeshFaults,
) -> Option<Model> {
    let tex_coords: Vec<Vec2> = points
        .iter()
        .filter_map(|&point| Some(point / (2.0 * radius?) + 0.5))
        .collect();
    Faces {
        solid,
        ..Faces::new(Points::Single(&lifted(points)), index)
    }
    .or_tex_coords(&tex_coords)
    .build(faults)
}

fn lifted(points: &[Vec2]) -> Vec<Vec3> {
    points.iter().map(|point| point.extend(0.0)).collect()
}

fn in_order(points: &[Vec2]) -> Vec<i32> {
    (0..points.len() as i32).collect()
}
