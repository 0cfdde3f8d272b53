//! A GPU buffer that grows with what is written to it.

use std::ops::Range;

use encase::ShaderType;
use encase::internal::WriteInto;

use super::device::Gpu;

const FIRST_SIZE: u64 = 1024;

/// A buffer that is made anew, with room to spare, when its contents outgrow it.
pub struct GrowingBuffer {
    pub buffer: wgpu::Buffer,
    label: &'static str,
}

impl GrowingBuffer {
    pub fn new(gpu: &Gpu, label: &'static str, usage: wgpu::BufferUsages) -> Self {
        Self {
            buffer: gpu.buffer(label, usage | wgpu::BufferUsages::COPY_DST, FIRST_SIZE),
            label,
        }
    }

    /// Writes plain data byte for byte.
    pub fn write<T: bytemuck::Pod>(&mut self, gpu: &Gpu, items: &[T]) {
        self.write_part(gpu, items, 0..items.len());
    }

    /// Writes a value as WGSL lays it out.
    pub fn write_value<T: ShaderType + WriteInto>(&mut self, gpu: &Gpu, value: &T) {
        let mut bytes = encase::StorageBuffer::new(Vec::<u8>::new());
        match bytes.write(value) {
            Ok(()) => self.write(gpu, &bytes.into_inner()),
            Err(error) => gpu.report_fault(&error),
        }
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
            let roomy = (size + size / 4).next_multiple_of(256);
            self.buffer = gpu.buffer(self.label, self.buffer.usage(), roomy);
            changed = 0..items.len();
        }
        if !changed.is_empty() {
            let offset = (changed.start * size_of::<T>()) as u64;
            gpu.queue
                .write_buffer(&self.buffer, offset, bytemuck::cast_slice(&items[changed]));
        }
    }
}
