//! What a kind of drawable must say of itself.

use super::gpu::Gpu;
use super::queue::DrawQueue;
use super::technique::{ChooseTechnique, MeshSide, Technique};
use crate::world::Extract;

/// A kind of thing that can be drawn.
///
/// One that draws the world's shapes needs only [`Self::technique`]: its shapes are then uploaded,
/// batched, culled and sorted into phases like all others. One that has state or draws of its own
/// has the other two methods.
pub trait Drawable: Send + Sync {
    /// How it draws this side of a mesh; `None` if the mesh is not of its kind.
    fn technique(&self, _subject: MeshSide) -> Option<&'static Technique> {
        None
    }

    /// Brings its own state up to date. It is called once for each picture, before any view is queued.
    fn prepare(&mut self, _gpu: &Gpu, _extract: &Extract) {}

    /// Adds its own draws to a view.
    fn queue(&self, _queue: &mut DrawQueue) {}
}

/// The first drawable that has a technique for a mesh draws it.
impl ChooseTechnique for Vec<Box<dyn Drawable>> {
    fn choose(&self, subject: MeshSide) -> Option<&'static Technique> {
        self.iter().find_map(|drawable| drawable.technique(subject))
    }
}
