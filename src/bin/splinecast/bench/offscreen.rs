//! Draws frames off screen as the window does, and waits for each.
//!
//! This file needs only `frame`, so that the programs in `benches/` can include the two.

use std::ops::Deref;

use splinecast::{
    Camera, DrawOptions, Error, Scene, Viewport,
    gpu::{Gpu, GpuOptions, Renderer, Stats, Target, wgpu},
};

use crate::frame::{self, COLOR, Layer, Pass};

/// A device, and the pipelines that all workloads share.
pub struct Harness {
    gpu: Gpu,
    renderer: Renderer,
}

impl Harness {
    /// Takes the adapter whose name holds `name`, or else the fastest.
    pub fn new(name: Option<&str>) -> Result<Self, Error> {
        let gpu = Gpu::open(&name.into_iter().fold(GpuOptions::default(), GpuOptions::with_adapter_name))?;
        Ok(Self { renderer: Renderer::new(&gpu.device, Target::new(COLOR))?, gpu })
    }
}

impl Deref for Harness {
    type Target = Gpu;

    fn deref(&self) -> &Gpu {
        &self.gpu
    }
}

/// One uploaded scene and one view of it, without a depth buffer.
pub struct OffscreenView<'a> {
    gpu: &'a Gpu,
    layer: Layer,
    viewport: Viewport,
    pub target: wgpu::TextureView,
}

impl<'a> OffscreenView<'a> {
    /// Uploads the scene, and lets the view's buffers grow to what `camera` needs.
    pub fn new(
        Harness { gpu, renderer }: &'a Harness,
        scene: &Scene,
        camera: &Camera,
        size: [u32; 2],
        options: DrawOptions,
    ) -> Result<Self, Error> {
        let target = frame::target(gpu, size, COLOR, 1, wgpu::TextureUsages::COPY_SRC);
        let mut view = Self { gpu, layer: Layer::new(gpu, renderer), viewport: size.into(), target };
        view.layer.view.set_options(options);
        view.layer.sync(gpu, scene)?;
        for _ in 0..8 {
            view.tessellate(camera)?;
            if !view.layer.view.needs_another_frame() {
                break;
            }
        }
        Ok(view)
    }

    /// The compute passes of a frame. With triangles, they only tessellate.
    pub fn tessellate(&mut self, camera: &Camera) -> Result<(), Error> {
        let mut encoder = frame::encoder(self.gpu);
        self.layer.prepare(self.gpu, &mut encoder, camera, self.viewport)?;
        frame::finish(self.gpu, encoder)
    }

    /// A whole frame. Under the same camera as before, it only draws.
    pub fn frame(&mut self, camera: &Camera) -> Result<(), Error> {
        let (mut encoder, pass) = (frame::encoder(self.gpu), Pass::cleared(&self.target, wgpu::Color::WHITE));
        self.layer.draw(self.gpu, &mut encoder, camera, self.viewport, pass)?;
        frame::finish(self.gpu, encoder)
    }

    /// The same frame with one submission for each batch, so that the driver queues no more than that.
    pub fn frame_in_batches(&mut self, camera: &Camera) -> Result<(), Error> {
        let mut encoder = frame::encoder(self.gpu);
        self.layer.prepare(self.gpu, &mut encoder, camera, self.viewport)?;
        drop(Pass::cleared(&self.target, wgpu::Color::WHITE).begin(&mut encoder));
        for batch in self.layer.view.vertex_batches() {
            batch.render(&mut Pass::over(&self.target).begin(&mut encoder));
            frame::finish(self.gpu, std::mem::replace(&mut encoder, frame::encoder(self.gpu)))?;
        }
        frame::finish(self.gpu, encoder)
    }

    pub fn stats(&self) -> Option<Stats> {
        self.layer.view.stats()
    }
}
