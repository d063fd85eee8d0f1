//! The clips of inserts, which XCLIP makes.
//!
//! An insert names its extension dictionary. That has a dictionary under `ACAD_FILTER`, and this the
//! SPATIAL_FILTER under `SPATIAL`. The filter of an inverted clip has a dictionary too, with an XRECORD.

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
    /// From a dictionary to its entry on the way to a filter or its XRECORD.
    links: HashMap<Handle, Handle>,
    filters: HashMap<Handle, Filter>,
    /// The polygon of each XRECORD that inverts a clip.
    inversions: HashMap<Handle, Vec<DVec3>>,
    /// Those of the filters, in the coordinates of their blocks.
    regions: HashMap<Handle, Region>,
}

struct Filter {
    corners: Vec<DVec3>,
    into_block: DAffine3,
    dictionary: Option<Handle>,
}

impl Filter {
    /// Two corners stand for a rectangle.
    fn outline(&self, corners: &[DVec3]) -> Option<Curve> {
        let corners: Vec<DVec3> = match *corners {
            [a, b] => vec![a, a.with_x(b.x), b, a.with_y(b.y)],
            _ => corners.to_vec(),
        };
        let in_block = corners.into_iter().map(|corner| self.into_block.transform_point3(corner).truncate().to_array());
        Curve::polyline(in_block).and_then(|outline| outline.with_closed(true)).ok()
    }

    /// An inverted clip has its hole and a polygon that runs round that, and programs differ on which goes where.
    fn region(&self, inversion: Option<&Vec<DVec3>>) -> Option<Region> {
        let area = |outline: Curve| Area::new(vec![outline], FillRule::EvenOdd);
        let own = self.outline(&self.corners)?;
        let Some(inversion) = inversion else { return Some(Region::Area(area(own))) };
        let size = |outline: &Curve| outline.control_bounds().diagonal();
        let hole = self.outline(inversion).filter(|other| size(other) < size(&own)).unwrap_or(own);
        Some(Region::Hole(area(hole)))
    }
}

impl Clips {
    pub fn add_dictionary(&mut self, record: &Record<'_>) {
        let is_link = |name: &[u8]| matches!(name.trim_ascii(), b"ACAD_FILTER" | b"SPATIAL" | b"ACAD_XREC_ROUNDTRIP");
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
        let dictionary = record.text(360).and_then(handle);
        self.filters.insert(own, Filter { corners: record.points(10)?, into_block, dictionary });
        Ok(())
    }

    pub fn add_xrecord(&mut self, record: &Record<'_>) -> Result<()> {
        let mut sections = record.groups.chunk_by(|_, next| next.code != 102);
        let Some(groups) = sections.find(|groups| groups[0].bytes().trim_ascii() == b"ACAD_INVERTEDCLIP_ROUNDTRIP")
        else {
            return Ok(());
        };
        let polygon = Record { groups: groups.to_vec(), ..*record }.points(10)?;
        self.inversions.extend(record.text(5).and_then(handle).map(|own| (own, polygon)));
        Ok(())
    }

    /// Makes the regions once all objects are read, and returns the number of filters that give none.
    pub fn finish(&mut self) -> usize {
        for (&own, filter) in &self.filters {
            let inversion = filter.dictionary.and_then(|dictionary| self.inversions.get(self.links.get(&dictionary)?));
            self.regions.extend(filter.region(inversion).map(|region| (own, region)));
        }
        self.filters.len() - self.regions.len()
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
