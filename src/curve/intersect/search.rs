//! Halving two spans until each pair of pieces is apart, or simple enough to solve.

use smallvec::SmallVec;

use super::{
    contact::Contact,
    lines,
    side_by_side::{self, Verdict},
};
use crate::curve::net::{Net, Vector, lower, upper};

pub(super) type Contacts = SmallVec<[Contact; 4]>;

/// Pieces wider than this share of their span are halved without a look at the gap between them,
/// which costs as much as some twenty halvings.
const WIDEST_SIDE_BY_SIDE: f64 = 1.0 / 32.0;

struct Piece<N: Net> {
    net: N,
    range: [f64; 2],
    min: N::Vector,
    max: N::Vector,
}

impl<N: Net> Piece<N> {
    #[inline]
    fn new(net: N, range: [f64; 2]) -> Self {
        let min = net.points()[1..].iter().copied().fold(net.start(), Vector::lower);
        let max = net.points()[1..].iter().copied().fold(net.start(), Vector::upper);
        Self { net, range, min, max }
    }

    #[inline(always)]
    fn halves(&self) -> [Self; 2] {
        let [start, end] = self.range;
        let middle = 0.5 * (start + end);
        let [first, second] = self.net.halves();
        [Self::new(first, [start, middle]), Self::new(second, [middle, end])]
    }

    #[inline]
    fn width(&self) -> f64 {
        self.range[1] - self.range[0]
    }

    /// A piece whose parameters have no digits left counts as linear, so that halving always ends.
    #[inline]
    fn is_linear(&self, reach: f64) -> bool {
        self.net.is_linear(reach / 16.0) || self.width() <= f64::EPSILON
    }
}

/// Adds contacts that cover all parameters at which two spans are within `reach`.
pub(super) fn search<N: Net>(a: N, b: N, reach: f64, contacts: &mut Contacts) {
    Search { reach, contacts }.visit(&Piece::new(a, [0.0, 1.0]), &Piece::new(b, [0.0, 1.0]));
}

struct Search<'a> {
    reach: f64,
    contacts: &'a mut Contacts,
}

impl Search<'_> {
    #[inline(always)]
    fn visit<N: Net>(&mut self, a: &Piece<N>, b: &Piece<N>) {
        if (a.min - b.max).upper(b.min - a.max).largest() <= self.reach {
            self.resolve(a, b);
        }
    }

    fn resolve<N: Net>(&mut self, a: &Piece<N>, b: &Piece<N>) {
        let (nets, reach) = ([&a.net, &b.net], self.reach);
        if are_apart(nets, reach) {
            return;
        }
        let are_linear = [a.is_linear(reach), b.is_linear(reach)];
        let is_narrow = |side: usize, piece: &Piece<N>| are_linear[side] || piece.width() <= WIDEST_SIDE_BY_SIDE;
        let verdict = if are_linear == [true; 2] {
            let chords = [a.net.chord(), b.net.chord()];
            lines::between_segments(chords, b.net.start() - a.net.start(), reach).map_or(Verdict::Apart, Verdict::Near)
        } else if let Some(contact) = at_shared_end(nets, reach).or_else(|| at_clear_angle(nets, reach)) {
            Verdict::Near(contact)
        } else if is_narrow(0, a) && is_narrow(1, b) {
            side_by_side::compare(nets, reach)
        } else {
            Verdict::Undecided
        };
        match verdict {
            Verdict::Apart => {}
            Verdict::Near(contact) => self.contacts.push(contact.within([a.range, b.range])),
            Verdict::Undecided => self.halve(a, b, are_linear),
        }
    }

    /// Halves each piece that is neither linear nor much smaller than the other.
    #[inline(always)]
    fn halve<N: Net>(&mut self, a: &Piece<N>, b: &Piece<N>, are_linear: [bool; 2]) {
        let sizes = [(a.max - a.min).largest(), (b.max - b.min).largest()];
        let stays = |own: usize| are_linear[own] || (!are_linear[1 - own] && 2.0 * sizes[own] < sizes[1 - own]);
        if stays(0) {
            b.halves().iter().for_each(|half| self.visit(a, half));
        } else if stays(1) {
            a.halves().iter().for_each(|half| self.visit(half, b));
        } else {
            let others = b.halves();
            for half in &a.halves() {
                self.visit(half, &others[0]);
                self.visit(half, &others[1]);
            }
        }
    }
}

/// Whether a direction across either chord separates the two hulls.
#[inline(always)]
fn are_apart<N: Net>([a, b]: [&N; 2], reach: f64) -> bool {
    separates([a, b], a.chord().across(b.start() + b.end() - a.start() * 2.0), reach)
        || separates([a, b], b.chord().across(a.start() + a.end() - b.start() * 2.0), reach)
        || a.chord().common_normal(b.chord()).is_some_and(|normal| separates([a, b], normal, reach))
}

#[inline(always)]
fn separates<N: Net>([a, b]: [&N; 2], axis: N::Vector, reach: f64) -> bool {
    let gap = gap_along([a.points(), b.points()], axis, 0.0);
    gap * gap.abs() > reach * reach * axis.square()
}

/// How far apart two hulls are along an axis, in its own lengths, once the second is raised by `lift`.
#[inline(always)]
pub(super) fn gap_along<V: Vector>([a, b]: [&[V]; 2], axis: V, lift: f64) -> f64 {
    let [own, other] = [extent(a, axis), extent(b, axis)];
    upper(own[0] - other[1] - lift, other[0] + lift - own[1])
}

#[inline(always)]
fn extent<V: Vector>(points: &[V], axis: V) -> [f64; 2] {
    let [mut low, mut high] = [points[0].dot(axis); 2];
    for point in &points[1..] {
        low = lower(low, point.dot(axis));
        high = upper(high, point.dot(axis));
    }
    [low, high]
}

/// The only contact of two pieces that leave a shared end in clearly different directions.
#[inline]
fn at_shared_end<N: Net>([a, b]: [&N; 2], reach: f64) -> Option<Contact> {
    let gaps = [a.start() - b.start(), a.start() - b.end(), a.end() - b.start(), a.end() - b.end()];
    let gaps = [gaps[0].square(), gaps[1].square(), gaps[2].square(), gaps[3].square()];
    let least = lower(lower(gaps[0], gaps[1]), lower(gaps[2], gaps[3]));
    if least > reach * reach {
        return None;
    }
    let pair = gaps.iter().position(|&gap| gap == least)?;
    let [i, j] = [pair / 2, pair % 2];
    let at = [i as f64, j as f64];
    let distance = least.sqrt() / reach;
    // Ends that are not one point may have a nearer place beside them.
    let is_only = distance < Contact::MEETS && part_ways([a.points(), b.points()], [i, j], reach);
    is_only.then_some(Contact { at, distance, zones: [[at[0]; 2], [at[1]; 2]], heads_left: None, overlap: None })
}

/// Whether two nets lie in opposite cones from these of their ends, where 0 is the start and 1 the end.
#[inline]
pub(super) fn part_ways<V: Vector>(nets: [&[V]; 2], ends: [usize; 2], reach: f64) -> bool {
    let [own, other] = nets;
    let corners = [own[ends[0] * (own.len() - 1)], other[ends[1] * (other.len() - 1)]];
    let chords =
        [own[(1 - ends[0]) * (own.len() - 1)] - corners[0], other[(1 - ends[1]) * (other.len() - 1)] - corners[1]];
    let axis = chords[0] * (1.0 / chords[0].norm()) - chords[1] * (1.0 / chords[1].norm());
    let is_long = lower(chords[0].dot(axis), -chords[1].dot(axis)) > 4.0 * reach;
    is_long && lies_in_cone(own, corners[0], axis) && lies_in_cone(other, corners[1], axis * -1.0)
}

/// Whether all points lie within 84° of a direction from a corner.
#[inline(always)]
fn lies_in_cone<V: Vector>(points: &[V], corner: V, axis: V) -> bool {
    let least = 0.01 * axis.square();
    let mut is_inside = true;
    for &point in points {
        let along = (point - corner).dot(axis);
        is_inside &= along * along.abs() >= least * (point - corner).square();
    }
    is_inside
}

/// Pieces that share no direction meet at most once (Sederberg and Meyers, 1988), and Newton's
/// method finds where. `None` proves nothing.
#[inline(always)]
fn at_clear_angle<N: Net>([a, b]: [&N; 2], reach: f64) -> Option<Contact> {
    let chords = [a.chord(), b.chord()];
    let normal = chords[0].normal(chords[1]);
    let least = |least: f64, own: N::Vector| b.legs().fold(least, |least, leg| lower(least, own.area(leg, normal)));
    let least_area = a.legs().fold(f64::INFINITY, least) * (a.legs().count() * b.legs().count()) as f64;
    if least_area <= 0.0 || least_area <= lines::clear_area(chords, reach) * normal.length() {
        return None;
    }
    let guess = lines::crossing(chords, b.start() - a.start());
    if guess.iter().any(|t| !(-0.25..=1.25).contains(t)) {
        return None;
    }
    let mut at = [guess[0].clamp(0.0, 1.0), guess[1].clamp(0.0, 1.0)];
    for _ in 0..8 {
        let [[from, own], [to, other]] = [a.at(at[0]), b.at(at[1])];
        let next = lines::nearest([own, other], to - from, at);
        let steps = [next[0] - at[0], next[1] - at[1]];
        let distance = (to - from + other * steps[1] - own * steps[0]).square();
        // The error after a step is about the square of that step.
        if upper(steps[0].abs(), steps[1].abs()) < 2e-8 {
            return (distance <= reach * reach).then(|| lines::passing([own, other], next, distance.sqrt(), reach));
        }
        at = next;
    }
    None
}
