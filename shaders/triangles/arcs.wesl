// Where a segment of a page lies in its dash pattern.

import constants::{STROKE_WORLD_UNITS, VERTEX_PART};
import package::shared::buffers::{arc_lengths, parts, vertices, view};
import package::shared::dashes::{ArcPosition, Seams, arc_slack, is_dashed, joins_at_seam};
import package::shared::math::has;
import package::shared::segment::{ClippedSegment, depth_slope};

fn arc_position(slot: u32, flags: u32, segment: ClippedSegment, length_on_screen: f32, fraction: f32, w: f32) -> ArcPosition {
    let lengths = arc_lengths[slot];
    let kept = lengths.length * (segment.kept.y - segment.kept.x);
    let across = select(view.scale_factor, view.pixels_per_unit / w, has(flags, STROKE_WORLD_UNITS));
    let foreshortened = length_on_screen * (segment.w.x / w) * (segment.w.y / w) / kept;
    let scale = select(foreshortened, across, kept <= 0.0 || length_on_screen == 0.0);
    let travelled = lengths.length * fraction;
    let phase = lengths.phase + travelled;
    let to_ends = vec2(lengths.from_start + travelled, lengths.to_end - travelled);
    return ArcPosition(phase, to_ends, scale, across, select(scale, across, depth_slope() == 0.0), arc_slack(phase, scale));
}

fn seams(slot: u32, neighbours: vec2u, has_neighbour: vec2<bool>, arc: ArcPosition) -> Seams {
    let starts = vec2(arc_lengths[slot].from_start, arc_lengths[neighbours.y].from_start) == vec2(0.0);
    let style = parts[vertices[slot].flags & VERTEX_PART].style;
    var out = Seams(has_neighbour & starts, false);
    if any(out.at) && is_dashed(style) {
        let last = arc_lengths[select(slot, neighbours.x, out.at.x)];
        let first = arc_lengths[select(neighbours.y, slot, out.at.x)];
        out.joined = joins_at_seam(style, last.phase + last.length, first.phase, arc.scale_across);
    }
    return out;
}
