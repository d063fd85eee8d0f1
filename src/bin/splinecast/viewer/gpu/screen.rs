//! The window's surface, and each frame on it.

use std::{path::Path, sync::Arc, time::Duration};

use anyhow::{Context, bail};
use egui_wgpu::{RendererOptions, ScreenDescriptor};
use splinecast::{
    Error,
    gpu::{
        Gpu, GpuOptions,
        wgpu::{self, CurrentSurfaceTexture},
    },
};
use winit::{event_loop::OwnedDisplayHandle, window::Window};

use super::{canvas::Canvas, faults::Faults};
use crate::{
    demo::Groom,
    frame::{self, Pass},
    viewer::{
        names::unused_name,
        state::{Readout, Viewer},
    },
};

pub struct Screen {
    canvas: Canvas,
    widgets: egui_wgpu::Renderer,
    /// The canvas, as egui knows it.
    picture: egui::TextureId,
    /// `None` after it was lost.
    surface: Option<wgpu::Surface<'static>>,
    configuration: wgpu::SurfaceConfiguration,
    configured: bool,
    gpu: Gpu,
    faults: Faults,
    instance: wgpu::Instance,
    window: Arc<Window>,
}

impl Screen {
    pub fn new(display: OwnedDisplayHandle, window: Arc<Window>, readout: &mut Readout) -> anyhow::Result<Self> {
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(display)));
        let surface = instance.create_surface(Arc::clone(&window)).context("no GPU driver can draw on this display")?;
        let gpu = Gpu::open(&GpuOptions::default().with_surface(&instance, &surface))?;
        let (adapter, faults) = (&gpu.adapter, Faults::of(&gpu.device));
        let mut configuration = surface.get_default_config(adapter, 1, 1).context("the adapter cannot draw here")?;
        // egui blends sRGB values, as the pictures of `render` do.
        let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        let formats = surface.get_capabilities(adapter).formats;
        configuration.format =
            formats.into_iter().find(|format| plain.contains(format)).unwrap_or(configuration.format);
        (configuration.present_mode, configuration.desired_maximum_frame_latency) = (wgpu::PresentMode::AutoVsync, 1);

        let info = adapter.get_info();
        readout.adapter = format!("{} on {}", info.name, info.backend);
        readout.software = info.device_type == wgpu::DeviceType::Cpu;
        let limits = gpu.device.limits();
        let strands = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size) / Groom::BYTES_PER_STRAND;
        readout.most_strands = strands.min(Groom::MAX_STRANDS.into()) as u32;

        let canvas = Canvas::new(&gpu)?;
        let options = RendererOptions { dithering: false, ..Default::default() };
        let mut widgets = egui_wgpu::Renderer::new(&gpu.device, configuration.format, options);
        let picture = widgets.register_native_texture(&gpu.device, canvas.texture(), wgpu::FilterMode::Nearest);
        let surface = Some(surface);
        Ok(Self { canvas, widgets, picture, surface, configuration, configured: false, gpu, faults, instance, window })
    }

    pub fn picture(&self) -> egui::TextureId {
        self.picture
    }

    pub fn largest_side(&self) -> u32 {
        self.gpu.device.limits().max_texture_dimension_2d
    }

    /// Fails only if the window cannot go on. Other errors are shown in it.
    pub fn draw(&mut self, viewer: &mut Viewer, mut output: egui::FullOutput, size: [u32; 2]) -> anyhow::Result<()> {
        let Gpu { device, queue, .. } = &self.gpu.clone();
        for (id, deltas) in output.textures_delta.set.drain() {
            deltas.iter().for_each(|delta| self.widgets.update_texture(device, queue, id, delta));
        }
        let freed = std::mem::take(&mut output.textures_delta.free);
        if self.canvas.resize(&self.gpu, viewer.viewport().size().map(|side| side.min(self.largest_side()))) {
            let (texture, filter) = (self.canvas.texture(), wgpu::FilterMode::Nearest);
            self.widgets.update_egui_texture_from_wgpu_texture(device, texture, filter, self.picture);
        }
        match self.canvas.draw(&self.gpu, viewer) {
            Err(error @ Error::DeviceLost { .. }) => return Err(error.into()),
            outcome => viewer.check(outcome),
        };
        if std::mem::take(&mut viewer.wants_screenshot) {
            let path = unused_name(Path::new("splinecast-screenshot"), "png");
            let saved = self.canvas.image(&self.gpu).and_then(|mut image| {
                if let Some(bar) = viewer.colorbar()? {
                    bar.draw(&mut image, viewer.scale_factor(), viewer.settings.background);
                }
                Ok(image.save_png(&path)?)
            });
            if viewer.check(saved).is_some() {
                viewer.tell(format!("saved {}", path.display()));
                viewer.context.request_repaint();
            }
        }

        let size = size.map(|side| side.min(self.largest_side()));
        match self.acquire(size)? {
            Some(frame) => {
                let screen = ScreenDescriptor { size_in_pixels: size, pixels_per_point: output.pixels_per_point };
                self.present(frame, &viewer.context.tessellate(output.shapes, output.pixels_per_point), &screen);
            }
            None => viewer.context.request_repaint_after(Duration::from_millis(100)),
        }
        freed.iter().for_each(|id| self.widgets.free_texture(id));
        viewer.check(self.faults.check());
        Ok(())
    }

    /// Collects the GPU's answers. True if they call for a frame.
    pub fn poll(&mut self, viewer: &mut Viewer) -> bool {
        self.is_waiting() && self.gpu.device.poll(wgpu::PollType::Poll).is_ok() && self.canvas.collect(viewer)
    }

    pub fn is_waiting(&self) -> bool {
        self.canvas.is_waiting()
    }

    /// `None` means that it is worth trying again.
    fn acquire(&mut self, [width, height]: [u32; 2]) -> anyhow::Result<Option<wgpu::SurfaceTexture>> {
        let surface = match &mut self.surface {
            Some(surface) => surface,
            lost => lost.insert(self.instance.create_surface(Arc::clone(&self.window))?),
        };
        if !self.configured || [self.configuration.width, self.configuration.height] != [width, height] {
            (self.configuration.width, self.configuration.height, self.configured) = (width, height, true);
            // Configuring waits too, but gives up after a long frame on OpenGL.
            self.gpu.wait()?;
            surface.configure(&self.gpu.device, &self.configuration);
        }
        match surface.get_current_texture() {
            CurrentSurfaceTexture::Success(frame) => return Ok(Some(frame)),
            CurrentSurfaceTexture::Suboptimal(frame) => {
                self.configured = false;
                return Ok(Some(frame));
            }
            CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded => {}
            CurrentSurfaceTexture::Outdated => self.configured = false,
            CurrentSurfaceTexture::Lost => (self.surface, self.configured) = (None, false),
            CurrentSurfaceTexture::Validation => {
                self.faults.check()?;
                bail!("the window's surface cannot be drawn on");
            }
        }
        Ok(None)
    }

    fn present(&mut self, frame: wgpu::SurfaceTexture, meshes: &[egui::ClippedPrimitive], screen: &ScreenDescriptor) {
        let (Gpu { device, queue, .. }, mut encoder) = (&self.gpu, frame::encoder(&self.gpu));
        let uploads = self.widgets.update_buffers(device, queue, &mut encoder, meshes, screen);
        let target = frame.texture.create_view(&Default::default());
        let pass = Pass::cleared(&target, wgpu::Color::BLACK).begin(&mut encoder);
        self.widgets.render(&mut pass.forget_lifetime(), meshes, screen);
        queue.submit(uploads.into_iter().chain([encoder.finish()]));
        self.window.pre_present_notify();
        queue.present(frame);
        log::debug!("drew a frame");
    }
}
