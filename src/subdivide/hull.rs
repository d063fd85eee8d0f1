//! A span's homogeneous control points in 3D: evaluating, halving, culling and bounding it.

use glam::{DVec2, DVec3, DVec4, Vec4Swizzles};
use smallvec::SmallVec;

use crate::{
    curve::{Span, xyz},
    view::{Margin, Projection},
};

/// A Bézier span as offsets from `origin`, each multiplied by its weight, which is in w.
#[derive(Clone, Debug)]
pub(crate) struct Hull {
    pub origin: DVec3,
    pub points: SmallVec<[DVec4; 6]>,
}

/// Where a span lies relative to a view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Visibility {
    /// Its stroke covers no pixel of the viewport.
    Hidden,
    /// It crosses the near plane, so no bound holds for the whole of it.
    CrossesNearPlane,
    /// It lies beyond the near plane.
    InFront {
        /// Whether all of it is within the viewport and its margin.
        inside: bool,
        /// Equal steps that keep it within the tolerance, not rounded.
        steps: f64,
    },
}

impl Hull {
    pub fn new(span: &Span) -> Self {
        let origin = xyz(span.start());
        let points =
            span.points().enumerate().map(|(i, point)| (xyz(point) - origin).extend(1.0) * span.weight(i)).collect();
        Self { origin, points }
    }

    pub fn degree(&self) -> usize {
        self.points.len() - 1
    }

    /// The control points' offsets from the origin.
    pub fn offsets(&self) -> impl Iterator<Item = DVec3> + Clone {
        self.points.iter().map(|point| point.xyz() / point.w)
    }

    /// The diagonal of the control points' box.
    pub fn size(&self) -> f64 {
        self.offsets().fold(DVec3::MIN, DVec3::max).distance(self.offsets().fold(DVec3::MAX, DVec3::min))
    }

    /// The parts before and after `t`, by de Casteljau's algorithm.
    pub fn split(&self, t: f64) -> (Self, Self) {
        let (mut left, mut right) = (self.clone(), self.clone());
        for level in 1..=self.degree() {
            for i in 0..=self.degree() - level {
                right.points[i] = right.points[i] * (1.0 - t) + right.points[i + 1] * t;
            }
            left.points[level] = right.points[0];
        }
        (left, right)
    }

    /// The part between two parameters, about its own first point.
    #[cfg(feature = "gpu")]
    pub fn section(&self, [start, end]: [f64; 2]) -> Self {
        let head: Self = if end < 1.0 { self.split(end).0 } else { self.clone() };
        if start > 0.0 { head.split(start / end).1.rebased() } else { head }
    }

    /// The same span about its own first point, with a largest weight of 1.
    #[cfg(feature = "gpu")]
    pub fn rebased(mut self) -> Self {
        let origin = self.origin + self.points[0].xyz() / self.points[0].w;
        let (shift, max_weight) = ((origin - self.origin).extend(0.0), self.weights().fold(0.0, f64::max));
        self.points.iter_mut().for_each(|point| *point = (*point - shift * point.w) / max_weight);
        Self { origin, ..self }
    }

    #[cfg(feature = "gpu")]
    pub fn weights(&self) -> impl Iterator<Item = f64> + Clone {
        self.points.iter().map(|point| point.w)
    }

    /// The span scaled about its origin, by a factor for each axis.
    #[cfg(feature = "gpu")]
    pub fn with_offsets_scaled(mut self, factors: DVec3) -> Self {
        self.points.iter_mut().for_each(|point| *point *= factors.extend(1.0));
        self
    }

    /// The same span with one more control point.
    #[cfg(feature = "gpu")]
    pub fn elevated(mut self) -> Self {
        let degree = self.points.len();
        self.points.push(self.points[degree - 1]);
        for i in (1..degree).rev() {
            self.points[i] = self.points[i].lerp(self.points[i - 1], i as f64 / degree as f64);
        }
        self
    }

    /// The control points in screen space.
    pub fn on_screen(&self, projection: &Projection) -> SmallVec<[DVec4; 6]> {
        let shift = (self.origin - projection.origin).extend(0.0);
        self.points.iter().map(|point| projection.screen_from_view * (*point + shift * point.w)).collect()
    }

    /// Culls the span, and bounds what is left to a tolerance in pixels.
    pub fn visibility(&self, projection: &Projection, margin: Margin, tolerance: f64) -> Visibility {
        let screen = self.on_screen(projection);
        let (mut outside_all, mut outside_any): (u8, u8) = (u8::MAX, 0);
        for (point, weight) in screen.iter().zip(self.points.iter().map(|point| point.w)) {
            let limit: DVec2 = (projection.half_size + margin.pixels) * point.w + margin.at_unit_depth * weight;
            let planes = [
                point.z < projection.near * weight,
                point.z > projection.far * weight,
                point.x < -limit.x,
                point.x > limit.x,
                point.y < -limit.y,
                point.y > limit.y,
            ];
            let outside = planes.iter().rev().fold(0, |bits: u8, &beyond| bits << 1 | u8::from(beyond));
            outside_all &= outside;
            outside_any |= outside;
        }
        // The bound holds wherever w is positive, and this slack ends the halving at the near plane.
        let too_near = |(point, own): (&DVec4, &DVec4)| point.w < 0.5 * projection.near * own.w;
        if outside_all != 0 {
            Visibility::Hidden
        } else if projection.perspective && screen.iter().zip(&self.points).any(too_near) {
            Visibility::CrossesNearPlane
        } else {
            let flat: SmallVec<[DVec4; 6]> = screen.iter().map(|point| point.with_z(0.0)).collect();
            Visibility::InFront { inside: outside_any == 0, steps: wang_steps(&flat, tolerance) }
        }
    }
}

/// Equal steps that keep a span within `tolerance` of its polyline, not rounded: Wang's formula,
/// in the rational form of Zheng and Sederberg. The points are homogeneous, with positive weights.
pub(crate) fn wang_steps(points: &[DVec4], tolerance: f64) -> f64 {
    let degree = (points.len() - 1) as f64;
    let projected = points.iter().map(|point| point.xyz() / point.w);
    let centre =
        (projected.clone().fold(DVec3::MAX, DVec3::min) + projected.clone().fold(DVec3::MIN, DVec3::max)) / 2.0;
    let radius = projected.map(|point| point.distance(centre)).fold(0.0, f64::max);
    let min_weight = points.iter().map(|point| point.w).fold(f64::INFINITY, f64::min);
    let second_differences = points.windows(3).map(|three| {
        let second = three[0] - 2.0 * three[1] + three[2];
        (second.xyz() - centre * second.w).length() + radius * second.w.abs()
    });
    (degree * (degree - 1.0).max(0.0) * second_differences.fold(0.0, f64::max) / (8.0 * min_weight * tolerance)).sqrt()
}
