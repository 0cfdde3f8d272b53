//! Places strings by the rules of Text and FontStyle.

use glam::{Vec2, Vec3, vec2};

use super::fonts::{Font, Slant};
use super::shaping::{Glyph, Shaper};
use crate::field::SharedStr;
use crate::geometry::{Mesh, MeshFaults, Model, TexCoords};

/// This share of a line's height, which is the font's size, lies above its baseline.
const ASCENT: f32 = 0.76;
/// This bounds the text of one node, since each byte makes some hundred vertices.
const MAX_BYTES: usize = 200_000;

/// A value of FontStyle's `justify`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Justify {
    First,
    Begin,
    Middle,
    End,
}

/// The fields of a FontStyle that decide the layout.
#[derive(Clone, Copy)]
pub struct Typesetting<'a> {
    pub families: &'a [SharedStr],
    pub slant: Slant,
    pub language: &'a str,
    pub size: f32,
    pub spacing: f32,
    /// The first value applies along the strings, and the second across them.
    pub justify: [Justify; 2],
    pub horizontal: bool,
    pub left_to_right: bool,
    pub top_to_bottom: bool,
}

/// The bounds of laid-out strings, which Text sends as events.
#[derive(Clone, Debug, Default)]
pub struct Metrics {
    /// The origin is the upper left corner of the whole.
    pub origin: Vec2,
    pub size: Vec2,
    pub lines: Vec<Vec2>,
}

/// Strings that have been laid out.
pub struct Block {
    lines: Vec<Line>,
    size: f32,
    is_cut_short: bool,
}

/// A row or a column, in a box of its own.
struct Line {
    /// Each glyph has its offset from the box's lower left corner, in ems.
    glyphs: Vec<(Glyph, Vec2)>,
    /// The box has this size, in ems.
    extent: Vec2,
    /// This converts ems to the Text's units.
    scale: Vec2,
    corner: Vec2,
}

impl Typesetting<'_> {
    pub const DEFAULT: Self = Self {
        families: &[],
        slant: Slant {
            bold: false,
            italic: false,
        },
        language: "",
        size: 1.0,
        spacing: 1.0,
        justify: [Justify::Begin, Justify::First],
        horizontal: true,
        left_to_right: true,
        top_to_bottom: true,
    };

    pub fn lay_out(&self, strings: &[SharedStr], lengths: &[f32], max_extent: f32) -> Block {
        let shaper = Shaper {
            font: Font::choose(self.families, self.slant),
            slant: self.slant,
            language: self.language,
        };
        let major = usize::from(!self.horizontal);
        let mut room = MAX_BYTES;
        let mut lines: Vec<Line> = Vec::new();
        for (number, string) in strings.iter().enumerate() {
            let shown = &string[..string.floor_char_boundary(room)];
            room -= shown.len();
            let (glyphs, extent) = if self.horizontal {
                self.row(&shaper, shown)
            } else {
                self.column(&shaper, shown)
            };
            let mut scale = Vec2::splat(self.size);
            if let Some(length) = lengths
                .get(number)
                .filter(|&&length| length > 0.0 && extent[major] > 0.0)
            {
                scale[major] = length / extent[major];
            }
            lines.push(Line {
                glyphs,
                extent,
                scale,
                corner: Vec2::ZERO,
            });
        }
        let longest = lines
            .iter()
            .map(|line| line.size()[major])
            .fold(0.0, f32::max);
        let count = lines.len();
        for (number, line) in lines.iter_mut().enumerate() {
            line.scale[major] *= if max_extent > 0.0 {
                (max_extent / longest).min(1.0)
            } else {
                1.0
            };
            line.corner = self.corner(line.size()[major], number, count);
        }
        Block {
            lines,
            size: self.size,
            is_cut_short: strings.iter().map(|string| string.len()).sum::<usize>() > MAX_BYTES,
        }
    }

    fn row(&self, shaper: &Shaper, text: &str) -> (Vec<(Glyph, Vec2)>, Vec2) {
        let mut glyphs = Vec::new();
        let width = write(
            &shaper.row(text, self.left_to_right),
            vec2(0.0, 1.0 - ASCENT),
            &mut glyphs,
        );
        (glyphs, vec2(width, 1.0))
    }

    fn column(&self, shaper: &Shaper, text: &str) -> (Vec<(Glyph, Vec2)>, Vec2) {
        let mut characters = shaper.characters(text);
        let mut glyphs = Vec::new();
        if self.top_to_bottom {
            characters.reverse();
        }
        for (cell, character) in characters.iter().enumerate() {
            let width: f32 = character.iter().map(|glyph| glyph.advance).sum();
            write(
                character,
                vec2((1.0 - width) / 2.0, cell as f32 + 1.0 - ASCENT),
                &mut glyphs,
            );
        }
        (glyphs, vec2(1.0, characters.len() as f32))
    }

    /// Places a line by the standard's justification tables. Distances run with the writing, and are mirrored where
    /// that goes back.
    fn corner(&self, length: f32, number: usize, count: usize) -> Vec2 {
        let rightwards = self.left_to_right;
        let upwards = !self.top_to_bottom;
        let (along, across) = if self.horizontal {
            (rightwards, upwards)
        } else {
            (upwards, rightwards)
        };
        let pitch = self.size * self.spacing;
        let start = |justify: Justify, extent: f32| match justify {
            Justify::First | Justify::Begin => 0.0,
            Justify::Middle => -extent / 2.0,
            Justify::End => -extent,
        };
        let first_line = match self.justify[1] {
            Justify::First if self.horizontal => {
                self.size * if upwards { ASCENT - 1.0 } else { -ASCENT }
            }
            justify => start(justify, self.size + pitch * (count - 1) as f32),
        };
        let lower_edge = |start: f32, extent: f32, is_forwards: bool| {
            if is_forwards { start } else { -start - extent }
        };
        let major = lower_edge(start(self.justify[0], length), length, along);
        let minor = lower_edge(first_line + pitch * number as f32, self.size, across);
        if self.horizontal {
            vec2(major, minor)
        } else {
            vec2(minor, major)
        }
    }
}

impl Line {
    fn size(&self) -> Vec2 {
        self.extent * self.scale
    }
}

impl Block {
    pub fn metrics(&self) -> Metrics {
        let corners = || {
            self.lines
                .iter()
                .flat_map(|line| [line.corner, line.corner + line.size()])
        };
        let min = corners().reduce(Vec2::min).unwrap_or_default();
        let max = corners().reduce(Vec2::max).unwrap_or_default();
        Metrics {
            origin: vec2(min.x, max.y) + 0.0,
            size: max - min,
            lines: self.lines.iter().map(Line::size).collect(),
        }
    }

    /// A texture starts at the first string's origin, and repeats once in each font size.
    pub fn model(&self, solid: bool, faults: &mut MeshFaults) -> Option<Model> {
        if self.is_cut_short {
            faults.note(
                "the strings are longer than the limit of 200,000 bytes; the rest is left out",
            );
        }
        let mut mesh = Mesh::default();
        let first = self.lines.first()?;
        for line in &self.lines {
            for (glyph, place) in &line.glyphs {
                let outline = glyph.font.outline(glyph.id);
                let start = mesh.positions.len() as u32;
                let position =
                    |point: &Vec2| (line.corner + (place + point) * line.scale).extend(0.0);
                mesh.indices
                    .extend(outline.indices.iter().map(|index| index + start));
                mesh.positions.extend(outline.points.iter().map(position));
            }
        }
        let origin = first.corner + vec2(0.0, (1.0 - ASCENT) * self.size);
        mesh.normals = vec![Vec3::Z.into(); mesh.positions.len()];
        mesh.tex_coords = TexCoords::PerVertex(
            mesh.positions
                .iter()
                .map(|point| (point.truncate() - origin) / self.size)
                .collect(),
        );
        let is_sound = !mesh.indices.is_empty()
            && self.size > 0.0
            && mesh.positions.iter().all(|point| point.is_finite());
        is_sound.then(|| Model::scaled(mesh.finish(), Vec3::ONE, solid))
    }
}

/// Sets glyphs one after another from `pen`. Gives their width.
fn write(glyphs: &[Glyph], pen: Vec2, placed: &mut Vec<(Glyph, Vec2)>) -> f32 {
    glyphs.iter().fold(0.0, |width, &glyph| {
        placed.push((glyph, pen + vec2(width, 0.0) + glyph.offset));
        width + glyph.advance
    })
}
