//! The arc length at each vertex of a curve, as they come in order.

use glam::DVec3;

use crate::{Curve, curve::xyz, stroke::arcs::ArcTable};

/// The outer nodes of Gauss and Legendre's rule of three points.
const NODE: f64 = 0.774_596_669_241_483_4;
/// That rule is trusted on a stretch that is at most so many times as long as its chord, and so has no cusp.
const STRAIGHT_ENOUGH: f64 = 1.02;

pub struct Odometer {
    pub table: ArcTable,
    /// The latest parameter, and the length in the world up to it.
    latest: [f64; 2],
    /// The span that it lies in, with the coefficients of its derivative if that is a quadratic or less.
    span: Option<(usize, Option<[DVec3; 3]>)>,
    local: f64,
}

impl Odometer {
    pub fn new(table: ArcTable) -> Self {
        Self { table, latest: [f64::NAN; 2], span: None, local: 0.0 }
    }

    /// The lengths in the world up to an edge's ends. A short step from its start costs a tenth of measuring afresh.
    pub fn lengths_to(&mut self, curve: &Curve, [start, end]: [f64; 2]) -> [f64; 2] {
        [self.length_to(curve, start, false), self.length_to(curve, end, true)]
    }

    fn length_to(&mut self, curve: &Curve, t: f64, is_step: bool) -> f64 {
        if t == self.latest[0] {
            return self.latest[1];
        }
        let (span, local) = curve.locate(t);
        let mut stepped: Option<f64> = None;
        if local > 0.0 && local < 1.0 {
            if self.span.is_none_or(|(known, _)| known != span) {
                self.span = Some((span, self.derivative(curve, span)));
                self.local = 0.0;
                self.latest[1] = self.table.at(curve, span, 0.0);
            }
            let derivative = self.span.and_then(|(_, derivative)| derivative).filter(|_| is_step);
            stepped = derivative.and_then(|derivative| short_length(derivative, self.local, local));
        } else {
            self.span = None;
        }
        let length = stepped.map_or_else(|| self.table.at(curve, span, local), |step| self.latest[1] + step);
        self.latest = [t, length];
        self.local = local;
        length
    }

    fn derivative(&self, curve: &Curve, span: usize) -> Option<[DVec3; 3]> {
        let span = curve.span(span);
        let mut points = span.points().map(xyz);
        let mut before = points.next().filter(|_| !span.is_rational())?;
        let mut legs = points.map(|point| self.table.as_measured(point - std::mem::replace(&mut before, point)));
        match [legs.next(), legs.next(), legs.next(), legs.next()] {
            [Some(a), Some(b), None, _] => Some([2.0 * a, 2.0 * (b - a), DVec3::ZERO]),
            [Some(a), Some(b), Some(c), None] => Some([3.0 * a, 6.0 * (b - a), 3.0 * (c - 2.0 * b + a)]),
            _ => None,
        }
    }
}

/// The length between two parameters, if the curve runs nearly straight from the first to the second.
fn short_length([constant, linear, square]: [DVec3; 3], from: f64, to: f64) -> Option<f64> {
    let half = (to - from) / 2.0;
    let weighted = |node: f64, weight: f64| -> DVec3 {
        let t = from + half * (1.0 + node);
        (constant + (linear + square * t) * t) * (weight * half)
    };
    let parts = [weighted(-NODE, 5.0 / 9.0), weighted(0.0, 8.0 / 9.0), weighted(NODE, 5.0 / 9.0)];
    let length = parts[0].length() + parts[1].length() + parts[2].length();
    let chord = parts[0] + parts[1] + parts[2];
    // A curve may turn back between an end and the nearest node.
    let goes_on = [from, to].into_iter().all(|t| (constant + (linear + square * t) * t).dot(chord) >= 0.0);
    (half > 0.0 && goes_on && length <= STRAIGHT_ENOUGH * chord.length()).then_some(length)
}
