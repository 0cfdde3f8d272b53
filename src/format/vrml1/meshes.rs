//! Sets of faces, lines and points, with the vertex data that they inherit.

use glam::{Affine2, Vec2};

use super::Converter;
use super::appearance::{Part, TextureTransform, Topology};
use super::properties::{Binding, State};
use super::syntax::Node;
use crate::field::FieldType::{MFInt32, SFInt32};
use crate::field::{Array, NodeId, Value};
use crate::format::builder::Parent;
use crate::geometry::{Grid, MeshFaults};

/// The faces, lines or points of a shape, as X3D's `coordIndex`.
struct Primitives {
    index: Array<i32>,
    /// Strips are cut into triangles, which the file's lists do not fit. This gives each entry's place in those lists.
    origins: Option<Vec<usize>>,
}

impl Converter<'_, '_> {
    pub(super) fn add_mesh(&mut self, kind: &str, node: &Node, name: Option<&str>) {
        let has_faces = !kind.ends_with("LineSet") && kind != "PointSet";
        let topology = if has_faces {
            Topology::Faces
        } else {
            Topology::LinesOrPoints
        };
        let geometry = self.shape(node, name, 0, topology);
        let primitives = self.primitives(kind, node);
        match kind {
            "PointSet" => self.add_point_set(geometry, &primitives.index, node.at),
            _ => self.add_indexed_set(geometry, node, &primitives, topology),
        }
    }

    fn has_bound_colors(&self) -> bool {
        self.has_many_materials() && self.state.material_binding != Binding::Overall
    }

    fn add_point_set(&mut self, geometry: Parent, index: &[i32], at: usize) {
        let set = self.make(geometry, "PointSet", None, at, []);
        let (all, _) = &self.state.points;
        let points = index.iter().filter_map(|&point| all.get(point as usize));
        let points = Value::Vec3fs(points.copied().collect());
        self.make_in(set, "coord", "Coordinate", at, [("point", points)]);
        if self.has_bound_colors() {
            let colors = self.colors();
            let colors = Value::Vec3fs(colors.iter().copied().cycle().take(index.len()).collect());
            self.make_in(set, "color", "Color", at, [("color", colors)]);
        }
    }

    fn add_indexed_set(
        &mut self,
        geometry: Parent,
        node: &Node,
        primitives: &Primitives,
        topology: Topology,
    ) {
        let state = self.state.clone();
        let has_faces = topology == Topology::Faces;
        let has_colors = self.has_bound_colors();
        let has_normals = has_faces && !state.normals.0.is_empty();
        let has_tex_coords = has_faces && !state.tex_coords.0.is_empty() && state.texture.is_some();

        let mut fields = vec![
            ("coordIndex", Value::Ints(primitives.index.clone())),
            ("ccw", Value::Bool(state.ccw != Some(false))),
            ("solid", Value::Bool(state.is_solid && state.ccw.is_some())),
            ("creaseAngle", Value::Float(state.crease_angle)),
        ];
        let color_count = self.colors().len();
        let mut index_for = |field, binding, count| {
            Value::Ints(self.bound_index(node, primitives, field, binding, count))
        };
        if has_colors {
            let binding = state.material_binding;
            let index = index_for("materialIndex", binding, color_count);
            fields.push(("colorPerVertex", Value::Bool(binding.is_per_vertex())));
            fields.push(("colorIndex", index));
        }
        if has_normals {
            let binding = state.normal_binding;
            let index = index_for("normalIndex", binding, state.normals.0.len());
            fields.push(("normalPerVertex", Value::Bool(binding.is_per_vertex())));
            fields.push(("normalIndex", index));
        }
        if has_tex_coords {
            let count = state.tex_coords.0.len();
            let index = index_for("textureCoordIndex", Binding::PerVertexIndexed, count);
            fields.push(("texCoordIndex", index));
        }
        let type_name = match topology {
            Topology::Faces => "IndexedFaceSet",
            Topology::LinesOrPoints => "IndexedLineSet",
        };
        let set = self.make(geometry, type_name, None, node.at, fields);

        self.share_points(set, node.at);
        if has_colors {
            self.add_colors(set, node.at);
        }
        if has_normals {
            self.share_normals(set, node.at);
        }
        if has_tex_coords {
            self.share_tex_coords(set, node.at);
        }
    }

    fn share_points(&mut self, set: NodeId, at: usize) {
        self.share(set, "coord", Part::Coordinate, |this, parent| {
            let points = Value::Vec3fs(this.state.points.0.clone());
            this.make(parent, "Coordinate", None, at, [("point", points)])
        });
    }

    fn share_normals(&mut self, set: NodeId, at: usize) {
        self.share(set, "normal", Part::Normal, |this, parent| {
            let normals = Value::Vec3fs(this.state.normals.0.clone());
            this.make(parent, "Normal", None, at, [("vector", normals)])
        });
    }

    fn share_tex_coords(&mut self, set: NodeId, at: usize) {
        self.share(set, "texCoord", Part::TextureCoordinate, |this, parent| {
            let coords = Value::Vec2fs(sheared_tex_coords(&this.state));
            this.make(parent, "TextureCoordinate", None, at, [("point", coords)])
        });
    }

    fn primitives(&mut self, kind: &str, node: &Node) -> Primitives {
        let first = self.get(node, "startIndex", SFInt32, 0).max(0);
        let count = self.state.points.0.len() as i32;
        let mut points = first..count;
        // A length of -1 takes all the points that are left.
        let unsigned = |length: i32| length as u32 as usize;
        let index: Array<i32> = match kind {
            _ if kind.starts_with("Indexed") => self.list(node, "coordIndex", MFInt32),
            "PointSet" => {
                let length = self.get(node, "numPoints", SFInt32, -1);
                points.take(unsigned(length)).collect()
            }
            "QuadMesh" => {
                let columns = self.get(node, "verticesPerRow", SFInt32, 1);
                let rows = self.get(node, "verticesPerColumn", SFInt32, 1);
                let grid = Grid::new(columns, rows, count as usize, &mut MeshFaults::default());
                let quads = grid.map(Grid::quads).unwrap_or_default();
                map_indices(quads, |point| point.saturating_add(first))
            }
            _ => {
                let lengths = self.get(node, "numVertices", MFInt32, Array::from(vec![-1]));
                let mut index = Vec::new();
                for &length in lengths.iter() {
                    index.extend(points.by_ref().take(unsigned(length)).chain([-1]));
                }
                index.into()
            }
        };
        if kind.ends_with("StripSet") {
            return Primitives::of_strips(&index);
        }
        Primitives {
            index,
            origins: None,
        }
    }

    /// Gives X3D's index list for a binding of `count` values. Indices past the last value start again from the first.
    fn bound_index(
        &mut self,
        node: &Node,
        primitives: &Primitives,
        field: &str,
        binding: Binding,
        count: usize,
    ) -> Array<i32> {
        use Binding::{Overall, PerPart, PerPartIndexed, PerVertex, PerVertexIndexed};

        let corners = &primitives.index;
        let runs = corners.split(|&point| point < 0);
        let faces = runs.filter(|run| !run.is_empty()).count() as i32;
        let given = self.list::<i32>(node, field, MFInt32);
        let is_given = given.first().is_some_and(|&first| first >= 0);
        let index = match (binding, &primitives.origins) {
            (Overall, _) => vec![0; faces as usize],
            (PerVertexIndexed, Some(origins)) if is_given => gather(&given, origins),
            (PerVertexIndexed | PerPartIndexed, _) if is_given => given.to_vec(),
            (PerVertex, None) if node.field("coordIndex").is_some() => {
                let mut numbers = 0..;
                map_indices(corners.iter().copied(), |_| numbers.next().unwrap_or(0))
            }
            (PerVertex | PerVertexIndexed, _) => corners.to_vec(),
            (PerPart | PerPartIndexed, _) => (0..faces).collect(),
        };
        let index: Array<i32> = map_indices(index, |item| item % count.max(1) as i32);
        // An empty list stands for a copy of `coordIndex`.
        if binding.is_per_vertex() && index == *corners {
            return Array::default();
        }
        index
    }
}

impl Primitives {
    /// Cuts strips into triangles that all turn the same way.
    fn of_strips(strips: &[i32]) -> Self {
        const END: usize = usize::MAX;
        let mut origins = Vec::new();
        let mut length = 0;
        for (at, &point) in strips.iter().enumerate() {
            length = if point < 0 { 0 } else { length + 1 };
            match length {
                ..3 => {}
                _ if length % 2 == 1 => origins.extend([at - 2, at - 1, at, END]),
                _ => origins.extend([at - 1, at - 2, at, END]),
            }
        }
        Self {
            index: gather(strips, &origins).into(),
            origins: Some(origins),
        }
    }
}

/// Gives the entries at these places, and -1 for a place past the end.
fn gather(list: &[i32], places: &[usize]) -> Vec<i32> {
    let entry = |&at: &usize| list.get(at).copied().unwrap_or(-1);
    places.iter().map(entry).collect()
}

/// Changes each entry of an index list, except the negative ones that end its runs.
fn map_indices<C: FromIterator<i32>>(
    index: impl IntoIterator<Item = i32>,
    mut change: impl FnMut(i32) -> i32,
) -> C {
    let entry = |item| if item < 0 { -1 } else { change(item) };
    index.into_iter().map(entry).collect()
}

/// Applies to the coordinates whatever part of the texture matrix a TextureTransform cannot express.
fn sheared_tex_coords(state: &State) -> Array<Vec2> {
    let (matrix, _) = state.texture_matrix;
    let (coords, _) = &state.tex_coords;
    let shear = TextureTransform::nearest(matrix).matrix().inverse() * matrix;
    if shear.abs_diff_eq(Affine2::IDENTITY, 1e-5) || !shear.is_finite() {
        return coords.clone();
    }
    coords
        .iter()
        .map(|&coord| shear.transform_point2(coord))
        .collect()
}
