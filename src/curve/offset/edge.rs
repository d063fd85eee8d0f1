//! A line, an arc or a piece of a spline in the plane.

use glam::{DVec2, DVec3};
use smallvec::SmallVec;

use crate::curve::{
    box_tree::Aabb,
    net::{Net, SpaceNet},
};

#[derive(Clone, Debug)]
pub(super) enum Bend {
    Straight,
    /// An arc of at most a quarter turn, by its *slope*: the tangent of half its angle, positive anticlockwise.
    /// It stays an exact arc wherever its ends are moved.
    Arc(f64),
    /// The edge's own ends replace the net's.
    Spline(Box<SpaceNet>),
}

/// What an edge of a raw loop is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Shown,
    /// A part of the arc about this corner.
    Corner(DVec2),
    /// The far side or a cap of an open curve, which trims the near side and is left out.
    Hidden,
}

#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub from: DVec2,
    pub to: DVec2,
    pub bend: Bend,
    pub role: Role,
}

impl Edge {
    #[inline]
    pub fn new(from: DVec2, to: DVec2, bend: Bend) -> Self {
        Self { from, to, bend, role: Role::Shown }
    }

    /// Adds an arc of up to a half turn, in two parts if it is over a quarter.
    #[inline(always)]
    pub fn add_arc(edges: &mut Vec<Self>, [from, to]: [DVec2; 2], slope: f64, role: Role) {
        if slope.abs() <= 1.0 + 1e-9 {
            return edges.push(Self { from, to, bend: Bend::Arc(slope), role });
        }
        let bulge = bulge_of(slope);
        let middle = from.midpoint(to) - (to - from).perp() * (bulge / 2.0);
        edges.push(Self { from, to: middle, bend: Bend::Arc(bulge), role });
        edges.push(Self { from: middle, to, bend: Bend::Arc(bulge), role });
    }

    /// One over the radius, with the sign of the turn. A spline gives 0.
    #[inline]
    pub fn curvature(&self) -> f64 {
        let Bend::Arc(slope) = self.bend else { return 0.0 };
        2.0 * slope / ((1.0 + slope * slope) * self.chord().length_squared()).sqrt()
    }

    /// Moves the ends of a line, or of an arc of this curvature, along it.
    #[inline]
    pub fn move_ends(&mut self, [from, to]: [DVec2; 2], curvature: f64) {
        self.from = from;
        self.to = to;
        if let Bend::Arc(_) = self.bend {
            let sine = (curvature * from.distance(to) / 2.0).clamp(-0.9, 0.9);
            self.bend = Bend::Arc(sine / (1.0 - sine * sine).sqrt());
        }
    }

    #[inline]
    pub fn chord(&self) -> DVec2 {
        self.to - self.from
    }

    #[inline]
    pub fn is_straight(&self) -> bool {
        matches!(self.bend, Bend::Straight)
    }

    /// The [slope](Bend::Arc) of an arc. Any other edge gives 0.
    #[inline]
    pub fn slope(&self) -> f64 {
        if let Bend::Arc(slope) = self.bend { slope } else { 0.0 }
    }

    /// The tangent of a quarter of an arc's angle. Any other edge gives 0.
    #[inline]
    pub fn bulge(&self) -> f64 {
        if let Bend::Arc(slope) = self.bend { bulge_of(slope) } else { 0.0 }
    }

    #[inline(always)]
    pub fn bounds(&self) -> Aabb {
        let apex = match self.bend {
            Bend::Straight => self.from,
            Bend::Arc(slope) => self.apex(slope),
            Bend::Spline(_) => return self.bounds_of_net(),
        };
        Aabb { min: self.from.min(self.to).min(apex).extend(0.0), max: self.from.max(self.to).max(apex).extend(0.0) }
    }

    #[inline(never)]
    fn bounds_of_net(&self) -> Aabb {
        self.net().bounds()
    }

    /// The point at a parameter of its [`net`](Self::net).
    #[inline]
    pub fn point(&self, t: f64) -> DVec2 {
        if let Bend::Spline(_) = self.bend {
            return self.net().at(t)[0].truncate();
        }
        // A step from the nearer end keeps that end exact.
        let (end, step) = if t < 0.5 { (self.from, t) } else { (self.to, t - 1.0) };
        let Bend::Arc(slope) = self.bend else { return end + self.chord() * step };
        let bulge = bulge_of(slope);
        let turn = DVec2::new(1.0, bulge * (2.0 * t - 1.0));
        let tilt = DVec2::new(1.0, if t < 0.5 { -bulge } else { bulge });
        end + turn.rotate(tilt).rotate(self.chord()) * (step / turn.length_squared())
    }

    /// Whether all of the edge is about this near to its start.
    #[inline]
    pub fn is_shorter_than(&self, length: f64) -> bool {
        self.chord().abs().max_element() <= length
            && !matches!(&self.bend, Bend::Spline(net) if net.bounds().size() > length)
    }

    /// The middle control point of an arc as a rational quadratic.
    #[inline]
    pub fn apex(&self, slope: f64) -> DVec2 {
        self.from + (self.chord() - self.chord().perp() * slope) / 2.0
    }

    #[inline]
    pub fn net(&self) -> SpaceNet {
        let [from, to] = [self.from.extend(0.0), self.to.extend(0.0)];
        match &self.bend {
            Bend::Straight => SpaceNet::line(from, to),
            &Bend::Arc(slope) => {
                let apex = self.apex(slope);
                let weights = SmallVec::from_buf_and_len([1.0, weight_of(slope), 1.0, 1.0], 3);
                SpaceNet { points: SmallVec::from_buf_and_len([from, apex.extend(0.0), to, to], 3), weights }
            }
            Bend::Spline(net) => {
                let mut net = SpaceNet::clone(net);
                let last = net.points.len() - 1;
                net.points[0] = from;
                net.points[last] = to;
                net
            }
        }
    }

    #[inline]
    pub fn reverse(&mut self) {
        std::mem::swap(&mut self.from, &mut self.to);
        match &mut self.bend {
            Bend::Straight => {}
            Bend::Arc(slope) => *slope = -*slope,
            Bend::Spline(net) => {
                net.points.reverse();
                net.weights.reverse();
            }
        }
    }

    /// The part between two parameters of its [`net`](Self::net), which for a spline must be a cubic.
    #[inline]
    pub fn part(&self, range: [f64; 2]) -> Self {
        if range == [0.0, 1.0] { self.clone() } else { self.proper_part(range) }
    }

    fn proper_part(&self, [start, end]: [f64; 2]) -> Self {
        let bend = match self.bend {
            Bend::Straight => Bend::Straight,
            Bend::Arc(slope) => {
                // The parameter of a rational quadratic is linear in the tangent of half the angle from its middle.
                let bulge = bulge_of(slope);
                let [first, last] = [(2.0 * start - 1.0) * bulge, (2.0 * end - 1.0) * bulge];
                Bend::Arc((last - first) / (1.0 + first * last))
            }
            Bend::Spline(_) => {
                let net = self.net();
                let [[from, leaving], [to, arriving]] = [net.at(start), net.at(end)];
                let third = (end - start) / 3.0;
                Bend::Spline(SpaceNet::polynomial(&[from, from + leaving * third, to - arriving * third, to]).into())
            }
        };
        Self { from: self.point(start), to: self.point(end), bend, role: self.role }
    }

    /// Whether any of the edge is nearer to a point than `limit`.
    #[inline]
    pub fn is_within(&self, point: DVec3, limit: f64) -> bool {
        if let Bend::Spline(_) = self.bend {
            let net = self.net();
            return net.bounds().distance_squared(point) < limit * limit && net.distance_up_to(point, limit) < limit;
        }
        let [first, last] = [self.from, self.to].map(|end| point.truncate() - end);
        let aside = self.chord().perp() * self.slope();
        let [leaving, arriving] = [self.chord() - aside, self.chord() + aside];
        if first.dot(leaving) < 0.0 || last.dot(arriving) > 0.0 {
            return first.length_squared().min(last.length_squared()) < limit * limit;
        }
        if self.is_straight() {
            return leaving.perp_dot(first).abs() < limit * leaving.length();
        }
        // This form of the distance from a circle keeps its digits however flat the arc is.
        let curvature = self.curvature();
        let power = curvature * first.length_squared() - 2.0 * leaving.normalize().perp_dot(first);
        power.abs() < limit * (1.0 + (1.0 + curvature * power).max(0.0).sqrt())
    }

    /// The area between the edge and the lines from its ends to `origin`, positive anticlockwise.
    fn area(&self, origin: DVec2) -> f64 {
        let beyond_chord = match &self.bend {
            Bend::Straight => 0.0,
            Bend::Arc(slope) if slope.abs() < 1e-3 => self.chord().length_squared() * slope / 3.0,
            Bend::Arc(slope) => {
                self.chord().length_squared() * (slope.atan() * (1.0 + slope * slope) - slope) / (2.0 * slope * slope)
            }
            Bend::Spline(net) => {
                // Gauss's rule of three points is exact for a cubic.
                let steps = if net.weights.is_empty() && net.points.len() <= 4 { 1 } else { 2 * net.points.len() };
                let rule = [(0.5 - 0.15f64.sqrt(), 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.5 + 0.15f64.sqrt(), 5.0 / 18.0)];
                let term = |step: usize, (node, weight): (f64, f64)| {
                    let [point, velocity] = net.at((step as f64 + node) / steps as f64);
                    (point - net.start()).cross(velocity).z * weight / steps as f64
                };
                (0..steps).flat_map(|step| rule.map(|node| term(step, node))).sum()
            }
        };
        ((self.from - origin).perp_dot(self.chord()) + beyond_chord) / 2.0
    }
}

/// The weight of the [`apex`](Edge::apex) of an arc of this slope.
#[inline]
pub(super) fn weight_of(slope: f64) -> f64 {
    1.0 / (1.0 + slope * slope).sqrt()
}

/// The tangent of half the angle whose tangent is `slope`.
#[inline]
fn bulge_of(slope: f64) -> f64 {
    slope / (1.0 + (1.0 + slope * slope).sqrt())
}

/// The area of a closed run, positive anticlockwise.
pub(super) fn area(edges: &[Edge]) -> f64 {
    edges.iter().map(|edge| edge.area(edges[0].from)).sum()
}

/// The [`area`] with parabolas for arcs, which needs no arctangent, if its error is surely less than its excess over
/// `least`. It then has the right sign.
#[inline]
pub(super) fn rough_area(edges: &[Edge], least: f64) -> Option<f64> {
    let mut area = 0.0;
    let mut error = 0.0;
    for edge in edges {
        area += (edge.from - edges[0].from).perp_dot(edge.chord()) / 2.0;
        match edge.bend {
            Bend::Straight => {}
            Bend::Arc(slope) => {
                let parabola = edge.chord().length_squared() * slope * (1.0 / 6.0);
                area += parabola;
                error += 0.2 * parabola.abs() * slope * slope;
            }
            Bend::Spline(_) => return None,
        }
    }
    (area.abs() - error > least).then_some(area)
}

/// Whether the area of a closed run is more than `width` times the length of its chords.
pub(super) fn is_wider_than(edges: &[Edge], width: f64) -> bool {
    let at_most: f64 = edges.iter().map(|edge| edge.chord().abs().element_sum()).sum();
    rough_area(edges, width * at_most).is_some()
        || area(edges).abs() > width * edges.iter().map(|edge| edge.chord().length()).sum::<f64>()
}

/// Turns a run of edges round.
pub(super) fn reverse(edges: &mut [Edge]) {
    edges.reverse();
    edges.iter_mut().for_each(Edge::reverse);
}

/// Leaves out the edges up to a length, and makes each other one start exactly where the last ends.
pub(super) fn weld(edges: &mut Vec<Edge>, length: f64, is_closed: bool) {
    let Some(mut pen) = edges.first().map(|edge| edge.from) else { return };
    let mut kept: usize = 0;
    for index in 0..edges.len() {
        let edge = &mut edges[index];
        edge.from = pen;
        if edge.is_shorter_than(length) {
            continue;
        }
        pen = edge.to;
        if kept < index {
            edges.swap(kept, index);
        }
        kept += 1;
    }
    edges.truncate(kept);
    if let (true, [first, .., last]) = (is_closed, edges.as_mut_slice()) {
        last.to = first.from;
    }
}
