// The coverage of a segment in any style.
//
// As in SVG, a segment is the strip between the curve's normals at its ends, and the join at its end
// fills the wedge up to the next. These meet without a soft edge.

import constants::{
    CAP_BUTT, DETAIL_CAP, DETAIL_CAPSULE, DETAIL_CLIPPED, DETAIL_CORNER, DETAIL_SEAM, DETAIL_SEAM_JOINED, JOIN_ROUND,
    STROKE_ANGULAR, STROKE_CAP, STROKE_JOIN,
};
import switches::{BY_DEPTH, MEASURED};
import package::raster::dashes::{ArcPosition, Seams, arc_slack, cut_coverage, is_cut};
import package::raster::footprint::share_at;
import package::raster::joins::{join_limit, wedge_coverage};
import package::raster::paint::{fraction_at, radius_at};
import package::raster::records::{Segment, SegmentDetail};
import package::raster::run::{LocalPixel, Run, run_coverage};
import package::shared::coverage::{footprint, line_coverage};
import package::shared::math::{HUGE, cross2, field, has};

struct WideSample {
    coverage: f32,
    // The place on the segment that draws the pixel.
    share: f32,
    radius: f32,
}

fn at_ends(flags: u32, flag: u32) -> vec2<bool> {
    return vec2(has(flags, flag), has(flags, 2u * flag));
}

// Whether the next segment starts after the pixel. A wedge runs a little way into it, so that rounding leaves no gap.
fn is_in_wedge(segment: Segment, detail: SegmentDetail, local: vec2f, radius: f32) -> bool {
    let after = unpack2x16snorm(detail.neighbours.y);
    let local_after = vec2(dot(segment.direction, after), cross2(segment.direction, after));
    return dot(local - vec2(segment.length, 0.0), local_after) < 0.01 + 1e-4 * radius;
}

// The disc that reaches furthest towards a pixel lies this far towards the wider end, where the radius has this slope.
fn lead_at(across: f32, slope: f32) -> f32 {
    let lean = select(slope * inverseSqrt(max(1.0 - slope * slope, 1e-10)), sign(slope) * 1e27, abs(slope) >= 1.0);
    return max(abs(across), 1e-9) * lean;
}

// With round caps and joins, a segment is the hull of the discs along it. This is the one at `share`.
fn hull_coverage(segment: Segment, detail: SegmentDetail, local: vec2f, share: f32, radius: f32) -> f32 {
    let coverage = line_coverage(length(vec2(local.x - share * segment.length, local.y)), radius, footprint(segment.direction));
    let whole_discs = at_ends(detail.flags, DETAIL_CAP) | vec2(has(detail.flags, DETAIL_CAPSULE));
    let owns = whole_discs | vec2(local.x >= 0.0, (local.x <= segment.length) | is_in_wedge(segment, detail, local, radius));
    return select(0.0, coverage, all(owns));
}

fn round_sample(segment: Segment, detail: SegmentDetail, local: vec2f) -> WideSample {
    let length_or_least = max(segment.length, 1e-10);
    let near = saturate(share_at(segment, local.x) + vec2(-1.0, 1.0) / length_or_least);
    let slope = (radius_at(detail, near.y) - radius_at(detail, near.x)) / max((near.y - near.x) * length_or_least, 1e-10);
    let share = saturate((local.x + lead_at(local.y, slope)) / length_or_least);
    let radius = radius_at(detail, share);
    return WideSample(hull_coverage(segment, detail, local, share, radius), share, radius);
}

// Where a pixel lies between the curve's normals at a segment's ends.
struct Normals {
    inside: vec2f,
    // Beyond the centre of a bend the two have crossed, and the stroke fans out again.
    is_crossed: bool,
    between: f32,
    share: f32,
    // From the centre line. Past an end, that turns with the tangent.
    across: f32,
}

fn inside_normals(segment: Segment, detail: SegmentDetail, local: vec2f) -> Normals {
    var inside = vec2(local.x + detail.tilt.x * local.y, segment.length - local.x - detail.tilt.y * local.y);
    // A sharp turn at the end keeps its join there.
    let in_join = (detail.tilt.y == 0.0) & (detail.neighbours.y != 0u) & (inside.x >= 0.0);
    let is_crossed = (inside.x + inside.y < -1e-6) & any(detail.tilt != vec2(0.0)) & !in_join;
    inside = select(inside, -inside, is_crossed);
    let between = max(inside.x + inside.y, 1e-10);
    let across = local.y - detail.tilt.x * min(inside.x, 0.0) + detail.tilt.y * min(inside.y, 0.0);
    return Normals(inside, is_crossed, between, saturate(inside.x / between), across);
}

fn arc_position(segment: Segment, detail: SegmentDetail, share: f32, stretch: f32) -> ArcPosition {
    let across = mix(detail.unit.x, detail.unit.y, share);
    let depth = mix(detail.recession, 1.0, share);
    let foreshortened = segment.length * depth * depth / (detail.recession * detail.arc_length);
    let scale = select(foreshortened, across, detail.arc_length <= 0.0 || segment.length == 0.0);
    let travelled = detail.arc_length * fraction_at(detail, share);
    let phase = detail.phase + travelled;
    let to_ends = vec2(detail.from_start + travelled, detail.to_end - travelled);
    return ArcPosition(phase, to_ends, scale * stretch, across, select(across, scale, BY_DEPTH), arc_slack(phase, scale));
}

// `local` is the pixel along and across the segment, and `offset` the same on the screen.
fn wide_sample(segment: Segment, detail: SegmentDetail, local: vec2f, offset: vec2f) -> WideSample {
    let flags = detail.flags;
    let clipped = at_ends(flags, DETAIL_CLIPPED);
    let is_dashed = MEASURED && is_cut(detail.style, flags);
    if !(has(flags, STROKE_ANGULAR) || any(clipped) || is_dashed) {
        return round_sample(segment, detail, local);
    }
    let normals = inside_normals(segment, detail, local);
    let inside = normals.inside;
    let share = normals.share;
    let radius = select(radius_at(detail, share), max(radius_at(detail, 0.0), radius_at(detail, 1.0)), segment.length == 0.0);
    var pixel = LocalPixel(inside, normals.across, footprint(segment.direction), radius, vec2(1.0), -1.0, false);

    let corners = at_ends(flags, DETAIL_CORNER);
    let joins = select(vec2(JOIN_ROUND), vec2(field(flags, STROKE_JOIN)), corners);
    let from_end = offset - segment.direction * segment.length;
    let after = unpack2x16snorm(detail.neighbours.y);
    if joins.x != JOIN_ROUND && inside.x < 1.0 {
        pixel.bevels.x = join_limit(offset, segment.direction, -unpack2x16snorm(detail.neighbours.x), joins.x, detail.style, radius);
    }
    if joins.y != JOIN_ROUND && inside.y < 1.0 {
        pixel.bevels.y = join_limit(from_end, -segment.direction, after, joins.y, detail.style, radius);
    }
    if detail.neighbours.y != 0u && inside.y < 0.0 && !normals.is_crossed && is_in_wedge(segment, detail, local, radius) {
        pixel.join = min(wedge_coverage(from_end, segment.direction, after, joins.y, radius), pixel.bevels.y);
        pixel.narrow_join = length(after - segment.direction) * max(radius, 2.0) < 1.0;
    }

    let caps = select(vec2(field(flags, STROKE_CAP)), vec2(CAP_BUTT), clipped);
    var whole = Run(min(inside + detail.tails, vec2(HUGE)), at_ends(flags, DETAIL_CAP), caps);
    if is_dashed {
        // On the inner side of a corner, a dash may stop before it covers this segment's end. So that end is soft.
        let into = vec2(-dot(offset, unpack2x16snorm(detail.neighbours.x)), dot(from_end, after));
        let inner = corners & (into > vec2(0.5)) & (inside < vec2(1.0)) & vec2(field(flags, STROKE_CAP) == CAP_BUTT);
        whole = Run(select(whole.ends, inside, inner), whole.owned | inner, caps);
        let stretch = select(1.0, normals.between / segment.length, any(detail.tilt != vec2(0.0)));
        let seams = Seams(at_ends(flags, DETAIL_SEAM), has(flags, DETAIL_SEAM_JOINED));
        return WideSample(cut_coverage(detail.style, flags, pixel, whole, arc_position(segment, detail, share, stretch), seams), share, radius);
    }
    return WideSample(run_coverage(pixel, whole), share, radius);
}
