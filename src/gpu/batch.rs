//! A view's vertices, a page at a time.

use super::{draw::Draw, pipelines::Layout, tessellate::EmittedPage};
use crate::Viewport;

/// What a view keeps of a page for `render` and for the host.
#[derive(Debug)]
pub(super) struct PreparedPage {
    bind_group: wgpu::BindGroup,
    capacity: u32,
    line_list: (wgpu::Buffer, usize),
    draws: Vec<Draw>,
}

impl PreparedPage {
    pub fn new(device: &wgpu::Device, accessor: &Layout, page: &EmittedPage<'_>, draws: Vec<Draw>) -> Self {
        let bind_group = accessor.bind(device, &page.buffers);
        Self { bind_group, capacity: page.page.info.drawn, line_list: page.line_list(), draws }
    }
}

/// Some of a view's vertices. [`Renderer::vertex_wgsl`](crate::gpu::Renderer::vertex_wgsl)
/// gives the functions that read them.
#[derive(Clone, Copy, Debug)]
pub struct VertexBatch<'a> {
    pub(super) page: &'a PreparedPage,
    pub(super) viewport: Viewport,
}

impl<'a> VertexBatch<'a> {
    /// Draws this batch's share of [`View::render`](super::View::render), so that a host can spread
    /// a huge frame over several submissions.
    pub fn render(&self, pass: &mut wgpu::RenderPass<'_>) {
        let Viewport { offset: [x, y], size: [width, height], .. } = self.viewport;
        pass.set_viewport(x as f32, y as f32, width as f32, height as f32, 0.0, 1.0);
        self.page.draws.iter().for_each(|draw| draw.record(pass));
    }

    /// A bind group of [`Renderer::vertex_layout`](crate::gpu::Renderer::vertex_layout).
    pub fn bind_group(&self) -> &'a wgpu::BindGroup {
        &self.page.bind_group
    }

    /// The most segments that the batch can hold. Only the GPU knows how many it does.
    pub fn capacity(&self) -> u32 {
        self.page.capacity
    }

    /// The buffer and offset for `draw_indirect` of two vertices per segment.
    pub fn line_list(&self) -> (&'a wgpu::Buffer, u64) {
        (&self.page.line_list.0, self.page.line_list.1 as u64)
    }
}
