//! Lights, clip planes and fogs, laid out for the shaders.

use bytemuck::{Pod, Zeroable};
use foldhash::HashMap;
use glam::{DAffine3, DVec3, Vec3, Vec4};

use super::style::Flags;
use crate::geometry::scale_of;
use crate::scene::role::{Fog, Light, LightKind};
use crate::scene::{Graph, Role};
use crate::world::{Kinds, OccurrenceId, World};

pub const CHAIN_END: u32 = 0;

/// As in `shaders/frame.wgsl`.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Influence {
    position: Vec3,
    radius: f32,
    direction: Vec3,
    kind: u32,
    color: Vec3,
    next: u32,
    attenuation: Vec3,
    ambient_intensity: f32,
    intensity: f32,
    beam_width: f32,
    cut_off: f32,
    padding: f32,
}

#[derive(Clone, Copy)]
enum Kind {
    ParallelLight,
    PointLight,
    SpotLight,
    ClipPlane,
    LocalFog,
}

#[derive(Default)]
pub struct Influences {
    /// An unused one, the global lights, then the chains.
    pub entries: Vec<Influence>,
    pub global_lights: u32,
    /// Which kinds there are at all.
    pub flags: Flags,
    heads: HashMap<OccurrenceId, u32>,
}

impl Influences {
    pub fn gather(graph: &Graph, world: &World, layer: crate::world::LayerId, eye: DVec3) -> Self {
        let mut all = Self {
            entries: vec![Influence::default()],
            ..Self::default()
        };
        let mut scoped = Vec::new();
        for occurrence in world
            .marked(Kinds::SCOPED_EFFECT)
            .filter(|&occurrence| world.layer_of(occurrence) == layer)
            .map(|occurrence| world.occurrence(occurrence))
            .filter(|occurrence| occurrence.is_drawn())
        {
            let frame = DAffine3::from_translation(-eye) * occurrence.transform();
            let is_at_top = occurrence
                .parent
                .is_none_or(|parent| world.occurrence(parent).parent.is_none());
            let (entry, flag) = match graph.role(occurrence.node) {
                Role::Light(light) if light.on && (light.global || is_at_top) => {
                    (light_entry(&light, &frame), Flags::GLOBAL_LIGHTS)
                }
                Role::Light(light) if light.on => {
                    (light_entry(&light, &frame), Flags::SCOPED_LIGHTS)
                }
                Role::ClipPlane(Some(plane)) => (plane_entry(plane, &frame), Flags::CLIPPED),
                Role::LocalFog(Some(fog)) => {
                    let entry = Influence {
                        color: fog.color,
                        radius: signed_range(&fog, &frame),
                        ..Influence::of(Kind::LocalFog)
                    };
                    (entry, Flags::LOCAL_FOG)
                }
                _ => continue,
            };
            all.flags |= flag;
            match occurrence.parent {
                Some(scope) if flag != Flags::GLOBAL_LIGHTS => scoped.push((scope, entry)),
                _ => all.entries.push(entry),
            }
        }
        all.global_lights = all.entries.len() as u32 - 1;
        // Outer scopes go first, so that an inner chain can run on into theirs.
        scoped.sort_by_cached_key(|&(scope, _)| world.ancestry(scope).count());
        for (scope, entry) in scoped {
            let next = all.head(world, Some(scope));
            all.heads.insert(scope, all.entries.len() as u32);
            all.entries.push(Influence { next, ..entry });
        }
        all
    }

    /// The start of the chain for what lies in a scope.
    pub fn head(&self, world: &World, scope: Option<OccurrenceId>) -> u32 {
        let outer =
            |&scope: &OccurrenceId| world.occurrence(world.occurrence(scope).parent?).scope();
        let mut scopes = std::iter::successors(scope.filter(|_| !self.heads.is_empty()), outer);
        scopes
            .find_map(|scope| self.heads.get(&scope).copied())
            .unwrap_or(CHAIN_END)
    }
}

impl Influence {
    fn of(kind: Kind) -> Self {
        Self {
            kind: kind as u32,
            ..Self::default()
        }
    }
}

/// In world units, and negative for exponential fog.
pub fn signed_range(fog: &Fog, frame: &DAffine3) -> f32 {
    fog.range.max(0.0) * scale_of(frame) as f32 * if fog.is_exponential { -1.0 } else { 1.0 }
}

fn light_entry(light: &Light, frame: &DAffine3) -> Influence {
    let scale = scale_of(frame) as f32;
    let aim = |direction: Vec3| {
        frame
            .transform_vector3(direction.as_dvec3())
            .normalize_or_zero()
            .as_vec3()
    };
    let at = |kind: Kind, location: Vec3, radius: f32, attenuation: Vec3| Influence {
        position: frame.transform_point3(location.as_dvec3()).as_vec3(),
        radius: radius * scale,
        attenuation: attenuation / Vec3::new(1.0, scale, scale * scale),
        ..Influence::of(kind)
    };
    let entry = match light.kind {
        LightKind::Directional { direction } => Influence {
            direction: aim(direction),
            ..Influence::of(Kind::ParallelLight)
        },
        LightKind::Point {
            location,
            radius,
            attenuation,
        } => at(Kind::PointLight, location, radius, attenuation),
        LightKind::Spot {
            location,
            radius,
            attenuation,
            direction,
            beam_width,
            cut_off,
        } => Influence {
            direction: aim(direction),
            beam_width,
            cut_off,
            ..at(Kind::SpotLight, location, radius, attenuation)
        },
    };
    let (intensity, ambient_intensity) = (
        light.intensity.max(0.0),
        light.ambient_intensity.clamp(0.0, 1.0),
    );
    Influence {
        color: light.color.saturate(),
        intensity,
        ambient_intensity,
        ..entry
    }
}

fn plane_entry(plane: Vec4, frame: &DAffine3) -> Influence {
    let plane = (glam::DMat4::from(frame.inverse()).transpose() * plane.as_dvec4()).as_vec4();
    Influence {
        position: plane.truncate(),
        radius: plane.w,
        ..Influence::of(Kind::ClipPlane)
    }
}
