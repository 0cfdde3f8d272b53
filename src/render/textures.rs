//! Pictures on the GPU, and the bind groups that hold a surface's textures.

use std::sync::{Arc, Weak};

use foldhash::HashMap;
use smallvec::SmallVec;

use super::Gpu;
use super::gpu::TextureShape;
use crate::image::{DecodedImage, Pixels};
use crate::scene::role::{Sampling, Wrap};
use crate::world::{ResolvedTexture, TextureLayer};

const ANISOTROPY: u16 = 8;

/// The addresses of a skin's pictures.
type PictureKey = SmallVec<[usize; 1]>;

/// The weak references keep the addresses from being used again.
type Uploaded = (Vec<Weak<DecodedImage>>, wgpu::TextureView);

#[derive(Default)]
pub struct Textures {
    /// By whether they have mipmaps too.
    views: HashMap<(PictureKey, bool), Uploaded>,
    samplers: HashMap<Sampling, wgpu::Sampler>,
    sets: HashMap<Vec<(PictureKey, Sampling)>, Arc<TextureSet>>,
    sets_made: u32,
}

pub struct TextureSet {
    /// From 1, in the order of making.
    pub number: u32,
    pub bind_group: wgpu::BindGroup,
    _pictures: Vec<ResolvedTexture>,
}

/// A texture and a sampler for each layer, by whether it is a cube.
pub fn layout(gpu: &Gpu, cubes: impl Iterator<Item = bool>) -> wgpu::BindGroupLayout {
    let bindings = cubes.flat_map(|is_cube| {
        let sample_type = wgpu::TextureSampleType::Float { filterable: true };
        let texture = wgpu::BindingType::Texture {
            sample_type,
            view_dimension: dimension(is_cube),
            multisampled: false,
        };
        [
            texture,
            wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering),
        ]
    });
    gpu.layout(wgpu::ShaderStages::FRAGMENT, &bindings.collect::<Vec<_>>())
}

impl Textures {
    pub fn set(&mut self, gpu: &Gpu, layers: &[TextureLayer]) -> Option<Arc<TextureSet>> {
        let skins = || layers.iter().map(|layer| &layer.resolved);
        let key: Vec<_> = skins()
            .map(|resolved| (key_of(resolved), resolved.sampling))
            .collect();
        if key.is_empty() || self.sets.contains_key(&key) {
            return self.sets.get(&key).cloned();
        }
        let parts: Vec<_> = skins()
            .map(|resolved| {
                (
                    self.view(gpu, resolved),
                    self.sampler(gpu, resolved.sampling),
                )
            })
            .collect();
        let resources = parts.iter().flat_map(|(view, sampler)| {
            [
                wgpu::BindingResource::TextureView(view),
                wgpu::BindingResource::Sampler(sampler),
            ]
        });
        self.sets_made = self.sets_made.wrapping_add(1).max(1);
        let bind_group = gpu.bind(
            &layout(gpu, skins().map(ResolvedTexture::is_cube)),
            resources,
        );
        let set = Arc::new(TextureSet {
            number: self.sets_made,
            bind_group,
            _pictures: skins().cloned().collect(),
        });
        self.sets.insert(key, set.clone());
        Some(set)
    }

    pub fn drop_unused(&mut self) {
        self.sets.retain(|_, set| Arc::strong_count(set) > 1);
        self.views
            .retain(|_, (images, _)| images.iter().all(|picture| picture.strong_count() > 0));
    }

    fn view(&mut self, gpu: &Gpu, resolved: &ResolvedTexture) -> wgpu::TextureView {
        let make = || {
            (
                resolved.images.iter().map(Arc::downgrade).collect(),
                upload(gpu, resolved),
            )
        };
        self.views
            .entry((key_of(resolved), resolved.sampling.mipmaps))
            .or_insert_with(make)
            .1
            .clone()
    }

    fn sampler(&mut self, gpu: &Gpu, sampling: Sampling) -> wgpu::Sampler {
        let Sampling {
            wrap,
            smooth_near,
            smooth_far,
            mipmaps,
        } = sampling;
        let [address_mode_u, address_mode_v] = wrap.map(|wrap| match wrap {
            Wrap::Repeat => wgpu::AddressMode::Repeat,
            Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
            Wrap::Clamp => wgpu::AddressMode::ClampToEdge,
        });
        let filter = |is_smooth: bool| {
            if is_smooth {
                wgpu::FilterMode::Linear
            } else {
                wgpu::FilterMode::Nearest
            }
        };
        let descriptor = wgpu::SamplerDescriptor {
            address_mode_u,
            address_mode_v,
            mag_filter: filter(smooth_near),
            min_filter: filter(smooth_far),
            mipmap_filter: wgpu::MipmapFilterMode::Linear,
            anisotropy_clamp: if smooth_near && smooth_far && mipmaps {
                ANISOTROPY
            } else {
                1
            },
            ..Default::default()
        };
        self.samplers
            .entry(sampling)
            .or_insert_with(|| gpu.device.create_sampler(&descriptor))
            .clone()
    }
}

fn key_of(resolved: &ResolvedTexture) -> PictureKey {
    resolved
        .images
        .iter()
        .map(|picture| Arc::as_ptr(picture).addr())
        .collect()
}

fn dimension(is_cube: bool) -> wgpu::TextureViewDimension {
    if is_cube {
        wgpu::TextureViewDimension::Cube
    } else {
        wgpu::TextureViewDimension::D2
    }
}

/// An image larger than the GPU takes starts at the first of its halvings that fits.
fn upload(gpu: &Gpu, resolved: &ResolvedTexture) -> wgpu::TextureView {
    let image = match <&[_; 6]>::try_from(&resolved.images[..]) {
        Ok(faces) => DecodedImage::cube(faces.each_ref().map(|face| &**face)),
        Err(_) => DecodedImage::clone(&resolved.images[0]),
    };
    let mut image = image.fitted(gpu.limits.max_texture_dimension_2d);
    if resolved.sampling.mipmaps {
        image = image.with_mipmaps();
    }
    let layers = image.dimension.layers();
    let texture = gpu.texture(TextureShape {
        size: image.size.extend(layers).into(),
        levels: image.levels().len() as u32,
        samples: 1,
        format: match image.pixels() {
            Pixels::Rgba8(_) => wgpu::TextureFormat::Rgba8Unorm,
            _ => wgpu::TextureFormat::Rgba16Float,
        },
        usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
    });
    for (mip_level, (size, pixels)) in (0..).zip(image.levels()) {
        let bytes = texels(pixels);
        gpu.queue.write_texture(
            wgpu::TexelCopyTextureInfo {
                mip_level,
                ..texture.as_image_copy()
            },
            &bytes,
            wgpu::TexelCopyBufferLayout {
                offset: 0,
                bytes_per_row: Some((bytes.len() / (size.y * layers) as usize) as u32),
                rows_per_image: Some(size.y),
            },
            wgpu::Extent3d {
                width: size.x,
                height: size.y,
                depth_or_array_layers: layers,
            },
        );
    }
    texture.create_view(&wgpu::TextureViewDescriptor {
        dimension: Some(dimension(resolved.is_cube())),
        ..Default::default()
    })
}

/// Half floats are the one deep format that every GPU can filter.
fn texels(pixels: &Pixels) -> std::borrow::Cow<'_, [u8]> {
    let half =
        |part: f32| half::f16::from_f32(part.clamp(0.0, half::f16::MAX.into())).to_le_bytes();
    match pixels {
        Pixels::Rgba8(pixels) => pixels.as_flattened().into(),
        Pixels::Rgba16(pixels) => {
            let parts = pixels.as_flattened().iter();
            parts
                .flat_map(|&part| half(f32::from(part) / f32::from(u16::MAX)))
                .collect()
        }
        Pixels::Rgba32Float(pixels) => pixels
            .as_flattened()
            .iter()
            .copied()
            .flat_map(half)
            .collect(),
    }
}
