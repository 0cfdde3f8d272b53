//! Motion along curves and surfaces.

use glam::DQuat;

use super::control_points;
use super::surfaces::ControlGrid;
use crate::geometry::nurbs::Curve;
use crate::nodes::prelude::*;

fields! {
    /// The fields of an interpolator that follows a NURBS curve.
    CurveInterpolator {
        InOut control_point: SFNode, holds("coord");
        InOut knot: MFDouble;
        InOut order: SFInt32 = "3";
        In set_fraction: SFFloat;
        InOut weight: MFDouble;
    }
    state {
        points: Array<DVec3>,
    }
}

node! {
    /// Turns +Z along the curve.
    NurbsOrientationInterpolator, consults() {
        ..curve: CurveInterpolator;
        Out value_changed: SFRotation;
    }
}

node! {
    /// Sends the point at a fraction of a NURBS curve.
    NurbsPositionInterpolator, consults() {
        ..curve: CurveInterpolator;
        Out value_changed: SFVec3f;
    }
}

node! {
    /// Sends the point and the normal at two fractions of a NURBS surface.
    NurbsSurfaceInterpolator, consults() {
        ..grid: ControlGrid;
        InOut control_point: SFNode, holds("coord");
        Out normal_changed: SFVec3f;
        Out position_changed: SFVec3f;
        In set_fraction: SFVec2f;
    }
    state {
        points: Array<DVec3>,
    }
}

/// Implements an interpolator along a curve. The function makes the output from a point and a
/// direction.
macro_rules! follows {
    ($node:ident, $value:expr) => {
        impl Node for $node {
            fn consult(&mut self, reader: &Reader) {
                self.curve.points = control_points(reader, self.curve.control_point).into();
            }

            fn receive(&mut self, event: Event, out: &mut Output) {
                let CurveInterpolator {
                    points,
                    weight,
                    order,
                    knot,
                    set_fraction,
                    ..
                } = &self.curve;
                if let Some(curve) = event
                    .is(set_fraction)
                    .then(|| Curve::new(points, weight, *order, knot))
                    .flatten()
                {
                    let value: fn((DVec3, DVec3)) -> _ = $value;
                    out.emit(
                        &mut self.value_changed,
                        value(curve.at((*set_fraction).into())),
                    );
                }
            }
        }
    };
}

follows!(NurbsPositionInterpolator, |(point, _)| point.as_vec3());
follows!(NurbsOrientationInterpolator, |(_, direction)| {
    DQuat::from_rotation_arc(DVec3::Z, direction.normalize_or(DVec3::Z)).into()
});

impl Node for NurbsSurfaceInterpolator {
    fn consult(&mut self, reader: &Reader) {
        self.points = control_points(reader, self.control_point).into();
    }

    fn receive(&mut self, event: Event, out: &mut Output) {
        if let Some(patch) = event
            .is(&self.set_fraction)
            .then(|| self.grid.patch(&self.points))
            .flatten()
        {
            let (point, normal) = patch.at(self.set_fraction.as_dvec2());
            out.emit(&mut self.position_changed, point.as_vec3());
            out.emit(&mut self.normal_changed, (normal + 0.0).as_vec3());
        }
    }
}
