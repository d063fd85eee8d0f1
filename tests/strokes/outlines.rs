//! Each cap, join and dash against vello_cpu's stroker, pixel by pixel.

use splinecast::{Cap, Join, Quality, Stroke};

use crate::{
    picture::{Easel, Picture, assert_none, black},
    reference::Shape,
};

const CAPS: [Cap; 3] = [Cap::Butt, Cap::Round, Cap::Square];
const JOINS: [Join; 3] = [Join::Miter, Join::Round, Join::Bevel];

/// Where two edges meet in a pixel, it gets the ink of only one. That is up to half, in a narrow crotch.
const AT_CORNERS: f64 = 0.5;
const ALONG_EDGES: f64 = 0.2;

fn smooth_shapes() -> [Shape; 4] {
    [
        Shape::new("level", "M20.3 75.4 L180.6 75.4"),
        Shape::new("slanted", "M25.2 30.7 L171.9 118.1"),
        Shape::new("wave", "M20 30 C70 165 130 -15 180 120"),
        Shape::new(
            "ring",
            "M100 20 C140 20 170 45 170 75 C170 105 140 130 100 130 C60 130 30 105 30 75 C30 45 60 20 100 20 Z",
        ),
    ]
}

fn cornered_shapes() -> [Shape; 6] {
    [
        Shape::new("blunt corners", "M15 60.3 L70.2 75 L120 70.6 L160 100 L185 97"),
        Shape::new("sharp corners", "M20 125 L55.3 40.2 L90 115 L170.4 110.3 L105 30"),
        Shape::new("past the miter limit", "M20 40 L165.3 70.2 L20 90"),
        Shape::new("box", "M40 30 L160 30 L160 120 L40 120 Z"),
        Shape::new("diamond", "M100.5 25.5 L150.5 75.5 L100.5 125.5 L50.5 75.5 Z"),
        Shape::new("leaf", "M35 110 C45 40 100 30 165 40 C150 100 110 125 35 110 Z"),
    ]
}

/// Compares each stroke, opaque and translucent. `allowed` is a share of the darkest ink that it has.
fn compare(easel: &Easel, shapes: &[Shape], strokes: &[Stroke], allowed: f64) {
    let mut faults = Vec::new();
    for (shape, stroke) in shapes.iter().flat_map(|shape| strokes.iter().map(move |stroke| (shape, stroke))) {
        let opaque = shape.stroked_by_vello(stroke);
        for opacity in [1.0, 0.6] {
            let expected = Picture::from_inks(|x, y| f64::from(opacity) * opaque.ink(x, y));
            let stroke = stroke.clone().with_opacity(opacity);
            let (width, cap, join, dashes) = (stroke.width(), stroke.cap(), stroke.join(), stroke.dashes());
            let name = format!("{} {width} {cap:?} {join:?} {dashes:?} {} {opacity}", shape.name, stroke.dash_offset());
            let allowed = allowed * f64::from(opacity * width.min(1.0));
            faults.extend(easel.draw(&shape.curve, &stroke).mismatch(&expected, allowed, &name));
        }
    }
    assert_none(faults);
}

/// So that the tessellation's error does not hide the stroke's.
fn fine() -> Option<Easel> {
    Some(super::easel()?.with_quality(Quality::Tolerance(0.02)))
}

fn in_each<T: Copy>(widths: &[f32], kinds: &[T], style: impl Fn(Stroke, T) -> Stroke) -> Vec<Stroke> {
    widths
        .iter()
        .flat_map(|&width| kinds.iter().map(move |&kind| (width, kind)))
        .map(|(w, k)| style(black(w), k))
        .collect()
}

#[test]
fn caps_match_vello() {
    let Some(easel) = fine() else { return };
    compare(&easel, &smooth_shapes(), &in_each(&[0.5, 1.5, 4.0, 17.0], &CAPS, Stroke::with_cap), ALONG_EDGES);
}

#[test]
fn joins_match_vello() {
    let Some(easel) = fine() else { return };
    compare(&easel, &cornered_shapes(), &in_each(&[1.5, 4.0, 17.0], &JOINS, Stroke::with_join), AT_CORNERS);
}

#[test]
fn the_miter_limit_matches_vello() {
    let Some(easel) = fine() else { return };
    let strokes = in_each(&[6.0], &[1.0, 1.5, 2.5, 10.0], |s, limit| s.with_join(Join::Miter).with_miter_limit(limit));
    compare(&easel, &cornered_shapes()[1..4], &strokes, AT_CORNERS);
}

fn dashed(widths: &[f32], lengths: &[f32], offset: f32) -> Vec<Stroke> {
    let styles = [(Cap::Butt, Join::Miter), (Cap::Round, Join::Bevel), (Cap::Square, Join::Round)];
    in_each(widths, &styles, |s, (cap, join)| {
        s.with_cap(cap).with_join(join).with_dashes(lengths).with_dash_offset(offset)
    })
}

#[test]
fn dashes_match_vello() {
    let Some(easel) = fine() else { return };
    let strokes = [dashed(&[1.5, 9.0], &[21.0, 13.0], 0.0), dashed(&[4.0], &[17.0, 8.0, 6.0], 40.0)].concat();
    compare(&easel, &smooth_shapes(), &strokes, ALONG_EDGES);
}

#[test]
fn dashes_round_corners_match_vello() {
    let Some(easel) = fine() else { return };
    let strokes = [dashed(&[9.0], &[31.0, 13.0], 0.0), dashed(&[4.0], &[17.0, 8.0, 6.0], 40.0)].concat();
    compare(&easel, &cornered_shapes(), &strokes, AT_CORNERS);
}

#[test]
fn the_default_tolerance_matches_vello() {
    let Some(easel) = super::easel() else { return };
    let [_, _, wave, ring] = smooth_shapes();
    let [.., leaf] = cornered_shapes();
    let strokes = [dashed(&[3.0, 16.0], &[], 0.0), dashed(&[3.0, 16.0], &[25.0, 22.0], 5.0)].concat();
    compare(&easel, &[wave, ring, leaf], &strokes, AT_CORNERS);
}

#[test]
fn segments_shorter_than_a_pixel_match_vello() {
    let Some(easel) = super::easel() else { return };
    let strokes = [dashed(&[12.0], &[], 0.0), dashed(&[12.0], &[25.0, 22.0], 5.0)].concat();
    compare(&easel.with_quality(Quality::Segments(900)), &smooth_shapes()[2..], &strokes, ALONG_EDGES);
}
