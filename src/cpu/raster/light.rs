//! Lights a stroke. Directions are right, down and towards the eye. Each function gives a factor on the
//! stroke's colour, and a white highlight to add.

use super::lanes::{Number, dot};
use crate::stroke::layout::{RasterFrame, SHADING_TUBES};

#[inline(always)]
fn unit_or_zero<N: Number>([x, y, z]: [N; 3]) -> [N; 3] {
    let length = (x * x + y * y + z * z).within(1e-36, f32::MAX).root();
    [x.over(length), y.over(length), z.over(length)]
}

#[inline(always)]
pub fn in_view<N: Number>(frame: &RasterFrame, direction: [N; 3]) -> [N; 3] {
    unit_or_zero([dot(direction, frame.right), dot(direction, frame.down), dot(direction, frame.toward)])
}

/// As it appears at a pixel, where perspective slants the line of sight.
#[inline(always)]
pub fn seen_at<N: Number>(frame: &RasterFrame, direction: [N; 3], pixel: [N; 2]) -> [N; 3] {
    let ([x, y, z], [middle_x, middle_y]) = (
        [dot(direction, frame.right), dot(direction, frame.down), dot(direction, frame.toward)],
        frame.vanishing_point,
    );
    let slant = z * frame.per_pixel[0];
    unit_or_zero([x + (pixel[0] + -middle_x) * slant, y + (pixel[1] + -middle_y) * slant, z])
}

#[inline(always)]
fn to_the_eighth<N: Number>(value: N) -> N {
    let square = value * value;
    (square * square) * (square * square)
}

/// Blinn-Phong, with a little light from the eye so that the far side keeps its shape.
#[inline(always)]
pub fn surface_light<N: Number>(frame: &RasterFrame, normal: [N; 3]) -> [N; 2] {
    let facing = dot(normal, frame.halfway).within(0.0, 1.0);
    let gloss = to_the_eighth(facing * facing);
    [dot(normal, frame.light).within(0.0, 1.0) * 0.5 + normal[2] * 0.24 + 0.36, gloss * gloss * 0.32]
}

/// The square of the sine between a unit tangent and a direction, tilted by `shift`.
#[inline(always)]
fn sine_squared<N: Number>(tangent: [N; 3], direction: [f32; 3], shift: f32) -> N {
    let cosine = dot(tangent, direction) + shift;
    (cosine * cosine * -1.0 + 1.0).within(0.0, 1.0)
}

/// Across a whole strand. For a tube, it is about the mean of [`surface_light`]. For hair it is Kajiya and
/// Kay's model with Marschner's two highlights, a white one and a broader one in the hair's colour.
#[inline(always)]
pub fn strand_light<N: Number>(frame: &RasterFrame, tangent: [N; 3]) -> [N; 2] {
    let lit = sine_squared(tangent, frame.light, 0.0);
    if frame.shading == SHADING_TUBES {
        let side_on = (tangent[2] * tangent[2] * -1.0 + 1.0).within(0.01, 1.0).root();
        let facing = (tangent[2] * dot(tangent, frame.light) * -1.0 + frame.light[2]).over(side_on).within(0.0, 1.0);
        let gloss = to_the_eighth(sine_squared(tangent, frame.halfway, 0.0));
        return [(facing * 0.6 + lit.root() * 0.2) * 0.5 + side_on * 0.19 + 0.36, gloss * gloss * 0.1];
    }
    let sheen = to_the_eighth(sine_squared(tangent, frame.halfway, 0.15));
    let glint = to_the_eighth(to_the_eighth(sine_squared(tangent, frame.halfway, -0.05)));
    [lit * 0.55 + sheen * sheen * 0.45 + 0.3, glint * 0.3]
}

/// A colour that gets too bright is dimmed as a whole, since clipping each channel would turn blond to lemon.
#[inline(always)]
pub fn lit_color<N: Number>([red, green, blue]: [N; 3], [gain, shine]: [N; 2]) -> [N; 3] {
    let [red, green, blue] = [red * gain + shine, green * gain + shine, blue * gain + shine];
    let brightest = red.at_least(green).at_least(blue).within(1.0, f32::MAX);
    [red.over(brightest), green.over(brightest), blue.over(brightest)]
}
