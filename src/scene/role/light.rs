//! The role of a light.

use glam::Vec3;

/// A source of light, in the node's coordinates (VRML97 4.6.6).
#[derive(Clone, Copy)]
pub struct Light {
    pub on: bool,
    /// Whether it lights the whole scene, and not only its siblings and all below them.
    pub global: bool,
    pub color: Vec3,
    pub intensity: f32,
    pub ambient_intensity: f32,
    pub kind: LightKind,
}

/// Where a light shines from, and how far (VRML97 6.16, 6.35, 6.45).
#[derive(Clone, Copy)]
pub enum LightKind {
    Directional {
        direction: Vec3,
    },
    Point {
        location: Vec3,
        radius: f32,
        attenuation: Vec3,
    },
    Spot {
        location: Vec3,
        radius: f32,
        attenuation: Vec3,
        direction: Vec3,
        beam_width: f32,
        cut_off: f32,
    },
}
