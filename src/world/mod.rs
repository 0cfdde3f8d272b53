//! What is derived from the graph and kept: where each node occurs, the shapes to draw, and an index of them.
//!
//! It reads nodes only through their roles. An edit costs what it touches.

mod camera;
mod journal;
mod models;
mod panes;
mod picking;
mod places;
mod query;
mod shapes;
mod slab;
mod stacks;
mod surface;
mod surfaces;

use std::collections::BTreeSet;

pub use camera::Camera;
use glam::DAffine3;
pub use journal::{Cursor, Edit};
pub use panes::{LayerId, Rectangle, viewport_sides};
pub use places::{Kinds, Place, PlaceId, Veil};
pub use query::{Hit, Reach};
pub use shapes::{Instance, InstanceId};
use slab::Slab;
use smallvec::SmallVec;
pub use stacks::Stacks;
pub use surface::{Layer, Side, Skin, Surface, TextureColor};
pub use surfaces::SurfaceId;

use crate::field::NodeId;
use crate::geometry::{Bounds, Pose, SpatialIndex};
use crate::scene::{Effect, Graph, NodeMap};

/// The first place that is made.
const ROOT: PlaceId = 0;

pub struct World {
    pub journal: journal::Journal,
    pub surfaces: surfaces::Surfaces,
    places: Slab<Place>,
    max_places: usize,
    /// Whether there have been too many, so that repeated nodes are rationed.
    is_crowded: bool,

    occurrences: NodeMap<SmallVec<[PlaceId; 2]>>,
    /// The places that others look for, by kind and parent.
    marked: BTreeSet<(Kinds, PlaceId, PlaceId)>,
    instances: Slab<Instance>,
    index: SpatialIndex,
    models: models::Models,
    /// Instances that wait for their model.
    unfinished: Vec<InstanceId>,
    viewer: Option<Pose>,
    /// In a world with layers: the active one, and the viewer of each.
    active_layer: LayerId,
    layer_viewers: Vec<(LayerId, Pose)>,
    veil: Veil,
    /// The level-of-detail groups that have chosen anew.
    levels: Vec<(NodeId, usize)>,
}

impl World {
    pub fn new(graph: &mut Graph, texture_color: TextureColor) -> Self {
        let mut places = Slab::default();
        let root = places.insert(Place::root());
        let mut world = Self {
            journal: journal::Journal::new(),
            surfaces: surfaces::Surfaces::new(texture_color),
            places,
            max_places: graph.limits().nodes,

            is_crowded: false,
            occurrences: NodeMap::default(),
            marked: BTreeSet::new(),
            instances: Slab::default(),
            index: SpatialIndex::default(),
            models: models::Models::default(),
            unfinished: Vec::new(),
            viewer: None,
            active_layer: None,
            layer_viewers: Vec::new(),
            veil: Veil::default(),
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
            let occurrences = self.occurrences(node).iter().copied();
            match effect {
                Effect::Everything => {
                    visits.extend(self.places.iter().map(|(place, _)| (place, true)))
                }
                Effect::Structure => visits.extend(occurrences.map(|place| (place, true))),
                Effect::Transform => visits.extend(occurrences.map(|place| (place, false))),
                Effect::Mesh => reshaped.push(node),
                Effect::Surface => restyled.push(node),
                Effect::Picture | Effect::Nothing => {}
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

    /// Whether a place is in the layer that the user moves in.
    pub fn is_active(&self, place: PlaceId) -> bool {
        self.layer_viewers.is_empty() || self.layer_of(place) == self.active_layer
    }

    /// The place and all below it.
    pub fn below(&self, place: PlaceId) -> impl Iterator<Item = PlaceId> {
        let mut pending = vec![place];
        std::iter::from_fn(move || {
            pending
                .pop()
                .inspect(|&place| pending.extend(&self.places[place].children))
        })
    }

    fn follow_viewers(&mut self, graph: &mut Graph) {
        let visits = self
            .marked(Kinds::FOLLOWS_VIEWER)
            .map(|place| (place, false))
            .collect();
        self.visit(graph, visits);
    }

    fn viewer_at(&self, place: PlaceId) -> Option<Pose> {
        let parent = self.places[place]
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
    pub fn veil(&self) -> &Veil {
        &self.veil
    }

    #[cfg(feature = "app")]
    pub fn set_veil(&mut self, graph: &mut Graph, veil: Veil) {
        self.veil = veil;
        let everywhere = self
            .places
            .iter()
            .map(|(place, _)| (place, false))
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
        self.occurrences.retain(|node, _| graph.is_alive(node));
        self.models.forget_dead(graph);
        self.surfaces.forget_dead(graph, &mut self.journal);
    }

    pub fn has_built(&self, geometry: NodeId) -> bool {
        self.models.knows(geometry)
    }

    pub fn take_levels(&mut self) -> Vec<(NodeId, usize)> {
        std::mem::take(&mut self.levels)
    }

    pub fn place(&self, place: PlaceId) -> &Place {
        &self.places[place]
    }

    /// The place, its parent, and so on to the root.
    pub fn ancestry(&self, place: PlaceId) -> impl Iterator<Item = (PlaceId, &Place)> {
        std::iter::successors(Some(place), |&place| self.places[place].parent)
            .map(|id| (id, &self.places[id]))
    }

    /// Where a built-in node is shown. A child that its Switch or LOD has not chosen is nowhere.
    pub fn occurrences(&self, node: NodeId) -> &[PlaceId] {
        self.occurrences.get(node).map_or(&[], |places| places)
    }

    /// The coordinates of a node's first occurrence.
    pub fn frame_of(&self, node: NodeId) -> Option<DAffine3> {
        self.occurrences(node)
            .first()
            .map(|&place| self.places[place].transform())
    }

    pub fn marked(&self, kind: Kinds) -> impl Iterator<Item = PlaceId> {
        self.marked
            .range((kind, 0, 0)..=(kind, PlaceId::MAX, PlaceId::MAX))
            .map(|&(.., place)| place)
    }

    pub fn marked_children(&self, kind: Kinds, parent: PlaceId) -> impl Iterator<Item = PlaceId> {
        self.marked
            .range((kind, parent, 0)..=(kind, parent, PlaceId::MAX))
            .map(|&(.., place)| place)
    }

    /// As the file has them.
    pub fn marked_in_order(&self, kind: Kinds) -> Vec<PlaceId> {
        let mut places: Vec<_> = self.marked(kind).collect();
        places.sort_by_cached_key(|&place| {
            let mut path: Vec<_> = self.ancestry(place).map(|(_, place)| place.rank).collect();
            path.reverse();
            path
        });
        places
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
            self.places[instance.place].is_drawn() && self.is_active(instance.place)
        });
        drawn.map(|(id, _)| self.index.bounds_of(id)).collect()
    }
}
