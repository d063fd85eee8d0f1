//! Chaining curves whose ends meet.

use std::collections::{BTreeSet, HashMap, VecDeque};

use glam::DVec3;

use super::{Document, FileError, Item, error::Result};
use crate::{
    Curve, Family,
    curve::{Column, xyz},
    scene::error::require,
};

impl Document {
    /// The document with open curves chained into paths wherever their ends are within `distance`.
    ///
    /// Only curves of one layer and one stroke are chained. Curves are reversed as needed, a
    /// straight line bridges each gap, and a chain that comes back to its start is closed. A chain
    /// takes the place and the name of its earliest curve. Lines become one polyline, unless a value
    /// jumps where they meet.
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

fn kinds_of(items: &[Item]) -> Vec<usize> {
    // A stroke holds floats and has no hash, but its debug text tells all of them apart.
    let mut known: HashMap<(Option<&str>, String), usize> = HashMap::new();
    let mut kinds: Vec<usize> = Vec::with_capacity(items.len());
    for run in items.chunk_by(|a, b| (&a.layer, &a.stroke) == (&b.layer, &b.stroke)) {
        let kind = *known.entry((run[0].layer(), format!("{:?}", run[0].stroke))).or_insert(kinds.len());
        kinds.extend(std::iter::repeat_n(kind, run.len()));
    }
    kinds
}

type Cell = [i64; 3];

/// The loose ends, in a grid whose cells are at least twice the distance across.
struct Ends<'a> {
    items: &'a [Item],
    points: Vec<[DVec3; 2]>,
    taken: Vec<bool>,
    /// For each curve, a number that it shares with those of its layer and stroke.
    kinds: Vec<usize>,
    /// By kind and cell: each end as its curve and 0 or 1, with the earliest curve last.
    grid: HashMap<(usize, Cell), Vec<(usize, usize)>>,
    distance: f64,
    cell_size: f64,
}

impl<'a> Ends<'a> {
    fn new(items: &'a [Item], distance: f64) -> Self {
        let points: Vec<[DVec3; 2]> = items.iter().map(|item| ends_of(&item.curve)).collect();
        let magnitude = points.as_flattened().iter().map(|point| point.abs().max_element()).fold(0.0, f64::max);
        let cell_size = (2.0 * distance).max(1e-15 * magnitude).max(f64::MIN_POSITIVE);
        let (taken, kinds) = (vec![false; items.len()], kinds_of(items));
        let mut ends = Self { items, points, taken, kinds, grid: HashMap::new(), distance, cell_size };
        for index in (0..items.len()).rev().filter(|&index| !items[index].curve.is_closed()) {
            for end in [1, 0] {
                let key = (ends.kinds[index], ends.cell(ends.points[index][end]));
                ends.grid.entry(key).or_default().push((index, end));
            }
        }
        ends
    }

    fn cell(&self, point: DVec3) -> Cell {
        (point / self.cell_size).floor().as_i64vec3().to_array()
    }

    /// The curves of the chain through one, in order and direction.
    fn grow(&mut self, first: usize) -> Vec<Curve> {
        let mut curves: VecDeque<Curve> = [self.items[first].curve.clone()].into();
        let mut tips = self.points[first];
        for side in [1, 0] {
            while !(curves.len() > 1 && tips[0].distance(tips[1]) <= self.distance)
                && let Some((index, end)) = self.take_near(tips[side], self.kinds[first])
            {
                let curve = &self.items[index].curve;
                let curve = if end == side { curve.reversed() } else { curve.clone() };
                curves.insert(side * curves.len(), curve);
                tips[side] = self.points[index][1 - end];
            }
        }
        curves.into()
    }

    fn take_near(&mut self, point: DVec3, kind: usize) -> Option<(usize, usize)> {
        let (low, high) = (self.cell(point - self.distance), self.cell(point + self.distance));
        let mut found: Option<(usize, usize)> = None;
        for x in low[0]..=high[0] {
            for (y, z) in (low[1]..=high[1]).flat_map(|y| (low[2]..=high[2]).map(move |z| (y, z))) {
                let Some(cell) = self.grid.get_mut(&(kind, [x, y, z])) else { continue };
                while cell.pop_if(|(index, _)| self.taken[*index]).is_some() {}
                let fits = |&(index, end): &(usize, usize)| {
                    !self.taken[index] && self.points[index][end].distance(point) <= self.distance
                };
                let mut earlier = cell.iter().rev().copied().take_while(|&end| found.is_none_or(|found| end < found));
                found = earlier.find(fits).or(found);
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
            let bridge = Curve::polyline(gap.iter().map(|point| &point[..dimension]))?;
            pieces.push(bridge.with_columns(values_between(curve, next)));
        }
    }
    let are_lines = pieces.iter().all(|piece| piece.family() == Family::Polyline);
    let whole = match are_lines.then(|| values_along(&pieces, closes)).flatten() {
        Some(values) => {
            let later = pieces.iter().flat_map(|piece| piece.control_points().skip(1));
            let mut points: Vec<&[f64]> = pieces[0].control_points().take(1).chain(later).collect();
            points.truncate(points.len() - usize::from(closes));
            Curve::polyline(points)?.with_columns(values)
        }
        None => Curve::path(pieces)?,
    };
    Ok(whole.with_closed(closes).unwrap_or(whole))
}

/// The values of a line from the end of one curve to the start of the next.
fn values_between(curve: &Curve, next: &Curve) -> Vec<Column> {
    let ends = [(curve, *curve.domain().end()), (next, *next.domain().start())];
    let column = |name: &str| {
        let numbers = ends.map(|(curve, t)| curve.value_at(name, t).unwrap_or(f64::NAN));
        Column::of_rows(&name.into(), numbers.into_iter())
    };
    curve.value_names().into_iter().map(column).collect()
}

/// The values of polylines that share their ends, for one polyline. `None` if any of them jumps.
fn values_along(lines: &[Curve], closes: bool) -> Option<Vec<Column>> {
    let same = |a: f64, b: f64| a == b || (a.is_nan() && b.is_nan());
    let column = |name: &str| {
        let mut all: Vec<f64> = Vec::new();
        for line in lines {
            let own: &[f64] = line.values(name).unwrap_or(&[f64::NAN]);
            all.pop().is_none_or(|end| same(end, own[0])).then_some(())?;
            all.extend(own.iter().cycle().take(line.control_points().len()));
        }
        (!closes || same(all.pop()?, all[0])).then(|| Column::of_rows(&name.into(), all.into_iter()))
    };
    lines.iter().flat_map(Curve::value_names).collect::<BTreeSet<&str>>().into_iter().map(column).collect()
}
