//! The tests that culling makes against one view.

use std::sync::Arc;

use glam::DVec3;

use crate::geometry::{Bounds, Frustum, Mesh};
use crate::render::scene::ViewLights;
use crate::render::view::View;
use crate::world::{OccurrenceId, Rectangle, World};

/// How far, in pixels, the outline of a curved primitive may stray from the true one.
const OUTLINE_TOLERANCE: f64 = 0.35;

/// A view's frustum, eye and pixel size, computed once for culling.
pub struct Culler<'a> {
    pub world: &'a World,
    pub frustum: Frustum,
    pub eye: DVec3,
    pub forward: DVec3,
    view: &'a View<'a>,
    lights: &'a ViewLights,
    /// The length that a pixel covers at a depth of 1.
    pixel_size: f64,
}

impl<'a> Culler<'a> {
    pub fn new(world: &'a World, view: &'a View<'a>, lights: &'a ViewLights) -> Self {
        Self {
            world,
            frustum: view.camera.frustum(),
            eye: view.camera.pose.position,
            forward: view.camera.pose.forward(),
            view,
            lights,
            pixel_size: view.camera.pixel_size(1.0),
        }
    }

    /// Where in the target the shapes of a scope are drawn; `None` if they are in another layer.
    #[inline]
    pub fn viewport(&self, scope: Option<OccurrenceId>) -> Option<Rectangle> {
        self.view
            .layer
            .viewport_of(self.world, scope, self.view.camera.rectangle())
    }

    pub fn viewport_if_visible(
        &self,
        bounds: &Bounds,
        scope: Option<OccurrenceId>,
    ) -> Option<Rectangle> {
        self.frustum
            .intersects(bounds)
            .then(|| self.viewport(scope))?
    }

    #[inline]
    pub fn scope_index(&self, scope: Option<OccurrenceId>) -> u32 {
        self.lights.scope_index(self.world, scope)
    }

    /// The coarsest version of a mesh that looks right, given its radius and the depth of its nearest part.
    #[inline]
    pub fn level_of_detail<'m>(
        &self,
        mut mesh: &'m Arc<Mesh>,
        radius: f64,
        depth: f64,
    ) -> &'m Arc<Mesh> {
        let camera = &self.view.camera;
        let depth = if camera.is_perspective() {
            depth.max(camera.near)
        } else {
            1.0
        };
        let allowed = OUTLINE_TOLERANCE * self.pixel_size * depth;
        while let Some(coarser) = &mesh.coarser
            && f64::from(coarser.error) * radius <= allowed
        {
            mesh = coarser;
        }
        mesh
    }
}
