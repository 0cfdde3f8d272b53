//! The nodes that change the inherited state.

use glam::{Affine2, DAffine3, DMat3, DQuat, DVec3, Mat4, Vec2, Vec3};

use super::Converter;
use super::syntax::Node;
use crate::field::FieldType::{
    MFColor, MFFloat, MFInt32, MFVec2f, MFVec3f, SFFloat, SFImage, SFMatrix4f, SFRotation, SFVec2f,
    SFVec3f,
};
use crate::field::{Array, Rotation, Value};
use crate::format::builder::Parent;

/// A value, and the offset of the node that gave it, which is 0 for a default.
pub type Sourced<T> = (T, usize);

/// The type and the fields of an X3D texture node.
type Texture = (&'static str, [(&'static str, Value); 3]);

/// The properties that a node inherits from those before it.
#[derive(Clone)]
pub struct State {
    pub parent: Parent<'static>,
    pub matrix: DAffine3,
    pub points: Sourced<Array<Vec3>>,
    pub normals: Sourced<Array<Vec3>>,
    pub tex_coords: Sourced<Array<Vec2>>,
    pub materials: Sourced<Materials>,
    pub texture: Option<Sourced<Texture>>,
    pub texture_matrix: Sourced<Affine2>,
    pub material_binding: Binding,
    pub normal_binding: Binding,
    /// This is `None` if it is not known which way the faces turn.
    pub ccw: Option<bool>,
    pub is_solid: bool,
    pub is_lit: bool,
    pub crease_angle: f32,
    /// The font is a size, a family and a style.
    pub font: (f32, &'static str, &'static str),
}

/// The lists of a Material node, with an entry for each material. An empty list of colours is black.
#[derive(Clone)]
pub struct Materials {
    pub ambient: Array<Vec3>,
    pub diffuse: Array<Vec3>,
    pub specular: Array<Vec3>,
    pub emissive: Array<Vec3>,
    pub shininess: Array<f32>,
    pub transparency: Array<f32>,
}

/// The way that materials or normals are spread over a shape. The faces of a mesh are its parts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binding {
    Overall,
    PerPart,
    PerPartIndexed,
    PerVertex,
    PerVertexIndexed,
}

impl Default for State {
    fn default() -> Self {
        Self {
            parent: Parent::Scope,
            matrix: DAffine3::IDENTITY,
            points: Default::default(),
            normals: Default::default(),
            tex_coords: Default::default(),
            materials: Default::default(),
            texture: None,
            texture_matrix: Default::default(),
            material_binding: Binding::Overall,
            normal_binding: Binding::PerVertexIndexed,
            ccw: None,
            is_solid: false,
            is_lit: true,
            crease_angle: 0.5,
            font: (10.0, "SERIF", "PLAIN"),
        }
    }
}

impl Default for Materials {
    fn default() -> Self {
        let [ambient, diffuse, specular, emissive] =
            [0.2, 0.8, 0.0, 0.0].map(|grey| vec![Vec3::splat(grey)].into());
        Self {
            ambient,
            diffuse,
            specular,
            emissive,
            shininess: vec![0.2].into(),
            transparency: vec![0.0].into(),
        }
    }
}

impl Binding {
    pub fn is_per_vertex(self) -> bool {
        matches!(self, Self::PerVertex | Self::PerVertexIndexed)
    }

    fn of(word: &str, default: Self) -> Self {
        let is_indexed = word.ends_with("INDEXED");
        match word {
            "OVERALL" => Self::Overall,
            _ if !word.starts_with("PER_") => default,
            _ if word.contains("VERTEX") && is_indexed => Self::PerVertexIndexed,
            _ if word.contains("VERTEX") => Self::PerVertex,
            _ if is_indexed => Self::PerPartIndexed,
            _ => Self::PerPart,
        }
    }
}

impl Converter<'_, '_> {
    /// Says whether the node is a property.
    pub(super) fn take_property(&mut self, kind: &str, node: &Node) -> bool {
        match kind {
            "Coordinate3" => self.state.points = (self.list(node, "point", MFVec3f), node.at),
            "Normal" => self.state.normals = (self.list(node, "vector", MFVec3f), node.at),
            "TextureCoordinate2" => {
                self.state.tex_coords = (self.list(node, "point", MFVec2f), node.at)
            }
            "Material" => self.state.materials = (self.materials(node), node.at),
            "BaseColor" => {
                self.state.materials.0.diffuse = self.list(node, "rgb", MFColor);
                self.state.materials.1 = node.at;
            }
            "PackedColor" => self.take_packed_colors(node),
            "VertexProperty" => self.take_vertex_property(node),
            "MaterialBinding" => {
                self.state.material_binding = Binding::of(node.word("value"), Binding::Overall)
            }
            "NormalBinding" => {
                self.state.normal_binding =
                    Binding::of(node.word("value"), Binding::PerVertexIndexed)
            }
            "LightModel" => self.state.is_lit = node.word("model") != "BASE_COLOR",
            "ShapeHints" => {
                let ordering = node.word("vertexOrdering");
                let hints = node.word("hints");
                self.state.ccw = (ordering.ends_with("CLOCKWISE") || hints.contains("ORDERED"))
                    .then_some(ordering != "CLOCKWISE");
                self.state.is_solid = node.word("shapeType") == "SOLID" || hints.contains("SOLID");
                self.state.crease_angle = self.get(node, "creaseAngle", SFFloat, 0.5);
            }
            "Texture2" => self.take_texture(node),
            "Texture2Transform" => {
                let [center, shift] = ["center", "translation"]
                    .map(|field| self.get(node, field, SFVec2f, Vec2::ZERO));
                let scale = self.get(node, "scaleFactor", SFVec2f, Vec2::ONE);
                let angle = self.get(node, "rotation", SFFloat, 0.0);
                let own = Affine2::from_scale_angle_translation(scale, angle, shift + center)
                    * Affine2::from_translation(-center);
                self.state.texture_matrix = (self.state.texture_matrix.0 * own, node.at);
            }
            "FontStyle" | "Font" => {
                let family = match node.word("family") {
                    "SANS" => "SANS",
                    "TYPEWRITER" => "TYPEWRITER",
                    _ => "SERIF",
                };
                let [is_bold, is_italic] =
                    ["BOLD", "ITALIC"].map(|style| usize::from(node.word("style").contains(style)));
                self.state.font = (
                    self.get(node, "size", SFFloat, 10.0),
                    family,
                    ["PLAIN", "BOLD", "ITALIC", "BOLDITALIC"][is_bold + 2 * is_italic],
                );
            }
            _ => {
                let Some(own) = self.transform_matrix(kind, node) else {
                    return false;
                };
                self.state.matrix *= own;
            }
        }
        true
    }

    pub(super) fn vector(&mut self, node: &Node, field: &str, default: Vec3) -> DVec3 {
        self.get(node, field, SFVec3f, default).as_dvec3()
    }

    pub(super) fn rotation(&mut self, node: &Node, field: &str) -> DQuat {
        self.get(node, field, SFRotation, Rotation::default())
            .to_quat()
    }

    fn transform_matrix(&mut self, kind: &str, node: &Node) -> Option<DAffine3> {
        Some(match kind {
            "Transform" | "Translation" | "Rotation" | "Scale" | "Rotor" | "Pendulum"
            | "Shuttle" => {
                let center = self.vector(node, "center", Vec3::ZERO);
                let axes = DMat3::from_quat(self.rotation(node, "scaleOrientation"));
                let scale = DMat3::from_diagonal(self.vector(node, "scaleFactor", Vec3::ONE));
                let linear = DMat3::from_quat(self.rotation(node, "rotation"))
                    * axes
                    * scale
                    * axes.transpose();
                DAffine3::from_mat3_translation(
                    linear,
                    self.vector(node, "translation", Vec3::ZERO) + center - linear * center,
                )
            }
            "RotationXYZ" => {
                let axis = match node.word("axis") {
                    "Y" => DVec3::Y,
                    "Z" => DVec3::Z,
                    _ => DVec3::X,
                };
                DAffine3::from_axis_angle(axis, self.get(node, "angle", SFFloat, 0.0_f32).into())
            }
            "MatrixTransform" => {
                let matrix = self
                    .get(node, "matrix", SFMatrix4f, Mat4::IDENTITY)
                    .as_dmat4();
                DAffine3::from_mat4(if matrix.w_axis.w == 0.0 {
                    matrix
                } else {
                    matrix / matrix.w_axis.w
                })
            }
            _ => return None,
        })
    }

    fn materials(&mut self, node: &Node) -> Materials {
        let usual = Materials::default();
        Materials {
            ambient: self.get(node, "ambientColor", MFColor, usual.ambient),
            diffuse: self.get(node, "diffuseColor", MFColor, usual.diffuse),
            specular: self.get(node, "specularColor", MFColor, usual.specular),
            emissive: self.get(node, "emissiveColor", MFColor, usual.emissive),
            shininess: self.get(node, "shininess", MFFloat, usual.shininess),
            transparency: self.get(node, "transparency", MFFloat, usual.transparency),
        }
    }

    fn take_packed_colors(&mut self, node: &Node) {
        let packed = self.list::<i32>(node, "orderedRGBA", MFInt32);
        let parts = || {
            packed
                .iter()
                .map(|color| color.to_be_bytes().map(|part| f32::from(part) / 255.0))
        };
        if !packed.is_empty() {
            let (materials, source) = &mut self.state.materials;
            materials.diffuse = parts().map(|color| Vec3::from_slice(&color)).collect();
            materials.transparency = parts().map(|color| 1.0 - color[3]).collect();
            *source = node.at;
        }
    }

    fn take_vertex_property(&mut self, node: &Node) {
        if node.field("vertex").is_some() {
            self.state.points = (self.list(node, "vertex", MFVec3f), node.at);
        }
        if node.field("normal").is_some() {
            self.state.normals = (self.list(node, "normal", MFVec3f), node.at);
            self.state.normal_binding =
                Binding::of(node.word("normalBinding"), Binding::PerVertexIndexed);
        }
        if node.field("texCoord").is_some() {
            self.state.tex_coords = (self.list(node, "texCoord", MFVec2f), node.at);
        }
        if node.field("orderedRGBA").is_some() {
            self.take_packed_colors(node);
            self.state.material_binding =
                Binding::of(node.word("materialBinding"), Binding::Overall);
        }
    }

    fn take_texture(&mut self, node: &Node) {
        let [s, t] = [("repeatS", "wrapS"), ("repeatT", "wrapT")]
            .map(|(new, old)| (new, Value::Bool(node.word(old) != "CLAMP")));
        let texture = match self
            .value(node, "image", SFImage)
            .filter(|image| image.count() > 0)
        {
            _ if !self.text(node, "filename").is_empty() => {
                Some(("ImageTexture", [("url", self.urls(node, "filename")), s, t]))
            }
            image => image.map(|image| ("PixelTexture", [("image", image), s, t])),
        };
        self.state.texture = texture.map(|texture| (texture, node.at));
    }
}
