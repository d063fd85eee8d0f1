//! Pieces that run in nearly one direction, as they do at a touch or in an overlap.
//!
//! Their hulls part only once they are flatter than the gap between them, which for curves 1e-11
//! apart takes a million pieces. The gap itself, as a function of the distance along them, is far
//! flatter than either curve, so this samples it and compares it with a line.

use super::{contact::Contact, lines::within};
use crate::curve::net::{Net, Vector};

pub(super) enum Verdict {
    Apart,
    Near(Contact),
    Undecided,
}

/// The inner places at which the gap is sampled. They are uneven, so that no symmetry hides a bend.
const SAMPLES: [f64; 3] = [0.17, 0.5, 0.79];

pub(super) fn compare<N: Net>(nets: [&N; 2], reach: f64) -> Verdict {
    let axis = nets[0].chord() * (1.0 / nets[0].chord().norm());
    let runs_along = |net: &&N| {
        let sign = net.chord().dot(axis).signum();
        net.legs().all(|leg| sign * leg.dot(axis) >= 0.95 * leg.norm() - reach / 64.0)
    };
    if !nets.iter().all(runs_along) {
        return Verdict::Undecided;
    }
    let [own, other] = nets.map(|net| [net.start().dot(axis), net.end().dot(axis)]);
    let start = own[0].max(other[0].min(other[1]));
    let length = own[1].min(other[0].max(other[1])) - start;
    if length < -reach {
        return Verdict::Apart;
    }
    let parameters = |level: f64| nets.map(|net| net.reaching(axis, level, [0.0, 1.0]));
    let gap_at = |[s, t]: [f64; 2]| nets[1].at(t)[0] - nets[0].at(s)[0];
    let gap = |share: f64| gap_at(parameters(start + length * share));
    let first = gap(0.0);
    let change = gap(1.0) - first;
    let bend = SAMPLES.iter().map(|&share| (gap(share) - first - change * share).norm()).fold(0.0, f64::max);
    let Some([low, high]) = within(first, change, reach + 2.0 * bend) else { return Verdict::Apart };
    if bend > reach / 16.0 {
        return Verdict::Undecided;
    }
    let is_level = change.norm() + bend <= reach / 512.0;
    let share = least(|share| gap(share).square(), [low, high], if is_level { 0 } else { 40 });
    let at = parameters(start + length * share);
    // Neighbouring pieces have other axes, and the margin makes their zones touch these.
    let from = parameters(start + length.max(0.0) * low - reach);
    let to = parameters(start + length.max(0.0) * high + reach);
    let zones = [0, 1].map(|side| [from[side].min(to[side]), from[side].max(to[side])]);
    Verdict::Near(Contact { at, distance: gap_at(at).norm() / reach, zones, heads_left: None, overlap: None })
}

/// Where a function is least in a range, ends included, by golden-section search.
fn least(function: impl Fn(f64) -> f64, [mut low, mut high]: [f64; 2], steps: usize) -> f64 {
    const GOLDEN: f64 = 0.381_966_011_250_105;
    let sample = |at: f64| (function(at), at);
    let ends = [sample(low), sample(high)];
    let mut best = sample(low + GOLDEN * (high - low));
    for _ in 0..steps {
        let far = if high - best.1 > best.1 - low { high } else { low };
        let mut other = sample(best.1 + GOLDEN * (far - best.1));
        if other.0 < best.0 {
            std::mem::swap(&mut best, &mut other);
        }
        *if other.1 < best.1 { &mut low } else { &mut high } = other.1;
    }
    ends.into_iter().fold(best, |best, end| if end.0 <= best.0 { end } else { best }).1
}
