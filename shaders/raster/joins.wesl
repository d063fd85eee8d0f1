// The coverage of a join: the wedge between two segments, and the line that closes it.

import constants::{JOIN_MITER, JOIN_ROUND, STYLE_MITER_LIMIT};
import package::shared::buffers::data_f32;
import package::shared::coverage::{footprint, half_plane_coverage, line_coverage};
import package::shared::math::{cross2, is_zero};

// The line that closes a join: the bevel, or one through the miter's tip. `offset` is the pixel from the
// joint, and both directions lead away from it.
fn join_limit(offset: vec2f, own: vec2f, other: vec2f, join: u32, style: u32, half_width: f32) -> f32 {
    let inward = own + other;
    if join == JOIN_ROUND || is_zero(other) || dot(inward, inward) < 1e-4 {
        return 1.0;
    }
    let outward = -normalize(inward);
    let cosine = abs(cross2(own, outward));
    let mitred = join == JOIN_MITER && cosine * data_f32(style + STYLE_MITER_LIMIT) >= 1.0;
    return half_plane_coverage(half_width * select(cosine, 1.0 / cosine, mitred) - dot(offset, outward), footprint(outward));
}

fn wedge_coverage(offset: vec2f, direction: vec2f, next: vec2f, join: u32, half_width: f32) -> f32 {
    if join == JOIN_ROUND {
        let distance = length(offset);
        return line_coverage(distance, half_width, footprint(select(direction, offset / distance, distance > 1e-3)));
    }
    let own = line_coverage(cross2(direction, offset), half_width, footprint(direction));
    return min(own, line_coverage(cross2(next, offset), half_width, footprint(next)));
}
