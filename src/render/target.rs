//! The textures that a picture is drawn into.

use glam::UVec2;
use wgpu::TextureUsages as Usage;

use super::Gpu;
use super::gpu::TextureShape;

/// Not sRGB: the standard's lighting works on colours as they are written.
pub const COLOR_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

pub struct Target {
    pub size: UVec2,
    pub picture: wgpu::Texture,
    pub depth: wgpu::TextureView,
    view: wgpu::TextureView,
    multisampled: Option<wgpu::TextureView>,
}

impl Target {
    pub fn new(gpu: &Gpu, size: UVec2, is_multisampled: bool) -> Self {
        let texture = |format, samples, usage| {
            gpu.texture(TextureShape {
                size: [size.x, size.y, 1],
                levels: 1,
                samples,
                format,
                usage: usage | Usage::RENDER_ATTACHMENT,
            })
        };
        let view = |texture: &wgpu::Texture| texture.create_view(&Default::default());
        let picture = texture(COLOR_FORMAT, 1, Usage::TEXTURE_BINDING | Usage::COPY_SRC);
        Self {
            size,
            depth: view(&texture(
                DEPTH_FORMAT,
                if is_multisampled { 4 } else { 1 },
                Usage::TEXTURE_BINDING,
            )),
            view: view(&picture),
            multisampled: is_multisampled.then(|| view(&texture(COLOR_FORMAT, 4, Usage::empty()))),
            picture,
        }
    }

    pub fn is_multisampled(&self) -> bool {
        self.multisampled.is_some()
    }

    /// A layer's first pass has the depth buffer, and the first layer's clears. The last pass of all leaves the picture.
    pub fn pass<'a>(
        &self,
        encoder: &'a mut wgpu::CommandEncoder,
        clear: Option<wgpu::Color>,
        has_depth: bool,
        is_last: bool,
    ) -> wgpu::RenderPass<'a> {
        let store = |is_needed: bool| {
            if is_needed {
                wgpu::StoreOp::Store
            } else {
                wgpu::StoreOp::Discard
            }
        };
        let resolve_target = (is_last && self.is_multisampled()).then_some(&self.view);
        let color = wgpu::RenderPassColorAttachment {
            view: self.multisampled.as_ref().unwrap_or(&self.view),
            depth_slice: None,
            resolve_target,
            ops: wgpu::Operations {
                load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear),
                store: store(resolve_target.is_none()),
            },
        };
        let depth_ops = Some(wgpu::Operations {
            load: wgpu::LoadOp::Clear(0.0),
            store: store(!is_last),
        });
        let depth = has_depth.then_some(wgpu::RenderPassDepthStencilAttachment {
            view: &self.depth,
            depth_ops,
            stencil_ops: None,
        });
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(color)],
            depth_stencil_attachment: depth,
            ..Default::default()
        })
    }
}
