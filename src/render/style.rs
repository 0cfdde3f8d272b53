//! All that decides which pipeline draws a side of a mesh.

use foldhash::HashMap;
use glam::{Affine2, Vec3};
use smallvec::SmallVec;

use super::template::Context;
use crate::geometry::{CoordSource, Generator, Mesh, Topology, VertexAlpha};
use crate::image::Coverage;
use crate::scene::role::{
    AlphaMode, Combine, Fill, LineStyle, Shading, TextureMode, TextureSource, Usage,
};
use crate::world::{Surface, SurfaceSide, TextureLayer};

bitflags::bitflags! {
    /// The shaders know these by name.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
    pub struct Flags: u64 {
        // What is drawn. With none of these, points of one pixel.
        const FACES = 1;
        const LINES = 1 << 1;
        const WIDE_LINES = 1 << 2;
        const SPRITES = 1 << 3;
        /// The edges of faces, as lines.
        const EDGES = 1 << 4;
        // The vertices.
        const NORMALS = 1 << 5;
        const COLORS = 1 << 6;
        const VERTEX_ALPHA = 1 << 7;
        const FOG_DEPTHS = 1 << 8;
        const MERGED = 1 << 9;
        const MIRRORED = 1 << 10;
        const HIDES_BACK = 1 << 11;
        const HIDES_FRONT = 1 << 12;
        /// Instances are relative to their flock.
        const FLOCKED = 1 << 28;
        /// The mesh is a sphere's dome, to be turned to the viewer.
        const DOME = 1 << 30;
        // The material. With neither of the first two, it is unlit.
        const PHONG = 1 << 13;
        const PHYSICAL = 1 << 14;
        const SPECULAR = 1 << 15;
        const TEXTURED = 1 << 16;
        const GENERATED = 1 << 17;
        const FACTOR = 1 << 18;
        const HATCHED = 1 << 19;
        const DASHED = 1 << 20;
        const LIT_FIRST = 1 << 27;
        /// A lit material with an emissive colour.
        const GLOWS = 1 << 29;
        // What the world adds.
        const GLOBAL_LIGHTS = 1 << 21;
        const SCOPED_LIGHTS = 1 << 22;
        const CLIPPED = 1 << 23;
        const FOG = 1 << 24;
        const LOCAL_FOG = 1 << 25;
        const MULTISAMPLED = 1 << 26;
        // The highest bits give the order of drawing.
        const CUT_OUT = 1 << 60;
        const NEARER = 1 << 61;
        const BACKDROP = 1 << 62;
        const GLASS = 1 << 63;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Style {
    pub flags: Flags,
    /// In a [`Recipes`].
    pub recipe: u32,
}

/// How a side's textures are looked up and applied.
pub type Recipe = SmallVec<[Step; 1]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub is_cube: bool,
    usage: Usage,
    combine: Combine,
    source: CoordSource,
    is_transformed: bool,
}

/// Numbers the recipes, so that styles are small and quick to sort.
#[derive(Default)]
pub struct Recipes {
    all: Vec<Recipe>,
    numbers: HashMap<Recipe, u32>,
}

impl Recipes {
    pub fn get(&self, style: Style) -> &Recipe {
        &self.all[style.recipe as usize]
    }

    /// `None` if nothing would show.
    pub fn style(
        &mut self,
        surface: &Surface,
        side: &SurfaceSide,
        mesh: &Mesh,
        is_wireframe: bool,
    ) -> Option<Style> {
        let mut flags = form(surface, mesh, is_wireframe) | shading(side.material.shading, mesh);
        let layers = if flags.intersects(Flags::FACES | Flags::SPRITES) {
            &side.layers[..]
        } else {
            &[]
        };
        let recipe: Recipe = layers.iter().map(|layer| Step::new(layer, mesh)).collect();
        let uses_factor = |Step { combine, .. }: &Step| {
            combine.source == TextureSource::Factor
                || [combine.color, combine.alpha]
                    .iter()
                    .any(|op| op.name().contains("FACTOR"))
        };
        flags.set(Flags::TEXTURED, !recipe.is_empty());
        flags.set(
            Flags::LIT_FIRST,
            side.is_lit_first && flags.contains(Flags::PHONG),
        );
        flags.set(
            Flags::GLOWS,
            flags.intersects(Flags::PHONG | Flags::PHYSICAL)
                && side.material.emissive != Vec3::ZERO,
        );
        flags.set(Flags::FACTOR, recipe.iter().any(uses_factor));
        flags.set(
            Flags::GENERATED,
            recipe
                .iter()
                .any(|step| matches!(step.source, CoordSource::Generated(_))),
        );
        flags.set(Flags::COLORS, !mesh.colors.is_empty());
        flags.set(Flags::VERTEX_ALPHA, mesh.alpha != VertexAlpha::Absent);
        flags.set(
            Flags::FOG_DEPTHS,
            mesh.extras
                .as_ref()
                .is_some_and(|extras| !extras.fog_depths.is_empty()),
        );
        flags.set(
            Flags::NORMALS,
            !mesh.normals.is_empty()
                && flags.intersects(Flags::PHONG | Flags::PHYSICAL | Flags::GENERATED),
        );
        flags.set(
            Flags::HATCHED,
            flags.contains(Flags::FACES) && surface.fill != Fill::PLAIN,
        );
        flags |= opacity(surface, side, layers, mesh)?;
        Some(Style {
            flags,
            recipe: self.number(recipe),
        })
    }

    pub fn number(&mut self, recipe: Recipe) -> u32 {
        *self.numbers.entry(recipe).or_insert_with_key(|recipe| {
            self.all.push(recipe.clone());
            self.all.len() as u32 - 1
        })
    }
}

impl Style {
    pub fn with(self, flags: Flags) -> Self {
        Self {
            flags: self.flags | flags,
            ..self
        }
    }

    /// With those of the world's flags that matter to it.
    pub fn in_world(self, mut world: Flags) -> Self {
        if !self.flags.intersects(Flags::PHONG | Flags::PHYSICAL) {
            world -= Flags::GLOBAL_LIGHTS | Flags::SCOPED_LIGHTS;
        }
        if self.flags.intersects(Flags::BACKDROP | Flags::NEARER) {
            world &= Flags::MULTISAMPLED;
        }
        self.with(world)
    }
}

impl Step {
    fn new(layer: &TextureLayer, mesh: &Mesh) -> Self {
        let is_cube = layer.resolved.is_cube();
        let source = match layer.coords.source(mesh) {
            CoordSource::Set(_) if is_cube => {
                CoordSource::Generated(Generator::new("CAMERASPACEREFLECTIONVECTOR", &[]))
            }
            source => source,
        };
        Self {
            is_cube,
            usage: layer.usage,
            combine: layer.combine,
            source,
            is_transformed: layer.transform != Affine2::IDENTITY,
        }
    }

    fn context(&self, number: usize) -> Context {
        let word = |name: &str| name.to_ascii_lowercase().replace('-', "_");
        let Combine {
            color,
            alpha,
            source: operand,
            function: tweak,
        } = self.combine;
        let mut values = vec![
            ("n", number.to_string()),
            ("color", word(color.name())),
            ("alpha", word(alpha.name())),
            ("operand", word(&format!("{operand:?}"))),
            ("tweak", word(&format!("{tweak:?}"))),
        ];
        match self.source {
            CoordSource::Set(set) => values.push(("set", set.to_string())),
            CoordSource::Generated(Generator { mode, parameters }) => {
                let [a, b, c, d, e, f] = parameters.map(f32::from_bits);
                let parameters = format!("vec3f({a:?}, {b:?}, {c:?}), vec3f({d:?}, {e:?}, {f:?})");
                values.extend([("generator", word(mode)), ("parameters", parameters)]);
            }
        }
        let is_ruled = matches!(self.source, CoordSource::Generated(_));
        let traits = [
            ("CUBE", self.is_cube),
            ("RULED", is_ruled),
            ("TRANSFORMED", self.is_transformed),
        ];
        let conditions = traits
            .into_iter()
            .filter(|&(_, holds)| holds)
            .map(|(name, _)| name.to_owned());
        Context {
            conditions: conditions.chain([format!("{:?}", self.usage)]).collect(),
            values,
            lists: Vec::new(),
        }
    }
}

/// How many sets of texture coordinates the vertices must bring.
pub fn coord_sets(flags: Flags, recipe: &Recipe) -> usize {
    let sets = recipe.iter().filter_map(|step| {
        if let CoordSource::Set(set) = step.source {
            Some(set)
        } else {
            None
        }
    });
    sets.max()
        .filter(|_| flags.contains(Flags::FACES))
        .map_or(0, |last| usize::from(last) + 1)
}

pub fn shader_context(flags: Flags, recipe: &Recipe) -> Context {
    // With no more than these, a fragment needs neither its position nor its material's record.
    let form = Flags::FACES
        | Flags::LINES
        | Flags::EDGES
        | Flags::MIRRORED
        | Flags::HIDES_BACK
        | Flags::HIDES_FRONT;
    let streams = Flags::NORMALS | Flags::COLORS | Flags::MERGED | Flags::FLOCKED;
    let is_bare =
        (form | streams | Flags::PHONG | Flags::GLOWS | Flags::MULTISAMPLED).contains(flags);
    let numbered = |set: usize| Context {
        values: vec![("n", set.to_string())],
        ..Context::default()
    };
    Context {
        conditions: flags
            .iter_names()
            .map(|(name, _)| name)
            .chain(is_bare.then_some("BARE"))
            .map(str::to_owned)
            .collect(),
        values: vec![(
            "samples",
            if flags.contains(Flags::MULTISAMPLED) {
                "4"
            } else {
                "1"
            }
            .into(),
        )],
        lists: vec![
            (
                "set",
                (0..coord_sets(flags, recipe)).map(numbered).collect(),
            ),
            (
                "layer",
                recipe
                    .iter()
                    .enumerate()
                    .map(|(number, step)| step.context(number))
                    .collect(),
            ),
        ],
    }
}

fn form(surface: &Surface, mesh: &Mesh, is_wireframe: bool) -> Flags {
    match mesh.topology {
        Topology::Triangles if is_wireframe => Flags::EDGES,
        Topology::Triangles => Flags::FACES,
        Topology::Lines if surface.lines == LineStyle::PLAIN => Flags::LINES,
        Topology::Lines if surface.lines.dashes == u16::MAX => Flags::WIDE_LINES,
        Topology::Lines => Flags::WIDE_LINES | Flags::DASHED,
        Topology::Points if surface.points.is_some() => Flags::SPRITES,
        Topology::Points => Flags::empty(),
    }
}

fn shading(shading: Shading, mesh: &Mesh) -> Flags {
    match shading {
        _ if mesh.normals.is_empty() => Flags::empty(),
        Shading::Unlit => Flags::empty(),
        Shading::Phong {
            specular: Vec3::ZERO,
            ..
        } => Flags::PHONG,
        Shading::Phong { .. } => Flags::PHONG | Flags::SPECULAR,
        Shading::Physical { .. } => Flags::PHYSICAL,
    }
}

/// Follows alpha through the texture stages, to find the cheapest way of drawing that is right.
fn opacity(
    surface: &Surface,
    side: &SurfaceSide,
    layers: &[TextureLayer],
    mesh: &Mesh,
) -> Option<Flags> {
    let mut flags = match (mesh.alpha, side.material.transparency) {
        (VertexAlpha::Opaque, _) | (VertexAlpha::Absent, 0.0) => Some(Flags::empty()),
        (VertexAlpha::Absent, 1.0) => None,
        _ => Some(Flags::GLASS),
    };
    for TextureLayer {
        resolved, combine, ..
    } in layers.iter().filter(|layer| layer.usage == Usage::Color)
    {
        let own = resolved
            .images
            .iter()
            .map(|picture| match picture.coverage {
                Coverage::Plain | Coverage::Opaque => Flags::empty(),
                Coverage::CutOut => Flags::CUT_OUT,
                Coverage::Translucent => Flags::GLASS,
            });
        let own = own.max().unwrap_or_default();
        flags = match combine.alpha {
            TextureMode::OFF => flags,
            TextureMode::REPLACE => Some(own),
            TextureMode::MODULATE if combine.source == TextureSource::Previous => {
                flags.map(|flags| flags.max(own))
            }
            _ => Some(Flags::GLASS),
        };
    }
    match surface.alpha_mode {
        _ if surface.fill != Fill::PLAIN && mesh.topology == Topology::Triangles => {
            Some(Flags::GLASS)
        }
        AlphaMode::Auto => flags,
        AlphaMode::Opaque => Some(Flags::empty()),
        AlphaMode::Mask(_) => Some(Flags::CUT_OUT),
        AlphaMode::Blend => flags.map(|flags| {
            if flags.is_empty() {
                flags
            } else {
                Flags::GLASS
            }
        }),
    }
}
