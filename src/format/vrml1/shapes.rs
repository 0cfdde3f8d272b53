//! Shapes, with the Appearance and the vertex data that they inherit.

use glam::{Affine2, Vec2, Vec3};

use super::Converter;
use super::properties::{Binding, Materials};
use super::syntax::Node;
use crate::field::FieldType::{MFFloat, MFInt32, MFString, SFFloat, SFInt32};
use crate::field::{Array, NodeId, Value};
use crate::format::builder::Parent;
use crate::geometry::{Flaws, Grid};

/// The faces or lines of a shape.
struct Primitives {
    index: Array<i32>,
    /// Where the file's own lists do not fit them, as for strips: for each entry, its place in the file's list of points.
    origins: Option<Vec<usize>>,
}

/// What is shared among the shapes that inherit it.
#[derive(Clone, Copy)]
enum Part {
    Coordinate,
    Normal,
    TextureCoordinate,
    Color,
    Texture,
    /// Of the material with this number, for faces or for lines.
    Appearance(usize, bool),
}

impl Converter<'_, '_> {
    /// Says whether the node is a shape.
    pub(super) fn add_shape(
        &mut self,
        nodes: &[Node],
        kind: &str,
        node: &Node,
        name: Option<&str>,
    ) -> bool {
        let mut size = |field: &str, usual: f32| self.get(node, field, SFFloat, usual);
        let (type_name, fields, parts): (_, _, &[_]) = match kind {
            "Cube" => {
                let size = Vec3::from(["width", "height", "depth"].map(|side| size(side, 2.0)));
                return self.add_cube(node, name, size).is_some();
            }
            "Sphere" => (
                "Sphere",
                vec![("radius", Value::Float(size("radius", 1.0)))],
                &[],
            ),
            "Cone" | "Cylinder" => {
                let fields = [("radius", 1.0), ("bottomRadius", 1.0), ("height", 2.0)]
                    .map(|(field, usual)| (field, Value::Float(size(field, usual))));
                let parts = [("side", "SIDES"), ("top", "TOP"), ("bottom", "BOTTOM")];
                (
                    kind,
                    fields.into(),
                    if kind == "Cone" {
                        &[parts[0], parts[2]]
                    } else {
                        &{ parts }
                    },
                )
            }
            "AsciiText" | "Text2" | "Text3" => return self.add_text(node, name).is_some(),
            "IndexedFaceSet"
            | "IndexedLineSet"
            | "IndexedTriangleStripSet"
            | "FaceSet"
            | "LineSet"
            | "TriangleStripSet"
            | "QuadMesh"
            | "PointSet" => {
                let before = self.state.clone();
                node.children
                    .iter()
                    .for_each(|&own| _ = self.take_property(nodes[own].type_name, &nodes[own]));
                self.applied
                    .extend(node.children.iter().map(|&own| nodes[own].at));
                self.add_mesh(kind, node, name);
                self.state = before;
                return true;
            }
            _ => return false,
        };
        let has = |word: &str| {
            node.field("parts").is_none()
                || [word, "ALL"]
                    .iter()
                    .any(|word| node.word("parts").contains(word))
        };
        let is_split = !parts.is_empty()
            && self.has_many_materials()
            && matches!(
                self.state.material_binding,
                Binding::Each {
                    is_vertex: false,
                    ..
                }
            );
        for number in 0..if is_split { parts.len() } else { 1 } {
            let shown = parts.iter().enumerate().map(|(own, &(field, word))| {
                (
                    field,
                    Value::Bool(has(word) && (!is_split || own == number)),
                )
            });
            let solid = (
                "solid",
                Value::Bool(parts.iter().all(|(_, word)| has(word))),
            );
            let geometry = self.shape(node, name.filter(|_| number == 0), number, true);
            self.make(
                geometry,
                type_name,
                None,
                node.at,
                fields.iter().cloned().chain(shown).chain([solid]),
            );
        }
        true
    }

    fn add_cube(&mut self, node: &Node, name: Option<&str>, size: Vec3) -> Option<NodeId> {
        let geometry = self.shape(node, name, 0, true);
        if !(self.has_many_materials()
            && matches!(
                self.state.material_binding,
                Binding::Each {
                    is_vertex: false,
                    ..
                }
            ))
        {
            return Some(self.make(
                geometry,
                "Box",
                None,
                node.at,
                [("size", Value::Vec3f(size))],
            ));
        }
        // Front, back, left, right, top and bottom.
        let index = [
            4, 5, 7, 6, -1, 1, 0, 2, 3, -1, 0, 4, 6, 2, -1, 5, 1, 3, 7, -1, 6, 7, 3, 2, -1, 0, 1,
            5, 4, -1,
        ];
        let colors = (0..6)
            .map(|face| face % self.colors().len() as i32)
            .collect();
        let fields = [
            ("coordIndex", Value::Ints(index.into_iter().collect())),
            ("colorPerVertex", Value::Bool(false)),
            ("colorIndex", Value::Ints(colors)),
        ];
        let faces = self.make(geometry, "IndexedFaceSet", None, node.at, fields);
        let corners = (0..8).map(|corner| {
            (Vec3::from([1, 2, 4].map(|axis| f32::from(corner & axis != 0))) - 0.5) * size
        });
        self.make(
            self.field_of(faces, "coord"),
            "Coordinate",
            None,
            node.at,
            [("point", Value::Vec3fs(corners.collect()))],
        );
        self.add_colors(faces, node.at);
        Some(faces)
    }

    fn add_text(&mut self, node: &Node, name: Option<&str>) -> Option<NodeId> {
        let fields = [
            (
                "string",
                Value::Strings(self.list(node, "string", MFString)),
            ),
            ("length", Value::Floats(self.list(node, "width", MFFloat))),
        ];
        let geometry = self.shape(node, name, 0, true);
        let (text, (size, family, style)) = (
            self.make(geometry, "Text", None, node.at, fields),
            self.state.font,
        );
        let justify = [("CENTER", "MIDDLE"), ("RIGHT", "END")]
            .into_iter()
            .find(|(old, _)| *old == node.word("justification"))
            .map_or("BEGIN", |(_, new)| new);
        let words = [("family", family), ("justify", justify)]
            .map(|(field, word)| (field, Value::Strings(vec![word.into()].into())));
        let others = [
            ("size", Value::Float(size)),
            ("style", Value::String(style.into())),
            (
                "spacing",
                Value::Float(self.get(node, "spacing", SFFloat, 1.0)),
            ),
        ];
        Some(self.make(
            self.field_of(text, "fontStyle"),
            "FontStyle",
            None,
            node.at,
            words.into_iter().chain(others),
        ))
    }

    fn add_mesh(&mut self, kind: &str, node: &Node, name: Option<&str>) {
        let (state, has_faces) = (
            self.state.clone(),
            !kind.ends_with("LineSet") && kind != "PointSet",
        );
        let (geometry, primitives) = (
            self.shape(node, name, 0, has_faces),
            self.primitives(kind, node),
        );
        let is_colored = self.has_many_materials() && state.material_binding != Binding::Overall;
        if kind == "PointSet" {
            let (set, colors) = (self.make(geometry, kind, None, node.at, []), self.colors());
            let points = primitives
                .index
                .iter()
                .filter_map(|&point| state.points.0.get(point as usize).copied());
            self.make(
                self.field_of(set, "coord"),
                "Coordinate",
                None,
                node.at,
                [("point", Value::Vec3fs(points.collect()))],
            );
            if is_colored {
                let colors = colors
                    .iter()
                    .copied()
                    .cycle()
                    .take(primitives.index.len())
                    .collect();
                self.make(
                    self.field_of(set, "color"),
                    "Color",
                    None,
                    node.at,
                    [("color", Value::Vec3fs(colors))],
                );
            }
            return;
        }
        let mut fields = vec![
            ("coordIndex", Value::Ints(primitives.index.clone())),
            ("ccw", Value::Bool(state.ccw != Some(false))),
            ("solid", Value::Bool(state.is_solid && state.ccw.is_some())),
            ("creaseAngle", Value::Float(state.crease_angle)),
        ];
        let (has_normals, has_coords) = (
            has_faces && !state.normals.0.is_empty(),
            has_faces && !state.tex_coords.0.is_empty() && state.texture.is_some(),
        );
        if is_colored {
            let count = self.colors().len();
            fields.extend(self.bound(
                node,
                &primitives,
                "materialIndex",
                state.material_binding,
                count,
                ["colorPerVertex", "colorIndex"],
            ));
        }
        if has_normals {
            fields.extend(self.bound(
                node,
                &primitives,
                "normalIndex",
                state.normal_binding,
                state.normals.0.len(),
                ["normalPerVertex", "normalIndex"],
            ));
        }
        if has_coords {
            fields.extend(self.bound(
                node,
                &primitives,
                "textureCoordIndex",
                Binding::Each {
                    is_vertex: true,
                    is_indexed: true,
                },
                state.tex_coords.0.len(),
                ["", "texCoordIndex"],
            ));
        }
        let set = self.make(
            geometry,
            if has_faces {
                "IndexedFaceSet"
            } else {
                "IndexedLineSet"
            },
            None,
            node.at,
            fields,
        );
        self.share(set, "coord", Part::Coordinate, |this, parent| {
            this.make(
                parent,
                "Coordinate",
                None,
                node.at,
                [("point", Value::Vec3fs(state.points.0))],
            )
        });
        if is_colored {
            self.add_colors(set, node.at);
        }
        if has_normals {
            self.share(set, "normal", Part::Normal, |this, parent| {
                this.make(
                    parent,
                    "Normal",
                    None,
                    node.at,
                    [("vector", Value::Vec3fs(state.normals.0))],
                )
            });
        }
        if has_coords {
            self.share(set, "texCoord", Part::TextureCoordinate, |this, parent| {
                // What a TextureTransform cannot do is done to the coordinates.
                let left =
                    as_transform(state.texture_matrix.0).1.inverse() * state.texture_matrix.0;
                let is_whole = left.abs_diff_eq(Affine2::IDENTITY, 1e-5) || !left.is_finite();
                let coords = if is_whole {
                    state.tex_coords.0
                } else {
                    state
                        .tex_coords
                        .0
                        .iter()
                        .map(|&coord| left.transform_point2(coord))
                        .collect()
                };
                this.make(
                    parent,
                    "TextureCoordinate",
                    None,
                    node.at,
                    [("point", Value::Vec2fs(coords))],
                )
            });
        }
    }

    fn primitives(&mut self, kind: &str, node: &Node) -> Primitives {
        let (first, count) = (
            self.get(node, "startIndex", SFInt32, 0).max(0),
            self.state.points.0.len() as i32,
        );
        let index: Array<i32> = match kind {
            _ if kind.starts_with("Indexed") => self.list(node, "coordIndex", MFInt32),
            "PointSet" => (first..count)
                .take(self.get(node, "numPoints", SFInt32, -1) as u32 as usize)
                .collect(),
            "QuadMesh" => {
                let [columns, rows] = ["verticesPerRow", "verticesPerColumn"]
                    .map(|field| self.get(node, field, SFInt32, 1));
                let quads = Grid::new(columns, rows, count as usize, &mut Flaws::default())
                    .map(Grid::quads)
                    .unwrap_or_default();
                quads
                    .into_iter()
                    .map(|point| {
                        if point < 0 {
                            -1
                        } else {
                            point.saturating_add(first)
                        }
                    })
                    .collect()
            }
            _ => {
                let (lengths, mut points, mut index) = (
                    self.get(node, "numVertices", MFInt32, Array::from(vec![-1])),
                    first..count,
                    Vec::new(),
                );
                lengths.iter().for_each(|&length| {
                    index.extend(points.by_ref().take(length as u32 as usize).chain([-1]))
                });
                index.into()
            }
        };
        if !kind.ends_with("StripSet") {
            return Primitives {
                index,
                origins: None,
            };
        }
        let (mut origins, mut length) = (Vec::new(), 0);
        for (at, &point) in index.iter().enumerate() {
            length = if point < 0 { 0 } else { length + 1 };
            if length >= 3 {
                origins.extend(if length % 2 == 1 {
                    [at - 2, at - 1, at, usize::MAX]
                } else {
                    [at - 1, at - 2, at, usize::MAX]
                });
            }
        }
        Primitives {
            index: origins
                .iter()
                .map(|&at| index.get(at).copied().unwrap_or(-1))
                .collect(),
            origins: Some(origins),
        }
    }

    /// A binding as X3D's flag and index list. Indices past the last value start again from the first.
    fn bound<'f>(
        &mut self,
        node: &Node,
        primitives: &Primitives,
        field: &str,
        binding: Binding,
        count: usize,
        [flag, list]: [&'f str; 2],
    ) -> [(&'f str, Value); 2] {
        let faces = primitives
            .index
            .split(|&point| point < 0)
            .filter(|run| !run.is_empty())
            .count() as i32;
        let given = Some(self.list::<i32>(node, field, MFInt32))
            .filter(|given| given.first().is_some_and(|&first| first >= 0));
        let mut corners = 0..;
        let (is_vertex, index): (bool, Vec<i32>) = match (binding, given, &primitives.origins) {
            (Binding::Overall, ..) => (false, vec![0; faces as usize]),
            (
                Binding::Each {
                    is_vertex: true,
                    is_indexed: true,
                },
                Some(given),
                Some(origins),
            ) => (
                true,
                origins
                    .iter()
                    .map(|&at| given.get(at).copied().unwrap_or(-1))
                    .collect(),
            ),
            (
                Binding::Each {
                    is_vertex,
                    is_indexed: true,
                },
                Some(given),
                _,
            ) => (is_vertex, given.to_vec()),
            (
                Binding::Each {
                    is_vertex: true,
                    is_indexed: false,
                },
                _,
                None,
            ) if node.field("coordIndex").is_some() => (
                true,
                primitives
                    .index
                    .iter()
                    .map(|&point| {
                        if point < 0 {
                            -1
                        } else {
                            corners.next().unwrap_or(0)
                        }
                    })
                    .collect(),
            ),
            (
                Binding::Each {
                    is_vertex: true, ..
                },
                ..,
            ) => (true, primitives.index.to_vec()),
            (Binding::Each { .. }, ..) => (false, (0..faces).collect()),
        };
        let index: Array<i32> = index
            .into_iter()
            .map(|item| {
                if item < 0 {
                    -1
                } else {
                    item % count.max(1) as i32
                }
            })
            .collect();
        [
            (flag, Value::Bool(is_vertex)),
            (
                list,
                Value::Ints(if is_vertex && index == primitives.index {
                    Array::default()
                } else {
                    index
                }),
            ),
        ]
    }

    /// Makes a Shape with its Appearance. Gives the place of its geometry.
    fn shape(
        &mut self,
        node: &Node,
        name: Option<&str>,
        material: usize,
        has_faces: bool,
    ) -> Parent<'static> {
        let (parent, at, state) = (self.placed(node.at), node.at, self.state.clone());
        let shape = self.make(parent, "Shape", name, at, []);
        self.share(
            shape,
            "appearance",
            Part::Appearance(material, has_faces && state.is_lit),
            |this, parent| {
                let appearance = this.make(parent, "Appearance", None, at, []);
                this.make(
                    this.field_of(appearance, "material"),
                    "Material",
                    None,
                    at,
                    material_fields(&state.materials.0, material, has_faces && state.is_lit),
                );
                if let Some(((type_name, fields), _)) = state.texture {
                    this.share(appearance, "texture", Part::Texture, |this, parent| {
                        this.make(parent, type_name, None, at, fields)
                    });
                    if state.texture_matrix.0 != Affine2::IDENTITY {
                        this.make(
                            this.field_of(appearance, "textureTransform"),
                            "TextureTransform",
                            None,
                            at,
                            as_transform(state.texture_matrix.0).0,
                        );
                    }
                }
                appearance
            },
        );
        self.field_of(shape, "geometry")
    }

    fn has_many_materials(&self) -> bool {
        self.colors().len() > 1
    }

    /// The diffuse colours, or for a material that only glows the emissive ones.
    fn colors(&self) -> Array<Vec3> {
        let Materials {
            diffuse, emissive, ..
        } = &self.state.materials.0;
        if diffuse.len() <= 1 && diffuse.iter().all(|color| *color == Vec3::ZERO) {
            emissive
        } else {
            diffuse
        }
        .clone()
    }

    fn add_colors(&mut self, geometry: NodeId, at: usize) {
        let (colors, transparency) = (self.colors(), self.state.materials.0.transparency.clone());
        self.share(geometry, "color", Part::Color, |this, parent| {
            if transparency.windows(2).all(|pair| pair[0] == pair[1]) {
                return this.make(
                    parent,
                    "Color",
                    None,
                    at,
                    [("color", Value::Vec3fs(colors))],
                );
            }
            let colors = colors
                .iter()
                .zip(transparency.iter().cycle())
                .map(|(color, transparency)| color.extend(1.0 - transparency));
            this.make(
                parent,
                "ColorRGBA",
                None,
                at,
                [("color", Value::Vec4fs(colors.collect()))],
            )
        });
    }

    /// Puts into a field what an earlier shape has made of the same properties, or else what `make` makes.
    fn share(
        &mut self,
        node: NodeId,
        field: &str,
        part: Part,
        make: impl FnOnce(&mut Self, Parent<'static>) -> NodeId,
    ) {
        let (state, parent) = (&self.state, self.field_of(node, field));
        let texture = state.texture.as_ref().map_or(0, |(_, at)| *at);
        let moved = bytemuck::cast::<_, [u32; 6]>(state.texture_matrix.0.to_cols_array())
            .iter()
            .fold(0_usize, |sum, &bits| {
                sum.wrapping_mul(1_000_003) ^ bits as usize
            });
        let key = match part {
            Part::Coordinate => [0, state.points.1, 0, 0],
            Part::Normal => [1, state.normals.1, 0, 0],
            Part::TextureCoordinate => [2, state.tex_coords.1, moved, 0],
            Part::Color => [3, state.materials.1, 0, 0],
            Part::Texture => [4, texture, 0, 0],
            Part::Appearance(number, is_lit) => [
                5 + 2 * number + usize::from(is_lit),
                state.materials.1,
                texture,
                moved,
            ],
        };
        match self.shared.get(&key) {
            Some(&known) => self.builder.use_again(parent, known),
            None => {
                let made = make(self, parent);
                self.shared.insert(key, made);
            }
        }
    }
}

/// Lines and points are not lit, so there the diffuse colour glows.
fn material_fields(
    materials: &Materials,
    number: usize,
    is_lit: bool,
) -> [(&'static str, Value); 6] {
    fn pick<T: Copy + Default>(items: &[T], number: usize) -> T {
        items
            .get(number % items.len().max(1))
            .copied()
            .unwrap_or_default()
    }
    let [ambient, diffuse, specular, emissive] = [
        &materials.ambient,
        &materials.diffuse,
        &materials.specular,
        &materials.emissive,
    ]
    .map(|colors| pick(colors, number));
    let (diffuse, emissive) = if is_lit || emissive != Vec3::ZERO {
        (diffuse, emissive)
    } else {
        (Vec3::ZERO, diffuse)
    };
    [
        ("diffuseColor", Value::Vec3f(diffuse)),
        ("specularColor", Value::Vec3f(specular)),
        ("emissiveColor", Value::Vec3f(emissive)),
        (
            "ambientIntensity",
            Value::Float((ambient.element_sum() / diffuse.element_sum()).min(1.0)),
        ),
        (
            "shininess",
            Value::Float(pick(&materials.shininess, number)),
        ),
        (
            "transparency",
            Value::Float(pick(&materials.transparency, number)),
        ),
    ]
}

/// The nearest TextureTransform, which moves, then turns, then scales: its fields, and its matrix.
fn as_transform(matrix: Affine2) -> ([(&'static str, Value); 3], Affine2) {
    let first_row = matrix.matrix2.row(0);
    let (scale, angle) = (
        Vec2::new(
            first_row.length(),
            matrix.matrix2.determinant() / first_row.length(),
        ),
        -first_row.to_angle(),
    );
    let linear = Affine2::from_scale(scale) * Affine2::from_angle(angle);
    let shift = linear.inverse().transform_vector2(matrix.translation);
    (
        [
            ("scale", Value::Vec2f(scale)),
            ("rotation", Value::Float(angle + 0.0)),
            ("translation", Value::Vec2f(shift)),
        ],
        linear * Affine2::from_translation(shift),
    )
}
