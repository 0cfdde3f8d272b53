//! Copies a finished picture into a texture of another format.

use wgpu::util::TextureBlitter;

use super::device::Gpu;

/// Keeps the copying pipeline of the format that was last asked for.
#[derive(Default)]
pub struct Blitter(Option<(wgpu::TextureFormat, TextureBlitter)>);

impl Blitter {
    pub fn can_fill(target: &wgpu::Texture) -> bool {
        let format = target.format();
        matches!(
            format.sample_type(None, None),
            Some(wgpu::TextureSampleType::Float { .. })
        ) && !format.is_depth_stencil_format()
            && target.sample_count() == 1
            && target.depth_or_array_layers() == 1
            && target.dimension() == wgpu::TextureDimension::D2
            && target
                .usage()
                .contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
    }

    pub fn copy(&mut self, gpu: &Gpu, picture: &wgpu::Texture, target: &wgpu::Texture) {
        let format = target.format();
        // An sRGB target encodes what it is given, so the picture is decoded as it is read.
        let source = picture.create_view(&wgpu::TextureViewDescriptor {
            label: Some("blit source"),
            format: format
                .is_srgb()
                .then_some(wgpu::TextureFormat::Rgba8UnormSrgb),
            ..Default::default()
        });
        let destination = target.create_view(&wgpu::TextureViewDescriptor {
            label: Some("blit destination"),
            mip_level_count: Some(1),
            ..Default::default()
        });
        self.0.take_if(|(known, _)| *known != format);
        let (_, blitter) = self
            .0
            .get_or_insert_with(|| (format, TextureBlitter::new(&gpu.device, format)));
        let mut encoder = gpu.encoder("blit");
        blitter.copy(&gpu.device, &mut encoder, &source, &destination);
        gpu.queue.submit([encoder.finish()]);
    }
}
