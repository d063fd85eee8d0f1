// A page's segments on the screen, in pixels right and up from the viewport's centre.
// Segment `i` runs from vertex `i` to the next, unless vertex `i` is the last of its strip.

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage> parts: array<Part>;
@group(0) @binding(4) var<storage> data: array<u32>;
@group(0) @binding(8) var<storage> tallies: array<Tally>;
@group(0) @binding(9) var<storage> vertices: array<Vertex>;
@group(0) @binding(10) var<storage> parameters: array<u32>;
@group(0) @binding(11) var<storage> alongs: array<Along>;

// Keeps a stroke in world units finite where it passes the eye.
const WIDEST = 1e8;

fn number(index: u32) -> f32 {
    return bitcast<f32>(data[index]);
}

fn drawn_count() -> u32 {
    let total = tallies[job.chunk].total;
    return min(total - min(total, job.first_drawn), job.drawn);
}

fn slot_of_drawn(index: u32) -> u32 {
    return index + job.first_drawn - job.first_stored;
}

fn on_screen(position: vec3f) -> vec4f {
    return view.screen_from_view * vec4(position, 1.0);
}

// A length in a stroke's units, in pixels at each of two depths.
fn in_pixels(size: f32, flags: u32, w: vec2f) -> vec2f {
    return min(select(vec2(size * view.scale_factor), size * view.pixels_per_unit / w, has(flags, PART_WORLD_UNITS)), vec2(WIDEST));
}

struct Segment {
    a: vec2f,
    b: vec2f,
    w: vec2f,
    // The part of the whole segment that is left after clipping.
    kept: vec2f,
    shown: bool,
}

fn narrowed(kept: vec2f, at_start: vec2f, at_end: vec2f) -> vec2f {
    let crossing = at_start / select(at_start - at_end, vec2(-1e-30), at_start == at_end);
    let outside = max(at_start, at_end) < vec2(0.0);
    let entering = select(select(vec2(0.0), crossing, at_start < vec2(0.0)), vec2(2.0), outside);
    let leaving = select(vec2(1.0), crossing, at_end < vec2(0.0));
    return vec2(max(kept.x, max(entering.x, entering.y)), min(kept.y, min(leaving.x, leaving.y)));
}

// Clips at the near and far planes, and well outside the viewport: ends millions of pixels away
// would leave no precision for the part in view.
fn clipped(start: vec4f, end: vec4f, part: u32) -> Segment {
    let guard = 2.0 * view.half_size + 64.0;
    let beyond = max(abs(start.xy) - guard * start.w, abs(end.xy) - guard * end.w);
    let depth = vec4(start.z - view.near, view.far - start.z, end.z - view.near, view.far - end.z);
    var a = start;
    var b = end;
    var kept = vec2(0.0, 1.0);
    if any(beyond > vec2(0.0)) || any(depth < vec4(0.0)) {
        let reach = 2.0 * parts[part].reach;
        let world_units = has(parts[part].flags, PART_WORLD_UNITS);
        let margin = select(vec2(reach * view.scale_factor, 0.0), vec2(0.0, reach * view.pixels_per_unit), world_units);
        let start_limit = (guard + margin.x) * start.w + margin.y;
        let end_limit = (guard + margin.x) * end.w + margin.y;
        kept = narrowed(kept, depth.xy, depth.zw);
        kept = narrowed(kept, start_limit - start.xy, end_limit - end.xy);
        kept = narrowed(kept, start_limit + start.xy, end_limit + end.xy);
        a = start + (end - start) * kept.x;
        b = end + (start - end) * (1.0 - kept.y);
    }
    let w = max(vec2(a.w, b.w), vec2(0.5));
    return Segment(a.xy / w.x, b.xy / w.y, w, kept, kept.x < kept.y);
}

// How far along the whole segment, in the world, a share of its length on the screen lies.
fn world_fraction(segment: Segment, share: f32) -> f32 {
    return mix(segment.kept.x, segment.kept.y, share * segment.w.x / mix(segment.w.y, segment.w.x, share));
}

// The depth-buffer value at both ends, before any bias.
fn depths(segment: Segment, start: vec3f, end: vec3f) -> vec2f {
    let z = vec2(dot(view.clip_z, vec4(start, 1.0)), dot(view.clip_z, vec4(end, 1.0)));
    return (z.x + (z.y - z.x) * segment.kept) / segment.w;
}

// How much the depth-buffer value changes over a distance that looks one pixel long at `w`.
fn depth_of_a_pixel(w: f32) -> f32 {
    let in_perspective = abs(view.clip_z.w) / (view.depth_unit * w);
    return select(world_length(view.clip_z.xyz), in_perspective, has(view.flags, VIEW_PERSPECTIVE)) / view.pixels_per_unit;
}

// Colour is tested a few roundings and a `margin` nearer than depth is written, so that ties go to
// the later curve. Without a margin, a sloping segment must not differ between the two, or it hides itself.
fn biased(depth: vec2f, w: vec2f, margin: f32) -> vec2f {
    let ties = margin > 0.0 || abs(depth.x - depth.y) <= abs(4.0 * view.depth_tie * depth.x);
    let nearer = view.depth_tie * depth + sign(view.depth_tie) * margin;
    let moved = depth + view.depth_bias / w + select(vec2(0.0), nearer, ties && !DEPTH_ONLY);
    return select(moved, saturate(moved), abs(depth - 0.5) < vec2(0.50001));
}

fn clip_position(pixel: vec2f, depth: f32) -> vec4f {
    return vec4(pixel / view.half_size, depth, 1.0);
}

// A primitive whose corners all lie here is empty, and needs no clipping.
const NOWHERE = vec4(0.0, 0.0, 0.5, 1.0);

fn cross2(a: vec2f, b: vec2f) -> f32 {
    return a.x * b.y - a.y * b.x;
}

fn is_empty(way: vec2f) -> bool {
    return dot(way, way) < 1e-20;
}

// Whether a segment has no length, given the word of its first vertex. A repeated point may be
// rounded in two ways, about the origins of two parts.
fn has_no_length(way: vec2f, word: u32) -> bool {
    return is_empty(way) || has(word, WORD_POINT);
}

struct Neighbour {
    // Pixels from the given vertex to the next one that lies elsewhere; zero where the strip ends first.
    way: vec2f,
    // Whether a span starts at the given vertex or at one that repeats it.
    corner: bool,
    // Whether the search reached the strip's end.
    ended: bool,
    // The segments without length that it passed.
    passed: u32,
}

fn neighbour(start: u32, word: u32, pixel: vec2f, forward: bool) -> Neighbour {
    var out = Neighbour(vec2(0.0), has(word, WORD_CORNER), select(start == 0u, has(word, WORD_LAST), forward), 0u);
    var slot = start;
    var passed_word = word;
    for (; out.passed < FURTHEST_NEIGHBOUR && !out.ended; out.passed++) {
        slot = select(slot - 1u, slot + 1u, forward);
        let vertex = vertices[slot];
        let last = has(vertex.word, WORD_LAST);
        if last && !forward {
            out.ended = true;
            break;
        }
        let screen = on_screen(vertex.position);
        // Behind the eye only the direction is known.
        let way = select(screen.xy - pixel * screen.w, screen.xy / screen.w - pixel, screen.w >= 0.5);
        if !has_no_length(way, select(vertex.word, passed_word, forward)) {
            out.way = way * min(1.0, 1e9 / max(abs(way.x), abs(way.y)));
            break;
        }
        passed_word = vertex.word;
        out.corner = out.corner || has(vertex.word, WORD_CORNER);
        out.ended = select(slot == 0u, last, forward);
    }
    return out;
}
