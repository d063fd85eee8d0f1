//! Runs an example in a winit window.

use std::{sync::Arc, time::Instant};

use anyhow::{Context, Result, bail};
use splinecast::gpu::wgpu::{self, CurrentSurfaceTexture};
use winit::{
    application::ApplicationHandler,
    dpi::LogicalSize,
    event::WindowEvent,
    event_loop::{ActiveEventLoop, EventLoop},
    window::{Window, WindowId},
};

use super::{Example, Frame, Gpu, SIZE, adapter};

pub fn show<E: Example>(title: &str) -> Result<()> {
    let events = EventLoop::new().context("no display; give a path to save a PNG instead")?;
    let mut application = Application::<E> { title, open: None, outcome: Ok(()) };
    events.run_app(&mut application)?;
    application.outcome
}

struct Application<'a, E> {
    title: &'a str,
    open: Option<Open<E>>,
    outcome: Result<()>,
}

impl<E: Example> ApplicationHandler for Application<'_, E> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        self.outcome = Open::new(events, self.title).map(|open| self.open = Some(open)).inspect_err(|_| events.exit());
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = self.open.as_mut().filter(|_| !events.exiting()) else { return };
        open.example.on_event(&open.window, &event);
        match event {
            WindowEvent::CloseRequested => events.exit(),
            WindowEvent::RedrawRequested => self.outcome = open.draw().inspect_err(|_| events.exit()),
            _ => {}
        }
    }

    /// The surface has to go before the connection to the display does.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.open = None;
    }
}

struct Open<E> {
    example: E,
    gpu: Gpu,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    configured: bool,
    window: Arc<Window>,
    start: Instant,
}

impl<E: Example> Open<E> {
    fn new(events: &ActiveEventLoop, title: &str) -> Result<Self> {
        let attributes = Window::default_attributes().with_title(title).with_inner_size(LogicalSize::<u32>::from(SIZE));
        let window = Arc::new(events.create_window(attributes)?);
        let display = Box::new(events.owned_display_handle());
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_with_display_handle_from_env(display));
        let surface = instance.create_surface(Arc::clone(&window))?;
        let adapter = adapter(&instance, Some(&surface))?;
        let mut config = surface.get_default_config(&adapter, 1, 1).context("the adapter cannot draw to a window")?;
        // A format that blends sRGB values, so that the window looks like the saved picture.
        let formats = surface.get_capabilities(&adapter).formats;
        config.format =
            formats.into_iter().find(|&format| format == config.format.remove_srgb_suffix()).unwrap_or(config.format);
        config.present_mode = wgpu::PresentMode::AutoVsync;
        let gpu = Gpu::new(&adapter, config.format)?;
        Ok(Self { example: E::new(&gpu)?, gpu, surface, config, configured: false, window, start: Instant::now() })
    }

    fn draw(&mut self) -> Result<()> {
        let size: [u32; 2] = self.window.inner_size().into();
        if size.contains(&0) {
            return Ok(());
        }
        self.window.request_redraw();
        if !self.configured || size != [self.config.width, self.config.height] {
            ([self.config.width, self.config.height], self.configured) = (size, true);
            self.surface.configure(&self.gpu.device, &self.config);
        }
        let texture = match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(texture) | CurrentSurfaceTexture::Suboptimal(texture) => texture,
            CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation => bail!("the window's surface is lost"),
            CurrentSurfaceTexture::Outdated | CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded => {
                self.configured = false;
                return Ok(());
            }
        };
        let frame = Frame {
            target: &texture.texture.create_view(&Default::default()),
            size,
            scale_factor: self.window.scale_factor() as f32,
            seconds: self.start.elapsed().as_secs_f64(),
            window: Some(&self.window),
        };
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        self.example.draw(&self.gpu, &mut encoder, &frame)?;
        self.gpu.queue.submit([encoder.finish()]);
        self.gpu.queue.present(texture);
        Ok(())
    }
}
