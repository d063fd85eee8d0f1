//! The widget.

use std::{fmt, time::Duration};

use egui::{Color32, Context, CursorIcon, Event, Pos2, Rect, Response, Sense, Ui, Vec2, emath::GuiRounding};
use egui_wgpu::RenderState;

use super::{
    layer::Inputs,
    picture::{Picture, Request},
    pointer::{Placement, Pointer},
};
use crate::{
    Backend, Camera, DrawOptions, Error, Framing, Hit, Lines, Navigator, Pacer, Raster, Scene, Viewport,
    gpu::{GpuScene, View},
};

/// How near a stroke the pointer must come, in points.
const PICK_RADIUS: f64 = 5.0;

/// A view of a scene that the user pans, zooms, orbits and picks curves in.
///
/// It draws into a texture of its own, so it needs no depth buffer and works with any multisampling.
/// It draws again only when the scene, the camera or the options have changed.
///
/// ```no_run
/// use splinecast::{Error, Scene, widget::Canvas};
///
/// fn view(ui: &mut egui::Ui, state: &egui_wgpu::RenderState, canvas: &mut Canvas, scene: &mut Scene) -> Result<(), Error> {
///     if let Some(hit) = canvas.show(ui, state, scene)?.clicked {
///         scene.remove(hit.curve())?;
///     }
///     Ok(())
/// }
/// ```
pub struct Canvas {
    /// How the scene is drawn. The canvas is filled with their background, which may be transparent.
    pub options: DrawOptions,
    /// The camera. While it is `None`, [`show`](Self::show) frames the scene as soon as that has curves.
    pub navigator: Option<Navigator>,
    /// How that is done.
    pub framing: Framing,
    /// Multiplies lengths in pixels, on top of egui's pixels per point.
    pub scale_factor: f32,
    /// What draws the scene, by default the GPU. `Auto` takes the CPU on a software driver, unless the options ask
    /// for triangles or native lines. The CPU needs the `raster` feature, and does not see live curves move.
    ///
    /// With that feature, a scene that the host's device cannot hold is drawn [headless](crate::Headless) on this back
    /// end, until the scene or the canvas has shrunk by half.
    pub backend: Backend,
    /// How long a frame may take while the camera moves, by default [`Pacer::BUDGET`]. A scene that takes longer shows
    /// as a [preview](Pacer::preview) until the camera rests. With `None` every frame is exact.
    pub frame_budget: Option<Duration>,
    /// The meshes, slices and images round the curves. With any, the picture is drawn headless on another thread, and
    /// live curves do not move.
    #[cfg(all(feature = "io", feature = "raster"))]
    pub context: crate::picture::Context,
    placement: Option<Placement>,
    pointer: Pointer,
    picture: Option<Picture>,
    /// The spans and the pixels of the last picture that was too large for the host's device.
    outgrown: Option<[u64; 2]>,
}

/// What happened in a [`Canvas`] in one frame.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CanvasResponse {
    /// egui's own, for tooltips, context menus and clicks beside the curves.
    pub response: Response,
    /// As [`Canvas::hovered`] gives it.
    pub hovered: Option<Hit>,
    /// The curve that was clicked.
    pub clicked: Option<Hit>,
}

impl Default for Canvas {
    fn default() -> Self {
        Self {
            options: DrawOptions::default(),
            navigator: None,
            framing: Framing::default(),
            scale_factor: 1.0,
            backend: Backend::Gpu,
            frame_budget: Some(Pacer::BUDGET),
            #[cfg(all(feature = "io", feature = "raster"))]
            context: Default::default(),
            placement: None,
            pointer: Pointer::default(),
            picture: None,
            outgrown: None,
        }
    }
}

impl fmt::Debug for Canvas {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Canvas").field("navigator", &self.navigator).finish_non_exhaustive()
    }
}

impl Canvas {
    /// Fills the available space with the scene, and follows the pointer.
    ///
    /// It is [`allocate`](Self::allocate), [`focus`](Self::focus) and [`follow`](Self::follow) for each event, and
    /// [`paint`](Self::paint).
    pub fn show(&mut self, ui: &mut Ui, state: &RenderState, scene: &Scene) -> Result<CanvasResponse, Error> {
        let (response, viewport) = (self.allocate(ui), self.viewport());
        if self.navigator.is_none() && !scene.is_empty() && !ui.is_sizing_pass() {
            self.navigator = Some(Navigator::new(&self.framing.camera(scene, viewport), viewport)?);
        }
        let mut clicked: Option<Hit> = None;
        for event in ui.input(|input| input.events.clone()) {
            self.focus(scene, &event);
            let Some((pixel, camera)) = self.follow(ui.ctx(), &event).zip(self.camera()) else { continue };
            let is_here = |hit: Hit| {
                let place = camera.project(hit.point(), viewport).ok().flatten();
                let is_near = place.is_some_and(|[x, y]| (x - pixel[0]).hypot(y - pixel[1]) <= self.pick_radius());
                is_near && scene.is_visible(hit.curve()) == Ok(true)
            };
            // Of curves that coincide, the CPU may choose another. And only the GPU knows where live ones are.
            clicked = if self.hovered().is_some_and(is_here) || scene.entries().any(|(_, entry)| entry.live.is_some()) {
                self.hovered()
            } else {
                scene.hit_test_with(&camera, viewport, pixel, self.pick_radius(), &self.options)?
            };
        }
        self.paint(ui, state, scene, &[])?;
        Ok(CanvasResponse { response, hovered: self.hovered(), clicked })
    }

    /// Takes the available space, and the answers that the GPU has given since the last frame.
    pub fn allocate(&mut self, ui: &mut Ui) -> Response {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        // Whole pixels, so that the texture is not resampled.
        let (pixels_per_point, layer) = (ui.pixels_per_point(), ui.layer_id());
        let rect = rect.round_to_pixels(pixels_per_point);
        let active: Rect = if response.enabled() { rect.intersect(ui.clip_rect()) } else { Rect::NOTHING };
        self.placement = Some(Placement { id: response.id, layer, rect, active, pixels_per_point });
        if response.hovered() {
            // The wheel zooms, so it must not scroll what the canvas lies in too.
            ui.input_mut(|input| input.smooth_scroll_delta = Vec2::ZERO);
        }
        self.picture.iter_mut().for_each(|picture| picture.collect(ui.input(|input| input.time)));
        response
    }

    /// If the event zooms, has the camera [focus](Navigator::focus) on the curve under the pointer.
    pub fn focus(&mut self, scene: &Scene, event: &Event) {
        let viewport = self.viewport();
        if let Event::MouseWheel { .. } | Event::Zoom(_) = event
            && let Some((navigator, pixel)) = self.navigator.as_mut().zip(self.pointer.hovering())
        {
            navigator.focus(scene, &self.options, pixel.into(), viewport);
        }
    }

    /// Moves the camera as one event asks. If the event ends a click, it gives that pixel of the
    /// [`viewport`](Self::viewport). A host with tools of its own leaves out the events that those take.
    pub fn follow(&mut self, context: &Context, event: &Event) -> Option<[f64; 2]> {
        let (viewport, placement) = (self.viewport(), self.placement?);
        self.pointer.follow(context, &placement, event, self.navigator.as_mut()?, viewport).map(Into::into)
    }

    /// Draws the scene in the space that was allocated, and then each overlay over it, with its own options.
    ///
    /// Overlays are for highlights and handles: they are not picked, and changing one does not draw the scene
    /// again. An error is repeated until its cause has gone. After [`Error::DeviceLost`], pass a new `state`.
    pub fn paint(
        &mut self,
        ui: &Ui,
        state: &RenderState,
        scene: &Scene,
        overlays: &[(&Scene, &DrawOptions)],
    ) -> Result<(), Error> {
        let Some(Placement { rect, .. }) = self.placement.filter(|at| ui.is_rect_visible(at.rect)) else {
            return Ok(());
        };
        if self.pointer.is_dragging() {
            ui.set_cursor_icon(CursorIcon::Grabbing);
        }
        let viewport = self.viewport();
        let camera = self.camera().unwrap_or_else(|| self.framing.camera(scene, viewport));
        let request = Request {
            scene,
            inputs: Inputs {
                camera,
                viewport,
                options: self.options.clone(),
                #[cfg(all(feature = "io", feature = "raster"))]
                context: self.context.clone(),
            },
            overlays,
            host: ui.ctx(),
            pointer: self.pointer.hovering(),
            pick_radius: self.pick_radius(),
        };
        let budget = self.frame_budget;
        let size: [u64; 2] = [scene.span_count(), viewport.size().map(u64::from).iter().product()];
        self.outgrown.take_if(|[spans, pixels]| 2 * size[0] < *spans || 2 * size[1] < *pixels);
        let picture = self.picture(state)?;
        picture.base.set_budget(budget);
        let hovered = picture.hovered;
        let outcome = picture.draw(&request);
        if cfg!(feature = "raster") && picture.base.has_outgrown_device() {
            self.outgrown = Some(size);
            return self.paint(ui, state, scene, overlays);
        }
        if let Some(texture) = picture.texture() {
            ui.painter().image(texture, rect, Rect::from_min_size(Pos2::ZERO, Vec2::ONE), Color32::WHITE);
        } else {
            let [red, green, blue, alpha] = request.inputs.options.background.to_array();
            ui.painter().rect_filled(rect, 0.0, Color32::from_rgba_unmultiplied(red, green, blue, alpha));
        }
        if picture.hovered != hovered {
            ui.request_repaint();
        }
        if let Some(delay) = picture.next_look().filter(|_| !matches!(outcome, Err(Error::DeviceLost { .. }))) {
            ui.request_repaint_after(delay);
        }
        outcome
    }

    /// The curve under the pointer. The GPU finds it, so it comes a frame or two late.
    pub fn hovered(&self) -> Option<Hit> {
        self.pointer.hovering().and(self.picture.as_ref()?.hovered)
    }

    /// Whether an earlier picture or a preview shows, and not yet that of the latest scene, camera and options.
    pub fn is_behind(&self) -> bool {
        self.picture.as_ref().is_some_and(|picture| picture.base.is_behind())
    }

    /// The share of the curves that show. It is under 1 in a preview.
    pub fn share(&self) -> f64 {
        self.picture.as_ref().map_or(1.0, |picture| picture.base.share)
    }

    /// The camera of the picture that shows. It is an earlier one while the canvas [is behind](Self::is_behind).
    pub fn drawn_camera(&self) -> Option<Camera> {
        let drawn = self.picture.as_ref().and_then(|picture| picture.base.shown().drawn.as_ref());
        drawn.map(|inputs| inputs.camera).or_else(|| self.camera())
    }

    /// The space that was last allocated, in physical pixels.
    pub fn viewport(&self) -> Viewport {
        let (size, scale): (Vec2, f32) =
            self.placement.map_or((Vec2::ZERO, 1.0), |at| (at.rect.size(), at.pixels_per_point));
        let size = [size.x, size.y].map(|side| (side * scale).round().max(1.0) as u32);
        Viewport::new(size).with_scale_factor(scale * self.scale_factor)
    }

    /// The [`navigator`](Self::navigator)'s camera for the [`viewport`](Self::viewport).
    pub fn camera(&self) -> Option<Camera> {
        self.navigator.map(|navigator| navigator.camera(self.viewport()))
    }

    /// The view that has drawn the scene, for its [statistics](View::stats). There is none while the picture
    /// is drawn headless.
    pub fn view(&self) -> Option<&View> {
        let base = &self.picture.as_ref()?.base;
        base.painter.is_none().then(|| &base.shown().view)
    }

    /// The upload of the scene, for a host that moves [live curves](GpuScene::live_points). The scene is drawn
    /// again after each call.
    pub fn uploaded(&mut self, state: &RenderState) -> Result<&mut GpuScene, Error> {
        let base = &mut self.picture(state)?.base.exact;
        base.drawn = None;
        Ok(&mut base.uploaded)
    }

    fn picture(&mut self, state: &RenderState) -> Result<&mut Picture, Error> {
        let backend = self.headless_backend(state);
        let suits = |picture: &Picture| picture.base.painter.as_ref().map(|painter| painter.backend) == backend;
        let kept = self.picture.take().filter(|picture| picture.is_on(state) && suits(picture));
        Ok(self.picture.insert(kept.map_or_else(|| Picture::new(state, backend), Ok)?))
    }

    /// `None` leaves the scene to the host's device.
    fn headless_backend(&self, state: &RenderState) -> Option<Backend> {
        let on_cpu = self.takes_cpu(state).then_some(Backend::Cpu);
        let is_headless = self.outgrown.is_some();
        #[cfg(all(feature = "io", feature = "raster"))]
        let is_headless = is_headless || !self.context.is_empty();
        // A browser cannot wait for its GPU.
        on_cpu.or(is_headless.then_some(if cfg!(target_family = "wasm") { Backend::Cpu } else { self.backend }))
    }

    fn takes_cpu(&self, state: &RenderState) -> bool {
        let is_software = || state.adapter.get_info().device_type == wgpu::DeviceType::Cpu;
        let needs_driver = self.options.lines == Lines::Native || self.options.raster == Raster::Triangles;
        match self.backend {
            Backend::Gpu => false,
            Backend::Cpu => true,
            Backend::Auto => cfg!(feature = "raster") && !needs_driver && is_software(),
        }
    }

    fn pick_radius(&self) -> f64 {
        PICK_RADIUS * self.placement.map_or(1.0, |at| f64::from(at.pixels_per_point))
    }
}
