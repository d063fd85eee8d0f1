// Lights a stroke. Directions are right, down and towards the eye. Each function gives a factor on the
// stroke's colour, and a white highlight to add.

import constants::SHADING_TUBES;
import package::raster::buffers::frame;

fn unit_or_zero(vector: vec3f) -> vec3f {
    return vector * inverseSqrt(max(dot(vector, vector), 1e-36));
}

fn in_view(direction: vec3f) -> vec3f {
    return unit_or_zero(vec3(dot(frame.right, direction), dot(frame.down, direction), dot(frame.toward, direction)));
}

// As it appears at a pixel, where perspective slants the line of sight.
fn seen_at(direction: vec3f, pixel: vec2f) -> vec3f {
    let level = in_view(direction);
    return unit_or_zero(level + vec3((pixel - frame.vanishing_point) * frame.per_pixel.x * level.z, 0.0));
}

fn to_the_eighth(value: f32) -> f32 {
    let square = value * value;
    return (square * square) * (square * square);
}

// Blinn-Phong, with a little light from the eye so that the far side keeps its shape.
fn surface_light(normal: vec3f) -> vec2f {
    let facing = max(dot(normal, frame.halfway), 0.0);
    let gloss = to_the_eighth(facing * facing);
    return vec2(0.36 + 0.5 * max(dot(normal, frame.light), 0.0) + 0.24 * normal.z, 0.32 * gloss * gloss);
}

// The square of the sine between a unit tangent and a direction, tilted by `shift`.
fn sine_squared(tangent: vec3f, direction: vec3f, shift: f32) -> f32 {
    let cosine = dot(tangent, direction) + shift;
    return max(1.0 - cosine * cosine, 0.0);
}

// Across a whole strand. For a tube, it is about the mean of `surface_light`. For hair it is Kajiya and
// Kay's model with Marschner's two highlights, a white one and a broader one in the hair's colour.
fn strand_light(tangent: vec3f) -> vec2f {
    let lit = sine_squared(tangent, frame.light, 0.0);
    if frame.shading == SHADING_TUBES {
        let side_on = sqrt(max(1.0 - tangent.z * tangent.z, 0.01));
        let facing = max((frame.light.z - tangent.z * dot(tangent, frame.light)) / side_on, 0.0);
        let gloss = to_the_eighth(sine_squared(tangent, frame.halfway, 0.0));
        return vec2(0.36 + 0.5 * (0.6 * min(facing, 1.0) + 0.2 * sqrt(lit)) + 0.19 * side_on, 0.1 * gloss * gloss);
    }
    let sheen = to_the_eighth(sine_squared(tangent, frame.halfway, 0.15));
    return vec2(0.3 + 0.55 * lit + 0.45 * sheen * sheen, 0.3 * to_the_eighth(to_the_eighth(sine_squared(tangent, frame.halfway, -0.05))));
}

// A colour that gets too bright is dimmed as a whole, since clipping each channel would turn blond to lemon.
fn lit_color(color: vec3f, light: vec2f) -> vec3f {
    let lit = color * light.x + light.y;
    return lit / max(max(lit.r, lit.g), max(lit.b, 1.0));
}
