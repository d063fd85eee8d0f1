//! Widths, colours, arrowheads, crosses and native lines.

use splinecast::{Arrows, Cap, Color, Curve, Lines, Paint, Stroke, Units, Viewport};

use crate::picture::{Picture, SIZE, assert_none, black, level, line, pixels};

pub const RAMP: [Color; 3] = [Color::rgb(255, 0, 0), Color::rgb(0, 255, 0), Color::rgb(0, 0, 255)];

#[test]
fn a_taper_has_its_width_everywhere() {
    let Some(easel) = super::easel() else { return };
    // The cubic is straight, but its parameter does not run evenly.
    let uneven = Curve::bezier([20.0, 20.0, 40.0, 180.0].map(|x| [x, 75.0])).unwrap();
    for curve in [level(), uneven] {
        let picture = easel.draw(&curve, &black(1.0).with_widths(&[0.0, 20.0, 4.0]));
        assert_none((30..180).filter_map(|x| {
            let t = curve.parameter_at_length(f64::from(x) - 19.5);
            let (found, width) = (picture.column(x), if t < 0.5 { 40.0 * t } else { 36.0 - 32.0 * t });
            ((found - width).abs() > 0.5).then(|| format!("{found} px wide at {x}, not {width}"))
        }));
    }
}

#[test]
fn a_gradient_is_spread_evenly_over_the_parameter() {
    let Some(easel) = super::easel() else { return };
    let stroke = black(8.0).with_paint(Paint::Gradient(&RAMP));
    let picture = easel.draw(&line(&[[20.5, 75.0], [60.5, 75.0], [180.5, 75.0]]), &stroke.with_cap(Cap::Square));
    for (x, color) in
        [(18, [255, 0, 0]), (40, [128, 128, 0]), (60, [0, 255, 0]), (150, [0, 64, 191]), (182, [0, 0, 255])]
    {
        picture.assert_color(x, 75, color);
    }
    let fading = black(8.0).with_paint(Paint::Gradient(&[Color::BLACK, Color::TRANSPARENT]));
    easel.draw(&level(), &fading).assert_area(640.0, 3.0);
}

#[test]
fn colour_follows_the_direction_in_the_world() {
    let Some(easel) = super::easel() else { return };
    let steps = line(&[[20.0, 20.0, 0.0], [90.0, 20.0, 0.0], [90.0, 120.0, 0.0], [150.0, 120.0, -80.0]]);
    for width in [2.0, 10.0] {
        let stroke = black(width).with_paint(Paint::Direction);
        let picture = easel.draw(&steps, &stroke);
        picture.assert_color(50, 20, [255, 0, 0]);
        picture.assert_color(90, 70, [0, 255, 0]);
        picture.assert_color(120, 120, [153, 0, 204]);
    }
    let ring = Curve::ellipse([100, 75], [50, 0], [0, 50]).unwrap();
    let picture = easel.draw(&ring, &Stroke::pixels(10.0).with_paint(Paint::Direction));
    for [x, y] in pixels() {
        let (dx, dy) = (f64::from(x) - 99.5, f64::from(y) - 74.5);
        if (dx.hypot(dy) - 50.0).abs() < 1.0 {
            let expected = [dy, dx].map(|part| 255.0 * part.abs() / dx.hypot(dy));
            let off = expected.iter().zip(picture.rgb(x, y)).map(|(a, b)| (a - f64::from(b)).abs()).fold(0.0, f64::max);
            assert!(off < 6.0, "off by {off} at {x}, {y}; {}", picture.keep("ring"));
        }
    }
}

#[test]
fn arrowheads_have_their_size_and_inset() {
    let Some(easel) = super::easel() else { return };
    let pieces = line(&(0..=50).map(|i| [20.0 + 3.2 * f64::from(i), 75.0]).collect::<Vec<_>>());
    for (arrows, at_start, at_end) in
        [(Arrows::Start, true, false), (Arrows::End, false, true), (Arrows::Both, true, true)]
    {
        for (size, inset) in [(24.0, 0.0), (16.0, 11.0)] {
            let half_width = |to_end: f64, has_head: bool| match to_end - if has_head { inset } else { 0.0 } {
                ..0.0 => Some(0.0),
                to_tip => (has_head && to_tip < size).then_some(0.375 * to_tip),
            };
            let covers = |x: f64, y: f64| {
                (y - 75.0).abs() < half_width(x - 20.0, at_start).or(half_width(180.0 - x, at_end)).unwrap_or(2.0)
            };
            let sample = |pixel: u32, index: u32| f64::from(pixel) + (f64::from(index) + 0.5) / 8.0;
            let expected = Picture::from_inks(|x, y| {
                (0..64).filter(|i| covers(sample(x, i % 8), sample(y, i / 8))).count() as f64 / 64.0
            });
            let stroke = black(4.0).with_arrows(arrows).with_arrow_size(size as f32).with_arrow_inset(inset as f32);
            for curve in [&level(), &pieces] {
                easel.draw(curve, &stroke).assert_matches(&expected, 0.1, &format!("{arrows:?} {size}"));
            }
        }
    }
}

#[test]
fn crosses_mark_each_point_and_draw_no_line() {
    let Some(easel) = super::easel() else { return };
    let points = line(&[[30.5, 40.5], [100.5, 110.5], [170.5, 60.5]]);
    let stroke = Stroke::crosses(9.0).with_width(1.0).with_color(Color::BLACK);
    let picture = easel.draw(&points, &stroke);
    picture.assert_area(3.0 * 17.0, 0.1);
    let is_on_arm = |x: u32, y: u32, [at_x, at_y]: [u32; 2]| {
        let [across, down] = [x.abs_diff(at_x), y.abs_diff(at_y)];
        across.min(down) == 0 && across.max(down) <= 4
    };
    let is_inked = |x, y| [[30, 40], [100, 110], [170, 60]].into_iter().any(|point| is_on_arm(x, y, point));
    picture.assert_matches(&Picture::from_inks(|x, y| f64::from(u8::from(is_inked(x, y)))), 0.01, "crosses");
}

#[test]
fn native_lines_are_one_solid_pixel_wide_and_keep_curves_apart() {
    let Some(mut easel) = super::easel() else { return };
    easel.options = easel.options.with_lines(Lines::Native);
    let dashed = black(9.0).with_dashes(&[4.0, 4.0]);
    let curves = [[[10.0, 20.3], [50.0, 30.3], [90.0, 25.3]], [[110.0, 120.3], [150.0, 100.3], [190.0, 130.3]]];
    let picture = easel.draw_all(&curves.map(|points| (line(&points), dashed.clone())));
    assert!(pixels().all(|[x, y]| matches!(picture.rgb(x, y), [0, 0, 0] | [255, 255, 255])));
    // A driver may draw a slanted line as a rectangle, which has two pixels in some columns.
    assert!((11..89).chain(111..189).all(|x| (1.0..=2.0).contains(&picture.column(x))), "{}", picture.keep("lines"));
    assert!((91..109).all(|x| picture.column(x) == 0.0));

    let picture =
        easel.draw(&line(&[[20.5, 75.5], [180.5, 75.5]]), &black(1.0).with_paint(Paint::Gradient(&[RAMP[0], RAMP[2]])));
    picture.assert_color(60, 75, [191, 0, 64]);
}

#[test]
fn the_scale_factor_enlarges_pixel_units_only() {
    let Some(easel) = super::easel() else { return };
    let mut dense = easel.clone();
    dense.viewport = Viewport::new(SIZE).with_scale_factor(2.0);
    let styled = |scale: f32| {
        let stroke = black(3.0 * scale).with_dashes(&[8.0 * scale, 5.0 * scale]).with_dash_offset(2.0 * scale);
        stroke.with_arrows(Arrows::End).with_arrow_size(11.0 * scale).with_arrow_inset(3.0 * scale)
    };
    let curve = line(&[[20.0, 125.0], [55.0, 40.0], [175.0, 90.0]]);
    for (name, given, seen) in [
        ("plain", black(3.0), black(6.0)),
        ("styled", styled(1.0), styled(2.0)),
        ("crosses", Stroke::crosses(5.0).with_width(1.0), Stroke::crosses(10.0).with_width(2.0)),
        ("world", styled(1.0).with_units(Units::World), styled(1.0)),
    ] {
        dense.draw(&curve, &given).assert_matches(&easel.draw(&curve, &seen), 0.01, name);
    }
}

#[test]
fn colour_by_direction_holds_where_a_curve_doubles_back() {
    let Some(easel) = super::easel() else { return };
    let there_and_back = Curve::bezier([[20, 75], [260, 75], [20, 75]]).unwrap();
    easel.draw(&there_and_back, &black(14.0).with_paint(Paint::Direction)).assert_color(143, 75, [255, 0, 0]);
}

#[test]
fn width_and_colour_start_afresh_at_a_seam() {
    let Some(gpu) = super::easel() else { return };
    let square = line(&[[40.0, 30.0], [160.0, 30.0], [160.0, 120.0], [40.0, 120.0]]).with_closed(true).unwrap();
    let ring = Curve::ellipse([100, 75], [50, 0], [0, 50]).unwrap();
    let colors = [[255, 0, 0], [255, 0, 0], [0, 0, 255], [0, 0, 255]].map(Color::from);
    for easel in [gpu.on_cpu(), gpu] {
        // The column crosses the first side and the third.
        let expected = (2.0 + 16.0 * 30.5 / 480.0) + (2.0 + 16.0 * (240.0 + 89.5) / 480.0);
        let found = easel.draw(&square, &black(2.0).with_widths(&[2.0, 18.0])).column(70);
        assert!((found - expected).abs() < 0.1, "{found} px, not {expected}");
        let picture = easel.draw(&ring, &black(14.0).with_paint(Paint::Gradient(&colors)));
        picture.assert_color(150, 77, [255, 0, 0]);
        picture.assert_color(150, 72, [0, 0, 255]);
    }
}
