//! Turns one string into glyphs, with kerning, ligatures, joining and the order of right-to-left scripts.

use glam::{Vec2, vec2};
use harfrust::{Direction, ShapeOptions, UnicodeBuffer};
use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

use super::fonts::{Font, Slant};

/// A glyph that shaping has chosen and placed. Lengths are in ems.
#[derive(Clone, Copy)]
pub struct Glyph {
    pub font: &'static Font,
    pub id: u32,
    pub offset: Vec2,
    pub advance: f32,
    /// Glyphs that make one character, as a letter and its accent do, have the same cluster.
    pub cluster: usize,
}

/// The font and the language that strings are shaped in.
pub struct Shaper<'a> {
    pub font: &'static Font,
    pub slant: Slant,
    pub language: &'a str,
}

impl Shaper<'_> {
    /// Gives the glyphs from left to right. With `left_to_right` off, even Latin letters advance leftwards, as the
    /// standard has it.
    pub fn row(&self, text: &str, left_to_right: bool) -> Vec<Glyph> {
        if text.is_empty() {
            return Vec::new();
        }
        let bidi = ParagraphBidiInfo::new(text, (!left_to_right).then(Level::rtl));
        let (levels, runs) = bidi.visual_runs(0..text.len());
        let is_forced = !left_to_right
            && !text
                .chars()
                .any(|c| matches!(bidi_class(c), BidiClass::R | BidiClass::AL));
        if is_forced {
            return self.characters(text).into_iter().rev().flatten().collect();
        }
        let run = |run: std::ops::Range<usize>| {
            let direction = if levels[run.start].is_rtl() {
                Direction::RightToLeft
            } else {
                Direction::LeftToRight
            };
            self.run(&text[run.clone()], run.start, direction, &[])
        };
        runs.into_iter().flat_map(run).collect()
    }

    /// Gives the glyphs of each character by itself, in the order of the string.
    pub fn characters(&self, text: &str) -> Vec<Vec<Glyph>> {
        let apart: Vec<_> = ["-liga", "-kern"]
            .iter()
            .filter_map(|feature| feature.parse().ok())
            .collect();
        self.run(text, 0, Direction::LeftToRight, &apart)
            .chunk_by(|a, b| a.cluster == b.cluster)
            .map(<[_]>::to_vec)
            .collect()
    }

    fn run(
        &self,
        text: &str,
        start: usize,
        direction: Direction,
        features: &[harfrust::Feature],
    ) -> Vec<Glyph> {
        let mut pieces: Vec<(&'static Font, UnicodeBuffer)> = Vec::new();
        for (position, character) in text.char_indices() {
            let character = if character.is_control() {
                ' '
            } else {
                character
            };
            // Marks and joiners stay in the font of what they belong to.
            let follows = matches!(bidi_class(character), BidiClass::NSM | BidiClass::BN);
            let font = pieces.last().filter(|_| follows).map_or_else(
                || self.font.or_fallback(character, self.slant),
                |last| last.0,
            );
            let mut buffer = pieces
                .pop_if(|last| std::ptr::eq(last.0, font))
                .map_or_else(UnicodeBuffer::new, |last| last.1);
            buffer.add(character, (start + position) as u32);
            pieces.push((font, buffer));
        }
        if direction == Direction::RightToLeft {
            pieces.reverse();
        }
        let mut glyphs = Vec::new();
        for (font, mut buffer) in pieces {
            buffer.set_direction(direction);
            self.language
                .replace('_', "-")
                .parse()
                .into_iter()
                .for_each(|language| buffer.set_language(language));
            buffer.guess_segment_properties();
            let shaped = font
                .shaping
                .shaper(&font.face)
                .build()
                .shape(buffer, ShapeOptions::new().features(features));
            for (info, at) in shaped.glyph_infos().iter().zip(shaped.glyph_positions()) {
                glyphs.push(Glyph {
                    font,
                    id: info.glyph_id,
                    offset: vec2(at.x_offset as f32, at.y_offset as f32) / font.em,
                    advance: at.x_advance as f32 / font.em,
                    cluster: info.cluster as usize,
                });
            }
        }
        glyphs
    }
}
