// What a curve's values make of its segments. src/gpu/upload/values.rs draws the table, and
// src/stroke/tracer.rs does the same on the CPU.

import constants::{
    LAST_PARAMETER, MISSING, MOST_RULES, ROUNDING, RULE_NONE, RULE_POSITION, TRACK_CONSTANT, TRACK_KIND, TRACK_LINEAR,
    TRACK_START, VERTEX_CORNER, VERTEX_PART, VERTEX_SPAN,
};
import package::shared::buffers::view;
import package::shared::math::{FIXED_ONE, field, has};
import package::shared::vertex::{parameter_at, vertex_at};

struct ValueRule {
    normal: vec3f,
    channel: u32,
    zero: f32,
    gain: f32,
    base: f32,
    fineness: f32,
}

struct ValueRules {
    axis_fineness: vec3f,
    channels: u32,
    widths: vec2f,
    count: u32,
    unused: u32,
    rules: array<ValueRule, MOST_RULES>,
}

struct SegmentValues {
    mapped: vec2f,
    width: vec2f,
    kept: vec2f,
}

var<uniform> value_rules: ValueRules;
var<storage> span_values: array<u32>;

fn number_at(index: u32) -> f32 {
    return bitcast<f32>(span_values[index]);
}

fn track_of(vertex_flags: u32, channel: u32) -> u32 {
    return span_values[(vertex_flags & VERTEX_PART) * value_rules.channels + channel];
}

// Where a span's record starts in a track of cubics.
fn span_record(track: u32, vertex_flags: u32) -> u32 {
    return field(track, TRACK_START) + field(vertex_flags, VERTEX_SPAN) * (3u * ((track & TRACK_KIND) - TRACK_LINEAR) + 2u);
}

// A bound on a channel's second derivative in a span.
fn bend_of(vertex_flags: u32, channel: u32) -> f32 {
    let track = track_of(vertex_flags, channel);
    if (track & TRACK_KIND) <= TRACK_LINEAR {
        return 0.0;
    }
    return number_at(span_record(track, vertex_flags));
}

// At `t`, from 0 to 1, in a span. Constants and the ends are exact, so that a range keeps its bounds.
fn channel_at(vertex_flags: u32, channel: u32, t: f32) -> f32 {
    let track = track_of(vertex_flags, channel);
    let kind = track & TRACK_KIND;
    if kind <= TRACK_LINEAR {
        let is_linear = u32(kind != TRACK_CONSTANT);
        let at = field(track, TRACK_START) + is_linear * field(vertex_flags, VERTEX_SPAN);
        let start = number_at(at);
        let end = number_at(at + is_linear);
        return select(select(start + (end - start) * t, end, t >= 1.0), MISSING, min(start, end) == MISSING);
    }
    let cubics = f32(kind - TRACK_LINEAR);
    let cubic = min(floor(t * cubics), cubics - 1.0);
    let at = span_record(track, vertex_flags) + 1u + 3u * u32(cubic);
    let f = vec4(number_at(at), number_at(at + 1u), number_at(at + 2u), number_at(at + 3u));
    // Newton's forward differences.
    let u = 3.0 * (t * cubics - cubic);
    let first = f.yzw - f.xyz;
    let second = first.yz - first.xy;
    let value = f.x + u * (first.x + (u - 1.0) / 2.0 * (second.x + (u - 2.0) / 3.0 * (second.y - second.x)));
    return select(select(value, f.w, t >= 1.0), MISSING, f.x == MISSING);
}

// Both ends of a segment.
struct Ends {
    start: vec3f,
    end: vec3f,
    flags: vec2u,
    t: vec2f,
}

fn output_of(rule: ValueRule, ends: Ends) -> vec2f {
    var offsets: vec2f;
    if rule.channel == RULE_NONE {
        return vec2(MISSING);
    } else if rule.channel == RULE_POSITION {
        offsets = vec2(dot(rule.normal, ends.start), dot(rule.normal, ends.end)) - rule.zero;
        // Rounding must not cut what lies in a plane.
        let size = vec2(dot(abs(rule.normal), abs(ends.start)), dot(abs(rule.normal), abs(ends.end)));
        offsets = select(offsets, vec2(0.0), abs(offsets) <= ROUNDING * size);
    } else {
        let inputs = vec2(channel_at(ends.flags.x, rule.channel, ends.t.x), channel_at(ends.flags.y, rule.channel, ends.t.y));
        if min(inputs.x, inputs.y) == MISSING {
            return vec2(MISSING);
        }
        offsets = inputs - rule.zero;
    }
    return clamp(rule.base + rule.gain * offsets, vec2(0.1 * MISSING), vec2(-0.1 * MISSING));
}

// Of the segment that starts at a vertex.
fn segment_values(slot: u32) -> SegmentValues {
    let start = vertex_at(slot);
    let end = vertex_at(slot + 1u);
    // With fixed steps, a segment may run on through later pieces of a high-degree span.
    let same_span = ((start.flags ^ end.flags) & (VERTEX_PART | VERTEX_SPAN)) == 0u;
    let ends_within = same_span || (!has(end.flags, VERTEX_CORNER) && view.segments != 0u);
    let t = vec2f(vec2(parameter_at(slot), select(LAST_PARAMETER, parameter_at(slot + 1u), ends_within))) / FIXED_ONE;
    let ends = Ends(start.position, end.position, vec2(start.flags, select(start.flags, end.flags, ends_within)), t);

    var out = SegmentValues(output_of(value_rules.rules[0], ends), output_of(value_rules.rules[1], ends), vec2(0.0, 1.0));
    if out.width.x != MISSING {
        out.width = clamp(out.width, value_rules.widths.xx, value_rules.widths.yy);
    }
    for (var index = 2u; index < value_rules.count; index++) {
        let inside = output_of(value_rules.rules[index], ends);
        if max(inside.x, inside.y) < 0.0 {
            out.kept = vec2(1.0, 0.0);
        } else if inside.x < 0.0 {
            out.kept.x = max(out.kept.x, select(inside.x / (inside.x - inside.y), 1.0, inside.y == 0.0));
        } else if inside.y < 0.0 {
            out.kept.y = min(out.kept.y, inside.x / (inside.x - inside.y));
        }
    }
    return out;
}
