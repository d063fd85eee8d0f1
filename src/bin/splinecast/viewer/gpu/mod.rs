//! Drawing the window.

mod faults;
mod screen;
mod wind;

pub use screen::Screen;
