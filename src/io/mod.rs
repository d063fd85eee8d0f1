//! Reading and writing curve files.
//!
//! A [`Document`] holds the curves of a file in any [`Format`], with their strokes, names and
//! layers. This module also gives [`Image`](crate::Image) its PNG methods, and lets a
//! [`Color`](crate::Color) be parsed.
//!
//! ```
//! use splinecast::io::{Document, ReadOptions};
//!
//! let svg = br#"<svg><circle r="10" stroke="teal"/></svg>"#;
//! let document = Document::from_bytes(svg, &ReadOptions::default())?;
//! let length = document.items()[0].curve().length();
//! assert!((length - 20.0 * std::f64::consts::PI).abs() < 1e-7);
//! assert_eq!(document.to_scene()?.len(), 1);
//! # Ok::<(), splinecast::io::FileError>(())
//! ```

#[cfg(doctest)]
#[doc = include_str!("../../docs/formats.md")]
struct FormatsPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/field-formats.md")]
struct FieldFormatsPage;

mod align;
mod archive;
mod atomic;
mod bcurve;
mod binary;
mod clip;
mod color;
mod coordinates;
pub(crate) mod dates;
mod document;
mod dxf;
mod encodings;
mod error;
mod faces;
mod foreign;
mod format;
mod geo;
mod glimpses;
mod hair;
mod input;
mod join;
mod jpeg;
mod mesh;
mod nifti;
mod numbers;
mod obj;
mod offset;
mod options;
mod originals;
mod outline;
mod places;
mod png;
mod read;
mod reference;
mod rows;
mod scene_file;
mod select;
mod series;
mod source;
mod space;
mod strands;
mod streamlines;
mod svg;
mod swc;
mod swc_rows;
mod system;
mod table;
mod tck;
mod text;
mod tract_write;
mod trk;
mod trk_header;
mod trk_values;
mod trx;
mod units;
#[cfg(feature = "usd")]
mod usd;
mod volume;
mod vtk;
mod write;

pub use self::png::{PngOptions, PngWriter};
pub use atomic::AtomicFile;
pub use coordinates::Axis;
pub use document::{Document, Item};
pub use error::{Cause, FileError};
pub use format::Format;
pub use geo::{Projection, clear_missing_fixes};
pub use mesh::Mesh;
pub use options::ReadOptions;
pub use originals::{is_protected, is_same_file, protect};
pub use rows::RowWriter;
pub use space::Space;
pub use table::{GapLimit, TableCurve, names_a_time};
pub use volume::Volume;
pub use write::WriteOptions;
