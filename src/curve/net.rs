//! A span's control points as vectors of the plane or of space, for searches that halve it often.

use std::ops::{Add, Mul, Sub};

use glam::{DVec2, DVec3, DVec4};
use smallvec::SmallVec;

use super::{Curve, Form, Span, box_tree::Aabb, minimum::Minimum, xyz};

/// What a search needs of a vector, so that it is written once for the plane and for space.
pub(super) trait Vector: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<f64, Output = Self> {
    fn dot(self, other: Self) -> f64;
    fn lower(self, other: Self) -> Self;
    fn upper(self, other: Self) -> Self;
    fn largest(self) -> f64;
    /// A vector at right angles to this one, in the plane that it shares with `other`.
    fn across(self, other: Self) -> Self;
    /// The cross product, which in the plane has only its z.
    fn normal(self, other: Self) -> DVec3;
    /// The cross product's part along `normal`.
    fn area(self, other: Self, normal: DVec3) -> f64;
    /// The direction at right angles to both, which only space has.
    fn common_normal(self, other: Self) -> Option<Self>;

    #[inline]
    fn square(self) -> f64 {
        self.dot(self)
    }

    #[inline]
    fn norm(self) -> f64 {
        self.square().sqrt()
    }
}

/// Unlike `f64::min`, this is one instruction, since it has no rule for NaN.
#[inline]
pub(super) fn lower(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
pub(super) fn upper(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

impl Vector for DVec2 {
    #[inline]
    fn dot(self, other: Self) -> f64 {
        Self::dot(self, other)
    }

    #[inline]
    fn lower(self, other: Self) -> Self {
        self.min(other)
    }

    #[inline]
    fn upper(self, other: Self) -> Self {
        self.max(other)
    }

    #[inline]
    fn largest(self) -> f64 {
        upper(self.x, self.y)
    }

    #[inline]
    fn across(self, _: Self) -> Self {
        self.perp()
    }

    #[inline]
    fn normal(self, other: Self) -> DVec3 {
        DVec3::new(0.0, 0.0, self.perp_dot(other))
    }

    #[inline]
    fn area(self, other: Self, normal: DVec3) -> f64 {
        self.perp_dot(other) * normal.z
    }

    #[inline]
    fn common_normal(self, _: Self) -> Option<Self> {
        None
    }
}

impl Vector for DVec3 {
    #[inline]
    fn dot(self, other: Self) -> f64 {
        Self::dot(self, other)
    }

    #[inline]
    fn lower(self, other: Self) -> Self {
        self.min(other)
    }

    #[inline]
    fn upper(self, other: Self) -> Self {
        self.max(other)
    }

    #[inline]
    fn largest(self) -> f64 {
        self.max_element()
    }

    #[inline]
    fn across(self, other: Self) -> Self {
        self.cross(other).cross(self)
    }

    #[inline]
    fn normal(self, other: Self) -> DVec3 {
        self.cross(other)
    }

    #[inline]
    fn area(self, other: Self, normal: DVec3) -> f64 {
        self.cross(other).dot(normal)
    }

    #[inline]
    fn common_normal(self, other: Self) -> Option<Self> {
        Some(self.cross(other)).filter(|normal| normal.x != 0.0 || normal.y != 0.0)
    }
}

/// The control net of a Bézier span, which has at least two points.
///
/// The span lies in the points' convex hull, and its directions in the cone of the legs between them.
pub(super) trait Net: Sized {
    type Vector: Vector;

    fn points(&self) -> &[Self::Vector];
    fn halves(&self) -> [Self; 2];
    /// The position and the velocity.
    fn at(&self, t: f64) -> [Self::Vector; 2];
    /// Whether the span stays within about `error` of a point that runs evenly along its chord.
    fn is_linear(&self, error: f64) -> bool;

    #[inline]
    fn start(&self) -> Self::Vector {
        self.points()[0]
    }

    #[inline]
    fn end(&self) -> Self::Vector {
        self.points()[self.points().len() - 1]
    }

    #[inline]
    fn chord(&self) -> Self::Vector {
        self.end() - self.start()
    }

    #[inline]
    fn legs(&self) -> impl DoubleEndedIterator<Item = Self::Vector> {
        self.points().windows(2).map(|pair| pair[1] - pair[0])
    }

    /// The parameter within a range at which the span reaches `level` along `axis`, or else the
    /// nearer end of the range. The span must not turn back along the axis there.
    fn reaching(&self, axis: Self::Vector, level: f64, [mut low, mut high]: [f64; 2]) -> f64 {
        let [first, last] = [low, high].map(|t| self.at(t)[0].dot(axis) - level);
        if first * last >= 0.0 {
            return if first.abs() <= last.abs() { low } else { high };
        }
        let mut t = low + (high - low) * first / (first - last);
        for _ in 0..60 {
            let [point, velocity] = self.at(t);
            let miss = point.dot(axis) - level;
            if miss.abs() <= 2.0 * f64::EPSILON * level.abs() {
                break;
            }
            *if (miss > 0.0) == (first > 0.0) { &mut low } else { &mut high } = t;
            let step = miss / velocity.dot(axis);
            if step.abs() < 1e-10 {
                return (t - step).clamp(low, high);
            }
            t = if t - step > low && t - step < high { t - step } else { low.midpoint(high) };
        }
        t
    }
}

/// A polynomial cubic in the plane.
impl Net for [DVec2; 4] {
    type Vector = DVec2;

    #[inline]
    fn points(&self) -> &[DVec2] {
        self
    }

    #[inline]
    fn halves(&self) -> [Self; 2] {
        let [a, b, c, d] = *self;
        let [ab, bc, cd] = [(a + b) * 0.5, (b + c) * 0.5, (c + d) * 0.5];
        let [abc, bcd] = [(ab + bc) * 0.5, (bc + cd) * 0.5];
        let middle = (abc + bcd) * 0.5;
        [[a, ab, abc, middle], [middle, bcd, cd, d]]
    }

    #[inline]
    fn at(&self, t: f64) -> [DVec2; 2] {
        let [a, b, c, d] = *self;
        let rest = 1.0 - t;
        let shares = [rest * rest, 2.0 * rest * t, t * t];
        let from = a * shares[0] + b * shares[1] + c * shares[2];
        let to = b * shares[0] + c * shares[1] + d * shares[2];
        [from * rest + to * t, (to - from) * 3.0]
    }

    #[inline]
    fn is_linear(&self, error: f64) -> bool {
        let [a, b, c, d] = *self;
        (a - b + (c - b)).abs().max((b - c + (d - c)).abs()).largest() <= error
    }
}

/// A span of any degree in space, rational or not.
#[derive(Clone, Debug)]
pub(super) struct SpaceNet {
    pub points: SmallVec<[DVec3; 4]>,
    /// Empty for a polynomial span.
    pub weights: SmallVec<[f64; 4]>,
}

impl SpaceNet {
    /// The span's first three coordinates. A dot becomes a line of no length.
    #[inline]
    fn of(span: &Span) -> Self {
        let mut points: SmallVec<[DVec3; 4]> = span.points().map(xyz).collect();
        if points.len() == 1 {
            points.push(points[0]);
        }
        Self { points, weights: SmallVec::from_slice(&span.weights) }
    }

    /// A point near one of a curve's spans, and the span in offsets from it.
    #[inline]
    pub fn local(curve: &Curve, span: usize) -> (DVec3, Self) {
        let (piece, inner) = curve.piece_of_span(span);
        let degree = match piece.shape.form {
            Form::Polyline => 1,
            Form::Bezier { degree } if (1..=3).contains(&degree) => degree,
            _ => {
                let (origin, local) = piece.local_span(inner);
                return (xyz(&origin), Self::of(&local));
            }
        };
        // These spans are runs of the control points, and reading them directly takes a fifth of the time.
        let (stored, first) = (piece.stored(), inner * degree);
        let origin = stored.position(first, piece.dimension());
        let mut points = [DVec3::ZERO; 4];
        for (point, index) in points[1..=degree].iter_mut().zip(first + 1..) {
            *point = stored.position(if index < piece.point_count() { index } else { 0 }, piece.dimension()) - origin;
        }
        let weights = match piece.weights() {
            Some(_) => SmallVec::from_slice(&piece.span_weights(first, degree)),
            None => SmallVec::new(),
        };
        (origin, Self { points: SmallVec::from_buf_and_len(points, degree + 1), weights })
    }

    #[inline]
    pub fn line(from: DVec3, to: DVec3) -> Self {
        Self { points: SmallVec::from_buf_and_len([from, to, to, to], 2), weights: SmallVec::new() }
    }

    #[inline]
    pub fn polynomial(points: &[DVec3]) -> Self {
        Self { points: SmallVec::from_slice(points), weights: SmallVec::new() }
    }

    #[inline]
    pub fn mapped(&self, map: impl Fn(DVec3) -> DVec3) -> Self {
        let mut net = Self { points: SmallVec::from_slice(&self.points), weights: SmallVec::from_slice(&self.weights) };
        net.points.iter_mut().for_each(|point| *point = map(*point));
        net
    }

    #[inline]
    pub fn bounds(&self) -> Aabb {
        self.points[1..].iter().fold(Aabb::at(self.points[0]), |bounds, &point| bounds.union(Aabb::at(point)))
    }

    /// The distance from a point to the span, or `limit` if that is less.
    pub fn distance_up_to(&self, point: DVec3, limit: f64) -> f64 {
        if let [start, end] = *self.points {
            let share = lower(upper((point - start).dot(end - start) / end.distance_squared(start), 0.0), 1.0);
            return (point - start).distance((end - start) * share).min(limit);
        }
        let coordinates = self.points.iter().flat_map(|own| (*own - point).to_array()).collect();
        let mut least = Minimum { value: limit * limit, at: 0.0 };
        Span { dimension: 3, coordinates, weights: SmallVec::from_slice(&self.weights) }.approach_origin(&mut least);
        if least.value < limit * limit { least.value.max(0.0).sqrt() } else { limit }
    }

    /// The same span as a cubic, if it is a polynomial of at most that degree with a z of 0.
    #[inline]
    pub fn to_plane_cubic(&self, map: impl Fn(DVec3) -> DVec3) -> Option<[DVec2; 4]> {
        if !self.weights.is_empty() || self.points.iter().any(|&point| map(point).z != 0.0) {
            return None;
        }
        let at = |index: usize| map(self.points[index]).truncate();
        let third = |from: usize, to: usize| at(from) + (at(to) - at(from)) / 3.0;
        match self.points.len() {
            2 => Some([at(0), third(0, 1), third(1, 0), at(1)]),
            3 => Some([at(0), third(1, 0), third(1, 2), at(2)]),
            4 => Some([at(0), at(1), at(2), at(3)]),
            _ => None,
        }
    }
}

impl Net for SpaceNet {
    type Vector = DVec3;

    #[inline]
    fn points(&self) -> &[DVec3] {
        &self.points
    }

    fn halves(&self) -> [Self; 2] {
        let mut first = self.mapped(|point| point);
        let mut second = self.mapped(|point| point);
        let (points, weights) = (second.points.as_mut_slice(), second.weights.as_mut_slice());
        for level in 1..points.len() {
            for index in 0..points.len() - level {
                let mut share = 0.5;
                if !weights.is_empty() {
                    weights[index] = 0.5 * (weights[index] + weights[index + 1]);
                    share *= weights[index + 1] / weights[index];
                }
                points[index] += (points[index + 1] - points[index]) * share;
            }
            first.points[level] = points[0];
            if let Some(&weight) = weights.first() {
                first.weights[level] = weight;
            }
        }
        [first, second]
    }

    fn at(&self, t: f64) -> [DVec3; 2] {
        let (points, weights) = (self.points.as_slice(), self.weights.as_slice());
        let degree = points.len() - 1;
        // Offsets from the nearer end keep that end exact.
        let anchor = if t < 0.5 { points[0] } else { points[degree] };
        let lifted = |index: usize| (points[index] - anchor).extend(1.0) * weights.get(index).copied().unwrap_or(1.0);
        // Horner's rule in Bernstein form gives the last two points of de Casteljau's algorithm.
        let mut last: [DVec4; 2] = [lifted(0), lifted(1)];
        let mut share = 1.0;
        for index in 1..degree {
            share *= t * (degree - index) as f64 / index as f64;
            last[0] = last[0] * (1.0 - t) + lifted(index) * share;
            last[1] = last[1] * (1.0 - t) + lifted(index + 1) * share;
        }
        let sum = last[0] * (1.0 - t) + last[1] * t;
        let slope = (last[1] - last[0]) * degree as f64;
        let offset = sum.truncate() / sum.w;
        [anchor + offset, (slope.truncate() - offset * slope.w) / sum.w]
    }

    #[inline]
    fn is_linear(&self, error: f64) -> bool {
        let step = self.chord() / (self.points.len() - 1) as f64;
        let is_even = |(index, point): (usize, &DVec3)| {
            (*point - self.start() - step * index as f64).abs().max_element() <= error
        };
        let is_alike = |weight: &f64| (weight / self.weights[0] - 1.0).abs() * self.chord().length() <= error;
        self.points.iter().enumerate().take(self.points.len() - 1).skip(1).all(is_even)
            && self.weights.iter().all(is_alike)
    }
}
