//! Meshes and the queries on them. Knows no nodes.

mod adjacency;
mod attribute;
mod bounds;
mod bvh;
mod extras;
mod extrusion;
mod faces;
mod frustum;
mod geodesy;
mod grid;
mod lines;
mod mesh;
mod normals;
pub mod nurbs;
mod overlap;
mod pose;
pub mod primitives;
mod query;
mod spatial_index;
mod triangulate;
mod trimming;

pub use attribute::{Attribute, Binding, Colors, Flaws, Points};
pub use bounds::Bounds;
pub use bvh::Bvh;
pub use extras::{Channel, CoordSource, ExtraData, Extras, Generator, MAX_COORD_SETS};
pub use extrusion::Sweep;
pub use faces::Faces;
pub use frustum::Frustum;
pub use geodesy::GeoSystem;
pub use grid::Grid;
pub use lines::Strokes;
pub use mesh::{Mesh, Model, PackedNormal, TexCoords, Topology, VertexAlpha, pack_color};
pub use pose::{Pose, decompose, facing, rotation_of, scale_of};
pub use query::{Contact, Ray, Triangle};
pub use spatial_index::SpatialIndex;
pub use trimming::trimmed_cells;
