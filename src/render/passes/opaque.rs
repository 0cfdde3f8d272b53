//! The opaque pass.

use super::pass::{PhasePipeline, PhaseState, color_target, depth_test};
use crate::render::gpu::{Gpu, Samples};

/// Draws opaque surfaces and cut-outs. It is the only pass that writes depth.
pub struct OpaquePass;

impl PhasePipeline for OpaquePass {
    fn state(_: &Gpu, _: Samples) -> PhaseState {
        PhaseState {
            shader: include_str!("../../../shaders/passes/opaque.wesl"),
            features: &[],
            color: Some(color_target(None)),
            depth: Some(wgpu::DepthStencilState {
                depth_write_enabled: Some(true),
                ..depth_test()
            }),
            bindings: None,
        }
    }
}
