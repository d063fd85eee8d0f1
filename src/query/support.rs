//! The points of a scene that lie farthest in given directions.

use std::{ops::Range, sync::Arc};

use glam::DVec3;

use crate::{
    Curve, Family, Scene,
    curve::xyz,
    platform::threads::prelude::*,
    scene::{boxes::lies_within_control_points, capsule::Capsule, index::Index},
    subdivide::hull::Hull,
};

/// How far short of the farthest point a result may be, as a share of the content's size that way.
const ACCURACY: f64 = 1e-4;
/// This ends the search on a span whose rounding is coarser than that.
const MAX_HALVINGS: u32 = 10;
/// A fixed number, so that the result does not depend on the number of threads.
const CURVES_PER_TASK: usize = 2048;

/// The visible curves, or the solid that they sweep, with all points as offsets from a centre.
pub(super) struct Shape<'a> {
    /// A large scene has its tree, and any other its list.
    index: Option<Arc<Index>>,
    curves: Vec<&'a Curve>,
    pub centre: DVec3,
    /// Half the sides of the box round the curves.
    pub half: DVec3,
    /// A unit vector, if the curves turn round it through the centre.
    axis: Option<DVec3>,
}

/// The farthest point found so far, and how far that is.
type Best = (f64, DVec3);

impl<'a> Shape<'a> {
    pub fn new(scene: &'a Scene, [min, max]: [DVec3; 2], axis: Option<DVec3>) -> Self {
        // Without memory for the tree, the list gives the same answer.
        let index: Option<Arc<Index>> = scene.index_if_large().ok().flatten();
        let visible = || scene.entries().filter(|(_, entry)| entry.visible).map(|(_, entry)| &entry.curve).collect();
        let curves: Vec<&Curve> = if index.is_none() { visible() } else { Vec::new() };
        let half = (max - min) / 2.0;
        Self { index, curves, centre: min + half, half, axis }
    }

    /// The farthest point in each direction. It is the centre if there is none.
    pub fn support<const N: usize>(&self, directions: [DVec3; N]) -> [DVec3; N] {
        let nothing: [Best; N] = [(f64::NEG_INFINITY, DVec3::ZERO); N];
        let search = Search::new(self, directions);
        let mut found: Vec<[Best; N]> = (self.curves.par_chunks(CURVES_PER_TASK))
            .map(|curves| {
                let mut best = nothing;
                curves.iter().for_each(|curve| search.visit(curve, &mut best));
                best
            })
            .collect();
        found.extend(self.index.as_deref().map(|index| search.in_tree(index)));
        std::array::from_fn(|i| {
            let (_, point) = found.iter().map(|best| best[i]).fold(nothing[i], |a, b| if b.0 > a.0 { b } else { a });
            let Some(axis) = self.axis else { return point };
            let outward = directions[i].reject_from_normalized(axis).normalize_or_zero();
            axis * point.dot(axis) + outward * point.reject_from_normalized(axis).length()
        })
    }
}

/// How far a point lies in each direction is `straight·point + radial·(its distance from the axis)`.
/// That is convex, so a span's control points bound it.
struct Search<const N: usize> {
    centre: DVec3,
    axis: Option<DVec3>,
    straight: [DVec3; N],
    radial: [f64; N],
    slack: [f64; N],
}

impl<const N: usize> Search<N> {
    fn new(&Shape { centre, half, axis, .. }: &Shape<'_>, directions: [DVec3; N]) -> Self {
        let straight = directions.map(|direction| axis.map_or(direction, |axis| axis * direction.dot(axis)));
        let radial: [f64; N] = std::array::from_fn(|i| directions[i].distance(straight[i]));
        let allowed = ACCURACY * half + 1e-14 * centre.abs();
        let across = axis.map_or(0.0, |axis| (allowed * (DVec3::ONE - axis.abs())).length());
        let slack = std::array::from_fn(|i| straight[i].abs().dot(allowed) + radial[i] * across);
        Self { centre, axis, straight, radial, slack }
    }

    fn distances(&self, offset: DVec3) -> [f64; N] {
        let radius = self.axis.map_or(0.0, |axis| offset.cross(axis).length());
        std::array::from_fn(|i| self.straight[i].dot(offset) + self.radial[i] * radius)
    }

    fn may_beat(&self, offset: DVec3, best: &[Best; N]) -> bool {
        let distances = self.distances(offset);
        (0..N).any(|i| distances[i] > best[i].0 + self.slack[i])
    }

    /// `offset` lies on a curve.
    fn include(&self, offset: DVec3, best: &mut [Best; N]) {
        for (distance, best) in self.distances(offset).into_iter().zip(best) {
            if distance > best.0 {
                *best = (distance, offset);
            }
        }
    }

    fn visit(&self, curve: &Curve, best: &mut [Best; N]) {
        let offset = |point: &[f64]| -> DVec3 { xyz(point) - self.centre };
        if curve.family() == Family::Polyline {
            curve.positions().for_each(|point| self.include(offset(&point), best));
        } else if !lies_within_control_points(curve)
            || curve.control_points().any(|point| self.may_beat(offset(point), best))
        {
            self.visit_spans(curve, 0..curve.span_count(), best);
        }
    }

    fn visit_spans(&self, curve: &Curve, spans: Range<usize>, best: &mut [Best; N]) {
        let offset = |point: &[f64]| -> DVec3 { xyz(point) - self.centre };
        for span in spans.map(|index| curve.span(index)) {
            if span.points().any(|point| self.may_beat(offset(point), best)) {
                [span.start(), span.end()].into_iter().for_each(|end| self.include(offset(end), best));
                self.refine(&Hull::new(&span), 0, best);
            }
        }
    }

    fn in_tree(&self, index: &Index) -> [Best; N] {
        let mut best: [Best; N] = [(f64::NEG_INFINITY, DVec3::ZERO); N];
        for i in 0..N {
            let gradient = self.straight[i].length().hypot(self.radial[i]);
            let promise = |best: &[Best; N], capsule: &Capsule, _: &_| -> Option<f64> {
                let [start, end] = capsule.ends.map(|end| self.distances(end - self.centre)[i]);
                Some(start.max(end) + gradient * capsule.radius)
                    .filter(|&farthest| farthest > best[i].0 + self.slack[i])
            };
            let Ok(()) = index.search(&mut best, promise, |best, stretch| {
                self.visit_spans(&stretch.entry.curve, stretch.spans, best);
                Ok::<(), std::convert::Infallible>(())
            });
        }
        best
    }

    /// The hull's ends have been included.
    fn refine(&self, hull: &Hull, depth: u32, best: &mut [Best; N]) {
        let shift = hull.origin - self.centre;
        if depth < MAX_HALVINGS && hull.offsets().any(|offset| self.may_beat(shift + offset, best)) {
            let (left, right) = hull.split(0.5);
            right.offsets().take(1).for_each(|middle| self.include(shift + middle, best));
            self.refine(&left, depth + 1, best);
            self.refine(&right, depth + 1, best);
        }
    }
}
