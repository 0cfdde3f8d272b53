//! The role of a light.

use glam::Vec3;

#[derive(Clone, Copy)]
pub struct Light {
    pub on: bool,
    pub global: bool,
    pub color: Vec3,
    pub intensity: f32,
    pub ambient_intensity: f32,
    pub kind: LightKind,
}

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
