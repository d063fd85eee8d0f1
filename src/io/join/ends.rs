//! The loose ends of curves, and a grid that finds those near a point.

use std::{
    collections::HashMap,
    hash::{Hash, Hasher},
};

use glam::DVec3;

use crate::{
    Curve, Family, Paint, Stroke,
    curve::xyz,
    io::Item,
    platform::{Pages, threads::prelude::*},
};

/// One end of a curve. In a chain, it stands for the curve run from that end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct End(usize);

impl End {
    pub fn start_of(curve: usize) -> Self {
        Self(2 * curve)
    }

    pub fn curve(self) -> usize {
        self.0 / 2
    }

    pub fn is_start(self) -> bool {
        self.0.is_multiple_of(2)
    }

    pub fn other(self) -> Self {
        Self(self.0 ^ 1)
    }
}

pub(super) fn end_points(curve: &Curve) -> [DVec3; 2] {
    if curve.family() == Family::Polyline {
        return [0, curve.point_count() - 1].map(|index| curve.stored().position(index, curve.dimension()));
    }
    [xyz(curve.span(0).start()), xyz(curve.span(curve.span_count() - 1).end())]
}

/// What chaining needs of each curve.
pub(super) struct Ends {
    points: Vec<[DVec3; 2]>,
    /// Those of the control polygons.
    pub lengths: Vec<f64>,
    /// Each curve shares this number with those of its layer and stroke.
    kinds: Vec<usize>,
}

impl Ends {
    pub fn of(items: &[Item]) -> Self {
        let measure = |item: &Item| (end_points(item.curve()), item.curve().control_polygon_length());
        let (points, lengths) = items.par_iter().map(measure).unzip();
        Self { points, lengths, kinds: kinds_of(items) }
    }

    pub fn point(&self, end: End) -> DVec3 {
        self.points.as_flattened()[end.0]
    }

    pub fn gap(&self, a: End, b: End) -> f64 {
        self.point(a).distance(self.point(b))
    }
}

#[derive(PartialEq)]
struct Kind<'a> {
    layer: Option<&'a str>,
    stroke: &'a Stroke,
}

impl Eq for Kind<'_> {}

impl Hash for Kind<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let stroke = self.stroke;
        self.layer.hash(hasher);
        match stroke.paint() {
            Paint::Solid(color) => color.to_array().hash(hasher),
            Paint::Gradient(colors) => colors.iter().for_each(|color| color.to_array().hash(hasher)),
            _ => {}
        }
        let others = [stroke.opacity(), stroke.dash_offset(), stroke.miter_limit(), stroke.arrow_size()];
        for number in stroke.widths().iter().chain(stroke.dashes()).chain(&others) {
            // Adding 0 turns -0 into the 0 that it equals.
            (number + 0.0).to_bits().hash(hasher);
        }
    }
}

fn kinds_of(items: &[Item]) -> Vec<usize> {
    fn kind(item: &Item) -> Kind<'_> {
        Kind { layer: item.layer(), stroke: item.stroke() }
    }
    let mut known: HashMap<Kind<'_>, usize> = HashMap::new();
    let mut kinds: Vec<usize> = Vec::with_capacity(items.len());
    for run in items.chunk_by(|a, b| kind(a) == kind(b)) {
        let number = *known.entry(kind(&run[0])).or_insert(kinds.len());
        kinds.extend(std::iter::repeat_n(number, run.len()));
    }
    kinds
}

/// A spatial hash: each cell of each kind falls into a bucket, which is a linked list with the earliest end first.
pub(super) struct Grid<'a> {
    ends: &'a Ends,
    distance: f64,
    cell_size: f64,
    /// A search jumps all over both lists, so they lie on huge pages.
    heads: Pages<usize>,
    /// For each end, the next in its bucket.
    links: Pages<usize>,
}

const NO_END: usize = usize::MAX;
/// A search stops at so many ends, or a million lines from one point would take quadratic time.
const MOST_FOUND: usize = 64;

impl<'a> Grid<'a> {
    /// The grid of the curves that `is_loose` picks.
    pub fn new(ends: &'a Ends, distance: f64, is_loose: impl Fn(usize) -> bool) -> Self {
        let points = ends.points.as_flattened();
        let magnitude = points.iter().map(|point| point.abs().max_element()).fold(0.0, f64::max);
        let cell_size = (8.0 * distance).max(1e-15 * magnitude).clamp(f64::MIN_POSITIVE, f64::MAX);
        let mut heads: Pages<usize> = Pages::zeroed(points.len().next_power_of_two());
        heads.fill(NO_END);
        let mut grid = Self { ends, distance, cell_size, heads, links: Pages::zeroed(points.len()) };
        for end in (0..points.len()).rev().map(End).filter(|end| is_loose(end.curve())) {
            let bucket = grid.bucket(ends.kinds[end.curve()], grid.cell(ends.point(end)));
            grid.links[end.0] = std::mem::replace(&mut grid.heads[bucket], end.0);
        }
        grid
    }

    /// Cells are centred on the axes, so that a flat drawing lies in one layer of them.
    fn cell(&self, point: DVec3) -> [i64; 3] {
        (point / self.cell_size + 0.5).floor().as_i64vec3().to_array()
    }

    fn bucket(&self, kind: usize, cell: [i64; 3]) -> usize {
        const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
        let mix = |hash: u64, index: i64| (hash ^ index as u64).wrapping_mul(GOLDEN_RATIO).rotate_left(32);
        cell.into_iter().fold(mix(0, kind as i64), mix) as usize & (self.heads.len() - 1)
    }

    /// Lists the ends of the same kind within the distance of `tip`. Those that fail `is_loose` leave the grid.
    pub fn find(&mut self, tip: End, is_loose: impl Fn(usize) -> bool, found: &mut Vec<End>) {
        let point = self.ends.point(tip);
        let [low, high] = [point - self.distance, point + self.distance].map(|corner| self.cell(corner));
        found.clear();
        for x in low[0]..=high[0] {
            for y in low[1]..=high[1] {
                for z in low[2]..=high[2] {
                    let bucket = self.bucket(self.ends.kinds[tip.curve()], [x, y, z]);
                    self.search(bucket, tip, &is_loose, found);
                }
            }
        }
    }

    fn search(&mut self, bucket: usize, tip: End, is_loose: impl Fn(usize) -> bool, found: &mut Vec<End>) {
        let (ends, most) = (self.ends, found.len() + MOST_FOUND);
        let mut before: Option<End> = None;
        let mut end = End(self.heads[bucket]);
        while end.0 != NO_END && found.len() < most {
            let next = self.links[end.0];
            if is_loose(end.curve()) {
                let fits = ends.gap(end, tip) <= self.distance && ends.kinds[end.curve()] == ends.kinds[tip.curve()];
                found.extend((fits && end != tip).then_some(end));
                before = Some(end);
            } else if let Some(before) = before {
                self.links[before.0] = next;
            } else {
                self.heads[bucket] = next;
            }
            end = End(next);
        }
    }
}
