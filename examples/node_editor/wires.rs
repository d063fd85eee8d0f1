//! Draws a scene inside an egui paint callback, and picks from it. World units are egui's points.

use std::sync::{Arc, Mutex, MutexGuard};

use egui::{PaintCallbackInfo, Pos2, Rect, epaint::ViewportInPixels};
use egui_wgpu::{CallbackResources, CallbackTrait, ScreenDescriptor};
use splinecast::{
    Camera, Error, Hit, Scene, Viewport,
    gpu::{GpuScene, Pick, Renderer, Target, View, wgpu},
};

/// How near the pointer must come, in points.
const REACH: f32 = 6.0;

#[derive(Clone)]
pub struct WireLayer(Arc<Mutex<State>>);

struct State {
    uploaded: GpuScene,
    view: View,
    pick: Option<Pick>,
    hovered: Option<Hit>,
    /// A callback cannot return an error, so it waits here.
    error: Option<Error>,
}

impl WireLayer {
    pub fn new(device: &wgpu::Device, format: wgpu::TextureFormat) -> Result<Self, Error> {
        let view = View::new(device, &Renderer::new(device, Target::new(format))?);
        Ok(Self(Arc::new(Mutex::new(State {
            uploaded: GpuScene::new(),
            view,
            pick: None,
            hovered: None,
            error: None,
        }))))
    }

    /// The latest answer to have come back from the GPU. It never waits for one.
    pub fn hovered(&self) -> Result<Option<Hit>, Error> {
        let mut state = self.state();
        if let Some(pick) = state.pick.take_if(|pick| pick.is_ready()) {
            state.hovered = pick.hit()?;
        }
        state.error.take().map_or(Ok(state.hovered), Err)
    }

    pub fn show(&self, ui: &egui::Ui, scene: &Scene) {
        let rect = ui.max_rect();
        let callback =
            Callback { layer: self.clone(), scene: scene.clone(), rect, pointer: ui.ctx().pointer_hover_pos() };
        ui.painter().add(egui_wgpu::Callback::new_paint_callback(rect, callback));
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().expect("no frame has panicked")
    }
}

struct Callback {
    layer: WireLayer,
    scene: Scene,
    rect: Rect,
    pointer: Option<Pos2>,
}

impl CallbackTrait for Callback {
    fn prepare(
        &self,
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        screen: &ScreenDescriptor,
        encoder: &mut wgpu::CommandEncoder,
        _: &mut CallbackResources,
    ) -> Vec<wgpu::CommandBuffer> {
        let (rect, scale) = (self.rect, screen.pixels_per_point);
        let pixels = ViewportInPixels::from_points(&rect, scale, screen.size_in_pixels);
        let viewport = Viewport::new([pixels.width_px, pixels.height_px].map(|side| side.max(1) as u32))
            .with_offset([pixels.left_px, pixels.top_px])
            .with_scale_factor(scale);
        let camera = Camera::flat([rect.left(), rect.top()], [rect.right(), rect.bottom()]).with_y_down(true);

        let State { uploaded, view, pick, hovered, error } = &mut *self.layer.state();
        let mut record = || -> Result<(), Error> {
            uploaded.sync(device, queue, &self.scene)?;
            view.prepare(device, queue, encoder, uploaded, &camera, viewport)?;
            match self.pointer.map(|pointer| (pointer - rect.min) * scale) {
                Some(at) if pick.is_none() => {
                    *pick = Some(view.pick(
                        device,
                        encoder,
                        uploaded,
                        [at.x, at.y].map(f64::from),
                        (REACH * scale).into(),
                    )?);
                }
                Some(_) => {}
                None => *hovered = None,
            }
            Ok(())
        };
        *error = record().err();
        Vec::new()
    }

    fn paint(&self, _: PaintCallbackInfo, pass: &mut wgpu::RenderPass<'static>, _: &CallbackResources) {
        self.layer.state().view.render(pass);
    }
}
