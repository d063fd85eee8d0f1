// Counts each span's segments, or leaves the span to the walk. One thread per span.

// The worst distance between a cubic and its chords at `count` equal steps. Only what bends away
// from a chord counts, unless the curve may run past the chord's ends.
// The cubic is 3·a·t + 3·b·t² + c·t³.
fn chord_error(a: vec3f, b: vec3f, c: vec3f, count: f32) -> f32 {
    let step = 1.0 / count;
    // About a segment's middle, the curve leaves its chord by (1 - x²)·(bow + twist·x), |x| ≤ 1.
    let twist = c * (step * step * step / 8.0);
    var worst = 0.0;
    for (var t = step / 2.0; t < 1.0; t += step) {
        let half_bend = b + c * t;
        let chord = (a + (b + half_bend) * t) * (3.0 * step) + 2.0 * twist;
        let bow = half_bend * (0.75 * step * step);
        let squared = dot(chord, chord);
        let along = vec2(dot(bow, chord), dot(twist, chord));
        let onward = squared > 4.0 * (abs(along.x) + abs(along.y));
        let discount = select(0.0, 0.9999 / squared, onward);
        let sizes = sqrt(max(vec2(dot(bow, bow), dot(twist, twist)) - along * along * discount, vec2(1e-12)));
        worst = max(worst, sizes.x + sizes.y * min(0.385, 0.25 * sizes.y / sizes.x));
    }
    return worst;
}

// Wang's formula also counts bending along the curve, which moves no ink. This tries fewer steps
// and keeps them only if every chord passes.
fn fewest_steps(seen: Sight, safe: f32) -> f32 {
    let s = seen.screen;
    let a = (s.p1.xyz - s.p0.xyz) / seen.tolerance;
    let b = (s.p2.xyz - s.p1.xyz) / seen.tolerance - a;
    let c = (s.p3.xyz - s.p2.xyz) / seen.tolerance - a - 2.0 * b;
    var count = ceil(safe * 0.4);
    while count < safe {
        let error = chord_error(a, b, c, count);
        if error <= 1.0 {
            return count;
        }
        count = max(count + 1.0, ceil(count * sqrt(error)));
    }
    return safe;
}

fn count_span(span: u32) -> u32 {
    let header = spans[span * SPAN_STRIDE];
    let part = header.x & WORD_PART;
    let look = look_of(part);
    if has(look.flags, PART_HIDDEN) {
        return 0u;
    }
    let degree = field(parts[part].spans, SPANS_DEGREE);
    let joins = select(0u, COUNT_JOINS, has(header.x, WORD_SPAN) || has(look.flags, PART_CONTINUES));
    let culled = select(COUNT_CULLED, 0u, has(header.x, WORD_GHOST));
    let seen = sight(load_hull(span, degree), shift_of(part), look);
    if view.segments != 0u {
        // A chord may reach across several pieces of a span, so those are never culled.
        if seen.hidden && header.y == 1u {
            return culled;
        }
        let count = fixed_steps(header.y, degree).count;
        return joins | count_word(min(count, 1u), max(count, 1u) - 1u);
    }
    if PATCHED && patch_of(span).found {
        return joins | COUNT_WALKED;
    } else if seen.hidden {
        return culled;
    } else if ORDER == 2u || degree <= 1u {
        return joins | count_word(1u, 0u);
    }
    var steps = wang_steps(seen);
    if wants_halving(seen, steps) {
        return joins | COUNT_WALKED;
    }
    // Colours and widths that vary need the parameter to keep pace too.
    if !seen.uneven && !seen.screen.quintic && !has(look.flags, PART_VARIES) && steps <= 256.0 {
        steps = fewest_steps(seen, ceil(steps));
    }
    return joins | count_word(1u, whole_steps(steps) - 1u);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x < job.span_count {
        scratch[id.x] = count_span(id.x);
    }
}
