//! Pictures read back from the GPU, and saved.

use std::borrow::Cow;
use std::io::Cursor;
use std::path::Path;

use image::codecs::jpeg::JpegEncoder;
use image::{ExtendedColorType, ImageFormat};

use super::Gpu;
use crate::{Error, Result};

/// A picture in memory.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Snapshot {
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
    /// Red, green, blue and straight alpha, row by row from the top.
    pub pixels: Vec<[u8; 4]>,
}

impl Snapshot {
    /// Saves as PNG, JPEG, BMP or GIF, by the suffix. A file that is there stays whole if this fails.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let failure =
            |cause: &dyn std::fmt::Display| Error::Write(format!("{}: {cause}", path.display()));
        let format = Self::format_of(path)
            .ok_or_else(|| failure(&"the name must end in .png, .jpg, .bmp or .gif"))?;
        let bytes = self.encode(format).map_err(|error| failure(&error))?;
        crate::resource::write_atomically(path, &bytes).map_err(|error| failure(&error.kind()))
    }

    pub(crate) fn format_of(path: &Path) -> Option<ImageFormat> {
        let format = ImageFormat::from_path(path).ok()?;
        matches!(
            format,
            ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Bmp | ImageFormat::Gif
        )
        .then_some(format)
    }

    fn encode(&self, format: ImageFormat) -> image::ImageResult<Vec<u8>> {
        const JPEG_QUALITY: u8 = 92;
        let is_opaque = || self.pixels.iter().all(|pixel| pixel[3] == u8::MAX);
        if format == ImageFormat::Bmp && is_opaque() {
            return Ok(self.bitmap());
        }
        let (parts, kind): (Cow<[u8]>, _) =
            if format == ImageFormat::Jpeg || (format == ImageFormat::Png && is_opaque()) {
                (
                    self.pixels
                        .iter()
                        .flat_map(|&[r, g, b, _]| [r, g, b])
                        .collect(),
                    ExtendedColorType::Rgb8,
                )
            } else {
                (self.pixels.as_flattened().into(), ExtendedColorType::Rgba8)
            };
        let mut bytes = Cursor::new(Vec::new());
        match format {
            ImageFormat::Jpeg => JpegEncoder::new_with_quality(&mut bytes, JPEG_QUALITY).encode(
                &parts,
                self.width,
                self.height,
                kind,
            ),
            _ => image::write_buffer_with_format(
                &mut bytes,
                &parts,
                self.width,
                self.height,
                kind,
                format,
            ),
        }?;
        Ok(bytes.into_inner())
    }

    /// BMP is chosen for speed, and the `image` crate's encoder takes longer than drawing a simple frame does.
    fn bitmap(&self) -> Vec<u8> {
        const HEADERS: u32 = 14 + 40;
        const ONE_PLANE_OF_24_BITS: u32 = 1 | 24 << 16;
        let stride = (3 * self.width).next_multiple_of(4).max(4);
        let size = stride * self.height;
        let header = [
            HEADERS + size,
            0,
            HEADERS,
            40,
            self.width,
            self.height,
            ONE_PLANE_OF_24_BITS,
            0,
            size,
            0,
            0,
            0,
            0,
        ];
        let mut bytes = vec![0; (HEADERS + size) as usize];
        let (head, body) = bytes.split_at_mut(HEADERS as usize);
        head.copy_from_slice(&[&b"BM"[..], header.map(u32::to_le_bytes).as_flattened()].concat());
        for (line, row) in body
            .chunks_mut(stride as usize)
            .zip(self.pixels.chunks(self.width.max(1) as usize).rev())
        {
            line.as_chunks_mut()
                .0
                .iter_mut()
                .zip(row)
                .for_each(|(parts, &[r, g, b, _])| *parts = [b, g, r]);
        }
        bytes
    }
}

/// A picture on its way back from the GPU, which may still be drawing it.
pub struct Readback {
    gpu: Gpu,
    buffer: wgpu::Buffer,
    size: wgpu::Extent3d,
    submission: wgpu::SubmissionIndex,
}

impl Readback {
    /// `spare` is a buffer from an earlier one.
    pub(super) fn begin(gpu: &Gpu, texture: &wgpu::Texture, spare: Option<wgpu::Buffer>) -> Self {
        let stride = stride(texture.width());
        let length = u64::from(stride) * u64::from(texture.height());
        let buffer = spare.filter(|spare| spare.size() == length);
        let buffer = buffer.unwrap_or_else(|| {
            gpu.buffer(
                wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
                length,
            )
        });
        let layout = wgpu::TexelCopyBufferLayout {
            bytes_per_row: Some(stride),
            ..Default::default()
        };
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo {
                buffer: &buffer,
                layout,
            },
            texture.size(),
        );
        let submission = gpu.queue.submit([encoder.finish()]);
        buffer.map_async(wgpu::MapMode::Read, .., |_| {});
        Self {
            gpu: gpu.clone(),
            buffer,
            size: texture.size(),
            submission,
        }
    }

    /// Waits for the picture. Gives its buffer back too.
    pub(super) fn finish(self) -> Result<(Snapshot, wgpu::Buffer)> {
        let Self {
            gpu,
            buffer,
            size: wgpu::Extent3d { width, height, .. },
            submission,
        } = self;
        let failure = |cause: &dyn std::fmt::Display| {
            Error::Graphics(format!("the picture cannot be read from the GPU: {cause}"))
        };
        let wait = wgpu::PollType::Wait {
            submission_index: Some(submission),
            timeout: None,
        };
        gpu.device.poll(wait).map_err(|error| failure(&error))?;
        let bytes = buffer
            .get_mapped_range(..)
            .map_err(|error| failure(&error))?;
        let mut pixels = Vec::with_capacity(width as usize * height as usize);
        for row in bytes
            .chunks(stride(width) as usize)
            .map(|row| &row.as_chunks::<4>().0[..width as usize])
        {
            if row
                .iter()
                .fold(u32::MAX, |all, &pixel| all & u32::from_le_bytes(pixel))
                >> 24
                == 0xff
            {
                pixels.extend_from_slice(row);
            } else {
                pixels.extend(row.iter().copied().map(with_straight_alpha));
            }
        }
        drop(bytes);
        buffer.unmap();
        Ok((
            Snapshot {
                width,
                height,
                pixels,
            },
            buffer,
        ))
    }
}

fn stride(width: u32) -> u32 {
    (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}

fn with_straight_alpha([r, g, b, alpha]: [u8; 4]) -> [u8; 4] {
    let straight = |part: u8| {
        ((u32::from(part) * 255 + u32::from(alpha) / 2) / u32::from(alpha)).min(255) as u8
    };
    if alpha == 0 {
        [r, g, b, 0]
    } else {
        [straight(r), straight(g), straight(b), alpha]
    }
}

impl std::fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "Snapshot({}x{})", self.width, self.height)
    }
}
