//! The clips of inserts, which XCLIP makes.
//!
//! An insert names its extension dictionary. That has a dictionary under `ACAD_FILTER`, and this the
//! SPATIAL_FILTER under `SPATIAL`.

use std::collections::HashMap;

use glam::{DAffine3, DVec3};

use super::groups::Record;
use crate::{
    Curve,
    io::{
        Item,
        clip::{self, Area, FillRule, Region},
        error::{Result, malformed},
    },
};

pub(super) type Handle = u64;

pub(super) fn handle(digits: &[u8]) -> Option<Handle> {
    Handle::from_str_radix(str::from_utf8(digits.trim_ascii()).ok()?, 16).ok()
}

#[derive(Default)]
pub(super) struct Clips {
    /// From a dictionary to its entry on the way to a filter.
    links: HashMap<Handle, Handle>,
    /// In the coordinates of the block.
    regions: HashMap<Handle, Region>,
}

impl Clips {
    pub fn add_dictionary(&mut self, record: &Record<'_>) {
        let is_link = |name: &[u8]| matches!(name.trim_ascii(), b"ACAD_FILTER" | b"SPATIAL");
        let entry = record.groups.array_windows().find(|[name, _]| name.code == 3 && is_link(name.bytes()));
        let to = entry.and_then(|[_, value]| handle(value.bytes()));
        self.links.extend(record.text(5).and_then(handle).zip(to));
    }

    pub fn add_filter(&mut self, record: &Record<'_>) -> Result<()> {
        let Some(own) = record.text(5).and_then(handle) else { return Ok(()) };
        if record.integer(71, 1)? == 0 {
            return Ok(());
        }
        // The first of two matrices at the end, each of three rows, leads into the block.
        let numbers = record.numbers(40)?;
        let rows: &[f64; 24] = numbers.last_chunk().ok_or_else(|| malformed("the clip lacks its matrices"))?;
        let into_block = DAffine3::from_cols_array(&std::array::from_fn(|index| rows[index % 3 * 4 + index / 3]));
        let mut corners: Vec<DVec3> = record.points(10)?;
        if let [a, b] = *corners {
            corners = vec![a, a.with_x(b.x), b, a.with_y(b.y)];
        }
        let corners = corners.into_iter().map(|corner| into_block.transform_point3(corner).truncate().to_array());
        // An inverted clip is saved as one polygon that runs round its hole.
        let area = Area::new(vec![Curve::polyline(corners)?.with_closed(true)?], FillRule::EvenOdd);
        self.regions.insert(own, Region::Area(area));
        Ok(())
    }

    /// The clip of the insert that has this extension dictionary.
    pub fn of(&self, dictionary: Handle) -> Option<&Region> {
        self.regions.get(self.links.get(self.links.get(&dictionary)?)?)
    }
}

/// What shows of an item, or `None` if all of it does. The clip reaches through all of its block's z.
pub(super) fn cut(item: &Item, region: &Region, into_block: &DAffine3) -> Result<Option<Vec<Item>>> {
    let [x_row, y_row, _] = into_block.matrix3.transpose().to_cols_array_2d();
    let in_plan =
        item.curve().with_dimension(3)?.transformed([x_row, y_row], into_block.translation.truncate().to_array())?;
    let stretches = region.stretches(&in_plan)?;
    if clip::is_whole(&in_plan, &stretches) {
        return Ok(None);
    }
    let pieces = clip::pieces(item.curve(), item.stroke(), &stretches)?;
    Ok(Some(pieces.into_iter().map(|(curve, stroke)| Item { curve, stroke, ..item.clone() }).collect()))
}
