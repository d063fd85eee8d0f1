// Draws one segment on a thread's pixels, which lie one below the other.

import constants::{
    GREATEST_TIE, LINEAR_ROUND, LINEAR_STRIP, LINEAR_THIN, OPAQUE_BELOW, SEGMENT_BAND, SEGMENT_CROSS, SEGMENT_THIN, SHADING_TUBES,
    SHAPE_DETAILED, SHAPE_KIND, SHAPE_LINEAR, SHAPE_MAPPED, TILE,
};
import switches::{BY_DEPTH, COLUMNS, DENSITY, DETAILED, LIT, PIXEL_DEPTH, STAGED, VALUES};
import package::raster::buffers::{details, frame, segments};
import package::raster::footprint::{depth_step, footprint_of, nearness_at, share_at};
import package::raster::light::{in_view, lit_color, strand_light, surface_light};
import package::raster::linear::{hull_sample, linear_color, strip_sample, thin_sample};
import package::raster::paint::{color_at, fraction_at, mapped_color, radius_at, tangent_at, unpacked_places};
import package::raster::pixel::{Fragment, Pixel, with_fragment};
import package::raster::records::{Segment, SegmentDetail};
import package::raster::thin::{Band, Filter, band_at, band_coverage, filter_for, thin_coverage};
import package::raster::tube::tube_surface;
import package::raster::wide::wide_sample;
import package::shared::coverage::cross_coverage;
import package::shared::math::{cross2, field, has, rounded};
import package::shared::stops::output_light;

const ROWS = select(select(1u, 2u, STAGED), TILE, COLUMNS);
// With a depth for each pixel, a fragment takes too much code to be written out again for each row.
const UNROLLS_LINEAR = COLUMNS && !LIT && !PIXEL_DEPTH;

// Only ever indexed by constants, which keeps them in registers. So the loops over them are written out.
var<private> pixels: array<Pixel, 8>;

// A segment as one thread sees it.
struct Pen {
    segment: Segment,
    // From its start to the thread's first pixel.
    offset: vec2f,
    boxes: Filter,
    color: vec3f,
    // The thread's rows that it may touch.
    rows: vec2f,
}

fn plain_fragment(pen: Pen, local: vec2f, coverage: f32) -> Fragment {
    return fragment_at(pen, local, share_at(pen.segment, local.x), coverage);
}

fn fragment_at(pen: Pen, local: vec2f, share: f32, coverage: f32) -> Fragment {
    let segment = pen.segment;
    let nearness = nearness_at(segment, share);
    let offset = segment.direction * (local.x - share * segment.length) + vec2(-segment.direction.y, segment.direction.x) * local.y;
    let steepness = abs(segment.nearness.y - segment.nearness.x) / (depth_step(segment.nearness.x) * max(segment.length, 1e-3));
    return Fragment(coverage, true, vec4(pen.color, segment.alpha), segment.coat, nearness, offset, 0.5 + min(steepness, 4.0));
}

fn detailed_fragment(pen: Pen, detail: SegmentDetail, local: vec2f, offset: vec2f) -> Fragment {
    let segment = pen.segment;
    var fragment = plain_fragment(pen, local, 0.0);
    var share = share_at(segment, local.x);
    var radius = 0.0;
    fragment.adds = field(segment.shape, SHAPE_KIND) == SEGMENT_THIN;
    if fragment.adds {
        fragment.coverage = thin_coverage(segment, local, filter_for(segment.direction, radius_at(detail, share)));
    } else {
        let wide = wide_sample(segment, detail, local, offset);
        fragment.coverage = wide.coverage;
        share = wide.share;
        radius = wide.radius;
        fragment.nearness = nearness_at(segment, share);
    }
    if fragment.coverage > 0.0 {
        let fraction = fraction_at(detail, share);
        let tangent = tangent_at(detail, fraction);
        var color = color_at(detail, unpack4x8unorm(segment.color).rgb, fraction, tangent);
        if LIT && frame.shading == SHADING_TUBES && !fragment.adds {
            let surface = tube_surface(segment, detail, local, share, radius);
            let on_axis = nearness_at(segment, surface.share);
            fragment.nearness = on_axis + surface.height * depth_step(on_axis);
            fragment.slack = 0.0;
            color = vec4(lit_color(color.rgb, surface_light(surface.normal)), color.a);
        } else if LIT {
            color = vec4(lit_color(color.rgb, strand_light(in_view(tangent))), color.a);
        }
        fragment.color = vec4(output_light(color.rgb), color.a * segment.alpha);
    }
    return fragment;
}

fn local_of(pen: Pen, row: u32) -> vec2f {
    let offset = pen.offset + vec2(0.0, f32(row));
    return vec2(dot(offset, pen.segment.direction), cross2(pen.segment.direction, offset));
}

fn linear_sample(pen: Pen, detail: SegmentDetail, row: u32) -> vec2f {
    let kind = field(pen.segment.shape, SHAPE_LINEAR);
    if kind == LINEAR_ROUND {
        return hull_sample(pen.segment, detail, local_of(pen, row));
    } else if kind == LINEAR_STRIP {
        return strip_sample(pen.segment, detail, local_of(pen, row));
    }
    return thin_sample(pen.segment, detail, local_of(pen, row));
}

// `sample` is the coverage and the share of the length.
fn linear_fragment(pen: Pen, detail: SegmentDetail, row: u32, sample: vec2f) -> Fragment {
    var fragment = plain_fragment(pen, local_of(pen, row), sample.x);
    let color = linear_color(detail, sample.y);
    fragment.adds = field(pen.segment.shape, SHAPE_LINEAR) == LINEAR_THIN;
    fragment.color = vec4(output_light(color.rgb), color.a * pen.segment.alpha);
    fragment.nearness = nearness_at(pen.segment, sample.y);
    return fragment;
}

fn fragment_of(pen: Pen, detail: SegmentDetail, row: u32) -> Fragment {
    let segment = pen.segment;
    let offset = pen.offset + vec2(0.0, f32(row));
    let local = local_of(pen, row);
    if DETAILED && !LIT && !UNROLLS_LINEAR && has(segment.shape, SHAPE_LINEAR) {
        return linear_fragment(pen, detail, row, linear_sample(pen, detail, row));
    } else if DETAILED && has(segment.shape, SHAPE_DETAILED) {
        return detailed_fragment(pen, detail, local, offset);
    } else if DETAILED && field(segment.shape, SHAPE_KIND) == SEGMENT_CROSS {
        var fragment = plain_fragment(pen, local, cross_coverage(offset, segment.radius, segment.radius * unpack2x16unorm(segment.shape).x));
        fragment.adds = DENSITY;
        return fragment;
    }
    var fragment = plain_fragment(pen, local, thin_coverage(segment, local, pen.boxes));
    if VALUES && has(segment.shape, SHAPE_MAPPED) {
        let places = unpacked_places(segment.color);
        let share = share_at(segment, local.x);
        let fraction = select(share, share * segment.nearness.y / fragment.nearness, frame.per_pixel.y == 0.0);
        fragment.color = vec4(output_light(mapped_color(mix(places.x, places.y, fraction))), segment.alpha);
    }
    return fragment;
}

fn touches(pen: Pen, first_row: u32, last_row: u32) -> bool {
    return pen.rows.x <= f32(last_row) && pen.rows.y >= f32(first_row);
}

fn draw_row(pen: Pen, row: u32) {
    pixels[row] = with_fragment(pixels[row], fragment_of(pen, SegmentDetail(), row));
}

// Rows go in pairs, since each test costs a good share of a row.
fn draw_pair(pen: Pen, row: u32) {
    if STAGED || touches(pen, row, min(row + 1u, ROWS - 1u)) {
        draw_row(pen, row);
        if COLUMNS || STAGED {
            draw_row(pen, row + 1u);
        }
    }
}

fn draw_rows(pen: Pen) {
    draw_pair(pen, 0u);
    if COLUMNS {
        draw_pair(pen, 2u);
        draw_pair(pen, 4u);
        draw_pair(pen, 6u);
    }
}

// One test of the kind serves four rows, which then share all that does not depend on the pixel.
fn draw_linear_rows(pen: Pen, detail: SegmentDetail, row: u32) {
    if !touches(pen, row, row + 3u) {
        return;
    }
    let segment = pen.segment;
    let kind = field(segment.shape, SHAPE_LINEAR);
    let locals = array(local_of(pen, row), local_of(pen, row + 1u), local_of(pen, row + 2u), local_of(pen, row + 3u));
    var samples: array<vec2f, 4>;
    if kind == LINEAR_ROUND {
        samples = array(
            hull_sample(segment, detail, locals[0]), hull_sample(segment, detail, locals[1]),
            hull_sample(segment, detail, locals[2]), hull_sample(segment, detail, locals[3]),
        );
    } else if kind == LINEAR_STRIP {
        samples = array(
            strip_sample(segment, detail, locals[0]), strip_sample(segment, detail, locals[1]),
            strip_sample(segment, detail, locals[2]), strip_sample(segment, detail, locals[3]),
        );
    } else {
        samples = array(
            thin_sample(segment, detail, locals[0]), thin_sample(segment, detail, locals[1]),
            thin_sample(segment, detail, locals[2]), thin_sample(segment, detail, locals[3]),
        );
    }
    pixels[row] = with_fragment(pixels[row], linear_fragment(pen, detail, row, samples[0]));
    pixels[row + 1u] = with_fragment(pixels[row + 1u], linear_fragment(pen, detail, row + 1u, samples[1]));
    pixels[row + 2u] = with_fragment(pixels[row + 2u], linear_fragment(pen, detail, row + 2u, samples[2]));
    pixels[row + 3u] = with_fragment(pixels[row + 3u], linear_fragment(pen, detail, row + 3u, samples[3]));
}

fn blend_if(is_due: bool, row: u32, fragment: Fragment) {
    if is_due {
        pixels[row] = with_fragment(pixels[row], fragment);
    }
}

// The code of details is too long to be written out for each row.
fn draw_in_any_style(pen: Pen, index: u32, changing: u32) {
    let detail = details[index];
    let reach = footprint_of(pen.segment).half_size.y;
    let rows = vec2(rounded(clamp(ceil(pen.rows.x), 0.0, f32(ROWS))), rounded(clamp(floor(pen.rows.y) + 1.0, 0.0, f32(ROWS))));
    for (var row = rows.x; row < rows.y; row++) {
        if abs(local_of(pen, row).y) <= reach && has(changing, 1u << row) {
            let fragment = fragment_of(pen, detail, row);
            blend_if(row == 0u, 0u, fragment);
            if COLUMNS {
                blend_if(row == 1u, 1u, fragment); blend_if(row == 2u, 2u, fragment); blend_if(row == 3u, 3u, fragment);
                blend_if(row == 4u, 4u, fragment); blend_if(row == 5u, 5u, fragment); blend_if(row == 6u, 6u, fragment);
                blend_if(row == 7u, 7u, fragment);
            }
        }
    }
}

// Without depth a band's rows are so cheap that it is faster to draw all than to test which it touches.
fn draw_band_row(pen: Pen, band: Band, row: u32) {
    if !(COLUMNS && BY_DEPTH) || touches(pen, row, row) {
        let distances = band.distances + f32(row) * band.down;
        let fragment = fragment_at(pen, local_of(pen, row), saturate(distances.w), band_coverage(distances, pen.boxes));
        pixels[row] = with_fragment(pixels[row], fragment);
    }
}

fn draw_band(pen: Pen, band: Band) {
    draw_band_row(pen, band, 0u);
    if COLUMNS || STAGED {
        draw_band_row(pen, band, 1u);
    }
    if COLUMNS {
        draw_band_row(pen, band, 2u); draw_band_row(pen, band, 3u); draw_band_row(pen, band, 4u);
        draw_band_row(pen, band, 5u); draw_band_row(pen, band, 6u); draw_band_row(pen, band, 7u);
    }
}

fn is_band(pen: Pen) -> bool {
    return field(pen.segment.shape, SHAPE_KIND) == SEGMENT_BAND;
}

fn band_of(pen: Pen) -> Band {
    return band_at(pen.segment, local_of(pen, 0u), pen.boxes);
}

// `centre` is that of the first pixel.
fn pen_at(segment: Segment, centre: vec2f) -> Pen {
    let footprint = footprint_of(segment);
    let rows = footprint.centre.y - centre.y + vec2(-1.0, 1.0) * footprint.extent.y;
    let color = output_light(unpack4x8unorm(segment.color).rgb);
    return Pen(segment, centre - segment.start, filter_for(segment.direction, segment.radius), color, rows);
}

// All that the threads of a tile would each work out alike for a segment, from the tile's first pixel.
struct Staged {
    pen: Pen,
    band: Band,
}

// One that only fills up a block covers nothing.
fn staged_at(index: u32, centre: vec2f, is_padding: bool) -> Staged {
    var pen = pen_at(segments[index], centre);
    pen.boxes.peak = select(pen.boxes.peak, 0.0, is_padding);
    return Staged(pen, band_of(pen));
}

// `shift` is from the tile's first pixel to the thread's.
fn draw_staged(staged: Staged, shift: vec2f) {
    var pen = staged.pen;
    pen.offset += shift;
    if is_band(pen) {
        var band = staged.band;
        band.distances = band.distances + shift.x * band.right + shift.y * band.down;
        draw_band(pen, band);
    } else {
        draw_rows(pen);
    }
}

// Whether a segment can change nothing of a pixel.
fn hides(pixel: Pixel, segment: Segment) -> bool {
    // The most by which a tube's surface or a tie can bring it forward.
    let nearest = max(segment.nearness.x, segment.nearness.y);
    let is_behind = nearest + (segment.radius + GREATEST_TIE) * depth_step(nearest) < pixel.solid_nearness;
    // A coat that fills a pixel adds nothing more to it, as under a wide stroke that stays in one place.
    return select(!DENSITY && pixel.coat == segment.coat && pixel.covered >= 1.0, is_behind, PIXEL_DEPTH);
}

// A bit for each of the thread's rows that a segment may change.
fn changing_rows(segment: Segment) -> u32 {
    var hidden = u32(hides(pixels[0], segment));
    if COLUMNS {
        hidden |= (u32(hides(pixels[1], segment)) << 1u) | (u32(hides(pixels[2], segment)) << 2u) | (u32(hides(pixels[3], segment)) << 3u);
        hidden |= (u32(hides(pixels[4], segment)) << 4u) | (u32(hides(pixels[5], segment)) << 5u);
        hidden |= (u32(hides(pixels[6], segment)) << 6u) | (u32(hides(pixels[7], segment)) << 7u);
    }
    return ~hidden & ((1u << ROWS) - 1u);
}

fn draw(index: u32, centre: vec2f) {
    let segment = segments[index];
    var rows = 1u;
    if DETAILED {
        rows = changing_rows(segment);
    }
    if rows != 0u {
        let pen = pen_at(segment, centre);
        if is_band(pen) {
            draw_band(pen, band_of(pen));
        } else if DETAILED && UNROLLS_LINEAR && has(segment.shape, SHAPE_LINEAR) {
            let detail = details[index];
            draw_linear_rows(pen, detail, 0u);
            draw_linear_rows(pen, detail, 4u);
        } else if DETAILED {
            draw_in_any_style(pen, index, rows);
        } else {
            draw_rows(pen);
        }
    }
}

fn is_opaque() -> bool {
    var clear = pixels[0].clear;
    if STAGED {
        clear = max(clear, pixels[1].clear);
    }
    if COLUMNS {
        clear = max(max(max(clear, pixels[1].clear), max(pixels[2].clear, pixels[3].clear)), max(max(pixels[4].clear, pixels[5].clear), max(pixels[6].clear, pixels[7].clear)));
    }
    return clear < OPAQUE_BELOW;
}
