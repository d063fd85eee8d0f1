//! A translucent stroke is one even coat.

use splinecast::{Arrows, Cap, Color, Curve, Join, Paint, Quality, Stroke};

use crate::{
    picture::{CUSP, Easel, Picture, assert_none, black, line, pixels, wave},
    reference::Shape,
};

const COAT: f64 = 0.4;

/// No pixel has two coats, and none that is solid on the CPU, like all round it, has less than one.
fn unevenness(easel: &Easel, name: &str, curve: &Curve, stroke: &Stroke) -> Option<String> {
    let ours = easel.draw(curve, &stroke.clone().with_opacity(COAT as f32));
    let solid = easel.on_cpu().draw(curve, stroke);
    let is_inside =
        |x: u32, y: u32| (0..9).all(|i| solid.ink((x + i % 3).clamp(1, 200) - 1, (y + i / 3).clamp(1, 150) - 1) > 0.99);
    let is_wrong =
        |&[x, y]: &[u32; 2]| ours.ink(x, y) > COAT + 0.01 || (ours.ink(x, y) < COAT - 0.01 && is_inside(x, y));
    assert!(ours.area() > 10.0, "{name} is blank");
    let wrong: Vec<[u32; 2]> = pixels().filter(is_wrong).collect();
    let name = format!("{name} {} {:?} {:?}", stroke.width(), stroke.cap(), stroke.join());
    wrong.first().map(|first| format!("{name}: {} uneven pixels, such as {first:?}; {}", wrong.len(), ours.keep(&name)))
}

fn assert_even(easel: &Easel, curves: &[(&str, Curve)], style: impl Fn(Stroke) -> Stroke) {
    let ends = [(Cap::Round, Join::Round), (Cap::Butt, Join::Miter), (Cap::Square, Join::Bevel)];
    let strokes = [2.5, 20.0].map(|width| ends.map(|(cap, join)| style(black(width).with_cap(cap).with_join(join))));
    assert_none(curves.iter().flat_map(|(name, curve)| {
        strokes.as_flattened().iter().filter_map(|stroke| unevenness(easel, name, curve, stroke))
    }));
}

fn curves() -> Vec<(&'static str, Curve)> {
    let shapes = [
        Shape::new("corner between curves", "M20 120 C60 130 90 90 100 30 C110 90 140 130 180 120"),
        Shape::new("corner at the seam", "M35 110 C45 40 100 30 165 40 C150 100 110 125 35 110 Z"),
    ];
    let ring = Curve::ellipse([100, 75], [60, 0], [0, 45]).unwrap();
    let others = [("wave", wave()), ("cusp", Curve::bezier(CUSP).unwrap()), ("ring", ring)];
    shapes.map(|shape| (shape.name, shape.curve)).into_iter().chain(others).collect()
}

/// The same lines with a point every `step` pixels.
fn densely(corners: &[[f64; 2]], step: f64) -> Vec<[f64; 2]> {
    let between = |pair: &[[f64; 2]]| {
        let ([x, y], [dx, dy]) = (pair[0], [0, 1].map(|axis| pair[1][axis] - pair[0][axis]));
        let count = (dx.hypot(dy) / step).ceil();
        (0..count as u32).map(move |i| [x + dx * f64::from(i) / count, y + dy * f64::from(i) / count])
    };
    corners.windows(2).flat_map(between).collect()
}

#[test]
fn curves_have_no_beads() {
    let Some(easel) = super::easel() else { return };
    assert_even(&easel, &curves(), |stroke| stroke);
}

#[test]
fn segments_far_shorter_than_the_width_make_no_beads() {
    let Some(easel) = super::easel() else { return };
    assert_even(&easel.with_quality(Quality::Segments(500)), &curves(), |stroke| stroke);
}

#[test]
fn polylines_have_no_beads() {
    let Some(easel) = super::easel() else { return };
    let curves = [
        ("zigzag", line(&[[20.0, 125.0], [55.0, 40.0], [90.0, 115.0], [170.0, 110.0], [105.0, 30.0]])),
        ("hairpin", line(&[[20.0, 70.0], [170.0, 75.0], [20.0, 80.0]])),
        ("out and back", line(&[[20.0, 70.0], [170.0, 90.0], [95.0, 80.0]])),
        ("dense corner", line(&densely(&[[20.0, 120.0], [100.0, 30.0], [150.0, 120.0]], 0.1))),
    ];
    assert_even(&easel, &curves, |stroke| stroke);
}

#[test]
fn a_noisy_track_has_no_beads() {
    let Some(easel) = super::easel() else { return };
    let mut random = fastrand::Rng::with_seed(4);
    let track = densely(&[[20.0, 40.0], [110.0, 110.0], [180.0, 50.0]], 0.7);
    let track = Curve::polyline(track.iter().map(|point| point.map(|value| value + random.f64()))).unwrap();
    assert_none(
        [2.5, 6.0, 20.0]
            .map(|width| unevenness(&easel, "track", &track, &black(width).with_cap(Cap::Round)))
            .into_iter()
            .flatten(),
    );
}

#[test]
fn thin_strokes_have_no_beads_at_their_joints() {
    let Some(easel) = super::easel() else { return };
    let zigzag = line(&[[20.0, 125.0], [55.0, 40.0], [90.0, 115.0], [170.0, 110.0], [105.0, 30.0]]);
    for easel in [easel.with_quality(Quality::Segments(500)), easel] {
        for stroke in [black(1.5), black(2.0).with_cap(Cap::Round), black(1.5).with_join(Join::Miter)] {
            assert_none(unevenness(&easel, "wave", &wave(), &stroke));
            assert_none(unevenness(&easel, "zigzag", &zigzag, &stroke));
        }
    }
}

#[test]
fn seams_have_no_beads() {
    let Some(easel) = super::easel() else { return };
    let corners = [[40.0, 30.0], [160.0, 40.0], [110.0, 120.0], [40.0, 30.0]];
    let curves = [
        ("triangle", line(&corners[..3]).with_closed(true).unwrap()),
        ("dense triangle", line(&densely(&corners, 2.0)).with_closed(true).unwrap()),
        ("small ring", Curve::ellipse([100, 75], [6, 0], [0, 5]).unwrap()),
    ];
    assert_even(&easel, &curves, |stroke| stroke);
}

#[test]
fn dashes_whose_caps_overlap_blend_once() {
    let Some(easel) = super::easel() else { return };
    assert_even(&easel, &curves(), |stroke| stroke.with_cap(Cap::Round).with_dashes(&[15.0, 7.0]));
}

#[test]
fn tapers_and_gradients_blend_once() {
    let Some(easel) = super::easel() else { return };
    let blacks = [Color::BLACK, Color::rgb(255, 0, 0)];
    assert_even(&easel, &curves(), |stroke| {
        let width = stroke.width();
        stroke.with_widths(&[width, 0.3 * width, width]).with_paint(Paint::Gradient(&blacks))
    });
}

#[test]
fn an_arrowhead_and_its_shaft_blend_once() {
    let Some(easel) = super::easel() else { return };
    let curves = [("slanted", line(&densely(&[[20.0, 40.0], [180.0, 110.0]], 7.0)))];
    assert_even(&easel, &curves, |stroke| stroke.with_arrows(Arrows::Both).with_arrow_size(40.0));
}

#[test]
fn separate_curves_do_blend_twice() {
    let Some(easel) = super::easel() else { return };
    let stroke = black(10.0).with_cap(Cap::Round).with_opacity(0.4);
    let halves = [[[20.0, 75.0], [100.0, 75.0]], [[100.0, 75.0], [180.0, 75.0]]];
    let picture: Picture = easel.draw_all(&halves.map(|half| (line(&half), stroke.clone())));
    picture.assert_color(100, 75, [92; 3]);
}
