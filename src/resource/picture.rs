//! Image files to pictures.

use std::io::Cursor;

use image::{ImageFormat, ImageReader, Limits, RgbaImage};

use super::Failure;
use crate::scene::Picture;

pub fn decode(bytes: &[u8], max_pixels: usize) -> Result<Picture, Failure> {
    if bytes.starts_with(b"DDS ") {
        return decode_dds(bytes, max_pixels);
    }
    let known = image::guess_format(bytes).ok();
    // TGA has no signature.
    let reader = || ImageReader::with_format(Cursor::new(bytes), known.unwrap_or(ImageFormat::Tga));

    let failure = |error: image::ImageError| match error {
        _ if known.is_none() => {
            Failure::Other("this is not a PNG, JPEG, GIF, BMP, WebP, TGA or DDS image".into())
        }
        image::ImageError::Limits(_) => too_large(max_pixels),
        error => Failure::Other(error.to_string()),
    };
    let (width, height) = reader().into_dimensions().map_err(failure)?;
    if u64::from(width) * u64::from(height) > max_pixels as u64 {
        return Err(too_large(max_pixels));
    }
    let (mut reader, mut limits) = (reader(), Limits::default());
    limits.max_alloc = Some((max_pixels as u64).saturating_mul(4).max(1 << 26));
    reader.limits(limits);
    let image = reader.decode().map_err(failure)?;
    if image.width() == 0 || image.height() == 0 {
        return Err(Failure::Other("the image has no pixels".into()));
    }
    let components =
        (known != Some(ImageFormat::Gif)).then(|| image.color().channel_count().into());
    Ok(from_rgba(&image.into_rgba8(), components))
}

/// The finest level. A cube map is unfolded into a cross.
fn decode_dds(bytes: &[u8], max_pixels: usize) -> Result<Picture, Failure> {
    let failure = |error: dds::DecodingError| Failure::Other(error.to_string());
    let mut decoder = dds::Decoder::new(Cursor::new(bytes)).map_err(failure)?;
    let (face, is_cube) = (decoder.main_size(), decoder.layout().is_cube_map());
    let size = if is_cube {
        dds::Size::new(face.width.saturating_mul(4), face.height.saturating_mul(3))
    } else {
        face
    };
    if size.pixels() > max_pixels as u64 {
        return Err(too_large(max_pixels));
    }
    let mut image = RgbaImage::new(size.width, size.height);
    let view = dds::ImageViewMut::new(&mut image, size, dds::ColorFormat::RGBA_U8)
        .filter(|_| !size.is_empty());
    let view = view.ok_or_else(|| Failure::Other("the image has no pixels".into()))?;
    if is_cube {
        decoder.read_cube_map(view)
    } else {
        decoder.read_surface(view)
    }
    .map_err(failure)?;
    Ok(from_rgba(
        &image,
        Some(decoder.format().channels().count().into()),
    ))
}

fn too_large(max_pixels: usize) -> Failure {
    Failure::PastLimit(format!(
        "the image is larger than {}",
        crate::limits::past(max_pixels, "pixels", "pixels")
    ))
}

/// `components` is what the file had. A GIF does not say, and has alpha only if it uses it.
pub fn from_rgba(image: &RgbaImage, components: Option<u32>) -> Picture {
    let pixels = image
        .as_chunks::<4>()
        .0
        .rchunks_exact(image.width() as usize)
        .collect::<Vec<_>>()
        .concat();
    let components = components.unwrap_or_else(|| {
        if pixels.iter().all(|[.., alpha]| *alpha == u8::MAX) {
            3
        } else {
            4
        }
    });
    Picture::new(image.width(), image.height(), pixels, components)
}
