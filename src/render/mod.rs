//! Draws a world with wgpu. Reads the world and roles, and never asks what type a node is.

mod backdrop;
mod batching;
mod buffer;
mod chunks;
mod flocks;
mod glass;
mod gpu;
mod influences;
mod marks;
mod materials;
mod meshes;
mod mirror;
mod painter;
mod pipelines;
mod queue;
mod snapshot;
mod style;
mod target;
mod template;
mod textures;
mod view;

pub(crate) use gpu::Gpu;
pub(crate) use marks::Marks;
pub use snapshot::Snapshot;

use crate::diagnostic::{Code, Diagnostic};
use crate::{Browser, Error, Result};

/// Draws what a [`Browser`] sees. It keeps a copy of the world on the GPU, and updates only what has changed.
///
/// ```no_run
/// # fn main() -> vantage::Result<()> {
/// let mut browser = vantage::Browser::new(vantage::Options::default());
/// browser.open("model.x3d")?;
/// browser.wait(0.0);
/// vantage::Renderer::new()?.snapshot(&mut browser)?.save("model.png")
/// # }
/// ```
pub struct Renderer {
    painter: painter::Painter,
    blitter: Option<(wgpu::TextureFormat, wgpu::util::TextureBlitter)>,
    /// That of the last snapshot.
    read_buffer: Option<wgpu::Buffer>,
    pub(crate) settings: Settings,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    pub is_antialiased: bool,
    pub is_transparent: bool,
    /// Pixels in one unit of line width.
    pub pixel_scale: f32,
    pub is_wireframe: bool,
    /// Behind a model that has neither a Viewpoint nor a Background.
    pub studio_color: glam::Vec3,
    pub marks: Marks,
}

/// What the last picture took.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Workload {
    /// After merging and instancing.
    pub draw_calls: usize,
    /// After culling, at the detail that they were drawn with.
    pub triangles: usize,
    /// For culling, sorting and uploads, before the driver was given anything to draw.
    pub preparation: std::time::Duration,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            is_antialiased: true,
            is_transparent: false,
            pixel_scale: 1.0,
            is_wireframe: false,
            studio_color: glam::Vec3::ZERO,
            marks: Marks::default(),
        }
    }
}

impl Renderer {
    /// Takes the best GPU there is. No display is needed.
    pub fn new() -> Result<Self> {
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        Ok(Self::on(Gpu::new(&instance, None)?))
    }

    /// Draws with a program's own device, which needs wgpu's default limits or better.
    pub fn with_device(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        Self::on(Gpu::borrowed(device, queue))
    }

    /// Sizes the browser's view to a texture of the same device, and fills that with it. See `examples/embed.rs`.
    pub fn draw_into(&mut self, browser: &mut Browser, target: &wgpu::Texture) -> Result<()> {
        let (format, gpu) = (target.format(), self.painter.gpu().clone());
        let is_color = matches!(
            format.sample_type(None, None),
            Some(wgpu::TextureSampleType::Float { .. })
        ) && !format.is_depth_stencil_format();
        let is_flat = (
            target.sample_count(),
            target.depth_or_array_layers(),
            target.dimension(),
        ) == (1, 1, wgpu::TextureDimension::D2);
        if !(is_color
            && is_flat
            && target
                .usage()
                .contains(wgpu::TextureUsages::RENDER_ATTACHMENT))
        {
            return Err(Error::Misuse(
                "the target must be a plain 2D colour texture with the usage RENDER_ATTACHMENT",
            ));
        }
        browser.resize(target.width(), target.height());
        let decoding = format
            .is_srgb()
            .then_some(wgpu::TextureFormat::Rgba8UnormSrgb);
        let picture = self
            .draw(browser)?
            .create_view(&wgpu::TextureViewDescriptor {
                format: decoding,
                ..Default::default()
            });
        self.blitter.take_if(|(known, _)| *known != format);
        let (_, blitter) = self
            .blitter
            .get_or_insert_with(|| (format, wgpu::util::TextureBlitter::new(&gpu.device, format)));
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let finest = wgpu::TextureViewDescriptor {
            mip_level_count: Some(1),
            ..Default::default()
        };
        blitter.copy(
            &gpu.device,
            &mut encoder,
            &picture,
            &target.create_view(&finest),
        );
        gpu.queue.submit([encoder.finish()]);
        Ok(())
    }

    /// What the last picture took.
    pub fn workload(&self) -> Workload {
        self.painter.workload
    }

    /// Four samples a pixel, as at first, or one.
    pub fn set_antialiasing(&mut self, on: bool) {
        self.settings.is_antialiased = on;
    }

    /// Whether the Background is left out, so that the picture is clear where there is no shape.
    pub fn set_transparent(&mut self, on: bool) {
        self.settings.is_transparent = on;
    }

    /// Draws the browser's view at its size, and reads the picture back.
    pub fn snapshot(&mut self, browser: &mut Browser) -> Result<Snapshot> {
        let readback = self.begin_snapshot(browser)?;
        self.finish_snapshot(readback)
    }

    /// Leaves the caller free while the GPU draws.
    pub(crate) fn begin_snapshot(&mut self, browser: &mut Browser) -> Result<snapshot::Readback> {
        let texture = self.draw(browser)?.clone();
        Ok(snapshot::Readback::begin(
            self.painter.gpu(),
            &texture,
            self.read_buffer.take(),
        ))
    }

    pub(crate) fn finish_snapshot(&mut self, readback: snapshot::Readback) -> Result<Snapshot> {
        let (snapshot, buffer) = readback.finish()?;
        self.read_buffer = Some(buffer);
        Ok(snapshot)
    }

    pub(crate) fn on(gpu: Gpu) -> Self {
        Self {
            painter: painter::Painter::new(gpu),
            blitter: None,
            read_buffer: None,
            settings: Settings::default(),
        }
    }

    /// Draws only if something has changed. The texture is `Rgba8Unorm`, with colours as a display takes them.
    pub(crate) fn draw(&mut self, browser: &mut Browser) -> Result<&wgpu::Texture> {
        let (size, largest) = (
            browser.runtime.viewer.size,
            self.painter.gpu().limits.max_texture_dimension_2d,
        );
        if size.max_element() > largest {
            return Err(Error::Graphics(format!(
                "this GPU draws images of at most {largest} pixels a side"
            )));
        }
        let (gpu, is_wireframe) = (self.painter.gpu().clone(), self.settings.is_wireframe);
        browser.set_rehearsal(std::sync::Arc::new(move |world| {
            Box::new(mirror::Rehearsed::new(&gpu, world, is_wireframe))
        }));
        if let Some(Ok(rehearsed)) = browser.runtime.rehearsed.take().map(|any| any.downcast()) {
            self.painter.adopt(*rehearsed);
        }
        self.painter.paint(&browser.runtime, &self.settings);
        for fault in self.painter.gpu().take_faults() {
            browser.report(Diagnostic::new(Code::Graphics, fault, None));
        }
        Ok(self.picture())
    }

    pub(crate) fn picture(&self) -> &wgpu::Texture {
        self.painter.picture()
    }
}
