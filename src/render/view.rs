//! One layer of a world, seen through its camera.

use std::sync::Arc;

use super::influences::Influences;
use crate::geometry::{Frustum, Mesh};
use crate::scene::Graph;
use crate::world::{Camera, LayerId, OccurrenceId, Rectangle, World};

/// How far, in pixels, the outline of a curved primitive may stray from the true one.
const OUTLINE_TOLERANCE: f64 = 0.35;

pub struct View<'a> {
    pub world: &'a World,
    pub camera: &'a Camera,
    pub influences: &'a Influences,
    pub frustum: Frustum,
    graph: &'a Graph,
    /// `None` in a world with neither layers nor viewports.
    layer: Option<LayerId>,
    /// At a depth of 1.
    pixel_size: f64,
}

impl<'a> View<'a> {
    pub fn new(
        graph: &'a Graph,
        world: &'a World,
        layer: LayerId,
        camera: &'a Camera,
        influences: &'a Influences,
    ) -> Self {
        let layer = world.has_viewports().then_some(layer);
        Self {
            world,
            camera,
            influences,
            frustum: camera.frustum(),
            graph,
            layer,
            pixel_size: camera.pixel_size(1.0),
        }
    }

    /// Where in the picture the shapes of a scope are drawn; `None` if nowhere.
    pub fn viewport_area(&self, scope: Option<OccurrenceId>) -> Option<Rectangle> {
        let whole = self.camera.rectangle();
        match (self.layer, scope) {
            (Some(layer), Some(scope)) => Some(self.world.viewport_of(self.graph, scope, whole))
                .filter(|viewport_area| {
                    !viewport_area.is_empty() && self.world.layer_of(scope) == layer
                }),
            (Some(Some(_)), None) => None,
            _ => Some(whole),
        }
    }

    /// The coarsest version of a mesh that looks right, given its radius and the depth of its nearest part.
    pub fn detailed_enough<'m>(
        &self,
        mut mesh: &'m Arc<Mesh>,
        radius: f64,
        depth: f64,
    ) -> &'m Arc<Mesh> {
        let depth = if self.camera.is_perspective() {
            depth.max(self.camera.near)
        } else {
            1.0
        };
        let allowed = OUTLINE_TOLERANCE * self.pixel_size * depth;
        while let Some(coarser) = mesh
            .coarser
            .as_ref()
            .filter(|coarser| f64::from(coarser.error) * radius <= allowed)
        {
            mesh = coarser;
        }
        mesh
    }
}
