//! A draw in a host's pass, and the state that matches the pass.

use super::{Target, pipelines::RenderState};
use crate::DepthDirection;

#[derive(Debug)]
pub struct Draw {
    pub pipeline: wgpu::RenderPipeline,
    pub bind_group: wgpu::BindGroup,
    pub arguments: Arguments,
}

#[derive(Debug)]
pub enum Arguments {
    OneTriangle,
    /// The buffer that holds them, and the offset in it.
    Indirect(wgpu::Buffer, usize),
}

impl Draw {
    pub fn record(&self, pass: &mut wgpu::RenderPass<'_>) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bind_group, &[]);
        match &self.arguments {
            Arguments::OneTriangle => pass.draw(0..3, 0..1),
            Arguments::Indirect(arguments, offset) => pass.draw_indirect(arguments, *offset as u64),
        }
    }
}

/// Tests depth, and either blends colour or writes depth.
pub fn render_state(target: &Target, topology: wgpu::PrimitiveTopology, depth_only: bool) -> RenderState {
    RenderState {
        topology,
        color: wgpu::ColorTargetState {
            format: target.format,
            blend: Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
            write_mask: if depth_only { wgpu::ColorWrites::empty() } else { wgpu::ColorWrites::ALL },
        },
        depth: target.depth_format.map(|format| wgpu::DepthStencilState {
            format,
            depth_write_enabled: Some(depth_only),
            depth_compare: Some(match target.depth_direction {
                DepthDirection::Standard => wgpu::CompareFunction::LessEqual,
                DepthDirection::Reversed => wgpu::CompareFunction::GreaterEqual,
            }),
            stencil: wgpu::StencilState::default(),
            bias: wgpu::DepthBiasState::default(),
        }),
        sample_count: target.sample_count,
    }
}
