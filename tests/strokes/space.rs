//! Strokes in perspective: world units, the eye, and depth.

use splinecast::{Camera, Color, Curve, Join, Stroke, Units};

use crate::picture::{BLUE, Easel, Picture, RED, SIZE, assert_none, black, level, line, pixels, wave};

#[test]
fn world_units_follow_the_zoom() {
    let Some(easel) = super::easel() else { return };
    for scale in [1e-6, 0.25, 1e6] {
        let camera = Camera::flat([0, 0], SIZE.map(|side| scale * f64::from(side))).with_y_down(true);
        for (curve, dashes) in [(level(), &[][..]), (wave(), &[13.0, 7.0])] {
            let scaled: Vec<f32> = dashes.iter().map(|dash| dash * scale as f32).collect();
            let stroke = black(6.0 * scale as f32).with_units(Units::World).with_dashes(&scaled);
            let picture = easel.with_camera(camera).draw(&curve.scaled([scale, scale]).unwrap(), &stroke);
            picture.assert_matches(&easel.draw(&curve, &black(6.0).with_dashes(dashes)), 0.05, &format!("{scale}"));
        }
    }
}

#[test]
fn world_widths_and_dashes_shrink_with_distance() {
    let Some(easel) = super::easel().map(Easel::in_space) else { return };
    let receding = line(&[[-1.0, 0.0, -1.0], [4.0, 0.0, -5.0]]);
    // The share of the line, and its depth, in the middle of a column.
    let seen = |x: u32| {
        let slope = (f64::from(x) - 99.5) / 75.0;
        let share = (1.0 + slope) / (5.0 - 4.0 * slope);
        (share, 1.0 + 4.0 * share)
    };
    let stroke = black(0.2).with_units(Units::World);
    for stroke in [stroke.clone(), stroke.clone().with_join(Join::Miter)] {
        let picture = easel.draw(&receding, &stroke);
        assert_none(
            (26..159).filter(|&x| (picture.column(x) - 15.0 / seen(x).1).abs() > 0.05).map(|x| format!("column {x}")),
        );
    }
    let picture = easel.draw(&receding, &stroke.with_dashes(&[0.5]));
    let is_on = |x: u32| (seen(x).0 * 41f64.sqrt()).fract() < 0.5;
    let settled = (27..158).filter(|&x| is_on(x - 1) == is_on(x) && is_on(x) == is_on(x + 1));
    assert_none(settled.filter(|&x| picture.ink(x, 75) != f64::from(is_on(x))).map(|x| format!("dash at {x}")));
}

#[test]
fn a_segment_past_the_eye_is_clipped_and_not_mirrored() {
    let Some(easel) = super::easel().map(Easel::in_space) else { return };
    // It runs from the picture's middle out through the right edge.
    let (far, behind) = ([0.0, 0.0, -6.0], [1.0, 0.0, 3.0]);
    let expected = Picture::from_inks(|x, y| f64::from(x >= 100 && (72..78).contains(&y)));
    let cubic = Curve::bezier([far, [0.2, 0.0, -4.2], [0.8, 0.0, 1.2], behind]).unwrap();
    for curve in [line(&[far, behind]), line(&[behind, far]), cubic] {
        for stroke in [black(6.0), black(6.0).with_join(Join::Miter), black(6.0).with_widths(&[6.0, 6.0])] {
            easel.draw(&curve, &stroke).assert_matches(&expected, 0.01, "solid");
            let dashed = easel.draw(&curve, &stroke.with_dashes(&[6.0, 6.0]));
            assert!(dashed.area() > 50.0 && pixels().all(|[x, y]| dashed.ink(x, y) <= expected.ink(x, y) + 0.01));
        }
    }
}

#[test]
fn a_flat_view_ignores_depth() {
    let Some(easel) = super::easel() else { return };
    for z in [-50.0, 50.0] {
        let upright = line(&[[100.0, 20.0, z], [100.0, 130.0, z]]);
        let picture = easel.draw_all(&[(level(), black(9.0).with_color(RED)), (upright, black(9.0).with_color(BLUE))]);
        picture.assert_color(100, 75, BLUE);
    }
}

#[test]
fn a_hidden_stretch_takes_no_pixels_from_the_one_before_it() {
    let Some(easel) = super::easel().map(Easel::in_space) else { return };
    // The curve comes back behind a white wall, along the same pixels.
    let out_and_back = line(&[[-2.0, 0.0, -2.0], [2.0, 0.0, -2.0], [-6.0, 0.1, -6.0]]);
    let wall = (line(&[[-4.0, 0.0, -2.2], [4.0, 0.0, -2.2]]), black(40.0).with_color(Color::WHITE));
    let picture = easel.draw_all(&[wall, (out_and_back, black(8.0).with_opacity(0.4))]);
    (30..165).flat_map(|x| (71..79).map(move |y| (x, y))).for_each(|(x, y)| picture.assert_color(x, y, [153; 3]));
}

#[test]
fn a_narrow_stroke_shows_on_a_wide_one_along_the_same_curve() {
    let Some(easel) = super::easel().map(Easel::in_space) else { return };
    let points = [[-1.0, -0.8, -1.0], [0.5, -0.8, -1.2], [2.0, 0.9, -2.5]];
    for curve in [line(&[points[0], points[2]]), Curve::bezier(points).unwrap()] {
        for join in [Join::Round, Join::Miter] {
            let [casing, core] = [(12.0, RED), (5.0, BLUE)]
                .map(|(width, color)| (curve.clone(), Stroke::pixels(width).with_color(color).with_join(join)));
            let (alone, cased) = (easel.draw(&core.0, &core.1), easel.draw_all(&[casing, core]));
            let solid: Vec<[u32; 2]> = pixels().filter(|&[x, y]| alone.rgb(x, y) == BLUE).collect();
            let hidden = solid.iter().filter(|&&[x, y]| cased.rgb(x, y) != BLUE).count();
            assert!(solid.len() > 400 && hidden == 0, "{hidden} of {}, {join:?}; {}", solid.len(), cased.keep("cased"));
        }
    }
}

#[test]
fn the_edge_of_a_very_wide_stroke_stays_in_place() {
    let Some(easel) = super::easel() else { return };
    let below = line(&[[-1e5, 50_075.0], [1e5, 50_075.0]]);
    easel.draw(&below, &black(1e5).with_units(Units::World)).assert_area(200.0 * 75.0, 20.0);
}
