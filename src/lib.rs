//! Draws splines on the GPU: every common family, in 2D and 3D, within a quarter pixel.
//!
//! ```
//! use splinecast::{Curve, Headless, Quality, Scene, Stroke};
//!
//! let curve = Curve::catmull_rom_through([[0.0, 0.0], [1.0, 2.0], [3.0, 1.0], [4.0, 3.0]])?;
//! assert!(curve.length() > 6.0);
//!
//! let mut scene = Scene::new();
//! scene.add(curve, Stroke::pixels(2.0))?;
//! let polylines = Headless::new()?.tessellate(&scene, Quality::Tolerance(0.01))?;
//! assert_eq!(polylines.strip_count(), 1);
//! # Ok::<(), splinecast::Error>(())
//! ```
//!
//! | to | start at | feature |
//! |---|---|---|
//! | make, measure, sample and split curves | [`Curve`] | |
//! | intersect, offset and check curves | [`intersections`], [`offsets`], [`defects`] | |
//! | fit curves to points | [`fit`] | |
//! | style and edit what is drawn | [`Scene`], [`Stroke`], [`Camera`] | |
//! | frame a scene; pan, zoom and orbit | [`Framing`], [`Navigator`] | |
//! | get polylines or a picture in one call | [`Headless`] | pictures: `gpu` or `raster` |
//! | draw inside your own wgpu pass | the `gpu` module | `gpu` |
//! | show a scene in an egui application | the `widget` module | `egui` |
//! | read and write SVG, DXF, tables and more | the `io` module | `io` |
//! | draw as the program's flags say | the `picture` module | `io` and `raster` |
//! | serialise curves | [`Curve`] | `serde` |
//!
//! The default feature, `cli`, builds the program and brings `egui`, `gpu`, `raster` and `io`. Libraries
//! set `default-features = false` and name what they need.

mod cpu;
mod curve;
#[cfg(feature = "gpu")]
pub mod gpu;
mod headless;
#[cfg(feature = "io")]
pub mod io;
mod message;
mod output;
#[cfg(all(feature = "io", feature = "raster"))]
pub mod picture;
mod platform;
mod query;
mod scene;
mod stroke;
mod subdivide;
mod view;
#[cfg(feature = "egui")]
pub mod widget;

pub use curve::{
    Bounds, CheckOptions, Coordinate, Corners, Curve, CurveError, DateScale, Defect, DefectKind, Definition,
    EllipticalArc, Family, Intersection, IntersectionKind, LengthOptions, LengthStop, Measurement, Nearest,
    OffsetOptions, Point, Sample, Sampling, defects, fit, intersections, offsets,
};
pub use headless::{Adapter, Backend, Headless, Validation};
pub use message::{Mention, Message, MessagePart, Spelling};
#[cfg(feature = "raster")]
pub use output::Colorbar;
pub use output::{Image, ImageDifference, Polylines, Strip};
pub use query::{Framing, Hit, Selection, Side};
pub use scene::{Arrows, Cap, Color, CurveId, Error, Join, LiveCurves, Paint, Scene, Stroke, StyleOverrides, Units};
pub use view::{
    Camera, Colormap, Density, DepthDirection, Detail, DrawOptions, Lines, Navigator, Orientation, Pacer, Preview,
    Quality, Raster, Shading, Viewport,
};

#[cfg(all(doctest, feature = "egui", feature = "io"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/embedding.md")]
struct Manual;
