//! What all passes share: the state that they give pipelines, and the drawing of a phase.

use std::sync::Arc;

use glam::{UVec2, Vec4};

use crate::render::gpu::{
    Attachments, COLOR_FORMAT, DEPTH_FORMAT, Gpu, PipelineCache, RenderTarget, Samples,
};
use crate::render::phase::Phase;
use crate::render::pipeline_key::PipelineKey;
use crate::render::queue::{Draw, Instances, QueuedDraws};
use crate::render::scene::InstanceData;
use crate::world::Rectangle;

/// Gives the state that all pipelines of one phase share.
pub trait PhasePipeline {
    fn state(gpu: &Gpu, samples: Samples) -> PhaseState;
}

/// The part of a pipeline that its phase decides.
pub struct PhaseState {
    /// The module that shaders import as `package::phase`.
    pub shader: &'static str,
    /// The features that it switches on in the other modules.
    pub features: &'static [&'static str],
    pub color: Option<wgpu::ColorTargetState>,
    pub depth: Option<wgpu::DepthStencilState>,
    /// The layout of the pass's own bind group, which is number 2.
    pub bindings: Option<wgpu::BindGroupLayout>,
}

/// A view whose draws are queued and whose buffers are written.
pub struct ViewDraws<'a> {
    pub label: &'a str,
    pub target: &'a Arc<RenderTarget>,
    /// The part of the target that the view's camera fills.
    pub rectangle: Rectangle,
    pub clear: Option<Vec4>,
    /// Whether no later view draws into the same target.
    pub is_last: bool,
    pub queued: &'a QueuedDraws,
    pub pipelines: &'a PipelineCache<PipelineKey>,
    pub bind_group: wgpu::BindGroup,
    pub instances: &'a wgpu::Buffer,
}

pub fn color_target(blend: Option<wgpu::BlendState>) -> wgpu::ColorTargetState {
    wgpu::ColorTargetState {
        format: COLOR_FORMAT,
        blend,
        write_mask: wgpu::ColorWrites::ALL,
    }
}

/// Depth is reversed, so the greater is the nearer. Of two equal depths, the later draw wins.
pub fn depth_test() -> wgpu::DepthStencilState {
    wgpu::DepthStencilState {
        format: DEPTH_FORMAT,
        depth_write_enabled: Some(false),
        depth_compare: Some(wgpu::CompareFunction::GreaterEqual),
        stencil: Default::default(),
        bias: Default::default(),
    }
}

impl ViewDraws<'_> {
    pub fn has(&self, phase: Phase) -> bool {
        !self.queued.in_phase(phase).is_empty()
    }

    /// Begins a render pass on the view's target, with the view's bind group set.
    pub fn begin_pass<'e>(
        &self,
        encoder: &'e mut wgpu::CommandEncoder,
        name: &str,
        attachments: Attachments,
    ) -> wgpu::RenderPass<'e> {
        let mut pass =
            self.target
                .begin_pass(encoder, &format!("{}: {name}", self.label), attachments);
        pass.set_bind_group(0, &self.bind_group, &[]);
        pass
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, phase: Phase) {
        let mut viewport = None;
        for run in self.queued.in_phase(phase).chunk_by(|a, b| a.key == b.key) {
            let Some(pipeline) = self.pipelines.get(run[0].key) else {
                continue;
            };
            pass.set_pipeline(pipeline);
            pass.set_vertex_buffer(0, self.instances.slice(..));
            for draw in run {
                if viewport.replace(draw.viewport) != Some(draw.viewport) {
                    self.set_viewport(pass, draw.viewport);
                }
                self.draw_one(pass, draw);
            }
        }
    }

    fn draw_one(&self, pass: &mut wgpu::RenderPass, draw: &Draw) {
        if let Some(textures) = &draw.textures {
            pass.set_bind_group(1, &textures.bind_group, &[]);
        }
        // Draws from batches have keys of their own, so no other draw of the run needs the view's buffer back.
        let batch_origin = match &draw.instances {
            Instances::OfView(_) => None,
            Instances::OfBatch { buffer, origin, .. } => {
                pass.set_vertex_buffer(0, buffer.slice(..));
                Some(
                    self.instances
                        .slice(u64::from(*origin) * InstanceData::SIZE..),
                )
            }
        };
        draw.mesh.draw(pass, batch_origin, draw.instances.range());
    }

    /// Maps the view's rectangle to a viewport.
    fn set_viewport(&self, pass: &mut wgpu::RenderPass, viewport: Rectangle) {
        let whole = self.target.size;
        let [start, end] = [UVec2::ZERO, whole].map(|corner| {
            self.rectangle
                .stretch(viewport, corner.as_dvec2())
                .as_vec2()
        });
        pass.set_viewport(start.x, start.y, end.x - start.x, end.y - start.y, 0.0, 1.0);
        let corner = UVec2::from(viewport.corner).min(whole);
        let size = UVec2::from(viewport.size).min(whole - corner);
        pass.set_scissor_rect(corner.x, corner.y, size.x, size.y);
    }
}
