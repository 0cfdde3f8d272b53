//! Quadrilaterals.

use crate::nodes::prelude::*;

node! {
    /// Quadrilaterals, one for each four points.
    QuadSet, container("geometry"), changes(Mesh) {
        ..vertices: Vertices;
        ..facets: Facets;
    }
}

node! {
    /// Quadrilaterals, one for each four indices.
    IndexedQuadSet, container("geometry"), changes(Mesh) {
        ..vertices: Vertices;
        ..facets: Facets;
        Init index: MFInt32;
        In set_index: MFInt32;
    }
}

geometry!(QuadSet, |node, reader, faults| {
    let polygons = polygons_of(4, node.vertices.in_order(reader)?);
    let faces = node.facets.smooth(reader, &node.vertices, &polygons)?;
    faces.build(faults)
});

geometry!(IndexedQuadSet, |node, reader, faults| {
    let polygons = polygons_of(4, node.index.iter().copied());
    let faces = node.facets.smooth(reader, &node.vertices, &polygons)?;
    faces.build(faults)
});
