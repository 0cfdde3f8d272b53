//! Bodies with mass.

use crate::nodes::prelude::*;

node! {
    /// A body with mass that forces move.
    RigidBody, container("bodies"), only_parsed() {
        ..bounded: Bounded;
        InOut angular_damping_factor: SFFloat = "0.001";
        InOut angular_velocity: SFVec3f;
        InOut auto_damp: SFBool;
        InOut auto_disable: SFBool;
        InOut center_of_mass: SFVec3f;
        InOut disable_angular_speed: SFFloat;
        InOut disable_linear_speed: SFFloat;
        InOut disable_time: SFTime;
        InOut enabled: SFBool = "TRUE";
        InOut finite_rotation_axis: SFVec3f = "0 1 0";
        InOut fixed: SFBool;
        InOut forces: MFVec3f;
        InOut geometry: MFNode, holds("children");
        InOut inertia: SFMatrix3f;
        InOut linear_damping_factor: SFFloat = "0.001";
        InOut linear_velocity: SFVec3f;
        InOut mass: SFFloat = "1";
        InOut mass_density_model: SFNode, holds("geometry");
        InOut orientation: SFRotation;
        InOut position: SFVec3f;
        InOut torques: MFVec3f;
        InOut use_finite_rotation: SFBool;
        InOut use_global_gravity: SFBool = "TRUE";
    }
}

impl Node for RigidBody {}

node! {
    /// Bodies and joints that are simulated together.
    RigidBodyCollection, only_parsed() {
        ..bounded: Bounded;
        InOut auto_disable: SFBool;
        InOut bodies: MFNode;
        Init collider: SFNode;
        InOut constant_force_mix: SFFloat = "0.0001";
        InOut contact_surface_thickness: SFFloat;
        InOut disable_angular_speed: SFFloat;
        InOut disable_linear_speed: SFFloat;
        InOut disable_time: SFTime;
        InOut enabled: SFBool = "TRUE";
        InOut error_correction: SFFloat = "0.8";
        InOut gravity: SFVec3f = "0 -9.8 0";
        InOut iterations: SFInt32 = "10";
        InOut joints: MFNode;
        InOut max_correction_speed: SFFloat = "-1";
        InOut prefer_accuracy: SFBool;
        In set_contacts: MFNode;
    }
}

impl Node for RigidBodyCollection {}
