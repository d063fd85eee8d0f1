// Composites each tile's list from front to back. One workgroup per tile, and one thread per pixel, or with
// COLUMNS per column.
//
// A list is cut into pieces at each multiple of `grid.piece` positions, and one dispatch does one piece
// of it. Round 0 does every tile's first piece; later rounds have a workgroup for each cut.

import constants::{
    GREATEST_TIE, OPAQUE_BELOW, SEGMENT_BAND, SEGMENT_CROSS, SEGMENT_NONE, SEGMENT_THIN, SHADING_TUBES, SHAPE_DETAILED,
    SHAPE_KIND, SHAPE_MAPPED, SORT_BLOCK, TILE,
};
import switches::{COLUMNS, DENSITY, DETAILED, HOST_DEPTH, KEEPS_DEPTH, LIT, PACKED, PIXEL_DEPTH, VALUES};
import package::raster::buffers::{details, frame, grid, segments, task, tiles};
import package::raster::entries::{slot_at, tile_at};
import package::raster::footprint::{depth_step, footprint_of, nearness_at, share_at};
import package::raster::light::{in_view, lit_color, strand_light, surface_light};
import package::raster::packed::{packed_index, packed_pixel};
import package::raster::paint::{color_at, fraction_at, mapped_color, radius_at, tangent_at, unpacked_places};
import package::raster::pixel::{Fragment, Pixel, blank_pixel, final_color, final_nearness, with_fragment};
import package::raster::records::Segment;
import package::raster::thin::{Band, Filter, band_at, band_coverage, filter_for, thin_coverage};
import package::raster::tube::tube_surface;
import package::raster::wide::{wide_sample};
import package::shared::coverage::cross_coverage;
import package::shared::math::{HUGE, cross2, field, has};
import package::shared::stops::output_light;

const ROWS = select(1u, TILE, COLUMNS);

// The start of the `Progress`, as a uniform, since no storage binding is left. See `MOST_PLAIN_UNIFORMS` in shaders/link.
var<uniform> turns: array<vec4u, 2>;
// The pixels of a tile at each cut.
var<storage, read_write> saved_pixels: array<Pixel>;
var host_depth: texture_2d<f32>;
var picture: texture_storage_2d<rgba32float, write>;
// Takes the picture's place with PACKED.
var<storage, read_write> packed_picture: array<vec2u>;
var picture_nearness: texture_storage_2d<rgba32float, write>;

// Only ever indexed by constants, which keeps them in registers. So the loops over them are written out.
var<private> pixels: array<Pixel, 8>;

// A segment as one thread sees it.
struct Pen {
    segment: Segment,
    index: u32,
    // From its start to the thread's first pixel.
    offset: vec2f,
    boxes: Filter,
    color: vec3f,
    // The thread's rows that it may touch.
    rows: vec2f,
}

fn plain_fragment(pen: Pen, local: vec2f, coverage: f32) -> Fragment {
    let segment = pen.segment;
    let share = share_at(segment, local.x);
    let nearness = nearness_at(segment, share);
    let offset = segment.direction * (local.x - share * segment.length) + vec2(-segment.direction.y, segment.direction.x) * local.y;
    let steepness = abs(segment.nearness.y - segment.nearness.x) / (depth_step(segment.nearness.x) * max(segment.length, 1e-3));
    return Fragment(coverage, true, vec4(pen.color, segment.alpha), segment.coat, nearness, offset, 0.5 + min(steepness, 4.0));
}

fn detailed_fragment(pen: Pen, local: vec2f, offset: vec2f) -> Fragment {
    let segment = pen.segment;
    let detail = details[pen.index];
    var fragment = plain_fragment(pen, local, 0.0);
    var share = share_at(segment, local.x);
    var radius = 0.0;
    fragment.adds = field(segment.shape, SHAPE_KIND) == SEGMENT_THIN;
    if fragment.adds {
        fragment.coverage = thin_coverage(segment, local, radius_at(detail, share), pen.boxes);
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

fn fragment_of(pen: Pen, row: u32) -> Fragment {
    let segment = pen.segment;
    let offset = pen.offset + vec2(0.0, f32(row));
    let local = local_of(pen, row);
    if DETAILED && has(segment.shape, SHAPE_DETAILED) {
        return detailed_fragment(pen, local, offset);
    } else if DETAILED && field(segment.shape, SHAPE_KIND) == SEGMENT_CROSS {
        var fragment = plain_fragment(pen, local, cross_coverage(offset, segment.radius, segment.radius * unpack2x16unorm(segment.shape).x));
        fragment.adds = DENSITY;
        return fragment;
    }
    var fragment = plain_fragment(pen, local, thin_coverage(segment, local, segment.radius, pen.boxes));
    if VALUES && has(segment.shape, SHAPE_MAPPED) {
        let places = unpacked_places(segment.color);
        let share = share_at(segment, local.x);
        let fraction = select(share, share * segment.nearness.y / fragment.nearness, frame.per_pixel.y == 0.0);
        fragment.color = vec4(output_light(mapped_color(mix(places.x, places.y, fraction))), segment.alpha);
    }
    return fragment;
}

// Rows go in pairs, since each test costs a good share of a row.
fn touches_pair(pen: Pen, row: u32) -> bool {
    return pen.rows.x <= f32(min(row + 1u, ROWS - 1u)) && pen.rows.y >= f32(row);
}

fn draw_pair(pen: Pen, row: u32) {
    if touches_pair(pen, row) {
        pixels[row] = with_fragment(pixels[row], fragment_of(pen, row));
        if COLUMNS {
            pixels[row + 1u] = with_fragment(pixels[row + 1u], fragment_of(pen, row + 1u));
        }
    }
}

fn draw_band_row(pen: Pen, band: Band, row: u32) {
    let coverage = band_coverage(pen.segment, band.distances + f32(row) * band.step, pen.boxes);
    pixels[row] = with_fragment(pixels[row], plain_fragment(pen, local_of(pen, row), coverage));
}

// A band's rows are so cheap that it is faster to draw all than to test which it touches.
fn draw_band(pen: Pen) {
    let band = band_at(pen.segment, local_of(pen, 0u), pen.boxes);
    draw_band_row(pen, band, 0u);
    if COLUMNS {
        draw_band_row(pen, band, 1u); draw_band_row(pen, band, 2u); draw_band_row(pen, band, 3u); draw_band_row(pen, band, 4u);
        draw_band_row(pen, band, 5u); draw_band_row(pen, band, 6u); draw_band_row(pen, band, 7u);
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

fn draw(index: u32, centre: vec2f) {
    let segment = segments[index];
    if DETAILED && PIXEL_DEPTH {
        // The most by which a tube's surface or a tie can bring it forward.
        let nearest = max(segment.nearness.x, segment.nearness.y);
        if nearest + (segment.radius + GREATEST_TIE) * depth_step(nearest) < pixels[0].solid_nearness {
            return;
        }
    }
    // A coat that fills a pixel adds nothing more to it, as under a wide stroke that stays in one place.
    if DETAILED && !PIXEL_DEPTH && !DENSITY && pixels[0].coat == segment.coat && pixels[0].covered >= 1.0 {
        return;
    }
    let footprint = footprint_of(segment);
    let rows = footprint.centre.y - centre.y + vec2(-1.0, 1.0) * footprint.extent.y;
    let color = output_light(unpack4x8unorm(segment.color).rgb);
    let pen = Pen(segment, index, centre - segment.start, filter_for(segment.direction), color, rows);
    if field(segment.shape, SHAPE_KIND) == SEGMENT_BAND {
        draw_band(pen);
    } else if !DETAILED || abs(cross2(segment.direction, pen.offset)) <= footprint.half_size.y {
        draw_rows(pen);
    }
}

fn is_opaque() -> bool {
    var clear = pixels[0].clear;
    if COLUMNS {
        clear = max(max(max(clear, pixels[1].clear), max(pixels[2].clear, pixels[3].clear)), max(max(pixels[4].clear, pixels[5].clear), max(pixels[6].clear, pixels[7].clear)));
    }
    return clear < OPAQUE_BELOW;
}

// The nearness behind which the host's depth hides a pixel.
fn host_nearness(pixel: vec2u) -> f32 {
    let texel = clamp(vec2i(pixel) + grid.offset, vec2(0), vec2i(textureDimensions(host_depth)) - 1);
    let plane = frame.depth_plane;
    // A stroke that lies on a surface shows, though the depth buffer has rounded it.
    let depth = textureLoad(host_depth, texel, 0).x * (1.0 - sign(plane.z) * 5e-7);
    let nearness = clamp((depth - dot(plane.xy, vec2f(pixel) + 0.5) - plane.w) / plane.z, -HUGE, HUGE);
    return nearness - frame.depth_bias * depth_step(nearness);
}

// Where a thread's pixels come from or go to. `saved` is 0 at either end of the list.
struct Place {
    pixel: vec2u,
    saved: u32,
}

fn place_at(position: u32, is_cut: bool, pixel: vec2u) -> Place {
    let cut = position / grid.piece;
    return Place(pixel, select(0u, 1u + (cut * TILE + pixel.y % TILE) * TILE + pixel.x % TILE, is_cut));
}

fn begin(place: Place, row: u32) {
    if place.saved != 0u {
        pixels[row] = saved_pixels[place.saved - 1u + row * TILE];
    } else if HOST_DEPTH {
        pixels[row] = blank_pixel(host_nearness(place.pixel + vec2(0u, row)));
    } else {
        pixels[row] = blank_pixel(-HUGE);
    }
}

fn finish(place: Place, row: u32) {
    let pixel = place.pixel + vec2(0u, row);
    if place.saved != 0u {
        saved_pixels[place.saved - 1u + row * TILE] = pixels[row];
    } else if all(pixel < grid.size) {
        let color = final_color(pixels[row]);
        if !PACKED {
            textureStore(picture, pixel, color);
        } else {
            packed_picture[packed_index(pixel)] = packed_pixel(color);
        }
        if KEEPS_DEPTH {
            textureStore(picture_nearness, pixel, vec4(final_nearness(pixels[row]), 0.0, 0.0));
        }
    }
}

@compute @workgroup_size(TILE, TILE / ROWS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) thread: vec3u) {
    var tile = group.y * grid.tiles.x + group.x;
    var list = tiles[tile];
    var first = list.x;
    let turn_tiles = turns[group.z].xy;
    let turn_entries = turns[group.z].z;
    if task.number == 0u {
        if tile < turn_tiles.x || tile >= turn_tiles.y {
            return;
        }
    } else {
        first = group.x * grid.piece;
        tile = tile_at(first);
        list = tiles[tile];
        if first >= turn_entries || group.x - list.x / grid.piece != task.number {
            return;
        }
    }
    let end = min(list.x + list.y, (first / grid.piece + 1u) * grid.piece);
    let pixel = vec2(tile % grid.tiles.x, tile / grid.tiles.x) * TILE + thread.xy * vec2(1u, ROWS);

    let source = place_at(first, first > list.x, pixel);
    begin(source, 0u);
    if COLUMNS {
        begin(source, 1u); begin(source, 2u); begin(source, 3u); begin(source, 4u);
        begin(source, 5u); begin(source, 6u); begin(source, 7u);
    }
    let centre = vec2f(pixel + vec2(0u, grid.top)) + 0.5;
    // Every piece starts with a block, so where the list is cut changes no pixel.
    for (var block = first; block < end; block += SORT_BLOCK) {
        // Each thread reads one of the block's segments, so that they wait for memory together. All have a shape.
        let is_fetched = segments[slot_at(min(block + thread.x, end - 1u))].shape != SEGMENT_NONE;
        if !is_fetched || (!DENSITY && !(DETAILED && PIXEL_DEPTH) && is_opaque()) {
            break;
        }
        var position = block;
        let block_end = min(block + SORT_BLOCK, end);
        // With the test at its end, lavapipe starts on each segment sooner.
        loop {
            draw(slot_at(position), centre);
            continuing {
                position++;
                break if position >= block_end;
            }
        }
    }
    let destination = place_at(end, end < list.x + list.y, pixel);
    finish(destination, 0u);
    if COLUMNS {
        finish(destination, 1u); finish(destination, 2u); finish(destination, 3u); finish(destination, 4u);
        finish(destination, 5u); finish(destination, 6u); finish(destination, 7u);
    }
}
