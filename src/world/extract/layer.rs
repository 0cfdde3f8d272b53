//! One layer of an extract: its camera, and all that it shows besides shapes.

use foldhash::HashMap;
use glam::{DAffine3, Vec4};

use super::background::Panorama;
use super::gizmos::{Gizmo, Gizmos};
use super::lights::{Lighting, fog_in_world};
use crate::field::NodeId;
use crate::scene::role::Fog;
use crate::scene::{Graph, Role};
use crate::world::{Camera, Kinds, LayerId, OccurrenceId, Rectangle, World, viewport_sides};

/// How the user sees one layer. It is small, so comparing two tells whether to draw again.
#[derive(Clone, Copy, PartialEq)]
pub struct LayerView {
    pub layer: LayerId,
    pub camera: Camera,
    pub has_headlight: bool,
    pub has_viewpoint: bool,
    pub is_pickable: bool,
    /// The bound Background, with its coordinates.
    pub background: Option<(NodeId, DAffine3)>,
    /// The bound Fog, with its coordinates.
    pub fog: Option<(NodeId, DAffine3)>,
}

/// A [`LayerView`] with its nodes resolved to values.
pub struct ExtractedLayer {
    pub id: LayerId,
    pub camera: Camera,
    pub has_headlight: bool,
    pub has_viewpoint: bool,
    pub background: Option<Panorama>,
    /// The fog's range is in world units.
    pub fog: Option<Fog>,
    pub lighting: Lighting,
    pub gizmos: Vec<Gizmo>,
    /// The sides of each Viewport group; `None` in a world with neither those nor layers.
    viewports: Option<HashMap<OccurrenceId, Vec4>>,
}

impl ExtractedLayer {
    pub(super) fn new(graph: &Graph, world: &World, view: &LayerView, gizmos: &Gizmos) -> Self {
        let fog = view.fog.and_then(|(node, frame)| match graph.role(node) {
            Role::Fog(fog) => Some(fog_in_world(fog, &frame)),
            _ => None,
        });
        let sides = |id| Some((id, viewport_sides(graph, world.occurrence(id).node)?));
        let viewports = || world.of_kind(Kinds::VIEWPORT).filter_map(sides).collect();
        Self {
            id: view.layer,
            camera: view.camera,
            has_headlight: view.has_headlight,
            has_viewpoint: view.has_viewpoint,
            background: view
                .background
                .and_then(|(node, frame)| Panorama::new(graph, node, &frame)),
            fog,
            lighting: Lighting::gather(graph, world, view.layer),
            gizmos: gizmos.gather(graph, world, view.layer),
            viewports: world.has_viewports().then(viewports),
        }
    }

    /// The part of `whole` that the shapes of a scope fill; `None` if this layer does not show them.
    #[inline]
    pub fn viewport_of(
        &self,
        world: &World,
        scope: Option<OccurrenceId>,
        whole: Rectangle,
    ) -> Option<Rectangle> {
        match (&self.viewports, scope) {
            (None, _) => Some(whole),
            (Some(_), None) => self.id.is_none().then_some(whole),
            (Some(sides), Some(scope)) => {
                let viewport =
                    world.narrow_to_viewports(scope, whole, |group| sides.get(&group).copied());
                (!viewport.is_empty() && world.layer_of(scope) == self.id).then_some(viewport)
            }
        }
    }
}
