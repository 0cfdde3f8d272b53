//! Vertex data that few meshes have: further texture coordinates, generated ones, and fog depths.

use glam::Vec2;

/// The most sets of texture coordinates that a mesh can have, counting its first.
pub const MAX_COORD_SETS: usize = 4;

/// The optional vertex data of a built mesh.
#[derive(Debug, Default)]
pub struct Extras {
    /// The sets of texture coordinates after the first.
    pub sets: Vec<Vec<Vec2>>,
    pub fog_depths: Vec<f32>,
    /// The sources of coordinates that textures choose among, by position or by name.
    pub channels: Vec<Channel>,
}

/// The data for [`Extras`], as a file gives it. Sets are indexed like the first set, and depths
/// like the points.
#[derive(Default)]
pub struct ExtraData<'a> {
    pub sets: Vec<&'a [Vec2]>,
    pub fog_depths: &'a [f32],
    pub channels: Vec<Channel>,
}

/// A source of texture coordinates, with the name by which a texture can choose it.
#[derive(Clone, Debug)]
pub struct Channel {
    pub name: String,
    pub source: CoordSource,
}

/// Where texture coordinates come from: a numbered set of the mesh, or a generator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CoordSource {
    Set(u8),
    Generated(Generator),
}

/// A rule that makes texture coordinates. Its parameters are the bits of `f32`s, so that it can be
/// hashed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Generator {
    /// The mode, which is one of [`Self::MODES`].
    pub mode: &'static str,
    pub parameters: [u32; 6],
}

impl Generator {
    /// The modes of TextureCoordinateGenerator: the standard's, then two that are common for cube
    /// maps.
    pub const MODES: [&str; 13] = [
        "SPHERE",
        "CAMERASPACENORMAL",
        "CAMERASPACEPOSITION",
        "CAMERASPACEREFLECTIONVECTOR",
        "SPHERE-LOCAL",
        "COORD",
        "COORD-EYE",
        "NOISE",
        "NOISE-EYE",
        "SPHERE-REFLECT",
        "SPHERE-REFLECT-LOCAL",
        "WORLDSPACEREFLECTIONVECTOR",
        "WORLDSPACENORMAL",
    ];

    /// An unknown mode is the default one. Missing parameters are 1 for the scales and 0 for the offsets.
    pub fn new(mode: &str, parameters: &[f32]) -> Self {
        let parameter = |index: usize| {
            parameters
                .get(index)
                .copied()
                .filter(|value| value.is_finite())
        };
        Self {
            mode: Self::MODES
                .into_iter()
                .find(|&known| known == mode)
                .unwrap_or(Self::MODES[0]),
            parameters: std::array::from_fn(|index| {
                parameter(index).unwrap_or(f32::from(index < 3)).to_bits()
            }),
        }
    }
}

impl ExtraData<'_> {
    /// Makes the empty [`Extras`] of a new mesh, or returns `None` if it needs none.
    pub(super) fn begin(&self) -> Option<Box<Extras>> {
        let is_plain = self.fog_depths.is_empty()
            && self
                .channels
                .iter()
                .all(|channel| channel.source == CoordSource::Set(0));
        let sets = || vec![Vec::new(); self.sets.len()];
        (!is_plain).then(|| {
            Box::new(Extras {
                sets: sets(),
                fog_depths: Vec::new(),
                channels: self.channels.clone(),
            })
        })
    }

    #[inline]
    pub(super) fn add_vertex(
        &self,
        extras: &mut Option<Box<Extras>>,
        point: usize,
        coord: Option<u32>,
    ) {
        let Some(extras) = extras else { return };
        for (made, given) in extras.sets.iter_mut().zip(&self.sets) {
            let value = coord.and_then(|coord| given.get(coord as usize));
            made.push(value.copied().unwrap_or_default());
        }
        extras
            .fog_depths
            .extend(self.fog_depths.get(point).or(self.fog_depths.last()));
    }
}
