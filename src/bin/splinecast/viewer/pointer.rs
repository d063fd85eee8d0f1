//! Where the pointer is, and what it drags.

use egui::PointerButton;
use glam::{DVec2, DVec3};

use super::handle::Handle;

/// Places are in the canvas's physical pixels.
#[derive(Default)]
pub struct Pointer {
    /// Where it is, unless that is outside the canvas or on a widget.
    pub place: Option<DVec2>,
    pub drag: Option<Drag>,
}

#[derive(Clone, Copy)]
pub struct Drag {
    pub button: PointerButton,
    pub start: DVec2,
    pub last: DVec2,
    /// Whether it is more than a click.
    pub moved: bool,
    pub grip: Grip,
}

#[derive(Clone, Copy)]
pub enum Grip {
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
