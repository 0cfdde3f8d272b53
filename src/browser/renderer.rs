//! The public [`Renderer`], which hands the runtime's extract to `render`.

use glam::UVec2;

use super::Browser;
use super::snapshot::Snapshot;
use crate::diagnostic::{Code, Diagnostic};
use crate::render::{Blitter, FrameRenderer, Gpu, Readback, Settings, Workload};
use crate::world::{Cursor, Extract, Gizmos, LayerView, Layers};
use crate::{Error, Result};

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
    pub(crate) settings: Settings,
    pub(crate) gizmos: Gizmos,
    gpu: Gpu,
    frames: FrameRenderer,
    blitter: Blitter,
    /// The next snapshot uses the last one's buffer again.
    readback_buffer: Option<wgpu::Buffer>,
    shown: Option<Shown>,
}

/// All that a picture depends on. While it stays the same, nothing is extracted or drawn.
#[derive(PartialEq)]
struct Shown {
    world: Cursor,
    layers: Layers<LayerView>,
    size: UVec2,
    settings: Settings,
    gizmos: Gizmos,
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
        if !Blitter::can_fill(target) {
            return Err(Error::Misuse(
                "the target must be a plain 2D colour texture with the usage RENDER_ATTACHMENT",
            ));
        }
        browser.resize(target.width(), target.height());
        let picture = self.draw(browser)?.clone();
        self.blitter.copy(&self.gpu, &picture, target);
        Ok(())
    }

    /// What the last picture took.
    pub fn workload(&self) -> Workload {
        self.frames.workload()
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

    /// The first half of [`Self::snapshot`], which leaves the caller free while the GPU draws.
    pub(crate) fn begin_snapshot(&mut self, browser: &mut Browser) -> Result<Readback> {
        let picture = self.draw(browser)?.clone();
        Ok(Readback::begin(
            &self.gpu,
            &picture,
            self.readback_buffer.take(),
        ))
    }

    pub(crate) fn finish_snapshot(&mut self, readback: Readback) -> Result<Snapshot> {
        let snapshot = Snapshot {
            width: readback.size.x,
            height: readback.size.y,
            pixels: readback.wait()?,
        };
        self.readback_buffer = Some(readback.buffer);
        Ok(snapshot)
    }

    pub(crate) fn on(gpu: Gpu) -> Self {
        Self {
            settings: Settings::default(),
            gizmos: Gizmos::default(),
            frames: FrameRenderer::new(gpu.clone()),
            gpu,
            blitter: Blitter::default(),
            readback_buffer: None,
            shown: None,
        }
    }

    /// Draws only if something has changed. The texture is `Rgba8Unorm`, with colours as a display takes them.
    pub(crate) fn draw(&mut self, browser: &mut Browser) -> Result<&wgpu::Texture> {
        let runtime = &browser.runtime;
        let size = runtime.viewer().size();
        let max_side = self.gpu.limits.max_texture_dimension_2d;
        if size.max_element() > max_side {
            return Err(Error::Graphics(format!(
                "this GPU draws pictures of at most {max_side} pixels a side"
            )));
        }
        let wanted = Shown {
            world: runtime.world().journal.cursor(),
            layers: runtime.layer_views(),
            size,
            settings: self.settings.clone(),
            gizmos: self.gizmos.clone(),
        };
        if self.shown.as_ref() != Some(&wanted) {
            let extract = Extract::new(
                runtime.graph(),
                runtime.world(),
                size,
                &wanted.layers,
                &self.gizmos,
            );
            self.frames.render(&extract, &self.settings);
            self.shown = Some(wanted);
        }
        let loader = &mut browser.loading.loader;
        if let Some(world) = loader.share_world() {
            self.frames.preload(world, &self.settings);
        } else if loader.built_world().is_none() {
            self.frames.forget_preload();
        }
        for fault in self.gpu.take_faults() {
            browser.report(Diagnostic::new(Code::Graphics, fault, None));
        }
        Ok(self.picture())
    }

    pub(crate) fn picture(&self) -> &wgpu::Texture {
        self.frames.picture()
    }
}
