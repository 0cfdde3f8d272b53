//! A view's lights, clip planes and fogs, as `shaders/scopes.wesl` reads them.

use encase::ShaderType;
use foldhash::HashMap;
use glam::{DAffine3, DMat4, DVec3, Vec3, Vec4};

use crate::geometry::scale_of;
use crate::render::pipeline_key::Features;
use crate::scene::role::{Fog, LightKind};
use crate::world::{ExtractedLayer, OccurrenceId, PlacedLight, ScopedEffect, World};

/// The scope of the shapes that no scoped effect acts on.
pub const OUTERMOST_SCOPE: u32 = 0;

const DIRECTIONAL_LIGHT: u32 = 0;
const POINT_LIGHT: u32 = 1;
const SPOT_LIGHT: u32 = 2;

/// The tables for one view, with positions relative to its eye.
pub struct ViewLights {
    pub scopes: Vec<GpuScope>,
    /// An unused entry, which ends every list, is followed by the global lights and then the others.
    pub lights: Vec<GpuLight>,
    /// An unused entry comes first here too.
    pub clip_planes: Vec<GpuClipPlane>,
    pub global_lights: u32,
    /// The kinds of effect that there are at all. Shaders leave the others out.
    pub features: Features,
    scope_indices: HashMap<OccurrenceId, u32>,
}

/// What acts on the shapes below one grouping node.
#[derive(Clone, Copy, Default, ShaderType)]
pub struct GpuScope {
    /// The colour and the range, which is zero for no fog and negative for exponential fog.
    pub fog: Vec4,
    first_light: u32,
    first_clip_plane: u32,
}

/// A light of any kind, in a linked list.
#[derive(Clone, Copy, Default, ShaderType)]
pub struct GpuLight {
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
}

/// A clip plane, in a linked list.
#[derive(Clone, Copy, Default, ShaderType)]
pub struct GpuClipPlane {
    plane: Vec4,
    next: u32,
}

impl ViewLights {
    pub fn new(world: &World, layer: &ExtractedLayer, eye: DVec3) -> Self {
        let global = &layer.lighting.global_lights;
        let fog = layer.fog.as_ref().map_or(Vec4::ZERO, pack_fog);
        let lights = global.iter().map(|light| GpuLight::new(light, eye));
        let mut tables = Self {
            scopes: vec![GpuScope {
                fog,
                ..GpuScope::default()
            }],
            lights: [GpuLight::default()].into_iter().chain(lights).collect(),
            clip_planes: vec![GpuClipPlane::default()],
            global_lights: global.len() as u32,
            features: Features::GLOBAL_LIGHTS.when(!global.is_empty())
                | Features::FOG.when(fog.w != 0.0),
            scope_indices: HashMap::default(),
        };
        for (group, effect) in &layer.lighting.scoped {
            tables.add(world, *group, effect, eye);
        }
        tables
    }

    /// The index in [`Self::scopes`] for what lies in one of the world's scopes.
    #[inline]
    pub fn scope_index(&self, world: &World, scope: Option<OccurrenceId>) -> u32 {
        if self.scope_indices.is_empty() {
            return OUTERMOST_SCOPE;
        }
        let outer =
            |&scope: &OccurrenceId| world.occurrence(world.occurrence(scope).parent?).scope();
        let mut scopes = std::iter::successors(scope, outer);
        scopes
            .find_map(|scope| self.scope_indices.get(&scope).copied())
            .unwrap_or(OUTERMOST_SCOPE)
    }

    /// Outer groups come first, so a group's scope starts as a copy of the finished one around it.
    fn add(&mut self, world: &World, group: OccurrenceId, effect: &ScopedEffect, eye: DVec3) {
        let nearest = self.scopes[self.scope_index(world, Some(group)) as usize];
        let index = *self
            .scope_indices
            .entry(group)
            .or_insert_with(|| push(&mut self.scopes, nearest));
        let scope = &mut self.scopes[index as usize];
        match effect {
            ScopedEffect::Light(light) => {
                let light = GpuLight {
                    next: scope.first_light,
                    ..GpuLight::new(light, eye)
                };
                scope.first_light = push(&mut self.lights, light);
                self.features |= Features::SCOPED_LIGHTS;
            }
            ScopedEffect::ClipPlane { plane, to_world } => {
                let to_local = (DAffine3::from_translation(-eye) * *to_world).inverse();
                let plane = (DMat4::from(to_local).transpose() * plane.as_dvec4()).as_vec4();
                let clip_plane = GpuClipPlane {
                    plane,
                    next: scope.first_clip_plane,
                };
                scope.first_clip_plane = push(&mut self.clip_planes, clip_plane);
                self.features |= Features::CLIP_PLANES;
            }
            ScopedEffect::LocalFog(fog) => {
                scope.fog = pack_fog(fog);
                self.features |= Features::LOCAL_FOG;
            }
        }
    }
}

impl GpuLight {
    fn new(PlacedLight { light, to_world }: &PlacedLight, eye: DVec3) -> Self {
        let to_view = DAffine3::from_translation(-eye) * *to_world;
        let common = Self {
            color: light.color.saturate(),
            intensity: light.intensity.max(0.0),
            ambient_intensity: light.ambient_intensity.clamp(0.0, 1.0),
            ..Self::default()
        };
        let aim = |direction: Vec3| {
            to_view
                .transform_vector3(direction.as_dvec3())
                .normalize_or_zero()
                .as_vec3()
        };
        // Distances to a light are measured in its own coordinates (VRML97 4.14.4).
        let scale = scale_of(&to_view) as f32;
        let positional = |location: Vec3, radius: f32, attenuation: Vec3| Self {
            kind: POINT_LIGHT,
            position: to_view.transform_point3(location.as_dvec3()).as_vec3(),
            radius: radius * scale,
            attenuation: attenuation / Vec3::new(1.0, scale, scale * scale),
            ..common
        };
        match light.kind {
            LightKind::Directional { direction } => Self {
                kind: DIRECTIONAL_LIGHT,
                direction: aim(direction),
                ..common
            },
            LightKind::Point {
                location,
                radius,
                attenuation,
            } => positional(location, radius, attenuation),
            LightKind::Spot {
                location,
                radius,
                attenuation,
                direction,
                beam_width,
                cut_off,
            } => Self {
                kind: SPOT_LIGHT,
                direction: aim(direction),
                beam_width,
                cut_off,
                ..positional(location, radius, attenuation)
            },
        }
    }
}

fn pack_fog(fog: &Fog) -> Vec4 {
    fog.color.extend(if fog.is_exponential {
        -fog.range
    } else {
        fog.range
    })
}

/// Gives the new item's index.
fn push<T>(items: &mut Vec<T>, item: T) -> u32 {
    items.push(item);
    items.len() as u32 - 1
}
