//! The NURBS component.

mod curves;
mod interpolators;
mod surfaces;
mod sweeps;

use glam::{DVec2, DVec3};

use crate::field::NodeId;
use crate::geometry::MeshFaults;
use crate::scene::{Reader, Role};

super::component! {
    "NURBS":
    curves::Contour2D,
    curves::ContourPolyline2D,
    curves::NurbsCurve,
    curves::NurbsCurve2D,
    interpolators::NurbsOrientationInterpolator,
    interpolators::NurbsPositionInterpolator,
    interpolators::NurbsSurfaceInterpolator,
    surfaces::NurbsPatchSurface,
    surfaces::NurbsSet,
    sweeps::NurbsSweptSurface,
    sweeps::NurbsSwungSurface,
    surfaces::NurbsTextureCoordinate,
    surfaces::NurbsTrimmedSurface,
}

fn control_points(reader: &Reader, coord: Option<NodeId>) -> Vec<DVec3> {
    if let Role::Points(points) = reader.role(coord) {
        (0..points.len()).map(|index| points.get(index)).collect()
    } else {
        Vec::new()
    }
}

fn path(reader: &Reader, curve: Option<NodeId>, faults: &mut MeshFaults) -> Option<Vec<DVec2>> {
    if let Role::Path(path) = reader.role(curve) {
        path.points(faults)
    } else {
        None
    }
}

/// Like `geometry!`, for a node whose `refinement` a NurbsSet may set.
macro_rules! refines {
    ($node:ident, $build:expr $(, $method:item)?) => {
        geometry!($node, $build, {
            fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
                if let Stimulus::Refine(scale) = stimulus
                    && self.refinement.replace(scale).unwrap_or(1.0) != scale
                {
                    out.invalidate(Mesh);
                }
            }

            $($method)?
        });
    };
}

use refines;
