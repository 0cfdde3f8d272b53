//! What a node is to the world, as plain data. Later layers match on a role, never on a node type.

mod bindable;
mod group;
mod light;
mod material;
mod reader;
mod sound;
mod special;
mod texture;

pub use bindable::{Background, Fog, Lens, Navigation, Panel, Stack, Viewpoint};
use glam::{Affine2, Vec2, Vec3, Vec4};
pub use group::{Children, Display, Group, Link, Placement, Purpose};
pub use light::{Light, LightKind};
pub use material::{
    AlphaMode, Appearance, Fill, LineStyle, Map, Material, MaterialSide, PointStyle, Shading, Usage,
};
pub use reader::{Reader, Reads};
pub use sound::{Clip, Playback, Sound};
pub use special::{
    Anatomy, Criterion, Endpoint, EntityModel, Globe, Humanoid, Interest, JointPose, Limb, Motion,
    Pick, PickOrder, Picker, Probe, Tuning,
};
pub use texture::{
    Combine, MAX_TEXTURE_LAYERS, MultiTexture, Sampling, Texture, TextureFunction, TextureImage,
    TextureMode, TextureSource, Wrap,
};

use crate::field::{NodeId, SharedStr, Slot};
use crate::geometry::{Bounds, Colors, Flaws, Generator, Model, Points};
use crate::text::{Metrics, Typesetting};

pub enum Role<'a> {
    Inert,
    Group(Group<'a>),
    Shape {
        appearance: Option<NodeId>,
        geometry: Option<NodeId>,
        display: Display,
    },
    Geometry(&'a dyn Geometry),
    Points(Points<'a>),
    Colors(Colors<'a>),
    Normals(&'a [Vec3]),
    FogDepths(&'a [f32]),
    /// These three have the name by which a material's texture asks for them.
    TexCoords(&'a str, &'a [Vec2]),
    TexGenerator(&'a str, Generator),
    TextureTransform(&'a str, Affine2),
    /// Texture coordinates over the parameters of a NURBS surface.
    TexPatch(Option<Box<crate::geometry::nurbs::Patch>>),
    /// A curve in a plane.
    Path(&'a dyn Path),
    /// Several of those.
    Layers(&'a [NodeId]),
    Appearance(Appearance),
    Material(Material<'a>),
    LineStyle(LineStyle),
    PointStyle(PointStyle),
    Fill(Fill),
    Texture(Texture),
    MultiTexture(MultiTexture<'a>),
    Sampling(Sampling),
    FontStyle(Typesetting<'a>),
    Sound(Sound),
    Light(Light),
    /// These two act on their siblings and all below, unless they are off.
    ClipPlane(Option<Vec4>),
    LocalFog(Option<Fog>),
    Viewpoint(Viewpoint<'a>),
    Navigation(Navigation<'a>),
    Background(Background<'a>),
    Fog(Fog),
    PointerSensor {
        enabled: bool,
        drags: bool,
        description: &'a str,
    },
    /// A box that senses something in it. It is empty while the sensor is off.
    Region(Bounds, Watched),
    KeySensor {
        enabled: bool,
        takes_text: bool,
    },
    LoadSensor(&'a [NodeId]),
    Script,
    /// From its coordinates to geocentric ones.
    GeoOrigin(glam::DAffine3),
    Picker(Picker<'a>),
    Displacer {
        points: &'a [i32],
        displacements: &'a [Vec3],
        weight: f32,
    },
    Motion(&'a dyn Motion),
    EntityModel(EntityModel<'a>),
    #[cfg_attr(
        not(feature = "app"),
        expect(dead_code, reason = "only the overlay shows it")
    )]
    Metadata {
        name: &'a str,
        value: &'a dyn Slot,
    },
    #[cfg_attr(
        not(feature = "app"),
        expect(dead_code, reason = "only the overlay shows it")
    )]
    Info {
        title: &'a str,
        info: &'a [SharedStr],
    },
}

#[derive(Clone, Copy)]
pub enum Watched {
    Viewer,
    /// The same, for a box that has coordinates of its own within the node's.
    ViewerIn(glam::DAffine3),
    /// Whether any of the box is in view.
    Sight,
    Node(Option<NodeId>),
}

pub trait Path {
    fn points(&self, flaws: &mut Flaws) -> Option<Vec<glam::DVec2>>;
}

pub trait Geometry: Sync {
    /// May read the node's own fields and those of its parts, and nothing else: equal nodes share one result.
    fn build(&self, reader: &Reader, flaws: &mut Flaws) -> Option<Model>;

    /// For text, which tells the world its size.
    fn measure(&self, _reader: &Reader) -> Option<Metrics> {
        None
    }
}
