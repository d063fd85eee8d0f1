//! Turns the pointer's events into moves of the camera, and clicks.
//!
//! Events are taken one by one. egui's sums per frame would lose a drag that begins and ends within one slow frame.

use egui::{Context, Event, Id, LayerId, Modifiers, MouseWheelUnit, PointerButton, Pos2, Rect};
use glam::DVec2;

use crate::{Navigator, Viewport};

/// How far a click may slip, in points.
const SLIP: f64 = 3.0;
const ZOOM_PER_NOTCH: f64 = 1.25;
const POINTS_PER_NOTCH: f64 = 40.0;

/// Where a canvas lies in egui's frame.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    pub id: Id,
    pub layer: LayerId,
    pub rect: Rect,
    /// The part of it that takes input.
    pub active: Rect,
    pub pixels_per_point: f32,
}

/// Places are in the canvas's physical pixels.
#[derive(Debug, Default)]
pub struct Pointer {
    /// Where it is, unless that is outside the canvas or on something over it.
    place: Option<DVec2>,
    drag: Option<Drag>,
}

#[derive(Clone, Copy, Debug)]
struct Drag {
    button: PointerButton,
    start: DVec2,
    last: DVec2,
    /// Whether it is more than a click.
    moved: bool,
    orbits: bool,
}

impl Pointer {
    /// Where it is, if it is on the canvas and not dragging.
    pub fn hovering(&self) -> Option<DVec2> {
        self.place.filter(|_| !self.is_dragging())
    }

    pub fn is_dragging(&self) -> bool {
        self.drag.is_some_and(|drag| drag.moved)
    }

    /// Gives the place of a click that this event ends.
    pub fn follow(
        &mut self,
        context: &Context,
        placement: &Placement,
        event: &Event,
        navigator: &mut Navigator,
        viewport: Viewport,
    ) -> Option<DVec2> {
        if let Event::PointerMoved(pos) | Event::PointerButton { pos, .. } = *event {
            self.move_to(context, placement, pos, navigator, viewport);
        }
        match *event {
            Event::PointerButton { button, pressed: true, modifiers, .. } if self.drag.is_none() => {
                let orbits = button == PointerButton::Primary && !modifiers.shift && !navigator.is_flat();
                self.drag = self.place.map(|start| Drag { button, start, last: start, moved: false, orbits });
            }
            Event::PointerButton { button, pressed: false, .. } => {
                let drag = self.drag.take_if(|drag| drag.button == button)?;
                return (!drag.moved && button == PointerButton::Primary).then_some(drag.start);
            }
            Event::MouseWheel { unit, delta, modifiers, .. } => {
                // With Shift, some systems turn the wheel sideways.
                let turn = f64::from(if modifiers.shift { delta.x + delta.y } else { delta.y });
                let notches: f64 = if unit == MouseWheelUnit::Point { turn / POINTS_PER_NOTCH } else { turn };
                zoom(navigator, ZOOM_PER_NOTCH.powf(notches), self.place?, modifiers, viewport);
            }
            Event::Zoom(factor) => zoom(navigator, factor.into(), self.place?, Modifiers::NONE, viewport),
            Event::PointerGone => self.place = None,
            Event::WindowFocused(false) => self.drag = None,
            _ => {}
        }
        None
    }

    fn move_to(&mut self, context: &Context, at: &Placement, pos: Pos2, navigator: &mut Navigator, viewport: Viewport) {
        let offset = (pos - at.rect.min) * at.pixels_per_point;
        let place = DVec2::new(offset.x.into(), offset.y.into());
        let is_covered = context.layer_id_at(pos).is_some_and(|layer| layer != at.layer);
        self.place = (at.active.contains(pos) && !is_covered).then_some(place);
        // The edge of a panel or of a window can be grabbed from inside the canvas.
        self.drag.take_if(|drag| !drag.moved && context.dragging_something_else(at.id));

        let Some(drag) = &mut self.drag else { return };
        drag.moved |= place.distance(drag.start) > SLIP * f64::from(at.pixels_per_point);
        if drag.moved {
            let step: [f64; 2] = (place - std::mem::replace(&mut drag.last, place)).into();
            if drag.orbits { navigator.orbit(step, viewport) } else { navigator.pan(step, viewport) }
        }
    }
}

/// In a stretched view, Shift zooms only x, and Alt only y.
fn zoom(navigator: &mut Navigator, factor: f64, place: DVec2, held: Modifiers, viewport: Viewport) {
    let is_stretched = navigator.camera(viewport).aspect().is_some();
    let factors = [held.alt, held.shift].map(|stays| if is_stretched && stays { 1.0 } else { factor });
    navigator.zoom_axes(factors, place.into(), viewport);
}
