//! The named values of a scene's curves.

use std::collections::BTreeMap;

use super::{CurveId, Scene};
use crate::{
    Curve, Error,
    curve::values::{set_values, value_ranges},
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
}
