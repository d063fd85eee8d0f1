//! Draws frames off screen as a host would, and waits for each.
//!
//! This file stands alone, so that the programs in `benches/` can include it.

use splinecast::{
    Camera, Error, Scene,
    gpu::{GpuScene, Renderer, Stats, Target, View, wgpu},
};

/// Blends sRGB values, as PNG output does.
pub const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

/// A device within wgpu's default limits, with timestamps if it has them.
pub struct Gpu {
    pub info: wgpu::AdapterInfo,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    renderer: Renderer,
}

impl Gpu {
    /// Takes the adapter whose name holds `name`, or else the fastest.
    pub fn new(name: Option<&str>) -> Result<Self, Error> {
        let unusable = |reason: String| Error::NoAdapter { reason };
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let adapter = if let Some(name) = name {
            let mut all = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
            let names: Vec<String> = all.iter().map(|adapter| adapter.get_info().name).collect();
            let found = names.iter().position(|own| own.to_lowercase().contains(&name.to_lowercase()));
            all.swap_remove(found.ok_or_else(|| unusable(format!("{name:?} is not among {names:?}")))?)
        } else {
            let power_preference = wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
            let options = wgpu::RequestAdapterOptions { power_preference, ..Default::default() };
            pollster::block_on(instance.request_adapter(&options))
                .map_err(|_| unusable("no driver offers one".into()))?
        };
        let descriptor = wgpu::DeviceDescriptor {
            required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
            required_limits: wgpu::Limits::default().or_worse_values_from(&adapter.limits()),
            ..Default::default()
        };
        let (device, queue) =
            pollster::block_on(adapter.request_device(&descriptor)).map_err(|error| unusable(error.to_string()))?;
        let renderer = Renderer::new(&device, Target::new(FORMAT))?;
        Ok(Self { info: adapter.get_info(), device, queue, renderer })
    }

    pub fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default())
    }

    /// Submits, and waits until the device is idle.
    pub fn finish(&self, encoder: wgpu::CommandEncoder) {
        self.queue.submit([encoder.finish()]);
        // OpenGL gives up waiting for a long frame.
        while let Err(wgpu::PollError::Timeout) = self.device.poll(wgpu::PollType::wait_indefinitely()) {}
    }

    /// Something to draw into, which also has these uses.
    pub fn target(
        &self,
        [width, height]: [u32; 2],
        sample_count: u32,
        usage: wgpu::TextureUsages,
    ) -> wgpu::TextureView {
        let descriptor = wgpu::TextureDescriptor {
            label: Some("benchmark"),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count,
            dimension: wgpu::TextureDimension::D2,
            format: FORMAT,
            usage: usage | wgpu::TextureUsages::RENDER_ATTACHMENT,
            view_formats: &[],
        };
        self.device.create_texture(&descriptor).create_view(&wgpu::TextureViewDescriptor::default())
    }
}

/// A pass that starts white.
pub fn white_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
    resolve_target: Option<&wgpu::TextureView>,
) -> wgpu::RenderPass<'a> {
    pass(encoder, view, resolve_target, wgpu::LoadOp::Clear(wgpu::Color::WHITE))
}

fn pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
    resolve_target: Option<&wgpu::TextureView>,
    load: wgpu::LoadOp<wgpu::Color>,
) -> wgpu::RenderPass<'a> {
    let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target, ops })],
        ..Default::default()
    })
}

/// One uploaded scene and one view of it, without a depth buffer.
pub struct Rig<'a> {
    gpu: &'a Gpu,
    scene: GpuScene,
    view: View,
    size: [u32; 2],
    pub target: wgpu::TextureView,
}

impl<'a> Rig<'a> {
    /// Uploads the scene, and lets the view's buffers grow to what `camera` needs.
    pub fn new(gpu: &'a Gpu, scene: &Scene, camera: &Camera, size: [u32; 2]) -> Result<Self, Error> {
        let (view, target) =
            (View::new(&gpu.device, &gpu.renderer), gpu.target(size, 1, wgpu::TextureUsages::COPY_SRC));
        let mut rig = Self { gpu, scene: GpuScene::new(), view, size, target };
        rig.scene.sync(&gpu.device, &gpu.queue, scene)?;
        for _ in 0..8 {
            rig.tessellate(camera)?;
            if !rig.view.needs_another_frame() {
                break;
            }
        }
        Ok(rig)
    }

    fn prepare(&mut self, camera: &Camera) -> Result<wgpu::CommandEncoder, Error> {
        let mut encoder = self.gpu.encoder();
        self.view.prepare(&self.gpu.device, &self.gpu.queue, &mut encoder, &self.scene, camera, self.size)?;
        Ok(encoder)
    }

    /// The compute passes of a frame, without drawing.
    pub fn tessellate(&mut self, camera: &Camera) -> Result<(), Error> {
        self.prepare(camera).map(|encoder| self.gpu.finish(encoder))
    }

    /// A whole frame. Under the same camera as before, it only draws.
    pub fn frame(&mut self, camera: &Camera) -> Result<(), Error> {
        let mut encoder = self.prepare(camera)?;
        self.view.render(&mut white_pass(&mut encoder, &self.target, None));
        self.gpu.finish(encoder);
        Ok(())
    }

    /// The same frame with one submission for each batch, so that the driver queues no more than that.
    pub fn frame_in_batches(&mut self, camera: &Camera) -> Result<(), Error> {
        let mut encoder = self.prepare(camera)?;
        drop(white_pass(&mut encoder, &self.target, None));
        for batch in self.view.vertex_batches() {
            batch.render(&mut pass(&mut encoder, &self.target, None, wgpu::LoadOp::Load));
            self.gpu.finish(std::mem::replace(&mut encoder, self.gpu.encoder()));
        }
        self.gpu.finish(encoder);
        Ok(())
    }

    pub fn stats(&self) -> Option<Stats> {
        self.view.stats()
    }
}
