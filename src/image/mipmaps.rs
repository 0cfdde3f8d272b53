//! Makes the next mip level with a box filter.
//!
//! Colours are weighted by alpha, so that what is hidden does not bleed into what shows.

use glam::{UVec2, Vec4};
use rayon::prelude::*;

use super::pixels::Pixels;

pub fn level_size(finest: UVec2, level: usize) -> UVec2 {
    (finest >> level as u32).max(UVec2::ONE)
}

/// `pixels` holds any number of layers of this size.
pub fn halve(pixels: &Pixels, size: UVec2) -> Pixels {
    match pixels {
        Pixels::Rgba8(pixels) => Pixels::Rgba8(filter(pixels, size, |four| {
            integer_mean(four).map(|part| part as u8)
        })),
        Pixels::Rgba16(pixels) => Pixels::Rgba16(filter(pixels, size, |four| {
            integer_mean(four).map(|part| part as u16)
        })),
        Pixels::Rgba32Float(pixels) => Pixels::Rgba32Float(filter(pixels, size, float_mean)),
    }
}

fn filter<P: Copy + Default + Send + Sync>(
    pixels: &[P],
    size: UVec2,
    mean: impl Fn([P; 4]) -> P + Sync,
) -> Vec<P> {
    let [width, height] = size.to_array().map(|side| side as usize);
    let [half_width, half_height] = level_size(size, 1).to_array().map(|side| side as usize);
    let layers = pixels.len() / (width * height);
    let mut halved = vec![P::default(); half_width * half_height * layers];
    let rows = halved.par_chunks_mut(half_width).with_min_len(64);
    rows.enumerate().for_each(|(number, row)| {
        let layer = &pixels[number / half_height * width * height..];
        let y = number % half_height;
        let [low, high] = [2 * y, 2 * y + 1].map(|y| &layer[y.min(height - 1) * width..][..width]);
        for (x, pixel) in row.iter_mut().enumerate() {
            let [left, right] = [2 * x, 2 * x + 1].map(|x| x.min(width - 1));
            *pixel = mean([low[left], low[right], high[left], high[right]]);
        }
    });
    halved
}

fn integer_mean<T: Copy + Into<u32>>(four: [[T; 4]; 4]) -> [u32; 4] {
    let four = four.map(|pixel| pixel.map(T::into));
    let sum = |part: usize| four.iter().map(|pixel| pixel[part]).sum::<u32>();
    let plain = std::array::from_fn(|part| (sum(part) + 2) / 4);
    if four.iter().all(|pixel| pixel[3] == four[0][3]) {
        return plain;
    }
    let weighted = |part: usize| {
        let products = four.iter().map(|pixel| u64::from(pixel[part] * pixel[3]));
        (products.sum::<u64>() / u64::from(sum(3))) as u32
    };
    [weighted(0), weighted(1), weighted(2), plain[3]]
}

fn float_mean(four: [[f32; 4]; 4]) -> [f32; 4] {
    let four = four.map(Vec4::from);
    let plain = four.iter().sum::<Vec4>() / 4.0;
    if plain.w <= 0.0 {
        return plain.into();
    }
    let weighted = four.iter().map(|pixel| pixel * pixel.w).sum::<Vec4>() / (4.0 * plain.w);
    weighted.with_w(plain.w).into()
}
