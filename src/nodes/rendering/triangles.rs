//! Triangles: separate, in fans and in strips.

use crate::nodes::prelude::*;

node! {
    /// Triangles, one for each three points.
    TriangleSet, container("geometry"), changes(Mesh) {
        ..vertices: Vertices;
        ..facets: Facets;
    }
}

node! {
    /// Triangles, one for each three indices.
    IndexedTriangleSet, container("geometry"), changes(Mesh) {
        ..vertices: Vertices;
        ..facets: Facets;
        Init index: MFInt32;
        In set_index: MFInt32;
    }
}

node! {
    /// Fans of triangles that take their points in order.
    TriangleFanSet, container("geometry"), changes(Mesh) {
        ..vertices: Vertices;
        ..facets: Facets;
        InOut fan_count: MFInt32;
    }
}

node! {
    /// Fans of triangles given by indices.
    IndexedTriangleFanSet, container("geometry"), changes(Mesh) {
        ..vertices: Vertices;
        ..facets: Facets;
        Init index: MFInt32;
        In set_index: MFInt32;
    }
}

node! {
    /// Strips of triangles that take their points in order.
    TriangleStripSet, container("geometry"), changes(Mesh) {
        ..vertices: Vertices;
        ..facets: Facets;
        InOut strip_count: MFInt32;
    }
}

node! {
    /// Strips of triangles given by indices.
    IndexedTriangleStripSet, container("geometry"), changes(Mesh) {
        ..vertices: Vertices;
        ..facets: Facets;
        Init index: MFInt32;
        In set_index: MFInt32;
    }
}

geometry!(TriangleSet, |node, reader, faults| {
    let polygons = polygons_of(3, node.vertices.in_order(reader)?);
    let faces = node.facets.smooth(reader, &node.vertices, &polygons)?;
    faces.build(faults)
});

geometry!(IndexedTriangleSet, |node, reader, faults| {
    let polygons = polygons_of(3, node.index.iter().copied());
    let faces = node.facets.smooth(reader, &node.vertices, &polygons)?;
    faces.build(faults)
});

geometry!(TriangleFanSet, |node, reader, faults| {
    let index = node.vertices.runs(reader, &node.fan_count, faults)?;
    let polygons = triangles(&index, fan);
    let faces = node.facets.smooth(reader, &node.vertices, &polygons)?;
    faces.build(faults)
});

geometry!(IndexedTriangleFanSet, |node, reader, faults| {
    let polygons = triangles(&node.index, fan);
    let faces = node.facets.smooth(reader, &node.vertices, &polygons)?;
    faces.build(faults)
});

geometry!(TriangleStripSet, |node, reader, faults| {
    let index = node.vertices.runs(reader, &node.strip_count, faults)?;
    let polygons = triangles(&index, strip);
    let faces = node.facets.smooth(reader, &node.vertices, &polygons)?;
    faces.build(faults)
});

geometry!(IndexedTriangleStripSet, |node, reader, faults| {
    let polygons = triangles(&node.index, strip);
    let faces = node.facets.smooth(reader, &node.vertices, &polygons)?;
    faces.build(faults)
});

/// Cuts runs of indices into triangles. `corners` gives, for the third and each later point of a
/// run, the positions in the run of its triangle's corners.
fn triangles(runs: &[i32], corners: fn(usize) -> [usize; 3]) -> Vec<i32> {
    let triangles = runs
        .split(|&point| point < 0)
        .flat_map(|run| (2..run.len()).map(|n| corners(n).map(|i| run[i])));
    triangles.flat_map(|[a, b, c]| [a, b, c, -1]).collect()
}

fn fan(last: usize) -> [usize; 3] {
    [0, last - 1, last]
}

fn strip(last: usize) -> [usize; 3] {
    if last.is_multiple_of(2) {
        [last - 2, last - 1, last]
    } else {
        [last - 1, last - 2, last]
    }
}
