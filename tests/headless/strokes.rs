//! The CPU's picture in every style, held to vello_cpu's own stroker and to geometry.

use splinecast::{
    Arrows, Camera, Cap, Color, Curve, DrawOptions, Headless, Image, Join, Lines, Paint, Quality, Scene, Stroke,
    Viewport,
};
use vello_cpu::{Pixmap, RenderContext, Resources, kurbo};

const SIZE: [u32; 2] = [400, 300];
const WAVE: [[f64; 2]; 4] = [[40.0, 60.0], [140.0, 330.0], [260.0, -30.0], [360.0, 240.0]];
const ZIGZAG: [[f64; 2]; 5] = [[40.0, 40.0], [250.0, 50.0], [240.0, 250.0], [160.0, 120.0], [60.0, 230.0]];

fn page() -> Camera {
    Camera::flat([0.0, 0.0], [400.0, 300.0]).with_y_down(true)
}

fn black(width: f32) -> Stroke {
    Stroke::pixels(width).with_color(Color::BLACK).with_cap(Cap::Butt)
}

fn level() -> Curve {
    Curve::polyline([[50.0, 150.0], [350.0, 150.0]]).unwrap()
}

fn draw_with(curve: &Curve, stroke: Stroke, camera: Camera, options: DrawOptions) -> Image {
    let mut scene = Scene::new();
    scene.add(curve.clone(), stroke).unwrap();
    Headless::cpu().with_options(options).render(&scene, &camera, SIZE).unwrap()
}

fn draw(curve: &Curve, stroke: Stroke) -> Image {
    draw_with(curve, stroke, page(), DrawOptions::default().with_quality(Quality::Tolerance(0.02)))
}

/// How dark each pixel's green is.
fn inks(image: &Image) -> impl Iterator<Item = u8> {
    image.data().chunks(4).map(|pixel| 255 - pixel[1])
}

fn ink_at(image: &Image, x: u32, y: u32) -> u8 {
    255 - image.pixel(x, y).to_array()[1]
}

#[track_caller]
fn assert_area(image: &Image, expected: f64, allowed: f64) {
    let area = inks(image).map(f64::from).sum::<f64>() / 255.0;
    assert!((area - expected).abs() <= allowed, "{area} px of ink, not {expected}");
}

#[test]
fn caps_joins_and_dashes_match_vello() {
    let to_point = |[x, y]: [f64; 2]| kurbo::Point::new(x, y);
    let (wave, zigzag) = (WAVE.map(to_point), ZIGZAG.map(to_point));
    let open: Vec<_> = [kurbo::PathEl::MoveTo(zigzag[0])]
        .into_iter()
        .chain(zigzag[1..].iter().map(|&p| kurbo::PathEl::LineTo(p)))
        .collect();
    let shapes = [
        (
            Curve::bezier(WAVE).unwrap(),
            vec![kurbo::PathEl::MoveTo(wave[0]), kurbo::PathEl::CurveTo(wave[1], wave[2], wave[3])],
        ),
        (Curve::polyline(ZIGZAG).unwrap(), open.clone()),
        (Curve::polyline(ZIGZAG).unwrap().with_closed(true).unwrap(), [open, vec![kurbo::PathEl::ClosePath]].concat()),
    ];
    let styles = [
        (Cap::Butt, kurbo::Cap::Butt, Join::Miter, kurbo::Join::Miter),
        (Cap::Round, kurbo::Cap::Round, Join::Bevel, kurbo::Join::Bevel),
        (Cap::Square, kurbo::Cap::Square, Join::Round, kurbo::Join::Round),
    ];
    for ((curve, path), (cap, their_cap, join, their_join)) in
        shapes.iter().flat_map(|s| styles.map(|style| (s, style)))
    {
        for (dashes, offset) in [(&[][..], 0.0), (&[50.0, 27.0], 11.0), (&[40.0, 25.0, 30.0], 100.0)] {
            let stroke = black(14.0).with_cap(cap).with_join(join).with_dashes(dashes).with_dash_offset(offset);
            let theirs = kurbo::Stroke::new(14.0).with_caps(their_cap).with_join(their_join).with_miter_limit(4.0);
            let (mut context, mut pixmap) = (RenderContext::new(400, 300), Pixmap::new(400, 300));
            context.set_stroke(theirs.with_dashes(offset.into(), dashes.iter().map(|&dash| f64::from(dash))));
            context.stroke_path(&kurbo::BezPath::from_vec(path.clone()));
            context.flush();
            context.render(&mut pixmap, &mut Resources::new());
            let image = draw(curve, stroke.clone());
            let worst = inks(&image).zip(pixmap.data()).map(|(ours, theirs)| ours.abs_diff(theirs.a)).max().unwrap();
            // vello_cpu flattens to a quarter pixel, and both overcount where edges overlap in one.
            assert!(worst <= 110, "a pixel is off by {worst}: {stroke:?} on {curve:?}");
        }
    }
}

#[test]
fn ink_is_in_proportion_to_width() {
    let wave = Curve::bezier(WAVE).unwrap();
    for width in [0.1, 0.25, 1.0, 3.0, 20.0] {
        let area = wave.length() * f64::from(width);
        assert_area(&draw(&wave, black(width)), area, 0.02 * area);
    }
    assert_area(&draw(&level(), black(1.0).with_widths(&[2.0, 30.0, 2.0])), 4800.0, 10.0);
    assert_area(&draw(&Curve::bezier([[200.0, 150.0]]).unwrap(), black(20.0).with_cap(Cap::Round)), 314.16, 3.0);
}

#[test]
fn units_and_the_scale_factor() {
    let zoomed = Camera::flat([100.0, 75.0], [300.0, 225.0]);
    for (stroke, width) in [(black(4.0), 12.0), (Stroke::world(4.0).with_color(Color::BLACK), 8.0)] {
        let mut scene = Scene::new();
        scene.add(level(), stroke).unwrap();
        let image = Headless::cpu().render(&scene, &zoomed, Viewport::new(SIZE).with_scale_factor(3.0)).unwrap();
        assert_area(&image, 400.0 * width, 1.0);
    }
}

#[test]
fn a_translucent_stroke_is_one_coat() {
    let (wave, options) = (Curve::bezier(WAVE).unwrap(), DrawOptions::default().with_quality(Quality::Segments(400)));
    let fading = [Color::rgba(255, 0, 0, 102), Color::rgba(0, 0, 255, 102)];
    for stroke in [black(24.0).with_opacity(0.4), black(24.0).with_paint(Paint::Gradient(&fading))] {
        let image = draw_with(&wave, stroke.with_arrows(Arrows::Both).with_arrow_size(50.0), page(), options.clone());
        assert!(inks(&image).max().unwrap().abs_diff(102) <= 1);
        for point in wave.points((5..=95).map(|step| f64::from(step) / 100.0)) {
            assert!(ink_at(&image, point[0] as u32, point[1] as u32).abs_diff(102) <= 1, "at {point:?}");
        }
    }
}

#[test]
fn colours() {
    let near = |color: Color, expected: [u8; 3]| color.to_array().iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 3);
    let stops = [Color::rgb(255, 0, 0), Color::rgba(0, 0, 255, 0), Color::rgb(255, 0, 0)];
    let image = draw(&level(), black(10.0).with_paint(Paint::Gradient(&stops)));
    for (x, expected) in [(50, [255, 0, 0]), (125, [191, 128, 191]), (200, [255; 3]), (349, [255, 0, 0])] {
        assert!(near(image.pixel(x, 150), expected), "{} at {x}", image.pixel(x, 150));
    }
    let corner = Curve::polyline([[50.0, 50.0], [250.0, 50.0], [250.0, 250.0]]).unwrap();
    let image = draw(&corner, black(20.0).with_paint(Paint::Direction).with_join(Join::Miter).with_cap(Cap::Square));
    for (x, y, expected) in [(41, 41, [255, 0, 0]), (259, 40, [255, 0, 0]), (259, 259, [0, 255, 0])] {
        assert!(near(image.pixel(x, y), expected), "{} at {x}, {y}", image.pixel(x, y));
    }
    let on = |background: Color| {
        draw_with(&level(), Stroke::pixels(4.0), page(), DrawOptions::default().with_background(background))
    };
    assert!(ink_at(&on(Color::WHITE), 200, 150) > 200 && ink_at(&on(Color::BLACK), 200, 150) < 50);
    assert_eq!(on(Color::TRANSPARENT).pixel(0, 0), Color::TRANSPARENT);
}

#[test]
fn arrowheads_end_the_stroke() {
    let stroke = black(4.0).with_cap(Cap::Round).with_arrows(Arrows::Both).with_arrow_size(40.0).with_arrow_inset(20.0);
    let image = draw(&level(), stroke);
    assert_area(&image, 2.0 * 600.0 + 180.0 * 4.0, 3.0);
    assert_eq!([68, 74, 325, 331].map(|x| ink_at(&image, x, 150)), [0, 255, 255, 0]);
}

#[test]
fn a_stroke_may_have_a_width_for_each_point_of_a_long_track() {
    let widths: Vec<f32> =
        (0..Stroke::MAX_STOPS).map(|stop| if stop < Stroke::MAX_STOPS / 2 { 2.0 } else { 8.0 }).collect();
    let track = Curve::polyline((0..=300).map(|x| [50.0 + f64::from(x), 150.0])).unwrap();
    assert_area(&draw(&track, black(1.0).with_widths(&widths)), 1500.0, 15.0);
    let error = Scene::new().add(track, black(1.0).with_widths(&[&widths[..], &[1.0]].concat())).unwrap_err();
    assert!(error.to_string().contains("colours or widths"), "{error}");
}

#[test]
fn tiny_dashes_are_a_tint() {
    assert_area(&draw(&level(), black(10.0).with_dashes(&[1e-7, 3e-7])), 750.0, 10.0);
    assert_area(&draw(&level(), black(10.0).with_cap(Cap::Round).with_dashes(&[0.0, 40.0])), 8.0 * 78.5, 10.0);
}

#[test]
fn dashes_stay_put_when_panning_even_zoomed_a_million_times() {
    let chain = Curve::bspline((0..21).map(|i| [20.0 * f64::from(i), 120.0 + 60.0 * f64::from(i % 2)])).unwrap();
    for scale in [1.0, 1e-6] {
        let centre = chain.point(14.3);
        let view = |pan: f64| {
            let corner = |x: f64, y: f64| [centre[0] + (x + pan) * scale, centre[1] + y * scale];
            let camera = Camera::flat(corner(-200.0, -150.0), corner(200.0, 150.0));
            draw_with(&chain, black(4.0).with_dashes(&[12.0, 8.0]), camera, DrawOptions::default())
        };
        let (left, right) = (view(0.0), view(100.0));
        let pairs = (0..300)
            .flat_map(|x| (0..300).map(move |y| (x, y)))
            .map(|(x, y)| (ink_at(&left, x + 100, y), ink_at(&right, x, y)));
        assert!(pairs.clone().all(|(a, b)| a.abs_diff(b) < 100) && pairs.filter(|pair| pair.0 == 255).count() > 300);
    }
}

#[test]
fn a_line_past_the_eye_is_clipped() {
    let line = Curve::polyline([[0.0, -1.0, -1e9], [0.0, -1.0, 5.0]]).unwrap();
    let camera = Camera::perspective([0.0; 3], [0.0, 0.0, -1.0]);
    assert_area(&draw_with(&line, black(6.0), camera, DrawOptions::default()), 900.0, 2.0);
    // A road to the horizon, whose dashes fade into a tint.
    let road = Stroke::world(0.5).with_color(Color::BLACK).with_cap(Cap::Butt).with_dashes(&[0.01, 0.01]);
    assert_area(&draw_with(&line, road, camera, DrawOptions::default()), 0.5 * 75.0 * 150.0 / 2.0, 60.0);
}

#[test]
fn a_stroke_far_wider_than_the_picture_covers_it() {
    for stroke in [black(1e30), black(1e9).with_dashes(&[1.0, 1.0])] {
        assert_area(&draw(&Curve::bezier(WAVE).unwrap(), stroke.with_cap(Cap::Round)), 120_000.0, 0.0);
    }
}

#[test]
fn crosses_marks_and_native_lines() {
    assert_area(&draw(&level(), Stroke::crosses(10.0).with_width(2.0).with_color(Color::BLACK)), 72.0, 0.5);
    let marked = draw_with(&level(), black(1.0), page(), DrawOptions::default().with_vertex_marks(true));
    assert!(ink_at(&marked, 50, 148) > 100 && ink_at(&marked, 200, 148) == 0);
    let slope = Curve::polyline([[20.0, 20.0], [320.0, 233.0]]).unwrap();
    let image =
        draw_with(&slope, black(9.0).with_dashes(&[3.0]), page(), DrawOptions::default().with_lines(Lines::Native));
    assert!(inks(&image).all(|ink| ink == 0 || ink == 255));
    assert_area(&image, 300.0, 0.0);
}

#[test]
fn a_line_far_longer_than_the_picture_crosses_it() {
    for (from, to) in [(-1e30, 1e30), (-3e12, 7e25)] {
        assert_area(&draw(&Curve::polyline([[from, 100.0], [to, 100.0]]).unwrap(), black(2.0)), 800.0, 1.0);
    }
}

#[test]
fn a_dash_stays_round_at_a_cusp() {
    let cusp = Curve::bezier([[60.0, 40.0], [340.0, 280.0], [60.0, 280.0], [340.0, 40.0]]).unwrap();
    // With an odd number of steps, the segment across the cusp has no length on the screen.
    let options = DrawOptions::default().with_quality(Quality::Segments(41));
    let [solid, dashed] = [&[][..], &[2000.0, 10.0]]
        .map(|dashes| draw_with(&cusp, black(16.0).with_cap(Cap::Square).with_dashes(dashes), page(), options.clone()));
    assert!(ink_at(&solid, 200, 225) == 255 && solid == dashed, "{}", solid.compare(&dashed, 0));
}
