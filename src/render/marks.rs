//! What is drawn on top of the world: boxes, and the selection.

use std::sync::{Arc, LazyLock};

use glam::{DAffine3, DMat3, Vec3};

use super::style::Flags;
use crate::browser::Runtime;
use crate::field::NodeId;
use crate::geometry::{Bounds, Mesh, Topology};
use crate::scene::Role;
use crate::scene::role::{Display, Group};
use crate::world::{Kinds, Surface};

const BOX_COLOR: Vec3 = Vec3::ONE;
const SELECTION_COLOR: Vec3 = Vec3::new(1.0, 0.62, 0.1);
/// Of a larger selection, only the box is marked.
const MAX_TINTED: usize = 5000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Marks {
    /// A box around every shape.
    pub has_boxes: bool,
    pub selection: Option<NodeId>,
}

/// A mesh that is no shape of the world, drawn for one picture.
pub struct Prop {
    pub mesh: Arc<Mesh>,
    pub surface: Surface,
    pub to_world: DAffine3,
    pub flags: Flags,
}

impl Marks {
    pub fn lay_out(
        &self,
        Runtime { graph, world, .. }: &Runtime,
        layer: crate::world::LayerId,
        props: &mut Vec<Prop>,
    ) {
        for id in world
            .marked(Kinds::OUTLINED)
            .filter(|&id| world.layer_of(id) == layer)
        {
            let occurrence = world.occurrence(id);
            if let Role::Group(Group { display, .. }) | Role::Shape { display, .. } =
                graph.role(occurrence.node)
                && let Display {
                    outline: Some(given),
                    ..
                } = display
            {
                let bounds = if given.is_empty() {
                    world.local_bounds(id)
                } else {
                    given
                };
                props.extend(outline(
                    bounds,
                    occurrence.transform(),
                    Surface::unlit(BOX_COLOR),
                ));
            }
        }
        let boxed = self
            .has_boxes
            .then(|| world.instances())
            .into_iter()
            .flatten();
        for (_, instance) in boxed.filter(|(_, instance)| {
            world.occurrence(instance.occurrence).is_drawn()
                && world.layer_of(instance.occurrence) == layer
        }) {
            let boxed = |model: &crate::geometry::Model| {
                outline(
                    model.mesh.bounds,
                    world.mesh_to_world(instance, model),
                    Surface::unlit(BOX_COLOR),
                )
            };
            props.extend(instance.model.as_ref().and_then(boxed));
        }
        let mut selected = Surface::unlit(SELECTION_COLOR);
        selected.lines.width = 1.5;
        let mut tint = Surface::unlit(SELECTION_COLOR);
        tint.front.material.transparency = 0.65;
        let occurrences = self
            .selection
            .map_or(&[][..], |node| world.occurrences_of(graph.resolve(node)));
        let occurrences: Vec<_> = occurrences
            .iter()
            .copied()
            .filter(|&occurrence| world.layer_of(occurrence) == layer)
            .collect();
        for &occurrence in occurrences.iter().take(MAX_TINTED) {
            props.extend(outline(
                world.local_bounds(occurrence),
                world.occurrence(occurrence).transform(),
                selected.clone(),
            ));
        }
        for (_, instance) in occurrences
            .iter()
            .flat_map(|&occurrence| world.instances_below(occurrence))
            .take(MAX_TINTED)
        {
            if let Some(model) = instance
                .model
                .as_ref()
                .filter(|model| model.mesh.colors.is_empty())
            {
                let to_world = world.mesh_to_world(instance, model);
                props.push(Prop {
                    mesh: model.mesh.clone(),
                    surface: tint.clone(),
                    to_world,
                    flags: Flags::NEARER,
                });
            }
        }
    }
}

fn outline(bounds: Bounds, frame: DAffine3, surface: Surface) -> Option<Prop> {
    static EDGES: LazyLock<Arc<Mesh>> = LazyLock::new(|| {
        let mut mesh = Mesh::default();
        mesh.topology = Topology::Lines;
        mesh.positions = Bounds::around([glam::DVec3::ZERO, glam::DVec3::ONE])
            .corners()
            .map(|corner| corner.as_vec3())
            .into();
        let edges = (0..8)
            .flat_map(|corner| [1, 2, 4].map(|axis| [corner, corner | axis]))
            .filter(|[from, to]| from != to);
        mesh.indices = edges.flatten().collect();
        mesh.finish()
    });
    let to_world =
        frame * DAffine3::from_mat3_translation(DMat3::from_diagonal(bounds.size()), bounds.min);
    (!bounds.is_empty()).then(|| Prop {
        mesh: EDGES.clone(),
        surface,
        to_world,
        flags: Flags::NEARER,
    })
}
