//! How triangles hide each other.

use splinecast::Stroke;

use crate::picture::{BLUE, Easel, RED, black};

#[test]
fn only_the_solid_part_of_an_opaque_stroke_writes_depth() {
    let Some(easel) = super::easel().map(Easel::in_space) else { return };
    let [red, blue] = [RED, BLUE].map(|color| black(9.0).with_color(color));
    let nearer_first = easel.crossing((2.0, red.clone()), (3.0, blue.clone()));
    nearer_first.assert_color(100, 75, RED);
    // Its soft edge hides nothing.
    nearer_first.assert_color(100, 70, BLUE);
    easel.crossing((3.0, red.clone()), (2.0, blue.clone())).assert_color(100, 75, BLUE);
    easel.crossing((2.7, red.clone()), (2.7, blue.clone())).assert_color(100, 75, BLUE);

    let glass = |stroke: &Stroke| stroke.clone().with_width(2.0).with_opacity(0.5);
    easel.crossing((2.0, glass(&red)), (3.0, blue.clone())).assert_color(100, 75, BLUE);
    easel.crossing((2.0, red.clone()), (3.0, glass(&blue))).assert_color(100, 75, RED);
    easel.crossing((3.0, red), (2.0, glass(&blue))).assert_color(100, 75, [127, 0, 128]);
}
