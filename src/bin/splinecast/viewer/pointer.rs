//! What the pointer does beyond moving the camera, which is the canvas's own work.

use glam::{DVec2, DVec3};

use super::{draft::Draft, handle::Handle};

#[derive(Clone, Default, PartialEq)]
pub enum Tool {
    #[default]
    Select,
    /// The next drag selects.
    Box,
    Draw(Draft),
    /// The next click on a curve moves the ball with this index there, or adds it.
    Ball {
        index: usize,
        is_avoided: bool,
    },
}

/// Places are in the canvas's physical pixels.
#[derive(Default)]
pub struct Pointer {
    /// Where it is, unless that is outside the canvas or on a widget.
    pub place: Option<DVec2>,
    pub drag: Option<Drag>,
    /// When and where the curve that was selected already was last clicked.
    pub last_click: Option<(f64, DVec2)>,
}

#[derive(Clone, Copy)]
pub struct Drag {
    pub start: DVec2,
    pub last: DVec2,
    /// Whether it is more than a click.
    pub moved: bool,
    pub grip: Grip,
}

/// Handles, balls and slices come with where they lay in the world and in the picture.
#[derive(Clone, Copy)]
pub enum Grip {
    Handle(Handle, DVec3, DVec2),
    Ball(usize, DVec3, DVec2),
    Slice(usize, DVec3, DVec2),
    Box,
}
