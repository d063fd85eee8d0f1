//! A view's vertices, a page at a time.

use std::mem::offset_of;

use crate::{
    Viewport,
    gpu::{
        layout::Launches,
        passes::{Draw, Page},
    },
};

/// Some of a view's vertices. [`Renderer::vertex_wgsl`](crate::gpu::Renderer::vertex_wgsl)
/// gives the functions that read them.
#[derive(Clone, Copy, Debug)]
pub struct VertexBatch<'a> {
    pub(super) page: &'a Page,
    pub(super) group: &'a wgpu::BindGroup,
    pub(super) draws: &'a [Draw],
    pub(super) viewport: Viewport,
}

impl<'a> VertexBatch<'a> {
    /// Draws this batch's share of [`View::render`](super::View::render), so that a host can spread
    /// a huge frame over several submissions.
    pub fn render(&self, pass: &mut wgpu::RenderPass<'_>) {
        let Viewport { offset: [x, y], size: [width, height], .. } = self.viewport;
        pass.set_viewport(x as f32, y as f32, width as f32, height as f32, 0.0, 1.0);
        self.page.draw(pass, self.draws);
    }

    /// A bind group of [`Renderer::vertex_layout`](crate::gpu::Renderer::vertex_layout).
    pub fn bind_group(&self) -> &'a wgpu::BindGroup {
        self.group
    }

    /// The most segments that the batch can hold. Only the GPU knows how many it does.
    pub fn capacity(&self) -> u32 {
        self.page.job.drawn
    }

    /// The buffer and offset for `draw_indirect` of two vertices per segment.
    pub fn line_list(&self) -> (&'a wgpu::Buffer, u64) {
        (&self.page.launches, offset_of!(Launches, lines) as u64)
    }
}
