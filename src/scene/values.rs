//! The named values of a scene's curves.

use std::collections::BTreeMap;

use super::{CurveId, Scene, block::Block};
use crate::{
    Curve, CurveError, DateScale, Error,
    curve::{
        tags::{categories, set_dates, set_texts},
        values::{set_values, widened},
    },
};

impl Scene {
    /// Sets a named value on many curves, as [`Curve::with_values`] does on one. `numbers` holds one
    /// for each curve, or one for each control point of each curve in turn. No curve but a path
    /// needs an allocation.
    pub fn set_values(&mut self, ids: &[CurveId], name: &str, numbers: &[impl Into<f64> + Copy]) -> Result<(), Error> {
        let mut curves: Vec<Curve> = ids.iter().map(|&id| self.curve(id).cloned()).collect::<Result<_, _>>()?;
        set_values(&mut curves, name, numbers)?;
        self.set_curves(ids, curves)
    }

    /// Sets a named text on many curves, as [`Curve::with_text`] does on one. Each curve has a code, which
    /// indexes `categories`. A curve whose code is past their end gets no text.
    pub fn set_texts(
        &mut self,
        ids: &[CurveId],
        name: &str,
        categories: &[impl AsRef<str>],
        codes: &[u32],
    ) -> Result<(), Error> {
        if codes.len() != ids.len() {
            return Err(
                CurveError::WrongCount { what: "codes of texts", expected: ids.len(), found: codes.len() }.into()
            );
        }
        let mut curves: Vec<Curve> = ids.iter().map(|&id| self.curve(id).cloned()).collect::<Result<_, _>>()?;
        set_texts(&mut curves, name, categories, codes);
        self.set_curves(ids, curves)
    }

    /// Marks a value of many curves as dates, as [`Curve::with_dates`] does on one.
    pub fn set_dates(&mut self, ids: &[CurveId], name: &str, scale: DateScale) -> Result<(), Error> {
        let mut curves: Vec<Curve> = ids.iter().map(|&id| self.curve(id).cloned()).collect::<Result<_, _>>()?;
        set_dates(&mut curves, name, scale)?;
        self.set_curves(ids, curves)
    }

    /// The name of each text value, with its different texts in the order in which they first appear.
    /// Hidden curves count.
    pub fn categories(&self) -> BTreeMap<&str, Vec<&str>> {
        categories(self.iter().map(|(_, curve, _)| curve))
    }

    /// How the numbers of this value count time, on the first curve on which they are dates.
    pub fn dates(&self, name: &str) -> Option<DateScale> {
        self.iter().find_map(|(_, curve, _)| curve.dates(name))
    }

    /// The name of each value, with its least and greatest number, or `None` if all are missing.
    /// Hidden curves count.
    pub fn value_ranges(&self) -> BTreeMap<&str, Option<[f64; 2]>> {
        let mut ranges: BTreeMap<&str, Option<[f64; 2]>> = BTreeMap::new();
        for (name, own) in self.of_each_block(Block::value_ranges).into_iter().flatten() {
            let range = ranges.entry(name).or_default();
            *range = widened(*range, own.as_ref().map_or(&[], |own| own));
        }
        ranges
    }
}
