//! The views of a LayerSet.

use crate::render::view::{PictureRequest, View, ViewSource};
use crate::world::Layers;

/// Gives a view for each layer. Each has its own camera and depth, and covers the ones below.
pub struct LayerViews;

impl ViewSource for LayerViews {
    fn views<'a>(&mut self, picture: &PictureRequest<'a>) -> Vec<View<'a>> {
        match &picture.extract.layers {
            Layers::Stacked(layers) => layers
                .iter()
                .map(|layer| picture.view_of("layer", layer))
                .collect(),
            Layers::Single(_) => Vec::new(),
        }
    }
}
