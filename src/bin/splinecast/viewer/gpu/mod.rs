//! Drawing the window.

mod canvas;
mod faults;
mod readback;
mod screen;
mod wind;

pub use screen::Screen;
