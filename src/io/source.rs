//! What a file says beyond its curves and strokes, kept so that writing can say it again.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use glam::DVec2;

use super::{Space, numbers::NumberType};
use crate::Color;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct DocumentSource {
    pub tracts: TractSource,
    /// Whether the options left some of the curves out.
    pub is_selection: bool,
    pub page: Option<Page>,
    /// Whether the pixels come from an SVG that gives its size in millimetres or the like.
    pub has_physical_size: bool,
    /// From a DXF's table of layers.
    pub layer_colors: BTreeMap<Arc<str>, NumberedColor>,
    /// Those of them on which no curve was read.
    pub empty_layers: BTreeSet<Arc<str>>,
    /// The name of each line type that was read, by the [`dash_key`] of its dashes.
    pub line_types: BTreeMap<Vec<u32>, Arc<str>>,
    /// How many inserts of blocks became plain curves.
    pub exploded: usize,
    /// What a DXF says of its curves that does not show in a picture of them, and is not read.
    pub unread: BTreeSet<&'static str>,
}

/// Dashes in a form that can be compared and hashed.
pub(super) fn dash_key(dashes: &[f32]) -> Vec<u32> {
    dashes.iter().map(|length| length.to_bits()).collect()
}

/// A format that has no pixels gets lengths in pixels as they would be with the drawing this many across.
pub(super) const PIXELS_ACROSS: f64 = 800.0;

/// What a tractogram says beside its streamlines.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct TractSource {
    pub space: Option<Arc<Space>>,
    /// Whether the file was in LPS, so that x and y were negated for RAS.
    pub is_lps: bool,
    /// The lines of a `.tck` header that do not describe the file itself.
    pub mrtrix_fields: Vec<String>,
    /// The same of a TRX's header.
    pub trx_fields: serde_json::Map<String, serde_json::Value>,
    /// The path and the content of each file in a TRX's `dpg`.
    pub group_data: Vec<(String, Vec<u8>)>,
    /// The type that each value had.
    pub number_types: BTreeMap<Arc<str>, NumberType>,
    pub has_double_points: bool,
}

/// The names of the groups that a streamline is in.
pub(super) type Groups = Arc<Vec<Arc<str>>>;

/// An SVG's page, in the document's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Page {
    pub corner: DVec2,
    pub size: DVec2,
    /// What the file measured it in.
    pub unit: &'static str,
}

impl Page {
    pub fn scaled(self, factor: f64) -> Self {
        Self { corner: self.corner * factor, size: self.size * factor, ..self }
    }
}

/// A colour as DXF holds it: one of its palette, and perhaps a more exact one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct NumberedColor {
    pub number: i64,
    /// `None` contrasts with the background.
    pub color: Option<Color>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct ItemSource {
    /// Its place among all the curves of its file.
    pub index: Option<u32>,
    /// Those of a TRX's streamline, if it is in more than its layer.
    pub groups: Option<Groups>,
    /// The file's colour, where the stroke has the default one in order to show on the background.
    pub color: Option<Color>,
    /// A DXF entity's own place in the palette, which has some colours twice.
    pub color_number: Option<u8>,
    /// A DXF polyline stays one, even if it is a single line or arc.
    pub is_polyline: bool,
    /// Joining closed it, or its DXF called it closed, so DXF says so even of a spline.
    pub is_contour: bool,
    /// A DXF entity's line weight in hundredths of a millimetre, or else its layer's.
    pub line_weight: Option<u8>,
}

/// Items are equal if all that their users can see is.
impl PartialEq for ItemSource {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
