//! A canvas's side on the GPU: its layers, and what the pointer is on.
//!
//! A layer is drawn only when it or one below it has changed, so hovering never draws a large scene again.

use std::{
    sync::{Arc, OnceLock},
    time::Duration,
};

use egui::TextureId;
use egui_wgpu::RenderState;
use glam::DVec2;

use super::{
    layer::{Inputs, Layer, Renderers},
    painting::Painting,
};
use crate::{Camera, DrawOptions, Error, Hit, Scene, Viewport, gpu::Pick, scene::error::at_most};

/// A frame waits so long for the CPU's picture, and then goes on with the one before.
const PATIENCE: Duration = Duration::from_millis(50);

pub struct Picture {
    /// Whether the CPU draws the scene and finds what the pointer is on. Overlays are always the GPU's.
    pub is_on_cpu: bool,
    painting: Option<Painting>,
    state: RenderState,
    renderers: Renderers,
    pub base: Layer,
    /// `None` for an empty one.
    overlays: Vec<Option<Layer>>,
    /// Set once the layers that were last drawn have reported.
    done: Option<Arc<OnceLock<()>>>,
    pick: Option<Pick>,
    /// The pixel of the last pick in the picture as it is.
    asked: Option<DVec2>,
    pub hovered: Option<Hit>,
}

/// One frame's wishes.
pub struct Request<'a> {
    pub scene: (&'a Scene, &'a DrawOptions),
    pub overlays: &'a [(&'a Scene, &'a DrawOptions)],
    pub camera: Camera,
    pub viewport: Viewport,
    pub pointer: Option<DVec2>,
    pub pick_radius: f64,
}

impl Picture {
    pub fn new(state: &RenderState, is_on_cpu: bool) -> Result<Self, Error> {
        let renderers = Renderers::of(state)?;
        Ok(Self {
            is_on_cpu,
            painting: None,
            state: state.clone(),
            base: Layer::new(state, &renderers),
            renderers,
            overlays: Vec::new(),
            done: None,
            pick: None,
            asked: None,
            hovered: None,
        })
    }

    pub fn is_on(&self, state: &RenderState) -> bool {
        Arc::ptr_eq(&self.state.renderer, &state.renderer)
    }

    /// The topmost layer's.
    pub fn texture(&self) -> Option<TextureId> {
        self.layers().filter_map(Layer::texture).last()
    }

    /// Whether an answer of the GPU's, or a picture of the CPU's, is due.
    pub fn is_waiting(&self) -> bool {
        self.done.is_some() || self.pick.is_some() || self.painting.is_some()
    }

    /// Whether the picture is still that of an earlier scene, camera or options.
    pub fn is_behind(&self) -> bool {
        self.painting.is_some()
    }

    /// Takes the answers that have arrived.
    pub fn collect(&mut self) {
        if let Some(pick) = self.pick.take_if(|pick| pick.is_ready()) {
            // Only a lost device fails here, and drawing reports that.
            self.hovered = pick.hit().ok().flatten();
        }
        if self.done.take_if(|done| done.get().is_some()).is_some() {
            for layer in [&mut self.base].into_iter().chain(self.overlays.iter_mut().flatten()) {
                layer.drawn.take_if(|_| layer.outcome.is_ok() && layer.view.needs_another_frame());
            }
        }
    }

    pub fn draw(&mut self, request: &Request<'_>) -> Result<(), Error> {
        let (device, (scene, options)) = (self.state.device.clone(), request.scene);
        let [width, height] = request.viewport.size();
        at_most(device.limits().max_texture_dimension_2d.into(), "pixels along a canvas", width.max(height).into())?;
        let mut encoder: Option<wgpu::CommandEncoder> = None;
        let new_encoder = || device.create_command_encoder(&Default::default());
        self.draw_layers(request, &mut encoder, new_encoder);

        self.hovered.take_if(|hit| request.pointer.is_none() || scene.is_visible(hit.curve()) != Ok(true));
        self.asked.take_if(|_| request.pointer.is_none());
        let mut picked: Result<(), Error> = Ok(());
        if let Some(pixel) = request.pointer.filter(|&pixel| self.asked != Some(pixel) && self.pick.is_none())
            && self.base.outcome.is_ok()
        {
            self.asked = Some(pixel);
            picked = if self.is_on_cpu {
                let Request { camera, viewport, pick_radius, .. } = *request;
                scene.hit_test_with(&camera, viewport, pixel.into(), pick_radius, options).map(|hit| self.hovered = hit)
            } else {
                let Layer { view, uploaded, .. } = &self.base;
                let encoder = encoder.get_or_insert_with(new_encoder);
                let pick = view.pick(&device, encoder, uploaded, pixel.into(), request.pick_radius);
                pick.map(|pick| self.pick = Some(pick))
            };
        }
        if let Some(encoder) = encoder {
            self.state.queue.submit([encoder.finish()]);
        }
        self.layers().try_for_each(|layer| layer.outcome.clone()).and(picked)
    }

    fn draw_layers(
        &mut self,
        request: &Request<'_>,
        encoder: &mut Option<wgpu::CommandEncoder>,
        new_encoder: impl Fn() -> wgpu::CommandEncoder,
    ) {
        let (scene, options) = request.scene;
        let wanted = Inputs { camera: request.camera, viewport: request.viewport, options: options.clone() };
        let mut is_stale = !self.base.shows(scene, &wanted);
        if self.is_on_cpu {
            is_stale = self.paint_on_cpu(scene, wanted);
        } else if is_stale {
            self.base.draw(encoder.get_or_insert_with(&new_encoder), scene, wanted, None);
        }
        self.asked.take_if(|_| is_stale);
        // The overlays must fit the picture that is shown, even while it is behind.
        let Some(Inputs { camera, viewport, .. }) = self.base.drawn else { return };
        let inputs = |options: &DrawOptions| Inputs { camera, viewport, options: options.clone() };
        self.overlays.resize_with(request.overlays.len(), || None);
        let mut below: &Layer = &self.base;
        for (slot, &(scene, options)) in self.overlays.iter_mut().zip(request.overlays) {
            if scene.is_empty() {
                is_stale |= slot.take().is_some();
                continue;
            }
            let layer = slot.get_or_insert_with(|| Layer::new(&self.state, &self.renderers));
            is_stale = is_stale || !layer.shows(scene, &inputs(options));
            if is_stale {
                layer.draw(encoder.get_or_insert_with(&new_encoder), scene, inputs(options), Some(below));
            }
            // A layer without a texture would leave the next one nothing of the right size to copy.
            if layer.texture().is_some() {
                below = layer;
            }
        }
        if let Some(encoder) = encoder {
            let done = Arc::clone(self.done.insert(Arc::default()));
            encoder.on_submitted_work_done(move || _ = done.set(()));
        }
    }

    /// Tells whether a new picture has arrived. One that is under way is finished first, or a long drag would show none.
    fn paint_on_cpu(&mut self, scene: &Scene, wanted: Inputs) -> bool {
        let has_arrived = self.receive_painting(Duration::ZERO);
        if self.painting.is_some() || self.base.shows(scene, &wanted) {
            return has_arrived;
        }
        self.painting = Some(Painting::start(scene, wanted));
        has_arrived || self.receive_painting(PATIENCE)
    }

    fn receive_painting(&mut self, patience: Duration) -> bool {
        let Some(painting) = &self.painting else { return false };
        let Some(picture) = painting.wait(patience) else { return false };
        self.base.show(picture, &painting.scene, &painting.inputs);
        self.painting = None;
        true
    }

    fn layers(&self) -> impl Iterator<Item = &Layer> {
        [&self.base].into_iter().chain(self.overlays.iter().flatten())
    }
}
