//! Bringing files that are opened together onto one map and one count of time.

use std::collections::BTreeMap;

use super::{Document, FileError, error::Result};
use crate::{Curve, DateScale};

impl Document {
    /// Brings documents onto one map, and has them count their dates alike, so that their curves can share a scene.
    ///
    /// The first document's map and dates are kept, unless the others lie too far away for a local map that was
    /// chosen [automatically](super::Projection::Auto). All are then equirectangular, which may cut items in two.
    pub fn align(documents: &mut [Self]) -> Result<(), FileError> {
        align(&mut documents.iter_mut().collect::<Vec<&mut Self>>())
    }

    /// What [`align`](Self::align) does to two documents.
    pub(super) fn align_with(&mut self, other: &mut Self) -> Result<()> {
        align(&mut [self, other])
    }

    /// Brings both onto one map, as [`align`](Self::align) does. This document's items are runs of these `counts`,
    /// which grow where a curve is cut.
    #[cfg(feature = "raster")]
    pub(crate) fn share_map_with<'a>(
        &mut self,
        other: &mut Self,
        counts: impl Iterator<Item = &'a mut usize>,
    ) -> Result<()> {
        let Some(own) = self.coordinates.map else { return Ok(()) };
        let map = other.fitting_map(own);
        other.move_to(map)?;
        if map == own {
            return Ok(());
        }
        let mut items = std::mem::take(&mut self.items).into_iter();
        let header: Self = self.clone();
        self.move_to(map)?;
        for count in counts {
            let mut run = Self { items: items.by_ref().take(*count).collect(), ..header.clone() };
            run.move_to(map)?;
            *count = run.items.len();
            self.items.append(&mut run.items);
        }
        Ok(())
    }

    fn recount_axis(&mut self, axis: usize, scale: DateScale) -> Result<()> {
        let Some(own) = self.coordinates.axes.get_mut(axis).and_then(|axis| axis.dates.as_mut()) else { return Ok(()) };
        if *own == scale || own.is_time_of_day != scale.is_time_of_day {
            return Ok(());
        }
        let old: DateScale = std::mem::replace(own, scale);
        for item in self.items.iter_mut().filter(|item| axis < item.curve.dimension()) {
            let mut coordinates: Vec<f64> = item.curve.coordinates().to_vec();
            let times = coordinates.iter_mut().skip(axis).step_by(item.curve.dimension());
            times.for_each(|time| *time = scale.from_unix(old.to_unix(*time)));
            item.curve = item.curve.with_coordinates(&coordinates)?;
        }
        Ok(())
    }

    /// The names of its values that are dates, each with its first scale.
    fn dated_values(&self) -> BTreeMap<String, DateScale> {
        let mut found: BTreeMap<String, DateScale> = BTreeMap::new();
        for (name, tag) in self.items.iter().flat_map(|item| item.curve.pieces()).flat_map(Curve::own_tags) {
            if let Some(scale) = tag.dates().filter(|_| !found.contains_key(&**name)) {
                found.insert(name.to_string(), scale);
            }
        }
        found
    }
}

fn align(documents: &mut [&mut Document]) -> Result<()> {
    if let Some(first) = documents.iter().find_map(|document| document.coordinates.map) {
        let map = documents.iter().fold(first, |map, document| document.fitting_map(map));
        documents.iter_mut().try_for_each(|document| document.move_to(map))?;
    }
    for index in 1..documents.len() {
        let (earlier, later) = documents.split_at_mut(index);
        let own: &mut Document = later[0];
        for axis in 0..own.coordinates.axes.len() {
            if let Some(scale) = earlier.iter().find_map(|document| document.coordinates.axes.get(axis)?.dates) {
                own.recount_axis(axis, scale)?;
            }
        }
        for (name, old) in own.dated_values() {
            let scales = earlier.iter().flat_map(|document| &document.items).filter_map(|item| item.curve.dates(&name));
            if let Some(scale) = scales.take(1).find(|scale| scale.is_time_of_day == old.is_time_of_day) {
                own.recount_dates(&name, scale, |curve| curve.dates(&name))?;
            }
        }
    }
    Ok(())
}
