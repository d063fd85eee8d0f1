//! Chaining curves whose ends meet.

use std::collections::{HashMap, VecDeque};

use glam::DVec3;

use super::{Document, FileError, Item, error::Result};
use crate::{Curve, Family, curve::xyz, scene::error::require};

impl Document {
    /// The document with open curves chained into paths wherever their ends are within `distance`.
    ///
    /// Only curves of one layer and one stroke are chained. Curves are reversed as needed, a
    /// straight line bridges each gap, and a chain that comes back to its start is closed. A chain
    /// takes the place and the name of its earliest curve.
    pub fn joined(&self, distance: f64) -> Result<Self, FileError> {
        require(distance >= 0.0 && distance.is_finite(), "the distance", distance, "finite and not negative")?;
        self.require_dimensions(3)?;
        let mut ends = Ends::new(&self.items, distance);
        let mut items: Vec<Item> = Vec::new();
        for (index, item) in self.items.iter().enumerate() {
            if item.curve.is_closed() {
                items.push(item.clone());
            } else if !std::mem::replace(&mut ends.taken[index], true) {
                let curve = chain(ends.grow(index), distance).map_err(|error| error.in_curve(index))?;
                items.push(Item { curve, ..item.clone() });
            }
        }
        Ok(Self { items, ..self.clone() })
    }
}

fn ends_of(curve: &Curve) -> [DVec3; 2] {
    [xyz(curve.span(0).start()), xyz(curve.span(curve.span_count() - 1).end())]
}

/// The loose ends, in a grid whose cells are at least twice the distance across.
struct Ends<'a> {
    items: &'a [Item],
    points: Vec<[DVec3; 2]>,
    taken: Vec<bool>,
    /// Each end as its curve and 0 or 1, with the earliest curve last.
    grid: HashMap<[i64; 3], Vec<(usize, usize)>>,
    distance: f64,
    cell_size: f64,
}

impl<'a> Ends<'a> {
    fn new(items: &'a [Item], distance: f64) -> Self {
        let points: Vec<[DVec3; 2]> = items.iter().map(|item| ends_of(&item.curve)).collect();
        let magnitude = points.as_flattened().iter().map(|point| point.abs().max_element()).fold(0.0, f64::max);
        let cell_size = (2.0 * distance).max(1e-15 * magnitude).max(f64::MIN_POSITIVE);
        let mut ends =
            Self { items, points, taken: vec![false; items.len()], grid: HashMap::new(), distance, cell_size };
        for index in (0..items.len()).rev().filter(|&index| !items[index].curve.is_closed()) {
            for end in [1, 0] {
                ends.grid.entry(ends.cell(ends.points[index][end])).or_default().push((index, end));
            }
        }
        ends
    }

    fn cell(&self, point: DVec3) -> [i64; 3] {
        (point / self.cell_size).floor().as_i64vec3().to_array()
    }

    /// The curves of the chain through one, in order and direction.
    fn grow(&mut self, first: usize) -> Vec<Curve> {
        let mut curves: VecDeque<Curve> = [self.items[first].curve.clone()].into();
        let mut tips = self.points[first];
        for side in [1, 0] {
            while !(curves.len() > 1 && tips[0].distance(tips[1]) <= self.distance)
                && let Some((index, end)) = self.take_near(tips[side], &self.items[first])
            {
                let curve = &self.items[index].curve;
                let curve = if end == side { curve.reversed() } else { curve.clone() };
                curves.insert(side * curves.len(), curve);
                tips[side] = self.points[index][1 - end];
            }
        }
        curves.into()
    }

    fn take_near(&mut self, point: DVec3, like: &Item) -> Option<(usize, usize)> {
        let (low, high) = (self.cell(point - self.distance), self.cell(point + self.distance));
        let mut found: Option<(usize, usize)> = None;
        for x in low[0]..=high[0] {
            for (y, z) in (low[1]..=high[1]).flat_map(|y| (low[2]..=high[2]).map(move |z| (y, z))) {
                let Some(cell) = self.grid.get_mut(&[x, y, z]) else { continue };
                while cell.pop_if(|(index, _)| self.taken[*index]).is_some() {}
                let fits = |&(index, end): &(usize, usize)| {
                    let item = &self.items[index];
                    !self.taken[index]
                        && self.points[index][end].distance(point) <= self.distance
                        && (&item.layer, &item.stroke) == (&like.layer, &like.stroke)
                };
                found = found.into_iter().chain(cell.iter().rev().copied().find(fits)).min();
            }
        }
        found.inspect(|&(index, _)| self.taken[index] = true)
    }
}

fn chain(curves: Vec<Curve>, distance: f64) -> Result<Curve> {
    let dimension = curves.iter().map(Curve::dimension).max().unwrap_or(1);
    let (start, end) = (ends_of(&curves[0])[0], ends_of(&curves[curves.len() - 1])[1]);
    let closes = start.distance(end) <= distance
        && curves.iter().map(Curve::control_polygon_length).sum::<f64>() > 2.0 * distance;
    if let ([only], false) = (curves.as_slice(), closes) {
        return Ok(only.clone());
    }
    let mut pieces: Vec<Curve> = Vec::new();
    for (index, curve) in curves.iter().enumerate() {
        pieces.push(curve.with_dimension(dimension)?);
        let Some(next) = curves.get(index + 1).or(curves.first().filter(|_| closes)) else { break };
        let gap = [ends_of(curve)[1], ends_of(next)[0]].map(|point| point.to_array());
        let size = curve.control_bounds().diagonal().min(next.control_bounds().diagonal());
        let is_rounding = DVec3::from(gap[0]).distance(gap[1].into())
            <= 1e-9 * size / (curve.span_count() + next.span_count()) as f64;
        if !is_rounding {
            pieces.push(Curve::polyline(gap.iter().map(|point| &point[..dimension]))?);
        }
    }
    let whole = if pieces.iter().all(|piece| piece.family() == Family::Polyline) {
        let later = pieces.iter().flat_map(|piece| piece.control_points().skip(1));
        let mut points: Vec<&[f64]> = pieces[0].control_points().take(1).chain(later).collect();
        points.truncate(points.len() - usize::from(closes));
        Curve::polyline(points)?
    } else {
        Curve::path(pieces)?
    };
    Ok(whole.with_closed(closes).unwrap_or(whole))
}
