//! Lines. GPUs draw only thin solid ones by themselves, so each segment of any other is a quad.

use crate::geometry::{Mesh, Topology};
use crate::render::drawable::Drawable;
use crate::render::gpu::Gpu;
use crate::render::technique::{Geometry, MeshSide, Technique};
use crate::scene::role::LineStyle;

/// Draws every mesh of lines.
pub struct Lines;

static THIN: Technique = Technique {
    label: "thin lines",
    topology: wgpu::PrimitiveTopology::LineList,
    can_merge: true,
    ..Technique::PLAIN
};

static WIDE: Technique = Technique {
    label: "wide lines",
    ..QUADS
};

static DASHED: Technique = Technique {
    label: "dashed lines",
    features: &["CUTS_FRAGMENTS"],
    ..QUADS
};

const QUADS: Technique = Technique {
    shader: include_str!("../../../shaders/drawables/lines.wesl"),
    has_custom_attribute: true,
    prepare: segment_quads,
    ..Technique::PLAIN
};

impl Drawable for Lines {
    fn technique(&self, subject: MeshSide) -> Option<&'static Technique> {
        let style = subject.surface.lines;
        match subject.mesh.topology {
            Topology::Lines if style == LineStyle::PLAIN => Some(&THIN),
            Topology::Lines if style.dashes == LineStyle::PLAIN.dashes => Some(&WIDE),
            Topology::Lines => Some(&DASHED),
            _ => None,
        }
    }
}

/// Each corner knows the segment's other end, and which edge of the quad it is on.
fn segment_quads<'a>(_: &Gpu, mesh: &'a Mesh) -> Geometry<'a> {
    let corner =
        |end: u32, other: u32, edge: f32| (end, mesh.positions[other as usize].extend(edge));
    let corners = |&[a, b]: &[u32; 2]| {
        [
            corner(a, b, 1.0),
            corner(a, b, -1.0),
            corner(b, a, 1.0),
            corner(b, a, -1.0),
        ]
    };
    Geometry::quads(mesh.indices.as_chunks().0.iter().flat_map(corners))
}
