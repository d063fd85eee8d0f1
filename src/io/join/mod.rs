//! Chaining curves whose ends meet.

mod chains;
mod ends;
mod joints;

use std::collections::BTreeSet;

use self::{
    chains::{Chain, chains},
    ends::{End, end_points},
};
use super::{Document, FileError, Item, error::Result};
use crate::{
    Curve, Family,
    curve::{Column, Form, xyz},
    platform::{Sort, inserted, threads::prelude::*},
    scene::error::require,
};

impl Document {
    /// The document with open curves chained into paths wherever their ends are within `distance`.
    ///
    /// Only curves of one layer and one stroke are chained, and they are reversed as needed. Loops are found
    /// first, and closed. A curve is never chained to its own double. A straight line bridges a gap, and
    /// ends that overlap are cut back. A chain takes the place and the name of its earliest curve. Lines
    /// become one polyline, unless a value jumps where they meet.
    pub fn joined(&self, distance: f64) -> Result<Self, FileError> {
        require(distance >= 0.0 && distance.is_finite(), "the distance", distance, "finite and not negative")?;
        self.require_dimensions(3)?;
        let parts = self.items();
        let item = |chain: Chain| -> Result<Item> {
            let mut item = parts[chain.earliest].clone();
            if chain.entries.len() > 1 || chain.is_closed {
                let curve = curve_of(&chain, parts).map_err(|error| error.in_curve(chain.earliest))?;
                item.curve = curve.with_tags_of(&item.curve);
                item.source.is_contour = chain.is_closed;
            }
            Ok(item)
        };
        let items: Vec<Item> = chains(parts, distance).into_par_iter().map(item).collect::<Result<_>>()?;
        Ok(self.with_items(items))
    }

    /// The curves with each loop of open ones [`joined`](Self::joined), by the index of their earliest item.
    pub(super) fn curves_with_loops_joined(&self, distance: f64) -> Result<Vec<(usize, Curve)>> {
        let mut curves: Vec<(usize, Curve)> = Vec::new();
        for chain in chains(self.items(), distance) {
            if chain.is_closed {
                let curve = curve_of(&chain, self.items()).map_err(|error| error.in_curve(chain.earliest))?;
                curves.push((chain.earliest, curve));
            } else {
                curves.extend(chain.entries.iter().map(|end| (end.curve(), self.items()[end.curve()].curve().clone())));
            }
        }
        curves.stable_sort_by_key(|(index, _)| *index);
        Ok(curves)
    }
}

fn curve_of(chain: &Chain, items: &[Item]) -> Result<Curve> {
    let part = |entry: &End| items[entry.curve()].curve();
    let dimension = chain.entries.iter().map(|entry| part(entry).dimension()).max().unwrap_or(1);
    if let Some(coordinates) = coordinates_of_lines(chain, items, dimension) {
        return Ok(Curve::assemble(Form::Polyline, dimension, coordinates, None, chain.is_closed)?);
    }
    let directed = |entry: &End| if entry.is_start() { part(entry).clone() } else { part(entry).reversed() };
    let pieces = chain.entries.iter().map(|entry| directed(entry).with_dimension(dimension));
    let mut pieces: Vec<Curve> = pieces.collect::<Result<_, _>>()?;
    let count = pieces.len();
    let mut bridges: Vec<Option<Curve>> = vec![None; count];
    for (index, bridge) in bridges.iter_mut().enumerate().take(count - usize::from(!chain.is_closed)) {
        *bridge = joints::mend(&mut pieces, index, (index + 1) % count)?;
    }
    let pieces = pieces.into_iter().zip(bridges).flat_map(|(piece, bridge)| std::iter::once(piece).chain(bridge));
    merged(pieces.collect(), chain.is_closed)
}

/// The common case needs no curve for each part: polylines without values, whose ends meet as nearly as a path's.
fn coordinates_of_lines(chain: &Chain, items: &[Item], dimension: usize) -> Option<Vec<f64>> {
    let mut coordinates: Vec<f64> = Vec::with_capacity((chain.entries.len() + 1) * dimension);
    for entry in &chain.entries {
        let line = items[entry.curve()].curve();
        if line.family() != Family::Polyline || line.has_values() {
            return None;
        }
        let count = line.point_count();
        let point = |step: usize| {
            xyz(line.control_point(if entry.is_start() { step } else { count - 1 - step }).unwrap_or_default())
        };
        let shared = coordinates.rchunks(dimension).next().map(xyz);
        if shared.is_some_and(|shared| shared.distance(point(0)) > 1e-6 * point(0).distance(point(1))) {
            return None;
        }
        for step in usize::from(shared.is_some())..count {
            coordinates.extend_from_slice(&point(step).to_array()[..dimension]);
        }
    }
    if chain.is_closed {
        let last = coordinates.split_off(coordinates.len() - dimension);
        (xyz(&last) == end_points(items[chain.earliest].curve())[0]).then_some(())?;
    }
    Some(coordinates)
}

/// One curve of pieces whose ends meet.
fn merged(pieces: Vec<Curve>, is_closed: bool) -> Result<Curve> {
    let are_lines = pieces.iter().all(|piece| piece.family() == Family::Polyline);
    let whole = match are_lines.then(|| values_along(&pieces, is_closed)).flatten() {
        Some(values) => {
            let later = pieces.iter().flat_map(|piece| piece.control_points().skip(1));
            let mut points: Vec<&[f64]> = pieces[0].control_points().take(1).chain(later).collect();
            points.truncate(points.len() - usize::from(is_closed));
            Curve::polyline(points)?.with_columns(values)
        }
        None => Curve::path(pieces)?,
    };
    Ok(whole.with_closed(is_closed).unwrap_or(whole))
}

/// The values of polylines that share their ends, for one polyline. `None` if any of them jumps.
fn values_along(lines: &[Curve], closes: bool) -> Option<Vec<Column>> {
    let same = |a: f64, b: f64| a == b || (a.is_nan() && b.is_nan());
    let column = |name: &str| {
        let mut all: Vec<f64> = Vec::new();
        for line in lines {
            let own: &[f64] = line.values(name).unwrap_or(&[f64::NAN]);
            all.pop().is_none_or(|end| same(end, own[0])).then_some(())?;
            all.extend(own.iter().cycle().take(line.point_count()));
        }
        (!closes || same(all.pop()?, all[0])).then(|| Column::of_rows(&name.into(), all.into_iter()))
    };
    inserted::<&str, BTreeSet<&str>>(lines.iter().flat_map(Curve::own_values).map(|(name, _)| &**name))
        .into_iter()
        .map(column)
        .collect()
}
