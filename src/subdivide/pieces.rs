//! Cuts a curve into pieces, each of which takes equal parameter steps.
//!
//! A span is one piece, unless one bound for all of it would be wasteful: where it passes the eye,
//! mostly lies outside the view, has weights far apart or a high degree. Such a span is halved.

use glam::DVec3;

use super::{
    horner::Horner,
    hull::{Hull, Visibility, wang_steps},
};
use crate::{
    Curve, DepthDirection, Detail, Error, Quality, Stroke,
    curve::xyz,
    view::{Margin, Projection},
};

/// A piece of at most this many steps is not worth halving.
pub(crate) const FEW_STEPS: f64 = 64.0;
/// At least this share of the tolerance is set aside for rounding.
pub(crate) const ROUNDING_SHARE: f64 = 1e-3;
/// Halving stops here, where the local parameter runs out of bits.
const MAX_HALVINGS: u32 = 52;
/// Above degree 5 the bound is loose, and this many halvings make it tight.
const HIGH_DEGREE_HALVINGS: u32 = 6;

/// Cuts curves into pieces for one [`Detail`], which has been checked.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Subdivider {
    pub quality: Quality,
    pub projection: Option<Projection>,
}

/// Part of a span.
pub(crate) struct Piece<'a> {
    pub hull: &'a Hull,
    pub span: usize,
    /// Where it starts and ends in the span, from 0 to 1.
    pub range: [f64; 2],
    pub steps: u32,
    /// Its first vertex, if it does not continue the piece before.
    pub start: Option<DVec3>,
    /// Its last vertex: at the end of a span, the exact control point.
    pub end: DVec3,
}

impl Piece<'_> {
    /// The curve's parameter at `share`, from 0 to 1, of this piece.
    pub fn parameter(&self, curve: &Curve, share: f64) -> f64 {
        curve.parameter(self.span, self.range[0] + (self.range[1] - self.range[0]) * share)
    }

    /// Each vertex, with the share of this piece at which it lies.
    pub fn vertices(&self) -> impl Iterator<Item = (DVec3, f64)> {
        let horner = Horner::new(self.hull);
        let inner = (1..self.steps).map(move |step| {
            let share = f64::from(step) / f64::from(self.steps);
            (horner.point(share), share)
        });
        self.start.map(|start| (start, 0.0)).into_iter().chain(inner).chain([(self.end, 1.0)])
    }
}

/// What to do with part of a span.
enum Action {
    Skip,
    Halve,
    Steps(u32),
}

impl Subdivider {
    pub fn new(detail: &Detail) -> Result<Self, Error> {
        detail.quality.validate()?;
        let project = |(camera, viewport)| Projection::new(&camera, viewport, DepthDirection::Reversed);
        Ok(Self { quality: detail.quality, projection: detail.view.map(project).transpose()? })
    }

    /// Visits the pieces of a curve that can be seen, in order.
    pub fn cut<E: From<Error>>(
        &self,
        curve: &Curve,
        stroke: &Stroke,
        visit: impl FnMut(Piece) -> Result<(), E>,
    ) -> Result<(), E> {
        self.cut_spans(curve, stroke, 0..curve.span_count(), visit)
    }

    /// The same for some of its spans.
    pub fn cut_spans<E: From<Error>>(
        &self,
        curve: &Curve,
        stroke: &Stroke,
        mut spans: std::ops::Range<usize>,
        mut visit: impl FnMut(Piece) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut joined = false;
        spans.try_for_each(|index| {
            joined = joined && !curve.jumps_before(index);
            self.cut_span(curve, stroke, index, &mut joined, &mut visit)
        })
    }

    /// Visits the pieces of one span. `joined` says whether a piece ends where the next would start.
    pub fn cut_span<E: From<Error>>(
        &self,
        curve: &Curve,
        stroke: &Stroke,
        index: usize,
        joined: &mut bool,
        mut visit: impl FnMut(Piece) -> Result<(), E>,
    ) -> Result<(), E> {
        let view = self.projection.as_ref().map(|projection| (projection, projection.margin(stroke)));
        let span = curve.span(index);
        let closes = curve.is_closed() && index + 1 == curve.span_count();
        let span_end = if closes { xyz(curve.span(0).start()) } else { xyz(span.end()) };
        // Second halves that wait for their turn, each with its start and its depth.
        let mut waiting: Vec<(Hull, f64, u32)> = Vec::new();
        let mut next = Some((Hull::new(&span), 0.0, 0));
        while let Some((hull, from, depth)) = next.take().or_else(|| waiting.pop()) {
            let width = 1.0 / (1u64 << depth) as f64;
            match self.classify(&hull, view, depth)? {
                Action::Skip => *joined = false,
                Action::Halve => {
                    let (left, right) = hull.split(0.5);
                    waiting.push((right, from + width / 2.0, depth + 1));
                    next = Some((left, from, depth + 1));
                }
                Action::Steps(steps) => {
                    let point = |i: usize| hull.origin + hull.points[i].truncate() / hull.points[i].w;
                    let range = [from, from + width];
                    let end = if range[1] == 1.0 { span_end } else { point(hull.degree()) };
                    visit(Piece { hull: &hull, span: index, range, steps, start: (!*joined).then(|| point(0)), end })?;
                    *joined = true;
                }
            }
        }
        Ok(())
    }

    fn classify(&self, hull: &Hull, view: Option<(&Projection, Margin)>, depth: u32) -> Result<Action, Error> {
        let tolerance = if let Quality::Tolerance(tolerance) = self.quality { tolerance } else { 1.0 };
        let visibility = match view {
            Some((projection, margin)) => hull.visibility(projection, margin, tolerance),
            None if hull.degree() <= 1 => return Ok(Action::Steps(1)),
            None => Visibility::InFront { inside: true, steps: wang_steps(&hull.points, tolerance) },
        };
        let (inside, steps) = match (visibility, self.quality) {
            (Visibility::Hidden, _) => return Ok(Action::Skip),
            _ if hull.degree() <= 1 => return Ok(Action::Steps(1)),
            (_, Quality::Segments(count)) => return Ok(Action::Steps(count)),
            (Visibility::CrossesNearPlane, _) if depth < MAX_HALVINGS => return Ok(Action::Halve),
            (Visibility::CrossesNearPlane, _) => {
                let scale = view.map_or(1.0, |(projection, _)| projection.pixels_per_unit / projection.near);
                return Err(unreachable(tolerance, hull.size() * scale));
            }
            (Visibility::InFront { inside, steps }, _) => (inside, steps),
        };
        if steps <= 1.0 {
            return Ok(Action::Steps(1));
        }
        // On the screen a span's weights are its own times the depth.
        let (mut min_weight, mut max_weight, mut max_depth, mut reach) = (f64::INFINITY, 0f64, 0f64, 0f64);
        let shown = view.map_or(DVec3::ONE, |(projection, _)| projection.axis_weights());
        for (point, offset) in hull.points.iter().zip(hull.offsets()) {
            let w = view.map_or(1.0, |(projection, _)| projection.screen(hull.origin + offset).w);
            (min_weight, max_weight) = (min_weight.min(w * point.w), max_weight.max(w * point.w));
            (max_depth, reach) = (max_depth.max(w), reach.max((offset * shown).abs().max_element()));
        }
        let scale = view.map_or(1.0, |(projection, _)| projection.pixels_per_unit / max_depth);
        let rounding = rounding((hull.origin * shown).abs().max_element(), reach, hull.degree()) * scale;
        if tolerance < 2.0 * rounding {
            return Err(unreachable(tolerance, rounding));
        }
        let loose = !inside || max_weight > 2.0 * min_weight || (hull.degree() > 5 && depth < HIGH_DEGREE_HALVINGS);
        if steps > FEW_STEPS && loose && depth < MAX_HALVINGS {
            return Ok(Action::Halve);
        }
        let left = 1.0 - ROUNDING_SHARE.max(rounding / tolerance);
        Ok(Action::Steps((steps / left.sqrt()).ceil() as u32))
    }
}

/// How far f64 may misplace a vertex, given the largest coordinate of its span's origin and of
/// the offsets from it.
fn rounding(origin: f64, reach: f64, degree: usize) -> f64 {
    f64::EPSILON * (origin + 4.0 * (degree + 1) as f64 * reach)
}

fn unreachable(tolerance: f64, rounding: f64) -> Error {
    Error::ToleranceUnreachable { tolerance, least: 2.0 * rounding, precision: "f64" }
}
