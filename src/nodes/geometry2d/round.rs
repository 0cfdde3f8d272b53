//! Arcs, circles and disks.

use std::f32::consts::TAU;

use super::flat::{outline, surface};
use crate::nodes::prelude::*;

node! {
    /// A line along part of a circle.
    Arc2D, container("geometry"), changes(Mesh) {
        Init end_angle: SFFloat = "1.570796", angle();
        Init radius: SFFloat = "1";
        Init start_angle: SFFloat, angle();
    }
}

node! {
    /// A filled sector or segment of a circle.
    ArcClose2D, container("geometry"), changes(Mesh) {
        Init closure_type: SFString = r#""PIE""#;
        Init end_angle: SFFloat = "1.570796", angle();
        Init radius: SFFloat = "1";
        Init solid: SFBool;
        Init start_angle: SFFloat, angle();
    }
}

node! {
    /// A line along a whole circle.
    Circle2D, container("geometry"), changes(Mesh) {
        Init radius: SFFloat = "1";
    }
}

node! {
    /// A filled circle or ring.
    Disk2D, container("geometry"), changes(Mesh) {
        Init inner_radius: SFFloat;
        Init outer_radius: SFFloat = "1";
        Init solid: SFBool;
    }
}

const SEGMENTS_IN_A_TURN: f32 = 96.0;

geometry!(Arc2D, |node, _, faults| {
    outline(&arc(node.radius, node.start_angle, node.end_angle), faults)
});

geometry!(Circle2D, |node, _, faults| {
    outline(&arc(node.radius, 0.0, 0.0), faults)
});

geometry!(ArcClose2D, |node, _, faults| {
    let mut points = arc(node.radius, node.start_angle, node.end_angle);
    let last = points.len() as i32 - 1;
    let hub = if &*node.closure_type == "CHORD" {
        points[0].midpoint(points[last as usize])
    } else {
        Vec2::ZERO
    };
    points.push(hub);
    let index: Vec<i32> = (0..last)
        .flat_map(|point| [last + 1, point, point + 1, -1])
        .collect();
    surface(&points, &index, Some(node.radius), node.solid, faults)
});

geometry!(Disk2D, |node, _, faults| {
    let [outer, inner] = [node.outer_radius, node.inner_radius].map(|radius| arc(radius, 0.0, 0.0));
    if outer == inner {
        return outline(&outer, faults);
    }
    let count = outer.len() as i32;
    let index: Vec<i32> = (1..count)
        .flat_map(|next| [next - 1, next, count + next, count + next - 1, -1])
        .collect();
    surface(
        &[outer, inner].concat(),
        &index,
        Some(node.outer_radius),
        node.solid,
        faults,
    )
});

/// Gives the points of an arc, counter-clockwise. It is a whole turn if the angles are the same.
fn arc(radius: f32, start: f32, end: f32) -> Vec<Vec2> {
    let sweep = Some((end - start).rem_euclid(TAU))
        .filter(|&sweep| sweep > 1e-5)
        .unwrap_or(TAU);
    let segments = (sweep / TAU * SEGMENTS_IN_A_TURN).ceil().max(2.0);
    (0..=segments as u32)
        .map(|step| Vec2::from_angle(start + sweep * step as f32 / segments) * radius)
        .collect()
}
