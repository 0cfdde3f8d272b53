//! The Shape and Appearance around each geometry, and the sharing of nodes that come from the same properties.

use glam::{Affine2, Vec2, Vec3};

use super::Converter;
use super::properties::Materials;
use super::syntax::Node;
use crate::field::{Array, NodeId, Value};
use crate::format::builder::Parent;

/// What a shape is made of. Only faces are lit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topology {
    Faces,
    LinesOrPoints,
}

/// A kind of node that is shared among the shapes that inherit the same properties.
#[derive(Clone, Copy)]
pub enum Part {
    Coordinate,
    Normal,
    TextureCoordinate,
    Color,
    Texture,
    Appearance { material: usize, is_lit: bool },
}

/// The fields of a TextureTransform, which translates, then rotates, then scales.
pub struct TextureTransform {
    scale: Vec2,
    rotation: f32,
    translation: Vec2,
}

impl Converter<'_, '_> {
    /// Makes a Shape with the Appearance of the material with this number. Gives the place of its geometry.
    pub(super) fn shape(
        &mut self,
        node: &Node,
        name: Option<&str>,
        material: usize,
        topology: Topology,
    ) -> Parent<'static> {
        let parent = self.placed(node.at);
        let shape = self.make(parent, "Shape", name, node.at, []);
        let is_lit = topology == Topology::Faces && self.state.is_lit;
        let part = Part::Appearance { material, is_lit };
        self.share(shape, "appearance", part, |this, parent| {
            let appearance = this.make(parent, "Appearance", None, node.at, []);
            let fields = material_fields(&this.state.materials.0, material, is_lit);
            this.make_in(appearance, "material", "Material", node.at, fields);
            this.add_texture(appearance, node.at);
            appearance
        });
        self.field_of(shape, "geometry")
    }

    fn add_texture(&mut self, appearance: NodeId, at: usize) {
        let Some(((type_name, fields), _)) = self.state.texture.clone() else {
            return;
        };
        self.share(appearance, "texture", Part::Texture, |this, parent| {
            this.make(parent, type_name, None, at, fields)
        });
        let (matrix, _) = self.state.texture_matrix;
        if matrix != Affine2::IDENTITY {
            let fields = TextureTransform::nearest(matrix).fields();
            self.make_in(
                appearance,
                "textureTransform",
                "TextureTransform",
                at,
                fields,
            );
        }
    }

    pub(super) fn has_many_materials(&self) -> bool {
        self.colors().len() > 1
    }

    /// Gives the diffuse colours, or the emissive ones of a material that only glows.
    pub(super) fn colors(&self) -> Array<Vec3> {
        let Materials {
            diffuse, emissive, ..
        } = &self.state.materials.0;
        let is_black = diffuse.len() <= 1 && diffuse.iter().all(|color| *color == Vec3::ZERO);
        if is_black { emissive } else { diffuse }.clone()
    }

    pub(super) fn add_colors(&mut self, geometry: NodeId, at: usize) {
        let colors = self.colors();
        let transparency = self.state.materials.0.transparency.clone();
        self.share(geometry, "color", Part::Color, |this, parent| {
            let (type_name, value) = if transparency.windows(2).all(|pair| pair[0] == pair[1]) {
                ("Color", Value::Vec3fs(colors))
            } else {
                let pairs = colors.iter().zip(transparency.iter().cycle());
                let rgba = pairs.map(|(color, transparency)| color.extend(1.0 - transparency));
                ("ColorRGBA", Value::Vec4fs(rgba.collect()))
            };
            this.make(parent, type_name, None, at, [("color", value)])
        });
    }

    /// Puts into a field what an earlier shape has made of the same properties, or else what `make` makes.
    pub(super) fn share(
        &mut self,
        node: NodeId,
        field: &str,
        part: Part,
        make: impl FnOnce(&mut Self, Parent<'static>) -> NodeId,
    ) {
        let parent = self.field_of(node, field);
        let key = self.sharing_key(part);
        match self.shared.get(&key) {
            Some(&known) => self.builder.use_again(parent, known),
            None => {
                let made = make(self, parent);
                self.shared.insert(key, made);
            }
        }
    }

    /// Identifies a part by its kind, and by the offsets of the properties that it is made from.
    fn sharing_key(&self, part: Part) -> [usize; 4] {
        let state = &self.state;
        let texture = state.texture.as_ref().map_or(0, |(_, at)| *at);
        let matrix_bits = state.texture_matrix.0.to_cols_array().map(f32::to_bits);
        let matrix_hash = matrix_bits.iter().fold(0_usize, |sum, &bits| {
            sum.wrapping_mul(1_000_003) ^ bits as usize
        });
        match part {
            Part::Coordinate => [0, state.points.1, 0, 0],
            Part::Normal => [1, state.normals.1, 0, 0],
            Part::TextureCoordinate => [2, state.tex_coords.1, matrix_hash, 0],
            Part::Color => [3, state.materials.1, 0, 0],
            Part::Texture => [4, texture, 0, 0],
            Part::Appearance { material, is_lit } => {
                let kind = 5 + 2 * material + usize::from(is_lit);
                [kind, state.materials.1, texture, matrix_hash]
            }
        }
    }
}

impl TextureTransform {
    /// Comes as near to the matrix as a transform without shear can.
    pub fn nearest(matrix: Affine2) -> Self {
        let first_row = matrix.matrix2.row(0);
        let width = first_row.length();
        let scale = Vec2::new(width, matrix.matrix2.determinant() / width);
        let rotation = -first_row.to_angle();
        let linear = Affine2::from_scale(scale) * Affine2::from_angle(rotation);
        let translation = linear.inverse().transform_vector2(matrix.translation);
        Self {
            scale,
            rotation,
            translation,
        }
    }

    pub fn matrix(&self) -> Affine2 {
        Affine2::from_scale(self.scale)
            * Affine2::from_angle(self.rotation)
            * Affine2::from_translation(self.translation)
    }

    fn fields(&self) -> [(&'static str, Value); 3] {
        [
            ("scale", Value::Vec2f(self.scale)),
            // Adding zero turns -0 into 0.
            ("rotation", Value::Float(self.rotation + 0.0)),
            ("translation", Value::Vec2f(self.translation)),
        ]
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
