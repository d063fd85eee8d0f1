//! One description of a picture, which the program, the viewer, Python and the web all fill in.
//!
//! A [`Picture`] holds the flags of `splinecast render`, with their defaults, limits and conflicts, and
//! [`InputOptions`] the flags for reading. Both implement [`Options`], which sets them by name.
//!
//! ```
//! use splinecast::{
//!     Headless,
//!     io::Document,
//!     picture::{Content, Options, Picture},
//! };
//!
//! let picture = Picture::from_json(&serde_json::json!({"size": [320, 200], "color_by": "x", "keep": "y=1,"}))?;
//! let document = Document::from_bytes(b"x,y\n0,0\n3,2\n", &Default::default())?;
//! let figure = picture.figure(Content::new(&document.to_scene()?, &document))?;
//! let cameras = figure.cameras(picture.viewport())?;
//! let image = figure.render(&Headless::cpu(), &cameras[0], picture.viewport(), 0)?;
//! assert_eq!(image.size(), [320, 200]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod animation;
mod annotation;
mod bound;
mod camera;
mod categories;
mod content;
mod context;
mod dates;
mod description;
mod error;
mod figure;
#[cfg(feature = "cli")]
mod flags;
mod input;
mod keep;
mod kind;
mod look;
mod mapping;
mod marks;
mod motion;
mod notices;
mod options;
mod quality;
mod style;
mod trail;
mod usual_view;
mod values;
#[cfg(not(target_arch = "wasm32"))]
mod video;

#[cfg(doctest)]
#[doc = include_str!("../../docs/figures.md")]
struct Manual;

pub use annotation::AnnotationOptions;
pub use bound::Bound;
pub use camera::CameraOptions;
pub use content::{Content, Files, Source, reading_notices};
pub use context::{Context, ContextFiles, ContextOptions, Slice};
pub use description::Picture;
pub use error::{Fault, OptionError};
pub use figure::Figure;
pub use input::{DateOrder, DecimalMark, InputOptions, MissingRows};
pub use keep::{Keep, Kept};
pub use kind::{Kind, Limits, OptionInfo};
pub use look::LookOptions;
pub use motion::{MotionOptions, Trail};
pub use options::Options;
pub use quality::QualityOptions;
pub use style::{Coloring, StyleOptions};
pub use values::ValueOptions;
#[cfg(not(target_arch = "wasm32"))]
pub use video::{VideoFormat, VideoWriter};
