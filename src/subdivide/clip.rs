//! Clips segments and boxes in screen space.

use glam::{DVec3, DVec4, Vec4Swizzles};

use crate::view::{Margin, Projection};

/// Enough to get from the largest coordinates down to a pixel.
#[cfg(feature = "raster")]
const MOST_HALVINGS: u32 = 200;

/// The part of screen space between the near and far planes, and within a margin of the viewport.
pub(crate) struct Window {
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
    fn plane_distances(&self, point: DVec4) -> [f64; 6] {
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
        self.plane_distances(point).iter().fold(true, |all, &distance| all & (distance >= 0.0))
    }

    /// A bit for each of eight points that lies inside.
    #[cfg(feature = "raster")]
    #[inline(always)]
    pub fn holds_lanes<S: fearless_simd::Simd>(&self, [x, y, z, w]: [fearless_simd::f64x8<S>; 4]) -> u64 {
        use fearless_simd::prelude::*;

        let within_x = x.abs().simd_le(w * self.limit.x + self.at_unit_depth);
        let within_y = y.abs().simd_le(w * self.limit.y + self.at_unit_depth);
        (within_x & within_y & z.simd_ge(self.near) & z.simd_le(self.far)).to_bitmask()
    }

    /// The range of a segment, within 0 to 1, that lies inside.
    pub fn clip(&self, ends: [DVec4; 2]) -> Option<[f64; 2]> {
        let (mut from, mut to) = (0f64, 1f64);
        for (a, b) in self.plane_distances(ends[0]).into_iter().zip(self.plane_distances(ends[1])) {
            match (a < 0.0, b < 0.0) {
                (true, true) => return None,
                (true, false) => from = from.max(a / (a - b)),
                (false, true) => to = to.min(a / (a - b)),
                (false, false) => {}
            }
        }
        (from <= to).then_some([from, to])
    }

    /// The ends and the range of what lies inside, within `range`, of a segment of any length.
    #[cfg(feature = "raster")]
    #[inline(never)]
    pub fn clip_finely(&self, whole: [DVec4; 2], range: [f64; 2]) -> Option<([DVec4; 2], [f64; 2])> {
        let at = |[a, b]: [DVec4; 2], share: f64| -> DVec4 {
            if share < 0.5 { a + (b - a) * share } else { b + (a - b) * (1.0 - share) }
        };
        let (mut ends, mut kept) = (range.map(|share| at(whole, share)), range);
        // Shares of a segment far longer than the picture cannot place its ends; those of a half can.
        for _ in 0..MOST_HALVINGS {
            let [from, to] = self.clip(ends).filter(|_| range[0] < range[1])?;
            let is_placed =
                to - from >= 1e-6 || ends[0].distance(ends[1]) <= 1e-3 * ends[0].abs().max(ends[1].abs()).max_element();
            let middle = at(ends, 0.5);
            let shares: [f64; 2] = match () {
                () if is_placed => [from, to],
                () if self.holds(middle) => {
                    let halves = [[ends[0], middle], [middle, ends[1]]].map(|half| self.clip_finely(half, [0.0, 1.0]));
                    return Some(([halves[0]?.0[0], halves[1]?.0[1]], [kept[0].midpoint(kept[1]); 2]));
                }
                () if self.clip([ends[0], middle]).is_some() => [0.0, 0.5],
                () => [0.5, 1.0],
            };
            ends = shares.map(|share| at(ends, share));
            kept = shares.map(|share| if share == 1.0 { kept[1] } else { kept[0] + (kept[1] - kept[0]) * share });
            if is_placed {
                break;
            }
        }
        Some((ends, kept))
    }

    /// False only if all of a world box lies outside.
    #[inline]
    pub fn may_hold(&self, projection: &Projection, bounds: [DVec3; 2]) -> bool {
        self.box_corner_inside(projection, bounds, 1.0)
    }

    /// True only if all of a world box lies inside.
    pub fn holds_all(&self, projection: &Projection, bounds: [DVec3; 2]) -> bool {
        self.box_corner_inside(projection, bounds, -1.0)
    }

    /// Whether the box's best corner (`sign` 1) or worst corner (-1) may be inside each plane.
    #[inline]
    fn box_corner_inside(&self, projection: &Projection, [min, max]: [DVec3; 2], sign: f64) -> bool {
        let (matrix, half) = (&projection.screen_from_view, (max - min) / 2.0);
        let spread = matrix.x_axis.abs() * half.x + matrix.y_axis.abs() * half.y + matrix.z_axis.abs() * half.z;
        let (centre, across) = (projection.screen(min + half), spread.xy() + self.limit * spread.w);
        let spreads = [spread.z, spread.z, across.x, across.x, across.y, across.y];
        self.plane_distances(centre)
            .iter()
            .zip(spreads)
            .fold(true, |all, (own, spread)| all & (own + sign * spread >= 0.0))
    }
}
