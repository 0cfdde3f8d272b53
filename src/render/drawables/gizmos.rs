//! The extract's gizmos.

use crate::render::drawable::Drawable;
use crate::render::pipeline_key::Features;
use crate::render::queue::{DrawQueue, TransientMesh};

/// Draws a layer's gizmos a little nearer than they are, so that they show on the shapes they mark.
pub struct Gizmos;

impl Drawable for Gizmos {
    fn queue(&self, queue: &mut DrawQueue) {
        let meshes = queue.view.layer.gizmos.iter().map(|gizmo| TransientMesh {
            mesh: &gizmo.mesh,
            surface: &gizmo.surface,
            to_world: gizmo.to_world,
        });
        queue.add_transient(meshes, |key| key.with(Features::DEPTH_BIAS));
    }
}
