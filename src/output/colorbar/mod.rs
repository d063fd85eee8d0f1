//! A key to a colour map, drawn onto a picture.

mod bar;
#[cfg(feature = "io")]
pub(crate) mod dates;
pub(crate) mod mask;
mod of_scene;
#[cfg(not(target_arch = "wasm32"))]
mod system_fonts;
pub(crate) mod text;
pub(crate) mod ticks;

pub use bar::Colorbar;
#[cfg(feature = "io")]
pub(crate) use {bar::type_size, dates::moment_label};
