//! Panning, zooming, orbiting, picking and dragging.

use egui::{Event, MouseWheelUnit, Order, PointerButton, Pos2};
use glam::{DVec2, DVec3};
use splinecast::Error;

use crate::viewer::{Viewer, marks::Handle, rig::Rig, state::Probe};

/// In points: how near a handle is grabbed, and how far a click may slip.
const REACH: f64 = 9.0;
const SLIP: f64 = 3.0;
const ZOOM_PER_NOTCH: f64 = 1.25;

/// Places are in the canvas's physical pixels.
#[derive(Default)]
pub struct Pointer {
    /// Where it is, unless that is outside the canvas or on a widget.
    place: Option<DVec2>,
    drag: Option<Drag>,
}

#[derive(Clone, Copy)]
struct Drag {
    button: PointerButton,
    start: DVec2,
    last: DVec2,
    /// Whether it is more than a click.
    moved: bool,
    grip: Grip,
}

#[derive(Clone, Copy)]
enum Grip {
    Pan,
    Orbit,
    /// With where it lay in the world and in the picture.
    Handle(Handle, DVec3, DVec2),
}

impl Pointer {
    /// Where it is, if it is on the canvas and not dragging.
    pub fn hovering(&self) -> Option<DVec2> {
        self.place.filter(|_| !self.is_dragging())
    }

    pub fn is_dragging(&self) -> bool {
        self.drag.is_some_and(|drag| drag.moved)
    }
}

impl Viewer {
    pub(super) fn follow_pointer(&mut self, event: &Event) {
        match *event {
            Event::PointerMoved(position) => self.pointer_moved(position),
            Event::PointerButton { pos, button, pressed: true, modifiers } => {
                self.pointer_moved(pos);
                let (Some(start), None) = (self.pointer.place, self.pointer.drag) else { return };
                let orbits = self.rig.is_some_and(|rig| !rig.is_flat());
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
            Event::MouseWheel { unit, delta, .. } => {
                let notches = f64::from(delta.y) / if unit == MouseWheelUnit::Point { 40.0 } else { 1.0 };
                self.zoom_at_pointer(ZOOM_PER_NOTCH.powf(notches));
            }
            Event::Zoom(factor) => self.zoom_at_pointer(factor.into()),
            Event::PointerGone => self.pointer.place = None,
            Event::WindowFocused(false) => self.pointer.drag = None,
            _ => return,
        }
        self.probe_under_pointer();
    }

    /// Asks what the pointer is on, unless a click is waiting for its answer.
    pub fn probe_under_pointer(&mut self) {
        match self.pointer.hovering() {
            None => self.hovered = None,
            Some(_) if self.probe.is_some_and(|probe| probe.selects) => {}
            Some(place) => self.probe = Some(Probe { pixel: place.into(), selects: false }),
        }
    }

    pub fn is_on_handle(&self) -> bool {
        self.pointer.hovering().and_then(|place| self.handle_at(place)).is_some()
    }

    pub(super) fn move_camera(&mut self, change: impl FnOnce(&mut Rig, [u32; 2])) {
        let size = self.viewport().size();
        if let Some(rig) = &mut self.rig {
            change(rig, size);
            self.framed = false;
        }
    }

    fn zoom_at_pointer(&mut self, factor: f64) {
        if let Some(place) = self.pointer.place {
            self.move_camera(|rig, size| rig.zoom(factor, place, size));
        }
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
            Grip::Pan => self.move_camera(|rig, size| rig.pan(step, size)),
            Grip::Orbit => self.move_camera(|rig, size| rig.orbit(step, size)),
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
