//! Cheap hashes of single values, from which [`super::Slot::digest`] is made.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Mat3, Mat4, Vec2, Vec3, Vec4};

use super::{Image, Rotation, SharedStr};

/// A single value that has a cheap hash.
pub trait Digest {
    fn digest_of(&self) -> u64;
}

macro_rules! digest_bytes {
    ($($type:ty),*) => {$(
        impl Digest for $type {
            fn digest_of(&self) -> u64 {
                let word = |bytes: &[u8]| bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
                bytemuck::bytes_of(self).chunks(4).fold(0, |sum, bytes| (sum ^ word(bytes)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29))
            }
        }
    )*};
}

digest_bytes!(
    bool, i32, f32, f64, Vec2, Vec3, Vec4, DVec2, DVec3, DVec4, Rotation, Mat3, Mat4, DMat3, DMat4
);

impl Digest for SharedStr {
    fn digest_of(&self) -> u64 {
        if self.is_empty() {
            0
        } else {
            FixedState::default().hash_one(self)
        }
    }
}

impl Digest for Image {
    fn digest_of(&self) -> u64 {
        FixedState::default().hash_one((self.width, self.height, self.pixels.first()))
    }
}
