//! Shapes that only the tile rasterisers get right.

use std::f64::consts::PI;

use splinecast::{Cap, Curve, Join, Stroke, Units};

use crate::picture::{Easel, Picture, black, line};

/// The share of each pixel that `covers`, from 16 samples.
fn sampled(covers: impl Fn(f64, f64) -> bool) -> Picture {
    let at = |pixel: u32, index: u32| f64::from(pixel) + (f64::from(index) + 0.5) / 4.0;
    Picture::from_inks(|x, y| (0..16).filter(|i| covers(at(x, i % 4), at(y, i / 4))).count() as f64 / 16.0)
}

#[test]
fn a_round_stroke_in_world_units_is_the_hull_of_its_end_discs() {
    let Some(easel) = super::easel().map(Easel::in_space) else { return };
    let stroke = black(1.0).with_units(Units::World).with_cap(Cap::Round);
    // The nearer disc has a radius of 37.5 px, and the farther one of 7.5 px.
    for shift in [0.0, 0.2, 1.9, 4.0] {
        let (near, far) = ([0.0, 0.0, -1.0], [shift, 0.0, -5.0]);
        let in_a_disc = |x: f64, y: f64, s: f64| (x - 100.0 - 15.0 * shift * s).hypot(y - 75.0) < 37.5 - 30.0 * s;
        let expected =
            sampled(|x, y| (x - 115.0).abs() < 55.0 && (0..=40).any(|i| in_a_disc(x, y, f64::from(i) / 40.0)));
        for ends in [[near, far], [far, near]] {
            easel.draw(&line(&ends), &stroke).assert_matches(&expected, 0.25, &format!("{shift} {}", ends[0][2]));
        }
    }
}

#[test]
fn a_stroke_wider_than_its_bend_ends_along_the_normals() {
    let Some(easel) = super::easel() else { return };
    let ring = Curve::ellipse([100.0, 100.3], [30.0, 0.0], [0.0, -30.0]).unwrap();
    let half = ring.section(*ring.domain().start()..=ring.parameter_at_length(30.0 * PI)).unwrap();
    // Past the centre the normals fan out again, on the other side.
    let expected = sampled(|x, y| (x - 100.0).hypot(y - 100.3) < if y < 100.3 { 85.0 } else { 25.0 });
    let picture = easel.draw(&half, &black(110.0).with_join(Join::Miter));
    picture.assert_area(expected.area(), 0.005 * expected.area());
    for x in (17..70).chain(130..183) {
        assert!((picture.ink(x, 100) - 0.3).abs() < 0.15 && picture.ink(x, 99) > 0.95, "{x}: {}", picture.keep("cap"));
    }
}

#[test]
fn dashes_that_touch_keep_their_caps_as_in_svg() {
    let Some(easel) = super::easel() else { return };
    let steps = line(&[[40.0, 40.0], [100.0, 40.0], [100.0, 100.0], [160.0, 100.0]]);
    let stroke = |dashes: &[f32]| -> Stroke { black(30.0).with_join(Join::Miter).with_dashes(dashes) };
    // Dashes of 20 end at both corners, and dashes of 25 run round them.
    easel.draw(&steps, &stroke(&[20.0, 0.0])).assert_area(5400.0 - 2.0 * 225.0, 1.0);
    easel.draw(&steps, &stroke(&[25.0, 0.0])).assert_matches(&easel.draw(&steps, &stroke(&[])), 0.01, "round corners");
}

#[test]
fn a_cusp_between_butt_caps_has_its_whole_disc() {
    let Some(easel) = super::easel() else { return };
    let cusp = Curve::bezier([[35, 125], [165, 5], [35, 5], [165, 125]]).unwrap();
    let picture = easel.draw(&cusp, &black(16.0).with_join(Join::Miter).with_cap(Cap::Butt));
    let in_disc = |&[x, y]: &[u32; 2]| (f64::from(x) - 99.5).hypot(f64::from(y) - 34.5) < 7.0;
    let bare: Vec<_> = crate::picture::pixels().filter(in_disc).filter(|&[x, y]| picture.ink(x, y) < 0.99).collect();
    assert!(bare.is_empty(), "{bare:?}");
}
