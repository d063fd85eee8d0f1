//! Draws a stage with WebGPU, on a device of its own.

use std::{
    cell::OnceCell,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use js_sys::Promise;
use splinecast::{
    Backend, Color, DrawOptions, Error, Headless, Image,
    gpu::{Gpu, GpuOptions, GpuScene, Renderer, Target, View, wgpu},
};
use wasm_bindgen::prelude::*;
use web_sys::{ImageData, OffscreenCanvas};

use crate::{
    error::{Result, refuse},
    export::Exporter,
    js::{image_data, promise},
    shot::Shot,
    stage::found,
};

/// Every canvas takes it, and it blends sRGB values, as PNG output does.
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

/// Apart from the painter, which is locked for good if the browser throws during one of its calls.
#[wasm_bindgen]
pub struct Device {
    gpu: Gpu,
    lost: Arc<AtomicBool>,
    /// It is kept, since its shaders take long to compile.
    headless: OnceCell<Headless>,
}

#[wasm_bindgen]
impl Device {
    pub async fn open() -> Result<Self> {
        let (gpu, lost) = (Gpu::request(&GpuOptions::default()).await?, Arc::<AtomicBool>::default());
        let signal = Arc::clone(&lost);
        gpu.device.set_device_lost_callback(move |_, _| signal.store(true, Ordering::Relaxed));
        Ok(Self { gpu, lost, headless: OnceCell::new() })
    }

    pub fn is_lost(&self) -> bool {
        self.lost.load(Ordering::Relaxed)
    }

    /// Submits nothing, which makes some browsers look for finished work.
    pub fn nudge(&self) {
        self.gpu.queue.submit([]);
    }

    /// With `may_fall_back`, the CPU does the work that the device cannot. Only the first call's counts.
    pub fn exporter(&self, may_fall_back: bool) -> Result<Exporter> {
        let backend = if may_fall_back { Backend::Auto } else { Backend::Gpu };
        let headless = self.headless.get().cloned().map_or_else(|| Headless::on_gpu(self.gpu.clone(), backend), Ok)?;
        Ok(Exporter(self.headless.get_or_init(|| headless).clone()))
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        // The browser would keep its memory until the next garbage collection.
        self.gpu.device.destroy();
    }
}

#[wasm_bindgen]
pub struct Painter {
    gpu: Gpu,
    surface: wgpu::Surface<'static>,
    /// What the surface is configured for.
    size: [u32; 2],
    exact: (GpuScene, View),
    /// It has an upload of its own, so that the whole scene's stays.
    preview: (GpuScene, View),
    /// For the control points and polygons that are drawn apart.
    controls: (GpuScene, View),
    /// What the last frame shows.
    shot: Option<Shot>,
}

#[wasm_bindgen]
impl Painter {
    #[wasm_bindgen(constructor)]
    pub fn new(device: &Device, canvas: OffscreenCanvas) -> Result<Self> {
        let (gpu, instance) =
            (device.gpu.clone(), wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle()));
        let surface = instance
            .create_surface(wgpu::SurfaceTarget::OffscreenCanvas(canvas))
            .or_else(|error| refuse(error.to_string()))?;
        let renderer = Renderer::new(&gpu.device, Target::new(FORMAT))?;
        let [exact, preview, mut controls] = [(); 3].map(|()| (GpuScene::new(), View::new(&gpu.device, &renderer)));
        controls.1.set_options(DrawOptions::default().with_background(Color::TRANSPARENT));
        Ok(Self { gpu, surface, size: [0, 0], exact, preview, controls, shot: None })
    }

    /// Submits a frame at once. The promise settles when the device has finished it, with false if it is found lost.
    pub fn draw(&mut self, shot: Shot) -> Promise {
        let done = self.gpu.clone().checked(|| self.submit(&shot));
        self.shot = Some(shot);
        promise(async {
            match done.await {
                Err(Error::DeviceLost { .. }) => Ok(false.into()),
                outcome => Ok(outcome.map(|()| true.into())?),
            }
        })
    }

    pub fn needs_another_frame(&self) -> bool {
        let shows_controls = self.shot.as_ref().is_some_and(|shot| shot.figure.controls.is_some());
        self.view().needs_another_frame() || (shows_controls && self.controls.1.needs_another_frame())
    }

    /// Paints what stands round the curves onto the last frame's pixels. That frame must have finished, since
    /// a density's scale is known only then.
    pub fn annotated(&self, pixels: &ImageData) -> Result<ImageData> {
        let mut image = Image::from_rgba(self.size, pixels.data().0)?;
        if let Some(Shot { figure, camera, viewport, frame, .. }) = &self.shot {
            figure.annotate(&mut image, camera, *viewport, *frame, self.view().density_colorbar().as_ref());
        }
        image_data(&image)
    }

    /// Searches the last exact frame.
    pub fn pick(&self, x: f64, y: f64, radius: f64) -> Promise {
        let Gpu { device, queue, .. } = &self.gpu;
        let asked = self.gpu.checked(|| {
            let mut encoder = device.create_command_encoder(&Default::default());
            let pick = self.exact.1.pick(device, &mut encoder, &self.exact.0, [x, y], radius)?;
            queue.submit([encoder.finish()]);
            Ok(pick)
        });
        promise(async { Ok(found(asked.await?.hit_async().await?)) })
    }
}

impl Painter {
    /// That of the last frame.
    fn view(&self) -> &View {
        if self.shot.as_ref().is_some_and(|shot| shot.share < 1.0) { &self.preview.1 } else { &self.exact.1 }
    }

    fn submit(&mut self, shot: &Shot) -> std::result::Result<(), Error> {
        let [red, green, blue, a] = shot.background.to_array().map(|channel| f64::from(channel) / 255.0);
        let background = wgpu::Color { r: red * a, g: green * a, b: blue * a, a };
        let target = self.target(shot.viewport.size())?;
        let Gpu { device, queue, .. } = &self.gpu;
        let mut encoder = device.create_command_encoder(&Default::default());
        let (scene, options) = shot.figure.frame(shot.frame)?;
        let (uploaded, view) = if shot.share < 1.0 { &mut self.preview } else { &mut self.exact };
        view.set_options(options);
        let mut layers = vec![(&scene, uploaded, view)];
        layers.extend(shot.figure.controls.as_ref().map(|scene| (scene, &mut self.controls.0, &mut self.controls.1)));
        for (scene, uploaded, view) in &mut layers {
            uploaded.sync(device, queue, scene)?;
            match view.prepare(device, queue, &mut encoder, uploaded, &shot.camera, shot.viewport) {
                // Then it is drawn coarsely, with no curve dropped.
                Ok(()) | Err(Error::BudgetTooSmall { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &target.texture.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations { load: wgpu::LoadOp::Clear(background), store: wgpu::StoreOp::Store },
            })],
            ..Default::default()
        });
        layers.iter().for_each(|(.., view)| view.render(&mut pass));
        drop(pass);
        queue.submit([encoder.finish()]);
        queue.present(target);
        Ok(())
    }

    fn target(&mut self, size: [u32; 2]) -> std::result::Result<wgpu::SurfaceTexture, Error> {
        if std::mem::replace(&mut self.size, size) != size {
            let configuration = wgpu::SurfaceConfiguration {
                usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
                format: FORMAT,
                color_space: wgpu::SurfaceColorSpace::Srgb,
                width: size[0],
                height: size[1],
                present_mode: wgpu::PresentMode::Fifo,
                desired_maximum_frame_latency: 1,
                alpha_mode: wgpu::CompositeAlphaMode::PreMultiplied,
                view_formats: Vec::new(),
            };
            self.surface.configure(&self.gpu.device, &configuration);
        }
        match self.surface.get_current_texture() {
            wgpu::CurrentSurfaceTexture::Success(target) => Ok(target),
            _ => Err(Error::Gpu { reason: "the canvas gives no texture to draw into".into() }),
        }
    }
}
