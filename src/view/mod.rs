//! Where a scene is seen from, and how it is to be drawn.

mod camera;
mod colormap;
mod detail;
mod interrupt;
mod named_colormaps;
mod navigator;
mod options;
mod orientation;
mod pacer;
mod progress;
mod projection;
mod value_options;
mod viewport;

pub use camera::{Camera, DepthDirection};
pub use colormap::Colormap;
pub use detail::Detail;
pub(crate) use interrupt::Interrupt;
pub use navigator::Navigator;
pub use options::{Density, DrawOptions, Lines, Quality, Raster, Shading};
pub use orientation::Orientation;
pub use pacer::{Pacer, Preview};
pub(crate) use projection::{Margin, Projection};
pub(crate) use value_options::ValueOptions;
pub use viewport::Viewport;
