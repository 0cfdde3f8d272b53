//! The roles of the nodes of which one at a time is in force.

use std::sync::Arc;

use glam::{DQuat, DVec3, Vec3, Vec4};

use super::Role;
use crate::field::{NodeId, SharedStr};
use crate::image::DecodedImage;

/// A kind of bindable node. Each kind has a stack of its own (VRML97 4.6.10).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stack {
    Viewpoint,
    Navigation,
    Background,
    Fog,
}

/// A place to look from, in the node's coordinates (VRML97 6.53).
#[derive(Clone, Copy)]
pub struct Viewpoint<'a> {
    pub description: &'a str,
    pub position: DVec3,
    pub orientation: DQuat,
    pub center_of_rotation: DVec3,
    pub projection: Projection,
    pub jump: bool,
    pub retain_user_offsets: bool,
    pub view_all: bool,
    pub near: Option<f64>,
    pub far: Option<f64>,
    /// This NavigationInfo is bound together with the viewpoint.
    pub navigation: Option<NodeId>,
    pub globe: Option<super::GeoView<'a>>,
}

/// The projection of a viewpoint.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Projection {
    /// A perspective projection, with the angle across the shorter side.
    Perspective(f64),
    /// A parallel projection, with the least x, least y, greatest x and greatest y that are in
    /// view.
    Orthographic(Vec4),
}

/// How the user may move, and the size of the avatar (VRML97 6.29).
#[derive(Clone, Copy)]
pub struct Navigation<'a> {
    pub types: &'a [SharedStr],
    pub avatar_size: &'a [f32],
    pub headlight: bool,
    pub speed: f32,
    pub visibility_limit: f32,
    pub transition_types: &'a [SharedStr],
    pub transition_time: f64,
}

/// The sky, the ground and the panorama behind all geometry (VRML97 6.5).
#[derive(Clone, Copy)]
pub struct Background<'a> {
    pub sky_angles: &'a [f32],
    pub sky_colors: &'a [Vec3],
    pub ground_angles: &'a [f32],
    pub ground_colors: &'a [Vec3],
    pub transparency: f32,
    /// The panels go front, back, left, right, top, bottom.
    pub panels: [Panel<'a>; 6],
}

/// One face of a panorama: an image that the node has loaded, or a texture node.
#[derive(Clone, Copy)]
pub enum Panel<'a> {
    Image(Option<&'a Arc<DecodedImage>>),
    Texture(Option<NodeId>),
}

/// A colour that things fade to with distance (VRML97 6.19).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fog {
    pub color: Vec3,
    pub is_exponential: bool,
    /// The distance at which things vanish. Zero turns the fog off.
    pub range: f32,
}

impl Stack {
    pub const ALL: [Self; 4] = [
        Self::Navigation,
        Self::Viewpoint,
        Self::Background,
        Self::Fog,
    ];
}

impl Projection {
    pub const STANDARD: Self = Self::Perspective(std::f64::consts::FRAC_PI_4);

    /// An angle that makes no sense gives the standard one.
    pub fn perspective(angle: f32) -> Self {
        if angle > 0.0 && f64::from(angle) < std::f64::consts::PI {
            Self::Perspective(angle.into())
        } else {
            Self::STANDARD
        }
    }
}

impl Viewpoint<'_> {
    /// Where the user stands when no viewpoint is bound.
    pub const DEFAULT: Self = Self {
        description: "",
        position: DVec3::new(0.0, 0.0, 10.0),
        orientation: DQuat::IDENTITY,
        center_of_rotation: DVec3::ZERO,
        projection: Projection::STANDARD,
        jump: true,
        retain_user_offsets: false,
        view_all: false,
        near: None,
        far: None,
        navigation: None,
        globe: None,
    };
}

impl Navigation<'_> {
    /// This is in force when no NavigationInfo is bound. Empty lists stand for the standard's
    /// defaults.
    pub const DEFAULT: Self = Self {
        types: &[],
        avatar_size: &[],
        headlight: true,
        speed: 1.0,
        visibility_limit: 0.0,
        transition_types: &[],
        transition_time: 1.0,
    };
}

impl Role<'_> {
    pub fn stack(&self) -> Option<Stack> {
        match self {
            Self::Viewpoint(_) => Some(Stack::Viewpoint),
            Self::Navigation(_) => Some(Stack::Navigation),
            Self::Background(_) => Some(Stack::Background),
            Self::Fog(_) => Some(Stack::Fog),
            _ => None,
        }
    }
}
