//! The surface of a tube, which is the hull of the balls along its axis.
//!
//! Along a segment, the middle of a ball and its radius are linear on the screen. The ball that comes nearest
//! at a pixel is then the root of a quadratic. Taking the radius as constant instead would leave a ring at each
//! vertex of a tube that narrows with distance.

use fearless_simd::prelude::*;
use glam::Vec2;

use super::{
    footprint::depth_step,
    lanes::{HUGE, Lanes, Mask, mix, normalized, saturate, splat},
    light::seen_at,
    paint::Paint,
    thin::Local,
    wide::unpacked_direction,
};
use crate::stroke::layout::{DETAIL_CAPSULE, RasterFrame, SMOOTH_COSINE, Segment, TUBE_LEAN, TUBE_WIDENING};

pub struct TubeSurface<S: Simd> {
    /// Right, down and towards the eye.
    pub normal: [Lanes<S>; 3],
    /// The place on the axis, and how many pixels nearer than that the surface is.
    pub share: Lanes<S>,
    pub height: Lanes<S>,
}

/// Where the line of sight through a pixel meets the tube round a segment, which has `radius` at `near_share`.
#[inline(always)]
pub fn tube_surface<S: Simd>(
    frame: &RasterFrame,
    segment: &Segment,
    paint: &Paint<'_>,
    local: Local<Lanes<S>>,
    [near_share, radius]: [Lanes<S>; 2],
) -> TubeSurface<S> {
    let simd = radius.simd;
    let detail = paint.detail;
    let [x, y] = segment.direction;
    let across = local.across;
    let length = segment.length.max(1e-10);
    let growth = paint.radius_at(1.0) - paint.radius_at(0.0);
    let widening = growth.clamp(-TUBE_WIDENING * length, TUBE_WIDENING * length);
    let offset = local.along - near_share * length;
    // The square of a ball's height at the pixel is -a·s² + 2b·s + c, where s counts from `near_share`.
    let a = length * length - widening * widening;
    let b = radius * widening + offset * length;
    let c = radius * radius - across * across - offset * offset;
    let discriminant = (b * b + c * a).max(0.0);

    let is_smooth = detail.neighbours.map(|bits| unpacked_direction(bits).dot(Vec2::new(x, y)) > SMOOTH_COSINE);
    // A segment that draws only its own strip stands in for the neighbours that it runs smoothly into.
    let goes_on = is_smooth.map(|is_smooth| is_smooth && detail.flags & DETAIL_CAPSULE == 0);
    let mut rise = splat(simd, detail.rise);
    let [mut on_axis, mut share] = [near_share; 2];
    for _ in 0..if growth == 0.0 { 1 } else { 2 } {
        if growth != 0.0 {
            // In perspective a pixel of depth is longer further away.
            let step = mix(segment.nearness.map(|nearness| depth_step(frame, nearness)), saturate(share));
            rise = (segment.nearness[1] - segment.nearness[0]) / step;
        }
        on_axis = near_share + (b + rise * (discriminant / (rise * rise + a)).sqrt()) * (1.0 / a);
        share = on_axis.max(if goes_on[0] { -HUGE } else { 0.0 }).min(if goes_on[1] { HUGE } else { 1.0 });
    }
    let radius = radius + (share - near_share) * growth;
    let along = local.along - share * segment.length;
    let height = (radius * radius - across * across - along * along).max(0.0).sqrt();
    let [right, down] = [along * x - across * y, along * y + across * x];

    // The normal is square to the curve's own tangent, which hides the facets. A cap only turns as its cone does.
    let place = saturate(share) * segment.length;
    let pixel = [place * x + segment.start[0], place * y + segment.start[1]];
    let tangent = seen_at(frame, paint.tangents_at(paint.fractions_at(saturate(share))), pixel);
    let lean = right * tangent[0] + down * tangent[1] + height * tangent[2];
    let is_in_joint = (on_axis.simd_lt(share) & Mask::splat(simd, is_smooth[0]))
        | (on_axis.simd_gt(share) & Mask::splat(simd, is_smooth[1]));
    let in_joint = lean.max(radius * -TUBE_LEAN).min(radius * TUBE_LEAN);
    let on_cap = radius * -growth / (rise * rise + length * length).sqrt().max(growth.abs() / TUBE_LEAN);
    let lean = share.simd_eq(on_axis).select(lean, is_in_joint.select(in_joint, on_cap));
    let normal = normalized([right - tangent[0] * lean, down - tangent[1] * lean, height - tangent[2] * lean]);
    TubeSurface { normal, share: saturate(share), height }
}
