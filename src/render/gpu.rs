//! The device, and what it complains of.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use crate::{Error, Result};

#[derive(Clone)]
pub struct Gpu {
    /// `None` for a device that a program has brought.
    #[cfg_attr(
        not(feature = "app"),
        expect(dead_code, reason = "only a window needs it")
    )]
    pub adapter: Option<wgpu::Adapter>,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub limits: wgpu::Limits,
    faults: Arc<Mutex<Vec<String>>>,
    is_lost: Arc<AtomicBool>,
}

const ADVICE: &str = if cfg!(target_os = "linux") {
    "install a Vulkan driver: on Debian and Ubuntu the package mesa-vulkan-drivers, which works with no GPU too"
} else {
    "update the graphics driver; Vantage needs Vulkan, Metal or DirectX 12"
};

impl Gpu {
    pub fn new(instance: &wgpu::Instance, surface: Option<&wgpu::Surface>) -> Result<Self> {
        let power_preference =
            wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
        let wish = wgpu::RequestAdapterOptions {
            power_preference,
            compatible_surface: surface,
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&wish))
            .map_err(|_| Error::Graphics(format!("there is no usable GPU adapter; {ADVICE}")))?;

        // Where the GPU has no memory of its own, a staging buffer would only be a second copy.
        let is_unified = matches!(
            adapter.get_info().device_type,
            wgpu::DeviceType::IntegratedGpu | wgpu::DeviceType::Cpu
        );
        let wish = wgpu::DeviceDescriptor {
            required_features: adapter.features()
                & if is_unified {
                    wgpu::Features::MAPPABLE_PRIMARY_BUFFERS
                } else {
                    wgpu::Features::empty()
                },
            required_limits: adapter.limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (device, queue) =
            pollster::block_on(adapter.request_device(&wish)).map_err(|error| {
                Error::Graphics(format!("the GPU cannot be used ({error}); {ADVICE}"))
            })?;
        let gpu = Self {
            adapter: Some(adapter),
            ..Self::borrowed(device, queue)
        };
        let (faults, is_lost) = (gpu.faults.clone(), gpu.is_lost.clone());
        gpu.device
            .on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
                // One fault makes all that depends on it fail too, so only the first of a frame is worth telling.
                if let Ok(mut faults) = faults.lock()
                    && faults.is_empty()
                {
                    faults.push(
                        error
                            .to_string()
                            .split_whitespace()
                            .collect::<Vec<_>>()
                            .join(" "),
                    );
                }
            }));
        gpu.device
            .set_device_lost_callback(move |_, _| is_lost.store(true, Ordering::Relaxed));
        Ok(gpu)
    }

    /// Its faults are its owner's business.
    pub fn borrowed(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        Self {
            adapter: None,
            limits: device.limits(),
            device,
            queue,
            faults: Arc::default(),
            is_lost: Arc::default(),
        }
    }

    #[cfg(feature = "app")]
    pub fn is_lost(&self) -> bool {
        self.is_lost.load(Ordering::Relaxed)
    }

    pub(super) fn take_faults(&self) -> Vec<String> {
        self.faults
            .lock()
            .map(|mut faults| std::mem::take(&mut *faults))
            .unwrap_or_default()
    }

    pub(super) fn buffer(&self, usage: wgpu::BufferUsages, size: u64) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// With these parts one after another.
    pub(super) fn filled_buffer(
        &self,
        mut usage: wgpu::BufferUsages,
        parts: &[&[u8]],
    ) -> wgpu::Buffer {
        usage.set(
            wgpu::BufferUsages::MAP_WRITE,
            self.device
                .features()
                .contains(wgpu::Features::MAPPABLE_PRIMARY_BUFFERS),
        );
        let (size, mut start) = (parts.iter().map(|part| part.len() as u64).sum(), 0);
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage,
            mapped_at_creation: true,
        });
        for part in parts.iter().filter(|part| !part.is_empty()) {
            // A buffer that could not be made has been reported as a fault.
            if let Ok(mut all) = buffer.get_mapped_range_mut(..) {
                all.slice(start..start + part.len()).copy_from_slice(part);
            }
            start += part.len();
        }
        buffer.unmap();
        buffer
    }

    pub(super) fn texture(&self, shape: TextureShape) -> wgpu::Texture {
        let TextureShape {
            size: [width, height, depth_or_array_layers],
            levels,
            samples,
            format,
            usage,
        } = shape;
        // A finished picture may be copied to an sRGB target, which must not encode it twice.
        let is_shown = usage.contains(wgpu::TextureUsages::COPY_SRC);
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d {
                width,
                height,
                depth_or_array_layers,
            },
            mip_level_count: levels,
            sample_count: samples,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage,
            view_formats: if is_shown {
                &[wgpu::TextureFormat::Rgba8UnormSrgb]
            } else {
                &[]
            },
        })
    }

    /// Bindings are numbered in order.
    pub(super) fn layout(
        &self,
        visibility: wgpu::ShaderStages,
        types: &[wgpu::BindingType],
    ) -> wgpu::BindGroupLayout {
        let entry = |(binding, &ty)| wgpu::BindGroupLayoutEntry {
            binding,
            visibility,
            ty,
            count: None,
        };
        let entries: Vec<_> = (0..).zip(types).map(entry).collect();
        self.device
            .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
                label: None,
                entries: &entries,
            })
    }

    pub(super) fn bind<'a>(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
    ) -> wgpu::BindGroup {
        let entries: Vec<_> = (0..)
            .zip(resources)
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout,
            entries: &entries,
        })
    }
}

pub struct TextureShape {
    /// Width, height and layers.
    pub size: [u32; 3],
    pub levels: u32,
    pub samples: u32,
    pub format: wgpu::TextureFormat,
    pub usage: wgpu::TextureUsages,
}

pub fn buffer_binding(ty: wgpu::BufferBindingType) -> wgpu::BindingType {
    wgpu::BindingType::Buffer {
        ty,
        has_dynamic_offset: false,
        min_binding_size: None,
    }
}
