//! Tessellates one glyph.

use glam::{Vec2, vec2};
use lyon_tessellation::math::point;
use lyon_tessellation::path::Path;
use lyon_tessellation::path::builder::WithSvg;
use lyon_tessellation::path::path::BuilderImpl;
use lyon_tessellation::{BuffersBuilder, FillOptions, FillTessellator, FillVertex, VertexBuffers};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, MetadataProvider};

/// Curves stray by at most this many ems, which is within a pixel while a letter is a thousand pixels high.
const TOLERANCE: f32 = 1.0 / 1500.0;

/// The triangles of a glyph, in ems and counter-clockwise.
#[derive(Default)]
pub struct Outline {
    pub points: Vec<Vec2>,
    pub indices: Vec<u32>,
}

/// An adapter that records a glyph's contours as a path to tessellate.
struct Pen(WithSvg<BuilderImpl>);

impl Outline {
    /// Gives an empty outline for a glyph that is blank or damaged.
    pub fn of(face: &FontRef, units_per_em: f32, glyph: u32) -> Self {
        let mut pen = Pen(Path::builder().with_svg());
        let settings = DrawSettings::unhinted(Size::unscaled(), LocationRef::default());
        if face
            .outline_glyphs()
            .get(glyph.into())
            .is_none_or(|outline| outline.draw(settings, &mut pen).is_err())
        {
            return Self::default();
        }
        let mut buffers = VertexBuffers::<Vec2, u32>::new();
        let mut output = BuffersBuilder::new(&mut buffers, |vertex: FillVertex| {
            vec2(vertex.position().x, vertex.position().y) / units_per_em
        });
        let options = FillOptions::non_zero().with_tolerance(TOLERANCE * units_per_em);
        if FillTessellator::new()
            .tessellate_path(&pen.0.build(), &options, &mut output)
            .is_err()
        {
            return Self::default();
        }
        let VertexBuffers {
            vertices: points,
            mut indices,
        } = buffers;
        for triangle in indices.as_chunks_mut::<3>().0 {
            let [a, b, c] = triangle.map(|corner| points[corner as usize]);
            if (b - a).perp_dot(c - a) < 0.0 {
                triangle.swap(1, 2);
            }
        }
        Self { points, indices }
    }
}

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(point(x, y));
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        self.0
            .quadratic_bezier_to(point(control_x, control_y), point(x, y));
    }

    fn curve_to(
        &mut self,
        first_x: f32,
        first_y: f32,
        second_x: f32,
        second_y: f32,
        x: f32,
        y: f32,
    ) {
        self.0.cubic_bezier_to(
            point(first_x, first_y),
            point(second_x, second_y),
            point(x, y),
        );
    }

    fn close(&mut self) {
        self.0.close();
    }
}
