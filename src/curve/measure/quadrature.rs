//! The length of one span, and its inverse.
//!
//! Quadrature alone can step over a cusp, a tiny loop or the spike that a large weight makes, and
//! still report a small error. So a span is first cut until each piece's control polygon proves it
//! regular, or pins its length between chord and polygon.

use smallvec::SmallVec;

use super::piece::{Cubic, General, Measurable};
use crate::curve::{Span, span::distance};

/// The 15 nodes of the Gauss-Kronrod rule on 0 to 1, and then the end, whose speed Newton's method needs.
#[rustfmt::skip]
const NODES: [f64; 16] = [
    0.00427231443959368, 0.025446043828620736, 0.06756778832011547, 0.12923440720030277, 0.20695638226615443,
    0.2970774243113014, 0.39610752249605075, 0.5, 0.6038924775039493, 0.7029225756886985, 0.7930436177338456,
    0.8707655927996972, 0.9324322116798845, 0.9745539561713793, 0.9957276855604064, 1.0,
];
#[rustfmt::skip]
const KRONROD: [f64; 16] = [
    0.011467661005264612, 0.03154604631498928, 0.052395005161125094, 0.07032662985776296, 0.08450236331963396,
    0.09517528903239271, 0.10221647003764944, 0.10474107054236391, 0.10221647003764944, 0.09517528903239271,
    0.08450236331963396, 0.07032662985776296, 0.052395005161125094, 0.03154604631498928, 0.011467661005264612, 0.0,
];
/// The Gauss rule uses every other node.
#[rustfmt::skip]
const GAUSS: [f64; 16] = [
    0.0, 0.06474248308443485, 0.0, 0.13985269574463832, 0.0, 0.19091502525255946, 0.0, 0.2089795918367347, 0.0,
    0.19091502525255946, 0.0, 0.13985269574463832, 0.0, 0.06474248308443485, 0.0, 0.0,
];

/// The finest relative accuracy that rounding lets a piece confirm.
pub(super) const FINEST: f64 = 2e-14;
/// The relative accuracy of every length for which none is given.
pub(super) const ACCURACY: f64 = 1e-9;
/// Pieces this deep are shorter than rounding, even with the weights far apart.
const MAX_DEPTH: u32 = 100;

/// Sums lengths, and the work that they took.
pub(in crate::curve) struct Meter {
    accuracy: f64,
    pub max_steps: usize,
    pub steps: usize,
    pub length: f64,
    pub error: f64,
    pub ran_out: bool,
    /// A lower bound on the current span's length.
    longest_chord: f64,
}

/// Runs `$body` with `$piece` bound to a span in the fastest storage that fits it.
macro_rules! with_piece {
    ($span:expr, |$piece:ident| $body:expr) => {
        match ($span.is_rational(), $span.dimension, $span.coordinates.len()) {
            (false, 2, 8) => with_piece!(@ Cubic::<2>::new(&$span.coordinates), $piece, $body),
            (false, 3, 12) => with_piece!(@ Cubic::<3>::new(&$span.coordinates), $piece, $body),
            (false, ..) => with_piece!(@ General::<false>::new($span), $piece, $body),
            (true, ..) => with_piece!(@ General::<true>::new($span), $piece, $body),
        }
    };
    (@ $value:expr, $piece:ident, $body:expr) => {{
        let $piece = $value;
        $body
    }};
}

impl Meter {
    pub fn new(accuracy: f64) -> Self {
        let accuracy = accuracy.max(FINEST);
        Self { accuracy, max_steps: usize::MAX, steps: 0, length: 0.0, error: 0.0, ran_out: false, longest_chord: 0.0 }
    }

    /// Measures a span, and returns its length.
    pub fn add(&mut self, span: &Span) -> f64 {
        if span.coordinates.len() <= 2 * span.dimension {
            let length = distance(span.start(), span.end());
            self.steps += 1;
            self.length += length;
            return length;
        }
        self.longest_chord = 0.0;
        let length = with_piece!(span, |piece| self.measure(&piece, 0.0, 0, &mut |_, _, _, _| ()));
        self.length += length;
        length
    }

    /// The length of a piece that starts at the local parameter `start` and is `depth` halvings
    /// deep. `visit` sees each final piece in order, with its start, depth and length.
    fn measure<P: Measurable>(
        &mut self,
        piece: &P,
        start: f64,
        depth: u32,
        visit: &mut impl FnMut(&P, f64, u32, f64),
    ) -> f64 {
        self.steps += 1;
        let hull = piece.hull();
        self.longest_chord = self.longest_chord.max(hull.chord);
        let (mut length, mut error) = (hull.estimate(), (hull.polygon - hull.chord).abs() / 2.0);
        // Half the allowance goes by length, and half to cusps, of which there are fewer than 2·degree.
        let allowed = self.accuracy / 2.0 * hull.chord.max(self.longest_chord / (4 * piece.degree()) as f64);
        let mut is_done = error <= allowed;
        if hull.is_regular {
            let speeds = piece.speeds(&NODES);
            length = integrate(&speeds, &KRONROD);
            error = (length - integrate(&speeds, &GAUSS)).abs();
            is_done = error <= self.accuracy / 2.0 * length;
        }
        if !is_done && depth < MAX_DEPTH {
            // Each waiting half above this piece still needs its one step.
            if self.steps + depth as usize + 2 <= self.max_steps {
                let (left, right) = piece.split(0.5);
                let first = self.measure(&left, start, depth + 1, visit);
                return first + self.measure(&right, start + width(depth + 1), depth + 1, visit);
            }
            self.ran_out = true;
        }
        self.error += error;
        visit(piece, start, depth, length);
        length
    }
}

/// The share of its span's parameter that a piece covers.
#[inline]
fn width(depth: u32) -> f64 {
    f64::from_bits(u64::from(1023 - depth) << 52)
}

/// The length by one rule, from the speeds at the nodes.
#[inline]
fn integrate(speeds: &[f64; 16], weights: &[f64; 16]) -> f64 {
    let lanes: [f64; 4] =
        std::array::from_fn(|lane| (0..4).map(|i| speeds[4 * i + lane] * weights[4 * i + lane]).sum());
    (lanes[0] + lanes[2]) + (lanes[1] + lanes[3])
}

/// The parameter at which a final piece of this `length` has covered `wanted`, within `tolerance`;
/// and by how much it misses.
fn invert(piece: &impl Measurable, length: f64, wanted: f64, tolerance: f64) -> (f64, f64) {
    if wanted <= 0.0 || wanted >= length {
        return (if wanted <= 0.0 { 0.0 } else { 1.0 }, 0.0);
    }
    let is_regular = piece.hull().is_regular;
    let (mut low, mut high, mut t) = (0.0, 1.0, wanted / length);
    for step in 0..2 * MAX_DEPTH {
        let speeds = piece.speeds(&NODES.map(|node| node * t));
        let covered = if is_regular { t * integrate(&speeds, &KRONROD) } else { piece.split(t).0.hull().estimate() };
        let missed = (covered - wanted).abs();
        *(if covered < wanted { &mut low } else { &mut high }) = t;
        let newton = t + (wanted - covered) / speeds[15];
        let next = if newton > low && newton < high && step < 20 { newton } else { (low + high) / 2.0 };
        if missed <= tolerance || next <= low || next >= high {
            return (t, missed);
        }
        t = next;
    }
    (t, length)
}

impl Span {
    /// The arc length between two local parameters, in either order, to 1e-9 relative.
    #[cfg_attr(not(any(feature = "gpu", feature = "raster")), allow(dead_code, reason = "only strokes need it"))]
    pub(crate) fn length_between(&self, a: f64, b: f64) -> f64 {
        let (mut local, [a, b]) = (self.clone(), [a, b].map(|t| 1f64.min(0f64.max(t))));
        local.shift(-1.0, self.start());
        local.part(a.min(b), a.max(b)).measured_length()
    }

    /// The arc length, to 1e-9 relative.
    #[inline]
    pub(super) fn measured_length(&self) -> f64 {
        let is_planar = self.dimension == 2 && !self.is_rational();
        let quick = if is_planar { super::planar::length(&self.coordinates) } else { None };
        quick.unwrap_or_else(|| Meter::new(ACCURACY).add(self))
    }

    /// Measures the span, and finds the local parameter at each of some rising distances from its
    /// start, and by how much it misses. `distances` is given the length, which is also returned.
    pub(in crate::curve) fn locate_distances<I: IntoIterator<Item = f64>>(
        &self,
        accuracy: f64,
        distances: impl FnOnce(f64) -> I,
        mut found: impl FnMut(f64, f64),
    ) -> f64 {
        if self.degree() == 0 || (self.degree() == 1 && !self.is_rational()) {
            let length = distance(self.start(), self.end());
            distances(length).into_iter().for_each(|wanted| found(1f64.min(0f64.max(wanted / length)), 0.0));
            return length;
        }
        with_piece!(self, |whole| {
            let mut pieces: SmallVec<[_; 16]> = SmallVec::new();
            let total = Meter::new(accuracy).measure(&whole, 0.0, 0, &mut |piece, start, depth, length| {
                pieces.push((piece.clone(), start, depth, length));
            });
            let (mut index, mut passed): (usize, f64) = (0, 0.0);
            for wanted in distances(total) {
                while index + 1 < pieces.len() && passed + pieces[index].3 < wanted {
                    passed += pieces[index].3;
                    index += 1;
                }
                let (piece, start, depth, length) = &pieces[index];
                let (within, missed) = invert(piece, *length, wanted - passed, accuracy.max(FINEST) / 4.0 * total);
                found(if wanted >= total && total > 0.0 { 1.0 } else { start + within * width(*depth) }, missed);
            }
            total
        })
    }
}
