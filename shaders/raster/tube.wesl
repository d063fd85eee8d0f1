// The surface of a tube, which is the hull of the balls along its axis. src/cpu/raster/tube.rs explains it.

import constants::{DETAIL_CAPSULE, SMOOTH_COSINE, TUBE_LEAN, TUBE_WIDENING};
import package::raster::footprint::{depth_step, nearness_at};
import package::raster::light::seen_at;
import package::raster::paint::{fraction_at, radius_at, tangent_at};
import package::raster::records::{Segment, SegmentDetail};
import package::shared::math::{HUGE, has};

struct TubeSurface {
    // Right, down and towards the eye.
    normal: vec3f,
    // The place on the axis, and how many pixels nearer than that the surface is.
    share: f32,
    height: f32,
}

// Where the line of sight through a pixel meets the tube round a segment, which has `near_radius` at `near_share`.
fn tube_surface(segment: Segment, detail: SegmentDetail, local: vec2f, near_share: f32, near_radius: f32) -> TubeSurface {
    let span = max(segment.length, 1e-10);
    let growth = radius_at(detail, 1.0) - radius_at(detail, 0.0);
    let widening = clamp(growth, -TUBE_WIDENING * span, TUBE_WIDENING * span);
    let offset = local.x - near_share * span;
    // The square of a ball's height at the pixel is -a s s + 2 b s + c, where s counts from `near_share`.
    let a = span * span - widening * widening;
    let b = near_radius * widening + offset * span;
    let c = near_radius * near_radius - local.y * local.y - offset * offset;
    let discriminant = max(b * b + a * c, 0.0);

    let turns = vec2(dot(segment.direction, unpack2x16snorm(detail.neighbours.x)), dot(segment.direction, unpack2x16snorm(detail.neighbours.y)));
    let is_smooth = turns > vec2(SMOOTH_COSINE);
    // A segment that draws only its own strip stands in for the neighbours that it runs smoothly into.
    let limits = select(vec2(0.0, 1.0), vec2(-HUGE, HUGE), is_smooth & vec2(!has(detail.flags, DETAIL_CAPSULE)));
    // In perspective a pixel of depth is longer further away, so the rise is found again where the first answer lies.
    let climb = segment.nearness.y - segment.nearness.x;
    var rise = select(climb / depth_step(nearness_at(segment, near_share)), detail.rise, growth == 0.0);
    let first = near_share + (b + rise * sqrt(discriminant / (a + rise * rise))) / a;
    rise = select(climb / depth_step(nearness_at(segment, saturate(first))), detail.rise, growth == 0.0);
    let on_axis = near_share + (b + rise * sqrt(discriminant / (a + rise * rise))) / a;
    let share = clamp(on_axis, limits.x, limits.y);
    let radius = near_radius + (share - near_share) * growth;
    let along = local.x - share * segment.length;
    let height = sqrt(max(radius * radius - local.y * local.y - along * along, 0.0));
    var normal = vec3(segment.direction * along + vec2(-segment.direction.y, segment.direction.x) * local.y, height);

    // The normal is square to the curve's own tangent, which hides the facets. A cap only turns as its cone does.
    let place = saturate(share);
    let tangent = seen_at(tangent_at(detail, fraction_at(detail, place)), segment.start + segment.direction * place * segment.length);
    let lean = dot(normal, tangent);
    let is_in_joint = any(is_smooth & vec2((on_axis < share), (on_axis > share)));
    let in_joint = min(max(lean, -TUBE_LEAN * radius), TUBE_LEAN * radius);
    let on_cap = -radius * growth / max(sqrt(rise * rise + span * span), abs(growth) / TUBE_LEAN);
    normal -= tangent * select(select(on_cap, in_joint, is_in_joint), lean, share == on_axis);
    return TubeSurface(normal * inverseSqrt(max(dot(normal, normal), 1e-20)), place, height);
}
