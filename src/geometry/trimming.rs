//! The part of the unit square that contours leave, cut along a grid so that it can be bent.

use glam::DVec2;
use lyon_tessellation::math::point;
use lyon_tessellation::path::{Path, Polygon};
use lyon_tessellation::{BuffersBuilder, FillOptions, FillTessellator, FillVertex, VertexBuffers};

/// Cuts the trimmed region into convex, counter-clockwise pieces, one or more to a grid cell.
/// Returns `None` if they would have more than `max_corners` in all.
///
/// A counter-clockwise outermost contour keeps what is within it, and a clockwise one cuts a hole.
pub fn trimmed_cells(
    contours: &[Vec<DVec2>],
    cells: [usize; 2],
    max_corners: usize,
) -> Option<Vec<Vec<DVec2>>> {
    let square = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y];
    let outermost = contours
        .iter()
        .map(|contour| area(contour))
        .max_by(|a, b| a.abs().total_cmp(&b.abs()))
        .unwrap_or(0.0);
    let mut path = Path::builder();
    let boundary = (outermost <= 0.0).then_some(&square[..]);
    for contour in contours.iter().map(Vec::as_slice).chain(boundary) {
        let clamped = contour
            .iter()
            .filter(|corner| corner.is_finite())
            .map(|corner| corner.clamp(DVec2::NEG_ONE, DVec2::splat(2.0)));
        let points: Vec<_> = clamped
            .map(|corner| point(corner.x as f32, corner.y as f32))
            .collect();
        path.add_polygon(Polygon {
            points: &points,
            closed: true,
        });
    }
    let mut filled = VertexBuffers::<DVec2, u32>::new();
    let mut output = BuffersBuilder::new(&mut filled, |vertex: FillVertex| {
        DVec2::new(vertex.position().x.into(), vertex.position().y.into())
    });
    let options = FillOptions::even_odd().with_tolerance(1e-6);
    FillTessellator::new()
        .tessellate_path(&path.build(), &options, &mut output)
        .ok()?;
    let mut pieces = Vec::new();
    let mut corners = 0;
    for triangle in filled.indices.chunks_exact(3) {
        let mut triangle: Vec<_> = triangle
            .iter()
            .map(|&corner| filled.vertices[corner as usize])
            .collect();
        if area(&triangle) < 0.0 {
            triangle.reverse();
        }
        for piece in strips(&triangle, 0, cells[0])
            .flat_map(|strip| strips(&strip, 1, cells[1]).collect::<Vec<_>>())
        {
            corners += piece.len();
            pieces.push((corners <= max_corners).then_some(piece)?);
        }
    }
    Some(pieces)
}

/// Twice the signed area, by the shoelace formula.
fn area(polygon: &[DVec2]) -> f64 {
    edges(polygon).map(|(from, to)| from.perp_dot(to)).sum()
}

fn edges(polygon: &[DVec2]) -> impl Iterator<Item = (DVec2, DVec2)> {
    polygon
        .iter()
        .copied()
        .zip(polygon.iter().copied().cycle().skip(1))
}

fn strips(polygon: &[DVec2], axis: usize, count: usize) -> impl Iterator<Item = Vec<DVec2>> {
    let positions = || polygon.iter().map(|corner| corner[axis] * count as f64);
    let first = positions().fold(f64::INFINITY, f64::min) as usize;
    let end = (positions().fold(0.0, f64::max).ceil() as usize).min(count);
    let line = move |number: usize| number as f64 / count as f64;
    (first..end)
        .map(move |strip| {
            let above = clipped(polygon, axis, line(strip), 1.0);
            clipped(&above, axis, line(strip + 1), -1.0)
        })
        .filter(|piece| piece.len() >= 3)
}

/// Clips a polygon to one side of a line across an axis (Sutherland–Hodgman).
fn clipped(polygon: &[DVec2], axis: usize, line: f64, side: f64) -> Vec<DVec2> {
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    for (from, to) in edges(polygon) {
        let [here, there] = [from, to].map(|corner| (corner[axis] - line) * side);
        kept.extend((here >= 0.0).then_some(from));
        kept.extend((here * there < 0.0).then(|| from.lerp(to, here / (here - there))));
    }
    kept
}
