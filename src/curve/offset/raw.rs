//! The raw offset of a closed run of edges: each moved to its left, and joined to the next.

use glam::{DVec2, DVec3};

use super::{
    Corners,
    edge::{Bend, Edge, Role, weld},
};
use crate::curve::net::{Net, SpaceNet};

/// A mitre is cut off at this many times the distance from its corner, as SVG's is by default.
const MITER_LIMIT: f64 = 4.0;

#[derive(Clone, Copy)]
pub(super) struct Rules {
    /// Above 0.
    pub distance: f64,
    pub tolerance: f64,
    pub corners: Corners,
    /// Lengths up to this are rounding.
    pub noise: f64,
    /// Each edge moves up to twice this much further, by an amount of its own, so that none coincide.
    pub nudge: f64,
}

/// The offset of a smooth part of the source.
struct Side {
    edge: Edge,
    part: Part,
}

/// What a join needs to know of a smooth part of the source.
#[derive(Clone, Copy)]
struct Part {
    /// Where it starts.
    corner: DVec2,
    /// Its directions at the two ends.
    tangents: [DVec2; 2],
    /// Whether its offset is a line or an arc that runs the same way.
    is_exact: bool,
    /// Whether the offset of a spline runs backwards here, and the edge is only its chord.
    is_backward: bool,
    /// Whether it starts inside a span, where only a cusp can make a corner.
    is_inner: bool,
}

pub(super) struct RawLoop {
    pub edges: Vec<Edge>,
    /// Whether the band between the source and the loop has no fold: all its sides are exact, and all were trimmed
    /// where they overlapped.
    pub is_unfolded: bool,
    /// The parts of the first and of the latest side.
    ends: Option<[Part; 2]>,
}

impl RawLoop {
    /// The loop round edges whose roles say what it is for. `seed` varies the nudges.
    pub fn new(source: &[Edge], rules: &Rules, seed: u64) -> Self {
        let mut raw = Self { edges: Vec::with_capacity(2 * source.len()), is_unfolded: true, ends: None };
        for (index, edge) in source.iter().enumerate() {
            let mut distance = rules.distance;
            if rules.nudge > 0.0 {
                // Where the two sides of an open curve coincide, the shown one lies outside.
                let least = if edge.role == Role::Hidden { 0.5 } else { 1.25 };
                distance += rules.nudge * (least + 0.75 * fastrand::Rng::with_seed(seed + index as u64).f64());
            }
            let side = match edge.bend {
                Bend::Straight => Side::of_line([edge.from, edge.to], distance),
                Bend::Arc(slope) => Side::of_arc(edge, slope, distance, rules.noise),
                Bend::Spline(_) => {
                    raw.add_spline(edge, distance, rules);
                    continue;
                }
            };
            raw.add(side, edge.role, rules);
        }
        if let (Some([first, last]), Some(mut edge)) = (raw.ends, raw.edges.first().cloned()) {
            raw.is_unfolded &= join(&mut raw.edges, &mut edge, [&last, &first], rules);
            // A single side is also the last, so the join may have moved its other end.
            raw.edges[0] = Edge { to: raw.edges[0].to, ..edge };
        }
        weld(&mut raw.edges, 2.0 * rules.noise, true);
        raw
    }

    #[inline(always)]
    fn add(&mut self, Side { mut edge, part }: Side, role: Role, rules: &Rules) {
        edge.role = role;
        self.is_unfolded &= part.is_exact;
        if let Some([_, latest]) = &mut self.ends {
            self.is_unfolded &= join(&mut self.edges, &mut edge, [latest, &part], rules);
            *latest = part;
        } else {
            self.ends = Some([part; 2]);
        }
        self.edges.push(edge);
    }

    fn add_spline(&mut self, edge: &Edge, distance: f64, rules: &Rules) {
        let mut sides: Vec<Side> = Vec::new();
        add_spline_sides(&mut sides, &edge.net(), &Rules { distance, ..*rules });
        self.is_unfolded = false;
        for (place, mut side) in sides.into_iter().enumerate() {
            side.part.is_inner = place > 0;
            self.add(side, edge.role, rules);
        }
    }
}

impl Side {
    #[inline]
    fn new([from, to]: [DVec2; 2], tangents: [DVec2; 2], distance: f64) -> Self {
        let edge = Edge::new(from + tangents[0].perp() * distance, to + tangents[1].perp() * distance, Bend::Straight);
        Self { edge, part: Part { corner: from, tangents, is_exact: false, is_backward: false, is_inner: false } }
    }

    #[inline]
    fn of_line([from, to]: [DVec2; 2], distance: f64) -> Self {
        let mut side = Self::new([from, to], [(to - from) / from.distance(to); 2], distance);
        side.part.is_exact = true;
        side
    }

    #[inline]
    fn of_arc(edge: &Edge, slope: f64, distance: f64, noise: f64) -> Self {
        let half_turn = DVec2::new(1.0, slope).normalize();
        let along = edge.chord() / edge.chord().length();
        let tangents = [DVec2::new(half_turn.x, -half_turn.y).rotate(along), half_turn.rotate(along)];
        let mut side = Self::new([edge.from, edge.to], tangents, distance);
        // Past the centre the offset runs backwards and is of no use, so its chord will do.
        if side.edge.chord().dot(along) > noise {
            side.edge.bend = Bend::Arc(slope);
            side.part.is_exact = true;
        }
        side
    }
}

/// Halves a spline until a cubic follows each piece's offset, or the piece is too small to matter.
fn add_spline_sides(sides: &mut Vec<Side>, net: &SpaceNet, rules: &Rules) {
    if let Some(side) = cubic_beside(net, rules) {
        sides.push(side);
    } else if net.bounds().size() > rules.tolerance / 8.0 {
        net.halves().iter().for_each(|half| add_spline_sides(sides, half, rules));
    } else if net.chord().length() > rules.noise {
        sides.push(Side::of_line([net.start().truncate(), net.end().truncate()], rules.distance));
    }
}

/// A cubic with the offset's ends and end directions, if it stays within a quarter of the tolerance.
///
/// The offset is smooth in the source's parameter even where it has a cusp, so none is looked for.
fn cubic_beside(net: &SpaceNet, rules: &Rules) -> Option<Side> {
    let axis = net.chord().try_normalize()?;
    let is_gentle = net.legs().all(|leg| leg.dot(axis) >= 0.7 * leg.length() - rules.noise)
        && net.weights.iter().all(|weight| (0.25..=4.0).contains(&(weight / net.weights[0])));
    if !is_gentle {
        return None;
    }
    let is_long = |leg: &DVec3| leg.length() > rules.noise;
    let tangents = [net.legs().find(is_long)?, net.legs().rfind(is_long)?].map(|leg| leg.truncate().normalize());
    let mut side = Side::new([net.start().truncate(), net.end().truncate()], tangents, rules.distance);
    let beside = |t: f64| {
        let [point, velocity] = net.at(t).map(DVec3::truncate);
        point + velocity.perp() * (rules.distance / velocity.length())
    };
    // These are the handles of the cubic through the offset's points at a third and two thirds.
    let Edge { from, to, .. } = side.edge;
    let [first, second] = [beside(1.0 / 3.0), beside(2.0 / 3.0)];
    let leaving = (first - from) * 3.0 - (second - from) * 1.5 + (to - from) / 3.0;
    let arriving = (second - to) * 3.0 - (first - to) * 1.5 + (from - to) / 3.0;
    let cubic = [from, from + tangents[0] * leaving.dot(tangents[0]), to + tangents[1] * arriving.dot(tangents[1]), to];
    let follows = |t: f64| cubic.at(t)[0].distance(beside(t)) <= rules.tolerance / 4.0;
    if ![0.5, 0.15, 0.85, 0.03, 0.97, 0.3, 0.7].into_iter().all(follows) {
        return None;
    }
    side.part.is_backward = cubic.legs().all(|leg| leg.dot(axis.truncate()) <= 0.0);
    if side.part.is_backward {
        return Some(side);
    }
    side.edge.bend = Bend::Spline(SpaceNet::polynomial(&cubic.map(|point| point.extend(0.0))).into());
    Some(side)
}

/// Leads from the last of the edges to `next`. Those two are the offsets of `before` and `after`.
/// Returns whether that left no fold.
#[inline(always)]
fn join(edges: &mut Vec<Edge>, next: &mut Edge, [before, after]: [&Part; 2], rules: &Rules) -> bool {
    let Some(last) = edges.last_mut() else { return true };
    let [arriving, leaving] = [before.tangents[1], after.tangents[0]];
    let (sine, cosine) = (arriving.perp_dot(leaving), arriving.dot(leaving));
    let ends = [last.to, next.from];
    let are_exact = before.is_exact && after.is_exact;
    if are_exact && cosine > 0.0 && (ends[1] - ends[0]).abs().element_sum() <= rules.noise / 16.0 {
        next.from = last.to;
        return true;
    }
    let is_hidden = last.role == Role::Hidden || next.role == Role::Hidden;
    let role = if is_hidden { Role::Hidden } else { Role::Shown };
    // Either way round a cusp is right, since the arc on its inside lies within the distance.
    let is_cusp = cosine < 0.0 && sine.abs() < 1e-6;
    let half_tangent = sine.abs() / (1.0 + cosine);
    let reach = rules.distance * half_tangent;
    let is_trimmable = are_exact && sine > 0.0 && cosine > -0.4;
    if is_trimmable && trim([last, next], [arriving, leaving], reach, rules.noise) {
        return true;
    }
    if before.is_backward && after.is_backward && cosine > 0.0 && sine.abs() < 1e-6 {
        // Beside a cusp a backward stretch hugs the result, and would break it by sticking out.
        last.to = after.corner;
        next.from = after.corner;
    } else if cosine > 0.0 && is_smooth([last, next], sine, rules) {
        close_gap(last, next);
    } else if sine > 0.0 && !is_cusp {
        // The sides overlap here, and the chord between their ends is cut away with the overlap.
        edges.push(Edge { role, ..Edge::new(ends[0], ends[1], Bend::Straight) });
    } else if rules.corners == Corners::Miter && !(is_hidden || after.is_inner || is_cusp) {
        let half_cosine = ((1.0 + cosine) / 2.0).sqrt();
        let cut_off = rules.distance * (MITER_LIMIT - half_cosine) / (half_cosine * half_tangent);
        let tips = [ends[0] + arriving * reach.min(cut_off), ends[1] - leaving * cut_off];
        let tips = [tips[0], if reach <= cut_off { tips[0] } else { tips[1] }];
        let lines = [[ends[0], tips[0]], tips, [tips[1], ends[1]]];
        edges.extend(lines.map(|[from, to]| Edge::new(from, to, Bend::Straight)));
    } else {
        // This form of the tangent of half the turn keeps its digits near a half turn.
        let slope = if cosine < 0.0 { (cosine - 1.0) / sine.abs().max(1e-100) } else { -half_tangent };
        let role = if is_hidden || after.is_inner { role } else { Role::Corner(after.corner) };
        Edge::add_arc(edges, ends, slope, role);
    }
    sine <= 0.0 && !is_cusp
}

/// Cuts two lines or arcs back to where they cross, if that is near their ends and on both. Lines
/// cross `reach` from their ends. The general search would find the same, in ten times the time.
#[inline]
fn trim([last, next]: [&mut Edge; 2], [arriving, leaving]: [DVec2; 2], reach: f64, noise: f64) -> bool {
    let curvatures = [last.curvature(), next.curvature()];
    let mut point = last.to - arriving * reach;
    if curvatures == [0.0; 2] && arriving.perp_dot(leaving) > 1e-3 {
        // Nudged lines lie at different distances, and must both keep theirs.
        point += arriving * ((next.from - point).perp_dot(leaving) / arriving.perp_dot(leaving));
    } else if curvatures != [0.0; 2] {
        // Newton's method solves `curvature·|p|² = 2 tangent × p` for both, where p is measured from each one's end.
        let mut step = DVec2::INFINITY;
        for _ in 0..6 {
            let [p, q] = [point - last.to, point - next.from];
            let slopes = [p * curvatures[0] - arriving.perp(), q * curvatures[1] - leaving.perp()];
            let misses = [p.dot(slopes[0] - arriving.perp()), q.dot(slopes[1] - leaving.perp())];
            step =
                (slopes[1].perp() * misses[0] - slopes[0].perp() * misses[1]) / (2.0 * slopes[0].perp_dot(slopes[1]));
            point += step;
            if step.length_squared() <= 1e-16 * reach * reach {
                break;
            }
        }
        let is_near = point.distance_squared(last.to - arriving * reach) <= 0.25 * reach * reach;
        if !(is_near && step.length_squared() <= 1e-16 * reach * reach) {
            return false;
        }
    }
    let is_on = |edge: &Edge| (point - edge.from).dot(edge.to - point) > 0.0;
    // A line may be used up exactly, as it is wherever a step is as high as the distance.
    let uses_up = |edge: &Edge, end: DVec2| edge.is_straight() && (point - end).abs().element_sum() <= noise / 16.0;
    let fits = (is_on(last) || uses_up(last, last.from)) && (is_on(next) || uses_up(next, next.to));
    if fits {
        last.move_ends([last.from, point], curvatures[0]);
        next.move_ends([point, next.to], curvatures[1]);
    }
    fits
}

/// Whether a kink is too slight for an edge of its own, as those are that rounding leaves in files.
fn is_smooth([last, next]: [&Edge; 2], sine: f64, rules: &Rules) -> bool {
    let gap = rules.distance * sine.abs();
    let is_approximate = [last, next].iter().any(|edge| matches!(edge.bend, Bend::Spline(_)));
    gap * sine.abs() <= 64.0 * rules.noise + rules.nudge && gap <= rules.tolerance
        || (gap <= rules.tolerance / 16.0 && (is_approximate || sine.abs() <= 1e-4))
}

/// Lengthens or shortens one of two edges so that they meet.
fn close_gap(last: &mut Edge, next: &mut Edge) {
    if last.is_straight() {
        last.to = next.from;
    } else {
        next.move_ends([last.to, next.to], next.curvature());
    }
}
