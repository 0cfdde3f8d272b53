//! A GPU buffer that grows with what is written to it.

use std::ops::Range;

use super::Gpu;

pub struct GrowingBuffer {
    pub buffer: wgpu::Buffer,
}

impl GrowingBuffer {
    pub fn new(gpu: &Gpu, usage: wgpu::BufferUsages) -> Self {
        Self {
            buffer: gpu.buffer(usage | wgpu::BufferUsages::COPY_DST, 1024),
        }
    }

    pub fn write<T: bytemuck::Pod>(&mut self, gpu: &Gpu, items: &[T]) {
        self.write_part(gpu, items, 0..items.len());
    }

    /// The rest of `items` is written too if the buffer has to grow.
    pub fn write_part<T: bytemuck::Pod>(
        &mut self,
        gpu: &Gpu,
        items: &[T],
        mut changed: Range<usize>,
    ) {
        let size = size_of_val(items) as u64;
        if size > self.buffer.size() {
            self.buffer = gpu.buffer(self.buffer.usage(), (size + size / 4).next_multiple_of(256));
            changed = 0..items.len();
        }
        if !changed.is_empty() {
            let offset = (changed.start * size_of::<T>()) as u64;
            gpu.queue
                .write_buffer(&self.buffer, offset, bytemuck::cast_slice(&items[changed]));
        }
    }
}
