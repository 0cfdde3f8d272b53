//! The device, its faults, and the making of labelled objects on it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use crate::{Error, Result};

/// A device with its queue. Clones share them.
#[derive(Clone)]
pub struct Gpu {
    /// A device that a program has lent comes without its adapter.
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

/// The parts of a 2D texture's descriptor that vary.
pub struct TextureShape {
    /// The width, the height and the number of layers.
    pub size: [u32; 3],
    pub levels: u32,
    pub samples: u32,
    pub format: wgpu::TextureFormat,
    pub usage: wgpu::TextureUsages,
}

const ADVICE: &str = if cfg!(target_os = "linux") {
    "install a Vulkan driver: on Debian and Ubuntu the package mesa-vulkan-drivers, which works with no GPU too"
} else {
    "update the graphics driver; Vantage needs Vulkan, Metal or DirectX 12"
};

impl Gpu {
    pub fn new(instance: &wgpu::Instance, surface: Option<&wgpu::Surface>) -> Result<Self> {
        let _span = tracing::info_span!("open_device").entered();
        let options = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::from_env()
                .unwrap_or(wgpu::PowerPreference::HighPerformance),
            compatible_surface: surface,
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&options))
            .map_err(|_| Error::Graphics(format!("there is no usable GPU adapter; {ADVICE}")))?;

        // Where the GPU has no memory of its own, a staging buffer would only be a second copy.
        let wanted_features = match adapter.get_info().device_type {
            wgpu::DeviceType::IntegratedGpu | wgpu::DeviceType::Cpu => {
                wgpu::Features::MAPPABLE_PRIMARY_BUFFERS
            }
            _ => wgpu::Features::empty(),
        };
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("Vantage"),
            required_features: adapter.features() & wanted_features,
            required_limits: adapter.limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (device, queue) =
            pollster::block_on(adapter.request_device(&descriptor)).map_err(|error| {
                Error::Graphics(format!("the GPU cannot be used ({error}); {ADVICE}"))
            })?;
        let gpu = Self {
            adapter: Some(adapter),
            ..Self::borrowed(device, queue)
        };
        gpu.catch_faults();
        Ok(gpu)
    }

    /// Uses a program's device, whose faults stay that program's business.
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

    /// One fault makes all that depends on it fail too, so only the first of a frame is kept.
    pub fn report_fault(&self, fault: &dyn std::fmt::Display) {
        keep_first(&self.faults, fault);
    }

    pub fn take_faults(&self) -> Vec<String> {
        self.faults
            .lock()
            .map(|mut faults| std::mem::take(&mut *faults))
            .unwrap_or_default()
    }

    pub fn encoder(&self, label: &str) -> wgpu::CommandEncoder {
        self.device
            .create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some(label) })
    }

    pub fn buffer(&self, label: &str, usage: wgpu::BufferUsages, size: u64) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// A buffer that holds these parts one after another.
    pub fn filled_buffer(
        &self,
        label: &str,
        mut usage: wgpu::BufferUsages,
        parts: &[&[u8]],
    ) -> wgpu::Buffer {
        let is_mappable = self
            .device
            .features()
            .contains(wgpu::Features::MAPPABLE_PRIMARY_BUFFERS);
        usage.set(wgpu::BufferUsages::MAP_WRITE, is_mappable);
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size: parts.iter().map(|part| part.len() as u64).sum(),
            usage,
            mapped_at_creation: true,
        });
        let mut start = 0;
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

    pub fn texture(&self, label: &str, shape: TextureShape) -> wgpu::Texture {
        let [width, height, depth_or_array_layers] = shape.size;
        // A finished picture may be copied to an sRGB target, which must not encode it twice.
        let is_shown = shape.usage.contains(wgpu::TextureUsages::COPY_SRC);
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some(label),
            size: wgpu::Extent3d {
                width,
                height,
                depth_or_array_layers,
            },
            mip_level_count: shape.levels,
            sample_count: shape.samples,
            dimension: wgpu::TextureDimension::D2,
            format: shape.format,
            usage: shape.usage,
            view_formats: if is_shown {
                &[wgpu::TextureFormat::Rgba8UnormSrgb]
            } else {
                &[]
            },
        })
    }

    /// The bindings are numbered in order.
    pub fn bind_group_layout(
        &self,
        label: &str,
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
                label: Some(label),
                entries: &entries,
            })
    }

    /// The bindings are numbered in order.
    pub fn bind_group<'a>(
        &self,
        label: &str,
        layout: &wgpu::BindGroupLayout,
        resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
    ) -> wgpu::BindGroup {
        let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
        let entries: Vec<_> = (0..).zip(resources).map(entry).collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some(label),
            layout,
            entries: &entries,
        })
    }

    fn catch_faults(&self) {
        // The callbacks hold no clone of the device, which would keep it alive for ever.
        let faults = self.faults.clone();
        self.device
            .on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
                keep_first(&faults, &error)
            }));
        let is_lost = self.is_lost.clone();
        self.device
            .set_device_lost_callback(move |_, _| is_lost.store(true, Ordering::Relaxed));
    }
}

pub const fn buffer_binding(ty: wgpu::BufferBindingType) -> wgpu::BindingType {
    wgpu::BindingType::Buffer {
        ty,
        has_dynamic_offset: false,
        min_binding_size: None,
    }
}

fn keep_first(faults: &Mutex<Vec<String>>, fault: &dyn std::fmt::Display) {
    if let Ok(mut faults) = faults.lock()
        && faults.is_empty()
    {
        faults.push(
            fault
                .to_string()
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" "),
        );
    }
}
