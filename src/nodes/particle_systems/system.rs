//! Particles and the forces on them.

use crate::nodes::prelude::*;

node! {
    /// A shape made of many short-lived particles.
    ParticleSystem, only_parsed() {
        ..bounded: Bounded;
        InOut appearance: SFNode;
        InOut cast_shadow: SFBool = "TRUE";
        Init color: SFNode, alias("colorRamp");
        Init color_key: MFFloat;
        InOut create_particles: SFBool = "TRUE";
        Init emitter: SFNode;
        InOut enabled: SFBool = "TRUE";
        InOut geometry: SFNode;
        Init geometry_type: SFString = r#""QUAD""#;
        Out is_active: SFBool;
        InOut lifetime_variation: SFFloat = "0.25";
        InOut max_particles: SFInt32 = "200";
        InOut particle_lifetime: SFFloat = "5";
        InOut particle_size: SFVec2f = "0.02 0.02";
        Init physics: MFNode;
        Init tex_coord: SFNode, alias("texCoordRamp");
        Init tex_coord_key: MFFloat;
    }
}

impl Node for ParticleSystem {}

node! {
    /// Geometry that keeps particles in.
    BoundedPhysicsModel, container("physics"), only_parsed() {
        InOut enabled: SFBool = "TRUE";
        InOut geometry: SFNode;
    }
}

impl Node for BoundedPhysicsModel {}

node! {
    /// A constant force on particles.
    ForcePhysicsModel, container("physics"), only_parsed() {
        InOut enabled: SFBool = "TRUE";
        InOut force: SFVec3f = "0 -9.8 0";
    }
}

impl Node for ForcePhysicsModel {}

node! {
    /// A gusty wind on particles.
    WindPhysicsModel, container("physics"), only_parsed() {
        InOut direction: SFVec3f = "1 0 0";
        InOut enabled: SFBool = "TRUE";
        InOut gustiness: SFFloat = "0.1";
        InOut speed: SFFloat = "0.1";
        InOut turbulence: SFFloat;
    }
}

impl Node for WindPhysicsModel {}
