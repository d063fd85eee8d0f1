// A short cut for the commonest details: unlit segments whose width and colour are linear on the screen. Their
// pixels take no branch and read no list. They may have dashes that are all alike: capsules if those are narrow
// and round, and boxes if they have butt caps.
//
// Such a detail has other numbers in the fields that only the general way reads:
//
//   tangents, mapped                          the colour and the opacity at each end
//   phase, from_start, to_end, arc_length     a `Dashes`

import constants::{
    CAP_BUTT, DETAIL_CAP, DETAIL_CAPSULE, DETAIL_CLIPPED, DETAIL_CORNER, DETAIL_MAPPED, DETAIL_MAPPED_WIDTH, DETAIL_SEAM,
    GREATEST_DASH_RADIUS, LEAST_FLAT_DASH, LINEAR_ROUND, LINEAR_STRIP, LINEAR_THIN, SEGMENT_NONE, SEGMENT_THIN, SHAPE_KIND,
    SHAPE_LINEAR, STROKE_ANGULAR, STROKE_ARROW_END, STROKE_ARROW_START, STROKE_BY_DIRECTION, STROKE_CAP, STROKE_VARIES,
    STYLE_COLOR_COUNT, STYLE_DASH_COUNT, STYLE_LISTS, STYLE_PERIOD, STYLE_WIDTH_COUNT, STYLE_WORLD_DASHES,
};
import switches::{BY_DEPTH, MEASURED};
import package::raster::dashes::{arc_slack, is_dashed};
import package::raster::footprint::share_at;
import package::raster::paint::{color_at, packed_color, radius_at};
import package::raster::records::{Segment, SegmentDetail};
import package::raster::thin::{filter_for, thin_coverage};
import package::raster::wide::{at_ends, hull_coverage, inside_normals, is_in_wedge, lead_at};
import package::shared::buffers::{data, data_f32};
import package::shared::coverage::{footprint, line_coverage, slab_coverage};
import package::shared::math::{HUGE, field, has};

// Equal dashes at equal steps, in pixels along a segment.
struct Dashes {
    // The middle of the first.
    origin: f32,
    step: f32,
    half_length: f32,
    // The number of the last. It is negative if none lies on the segment.
    last: f32,
}

const UNBROKEN = Dashes(0.0, 1.0, HUGE, 0.0);

// Whether no stop of a list lies between two parameters.
fn is_between_stops(count: u32, t: vec2f) -> bool {
    let places = t * f32(max(count, 1u) - 1u) + vec2(1e-3, -1e-3);
    return t.x <= t.y && places.y <= floor(places.x) + 1.0;
}

// Whether its dashes are alike, crisp, and of one scale.
fn has_even_dashes(segment: Segment, detail: SegmentDetail) -> bool {
    let scale = segment.length / max(detail.arc_length, 1e-30);
    let period = data_f32(detail.style + STYLE_PERIOD);
    let fade_scale = select(detail.unit.x, scale, BY_DEPTH || data[detail.style + STYLE_WORLD_DASHES] != 0u);
    let is_even = detail.radius.x == detail.radius.y && detail.recession == 1.0 && segment.length > 0.0 && detail.arc_length > 0.0;
    let is_crisp = fade_scale * period >= 2.0 && max(abs(detail.phase) + detail.arc_length, period) * scale < 1e4;
    let is_long = (detail.from_start + detail.to_end) * scale > 1.0;
    return is_even && is_crisp && is_long && data[detail.style + STYLE_DASH_COUNT] == 2u && !has(detail.flags, 3u * DETAIL_SEAM);
}

fn dashes_on(segment: Segment, detail: SegmentDetail) -> Dashes {
    let scale = max(segment.length, 1e-10) / max(detail.arc_length, 1e-10);
    let list = detail.style + STYLE_LISTS + data[detail.style + STYLE_COLOR_COUNT] + data[detail.style + STYLE_WIDTH_COUNT];
    let dash = vec2(data_f32(list), data_f32(list + 1u));
    let step = data_f32(detail.style + STYLE_PERIOD) * scale;
    let origin = ((dash.x + dash.y) / 2.0 - detail.phase) * scale;
    let half_length = (dash.y - dash.x) * scale / 2.0;
    let slack = arc_slack(abs(detail.phase) + detail.arc_length, scale);
    // A dash that only touches the segment is its neighbour's, but a point is drawn by both.
    let reach = half_length + select(-slack, slack, half_length < 2.0 * slack);
    let first = ceil((-reach - origin) / step);
    return Dashes(origin + first * step, step, half_length, floor((segment.length + reach - origin) / step) - first);
}

// It is 0 unless the segment can take the short cut.
fn linear_kind(segment: Segment, detail: SegmentDetail) -> u32 {
    let flags = detail.flags;
    var is_linear = !has(flags, STROKE_BY_DIRECTION | DETAIL_MAPPED | STROKE_ARROW_START | STROKE_ARROW_END);
    is_linear &= detail.recession == 1.0 || !has(flags, STROKE_VARIES | DETAIL_MAPPED_WIDTH);
    var is_round = !has(flags, STROKE_ANGULAR | (3u * DETAIL_CLIPPED));
    let caps = at_ends(flags, DETAIL_CAP);
    let has_plain_ends = all(caps | (detail.tails > vec2(HUGE / 2.0))) && (caps.y || detail.tilt.y != 0.0);
    var is_strip = has_plain_ends && field(flags, STROKE_CAP) == CAP_BUTT && !has(flags, 3u * DETAIL_CORNER) && segment.length > 0.0;
    if MEASURED {
        is_linear &= is_between_stops(data[detail.style + STYLE_COLOR_COUNT], detail.t);
        is_linear &= is_between_stops(data[detail.style + STYLE_WIDTH_COUNT], detail.t);
        if is_dashed(detail.style) {
            let dashes = dashes_on(segment, detail);
            is_linear &= has_even_dashes(segment, detail);
            is_round &= detail.radius.x > 0.5 && detail.radius.x <= GREATEST_DASH_RADIUS;
            is_strip &= min(2.0 * dashes.half_length, dashes.step - 2.0 * dashes.half_length) >= LEAST_FLAT_DASH;
        }
    }
    let wide = select(select(0u, LINEAR_STRIP, is_strip), LINEAR_ROUND, is_round);
    return select(0u, select(wide, LINEAR_THIN, field(segment.shape, SHAPE_KIND) == SEGMENT_THIN), is_linear);
}

// Gives a finished segment the short cut, if it can take it. `own` is its stroke's solid colour.
fn make_linear(segment: ptr<function, Segment>, detail: ptr<function, SegmentDetail>, own: vec3f) {
    let kind = linear_kind(*segment, *detail);
    if kind == 0u {
        return;
    }
    var dashes = UNBROKEN;
    if MEASURED && is_dashed((*detail).style) {
        dashes = dashes_on(*segment, *detail);
        (*detail).flags |= select(0u, DETAIL_CAPSULE, kind == LINEAR_ROUND);
    }
    let start = color_at(*detail, own, 0.0, own);
    let end = color_at(*detail, own, 1.0, own);
    (*detail).radius = vec2(radius_at(*detail, 0.0), radius_at(*detail, 1.0));
    (*detail).tangents = vec2(packed_color(start.rgb), packed_color(end.rgb));
    (*detail).mapped = vec2(start.a, end.a);
    (*detail).phase = dashes.origin;
    (*detail).from_start = dashes.step;
    (*detail).to_end = dashes.half_length;
    (*detail).arc_length = dashes.last;
    (*segment).shape = select((*segment).shape | (kind << countTrailingZeros(SHAPE_LINEAR)), SEGMENT_NONE, dashes.last < 0.0);
}

fn linear_radius(detail: SegmentDetail, share: f32) -> f32 {
    return detail.radius.x + (detail.radius.y - detail.radius.x) * share;
}

// The alpha is a factor on the segment's.
fn linear_color(detail: SegmentDetail, share: f32) -> vec4f {
    let start = vec4(unpack4x8unorm(detail.tangents.x).rgb, detail.mapped.x);
    if MEASURED {
        return start + (vec4(unpack4x8unorm(detail.tangents.y).rgb, detail.mapped.y) - start) * share;
    }
    return start;
}

// Where the dash starts and ends that is nearest to a place along the segment.
fn nearest_dash(detail: SegmentDetail, place: f32) -> vec2f {
    let dashes = Dashes(detail.phase, detail.from_start, detail.to_end, detail.arc_length);
    let number = clamp(floor((place - dashes.origin) * (1.0 / dashes.step) + 0.5), 0.0, dashes.last);
    return dashes.origin + dashes.step * number + vec2(-1.0, 1.0) * dashes.half_length;
}

// These give the coverage and the share of the length, at a pixel that is given along and across the segment.
fn thin_sample(segment: Segment, detail: SegmentDetail, local: vec2f) -> vec2f {
    let share = share_at(segment, local.x);
    return vec2(thin_coverage(segment, local, filter_for(segment.direction, linear_radius(detail, share))), share);
}

fn hull_sample(segment: Segment, detail: SegmentDetail, local: vec2f) -> vec2f {
    let per_length = 1.0 / max(segment.length, 1e-10);
    var place = local.x + lead_at(local.y, (detail.radius.y - detail.radius.x) * per_length);
    if MEASURED {
        let dash = nearest_dash(detail, place);
        place = clamp(place, dash.x, dash.y);
    }
    let share = saturate(place * per_length);
    return vec2(hull_coverage(segment, detail, local, share, linear_radius(detail, share)), share);
}

fn strip_sample(segment: Segment, detail: SegmentDetail, local: vec2f) -> vec2f {
    let normals = inside_normals(segment, detail, local);
    let radius = linear_radius(detail, normals.share);
    let inside = normals.inside;
    // How far the pixel lies past the dash's start, and before its end.
    var ends = vec2(HUGE);
    if MEASURED {
        let stretch = normals.between * (1.0 / segment.length);
        let dash = nearest_dash(detail, normals.share * segment.length);
        ends = vec2(inside.x - dash.x * stretch, dash.y * stretch - inside.x);
    }
    ends = select(ends, min(ends, inside), at_ends(detail.flags, DETAIL_CAP));
    // A segment draws the soft edge of each end that lies on it.
    let is_owned = ends <= inside + 0.02;
    let is_joined = !normals.is_crossed & is_in_wedge(segment, detail, local, radius);
    let owns = is_owned | (inside >= vec2(0.0)) | vec2(false, is_joined);
    let sides = footprint(segment.direction);
    let coverage = line_coverage(normals.across, radius, sides) * slab_coverage(ends.x, ends.y, sides);
    return vec2(select(0.0, coverage, all(owns)), normals.share);
}
