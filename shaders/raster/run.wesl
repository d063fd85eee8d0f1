// The coverage of a run: an unbroken length of stroke, on one segment.

import package::shared::coverage::capped_coverage;

// Where a pixel lies relative to a segment, in pixels. Pairs are for its start and its end.
struct LocalPixel {
    // How far inside each end, along the segment.
    inside: vec2f,
    // From the centre line.
    across: f32,
    // The pixel's footprint along the segment.
    sides: vec2f,
    half_width: f32,
    // The most coverage that the bevel or miter at each end allows.
    bevels: vec2f,
    // The join's coverage, if the pixel lies in the wedge past the segment's end; otherwise -1.
    join: f32,
    // Whether that wedge is under a pixel wide.
    narrow_join: bool,
}

// The whole stroke, a dash or an arrowhead.
struct Run {
    // How far behind the pixel it starts, and how far ahead it ends.
    ends: vec2f,
    // Which of these ends lie on this segment, which then draws their caps.
    owned: vec2<bool>,
    caps: vec2u,
}

fn run_coverage(local: LocalPixel, run: Run) -> f32 {
    let body = capped_coverage(run.ends, run.caps, local.across, local.half_width, local.sides);
    let bevels = select(local.bevels, vec2(1.0), run.owned);
    let outside = (local.inside < vec2(0.0)) & !run.owned;
    let joined = select(max(local.join, 0.0), clamp(local.join, 0.0, body), local.narrow_join);
    return select(select(min(body, min(bevels.x, bevels.y)), joined, outside.y), 0.0, outside.x);
}
