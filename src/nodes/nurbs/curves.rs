//! Curves and contours.

use glam::DVec2;

use super::{control_points, refines};
use crate::geometry::nurbs::Curve;
use crate::geometry::{MeshFaults, Points, Polylines};
use crate::nodes::prelude::*;

fields! {
    /// The fields of a NURBS curve, apart from its control points.
    Spline {
        Init closed: SFBool;
        Init knot: MFDouble;
        Init order: SFInt32 = "3";
        InOut tessellation: SFInt32;
        InOut weight: MFDouble;
    }
}

node! {
    /// A loop that trims a surface, made of pieces.
    Contour2D, container("trimmingContour"), changes(Mesh) {
        In add_children: MFNode;
        InOut children: MFNode;
        In remove_children: MFNode;
    }
}

node! {
    /// A piece of a contour that is made of straight lines.
    ContourPolyline2D, changes(Mesh) {
        InOut control_point: MFVec2d, alias("point");
    }
}

node! {
    /// A NURBS curve in space, drawn as a line.
    NurbsCurve, container("geometry"), changes(Mesh) {
        ..spline: Spline;
        InOut control_point: SFNode, holds("coord");
    }
    state {
        refinement: Option<f32>,
    }
}

node! {
    /// A NURBS curve in a plane, for a contour or a cross-section.
    NurbsCurve2D, changes(Mesh) {
        ..spline: Spline;
        InOut control_point: MFVec2d;
    }
}

impl Spline {
    fn polyline(
        &self,
        points: &[DVec3],
        scale: f32,
        faults: &mut MeshFaults,
    ) -> Option<Vec<DVec3>> {
        let looped = (self.closed && self.knot.is_empty())
            .then(|| Curve::periodic(points, &self.weight, self.order));
        let Some(curve) = looped
            .flatten()
            .or_else(|| Curve::new(points, &self.weight, self.order, &self.knot))
        else {
            if !points.is_empty() {
                faults.note(
                    "the order must be at least 2, and no more than the number of control points",
                );
            }
            return None;
        };
        let segments = curve.basis.segments(self.tessellation, scale);
        faults
            .admit(segments, 1)
            .map(|()| curve.polyline(segments, self.closed))
    }
}

impl Node for Contour2D {
    fn role(&self) -> Role<'_> {
        Role::Parts(&self.children)
    }

    fn receive(&mut self, event: Event, out: &mut Output) {
        edit_list(
            &mut self.children,
            [&mut self.add_children, &mut self.remove_children],
            event,
            out,
        );
    }
}

macro_rules! paths {
    ($node:ident, $points:expr) => {
        impl Node for $node {
            fn role(&self) -> Role<'_> {
                Role::Path(self)
            }
        }

        impl role::Path for $node {
            fn points(&self, faults: &mut MeshFaults) -> Option<Vec<DVec2>> {
                let points: fn(&Self, &mut MeshFaults) -> _ = $points;
                points(self, faults)
            }
        }
    };
}

paths!(ContourPolyline2D, |node, _| {
    Some(node.control_point.to_vec())
});
paths!(NurbsCurve2D, |node, faults| {
    let points: Vec<_> = node
        .control_point
        .iter()
        .map(|point| point.extend(0.0))
        .collect();
    let polyline = node.spline.polyline(&points, 1.0, faults)?;
    Some(polyline.into_iter().map(DVec3::truncate).collect())
});

refines!(NurbsCurve, |node, reader, faults| {
    let points = node.polyline(reader, faults)?;
    let index: Vec<_> = (0..points.len() as i32).collect();
    Polylines::new(Points::Double(&points), &index).lines(faults)
});

impl NurbsCurve {
    fn polyline(&self, reader: &Reader, faults: &mut MeshFaults) -> Option<Vec<DVec3>> {
        self.spline.polyline(
            &control_points(reader, self.control_point),
            self.refinement.unwrap_or(1.0),
            faults,
        )
    }
}
