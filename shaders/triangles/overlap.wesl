// Gives each pixel to one segment of a stroke, so that nothing is blended twice.
//
// A segment that covers a pixel searches along its strip, first forward and then back, and yields to
// any rival that covers it better. Samples are strictly ordered, so the best one always draws: a search
// that stops too soon can blend twice, but never leaves a hole.

import constants::{
    CAP_BUTT, LONGEST_SEARCH, STROKE_CAP, STROKE_OPAQUE, VERTEX_CORNER, VERTEX_GHOST, VERTEX_LAST, VERTEX_PART,
};
import switches::MEASURED;
import package::shared::buffers::{page, parts, vertices, view};
import package::shared::math::{HUGE, cross2, field, has, world_length};
import package::shared::segment::{depth_slope, in_pixels, on_screen};
import package::shared::dashes::is_cut;
import package::shared::vertex::vertex_at;
import package::triangles::sample::{SegmentSample, sample_segment};

// The most rivals that one fragment samples.
const MOST_RIVALS = 256u;

// Four vertices in a row, as offsets from the pixel. The search is at the segment between the middle two.
struct Window {
    x: vec4f,
    y: vec4f,
    w: vec4f,
    flags: vec4u,
}

fn shift_in(row: vec4f, value: f32, forward: bool) -> vec4f {
    return select(vec4(value, row.xyz), vec4(row.yzw, value), forward);
}

fn slide(window: Window, slot: u32, pixel: vec2f, forward: bool) -> Window {
    let before_all = slot == 0xffffffffu;
    let vertex = vertex_at(select(slot, 0u, before_all));
    let vertex_flags = select(vertex.flags, VERTEX_LAST, before_all);
    let screen = on_screen(vertex.position);
    let offset = screen.xy / max(screen.w, 0.5) - pixel;
    return Window(
        shift_in(window.x, offset.x, forward),
        shift_in(window.y, offset.y, forward),
        shift_in(window.w, screen.w, forward),
        select(vec4(vertex_flags, window.flags.xyz), vec4(window.flags.yzw, vertex_flags), forward),
    );
}

// What stays fixed while one segment searches.
struct Search {
    pixel: vec2f,
    // The slot of the segment that searches.
    home: u32,
    radius: f32,
    // For how many steps it goes on through its own span and the two beside it, however far they
    // stray: the arms of a sharp corner overlap a long way from it.
    far_steps: u32,
    flags: u32,
    // The stroke's reach from a smooth part of the curve and from a corner, in its own units.
    reaches: vec2f,
    // How far past its ends a segment in mid-curve can cover a pixel, in pixels.
    overhang: f32,
    // A rival that is further from the pixel has lost.
    distance: f32,
}

// Rules out most segments for much less than `sample_segment` costs.
fn may_win(window: Window, search: Search) -> bool {
    let steps_x = window.x.yzw - window.x.xyz;
    let steps_y = window.y.yzw - window.y.xyz;
    let lengths = sqrt(steps_x * steps_x + steps_y * steps_y);
    let direction = vec2(steps_x.y, steps_y.y) / max(lengths.y, 1e-20);
    let start = vec2(window.x.y, window.y.y);
    let end = vec2(window.x.z, window.y.z);
    let inside = vec2(-dot(start, direction), dot(end, direction));
    let rounding = 0.01 + 1e-6 * lengths.y;
    let distance = length(vec2(min(min(inside.x, inside.y), 0.0), cross2(direction, start))) - rounding;

    let angular = has(window.flags.y | window.flags.z, VERTEX_CORNER | VERTEX_LAST);
    let reach = in_pixels(select(search.reaches.x, search.reaches.y, angular), search.flags, max(window.w.yz, vec2(0.5)));
    let slack = search.overhang + rounding;
    let may_start = has(window.flags.x, VERTEX_LAST) || lengths.x < 0.01;
    let in_wedge = has(window.flags.z, VERTEX_LAST) || dot(end, vec2(steps_x.z, steps_y.z)) >= -slack * lengths.z || lengths.z < 0.01 || window.w.w < 0.5;
    let beside = (inside.x >= -slack || may_start) && (inside.y >= -slack || in_wedge);
    let passes_eye = min(window.w.y, window.w.z) < 0.5;
    return passes_eye || (lengths.y > 0.0 && beside && distance <= min(search.distance, max(reach.x, reach.y) + 1.0));
}

// Where the search has got to.
struct Cursor {
    window: Window,
    slot: u32,
    forward: bool,
    // Whether the curve has stayed within the radius all the way.
    near: bool,
    // The starts of spans that it has passed.
    corners: u32,
}

// Moves to the next segment that may win, if there is one.
fn find_rival(cursor: ptr<function, Cursor>, home: Window, search: Search) -> bool {
    var found = false;
    while !found {
        let window = (*cursor).window;
        let forward = (*cursor).forward;
        let slot = (*cursor).slot;
        let joint = select(vec2(window.x.y, window.y.y), vec2(window.x.z, window.y.z), forward);
        let has_length = window.x.y != window.x.z || window.y.y != window.y.z;
        (*cursor).near = (*cursor).near && dot(joint, joint) < search.radius * search.radius;
        (*cursor).corners += u32(has_length && has(select(window.flags.y, window.flags.z, forward), VERTEX_CORNER));
        let ended = has(select(window.flags.x, window.flags.z, forward), VERTEX_LAST) || (forward && slot + 2u >= page.stored);
        let steps = select(search.home - slot, slot - search.home, forward);
        let strayed = !(*cursor).near && (steps >= search.far_steps || (*cursor).corners > 1u);
        if !ended && !strayed && steps < LONGEST_SEARCH {
            (*cursor).slot = select(slot - 1u, slot + 1u, forward);
            (*cursor).window = slide(window, select(slot - 2u, slot + 3u, forward), search.pixel, forward);
            found = may_win((*cursor).window, search);
        } else if forward {
            *cursor = Cursor(home, search.home, false, true, 0u);
        } else {
            break;
        }
    }
    return found;
}

const SOLID = 1024.0;

// Coverage without the differences that cannot be seen, which would overrule depth. Any coverage beats none.
fn coverage_level(found: SegmentSample) -> f32 {
    return ceil(found.coverage * SOLID);
}

fn beats(rival: SegmentSample, own: SegmentSample, wins_ties: bool) -> bool {
    if coverage_level(rival) != coverage_level(own) {
        return coverage_level(rival) > coverage_level(own);
    } else if rival.layer != own.layer {
        // The further one may be hidden, as where a curve turns round the edge of a surface.
        return rival.layer < own.layer;
    } else if rival.distance != own.distance {
        return rival.distance < own.distance;
    } else if any(rival.middle != own.middle) {
        return select(rival.middle.y < own.middle.y, rival.middle.x < own.middle.x, rival.middle.x != own.middle.x);
    }
    return wins_ties;
}

fn search_from(slot: u32, pixel: vec2f, radius: f32) -> Search {
    let index = vertices[slot].flags & VERTEX_PART;
    let flags = parts[index].flags;
    let has_runs = MEASURED && is_cut(parts[index].style, flags);
    let reaches = vec2(select(parts[index].width / 2.0, parts[index].reach, has_runs), parts[index].reach);
    let overhang = select(0.0, select(radius, 1.0, field(flags, STROKE_CAP) == CAP_BUTT), has_runs);
    let far_steps = select(u32(2.0 * radius), 0u, has(flags, STROKE_OPAQUE));
    return Search(pixel, slot, radius, far_steps, flags, reaches, overhang, HUGE);
}

// This segment's sample, with no coverage if a rival's is better. Rivals are the segments that the curve
// reaches without going further than `radius` from the pixel; a curve that leaves and comes back has
// crossed itself. One call site serves all, so that they round alike.
fn resolve_overlap(own_slot: u32, pixel: vec2f, radius: f32) -> SegmentSample {
    var search = search_from(own_slot, pixel, radius);
    var home: Window;
    home = slide(slide(home, own_slot - 1u, pixel, true), own_slot, pixel, true);
    home = slide(slide(home, own_slot + 1u, pixel, true), own_slot + 2u, pixel, true);
    var cursor = Cursor(home, own_slot, true, true, 0u);
    var own: SegmentSample;
    for (var rival = 0u; rival <= MOST_RIVALS; rival++) {
        let found = sample_segment(cursor.slot, pixel);
        if rival == 0u {
            own = found;
            search.distance = select(HUGE, own.distance, coverage_level(own) == SOLID && depth_slope() == 0.0);
        } else {
            // Parts of the curve that meet only on the screen are two layers.
            let touches = cursor.near || world_length(found.position - own.position) * view.pixels_per_unit < radius * own.w;
            if touches && beats(found, own, !cursor.forward && !has(cursor.window.flags.y, VERTEX_GHOST)) {
                own.coverage = 0.0;
            }
        }
        if own.coverage == 0.0 || !find_rival(&cursor, home, search) {
            break;
        }
    }
    return own;
}
