//! What the vertex stage gets for each instance.

use bytemuck::{Pod, Zeroable};
use glam::{DAffine3, DVec3};

/// One instance's vertex attributes, which `shaders/vertex_input.wesl` declares.
///
/// Vertex attributes have no padding rules, so thousands of these are copied as they are.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct InstanceData {
    rows: [[f32; 4]; 3],
    material: u32,
    scope: u32,
}

impl InstanceData {
    pub const SIZE: u64 = size_of::<Self>() as u64;

    pub const LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
        array_stride: Self::SIZE,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![10 => Float32x4, 11 => Float32x4, 12 => Float32x4, 13 => Uint32x2],
    };

    /// The layout of [`Self::batch_origin`]. With a stride of 0, every vertex reads the same value.
    pub const BATCH_ORIGIN_LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
        array_stride: 0,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &wgpu::vertex_attr_array![14 => Float32x4],
    };

    /// The translation is taken from `origin` in `f64`, which is what keeps far-off worlds steady.
    pub fn new(to_world: &DAffine3, origin: DVec3, material: u32, scope: u32) -> Self {
        let offset = to_world.translation - origin;
        let row = |row: usize| {
            to_world
                .matrix3
                .row(row)
                .extend(offset[row])
                .as_vec4()
                .to_array()
        };
        Self {
            rows: [0, 1, 2].map(row),
            material,
            scope,
        }
    }

    /// Says where an instance batch is from the eye, and in which scope.
    pub fn batch_origin(offset: DVec3, scope: u32) -> Self {
        Self {
            rows: [offset.as_vec3().extend(scope as f32).into(); 3],
            ..Self::zeroed()
        }
    }

    /// A batch's copy as an instance by itself. `offset` is where the batch is from the eye.
    pub fn out_of_batch(mut self, offset: DVec3, scope: u32) -> Self {
        for (row, shift) in self.rows.iter_mut().zip(offset.to_array()) {
            row[3] = (f64::from(row[3]) + shift) as f32;
        }
        Self { scope, ..self }
    }
}
