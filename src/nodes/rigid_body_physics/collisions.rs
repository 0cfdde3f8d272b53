//! Contact between bodies.

use crate::nodes::prelude::*;

node! {
    /// A collidable shape that is moved within its body.
    CollidableOffset, only_parsed() {
        ..bounded: Bounded;
        Init collidable: SFNode, holds("children");
        InOut enabled: SFBool = "TRUE";
        InOut rotation: SFRotation;
        InOut translation: SFVec3f;
    }
}

impl Node for CollidableOffset {}

node! {
    /// A Shape that takes part in collisions.
    CollidableShape, only_parsed() {
        ..bounded: Bounded;
        InOut enabled: SFBool = "TRUE";
        InOut rotation: SFRotation;
        Init shape: SFNode, holds("children");
        InOut translation: SFVec3f;
    }
}

impl Node for CollidableShape {}

node! {
    /// Shapes that are tested against each other, with the defaults for their contacts.
    CollisionCollection, container("collider"), only_parsed() {
        ..bounded: Bounded;
        InOut applied_parameters: MFString = r#"["BOUNCE"]"#;
        InOut bounce: SFFloat;
        InOut collidables: MFNode, holds("children");
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        InOut friction_coefficients: SFVec2f;
        InOut min_bounce_speed: SFFloat = "0.1";
        InOut slip_factors: SFVec2f;
        InOut softness_constant_force_mix: SFFloat = "0.0001";
        InOut softness_error_correction: SFFloat = "0.8";
        InOut surface_speed: SFVec2f;
    }
}

impl Node for CollisionCollection {}

node! {
    /// Reports the contacts within a collection.
    CollisionSensor, only_parsed() {
        InOut collider: SFNode;
        Out contacts: MFNode;
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        Out intersections: MFNode;
        Out is_active: SFBool;
    }
}

impl Node for CollisionSensor {}

node! {
    /// A group of collidable shapes that lie near each other.
    CollisionSpace, only_parsed() {
        ..bounded: Bounded;
        InOut collidables: MFNode, holds("children");
        InOut enabled: SFBool = "TRUE";
        InOut use_geometry: SFBool;
    }
}

impl Node for CollisionSpace {}

node! {
    /// One point of contact between two bodies.
    Contact, container("contacts"), only_parsed() {
        InOut applied_parameters: MFString = r#"["BOUNCE"]"#;
        InOut body1: SFNode, holds("bodies");
        InOut body2: SFNode, holds("bodies");
        InOut bounce: SFFloat;
        InOut contact_normal: SFVec3f = "0 1 0";
        InOut depth: SFFloat;
        InOut friction_coefficients: SFVec2f;
        InOut friction_direction: SFVec3f = "0 1 0";
        InOut geometry1: SFNode, holds("children");
        InOut geometry2: SFNode, holds("children");
        InOut min_bounce_speed: SFFloat;
        InOut position: SFVec3f;
        InOut slip_coefficients: SFVec2f;
        InOut softness_constant_force_mix: SFFloat = "0.0001";
        InOut softness_error_correction: SFFloat = "0.8";
        InOut surface_speed: SFVec2f;
    }
}

impl Node for Contact {}
