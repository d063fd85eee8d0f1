//! What a host has already: a device, a window and a frame loop. None of it is about splinecast.
//!
//! With a path as its argument, an example draws into a texture instead and saves it as a PNG.

#![allow(dead_code, reason = "each example uses a part")]

mod offscreen;
mod window;

use anyhow::Result;
use splinecast::gpu::wgpu;
use winit::{event::WindowEvent, window::Window};

/// Of the window in logical pixels, and of a saved picture.
pub const SIZE: [u32; 2] = [800, 500];

pub trait Example: Sized {
    fn new(gpu: &Gpu) -> Result<Self>;

    /// Records one frame, which is then submitted.
    fn draw(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, frame: &Frame) -> Result<()>;

    fn on_event(&mut self, _: &Window, _: &WindowEvent) {}
}

pub fn run<E: Example>(title: &str) -> Result<()> {
    match std::env::args_os().nth(1) {
        Some(path) => Ok(offscreen::draw::<E>()?.save_png(path)?),
        None => window::show::<E>(title),
    }
}

pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// Of the frames' targets.
    pub format: wgpu::TextureFormat,
}

impl Gpu {
    fn new(adapter: &wgpu::Adapter, format: wgpu::TextureFormat) -> Result<Self> {
        let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
        Ok(Self { device, queue, format })
    }

    /// A texture to draw into.
    pub fn attachment(
        &self,
        [width, height]: [u32; 2],
        format: wgpu::TextureFormat,
        samples: u32,
    ) -> wgpu::TextureView {
        let readable = if samples == 1 { wgpu::TextureUsages::COPY_SRC } else { wgpu::TextureUsages::empty() };
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: samples,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | readable,
            view_formats: &[],
        });
        texture.create_view(&Default::default())
    }

    /// A uniform buffer for `Queue::write_buffer`.
    pub fn uniform(&self, bytes: u64) -> wgpu::Buffer {
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: bytes,
            usage,
            mapped_at_creation: false,
        })
    }

    /// Binds whole buffers, numbered from 0.
    pub fn bind(&self, layout: &wgpu::BindGroupLayout, buffers: &[&wgpu::Buffer]) -> wgpu::BindGroup {
        let entries: Vec<_> = (0..)
            .zip(buffers)
            .map(|(binding, buffer)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() })
            .collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    }
}

pub struct Frame<'a> {
    pub target: &'a wgpu::TextureView,
    /// In physical pixels.
    pub size: [u32; 2],
    pub scale_factor: f32,
    pub seconds: f64,
    /// `None` while saving a picture.
    pub window: Option<&'a Window>,
}

impl Frame<'_> {
    /// Begins a pass that clears the target to a grey from 0 to 1.
    pub fn begin_pass<'e>(&self, encoder: &'e mut wgpu::CommandEncoder, grey: f64) -> wgpu::RenderPass<'e> {
        let color_attachments = &[Some(cleared(self.target, grey))];
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor { color_attachments, ..Default::default() })
    }
}

pub fn cleared(view: &wgpu::TextureView, grey: f64) -> wgpu::RenderPassColorAttachment<'_> {
    let load = wgpu::LoadOp::Clear(wgpu::Color { r: grey, g: grey, b: grey, a: 1.0 });
    let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
    wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops }
}

fn adapter(instance: &wgpu::Instance, surface: Option<&wgpu::Surface>) -> Result<wgpu::Adapter> {
    Ok(pollster::block_on(wgpu::util::initialize_adapter_from_env_or_default(instance, surface))?)
}
