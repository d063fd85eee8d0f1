//! A run of a scene's entries, with what has been worked out about them.
//!
//! Clones of a scene share a block until one edits it, and so share what is known of it. A question about the
//! whole scene then costs a look at each block, and an edit costs one block's answers.

use std::sync::OnceLock;

use glam::DVec3;

use super::{Entry, StyleOverrides, boxes::tight_box, extremes::Extremes};
use crate::curve::values::value_ranges;

pub(crate) const BLOCK_LEN: usize = 512;
/// A curve of more spans than this is long.
const LONG_CURVE: usize = 1024;

/// The name of a value, and its least and greatest number unless all are missing.
type NamedRange = (String, Option<[f64; 2]>);

#[derive(Debug, Default)]
pub(crate) struct Block {
    entries: Vec<Option<Entry>>,
    /// Those of hidden curves count.
    spans: u64,
    /// It lies apart, so that a small scene that asks nothing pays nothing.
    known: OnceLock<Box<Known>>,
}

#[derive(Debug, Default)]
struct Known {
    extremes: OnceLock<Extremes>,
    indivisible_spans: OnceLock<u64>,
    corners: OnceLock<Option<[DVec3; 2]>>,
    value_ranges: OnceLock<Vec<NamedRange>>,
    lengths: OnceLock<Vec<f64>>,
    #[cfg(feature = "raster")]
    quick_boxes: OnceLock<Vec<Option<[DVec3; 2]>>>,
}

/// A block is cloned only in order to be edited.
impl Clone for Block {
    fn clone(&self) -> Self {
        Self { entries: self.entries.clone(), spans: self.spans, known: OnceLock::new() }
    }
}

/// No thread waits while another works the answer out, since a forked process would wait for ever.
fn remembered<T>(cell: &OnceLock<T>, work: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let answer = work();
        cell.get_or_init(|| answer)
    })
}

fn spans_of(slot: &Option<Entry>) -> u64 {
    slot.as_ref().map_or(0, |entry| entry.curve.span_count() as u64)
}

impl Block {
    #[cfg(all(feature = "io", feature = "raster"))]
    pub(super) fn of(entries: Vec<Option<Entry>>) -> Self {
        Self { spans: entries.iter().map(spans_of).sum(), entries, known: OnceLock::new() }
    }

    #[inline]
    pub fn entries(&self) -> &[Option<Entry>] {
        &self.entries
    }

    pub fn spans(&self) -> u64 {
        self.spans
    }

    pub(super) fn with_capacity(len: usize) -> Self {
        Self { entries: Vec::with_capacity(len), ..Self::default() }
    }

    #[inline]
    pub(super) fn extend(&mut self, entries: impl Iterator<Item = Entry>) {
        self.known.take();
        let first = self.entries.len();
        self.entries.extend(entries.map(Some));
        self.spans += self.entries[first..].iter().map(spans_of).sum::<u64>();
    }

    pub(super) fn edit(&mut self, slot: usize, change: impl FnOnce(&mut Option<Entry>)) {
        self.known.take();
        self.spans -= spans_of(&self.entries[slot]);
        change(&mut self.entries[slot]);
        self.spans += spans_of(&self.entries[slot]);
        // Each curve has a span, so a full block without any will never hold one again.
        if self.spans == 0 && self.entries.len() == BLOCK_LEN {
            self.entries = Vec::new();
        }
    }

    #[cfg(any(feature = "gpu", feature = "io"))]
    pub(super) fn restyle(&mut self, overrides: &StyleOverrides) {
        self.known.take();
        let mut restyler = overrides.restyler();
        self.entries.iter_mut().flatten().for_each(|entry| entry.stroke = restyler.apply(&entry.stroke).clone());
    }

    fn known(&self) -> &Known {
        remembered(&self.known, Box::<Known>::default).as_ref()
    }

    fn visible(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().flatten().filter(|entry| entry.visible)
    }

    /// Of the visible strokes, as they are drawn.
    pub fn extremes(&self, overrides: &StyleOverrides) -> Extremes {
        let of_all = |overrides: &StyleOverrides| -> Extremes {
            let mut restyler = overrides.restyler();
            self.visible()
                .map(|entry| Extremes::of(restyler.apply(&entry.stroke)))
                .fold(Extremes::default(), Extremes::union)
        };
        let own = *remembered(&self.known().extremes, || of_all(&StyleOverrides::default()));
        match overrides.width() {
            None => own,
            Some(_) if own.has_marks => of_all(overrides),
            Some(width) => own.at_width(width),
        }
    }

    /// The spans of the long visible curves that are not [divisible](Entry::is_divisible).
    #[cfg_attr(not(feature = "raster"), allow(dead_code))]
    pub fn indivisible_spans(&self) -> u64 {
        *remembered(&self.known().indivisible_spans, || {
            let spans = self.visible().filter(|entry| !entry.is_divisible()).map(|entry| entry.curve.span_count());
            spans.filter(|&spans| spans > LONG_CURVE).map(|spans| spans as u64).sum()
        })
    }

    /// The tight box round the visible curves.
    pub fn corners(&self) -> Option<[DVec3; 2]> {
        *remembered(&self.known().corners, || tight_box(self.visible().map(|entry| &entry.curve)))
    }

    /// In the order of their names. Hidden curves count.
    pub fn value_ranges(&self) -> &[NamedRange] {
        remembered(&self.known().value_ranges, || {
            let ranges = value_ranges(self.entries.iter().flatten().map(|entry| &entry.curve));
            ranges.into_iter().map(|(name, range)| (name.to_owned(), range)).collect()
        })
        .as_slice()
    }

    /// The [quick box](super::boxes::quick_box) of the curve in each slot.
    #[cfg(feature = "raster")]
    pub fn quick_boxes(&self) -> &[Option<[DVec3; 2]>] {
        remembered(&self.known().quick_boxes, || {
            self.entries.iter().map(|slot| super::boxes::quick_box(&slot.as_ref()?.curve)).collect()
        })
        .as_slice()
    }

    /// The length of the curve in each slot, or NaN where there is none.
    pub fn lengths(&self) -> &[f64] {
        remembered(&self.known().lengths, || {
            self.entries.iter().map(|slot| slot.as_ref().map_or(f64::NAN, |entry| entry.curve.length())).collect()
        })
        .as_slice()
    }
}
