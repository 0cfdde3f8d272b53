//! The Networking component.

mod anchor;
mod inline;
mod load_sensor;

pub(super) use inline::inline_template;

super::component! {
    "Networking":
    anchor::Anchor,
    inline::Inline,
    load_sensor::LoadSensor,
}
