//! The IndexedFaceSet node.

use crate::geometry::Faces;
use crate::nodes::prelude::*;

node! {
    /// Polygons given by indices into a list of points (VRML97 6.23). `convex` is not trusted:
    /// exporters leave it TRUE on concave faces.
    IndexedFaceSet, container("geometry"), changes(Mesh) {
        ..vertices: Vertices;
        ..facets: Facets;
        Init color_index: MFInt32;
        Init convex: SFBool = "TRUE";
        Init coord_index: MFInt32;
        Init crease_angle: SFFloat, angle();
        Init normal_index: MFInt32;
        In set_color_index: MFInt32;
        In set_coord_index: MFInt32;
        In set_normal_index: MFInt32;
        In set_tex_coord_index: MFInt32;
        Init tex_coord_index: MFInt32;
    }
}

geometry!(IndexedFaceSet, |node, reader, faults| {
    let index = Polygons {
        points: &node.coord_index,
        colors: &node.color_index,
        normals: &node.normal_index,
        tex_coords: &node.tex_coord_index,
    };
    let faces = node
        .facets
        .faces(reader, &node.vertices, node.vertices.points(reader)?, index);
    Faces {
        crease_angle: node.crease_angle,
        ..faces
    }
    .build(faults)
});
