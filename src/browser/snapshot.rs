//! Pictures in memory, and their saving.

use std::borrow::Cow;
use std::io::Cursor;
use std::path::Path;

use image::codecs::jpeg::JpegEncoder;
use image::{ExtendedColorType, ImageFormat};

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

impl std::fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "Snapshot({}x{})", self.width, self.height)
    }
}
