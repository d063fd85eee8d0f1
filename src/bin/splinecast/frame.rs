//! The steps of a frame, which the window and the benchmarks share.
//!
//! This file imports nothing from the program, so that `benches/` can include it.

use splinecast::{
    Camera, Error, Scene, Viewport,
    gpu::{Gpu, GpuScene, Renderer, View, wgpu},
};

/// Blends sRGB values, as PNG output does.
pub const COLOR: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

/// A scene on the GPU, and one view of it.
pub struct Layer {
    pub scene: GpuScene,
    pub view: View,
}

impl Layer {
    pub fn new(gpu: &Gpu, renderer: &Renderer) -> Self {
        Self { scene: GpuScene::new(), view: View::new(&gpu.device, renderer) }
    }

    /// Uploads what has changed.
    pub fn sync(&mut self, gpu: &Gpu, scene: &Scene) -> Result<(), Error> {
        self.scene.sync(&gpu.device, &gpu.queue, scene).map(drop)
    }

    /// Records the compute passes.
    pub fn prepare(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        camera: &Camera,
        viewport: Viewport,
    ) -> Result<(), Error> {
        self.view.prepare(&gpu.device, &gpu.queue, encoder, &self.scene, camera, viewport)
    }

    /// Records a whole frame. The pass begins even if that fails, so that the target is still cleared.
    pub fn draw(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        camera: &Camera,
        viewport: Viewport,
        pass: Pass<'_>,
    ) -> Result<(), Error> {
        let prepared = self.prepare(gpu, encoder, camera, viewport);
        self.view.render(&mut pass.begin(encoder));
        prepared
    }
}

/// What a render pass draws into.
pub struct Pass<'a> {
    pub target: &'a wgpu::TextureView,
    /// `None` draws over what is there.
    pub clear: Option<wgpu::Color>,
    pub resolve_target: Option<&'a wgpu::TextureView>,
    /// Reversed, and only for this pass.
    pub depth: Option<&'a wgpu::TextureView>,
    pub timestamps: Option<wgpu::RenderPassTimestampWrites<'a>>,
}

impl<'a> Pass<'a> {
    pub fn over(target: &'a wgpu::TextureView) -> Self {
        Self { target, clear: None, resolve_target: None, depth: None, timestamps: None }
    }

    pub fn cleared(target: &'a wgpu::TextureView, color: wgpu::Color) -> Self {
        Self { clear: Some(color), ..Self::over(target) }
    }

    pub fn begin<'e>(self, encoder: &'e mut wgpu::CommandEncoder) -> wgpu::RenderPass<'e> {
        let load = self.clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear);
        let depth_ops = Some(wgpu::Operations { load: wgpu::LoadOp::Clear(0.0), store: wgpu::StoreOp::Discard });
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("frame"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: self.target,
                depth_slice: None,
                resolve_target: self.resolve_target,
                ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
            })],
            depth_stencil_attachment: self.depth.map(|view| wgpu::RenderPassDepthStencilAttachment {
                view,
                depth_ops,
                stencil_ops: None,
            }),
            timestamp_writes: self.timestamps,
            ..Default::default()
        })
    }
}

pub fn encoder(gpu: &Gpu) -> wgpu::CommandEncoder {
    gpu.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("frame") })
}

/// Submits, and waits until the device is idle.
pub fn finish(gpu: &Gpu, encoder: wgpu::CommandEncoder) -> Result<(), Error> {
    gpu.queue.submit([encoder.finish()]);
    gpu.wait()
}

/// Something to draw into, which also has these uses.
pub fn target(
    gpu: &Gpu,
    [width, height]: [u32; 2],
    format: wgpu::TextureFormat,
    sample_count: u32,
    usage: wgpu::TextureUsages,
) -> wgpu::TextureView {
    let descriptor = wgpu::TextureDescriptor {
        label: Some("frame"),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: usage | wgpu::TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    };
    gpu.device.create_texture(&descriptor).create_view(&wgpu::TextureViewDescriptor::default())
}
