//! Where dashes lie, and that they stay there.

use std::f64::consts::PI;

use splinecast::{Camera, Cap, Curve, Join, Quality, Units};

use crate::picture::{Picture, SIZE, assert_none, black, level, line, wave};

/// Long enough for several parts.
fn chain() -> Curve {
    Curve::bspline((0..150).map(|i| [15.0 * f64::from(i), if i % 2 == 0 { 35.0 } else { 115.0 }])).unwrap()
}

/// The page, centred on a point and enlarged.
fn looking_at(centre: [f64; 2], zoom: f64) -> Camera {
    let corner = |sign: f64| [0, 1].map(|axis| centre[axis] + sign * f64::from(SIZE[axis]) / (2.0 * zoom));
    Camera::flat(corner(-1.0), corner(1.0)).with_y_down(true)
}

/// Each dash, as a curve of its own, by the arc length in f64.
fn cut_into_dashes(curve: &Curve, starts: impl Iterator<Item = f64>, length: f64) -> Vec<Curve> {
    let section =
        |start: f64| curve.section(curve.parameter_at_length(start)..=curve.parameter_at_length(start + length));
    starts.map(|start| section(start).unwrap()).collect()
}

#[test]
fn dashes_lie_at_their_arc_length_past_culled_spans_and_at_any_zoom() {
    let Some(easel) = super::easel() else { return };
    let mut faults = Vec::new();
    for (name, curve) in [("wave", wave()), ("chain", chain())] {
        for (zoom, pan) in [1.0, 100.0, 10_000.0].into_iter().flat_map(|zoom| [0.0, 37.3].map(|pan| (zoom, pan))) {
            let (arc, period) = (0.83 * curve.length(), 32.0 / zoom);
            let centre = curve.point(curve.parameter_at_length(arc));
            let easel = easel.with_camera(looking_at([centre[0] + pan / zoom, centre[1]], zoom));
            let starts = (-14..14).map(|index| ((arc / period).floor() + f64::from(index)) * period);
            let dashes =
                cut_into_dashes(&curve, starts.filter(|start| (0.0..curve.length()).contains(start)), 20.0 / zoom);
            let stroke = black(5.0).with_cap(Cap::Round);
            let expected =
                easel.on_cpu().draw_all(&dashes.into_iter().map(|d| (d, stroke.clone())).collect::<Vec<_>>());
            assert!(expected.area() > 300.0);
            let picture = easel.draw(&curve, &stroke.with_dashes(&[20.0, 12.0]));
            faults.extend(picture.mismatch(&expected, 0.5, &format!("{name} at {zoom} panned {pan}")));
        }
    }
    assert_none(faults);
}

/// One dash and one gap take a short cut. More of them are searched, up to the longest list.
#[test]
fn a_pattern_that_is_written_out_many_times_is_the_same() {
    let Some(easel) = super::easel() else { return };
    for (cap, width) in [(Cap::Butt, 1.0), (Cap::Butt, 9.0), (Cap::Round, 3.0)] {
        let draw =
            |times: usize| easel.draw(&wave(), &black(width).with_cap(cap).with_dashes(&[7.0, 5.5].repeat(times)));
        let once = draw(1);
        assert!(once.area() > 100.0);
        for times in [2, 5, 37, 2048] {
            draw(times).assert_matches(&once, 0.15, &format!("{times} times, {width} px with {cap:?}"));
        }
    }
}

#[test]
fn dashes_do_not_crawl_when_panning() {
    let Some(easel) = super::easel() else { return };
    let stroke = black(4.0).with_dashes(&[12.0, 8.0]);
    let draw = |x: f64| easel.with_camera(looking_at([x, 75.0], 1.0)).draw(&chain(), &stroke);
    for x in [100.0, 430.0, 1900.0] {
        let (left, right) = (draw(x), draw(x + 100.0));
        let shared = |picture: &Picture, from: u32| Picture::from_inks(|x, y| picture.ink(from + x.min(99), y));
        shared(&right, 0).assert_matches(&shared(&left, 100), 0.15, &format!("at {x}"));
    }
}

#[test]
fn dashes_run_on_across_spans() {
    let Some(easel) = super::easel() else { return };
    let pieces: Vec<[f64; 2]> = (0..=70).map(|i| [20.0 + 160.0 * (f64::from(i) / 70.0).powi(2), 75.0]).collect();
    for cap in [Cap::Butt, Cap::Round, Cap::Square] {
        let stroke = black(6.0).with_cap(cap).with_dashes(&[9.3, 8.4]).with_opacity(0.7);
        easel.draw(&line(&pieces), &stroke).assert_matches(&easel.draw(&level(), &stroke), 0.02, &format!("{cap:?}"));
    }
}

#[test]
fn the_offset_moves_the_dashes() {
    let Some(easel) = super::easel() else { return };
    for offset in [0.0, 0.25, 3.0, 17.5, -4.0, 1e6 + 3.0] {
        let picture = easel.draw(&level(), &black(4.0).with_dashes(&[12.0, 8.0]).with_dash_offset(offset));
        let inked = |x: f64| (20.0..180.0).contains(&x) && (x - 20.0 + f64::from(offset)).rem_euclid(20.0) < 12.0;
        let share = |x: u32| (0..8).filter(|&i| inked(f64::from(x) + (f64::from(i) + 0.5) / 8.0)).count() as f64 / 8.0;
        let expected = Picture::from_inks(|x, y| if (73..77).contains(&y) { share(x) } else { 0.0 });
        picture.assert_matches(&expected, 0.01, &format!("{offset}"));
    }
}

#[test]
fn dashes_without_length_are_dots() {
    let Some(easel) = super::easel() else { return };
    // The second curve has a vertex under every dot.
    for curve in
        [line(&[[20.0, 75.0], [170.0, 75.0]]), line(&(2..=17).map(|i| [10.0 * f64::from(i), 75.0]).collect::<Vec<_>>())]
    {
        for (cap, area) in [(Cap::Round, 25.0 * PI), (Cap::Square, 100.0), (Cap::Butt, 0.0)] {
            let stroke = black(10.0).with_cap(cap).with_dashes(&[0.0, 20.0]).with_opacity(0.6);
            easel.draw(&curve, &stroke).assert_area(0.6 * 8.0 * area, 4.0);
        }
    }
}

#[test]
fn a_dash_that_only_touches_an_end_or_a_corner_adds_nothing() {
    let Some(easel) = super::easel() else { return };
    let stroke = black(8.0).with_dashes(&[20.0, 20.0]);
    easel.draw(&level(), &stroke.clone().with_cap(Cap::Square)).assert_area(4.0 * 28.0 * 8.0, 1.0);
    let corner = line(&[[20.3, 20.3], [120.3, 20.3], [120.3, 120.3]]);
    easel.draw(&corner, &stroke.with_join(Join::Miter)).assert_area(5.0 * 20.0 * 8.0, 1.0);
}

#[test]
fn a_dash_over_the_seam_is_joined_and_one_that_stops_there_is_capped() {
    let Some(easel) = super::easel() else { return };
    let [a, b, c, d] = [[40.3, 30.3], [160.3, 30.3], [160.3, 120.3], [40.3, 120.3]];
    let (right, below) = ([70.3, 30.3], [40.3, 60.3]);
    let cases: [(&[f32], Vec<[f64; 2]>); 3] = [
        (&[30.0, 360.0, 50.0, 1.0], vec![below, a, right]),
        (&[30.0, 500.0], vec![a, right]),
        (&[60.0, 390.0], vec![below, a]),
    ];
    for (index, (dashes, expected)) in cases.into_iter().enumerate() {
        let stroke = black(12.0).with_cap(Cap::Round).with_join(Join::Miter).with_opacity(0.6);
        let dashed = stroke.clone().with_dashes(dashes).with_dash_offset(if index == 2 { 60.0 } else { 0.0 });
        let picture = easel.draw(&line(&[a, b, c, d]).with_closed(true).unwrap(), &dashed);
        picture.assert_matches(&easel.draw(&line(&expected), &stroke), 0.02, &format!("{index}"));
    }
}

#[test]
fn a_pattern_without_gaps_is_solid() {
    let Some(easel) = super::easel() else { return };
    let gapless = easel.draw(&wave(), &black(10.0).with_dashes(&[5.0, 0.0]));
    gapless.assert_matches(&easel.draw(&wave(), &black(10.0).with_dashes(&[1e3, 1.0])), 0.0, "one long dash");
    gapless.assert_area(10.0 * wave().length(), 2.0);
}

#[test]
fn tiny_dashes_are_an_even_tint() {
    let Some(easel) = super::easel() else { return };
    for size in [1e-7, 1e-3, 0.07, 0.2] {
        for units in [Units::Pixels, Units::World] {
            let picture = easel.draw(&wave(), &black(10.0).with_units(units).with_dashes(&[size, 3.0 * size]));
            let solid = easel.draw(&wave(), &black(10.0).with_opacity(0.25));
            picture.assert_matches(&solid, 0.01, &format!("{size}"));
        }
    }
}

#[test]
fn fine_dashes_keep_their_share_of_ink() {
    let Some(easel) = super::easel() else { return };
    for quality in [Quality::default(), Quality::Segments(300)] {
        for size in [0.4, 0.7, 1.0, 1.6, 3.0] {
            let area = 3.0 * wave().length();
            easel.with_quality(quality).draw(&wave(), &black(6.0).with_dashes(&[size])).assert_area(area, 0.04 * area);
        }
    }
}

#[test]
fn a_huge_gap_keeps_a_small_negative_offset() {
    let Some(easel) = super::easel() else { return };
    let picture = easel.draw(&level(), &black(8.0).with_dashes(&[30.0, 1e9]).with_dash_offset(-20.0));
    picture.assert_matches(&easel.draw(&line(&[[40.0, 75.0], [70.0, 75.0]]), &black(8.0)), 0.02, "huge gap");
}

#[test]
fn world_dashes_grow_with_the_zoom_and_their_width_does_not() {
    let Some(easel) = super::easel() else { return };
    let mut faults = Vec::new();
    for zoom in [0.5, 2.0, 100.0] {
        let (curve, centre) = (wave(), wave().point(0.0));
        let easel = easel.with_camera(looking_at([centre[0], centre[1]], zoom));
        let expected = easel.on_cpu().draw(&curve, &black(3.0).with_dashes(&[20.0, 12.0]));
        let in_world = black(3.0).with_dashes(&[20.0, 12.0].map(|pixels| pixels / zoom as f32)).with_world_dashes(true);
        assert!(expected.area() > 50.0);
        faults.extend(easel.draw(&curve, &in_world).mismatch(&expected, 0.5, &format!("at {zoom}")));
    }
    assert_none(faults);
}
