//! The sources of views. To add one, write its file and add it to [`all`].

mod layers;
mod single;

use super::view::ViewSource;

/// Views are drawn in this order.
pub fn all() -> Vec<Box<dyn ViewSource>> {
    vec![Box::new(single::SingleView), Box::new(layers::LayerViews)]
}
