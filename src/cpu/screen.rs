//! Segments and strokes in screen space.

use glam::{DVec3, DVec4, Vec4Swizzles};

use crate::{
    Curve, Stroke, Units,
    scene::{Margin, Projection},
};

/// The part of screen space between the near and far planes, and within a margin of the viewport.
pub(super) struct Window {
    /// Half the width and height are `limit·w + at_unit_depth`.
    limit: glam::DVec2,
    at_unit_depth: f64,
    near: f64,
    far: f64,
}

impl Window {
    pub fn new(projection: &Projection, margin: Margin) -> Self {
        let limit = projection.half_size + margin.pixels;
        Self { limit, at_unit_depth: margin.at_unit_depth, near: projection.near, far: projection.far.min(1e300) }
    }

    pub fn exact(projection: &Projection) -> Self {
        Self::new(projection, Margin { pixels: 0.0, at_unit_depth: 0.0 })
    }

    /// How far inside each of the six planes a point lies.
    #[inline]
    fn clearances(&self, point: DVec4) -> [f64; 6] {
        let limit = self.limit * point.w + self.at_unit_depth;
        [
            point.z - self.near,
            self.far - point.z,
            limit.x + point.x,
            limit.x - point.x,
            limit.y + point.y,
            limit.y - point.y,
        ]
    }

    #[inline]
    pub fn holds(&self, point: DVec4) -> bool {
        self.clearances(point).iter().fold(true, |all, &clearance| all & (clearance >= 0.0))
    }

    /// The shares of a segment between which it lies inside.
    pub fn clip(&self, ends: [DVec4; 2]) -> Option<[f64; 2]> {
        let (mut from, mut to) = (0f64, 1f64);
        for (a, b) in self.clearances(ends[0]).into_iter().zip(self.clearances(ends[1])) {
            match (a < 0.0, b < 0.0) {
                (true, true) => return None,
                (true, false) => from = from.max(a / (a - b)),
                (false, true) => to = to.min(a / (a - b)),
                (false, false) => {}
            }
        }
        (from <= to).then_some([from, to])
    }

    /// False only if all of a world box lies outside.
    #[inline]
    pub fn may_hold(&self, projection: &Projection, bounds: [DVec3; 2]) -> bool {
        self.box_clearances(projection, bounds, 1.0)
    }

    /// True only if all of a world box lies inside.
    pub fn holds_all(&self, projection: &Projection, bounds: [DVec3; 2]) -> bool {
        self.box_clearances(projection, bounds, -1.0)
    }

    /// Whether the box's best corner (`sign` 1) or worst corner (-1) may be inside each plane.
    #[inline]
    fn box_clearances(&self, projection: &Projection, [min, max]: [DVec3; 2], sign: f64) -> bool {
        let (matrix, half) = (&projection.screen_from_view, (max - min) / 2.0);
        let spread = matrix.x_axis.abs() * half.x + matrix.y_axis.abs() * half.y + matrix.z_axis.abs() * half.z;
        let (centre, across) = (projection.screen(min + half), spread.xy() + self.limit * spread.w);
        let spreads = [spread.z, spread.z, across.x, across.x, across.y, across.y];
        self.clearances(centre).iter().zip(spreads).fold(true, |all, (own, spread)| all & (own + sign * spread >= 0.0))
    }
}

/// Where `t` falls in a list that is spread evenly over a curve's parameter: the entry before it,
/// the one after, and the share of the way between them.
pub(super) fn between<T: Copy>(list: &[T], curve: &Curve, t: f64) -> (T, T, f64) {
    let [_, _, ..] = list else { return (list[0], list[0], 0.0) };
    let (start, end) = curve.domain().into_inner();
    let place = ((t - start) / (end - start)).clamp(0.0, 1.0) * (list.len() - 1) as f64;
    let index = (place as usize).min(list.len() - 2);
    (list[index], list[index + 1], place - index as f64)
}

/// Pixels per unit of a stroke's width, where screen space has this w.
pub(super) fn pixels_per_stroke_unit(projection: &Projection, stroke: &Stroke, w: f64) -> f64 {
    match stroke.units() {
        Units::Pixels => projection.scale_factor,
        Units::World => projection.pixels_per_unit / w,
    }
}

/// Half the width in pixels of a stroke, or of its crosses, at the parameter `t` and this w.
pub(super) fn half_width(projection: &Projection, curve: &Curve, stroke: &Stroke, t: f64, w: f64) -> f64 {
    if let Some(size) = stroke.cross_size() {
        return 0.5 * f64::from(size) * projection.scale_factor;
    }
    let (before, after, share) = between(stroke.widths(), curve, t);
    0.5 * (f64::from(before) + f64::from(after - before) * share) * pixels_per_stroke_unit(projection, stroke, w)
}
