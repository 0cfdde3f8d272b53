//! Pictures on the GPU, and the bind groups that hold a surface's textures.

use std::sync::{Arc, Weak};

use foldhash::HashMap;
use rayon::prelude::*;
use smallvec::SmallVec;

use super::Gpu;
use super::gpu::TextureShape;
use crate::scene::Picture;
use crate::scene::role::{Sampling, Wrap};
use crate::world::{ResolvedTexture, TextureLayer};

const ANISOTROPY: u16 = 8;

/// The addresses of a skin's pictures.
type PictureKey = SmallVec<[usize; 1]>;

/// The weak references keep the addresses from being used again.
type Uploaded = (Vec<Weak<Picture>>, wgpu::TextureView);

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

/// A picture larger than the GPU takes starts at the first of its halvings that fits.
fn upload(gpu: &Gpu, resolved: &ResolvedTexture) -> wgpu::TextureView {
    let largest = gpu.limits.max_texture_dimension_2d;
    let mut layers = if resolved.is_cube() {
        cube_layers(resolved)
    } else {
        resolved.images.to_vec()
    };
    let halve = |layers: &mut Vec<Arc<Picture>>| {
        layers
            .iter_mut()
            .for_each(|layer| *layer = Arc::new(halved(layer)))
    };
    while layers[0].width.max(layers[0].height) > largest {
        halve(&mut layers);
    }
    let Picture { width, height, .. } = *layers[0];
    let levels = if resolved.sampling.mipmaps {
        width.max(height).ilog2() + 1
    } else {
        1
    };
    let usage = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST;
    let size = [width, height, layers.len() as u32];
    let texture = gpu.texture(TextureShape {
        size,
        levels,
        samples: 1,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage,
    });
    for mip_level in 0..levels {
        if mip_level > 0 {
            halve(&mut layers);
        }
        for (z, layer) in (0..).zip(&layers) {
            gpu.queue.write_texture(
                wgpu::TexelCopyTextureInfo {
                    mip_level,
                    origin: wgpu::Origin3d { x: 0, y: 0, z },
                    ..texture.as_image_copy()
                },
                layer.pixels.as_flattened(),
                wgpu::TexelCopyBufferLayout {
                    bytes_per_row: Some(4 * layer.width),
                    ..Default::default()
                },
                wgpu::Extent3d {
                    width: layer.width,
                    height: layer.height,
                    depth_or_array_layers: 1,
                },
            );
        }
    }
    texture.create_view(&wgpu::TextureViewDescriptor {
        dimension: Some(dimension(resolved.is_cube())),
        ..Default::default()
    })
}

/// Right, left, top, bottom, front and back, all of one size and with the top row first.
fn cube_layers(resolved: &ResolvedTexture) -> Vec<Arc<Picture>> {
    let side = resolved
        .images
        .iter()
        .map(|face| face.width.max(face.height))
        .max()
        .unwrap_or(1)
        .min(4096);
    [3, 2, 4, 5, 0, 1]
        .map(|face| {
            Arc::new(resolved.images[face].resampled(side, |spot| spot.with_y(1.0 - spot.y)))
        })
        .into()
}

/// Colours are weighted by alpha, so that what is hidden does not bleed into what shows.
fn halved(picture: &Picture) -> Picture {
    let [width, height] = [picture.width, picture.height].map(|side| side as usize);
    let [half_width, half_height] = [width, height].map(|side| (side / 2).max(1));
    let mut pixels = vec![[0; 4]; half_width * half_height];
    pixels
        .par_chunks_mut(half_width)
        .with_min_len(64)
        .enumerate()
        .for_each(|(y, row)| {
            let [low, high] =
                [2 * y, 2 * y + 1].map(|y| &picture.pixels[y.min(height - 1) * width..][..width]);
            for (x, pixel) in row.iter_mut().enumerate() {
                let [left, right] = [2 * x, 2 * x + 1].map(|x| x.min(width - 1));
                *pixel = mean([low[left], low[right], high[left], high[right]]);
            }
        });
    Picture {
        width: half_width as u32,
        height: half_height as u32,
        pixels,
        ..*picture
    }
}

fn mean(four: [[u8; 4]; 4]) -> [u8; 4] {
    let plain = std::array::from_fn(|part| {
        ((four.iter().map(|pixel| u32::from(pixel[part])).sum::<u32>() + 2) / 4) as u8
    });
    if four.iter().all(|pixel| pixel[3] == four[0][3]) {
        return plain;
    }
    let total: u32 = four.iter().map(|pixel| u32::from(pixel[3])).sum();
    let weighted = |part: usize| {
        four.iter()
            .map(|pixel| u32::from(pixel[part]) * u32::from(pixel[3]))
            .sum::<u32>()
            / total
    };
    [
        weighted(0) as u8,
        weighted(1) as u8,
        weighted(2) as u8,
        plain[3],
    ]
}
