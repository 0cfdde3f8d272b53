//! Cuts one image into the six faces of a cube. Its proportions tell its layout.

use std::f32::consts::{PI, TAU};

use glam::{UVec2, Vec2, vec2};

use crate::geometry::primitives::inner_cube_point;
use crate::image::{DecodedImage, MAX_CUBE_SIDE};

/// An arrangement of faces: the columns and rows, then the cell of each face, counted from the top
/// left.
type Layout = ([u32; 2], [[u8; 2]; 6]);

const LAYOUTS: [Layout; 4] = [
    ([4, 3], [[1, 1], [3, 1], [0, 1], [2, 1], [1, 0], [1, 2]]),
    ([3, 4], [[1, 1], [1, 3], [0, 1], [2, 1], [1, 0], [1, 2]]),
    // Strips go +X, -X, +Y, -Y, +Z, -Z.
    ([6, 1], [[4, 0], [5, 0], [1, 0], [0, 0], [2, 0], [3, 0]]),
    ([1, 6], [[0, 4], [0, 5], [0, 1], [0, 0], [0, 2], [0, 3]]),
];

/// Gives the six faces. An image that fits no layout is taken for a panorama by longitude and
/// latitude.
pub fn faces(image: &DecodedImage) -> [DecodedImage; 6] {
    let size = image.size;
    let layout = LAYOUTS
        .iter()
        .find(|([columns, rows], _)| size.x * rows == size.y * columns);
    let side = (size.x / layout.map_or(4, |([columns, _], _)| *columns)).clamp(1, MAX_CUBE_SIDE);
    std::array::from_fn(|face| {
        image.resampled(side, |spot| match layout {
            Some(&([columns, rows], cells)) => {
                let [column, row] = cells[face].map(f32::from);
                // The back hangs upside down at the foot of an upright cross.
                let spot = if row == 3.0 && columns == 3 {
                    1.0 - spot
                } else {
                    spot
                };
                (vec2(column, rows as f32 - 1.0 - row) + spot) / UVec2::new(columns, rows).as_vec2()
            }
            None => {
                let way = inner_cube_point(face, spot).normalize();
                Vec2::new(way.x.atan2(-way.z) / TAU, way.y.asin() / PI) + 0.5
            }
        })
    })
}
