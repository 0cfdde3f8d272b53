//! The one view of a world that has no layers.

use glam::{Vec3, Vec4};

use crate::render::view::{PictureRequest, View, ViewSource};
use crate::world::Layers;

/// Gives the user's view, which clears the picture to the colour of the sky.
pub struct SingleView;

impl ViewSource for SingleView {
    fn views<'a>(&mut self, picture: &PictureRequest<'a>) -> Vec<View<'a>> {
        let Layers::Single(layer) = &picture.extract.layers else {
            return Vec::new();
        };
        let sky = match &layer.background {
            Some(background) => background.gradient[0].1 * (1.0 - background.transparency),
            None if layer.has_viewpoint => Vec3::ZERO,
            None => picture.settings.studio_color,
        };
        let clear = if picture.settings.is_transparent {
            Vec4::ZERO
        } else {
            sky.extend(1.0)
        };
        vec![View {
            clear: Some(clear),
            ..picture.view_of("world", layer)
        }]
    }
}
