//! Thin lines, cusps, repeated points, seams and dots.

use std::f64::consts::PI;

use splinecast::{Cap, Curve, Join, Quality, Stroke};

use crate::picture::{CUSP, Picture, assert_none, black, line, wave};

/// The plain method and the general one.
fn both_methods(width: f32) -> [Stroke; 2] {
    [black(width), black(width).with_join(Join::Miter)]
}

/// The ink of a round pen, from the distance to the curve.
fn round_pen(curve: &Curve, width: f64) -> Picture {
    let (start, end) = curve.domain().into_inner();
    let points: Vec<_> = curve.points((0..=1500).map(|i| start + (end - start) * f64::from(i) / 1500.0)).collect();
    Picture::from_inks(|x, y| {
        let squares = points.iter().map(|p| (p[0] - f64::from(x) - 0.5).powi(2) + (p[1] - f64::from(y) - 0.5).powi(2));
        (width / 2.0 + 0.5 - squares.fold(f64::MAX, f64::min).sqrt()).clamp(0.0, 1.0)
    })
}

#[test]
fn ink_is_in_proportion_to_width_at_every_angle() {
    let Some(easel) = super::easel() else { return };
    for (width, degrees) in [0.1, 0.3, 1.0, 2.5].into_iter().flat_map(|w| (0..180).step_by(15).map(move |d| (w, d))) {
        let (sine, cosine) = f64::from(degrees).to_radians().sin_cos();
        let curve = line(&[-60.0, 11.0, 60.0].map(|along| [100.3 + along * cosine, 75.2 + along * sine]));
        let area = 120.0 * f64::from(width);
        both_methods(width).iter().for_each(|stroke| easel.draw(&curve, stroke).assert_area(area, 0.03 * area));
    }
}

#[test]
fn a_thin_line_does_not_shimmer() {
    let Some(easel) = super::easel() else { return };
    for (shift, stroke) in (0..8).flat_map(|shift| both_methods(0.3).map(|stroke| (f64::from(shift) / 8.0, stroke))) {
        let picture = easel.draw(&line(&[10.0, 47.0, 90.5, 190.0].map(|x| [x, 60.0 + shift + 0.07 * x])), &stroke);
        assert_none((12..188).filter(|&x| (picture.column(x) - 0.3).abs() > 0.01).map(|x| format!("column {x}")));
    }
}

#[test]
fn a_thin_curve_keeps_its_ink() {
    let Some(easel) = super::easel() else { return };
    let area = 0.25 * wave().length();
    both_methods(0.25).iter().for_each(|stroke| easel.draw(&wave(), stroke).assert_area(area, 0.02 * area));
}

#[test]
fn a_cusp_is_round_whatever_the_join() {
    let Some(easel) = super::easel() else { return };
    let cusp = Curve::bezier(CUSP).unwrap();
    let expected = round_pen(&cusp, 14.0);
    for join in [Join::Miter, Join::Round, Join::Bevel] {
        let stroke = black(14.0).with_cap(Cap::Round).with_join(join);
        easel.draw(&cusp, &stroke).assert_matches(&expected, 0.4, &format!("{join:?}"));
    }
}

#[test]
fn repeated_points_change_nothing() {
    let Some(easel) = super::easel() else { return };
    let corners = [[30.1, 40.7], [100.3, 120.9], [170.7, 30.3]];
    let repeated = |times: usize| -> Vec<[f64; 2]> { corners.iter().flat_map(|&point| vec![point; times]).collect() };
    let resting = Curve::bezier([corners[1]; 3]).unwrap().with_weights([1.0, 0.7, 1.0]).unwrap();
    let curves = [
        ("twice", line(&repeated(2))),
        ("40 times", line(&repeated(40))),
        ("3,000 times", line(&repeated(3000))),
        ("B-spline", Curve::bspline(repeated(4)).unwrap()),
        ("tripled", Curve::bspline(repeated(3)).unwrap()),
        ("weighted", Curve::path([line(&corners[..2]), resting, line(&corners[1..])]).unwrap()),
    ];
    let mut faults = Vec::new();
    for (cap, join) in [(Cap::Butt, Join::Miter), (Cap::Round, Join::Round), (Cap::Square, Join::Bevel)] {
        for (opacity, quality) in [(1.0, Quality::default()), (0.5, Quality::default()), (1.0, Quality::Segments(256))]
        {
            let easel = easel.with_quality(quality);
            let stroke = black(12.0).with_cap(cap).with_join(join).with_opacity(opacity);
            let expected = easel.draw(&line(&corners), &stroke);
            faults.extend(curves.iter().filter_map(|(name, curve)| {
                easel.draw(curve, &stroke).mismatch(&expected, 0.1, &format!("{name} {cap:?} {opacity} {quality:?}"))
            }));
        }
    }
    assert_none(faults);
}

#[test]
fn a_closed_polyline_may_repeat_its_first_point() {
    let Some(easel) = super::easel() else { return };
    for shift in [0.1, 0.37, 0.73] {
        let side = (0..=40).map(|i| [170.7 - f64::from(i) * shift, 30.3 + 2.3 * f64::from(i)]);
        let points: Vec<[f64; 2]> = [[30.0 + shift, 40.0 + shift]].into_iter().chain(side).collect();
        let [once, twice] = [&points, &[&points, &points[..1]].concat()].map(|p| line(p).with_closed(true).unwrap());
        let stroke = black(12.0).with_join(Join::Miter);
        easel.draw(&twice, &stroke).assert_matches(&easel.draw(&once, &stroke), 0.1, &format!("{shift}"));
    }
}

#[test]
fn a_closed_curve_looks_the_same_wherever_it_starts() {
    let Some(easel) = super::easel() else { return };
    let corners = [[40.2, 30.6], [160.0, 45.0], [140.5, 120.0], [60.0, 100.3]];
    let turned = [corners[2], corners[3], corners[0], corners[1]];
    type Maker = fn([[f64; 2]; 4]) -> Curve;
    let makers: [Maker; 2] =
        [|points| line(&points).with_closed(true).unwrap(), |points| Curve::catmull_rom_closed(points).unwrap()];
    for (make, join) in makers.into_iter().flat_map(|make| [Join::Miter, Join::Round, Join::Bevel].map(|j| (make, j))) {
        for (width, opacity) in [(1.0, 1.0), (14.0, 1.0), (14.0, 0.5)] {
            let stroke = black(width).with_cap(Cap::Square).with_join(join).with_opacity(opacity);
            let name = format!("{join:?} {width} {opacity}");
            easel.draw(&make(corners), &stroke).assert_matches(&easel.draw(&make(turned), &stroke), 0.02, &name);
        }
    }
}

#[test]
fn a_curve_without_length_is_a_dot() {
    let Some(easel) = super::easel() else { return };
    let at = [100.3, 75.6];
    let curves = [
        Curve::bezier([at]).unwrap(),
        Curve::bezier([at; 4]).unwrap(),
        line(&[at; 5]),
        line(&[at; 3]).with_closed(true).unwrap(),
    ];
    for (cap, area) in [(Cap::Round, 100.0 * PI), (Cap::Square, 400.0), (Cap::Butt, 0.0)] {
        for curve in &curves {
            let stroke = black(20.0).with_cap(cap);
            easel.draw(curve, &stroke).assert_area(area, 2.0);
            easel.draw(curve, &stroke.clone().with_dashes(&[5.0, 5.0])).assert_area(area, 2.0);
            easel.draw(curve, &stroke.with_opacity(0.4)).assert_area(0.4 * area, 2.0);
        }
    }
}

#[test]
fn a_jump_gets_caps_and_no_line() {
    let Some(easel) = super::easel() else { return };
    let pieces = [line(&[[20.0, 40.0], [90.0, 40.0]]), line(&[[110.0, 100.0], [180.0, 100.0]])];
    for stroke in both_methods(10.0) {
        easel.draw(&Curve::path(pieces.clone()).unwrap(), &stroke.with_cap(Cap::Square)).assert_area(1600.0, 1.0);
    }
}

#[test]
fn a_short_neighbour_takes_no_ink_at_a_sharp_turn() {
    let Some(easel) = super::easel() else { return };
    for width in [1.0, 1.5, 6.0, 20.0] {
        for drop in [0.0, 0.5, 3.0] {
            let curve = line(&[[45.0, 75.5 + drop], [20.0, 75.5], [180.0, 75.5], [155.0, 75.5 - drop]]);
            let picture = easel.draw(&curve, &black(width).with_cap(Cap::Round));
            for x in 60..140 {
                assert!((picture.column(x) - f64::from(width)).abs() < 0.02, "{width} px wide, {drop} apart, at {x}");
            }
        }
    }
}

#[test]
fn a_dot_stays_a_disc_with_a_taper_or_an_arrow() {
    let Some(gpu) = super::easel() else { return };
    let (dot, round) = (Curve::bezier([[100.0, 75.0]]).unwrap(), black(30.0).with_cap(Cap::Round));
    for easel in [gpu.on_cpu(), gpu] {
        let tapers =
            [Stroke::world(30.0).with_color([0; 3]), round.clone()].map(|stroke| stroke.with_widths(&[2.0, 30.0]));
        for stroke in tapers.into_iter().chain([round.clone().with_arrows(splinecast::Arrows::End)]) {
            easel.draw(&dot, &stroke).assert_area(PI * 225.0, 5.0);
        }
    }
}

#[test]
fn a_smooth_curve_gets_no_miter_spike() {
    let Some(gpu) = super::easel() else { return };
    let thin = Curve::ellipse([50.0, 75.0], [100.0, 0.0], [0.0, 5.0]).unwrap();
    for easel in [gpu.on_cpu(), gpu] {
        let picture = easel.draw(&thin, &black(30.0).with_join(Join::Miter));
        assert!(picture.column(163) > 10.0 && picture.column(167) == 0.0, "{}", picture.keep("spike"));
    }
}

#[test]
fn a_tripled_corner_keeps_its_miter_on_the_cpu() {
    let Some(gpu) = super::easel() else { return };
    let (easel, stroke) = (gpu.on_cpu().with_quality(Quality::Segments(256)), black(14.0).with_join(Join::Miter));
    let corners = [[20.3, 25.1], [50.7, 80.2], [82.9, 30.6]];
    let tripled = Curve::bspline(corners.iter().flat_map(|&point| [point; 3])).unwrap();
    easel.draw(&tripled, &stroke).assert_matches(&easel.draw(&line(&corners), &stroke), 0.1, "miter");
}

#[test]
fn a_tripled_end_keeps_its_cap_when_zoomed() {
    let Some(gpu) = super::easel() else { return };
    let easel = gpu.with_camera(splinecast::Camera::flat([19.3, 24.35], [21.3, 25.85]));
    let curve = Curve::bspline([[20.3, 25.1], [20.3, 25.1], [20.3, 25.1], [30.0, 60.0], [90.0, 70.0]]).unwrap();
    let expected = easel.draw(&line(&[[20.3, 25.1], [30.0, 60.0]]), &black(30.0));
    easel.draw(&curve, &black(30.0).with_join(Join::Miter)).assert_matches(&expected, 0.3, "cap");
}
