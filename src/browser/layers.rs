//! Layers. The runtime's stacks and viewer are the active layer's; those of the others are parked, and swapped in to work on them.

use foldhash::HashMap;

use super::Runtime;
use super::viewer::Viewer;
use crate::field::NodeId;
use crate::scene::Role;
use crate::scene::role::{Children, Group, Purpose, Stack};
use crate::world::{Camera, Kinds, LayerId, LayerView, Rectangle, Stacks, viewport_sides};

#[derive(Default)]
pub struct Layers {
    /// Whose stacks and viewer the runtime has now.
    pub current: LayerId,
    /// `activeLayer` names none, so nothing may be navigated.
    pub is_frozen: bool,
    parked: HashMap<LayerId, (Stacks, Viewer)>,
    /// In the order of drawing; `None` in a world with no LayerSet.
    layer_views: Option<Vec<LayerView>>,
}

impl Runtime {
    /// The lowest first.
    pub fn layer_views(&self) -> crate::world::Layers<LayerView> {
        let fresh = |view: &LayerView| {
            if view.layer == self.layers.current {
                self.layer_view()
            } else {
                *view
            }
        };
        match &self.layers.layer_views {
            Some(views) => crate::world::Layers::Stacked(views.iter().map(fresh).collect()),
            None => crate::world::Layers::Single(Box::new(self.layer_view())),
        }
    }

    pub fn is_layered(&self) -> bool {
        self.layers.layer_views.is_some()
    }

    pub(super) fn camera_of(&self, layer: LayerId) -> Camera {
        let parked = self
            .layers
            .layer_views
            .iter()
            .flatten()
            .find(|layer_view| layer_view.layer == layer && layer != self.layers.current);
        parked.map_or_else(|| self.camera(), |layer_view| layer_view.camera)
    }

    /// The part of the view that the current layer fills.
    pub(super) fn rectangle(&self) -> Rectangle {
        let whole = Rectangle::whole(self.viewer.size);
        match self.graph.role(self.layers.current) {
            Role::Group(Group {
                purpose: Purpose::Layer { viewport, .. },
                ..
            }) => viewport_sides(&self.graph, viewport).map_or(whole, |sides| whole.part(sides)),
            _ => whole,
        }
    }

    /// As a LayerSet numbers them.
    pub(super) fn layer_numbered(&self, number: usize) -> Option<LayerId> {
        let Some(index) = number.checked_sub(1) else {
            return Some(None);
        };
        self.layer_set()?
            .0
            .get(index)
            .map(|&layer| Some(self.graph.resolve(layer)))
    }

    /// Those that a node is shown in; for one that is not shown, the current one.
    pub(super) fn layers_of(&self, node: NodeId) -> Vec<LayerId> {
        let mut layers: Vec<_> = self
            .world
            .occurrences_of(node)
            .iter()
            .filter(|_| self.is_layered())
            .map(|&occurrence| self.world.layer_of(occurrence))
            .collect();
        layers.sort_unstable();
        layers.dedup();
        if layers.is_empty() {
            vec![self.layers.current]
        } else {
            layers
        }
    }

    pub(super) fn in_layer<T>(&mut self, layer: LayerId, work: impl FnOnce(&mut Self) -> T) -> T {
        let (before, mode) = (self.layers.current, self.navigator.mode);
        self.switch_to(layer);
        let result = work(self);
        if layer != before {
            self.switch_to(before);
            self.navigator.mode = mode;
        }
        result
    }

    /// Follows the LayerSet, and lets `elapsed` seconds pass in the layers that are not active.
    pub(super) fn arrange_layers(&mut self, elapsed: f64) {
        let Some((_, order, active)) = self.layer_set() else {
            if self.layers.layer_views.take().is_some() {
                self.switch_to(None);
                self.layers = Layers::default();
                self.world
                    .set_layer_viewers(&mut self.graph, None, Vec::new());
            }
            return;
        };
        let numbered = |number: i32| self.layer_numbered(usize::try_from(number).ok()?);
        let (order, active): (Vec<_>, _) = (
            order
                .iter()
                .take(64)
                .filter_map(|&number| numbered(number))
                .collect(),
            numbered(active),
        );
        self.layers.layer_views.get_or_insert_default();
        self.layers.is_frozen = active.is_none();
        if self.layers.current != active.flatten() {
            self.switch_to(active.flatten());
            self.navigator.mode = None;
        }
        let tend = |layer: LayerId| {
            let is_parked = layer != self.layers.current;
            self.in_layer(layer, |runtime| {
                if is_parked {
                    runtime.track_stacks();
                    runtime.travel(elapsed);
                    runtime.is_unsettled |= runtime.viewer.is_travelling();
                }
                runtime.layer_view()
            })
        };
        let layer_views: Vec<_> = order.into_iter().map(tend).collect();
        self.layers
            .parked
            .retain(|layer, _| layer.is_none_or(|layer| self.graph.is_alive(layer)));
        self.world.set_layer_viewers(
            &mut self.graph,
            self.layers.current,
            layer_views
                .iter()
                .map(|layer_view| (layer_view.layer, layer_view.camera.pose))
                .collect(),
        );
        self.layers.layer_views = Some(layer_views);
    }

    pub(super) fn has_travelling_layers(&self) -> bool {
        self.layers
            .parked
            .values()
            .any(|(_, viewer)| viewer.is_travelling())
    }

    /// Its layers, their order and the active one.
    fn layer_set(&self) -> Option<(&[NodeId], &[i32], i32)> {
        match self.graph.role(
            self.world
                .occurrence(self.world.marked(Kinds::LAYER_SET).next()?)
                .node,
        ) {
            Role::Group(Group {
                children: Children::All(layers),
                purpose: Purpose::LayerSet { order, active },
                ..
            }) => Some((layers, order, active)),
            _ => None,
        }
    }

    fn switch_to(&mut self, layer: LayerId) {
        let left = std::mem::replace(&mut self.layers.current, layer);
        if left == layer {
            return;
        }
        let known = self.layers.parked.remove(&layer);
        let (is_new, (stacks, mut viewer)) = (known.is_none(), known.unwrap_or_default());
        (viewer.size, viewer.has_been_seen) = (self.viewer.size, self.viewer.has_been_seen);
        self.layers.parked.insert(
            left,
            (
                std::mem::replace(&mut self.stacks, stacks),
                std::mem::replace(&mut self.viewer, viewer),
            ),
        );
        if is_new {
            self.bind_initial_nodes();
        }
    }

    fn layer_view(&self) -> LayerView {
        let bound = |stack: Stack| {
            Some((
                self.stacks.top(stack)?,
                self.stacks.bound(stack, &self.graph).1,
            ))
        };
        LayerView {
            layer: self.layers.current,
            camera: self.camera(),
            has_headlight: self.has_headlight(),
            has_viewpoint: self.stacks.top(Stack::Viewpoint).is_some(),
            is_pickable: !matches!(
                self.graph.role(self.layers.current),
                Role::Group(Group {
                    purpose: Purpose::Layer {
                        pickable: false,
                        ..
                    },
                    ..
                })
            ),
            background: bound(Stack::Background),
            fog: bound(Stack::Fog),
        }
    }
}
