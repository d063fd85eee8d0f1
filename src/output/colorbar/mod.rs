//! A key to a colour map, drawn onto a picture.

mod bar;
mod legend;
mod mask;
mod text;
mod ticks;

pub use bar::Colorbar;
