//! The lists of translucent fragments that `shaders/glass.wgsl` keeps. They exist only once a world needs them.

use super::Gpu;
use super::gpu::buffer_binding;
use super::target::Target;

/// There is room for this many translucent layers over the whole picture. Beyond it, blending is in drawing order.
const MEAN_LAYERS: u64 = 8;
const MIN_PANES: u64 = 1 << 21;
const PANE_SIZE: u64 = 12;

pub struct Glass {
    pub bind_group: wgpu::BindGroup,
    heads: wgpu::Buffer,
}

pub fn layout(gpu: &Gpu, multisampled: bool) -> wgpu::BindGroupLayout {
    let list = buffer_binding(wgpu::BufferBindingType::Storage { read_only: false });
    let sample_type = wgpu::TextureSampleType::Float { filterable: false };
    let depth = wgpu::BindingType::Texture {
        sample_type,
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled,
    };
    gpu.layout(wgpu::ShaderStages::FRAGMENT, &[list, list, depth])
}

impl Glass {
    pub fn new(gpu: &Gpu, target: &Target) -> Self {
        let pixels = u64::from(target.size.x) * u64::from(target.size.y);
        let largest = gpu
            .limits
            .max_storage_buffer_binding_size
            .min(gpu.limits.max_buffer_size)
            .min(1 << 29);
        let heads = gpu.buffer(
            wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_DST,
            (4 * (pixels + 1)).min(largest),
        );
        let viewport_areas = gpu.buffer(
            wgpu::BufferUsages::STORAGE,
            (pixels * MEAN_LAYERS).clamp(MIN_PANES, largest / PANE_SIZE) * PANE_SIZE,
        );
        let resources = [
            heads.as_entire_binding(),
            viewport_areas.as_entire_binding(),
            wgpu::BindingResource::TextureView(&target.depth),
        ];
        Self {
            bind_group: gpu.bind(&layout(gpu, target.is_multisampled()), resources),
            heads,
        }
    }

    pub fn clear(&self, encoder: &mut wgpu::CommandEncoder) {
        encoder.clear_buffer(&self.heads, 0, None);
    }
}
