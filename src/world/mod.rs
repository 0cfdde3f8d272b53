//! What is derived from the graph and kept: where each node occurs, the shapes to draw, and an index of them.
//!
//! It reads nodes only through their roles. An edit costs what it touches.

mod camera;
mod dependents;
mod equality;
mod extract;
mod ids;
mod journal;
mod models;
mod occurrences;
mod picking;
mod query;
mod shapes;
mod stacks;
mod surface;
mod surfaces;
mod viewports;

use std::collections::BTreeSet;

pub use camera::Camera;
pub use extract::{
    Extract, ExtractedLayer, Gizmos, Gradient, LayerView, Layers, Panorama, PlacedLight,
    ScopedEffect,
};
use glam::DAffine3;
use ids::IdSlab;
pub use ids::{InstanceId, OccurrenceId, SurfaceId};
pub use journal::{Cursor, Edit, WorldId};
pub use occurrences::{HiddenSet, Kinds, Occurrence};
pub use query::{Hit, Reach};
pub use shapes::Instance;
use smallvec::SmallVec;
pub use stacks::Stacks;
pub use surface::{ResolvedTexture, Surface, SurfaceSide, TextureColor, TextureLayer};
pub use viewports::{LayerId, Rectangle, viewport_sides};

use crate::field::NodeId;
use crate::geometry::{Bounds, Pose, SpatialIndex};
use crate::scene::{Effect, Graph, NodeMap};

/// The first occurrence that is made.
const ROOT: OccurrenceId = 0;

pub struct World {
    pub journal: journal::Journal,
    pub surfaces: surfaces::Surfaces,
    occurrences: IdSlab<Occurrence>,
    max_occurrences: usize,
    /// Whether there have been too many, so that repeated nodes are rationed.
    is_crowded: bool,

    by_node: NodeMap<SmallVec<[OccurrenceId; 2]>>,
    /// The occurrences that others look for, by kind and parent.
    marked: BTreeSet<(Kinds, OccurrenceId, OccurrenceId)>,
    instances: IdSlab<Instance>,
    index: SpatialIndex,
    models: models::Models,
    /// Instances that wait for their model.
    unfinished: Vec<InstanceId>,
    viewer: Option<Pose>,
    /// In a world with layers: the active one, and the viewer of each.
    active_layer: LayerId,
    layer_viewers: Vec<(LayerId, Pose)>,
    hidden_set: HiddenSet,
    /// The level-of-detail groups that have chosen anew.
    levels: Vec<(NodeId, usize)>,
}

impl World {
    pub fn new(graph: &mut Graph, texture_color: TextureColor) -> Self {
        let mut occurrences = IdSlab::new();
        let root = occurrences.insert(Occurrence::root());
        let mut world = Self {
            journal: journal::Journal::new(),
            surfaces: surfaces::Surfaces::new(texture_color),
            occurrences,
            max_occurrences: graph.limits().nodes,

            is_crowded: false,
            by_node: NodeMap::default(),
            marked: BTreeSet::new(),
            instances: IdSlab::new(),
            index: SpatialIndex::default(),
            models: models::Models::default(),
            unfinished: Vec::new(),
            viewer: None,
            active_layer: None,
            layer_viewers: Vec::new(),
            hidden_set: HiddenSet::default(),
            levels: Vec::new(),
        };
        world.visit(graph, vec![(root, true)]);
        world.finish(graph);
        world
    }

    /// Takes in the graph's changes. New geometry waits for [`Self::finish`].
    pub fn update(&mut self, graph: &mut Graph) {
        let mut visits = Vec::from_iter(graph.take_new_roots().then_some((ROOT, true)));
        let (mut reshaped, mut restyled) = (Vec::new(), Vec::new());
        for (effect, node) in graph.take_changes() {
            let of_node = self.occurrences_of(node).iter().copied();
            match effect {
                Effect::Everything => visits.extend(
                    self.occurrences
                        .iter()
                        .map(|(occurrence, _)| (occurrence, true)),
                ),
                Effect::Structure => visits.extend(of_node.map(|occurrence| (occurrence, true))),
                Effect::Transform => visits.extend(of_node.map(|occurrence| (occurrence, false))),
                Effect::Mesh => reshaped.push(node),
                Effect::Surface => restyled.push(node),
                Effect::Redraw | Effect::Nothing => {}
            }
            self.journal.touch();
        }
        self.visit(graph, visits);
        self.reshape(&reshaped);
        self.surfaces.refresh(graph, &restyled, &mut self.journal);
    }

    /// Turns billboards and chooses levels of detail.
    pub fn set_viewer(&mut self, graph: &mut Graph, viewer: Pose) {
        if self.viewer.replace(viewer) != Some(viewer) {
            self.follow_viewers(graph);
        }
    }

    pub fn set_layer_viewers(
        &mut self,
        graph: &mut Graph,
        active: LayerId,
        viewers: Vec<(LayerId, Pose)>,
    ) {
        if (self.active_layer, &self.layer_viewers) != (active, &viewers) {
            (self.active_layer, self.layer_viewers) = (active, viewers);
            self.follow_viewers(graph);
        }
    }

    /// Whether an occurrence is in the layer that the user moves in.
    pub fn is_active(&self, occurrence: OccurrenceId) -> bool {
        self.layer_viewers.is_empty() || self.layer_of(occurrence) == self.active_layer
    }

    /// The occurrence and all below it.
    pub fn below(&self, occurrence: OccurrenceId) -> impl Iterator<Item = OccurrenceId> {
        let mut pending = vec![occurrence];
        std::iter::from_fn(move || {
            pending
                .pop()
                .inspect(|&occurrence| pending.extend(&self.occurrences[occurrence].children))
        })
    }

    fn follow_viewers(&mut self, graph: &mut Graph) {
        let visits = self
            .marked(Kinds::FOLLOWS_VIEWER)
            .map(|occurrence| (occurrence, false))
            .collect();
        self.visit(graph, visits);
    }

    fn viewer_at(&self, occurrence: OccurrenceId) -> Option<Pose> {
        let parent = self.occurrences[occurrence]
            .parent
            .filter(|&parent| !self.is_active(parent));
        parent
            .and_then(|parent| {
                self.layer_viewers
                    .iter()
                    .find(|(layer, _)| *layer == self.layer_of(parent))
            })
            .map(|&(_, pose)| pose)
            .or(self.viewer)
    }

    #[cfg(feature = "app")]
    pub fn hidden_set(&self) -> &HiddenSet {
        &self.hidden_set
    }

    #[cfg(feature = "app")]
    pub fn set_hidden_set(&mut self, graph: &mut Graph, hidden_set: HiddenSet) {
        self.hidden_set = hidden_set;
        let everywhere = self
            .occurrences
            .iter()
            .map(|(occurrence, _)| (occurrence, false))
            .collect();
        self.visit(graph, everywhere);
        self.journal.touch();
    }

    /// Ends a frame.
    pub fn tidy(&mut self) {
        self.index.tidy();
        self.journal.trim(self.instances.len());
    }

    pub fn forget_dead(&mut self, graph: &Graph) {
        self.by_node.retain(|node, _| graph.is_alive(node));
        self.models.forget_dead(graph);
        self.surfaces.forget_dead(graph, &mut self.journal);
    }

    pub fn has_built(&self, geometry: NodeId) -> bool {
        self.models.is_built(geometry)
    }

    pub fn take_levels(&mut self) -> Vec<(NodeId, usize)> {
        std::mem::take(&mut self.levels)
    }

    pub fn occurrence(&self, occurrence: OccurrenceId) -> &Occurrence {
        &self.occurrences[occurrence]
    }

    /// The occurrence, its parent, and so on to the root.
    pub fn ancestry(
        &self,
        occurrence: OccurrenceId,
    ) -> impl Iterator<Item = (OccurrenceId, &Occurrence)> {
        std::iter::successors(Some(occurrence), |&occurrence| {
            self.occurrences[occurrence].parent
        })
        .map(|id| (id, &self.occurrences[id]))
    }

    /// Where a built-in node is shown. A child that its Switch or LOD has not chosen is nowhere.
    pub fn occurrences_of(&self, node: NodeId) -> &[OccurrenceId] {
        self.by_node
            .get(node)
            .map_or(&[], |occurrences| occurrences)
    }

    /// The coordinates of a node's first occurrence.
    pub fn frame_of(&self, node: NodeId) -> Option<DAffine3> {
        self.occurrences_of(node)
            .first()
            .map(|&occurrence| self.occurrences[occurrence].transform())
    }

    pub fn marked(&self, kind: Kinds) -> impl Iterator<Item = OccurrenceId> {
        self.marked
            .range((kind, 0, 0)..=(kind, OccurrenceId::MAX, OccurrenceId::MAX))
            .map(|&(.., occurrence)| occurrence)
    }

    pub fn marked_children(
        &self,
        kind: Kinds,
        parent: OccurrenceId,
    ) -> impl Iterator<Item = OccurrenceId> {
        self.marked
            .range((kind, parent, 0)..=(kind, parent, OccurrenceId::MAX))
            .map(|&(.., occurrence)| occurrence)
    }

    /// As the file has them.
    pub fn marked_in_order(&self, kind: Kinds) -> Vec<OccurrenceId> {
        let mut occurrences: Vec<_> = self.marked(kind).collect();
        occurrences.sort_by_cached_key(|&occurrence| {
            let mut path: Vec<_> = self
                .ancestry(occurrence)
                .map(|(_, occurrence)| occurrence.rank)
                .collect();
            path.reverse();
            path
        });
        occurrences
    }

    pub fn instance(&self, instance: InstanceId) -> Option<&Instance> {
        self.instances.get(instance)
    }

    pub fn instances(&self) -> impl Iterator<Item = (InstanceId, &Instance)> {
        self.instances.iter()
    }

    pub fn index(&self) -> &SpatialIndex {
        &self.index
    }

    /// Exactly around what is drawn. It looks at every shape.
    pub fn bounds(&self) -> Bounds {
        let drawn = self.instances.iter().filter(|(_, instance)| {
            self.occurrences[instance.occurrence].is_drawn() && self.is_active(instance.occurrence)
        });
        drawn.map(|(id, _)| self.index.bounds_of(id)).collect()
    }
}
