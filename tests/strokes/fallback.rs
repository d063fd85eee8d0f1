//! The CPU draws what the GPU's rasterisers do.

use splinecast::{Arrows, Camera, Cap, Curve, Join, Paint, Quality, Stroke, Units};

use super::looks::RAMP;
use crate::picture::{Easel, assert_none, black, line, wave};

fn styles() -> Vec<(&'static str, Stroke)> {
    vec![
        ("plain", Stroke::pixels(3.0)),
        ("translucent", Stroke::pixels(12.0).with_color([0, 90, 200, 120])),
        ("mitred", black(9.0).with_join(Join::Miter).with_cap(Cap::Square)),
        ("dashed", black(5.0).with_cap(Cap::Round).with_dashes(&[14.0, 9.0]).with_dash_offset(4.0)),
        ("taper", Stroke::pixels(1.0).with_widths(&[1.0, 14.0, 4.0])),
        ("gradient", black(9.0).with_paint(Paint::Gradient(&RAMP))),
        ("arrows", black(2.0).with_arrows(Arrows::Both).with_arrow_size(12.0).with_arrow_inset(4.0)),
        ("round arrows", Stroke::pixels(1.5).with_arrows(Arrows::Both).with_arrow_size(25.0)),
        ("round dots", Stroke::pixels(2.5).with_dashes(&[0.0, 4.0])),
        ("round dashes and dots", Stroke::pixels(2.0).with_dashes(&[7.0, 4.0, 0.0, 4.0])),
        ("world units", black(6.0).with_units(Units::World).with_dashes(&[15.0, 6.0])),
    ]
}

#[track_caller]
fn assert_agrees(easel: &Easel, allowed: f64) {
    let curves = [("wave", wave()), ("corners", line(&[[20.0, 125.0], [55.0, 40.0], [110.0, 115.0], [175.0, 60.0]]))];
    let cameras = [("flat", easel.camera), ("perspective", Camera::perspective([20, -30, 190], [95, 70, 0]))];
    let mut faults = Vec::new();
    for ((shape, curve), (view, camera)) in curves.iter().flat_map(|curve| cameras.map(|camera| (curve, camera))) {
        let easel = easel.with_camera(camera);
        faults.extend(styles().iter().filter_map(|(style, stroke)| {
            let expected = easel.on_cpu().draw(curve, stroke);
            assert!(expected.area() > 100.0);
            easel.draw(curve, stroke).mismatch(&expected, allowed, &format!("{shape} {view} {style}"))
        }));
    }
    assert_none(faults);
}

/// Each may stray a quarter pixel from the curve, and they need not stray the same way.
#[test]
fn the_cpu_fallback_agrees_within_the_tolerance() {
    let Some(easel) = super::easel() else { return };
    assert_agrees(&easel, 0.55);
}

#[test]
fn the_cpu_fallback_agrees_closely_on_the_same_segments() {
    let Some(easel) = super::easel() else { return };
    assert_agrees(&easel.with_quality(Quality::Segments(24)), super::FROM_THE_CPU);
}

#[test]
fn a_cusp_in_a_gap_has_no_ink() {
    let Some(easel) = super::easel() else { return };
    let cusp = Curve::bezier([[10, 10], [90, 90], [10, 90], [90, 10]]).unwrap();
    let stroke = black(12.0).with_dashes(&[15.0, 10.0]);
    easel.draw(&cusp, &stroke).assert_matches(&easel.on_cpu().draw(&cusp, &stroke), 0.4, "dashed cusp");
}

#[test]
fn an_arrowhead_over_a_bend_has_no_steps() {
    let Some(easel) = super::easel() else { return };
    let bent = line(&[[110.0, 66.0], [60.0, 47.0], [180.0, 56.0], [50.0, 134.0]]);
    let stroke = black(16.0).with_arrows(Arrows::Start);
    easel.draw(&bent, &stroke).assert_matches(
        &easel.on_cpu().draw(&bent, &stroke),
        2.0 * super::FROM_THE_CPU,
        "bent arrowhead",
    );
}

/// The two back ends have different chords, and the head's base would magnify their slant.
#[test]
fn a_wide_arrowhead_on_a_spline_is_alike_on_both_back_ends() {
    let Some(easel) = super::easel() else { return };
    let bend = Curve::bezier([[120, 130], [40, 130], [75, 15], [180, 12]]).unwrap();
    let stroke = Stroke::pixels(20.0).with_arrows(Arrows::Start);
    easel.draw(&bend, &stroke).assert_matches(&easel.on_cpu().draw(&bend, &stroke), 0.9, "wide arrowhead");
}

#[test]
fn a_small_loop_has_no_pinholes_at_its_seam() {
    let Some(easel) = super::easel() else { return };
    let stroke = black(14.0).with_cap(Cap::Round).with_opacity(0.5).with_dashes(&[20.0, 8.0]);
    for step in 0..12 {
        let [x, y] = [15.0 + 14.3 * f64::from(step), 15.0 + 9.7 * f64::from(step)];
        let ring = line(&[[x, y], [x + 10.0, y], [x + 5.0, y + 10.0]]).with_closed(true).unwrap();
        easel.draw(&ring, &stroke).assert_matches(&easel.on_cpu().draw(&ring, &stroke), 0.2, "pinholes");
    }
}
