//! The ElevationGrid node.

use glam::vec3;

use crate::geometry::{Faces, Grid, Points};
use crate::nodes::prelude::*;

node! {
    /// Heights over a regular grid (VRML97 6.17).
    ElevationGrid, container("geometry"), changes(Mesh) {
        ..facets: Facets;
        InOut attrib: MFNode;
        InOut color: SFNode;
        Init crease_angle: SFFloat, angle();
        InOut fog_coord: SFNode;
        Init height: MFFloat;
        InOut normal: SFNode;
        In set_height: MFFloat;
        Init x_dimension: SFInt32;
        Init x_spacing: SFFloat = "1.0";
        Init z_dimension: SFInt32;
        Init z_spacing: SFFloat = "1.0";
    }
}

geometry!(ElevationGrid, |node, reader, faults| {
    let grid = Grid::new(
        node.x_dimension,
        node.z_dimension,
        node.height.len(),
        faults,
    )?;
    let point =
        |((x, z), &height)| vec3(x as f32 * node.x_spacing, height, z as f32 * node.z_spacing);
    let points: Vec<Vec3> = grid.cells().zip(node.height.iter()).map(point).collect();
    let index = grid.quads();
    let tex_coords = grid.tex_coords();
    let data = Vertices {
        color: node.color,
        normal: node.normal,
        fog_coord: node.fog_coord,
        ..Vertices::default()
    };
    let polygons = Polygons {
        points: &index,
        ..Polygons::default()
    };
    let faces = node
        .facets
        .faces(reader, &data, Points::Single(&points), polygons);
    let crease_angle = if node.facets.normal_per_vertex {
        node.crease_angle
    } else {
        0.0
    };
    Faces {
        crease_angle,
        ..faces
    }
    .or_tex_coords(&tex_coords)
    .build(faults)
});
