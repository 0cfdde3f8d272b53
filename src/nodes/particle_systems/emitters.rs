//! Where particles come from.

use crate::nodes::prelude::*;

node! {
    /// Emits particles from a point, within a cone.
    ConeEmitter, container("emitter"), only_parsed() {
        InOut angle: SFFloat = "0.7854", angle();
        InOut direction: SFVec3f = "0 1 0";
        InOut mass: SFFloat;
        InOut on: SFBool = "TRUE";
        InOut position: SFVec3f;
        InOut speed: SFFloat;
        InOut surface_area: SFFloat;
        InOut variation: SFFloat = "0.25";
    }
}

impl Node for ConeEmitter {}

node! {
    /// Emits all particles at once from a point, in all directions.
    ExplosionEmitter, container("emitter"), only_parsed() {
        InOut mass: SFFloat;
        InOut on: SFBool = "TRUE";
        InOut position: SFVec3f;
        InOut speed: SFFloat;
        InOut surface_area: SFFloat;
        InOut variation: SFFloat = "0.25";
    }
}

impl Node for ExplosionEmitter {}

node! {
    /// Emits particles from a point.
    PointEmitter, container("emitter"), only_parsed() {
        InOut direction: SFVec3f = "0 1 0";
        InOut mass: SFFloat;
        InOut on: SFBool = "TRUE";
        InOut position: SFVec3f;
        InOut speed: SFFloat;
        InOut surface_area: SFFloat;
        InOut variation: SFFloat = "0.25";
    }
}

impl Node for PointEmitter {}

node! {
    /// Emits particles from along a line.
    PolylineEmitter, container("emitter"), only_parsed() {
        InOut coord: SFNode;
        Init coord_index: MFInt32 = "[-1]";
        InOut direction: SFVec3f = "0 1 0";
        InOut mass: SFFloat;
        InOut on: SFBool = "TRUE";
        In set_coord_index: MFInt32;
        InOut speed: SFFloat;
        InOut surface_area: SFFloat;
        InOut variation: SFFloat = "0.25";
    }
}

impl Node for PolylineEmitter {}

node! {
    /// Emits particles from a surface.
    SurfaceEmitter, container("emitter"), only_parsed() {
        InOut mass: SFFloat;
        InOut on: SFBool = "TRUE";
        InOut speed: SFFloat;
        Init surface: SFNode, holds("geometry");
        InOut surface_area: SFFloat;
        InOut variation: SFFloat = "0.25";
    }
}

impl Node for SurfaceEmitter {}

node! {
    /// Emits particles from within a closed mesh.
    VolumeEmitter, container("emitter"), only_parsed() {
        InOut coord: SFNode;
        Init coord_index: MFInt32 = "[-1]";
        InOut direction: SFVec3f = "0 1 0";
        Init internal: SFBool = "TRUE";
        InOut mass: SFFloat;
        InOut on: SFBool = "TRUE";
        In set_coord_index: MFInt32;
        InOut speed: SFFloat;
        InOut surface_area: SFFloat;
        InOut variation: SFFloat = "0.25";
    }
}

impl Node for VolumeEmitter {}
