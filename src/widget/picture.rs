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
    base::Base,
    layer::{Inputs, Layer, Renderers},
};
use crate::{Backend, DrawOptions, Error, Hit, Scene, gpu::Pick, scene::error::at_most};

const GPU_POLL: Duration = Duration::from_millis(30);
/// A painting asks for a frame when it is done, so this only serves a host that does not hear other threads.
const PAINTING_POLL: Duration = Duration::from_secs(1);

pub struct Picture {
    state: RenderState,
    renderers: Renderers,
    pub base: Base,
    /// `None` for an empty one. They are always drawn on the host's device.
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
    pub scene: &'a Scene,
    pub inputs: Inputs,
    pub overlays: &'a [(&'a Scene, &'a DrawOptions)],
    pub host: &'a egui::Context,
    pub pointer: Option<DVec2>,
    pub pick_radius: f64,
}

impl Picture {
    /// With a back end, that paints the scene, and the CPU finds what the pointer is on.
    pub fn new(state: &RenderState, backend: Option<Backend>) -> Result<Self, Error> {
        let renderers = Renderers::of(state)?;
        Ok(Self {
            state: state.clone(),
            base: Base::new(state, &renderers, backend),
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

    /// How soon to look again, if an answer of the GPU's or another picture is due.
    pub fn next_look(&self) -> Option<Duration> {
        let is_resting = self.base.is_behind() && !self.base.is_painting();
        let is_asking = self.done.is_some() || self.pick.is_some();
        (is_asking || is_resting).then_some(GPU_POLL).or(self.base.is_painting().then_some(PAINTING_POLL))
    }

    /// Takes the answers that have arrived.
    pub fn collect(&mut self, time: f64) {
        self.base.collect(time);
        if let Some(pick) = self.pick.take_if(|pick| pick.is_ready()) {
            // Only a lost device fails here, and drawing reports that.
            self.hovered = pick.hit().ok().flatten();
        }
        if self.done.take_if(|done| done.get().is_some()).is_some() {
            for layer in [self.base.shown_mut()].into_iter().chain(self.overlays.iter_mut().flatten()) {
                layer.drawn.take_if(|_| layer.outcome.is_ok() && layer.view.needs_another_frame());
            }
        }
    }

    pub fn draw(&mut self, request: &Request<'_>) -> Result<(), Error> {
        let device = self.state.device.clone();
        let Request { scene, inputs: Inputs { camera, viewport, ref options, .. }, pick_radius, .. } = *request;
        let [width, height] = viewport.size();
        at_most(device.limits().max_texture_dimension_2d.into(), "pixels along a canvas", width.max(height).into())?;
        let mut encoder: Option<wgpu::CommandEncoder> = None;
        let new_encoder = || device.create_command_encoder(&Default::default());
        self.draw_layers(request, &mut encoder, new_encoder);

        // A preview's curves are not the scene's.
        let pointer: Option<DVec2> = request.pointer.filter(|_| self.base.share == 1.0);
        self.hovered.take_if(|hit| pointer.is_none() || scene.is_visible(hit.curve()) != Ok(true));
        self.asked.take_if(|_| pointer.is_none());
        let mut picked: Result<(), Error> = Ok(());
        if let Some(pixel) = pointer.filter(|&pixel| self.asked != Some(pixel) && self.pick.is_none())
            && self.base.exact.outcome.is_ok()
        {
            self.asked = Some(pixel);
            picked = if self.base.painter.is_some() {
                scene.hit_test_with(&camera, viewport, pixel.into(), pick_radius, options).map(|hit| self.hovered = hit)
            } else {
                let Layer { view, uploaded, .. } = &self.base.exact;
                let encoder = encoder.get_or_insert_with(new_encoder);
                let pick = view.pick(&device, encoder, uploaded, pixel.into(), pick_radius);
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
        let mut is_stale = self
            .base
            .draw(request.scene, request.inputs.clone(), request.host, || encoder.get_or_insert_with(&new_encoder));
        self.asked.take_if(|_| is_stale);
        // The overlays must fit the picture that is shown, even while it is behind.
        let Some(Inputs { camera, viewport, .. }) = self.base.shown().drawn else { return };
        let inputs = |options: &DrawOptions| Inputs::new(camera, viewport, options);
        self.overlays.resize_with(request.overlays.len(), || None);
        let mut below: &Layer = self.base.shown();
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

    fn layers(&self) -> impl Iterator<Item = &Layer> {
        [self.base.shown()].into_iter().chain(self.overlays.iter().flatten())
    }
}
