//! A window's surface. The world is drawn to a texture, and only when it changes; egui puts it under the overlay.

use std::sync::Arc;

use wgpu::CurrentSurfaceTexture as Acquired;
use winit::window::Window;

use super::shell::Shell;
use crate::render::Gpu;
use crate::{Error, Renderer, Result};

/// The GPU side of one window: its surface, and the renderers of the world and the overlay.
pub struct Canvas {
    pub renderer: Renderer,
    gpu: Gpu,
    /// This is `None` after the surface was lost.
    surface: Option<wgpu::Surface<'static>>,
    config: wgpu::SurfaceConfiguration,
    is_configured: bool,
    overlay: egui_wgpu::Renderer,
    picture_id: egui::TextureId,
    picture: Option<wgpu::Texture>,
}

impl Canvas {
    pub fn new(
        instance: &wgpu::Instance,
        shared: &mut Option<Gpu>,
        window: &Arc<Window>,
    ) -> Result<Self> {
        let surface = instance.create_surface(window.clone()).ok();
        let gpu = shared
            .take()
            .map_or_else(|| Gpu::new(instance, surface.as_ref()), Ok)?;
        *shared = Some(gpu.clone());
        let config = surface.as_ref().and_then(|surface| {
            let usual = surface.get_default_config(gpu.adapter.as_ref()?, 1, 1)?;
            let formats = surface.get_capabilities(gpu.adapter.as_ref()?).formats;
            let format = egui_wgpu::preferred_framebuffer_format(&formats).unwrap_or(usual.format);
            Some(wgpu::SurfaceConfiguration {
                format,
                present_mode: wgpu::PresentMode::AutoVsync,
                ..usual
            })
        });
        let config =
            config.ok_or_else(|| Error::Graphics("this GPU cannot draw to the window".into()))?;
        // Dithering would disturb the world's exact colours.
        let options = egui_wgpu::RendererOptions {
            dithering: false,
            ..Default::default()
        };
        let mut overlay = egui_wgpu::Renderer::new(&gpu.device, config.format, options);
        let renderer = Renderer::on(gpu.clone());
        let blank = labelled_view(renderer.picture(), "picture");
        let picture_id =
            overlay.register_native_texture(&gpu.device, &blank, wgpu::FilterMode::Nearest);
        Ok(Self {
            renderer,
            gpu,
            surface,
            config,
            is_configured: false,
            overlay,
            picture_id,
            picture: None,
        })
    }

    pub fn picture_id(&self) -> egui::TextureId {
        self.picture_id
    }

    /// Drops the surface, because a window can have only one at a time.
    pub fn release_surface(&mut self) {
        self.surface = None;
        self.is_configured = false;
    }

    /// Says whether the frame reached the screen. If not, another should be tried soon.
    pub fn present(
        &mut self,
        instance: &wgpu::Instance,
        window: &Arc<Window>,
        context: &egui::Context,
        mut output: egui::FullOutput,
        shell: &mut Shell,
    ) -> Result<bool> {
        let Gpu { device, queue, .. } = self.gpu.clone();
        self.update_textures(&mut output);
        let freed = std::mem::take(&mut output.textures_delta.free);
        self.renderer.settings = crate::render::Settings {
            pixel_scale: output.pixels_per_point,
            ..shell.drawing.clone()
        };
        self.renderer.gizmos = shell.gizmos.clone();
        let picture = self.renderer.draw(&mut shell.browser)?;
        if self.picture.replace(picture.clone()).as_ref() != Some(picture) {
            let view = labelled_view(picture, "picture");
            self.overlay.update_egui_texture_from_wgpu_texture(
                &device,
                &view,
                wgpu::FilterMode::Nearest,
                self.picture_id,
            );
        }
        let size_in_pixels = [picture.width(), picture.height()];
        let frame = self.acquire(instance, window, size_in_pixels)?;
        let is_shown = frame.is_some();
        if let Some(frame) = frame {
            let jobs = context.tessellate(output.shapes, output.pixels_per_point);
            self.draw_overlay(
                &frame,
                &jobs,
                &egui_wgpu::ScreenDescriptor {
                    size_in_pixels,
                    pixels_per_point: output.pixels_per_point,
                },
            );
            window.pre_present_notify();
            queue.present(frame);
        }
        freed.iter().for_each(|id| self.overlay.free_texture(id));
        Ok(is_shown)
    }

    /// Stands in for `present` in a frame that is not drawn. Later frames still need its changes to the overlay's
    /// textures.
    pub fn skip(&mut self, mut output: egui::FullOutput) {
        self.update_textures(&mut output);
        std::mem::take(&mut output.textures_delta.free)
            .iter()
            .for_each(|id| self.overlay.free_texture(id));
    }

    fn update_textures(&mut self, output: &mut egui::FullOutput) {
        for (id, deltas) in output.textures_delta.set.drain() {
            deltas.iter().for_each(|delta| {
                self.overlay
                    .update_texture(&self.gpu.device, &self.gpu.queue, id, delta)
            });
        }
    }

    fn acquire(
        &mut self,
        instance: &wgpu::Instance,
        window: &Arc<Window>,
        [width, height]: [u32; 2],
    ) -> Result<Option<wgpu::SurfaceTexture>> {
        let lost = |error| {
            Error::Graphics(format!(
                "the window's surface was lost, and cannot be made again: {error}"
            ))
        };
        let surface = self
            .surface
            .take()
            .map_or_else(|| instance.create_surface(window.clone()).map_err(lost), Ok)?;
        if !self.is_configured || (self.config.width, self.config.height) != (width, height) {
            self.config.width = width;
            self.config.height = height;
            surface.configure(&self.gpu.device, &self.config);
        }
        let acquired = surface.get_current_texture();
        self.is_configured = matches!(
            acquired,
            Acquired::Success(_) | Acquired::Timeout | Acquired::Occluded
        );
        self.surface = (!matches!(acquired, Acquired::Lost)).then_some(surface);
        Ok(match acquired {
            Acquired::Success(frame) | Acquired::Suboptimal(frame) => Some(frame),
            _ => None,
        })
    }

    fn draw_overlay(
        &mut self,
        frame: &wgpu::SurfaceTexture,
        jobs: &[egui::ClippedPrimitive],
        screen: &egui_wgpu::ScreenDescriptor,
    ) {
        let Gpu { device, queue, .. } = &self.gpu;
        let mut encoder = self.gpu.encoder("overlay");
        let uploads = self
            .overlay
            .update_buffers(device, queue, &mut encoder, jobs, screen);
        let view = &labelled_view(&frame.texture, "window");
        let color = wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops: Default::default(),
        };
        let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("overlay"),
            color_attachments: &[Some(color)],
            ..Default::default()
        });
        self.overlay
            .render(&mut pass.forget_lifetime(), jobs, screen);
        queue.submit(uploads.into_iter().chain([encoder.finish()]));
    }
}

fn labelled_view(texture: &wgpu::Texture, label: &str) -> wgpu::TextureView {
    texture.create_view(&wgpu::TextureViewDescriptor {
        label: Some(label),
        ..Default::default()
    })
}
