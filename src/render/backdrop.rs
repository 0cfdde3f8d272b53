//! The bound Background as meshes around the eye.

use std::f32::consts::{PI, TAU};
use std::sync::{Arc, LazyLock};

use glam::{DAffine3, Vec2, Vec3, vec2};

use super::marks::Prop;
use super::style::Flags;
use crate::browser::{LayerView, Runtime};
use crate::geometry::{Mesh, TexCoords, pack_color, primitives, rotation_of};
use crate::scene::Role;
use crate::scene::role::{Background, Panel, Sampling};
use crate::world::{ResolvedTexture, Surface};

const MERIDIANS: u32 = 48;
/// The greatest angle between two rings of the dome.
const RING_STEP: f32 = PI / 48.0;

/// An angle from the zenith, and the colour there.
type Ring = (f32, Vec3);

#[derive(Default)]
pub struct Backdrop {
    dome: Option<(Vec<Ring>, Arc<Mesh>)>,
}

impl Backdrop {
    /// Gives the colour to clear the picture with. What a plain colour cannot show is added to `props`.
    pub fn lay_out(
        &mut self,
        runtime: &Runtime,
        layer_view: &LayerView,
        studio_color: Vec3,
        props: &mut Vec<Prop>,
    ) -> Vec3 {
        let Some((Role::Background(background), frame)) = layer_view
            .background
            .map(|(node, frame)| (runtime.graph.role(node), frame))
        else {
            return if layer_view.has_viewpoint || runtime.is_layered() {
                Vec3::ZERO
            } else {
                studio_color
            };
        };
        let to_world = DAffine3::from_rotation_translation(
            rotation_of(&frame),
            layer_view.camera.pose.position,
        );
        let mut add = |mesh: &Arc<Mesh>, surface: Surface| {
            props.push(Prop {
                mesh: mesh.clone(),
                surface,
                to_world,
                flags: Flags::BACKDROP,
            })
        };
        // A layer's sky is blended over those below; else there is only black behind it.
        let (transparency, mut sky) = (
            background.transparency.clamp(0.0, 1.0),
            Surface::unlit(Vec3::ONE),
        );
        let opacity = if runtime.is_layered() {
            1.0
        } else {
            1.0 - transparency
        };
        sky.front.material.transparency = if runtime.is_layered() {
            transparency
        } else {
            0.0
        };
        let rings: Vec<_> = rings(&background)
            .into_iter()
            .map(|(angle, color)| (angle, color.saturate() * opacity))
            .collect();
        let first = rings[0].1;
        if runtime.is_layered() || rings.iter().any(|&(_, color)| color != first) {
            self.dome.take_if(|(known, _)| *known != rings);
            add(
                &self
                    .dome
                    .get_or_insert_with(|| (rings.clone(), dome(&rings)))
                    .1,
                sky,
            );
        }
        for (panel, mesh) in background.panels.into_iter().zip(&*PANELS) {
            let images = match panel {
                Panel::Image(picture) => picture.map(|picture| [picture.clone()].into()),
                Panel::Texture(node) => ResolvedTexture::of(&runtime.graph, node)
                    .filter(|resolved| !resolved.is_cube())
                    .map(|resolved| resolved.images),
            };
            if let Some(images) = images {
                add(
                    mesh,
                    Surface::of_texture(ResolvedTexture {
                        images,
                        sampling: Sampling::CLAMPED,
                    }),
                );
            }
        }
        if runtime.is_layered() {
            Vec3::ZERO
        } else {
            first
        }
    }
}

static PANELS: LazyLock<[Arc<Mesh>; 6]> = LazyLock::new(|| {
    std::array::from_fn(|face| {
        let corners = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];
        let mut mesh = Mesh::default();
        mesh.positions = corners
            .map(|spot| primitives::inner_cube_point(face, spot))
            .into();
        (mesh.tex_coords, mesh.indices) =
            (TexCoords::PerVertex(corners.into()), vec![0, 1, 2, 0, 2, 3]);
        mesh.finish()
    })
});

/// From the zenith to the nadir: the sky as far as the ground lets it show, then the ground.
fn rings(background: &Background) -> Vec<Ring> {
    let from_pole = |angles: &[f32], colors: &[Vec3]| -> Vec<Ring> {
        let rising = [0.0].iter().chain(angles).scan(0.0_f32, |last, angle| {
            *last = angle.max(*last).min(PI);
            Some(*last)
        });
        rising.zip(colors.iter().copied()).collect()
    };
    let (mut sky, mut ground) = (
        from_pole(background.sky_angles, background.sky_colors),
        from_pole(background.ground_angles, background.ground_colors),
    );
    // The standard does not say how far a ground with no angles reaches. Its author means the lower half.
    if let [(_, color)] = ground[..] {
        ground.push((PI / 2.0, color));
    }
    let horizon = PI - ground.last().map_or(0.0, |&(angle, _)| angle);
    let shown = sky.partition_point(|&(angle, _)| angle <= horizon);
    let at_horizon = match (sky[..shown].last(), sky.get(shown)) {
        (Some(&(above, color)), Some(&(below, next))) => {
            color.lerp(next, (horizon - above) / (below - above))
        }
        (last, _) => last.map_or(Vec3::ZERO, |&(_, color)| color),
    };
    sky.truncate(shown);
    sky.extend(sky.is_empty().then_some((0.0, at_horizon)));
    sky.push((horizon, at_horizon));
    sky.extend(
        ground
            .iter()
            .rev()
            .filter(|_| horizon < PI)
            .map(|&(angle, color)| (PI - angle, color)),
    );
    sky
}

fn dome(rings: &[Ring]) -> Arc<Mesh> {
    let mut mesh = Mesh::default();
    for pair in rings.windows(2) {
        let [(from, from_color), (to, to_color)] = [pair[0], pair[1]];
        let steps = ((to - from) / RING_STEP).ceil().max(1.0);
        for share in (0..=steps as u32).map(|step| step as f32 / steps) {
            let (radius, height) = (from + (to - from) * share).sin_cos();
            let around = (0..MERIDIANS).map(|meridian| {
                Vec2::from_angle(meridian as f32 / MERIDIANS as f32 * TAU) * vec2(radius, radius)
            });
            mesh.positions
                .extend(around.map(|spot| Vec3::new(spot.x, height, spot.y)));
            mesh.colors.resize(
                mesh.positions.len(),
                pack_color(from_color.lerp(to_color, share).extend(1.0)),
            );
        }
    }
    for vertex in MERIDIANS..mesh.positions.len() as u32 {
        let next = vertex - vertex % MERIDIANS + (vertex + 1) % MERIDIANS;
        mesh.indices.extend([
            vertex - MERIDIANS,
            vertex,
            next,
            vertex - MERIDIANS,
            next,
            next - MERIDIANS,
        ]);
    }
    mesh.finish()
}
