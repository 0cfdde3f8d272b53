//! What is drawn over the world to explain it: bounding boxes, and the selection.

use std::sync::{Arc, LazyLock};

use glam::{DAffine3, DMat3, DVec3, Vec3};

use crate::field::NodeId;
use crate::geometry::{Bounds, Mesh, Topology};
use crate::scene::role::Group;
use crate::scene::{Graph, Role};
use crate::world::{Kinds, LayerId, Surface, World};

const BOX_COLOR: Vec3 = Vec3::ONE;
const SELECTION_COLOR: Vec3 = Vec3::new(1.0, 0.62, 0.1);
/// No more of a selection's shapes than this are tinted.
const MAX_TINTED: usize = 5000;

/// Which gizmos the user has asked for.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Gizmos {
    /// Whether every shape shows its bounding box.
    pub has_boxes: bool,
    pub selection: Option<NodeId>,
}

/// A mesh that is no shape of the world, and is drawn for one picture.
pub struct Gizmo {
    pub mesh: Arc<Mesh>,
    pub surface: Surface,
    pub to_world: DAffine3,
}

impl Gizmos {
    pub(super) fn gather(&self, graph: &Graph, world: &World, layer: LayerId) -> Vec<Gizmo> {
        let mut gizmos = Vec::new();
        add_authored_boxes(graph, world, layer, &mut gizmos);
        if self.has_boxes {
            add_shape_boxes(world, layer, &mut gizmos);
        }
        if let Some(node) = self.selection {
            add_selection(world, graph.resolve(node), layer, &mut gizmos);
        }
        gizmos
    }
}

/// Adds the boxes of the nodes whose `bboxDisplay` is on.
fn add_authored_boxes(graph: &Graph, world: &World, layer: LayerId, gizmos: &mut Vec<Gizmo>) {
    for id in world
        .of_kind(Kinds::OUTLINED)
        .filter(|&id| world.layer_of(id) == layer)
    {
        let occurrence = world.occurrence(id);
        if let Role::Group(Group { display, .. }) | Role::Shape { display, .. } =
            graph.role(occurrence.node)
            && let Some(given) = display.outline
        {
            let bounds = if given.is_empty() {
                world.local_bounds(id)
            } else {
                given
            };
            gizmos.extend(wire_box(
                bounds,
                occurrence.transform(),
                Surface::unlit(BOX_COLOR),
            ));
        }
    }
}

fn add_shape_boxes(world: &World, layer: LayerId, gizmos: &mut Vec<Gizmo>) {
    for (_, instance) in world.instances() {
        if let Some(model) = &instance.model
            && world.occurrence(instance.occurrence).is_drawn()
            && world.layer_of(instance.occurrence) == layer
        {
            let to_world = world.mesh_to_world(instance, model);
            gizmos.extend(wire_box(
                model.mesh.bounds,
                to_world,
                Surface::unlit(BOX_COLOR),
            ));
        }
    }
}

fn add_selection(world: &World, node: NodeId, layer: LayerId, gizmos: &mut Vec<Gizmo>) {
    let mut edges = Surface::unlit(SELECTION_COLOR);
    edges.lines.width = 1.5;
    let mut tint = Surface::unlit(SELECTION_COLOR);
    tint.front.material.transparency = 0.65;
    let selected = world
        .occurrences_of(node)
        .iter()
        .copied()
        .filter(|&id| world.layer_of(id) == layer);
    for id in selected.clone().take(MAX_TINTED) {
        let to_world = world.occurrence(id).transform();
        gizmos.extend(wire_box(world.local_bounds(id), to_world, edges.clone()));
    }
    for (_, instance) in selected
        .flat_map(|id| world.instances_below(id))
        .take(MAX_TINTED)
    {
        // A mesh's own colours would replace the tint.
        if let Some(model) = instance
            .model
            .as_ref()
            .filter(|model| model.mesh.colors.is_empty())
        {
            gizmos.push(Gizmo {
                mesh: model.mesh.clone(),
                surface: tint.clone(),
                to_world: world.mesh_to_world(instance, model),
            });
        }
    }
}

fn wire_box(bounds: Bounds, to_world: DAffine3, surface: Surface) -> Option<Gizmo> {
    static UNIT_BOX: LazyLock<Arc<Mesh>> = LazyLock::new(|| {
        let corners = Bounds::around([DVec3::ZERO, DVec3::ONE]).corners();
        let edges = (0..8).flat_map(|corner| [1, 2, 4].map(|axis| [corner, corner | axis]));
        let mut mesh = Mesh::default();
        mesh.topology = Topology::Lines;
        mesh.positions = corners.map(|corner| corner.as_vec3()).into();
        mesh.indices = edges.filter(|[from, to]| from != to).flatten().collect();
        mesh.finish()
    });
    let stretch = DAffine3::from_mat3_translation(DMat3::from_diagonal(bounds.size()), bounds.min);
    (!bounds.is_empty()).then(|| Gizmo {
        mesh: UNIT_BOX.clone(),
        surface,
        to_world: to_world * stretch,
    })
}
