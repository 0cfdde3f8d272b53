//! Groups of fields, with their behaviour, that nodes of several components share.

mod bindable;
mod blend;
mod geo;
mod grouping;
mod misc;
mod patterns;
mod player;
mod timing;
mod url_object;
mod vertices;

pub use bindable::Bindable;
pub use blend::{Blend, Span};
pub(crate) use geo::consults_origin;
pub use geo::{GeoFrame, geo_system};
pub use grouping::{Bounded, Grouping, Trs, edit_list};
pub use misc::{Channels, LightSource, PointingSensor, SensorBox, Wrapping};
pub(crate) use patterns::{binds, declares_fields, geometry, groups, points};
pub use player::Player;
pub use timing::{Cycle, Progress, Timing};
pub use url_object::UrlObject;
pub use vertices::{Facets, Polygons, Vertices, polygons_of};
