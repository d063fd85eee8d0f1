//! The window's surface, and each frame on it.

use std::{sync::Arc, time::Duration};

use anyhow::{Context, bail};
use egui::{Ui, mutex::RwLock};
use egui_wgpu::{RenderState, RendererOptions, ScreenDescriptor};
use splinecast::{
    Backend, DrawOptions, Error, Scene,
    gpu::{
        Gpu, GpuOptions,
        wgpu::{self, CurrentSurfaceTexture},
    },
};
use winit::{event_loop::OwnedDisplayHandle, window::Window};

use super::{faults::Faults, wind::Wind};
use crate::{
    demo::Groom,
    frame::{self, Pass},
    viewer::{
        annotation::Annotation,
        glimpse::Glimpse,
        marks::{Marker, Marks},
        state::{Platform, Viewer},
    },
};

pub struct Screen {
    wind: Option<Wind>,
    marks: Marks,
    annotation: Annotation,
    state: RenderState,
    /// `None` after it was lost.
    surface: Option<wgpu::Surface<'static>>,
    configuration: wgpu::SurfaceConfiguration,
    configured: bool,
    pub gpu: Gpu,
    faults: Faults,
    window: Arc<Window>,
}

impl Screen {
    pub fn new(display: OwnedDisplayHandle, window: Arc<Window>) -> anyhow::Result<Self> {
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

        let options = RendererOptions { dithering: false, ..Default::default() };
        let state = RenderState {
            adapter: adapter.clone(),
            available_adapters: Vec::new(),
            instance,
            device: gpu.device.clone(),
            queue: gpu.queue.clone(),
            target_format: configuration.format,
            renderer: Arc::new(RwLock::new(egui_wgpu::Renderer::new(&gpu.device, configuration.format, options))),
        };
        Ok(Self {
            wind: None,
            marks: Marks::default(),
            annotation: Annotation::default(),
            state,
            surface: Some(surface),
            configuration,
            configured: false,
            gpu,
            faults,
            window,
        })
    }

    /// Fills in what depends on the adapter.
    pub fn describe(&self, platform: &mut Platform) {
        let info = self.gpu.adapter.get_info();
        let limits = self.gpu.device.limits();
        let strands = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size) / Groom::BYTES_PER_STRAND;
        platform.adapter = format!("{} on {}", info.name, info.backend);
        platform.is_software = info.device_type == wgpu::DeviceType::Cpu;
        platform.most_strands = strands.min(Groom::MAX_STRANDS.into()) as u32;
    }

    pub fn largest_side(&self) -> u32 {
        self.gpu.device.limits().max_texture_dimension_2d
    }

    /// Has wgpu deliver the answers that are ready. It may panic if the device is lost.
    pub fn poll(&self) {
        self.gpu.device.poll(wgpu::PollType::Poll).ok();
    }

    /// Draws the scene and its marks into the viewer's canvas.
    pub fn paint(&mut self, viewer: &mut Viewer, ui: &Ui) {
        if let Some(Glimpse { figure, .. }) = &viewer.glimpse {
            let canvas = &mut viewer.stage.canvas;
            canvas.options = figure.options.clone().with_colorbar(false);
            canvas.context = figure.context().clone();
            canvas.backend = viewer.platform.backend;
            viewer.status.drawing_problem = canvas.paint(ui, &self.state, &figure.scene, &[]).err();
            return;
        }
        let sight = viewer.sight();
        let marker = Marker { work: &viewer.work, sight: &sight, stage: &viewer.stage, editor: &viewer.editor };
        let marks = viewer.status.check(self.marks.overlays(&marker)).unwrap_or_default();
        let overlays: Vec<(&Scene, &DrawOptions)> = marks.iter().map(|(scene, options)| (scene, options)).collect();
        viewer.stage.canvas.options = Annotation::options_under(&viewer.work, &sight);
        viewer.stage.canvas.context = sight.figure.context().clone();
        // Only the GPU knows where live points are.
        viewer.stage.canvas.backend =
            if viewer.work.content.playing().is_some() { Backend::Gpu } else { viewer.platform.backend };
        let moved = self.move_hair(viewer, &sight.scene);
        let problem = viewer.stage.canvas.paint(ui, &self.state, &sight.drawn, &overlays).and(moved).err();
        self.annotation.show(ui, &viewer.work, &sight, &viewer.stage);
        if problem != viewer.status.drawing_problem {
            problem
                .iter()
                .filter(|error| !matches!(error, Error::DeviceLost { .. }))
                .for_each(|error| log::warn!("{error}"));
            viewer.status.drawing_problem = problem;
        }
    }

    fn move_hair(&mut self, viewer: &mut Viewer, scene: &Scene) -> Result<(), Error> {
        let Some((phase, live)) =
            viewer.work.content.playing().and_then(|hair| Some((hair.phase, hair.live.as_ref()?)))
        else {
            self.wind = None;
            return Ok(());
        };
        let (gpu, uploaded) = (&self.gpu, viewer.stage.canvas.uploaded(&self.state)?);
        uploaded.sync(&gpu.device, &gpu.queue, scene)?;
        if let Some(points) = uploaded.live_points(live) {
            let mut encoder = frame::encoder(gpu);
            self.wind.take_if(|wind| !wind.moves(points));
            self.wind.get_or_insert_with(|| Wind::new(gpu, &mut encoder, points)).blow(gpu, &mut encoder, phase);
            gpu.queue.submit([encoder.finish()]);
            uploaded.mark_moved(live);
        }
        Ok(())
    }

    /// Fails only if the window cannot go on. Other errors are shown in it.
    pub fn draw(&mut self, viewer: &mut Viewer, mut output: egui::FullOutput, size: [u32; 2]) -> anyhow::Result<()> {
        let Gpu { device, queue, .. } = &self.gpu;
        let (set, freed) =
            (std::mem::take(&mut output.textures_delta.set), std::mem::take(&mut output.textures_delta.free));
        for (id, deltas) in set {
            deltas.iter().for_each(|delta| self.state.renderer.write().update_texture(device, queue, id, delta));
        }
        if let Some(lost) = viewer.status.drawing_problem.take_if(|error| matches!(error, Error::DeviceLost { .. })) {
            return Err(lost.into());
        }
        let size = size.map(|side| side.min(self.largest_side()));
        match self.acquire(size)? {
            Some(frame) => {
                let screen = ScreenDescriptor { size_in_pixels: size, pixels_per_point: output.pixels_per_point };
                self.present(frame, &viewer.context.tessellate(output.shapes, output.pixels_per_point), &screen);
            }
            None => viewer.context.request_repaint_after(Duration::from_millis(100)),
        }
        freed.iter().for_each(|id| self.state.renderer.write().free_texture(id));
        viewer.status.check(self.faults.check());
        Ok(())
    }

    /// `None` means that it is worth trying again.
    fn acquire(&mut self, [width, height]: [u32; 2]) -> anyhow::Result<Option<wgpu::SurfaceTexture>> {
        let surface = match &mut self.surface {
            Some(surface) => surface,
            lost => lost.insert(self.state.instance.create_surface(Arc::clone(&self.window))?),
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
            CurrentSurfaceTexture::Lost => {
                (self.surface, self.configured) = (None, false);
                // The device may have gone with it.
                self.gpu.wait()?;
            }
            CurrentSurfaceTexture::Validation => {
                self.faults.check()?;
                bail!("the window's surface cannot be drawn on");
            }
        }
        Ok(None)
    }

    fn present(&mut self, frame: wgpu::SurfaceTexture, meshes: &[egui::ClippedPrimitive], screen: &ScreenDescriptor) {
        let (Gpu { device, queue, .. }, mut encoder) = (&self.gpu, frame::encoder(&self.gpu));
        let mut widgets = self.state.renderer.write();
        let uploads = widgets.update_buffers(device, queue, &mut encoder, meshes, screen);
        let target = frame.texture.create_view(&Default::default());
        let pass = Pass::cleared(&target, wgpu::Color::BLACK).begin(&mut encoder);
        widgets.render(&mut pass.forget_lifetime(), meshes, screen);
        queue.submit(uploads.into_iter().chain([encoder.finish()]));
        self.window.pre_present_notify();
        queue.present(frame);
        log::debug!("drew a frame");
    }
}
