//! Decoded images.

use glam::{UVec2, Vec2};

use crate::field::Image;

/// RGBA with straight alpha, the bottom row first as texture coordinates have it.
#[derive(Debug)]
pub struct Picture {
    pub width: u32,
    pub height: u32,
    pub pixels: Vec<[u8; 4]>,
    /// A grey picture always multiplies the material's colour; a coloured one may replace it.
    pub is_colored: bool,
    pub coverage: Coverage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    /// No alpha channel.
    Plain,
    /// An alpha channel that hides nothing.
    Opaque,
    /// Each pixel is fully there or fully absent.
    CutOut,
    Translucent,
}

impl Picture {
    /// `components` is what the source had: 1 grey, 2 grey and alpha, 3 RGB, 4 RGBA.
    pub fn new(width: u32, height: u32, pixels: Vec<[u8; 4]>, components: u32) -> Self {
        let mut alphas = pixels
            .iter()
            .map(|pixel| pixel[3])
            .filter(|&alpha| alpha < u8::MAX)
            .peekable();
        let coverage = match components {
            1 | 3 => Coverage::Plain,
            _ if alphas.peek().is_none() => Coverage::Opaque,
            _ if alphas.all(|alpha| alpha == 0) => Coverage::CutOut,
            _ => Coverage::Translucent,
        };
        Self {
            width,
            height,
            is_colored: components > 2,
            coverage,
            pixels,
        }
    }

    /// A square picture. `source` maps a spot in it to the spot in this one, both from 0 to 1.
    pub fn resampled(&self, side: u32, source: impl Fn(Vec2) -> Vec2) -> Self {
        let size = UVec2::new(self.width, self.height);
        let pixel = |index: u32| {
            let spot = (UVec2::new(index % side, index / side).as_vec2() + 0.5) / side as f32;
            let at = (source(spot) * size.as_vec2()).as_uvec2().min(size - 1);
            self.pixels[at.y as usize * self.width as usize + at.x as usize]
        };
        Self {
            width: side,
            height: side,
            pixels: (0..side * side).map(pixel).collect(),
            ..*self
        }
    }

    /// `None` if the image is empty or lacks pixels.
    pub fn from_field(image: &Image) -> Option<Self> {
        let count = (image.width as usize)
            .checked_mul(image.height as usize)
            .filter(|&count| count > 0)?;
        let unpack = |pixel: &u32| match (image.components, pixel.to_be_bytes()) {
            (1, [.., grey]) => [grey, grey, grey, u8::MAX],
            (2, [.., grey, alpha]) => [grey, grey, grey, alpha],
            (3, [_, red, green, blue]) => [red, green, blue, u8::MAX],
            (_, rgba) => rgba,
        };
        let pixels = image
            .pixels
            .get(..count)
            .filter(|_| (1..=4).contains(&image.components))?;
        Some(Self::new(
            image.width,
            image.height,
            pixels.iter().map(unpack).collect(),
            image.components,
        ))
    }
}
