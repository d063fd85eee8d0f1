//! Where the capsules of a tree of bounds appear, within a rectangle of screen space.
//!
//! A point appears at `x / w = u` where it lies on the plane `x - u·w = 0`. A ball reaches that plane if the
//! expression at its centre is within its radius times the plane's gradient. That gradient is steepest at an
//! edge of the rectangle, so one number for each axis bounds it. Along a capsule the resulting limit is a
//! ratio of two linear functions, so its ends decide.

use std::f64::consts::SQRT_2;

use glam::{DVec2, Vec4Swizzles};

use crate::{
    scene::capsule::Capsule,
    view::{Margin, Projection},
};

pub(crate) struct Sight {
    projection: Projection,
    /// The rectangle's least and greatest corner, in pixels right and up from the viewport's centre.
    corners: [DVec2; 2],
    /// The steepest gradient of a plane through it along each axis, and by how much a pixel of margin raises that.
    steepest: DVec2,
    steepening: f64,
    depth_gradient: f64,
}

/// Bounds on where a capsule's strokes appear.
pub(crate) struct Appearance {
    /// They may lie outside the rectangle.
    pub corners: [DVec2; 2],
    /// The least and the greatest depth in screen space.
    #[cfg_attr(not(feature = "raster"), allow(dead_code))]
    pub depths: [f64; 2],
    /// The ends of its axis, and how far from the line through them it reaches.
    #[cfg_attr(not(feature = "raster"), allow(dead_code))]
    pub band: ([DVec2; 2], f64),
}

impl Sight {
    pub fn new(projection: &Projection, corners: [DVec2; 2]) -> Self {
        let [x, y, depth, w] = [0, 1, 2, 3].map(|row| projection.screen_from_view.row(row).xyz());
        let [low, high] = corners.map(|edge| DVec2::new((x - w * edge.x).length(), (y - w * edge.y).length()));
        Self {
            projection: *projection,
            corners,
            steepest: low.max(high),
            steepening: w.length(),
            depth_gradient: depth.length(),
        }
    }

    /// `None` if no ink within the margin of the capsule lies in the rectangle.
    #[inline(always)]
    pub fn appearance(&self, capsule: &Capsule, margin: Margin) -> Option<Appearance> {
        let start = self.projection.screen(capsule.ends[0]);
        let end = self.projection.screen(capsule.ends[1]);
        let deepening = capsule.radius * self.depth_gradient;
        let depths = [lesser(start.z, end.z) - deepening, -lesser(-start.z, -end.z) + deepening];
        if depths[1] < self.projection.near || depths[0] > self.projection.far {
            return None;
        }
        let spread = (self.steepest + margin.pixels * self.steepening) * capsule.radius + margin.at_unit_depth;
        let [low, high] = self.corners;
        if lesser(start.w, end.w) > 0.0 {
            let [per_start, per_end] = [1.0 / start.w, 1.0 / end.w];
            let least = ((start.xy() - spread) * per_start).min((end.xy() - spread) * per_end) - margin.pixels;
            let most = ((start.xy() + spread) * per_start).max((end.xy() + spread) * per_end) + margin.pixels;
            let is_outside = least.cmpgt(high).any() || most.cmplt(low).any();
            let reach = SQRT_2 * spread.max_element() * -lesser(-per_start, -per_end) + margin.pixels;
            let band = ([start.xy() * per_start, end.xy() * per_end], reach);
            return (!is_outside).then_some(Appearance { corners: [least, most], depths, band });
        }
        // One that passes the eye may appear anywhere, unless it lies beyond one of the rectangle's planes.
        let [low, high] = [low - margin.pixels, high + margin.pixels];
        let past_high = (start.xy() - high * start.w).min(end.xy() - high * end.w);
        let past_low = (low * start.w - start.xy()).min(low * end.w - end.xy());
        let band = ([DVec2::ZERO; 2], f64::INFINITY);
        (!past_high.max(past_low).cmpgt(spread).any()).then_some(Appearance { corners: self.corners, depths, band })
    }
}

/// Unlike `f64::min`, it is one instruction.
#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
