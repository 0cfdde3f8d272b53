//! Lines and points.

use crate::geometry::Binding;
use crate::nodes::prelude::*;

node! {
    /// Polylines given by indices into a list of points (VRML97 6.24).
    IndexedLineSet, container("geometry"), changes(Mesh) {
        ..vertices: Vertices;
        Init color_index: MFInt32;
        Init color_per_vertex: SFBool = "TRUE";
        Init coord_index: MFInt32;
        In set_color_index: MFInt32;
        In set_coord_index: MFInt32;
    }
}

node! {
    /// Polylines that take their points in order.
    LineSet, container("geometry"), changes(Mesh) {
        ..vertices: Vertices;
        InOut vertex_count: MFInt32;
    }
}

node! {
    /// A dot at each point (VRML97 6.36).
    PointSet, container("geometry"), changes(Mesh) {
        ..vertices: Vertices;
    }
}

geometry!(IndexedLineSet, |node, reader, faults| {
    let colors = Binding::new(node.color_per_vertex, &node.color_index);
    node.vertices
        .strokes(reader, &node.coord_index, colors)?
        .lines(faults)
});

geometry!(LineSet, |node, reader, faults| {
    let index = node.vertices.runs(reader, &node.vertex_count, faults)?;
    node.vertices
        .strokes(reader, &index, Binding::ByPoint)?
        .lines(faults)
});

geometry!(PointSet, |node, reader, faults| {
    let index: Vec<i32> = node.vertices.in_order(reader)?.collect();
    node.vertices
        .strokes(reader, &index, Binding::ByPoint)?
        .dots(faults)
});
