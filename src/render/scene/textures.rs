//! Images on the GPU, and the bind groups that hold a material's textures.

use std::borrow::Cow;
use std::sync::{Arc, Weak};

use foldhash::HashMap;
use half::f16;
use smallvec::SmallVec;

use crate::image::{DecodedImage, Dimension, Pixels};
use crate::render::gpu::{Gpu, TextureShape};
use crate::scene::role::{Sampling, Wrap};
use crate::world::{ResolvedTexture, TextureLayer};

const ANISOTROPY: u16 = 8;

/// The addresses of a texture's images.
type ImageKey = SmallVec<[usize; 1]>;

/// Each image, sampler and combination of them that a material uses, once.
#[derive(Default)]
pub struct Textures {
    /// The key says whether the texture has mipmaps, too.
    uploaded: HashMap<(ImageKey, bool), Uploaded>,
    samplers: HashMap<Sampling, wgpu::Sampler>,
    sets: HashMap<Vec<(ImageKey, Sampling)>, Arc<TextureSet>>,
    last_set_id: u32,
}

/// A material's textures and samplers, as bind group 1.
pub struct TextureSet {
    /// Ids count from 1.
    pub id: u32,
    pub bind_group: wgpu::BindGroup,
    /// Holding the images keeps the addresses in the set's key from being used again.
    _textures: Vec<ResolvedTexture>,
}

/// A texture on the GPU.
struct Uploaded {
    /// Weak references keep the addresses in its key from being used again.
    images: Vec<Weak<DecodedImage>>,
    view: wgpu::TextureView,
}

/// The layout of a [`TextureSet`]: a texture and a sampler for each stage.
pub fn texture_layout(
    gpu: &Gpu,
    dimensions: impl Iterator<Item = Dimension>,
) -> wgpu::BindGroupLayout {
    let bindings = dimensions.flat_map(|dimension| {
        let texture = wgpu::BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: true },
            view_dimension: view_dimension(dimension),
            multisampled: false,
        };
        [
            texture,
            wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering),
        ]
    });
    gpu.bind_group_layout(
        "material textures",
        wgpu::ShaderStages::FRAGMENT,
        &bindings.collect::<Vec<_>>(),
    )
}

impl Textures {
    /// The set for these layers; `None` if there are none.
    pub fn set(&mut self, gpu: &Gpu, layers: &[TextureLayer]) -> Option<Arc<TextureSet>> {
        let textures = layers.iter().map(|layer| &layer.resolved);
        let key: Vec<_> = textures
            .clone()
            .map(|texture| (image_key(texture), texture.sampling))
            .collect();
        if key.is_empty() || self.sets.contains_key(&key) {
            return self.sets.get(&key).cloned();
        }
        let pairs: Vec<_> = textures
            .clone()
            .map(|texture| (self.view(gpu, texture), self.sampler(gpu, texture.sampling)))
            .collect();
        let resources = pairs.iter().flat_map(|(view, sampler)| {
            [
                wgpu::BindingResource::TextureView(view),
                wgpu::BindingResource::Sampler(sampler),
            ]
        });
        let layout = texture_layout(gpu, textures.clone().map(ResolvedTexture::dimension));
        self.last_set_id = self.last_set_id.wrapping_add(1).max(1);
        let set = Arc::new(TextureSet {
            id: self.last_set_id,
            bind_group: gpu.bind_group("material textures", &layout, resources),
            _textures: textures.cloned().collect(),
        });
        self.sets.insert(key, set.clone());
        Some(set)
    }

    pub fn drop_unused(&mut self) {
        self.sets.retain(|_, set| Arc::strong_count(set) > 1);
        self.uploaded
            .retain(|_, texture| texture.images.iter().all(|image| image.strong_count() > 0));
    }

    fn view(&mut self, gpu: &Gpu, texture: &ResolvedTexture) -> wgpu::TextureView {
        let create = || Uploaded {
            images: texture.images.iter().map(Arc::downgrade).collect(),
            view: upload(gpu, &image_to_upload(gpu, texture)),
        };
        let key = (image_key(texture), texture.sampling.mipmaps);
        self.uploaded.entry(key).or_insert_with(create).view.clone()
    }

    fn sampler(&mut self, gpu: &Gpu, sampling: Sampling) -> wgpu::Sampler {
        let Sampling {
            wrap,
            linear_mag,
            linear_min,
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
            label: Some("material sampler"),
            address_mode_u,
            address_mode_v,
            mag_filter: filter(linear_mag),
            min_filter: filter(linear_min),
            mipmap_filter: wgpu::MipmapFilterMode::Linear,
            anisotropy_clamp: if linear_mag && linear_min && mipmaps {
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

fn image_key(texture: &ResolvedTexture) -> ImageKey {
    texture
        .images
        .iter()
        .map(|image| Arc::as_ptr(image).addr())
        .collect()
}

fn view_dimension(dimension: Dimension) -> wgpu::TextureViewDimension {
    match dimension {
        Dimension::D2 => wgpu::TextureViewDimension::D2,
        Dimension::Cube => wgpu::TextureViewDimension::Cube,
    }
}

/// An image that is larger than the GPU takes starts at the first of its halvings that fits.
fn image_to_upload(gpu: &Gpu, texture: &ResolvedTexture) -> DecodedImage {
    let _span = tracing::debug_span!("make_mipmaps").entered();
    let max_side = gpu.limits.max_texture_dimension_2d;
    let image = match <&[_; 6]>::try_from(&texture.images[..]) {
        Ok(faces) => DecodedImage::cube(faces.each_ref().map(|face| &**face)).fitted(max_side),
        Err(_) => texture.images[0].fitted(max_side),
    };
    if texture.sampling.mipmaps {
        image.with_mipmaps()
    } else {
        image
    }
}

fn upload(gpu: &Gpu, image: &DecodedImage) -> wgpu::TextureView {
    let label = format!("image {}x{}", image.size.x, image.size.y);
    let layers = image.dimension.layers();
    let shape = TextureShape {
        size: image.size.extend(layers).into(),
        levels: image.levels().len() as u32,
        samples: 1,
        // Half floats are the one deep format that every GPU can filter.
        format: match image.pixels() {
            Pixels::Rgba8(_) => wgpu::TextureFormat::Rgba8Unorm,
            Pixels::Rgba16(_) | Pixels::Rgba32Float(_) => wgpu::TextureFormat::Rgba16Float,
        },
        usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
    };
    let texture = gpu.texture(&label, shape);
    for (mip_level, (size, pixels)) in (0..).zip(image.levels()) {
        let bytes = texels(pixels);
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some((bytes.len() / (size.y * layers) as usize) as u32),
            rows_per_image: Some(size.y),
        };
        let extent = wgpu::Extent3d {
            width: size.x,
            height: size.y,
            depth_or_array_layers: layers,
        };
        let level = wgpu::TexelCopyTextureInfo {
            mip_level,
            ..texture.as_image_copy()
        };
        gpu.queue.write_texture(level, &bytes, layout, extent);
    }
    texture.create_view(&wgpu::TextureViewDescriptor {
        label: Some(&label),
        dimension: Some(view_dimension(image.dimension)),
        ..Default::default()
    })
}

fn texels(pixels: &Pixels) -> Cow<'_, [u8]> {
    let from_float = |&part: &f32| f16::from_f32(part.clamp(0.0, f16::MAX.into())).to_le_bytes();
    let from_16_bits = |&part: &u16| from_float(&(f32::from(part) / f32::from(u16::MAX)));
    match pixels {
        Pixels::Rgba8(pixels) => pixels.as_flattened().into(),
        Pixels::Rgba16(pixels) => pixels
            .as_flattened()
            .iter()
            .flat_map(from_16_bits)
            .collect(),
        Pixels::Rgba32Float(pixels) => pixels.as_flattened().iter().flat_map(from_float).collect(),
    }
}
