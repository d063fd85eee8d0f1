//! Panning, zooming, orbiting, picking and dragging.

use egui::{Event, Modifiers, MouseWheelUnit, Order, PointerButton, Pos2};
use glam::{DVec2, DVec3};
use splinecast::{CurveId, Error};

use crate::viewer::{
    action::Action,
    handle::Handle,
    pointer::{Drag, Grip},
    state::{Probe, Viewer},
};

/// In points: how near a handle is grabbed, and how far a click may slip.
const REACH: f64 = 9.0;
const SLIP: f64 = 3.0;
const ZOOM_PER_NOTCH: f64 = 1.25;

impl Viewer {
    pub(super) fn follow_pointer(&mut self, event: &Event) {
        match *event {
            Event::PointerMoved(position) => self.pointer_moved(position),
            Event::PointerButton { pos, button, pressed: true, modifiers } => {
                self.pointer_moved(pos);
                let (Some(start), None) = (self.pointer.place, self.pointer.drag) else { return };
                let orbits = self.navigator.is_some_and(|navigator| !navigator.is_flat());
                let grip = match button == PointerButton::Primary && !modifiers.shift {
                    true => self.handle_at(start).unwrap_or(if orbits { Grip::Orbit } else { Grip::Pan }),
                    false => Grip::Pan,
                };
                self.pointer.drag = Some(Drag { button, start, last: start, moved: false, grip });
            }
            Event::PointerButton { button, pressed: false, .. } => {
                let Some(drag) = self.pointer.drag.take_if(|drag| drag.button == button) else { return };
                self.content.end_gesture();
                if !drag.moved && button == PointerButton::Primary && !matches!(drag.grip, Grip::Handle(..)) {
                    self.probe = Some(Probe { pixel: drag.start.into(), selects: true });
                }
            }
            Event::MouseWheel { unit, delta, modifiers, .. } => {
                // With Shift, some systems turn the wheel sideways.
                let turn = if modifiers.shift { delta.x + delta.y } else { delta.y };
                let notches = f64::from(turn) / if unit == MouseWheelUnit::Point { 40.0 } else { 1.0 };
                self.zoom_at_pointer(ZOOM_PER_NOTCH.powf(notches), modifiers);
            }
            Event::Zoom(factor) => self.zoom_at_pointer(factor.into(), Modifiers::NONE),
            Event::PointerGone => self.pointer.place = None,
            Event::WindowFocused(false) => self.pointer.drag = None,
            _ => return,
        }
        self.probe_under_pointer();
    }

    /// Takes the GPU's answer to a probe.
    pub fn found(&mut self, probe: Probe, curve: Option<CurveId>) {
        let curve = curve.filter(|&id| self.content.scene().curve(id).is_ok());
        if !probe.selects {
            self.hovered = curve.filter(|_| self.pointer.hovering().is_some());
        } else if let Some(live) = curve.filter(|_| self.content.playing().is_some()) {
            // Only a still can be edited.
            self.act(Action::Pause);
            self.selected = self.content.scene().iter().nth(live.index() as usize).map(|(id, ..)| id);
        } else {
            self.selected = curve;
        }
        if probe.selects {
            // The pointer may have moved on meanwhile.
            self.probe_under_pointer();
        }
    }

    pub fn is_on_handle(&self) -> bool {
        self.pointer.hovering().and_then(|place| self.handle_at(place)).is_some()
    }

    /// In a stretched view, Shift zooms only x, and Alt only y.
    fn zoom_at_pointer(&mut self, factor: f64, held: Modifiers) {
        let Some(place) = self.pointer.place else { return };
        let is_stretched = self.camera().is_some_and(|camera| camera.aspect().is_some());
        let factors = [held.alt, held.shift].map(|stays| if is_stretched && stays { 1.0 } else { factor });
        self.move_camera(|navigator, viewport| navigator.zoom_axes(factors, place.into(), viewport));
    }

    fn pointer_moved(&mut self, position: Pos2) {
        let scale = self.context.pixels_per_point();
        let offset = (position - self.canvas.min) * scale;
        let place = DVec2::new(offset.x.into(), offset.y.into());
        let covered = self.context.layer_id_at(position).is_some_and(|layer| layer.order != Order::Background);
        self.pointer.place = (self.canvas.contains(position) && !covered && self.dialog.is_none()).then_some(place);

        let Some(drag) = &mut self.pointer.drag else { return };
        drag.moved |= place.distance(drag.start) > SLIP * f64::from(scale);
        if !drag.moved {
            return;
        }
        let (step, whole) = (place - std::mem::replace(&mut drag.last, place), place - drag.start);
        match drag.grip {
            Grip::Pan => self.move_camera(|navigator, viewport| navigator.pan(step.into(), viewport)),
            Grip::Orbit => self.move_camera(|navigator, viewport| navigator.orbit(step.into(), viewport)),
            Grip::Handle(handle, world, pixel) => {
                let outcome = self.move_handle(handle, world, pixel + whole);
                self.check(outcome);
            }
        }
    }

    /// In 3D it moves parallel to the picture.
    fn move_handle(&mut self, handle: Handle, beside: DVec3, pixel: DVec2) -> Result<(), Error> {
        let (Some(id), Some(camera)) = (self.selected, self.camera()) else { return Ok(()) };
        let to = camera.unproject(pixel.into(), beside, self.viewport())?;
        self.framed = false;
        self.content.edit(|scene| scene.update(&[id], |curve| handle.moved(curve, to.into())))
    }

    fn handle_at(&self, place: DVec2) -> Option<Grip> {
        let (curve, camera) = (self.content.scene().curve(self.selected?).ok()?, self.camera()?);
        let (viewport, reach) = (self.viewport(), REACH * f64::from(self.context.pixels_per_point()));
        let shown = Handle::all(curve)
            .filter_map(|(handle, world)| Some((handle, world, DVec2::from(camera.project(world, viewport).ok()??))));
        let near = shown.filter(|(.., pixel)| pixel.distance(place) <= reach);
        let (handle, world, pixel) = near.min_by(|a, b| a.2.distance(place).total_cmp(&b.2.distance(place)))?;
        Some(Grip::Handle(handle, world, pixel))
    }
}
