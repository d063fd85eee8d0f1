//! What the views of one kind of target share.

use std::sync::Arc;

use super::{
    Target,
    device::is_software,
    guard::guarded,
    pipelines::{Layout, Pipelines},
    shaders,
    timer::Timer,
};
use crate::Error;

/// The pipelines for one kind of [`Target`]. Each is compiled when a scene first needs it.
///
/// Clones share them.
#[derive(Clone, Debug)]
pub struct Renderer {
    pub(super) target: Target,
    pub(super) shared: Arc<Shared>,
    /// Whether the shaders take the shapes that suit a software driver.
    pub(super) is_software: bool,
}

#[derive(Debug)]
pub(super) struct Shared {
    pub pipelines: Pipelines,
    pub timer: Option<Timer>,
    /// Of the bind group with which a host's shaders read the vertices.
    pub accessor: Layout,
}

impl Renderer {
    /// Needs compute shaders and `wgpu::Limits::default()`, though buffers may be smaller. With
    /// `Features::TIMESTAMP_QUERY`, [`Stats`](super::Stats) has GPU times.
    pub fn new(device: &wgpu::Device, target: Target) -> Result<Self, Error> {
        let pipelines = Pipelines::new(device)?;
        guarded(device, || {
            let stages = wgpu::ShaderStages::COMPUTE | wgpu::ShaderStages::VERTEX_FRAGMENT;
            let accessor = Layout::new(device, stages, shaders::ACCESSOR_BUFFERS);
            let shared = Arc::new(Shared { pipelines, timer: Timer::new(device), accessor });
            Ok(Self { target, shared, is_software: is_software(device) })
        })
    }

    /// Shapes the shaders for the other kind of adapter, hardware or software, so that tests on either run both.
    #[doc(hidden)]
    pub fn with_other_shapes(self) -> Self {
        Self { is_software: !self.is_software, ..self }
    }

    /// The layout of [`VertexBatch::bind_group`](super::VertexBatch::bind_group), for a host's own
    /// pipelines. It takes two uniforms and three storage buffers.
    pub fn vertex_layout(&self) -> &wgpu::BindGroupLayout {
        &self.shared.accessor.layout
    }

    /// WGSL to put before a host's shader that has that bind group at index `group`. It defines:
    ///
    /// ```wgsl
    /// struct SplinecastSegment { start: vec3f, end: vec3f, drawn: bool, color: vec4f }
    /// fn splinecast_segment_count() -> u32
    /// fn splinecast_segment(index: u32) -> SplinecastSegment
    /// ```
    ///
    /// Positions are offsets from [`View::origin`](super::View::origin). `drawn` is false for
    /// the step from one strip to the next. `color` is the stroke's solid colour in sRGB.
    pub fn vertex_wgsl(&self, group: u32) -> String {
        shaders::accessor(group)
    }
}
