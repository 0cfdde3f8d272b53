//! Each layer's background, as a sphere and six panels around the eye.

use std::f32::consts::{PI, TAU};
use std::sync::{Arc, LazyLock};

use foldhash::HashMap;
use glam::{DAffine3, Vec2, Vec3};

use crate::geometry::{Mesh, TexCoords, pack_color, primitives};
use crate::render::drawable::Drawable;
use crate::render::gpu::Gpu;
use crate::render::phase::Phase;
use crate::render::pipeline_key::{Features, PipelineKey};
use crate::render::queue::{DrawQueue, TransientMesh};
use crate::world::{Extract, Gradient, LayerId, Layers, Panorama, Surface};

const MERIDIANS: u32 = 48;
/// The greatest angle between two rings of the sphere.
const MAX_RING_STEP: f32 = PI / 48.0;

static PANELS: LazyLock<[Arc<Mesh>; 6]> = LazyLock::new(|| std::array::from_fn(panel));

/// Draws the backgrounds, and keeps the sphere of each until its colours change.
#[derive(Default)]
pub struct Backgrounds {
    spheres: HashMap<LayerId, SkySphere>,
}

/// A sphere with a gradient in its vertex colours.
struct SkySphere {
    gradient: Gradient,
    mesh: Arc<Mesh>,
    surface: Surface,
}

impl Drawable for Backgrounds {
    fn prepare(&mut self, _: &Gpu, extract: &Extract) {
        let mut known = std::mem::take(&mut self.spheres);
        for layer in extract.layers.as_slice() {
            let Some(background) = &layer.background else {
                continue;
            };
            let mut surface = Surface::unlit(Vec3::ONE);
            let gradient = match extract.layers {
                // A layer's sky is blended over the layers below.
                Layers::Stacked(_) => {
                    surface.front.material.transparency = background.transparency;
                    background.gradient.clone()
                }
                // A lone view is cleared to the sky's first colour, which may be all that there is.
                Layers::Single(_) if is_one_color(&background.gradient) => continue,
                Layers::Single(_) => over_black(background),
            };
            let mesh = match known.remove(&layer.id) {
                Some(sphere) if sphere.gradient == gradient => sphere.mesh,
                _ => sphere(&gradient),
            };
            self.spheres.insert(
                layer.id,
                SkySphere {
                    gradient,
                    mesh,
                    surface,
                },
            );
        }
    }

    fn queue(&self, queue: &mut DrawQueue) {
        let view = queue.view;
        let Some(background) = view
            .layer
            .background
            .as_ref()
            .filter(|_| view.phases.contains(&Phase::Background))
        else {
            return;
        };
        let to_world =
            DAffine3::from_rotation_translation(background.rotation, view.camera.pose.position);
        let panel_surfaces = background
            .panels
            .clone()
            .map(|texture| texture.map(Surface::of_texture));
        let sphere = self
            .spheres
            .get(&view.layer.id)
            .map(|sphere| (&sphere.mesh, &sphere.surface));
        let panels = PANELS
            .iter()
            .zip(&panel_surfaces)
            .filter_map(|(mesh, surface)| Some((mesh, surface.as_ref()?)));
        let meshes = sphere
            .into_iter()
            .chain(panels)
            .map(|(mesh, surface)| TransientMesh {
                mesh,
                surface,
                to_world,
            });
        queue.add_transient(meshes, |key| PipelineKey {
            phase: Phase::Background,
            ..key.without(Features::ALPHA_TEST)
        });
    }
}

fn is_one_color(gradient: &Gradient) -> bool {
    gradient.iter().all(|&(_, color)| color == gradient[0].1)
}

fn over_black(background: &Panorama) -> Gradient {
    let opacity = 1.0 - background.transparency;
    background
        .gradient
        .iter()
        .map(|&(angle, color)| (angle, color * opacity))
        .collect()
}

fn panel(face: usize) -> Arc<Mesh> {
    let corners = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];
    let mut mesh = Mesh::default();
    mesh.positions = corners
        .map(|corner| primitives::inner_cube_point(face, corner))
        .into();
    mesh.tex_coords = TexCoords::PerVertex(corners.into());
    mesh.indices = vec![0, 1, 2, 0, 2, 3];
    mesh.finish()
}

fn sphere(gradient: &Gradient) -> Arc<Mesh> {
    let mut mesh = Mesh::default();
    for &[(from, from_color), (to, to_color)] in gradient.array_windows() {
        let steps = ((to - from) / MAX_RING_STEP).ceil().max(1.0);
        for share in (0..=steps as u32).map(|step| step as f32 / steps) {
            let (radius, height) = (from + (to - from) * share).sin_cos();
            mesh.positions.extend((0..MERIDIANS).map(|meridian| {
                let around = Vec2::from_angle(meridian as f32 / MERIDIANS as f32 * TAU) * radius;
                Vec3::new(around.x, height, around.y)
            }));
            let color = pack_color(from_color.lerp(to_color, share).extend(1.0));
            mesh.colors.resize(mesh.positions.len(), color);
        }
    }
    for vertex in MERIDIANS..mesh.positions.len() as u32 {
        let next = vertex - vertex % MERIDIANS + (vertex + 1) % MERIDIANS;
        let above = vertex - MERIDIANS;
        mesh.indices
            .extend([above, vertex, next, above, next, next - MERIDIANS]);
    }
    mesh.finish()
}
