//! The named values of a scene's curves.

use std::collections::BTreeMap;

use super::{CurveId, Scene};
use crate::{
    Curve, Error,
    curve::values::{set_values, value_ranges, widened},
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

    /// The name of each value, with its least and greatest number, or `None` if all are missing.
    /// Hidden curves count.
    pub fn value_ranges(&self) -> BTreeMap<&str, Option<[f64; 2]>> {
        value_ranges(self.iter().map(|(_, curve, _)| curve))
    }

    /// One of the [`value_ranges`](Self::value_ranges). An unknown name is an error that lists the names.
    pub fn value_range(&self, name: &str) -> Result<Option<[f64; 2]>, Error> {
        let all = self.iter().flat_map(|(_, curve, _)| curve.pieces()).filter_map(|piece| piece.values(name));
        all.fold(None, |range, numbers| Some(widened(range.flatten(), numbers))).ok_or_else(|| Error::UnknownValue {
            name: name.into(),
            known: self.value_ranges().into_keys().map(Into::into).collect(),
        })
    }
}
