//! What the panel remembers from frame to frame.

use splinecast::CurveId;

use super::{cached::Cached, outline::Outline, selection::Selection, values::Values};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Curves,
    Look,
    Cuts,
    Quality,
}

#[derive(Default)]
pub struct Panel {
    pub tab: Tab,
    pub outline: Outline,
    pub values: Values,
    /// Measuring a long curve takes too long to do in each frame. The key begins with the scene's revision.
    pub length: Cached<(u64, CurveId), f64>,
    pub selected_length: Cached<(u64, Selection), f64>,
    /// The number of strands that the hair should have.
    pub strands: Option<u32>,
    /// Whether a field or a menu had the keyboard when the last frame ended.
    pub has_keyboard: bool,
}
