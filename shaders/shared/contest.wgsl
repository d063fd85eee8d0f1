// The contest that gives each pixel to one segment of a stroke, so that nothing is blended twice.
//
// A segment with ink at a pixel walks along its strip, first forward and then back, and yields to any
// rival with more. Claims are strictly ordered, so the best one always draws: a walk that stops too
// soon can blend twice, but never leaves a hole.

// Rivals whose ink is worked out, in all.
const MOST_RIVALS = 256u;

// Four vertices in a row, as offsets from the pixel. The walk is at the segment between the middle two.
struct Window {
    x: vec4f,
    y: vec4f,
    w: vec4f,
    words: vec4u,
}

fn pushed(row: vec4f, value: f32, forward: bool) -> vec4f {
    return select(vec4(value, row.xyz), vec4(row.yzw, value), forward);
}

fn slid(window: Window, slot: u32, pixel: vec2f, forward: bool) -> Window {
    let before_all = slot == 0xffffffffu;
    let vertex = vertices[select(slot, 0u, before_all)];
    let word = select(vertex.word, WORD_LAST, before_all);
    let screen = on_screen(vertex.position);
    let offset = screen.xy / max(screen.w, 0.5) - pixel;
    return Window(
        pushed(window.x, offset.x, forward),
        pushed(window.y, offset.y, forward),
        pushed(window.w, screen.w, forward),
        select(vec4(word, window.words.xyz), vec4(window.words.yzw, word), forward),
    );
}

// What one segment's walk looks for.
struct Search {
    pixel: vec2f,
    home: u32,
    radius: f32,
    // For how many steps it goes on through its own span and the two beside it, however far they
    // stray: the arms of a sharp corner overlap a long way from it.
    far_steps: u32,
    flags: u32,
    // The stroke's reach from a smooth stretch and from a corner, in its own units.
    reaches: vec2f,
    // How far past its ends a segment in mid-curve can have ink, in pixels.
    overhang: f32,
    // A rival that is further from the pixel has lost.
    distance: f32,
}

// Rules out most segments for much less than `ink` costs.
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

    let angular = has(window.words.y | window.words.z, WORD_CORNER | WORD_LAST);
    let reach = in_pixels(select(search.reaches.x, search.reaches.y, angular), search.flags, max(window.w.yz, vec2(0.5)));
    let slack = search.overhang + rounding;
    let may_start = has(window.words.x, WORD_LAST) || lengths.x < 0.01;
    let in_wedge = has(window.words.z, WORD_LAST) || dot(end, vec2(steps_x.z, steps_y.z)) >= -slack * lengths.z || lengths.z < 0.01 || window.w.w < 0.5;
    let beside = (inside.x >= -slack || may_start) && (inside.y >= -slack || in_wedge);
    let passes_eye = min(window.w.y, window.w.z) < 0.5;
    return passes_eye || (lengths.y > 0.0 && beside && distance <= min(search.distance, max(reach.x, reach.y) + 1.0));
}

struct Walk {
    window: Window,
    slot: u32,
    forward: bool,
    // Whether the curve has stayed within the radius all the way.
    near: bool,
    // The starts of spans that it has passed.
    corners: u32,
}

// Moves to the next segment that may win, if there is one.
fn find_rival(walk: ptr<function, Walk>, home: Window, search: Search) -> bool {
    var found = false;
    while !found {
        let window = (*walk).window;
        let forward = (*walk).forward;
        let slot = (*walk).slot;
        let joint = select(vec2(window.x.y, window.y.y), vec2(window.x.z, window.y.z), forward);
        let has_length = window.x.y != window.x.z || window.y.y != window.y.z;
        (*walk).near = (*walk).near && dot(joint, joint) < search.radius * search.radius;
        (*walk).corners += u32(has_length && has(select(window.words.y, window.words.z, forward), WORD_CORNER));
        let ended = has(select(window.words.x, window.words.z, forward), WORD_LAST) || (forward && slot + 2u >= job.stored);
        let steps = select(search.home - slot, slot - search.home, forward);
        let strayed = !(*walk).near && (steps >= search.far_steps || (*walk).corners > 1u);
        if !ended && !strayed && steps < LONGEST_WALK {
            (*walk).slot = select(slot - 1u, slot + 1u, forward);
            (*walk).window = slid(window, select(slot - 2u, slot + 3u, forward), search.pixel, forward);
            found = may_win((*walk).window, search);
        } else if forward {
            *walk = Walk(home, search.home, false, true, 0u);
        } else {
            break;
        }
    }
    return found;
}

const SOLID = 1024.0;

// Coverage without the differences that cannot be seen, which would overrule depth. Any ink beats none.
fn level(found: Ink) -> f32 {
    return ceil(found.coverage * SOLID);
}

fn beats(rival: Ink, own: Ink, wins_ties: bool) -> bool {
    if level(rival) != level(own) {
        return level(rival) > level(own);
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
    let index = vertices[slot].word & WORD_PART;
    let flags = parts[index].flags;
    let reaches = vec2(select(parts[index].width / 2.0, parts[index].reach, is_cut(index)), parts[index].reach);
    let overhang = select(0.0, select(radius, 1.0, field(flags, PART_CAP) == CAP_BUTT), is_cut(index));
    let far_steps = select(u32(2.0 * radius), 0u, has(flags, PART_OPAQUE));
    return Search(pixel, slot, radius, far_steps, flags, reaches, overhang, HUGE);
}

// This segment's ink, or none if a rival has the better claim. Rivals are the segments that the curve
// reaches without going further than `radius` from the pixel; a curve that leaves and comes back has
// crossed itself. One call of `ink` serves all, so that they round alike.
fn contested_ink(own_slot: u32, pixel: vec2f, radius: f32) -> Ink {
    var search = search_from(own_slot, pixel, radius);
    var home: Window;
    home = slid(slid(home, own_slot - 1u, pixel, true), own_slot, pixel, true);
    home = slid(slid(home, own_slot + 1u, pixel, true), own_slot + 2u, pixel, true);
    var walk = Walk(home, own_slot, true, true, 0u);
    var own: Ink;
    for (var turn = 0u; turn <= MOST_RIVALS; turn++) {
        let found = ink(walk.slot, pixel);
        if turn == 0u {
            own = found;
            search.distance = select(HUGE, own.distance, level(own) == SOLID && depth_slope() == 0.0);
        } else {
            // Stretches that meet only on the screen are two layers.
            let touches = walk.near || world_length(found.position - own.position) * view.pixels_per_unit < radius * own.w;
            if touches && beats(found, own, !walk.forward && !has(walk.window.words.y, WORD_GHOST)) {
                own.coverage = 0.0;
            }
        }
        if own.coverage == 0.0 || !find_rival(&walk, home, search) {
            break;
        }
    }
    return own;
}
