//! Colours, widths and cuts by value.

use splinecast::{
    Arrows, Camera, Cap, Color, Colormap, Curve, DrawOptions, Error, Framing, Headless, Image, Lines, Quality, Scene,
    Selection, Shading, Stroke,
};

use crate::support::back_ends;

const SIZE: [u32; 2] = [200, 100];

fn page() -> Camera {
    Camera::flat([0.0, 0.0], [200.0, 100.0]).with_y_down(true)
}

fn black(width: f32) -> Stroke {
    Stroke::pixels(width).with_color(Color::BLACK).with_cap(Cap::Butt)
}

fn scene_of(curves: impl IntoIterator<Item = Curve>, stroke: &Stroke) -> Scene {
    let mut scene = Scene::new();
    scene.add_many(curves.into_iter().collect(), stroke).unwrap();
    scene
}

/// From x = 20 to 180 along the middle of a row of pixels, with `v` at equal steps.
fn rule(y: f64, numbers: &[f64]) -> Curve {
    let steps = numbers.len().max(2) - 1;
    let points = (0..=steps).map(|step| [20.0 + 160.0 * step as f64 / steps as f64, y + 0.5]);
    Curve::polyline(points).unwrap().with_values("v", numbers).unwrap()
}

/// From black to red.
fn by(name: &str) -> DrawOptions {
    let map = Colormap::from_colors(&[Color::BLACK, Color::rgb(255, 0, 0)]).unwrap();
    DrawOptions::default().with_color_by(name).with_colormap(map)
}

fn drawn(headless: &Headless, scene: &Scene, options: &DrawOptions) -> Image {
    headless.clone().with_options(options.clone()).render(scene, &page(), SIZE).unwrap()
}

fn red(image: &Image, x: u32, y: u32) -> f64 {
    f64::from(image.pixel(x, y).to_array()[0]) / 255.0
}

fn ink(image: &Image) -> f64 {
    image.data().chunks_exact(4).map(|pixel| 1.0 - f64::from(pixel[1]) / 255.0).sum()
}

#[test]
fn a_colour_follows_the_basis_even_where_the_curve_is_straight() {
    let points: Vec<[f64; 2]> = (0..7).map(|step| [10.0 + 30.0 * f64::from(step), 50.5]).collect();
    let numbers = [0.1, 0.9, 0.2, 0.7, 0.8, 0.1, 0.6];
    let curves = [
        Curve::polyline(&points),
        Curve::bezier(&points),
        Curve::bspline(&points),
        Curve::catmull_rom_through(&points).and_then(|curve| curve.with_alpha(0.5)),
        Curve::hermite(&points, [[70.0, 0.0]; 7]),
        Curve::nurbs_clamped(2, &points).and_then(|curve| curve.with_weights([1, 2, 1, 3, 1, 2, 1])),
        Curve::nurbs_clamped(5, &points),
        Curve::path([Curve::polyline(&points[..3]).unwrap(), Curve::bezier(&points[2..6]).unwrap()]),
    ];
    for curve in curves.map(|curve| curve.unwrap().with_values("v", &numbers).unwrap()) {
        for (headless, width) in back_ends().iter().flat_map(|headless| [(headless, 2.0), (headless, 6.0)]) {
            let scene = scene_of([curve.clone()], &Stroke::pixels(width));
            let image = drawn(headless, &scene, &by("v").with_color_range(0.0, 1.0));
            for x in (45..155).step_by(3) {
                let wanted = curve.value_at("v", curve.nearest([f64::from(x) + 0.5, 50.5]).unwrap().t).unwrap();
                assert!((red(&image, x, 50) - wanted).abs() < 0.025, "{curve} at {x}, {width} wide, {headless:?}");
            }
        }
    }
}

#[test]
fn a_missing_value_leaves_the_own_colour_and_is_not_kept() {
    let blue = Color::rgb(0, 0, 255);
    let curves =
        [rule(20.0, &[1.7e9, 1.7e9 + 4.0, f64::NAN]), rule(50.0, &[1.7e9 + 1.0]), rule(80.0, &[0.0]).without_values()];
    let scene = scene_of(curves, &black(4.0).with_color(blue));
    for headless in back_ends() {
        let image = drawn(&headless, &scene, &by("v"));
        assert!((red(&image, 60, 20) - 0.5).abs() < 0.015 && (red(&image, 60, 50) - 0.25).abs() < 0.01);
        assert_eq!([image.pixel(140, 20), image.pixel(60, 80)], [blue; 2]);
        let kept = |low, high| ink(&drawn(&headless, &scene, &DrawOptions::default().with_keep("v", low, high)));
        assert!((kept(f64::NEG_INFINITY, f64::INFINITY) - 4.0 * 240.0).abs() < 4.0, "{headless:?}");
        assert!((kept(1.7e9 + 1.0, 1.7e9 + 1.0) - 4.0 * 160.0).abs() < 4.0, "{headless:?}");
    }
}

#[test]
fn axes_and_lengths_stand_in_for_values() {
    // Seen from above, it is a straight line at an even pace.
    let arch = Curve::bezier([[20.0, 50.5, 0.0], [100.0, 50.5, 2.0], [180.0, 50.5, 0.0]]).unwrap();
    let rules =
        [(10.5, 60.0), (20.5, 100.0), (30.5, 180.0)].map(|(y, x)| Curve::polyline([[20.0, y], [x, y]]).unwrap());
    let (arch, rules) = (scene_of([arch], &black(4.0)), scene_of(rules, &black(4.0)));
    for headless in back_ends() {
        let image = drawn(&headless, &arch, &by("z"));
        assert!(red(&image, 100, 50) > 0.98 && (red(&image, 60, 50) - 0.75).abs() < 0.02, "{headless:?}");
        let slab = drawn(&headless, &arch, &DrawOptions::default().with_keep("z", 0.75, 9.0));
        assert!((ink(&slab) - 4.0 * 80.0).abs() < 4.0, "{} {headless:?}", ink(&slab));
        let image = drawn(&headless, &rules, &by("length"));
        assert_eq!([10, 20, 30].map(|y| image.pixel(40, y).to_array()[0]), [0, 85, 255]);
        let in_plane = drawn(&headless, &rules, &by("z").with_keep("z", 0.0, 0.0));
        assert!((ink(&in_plane) - 4.0 * 280.0).abs() < 4.0 && (red(&in_plane, 40, 10) - 0.5).abs() < 0.01);
    }
}

#[test]
fn cuts_leave_square_ends_between_vertices_and_on_them() {
    let scene = scene_of([rule(50.0, &[0.0, 1.0, 2.0, 3.0, 4.0])], &Stroke::pixels(10.0).with_color(Color::BLACK));
    let plain = DrawOptions::default;
    for headless in back_ends() {
        for (options, length) in [
            (plain().with_keep("v", 0.5, 2.5), 80.0),
            (plain().with_keep("v", 1.0, 3.0), 80.0),
            (plain().with_keep("v", 1.0, 3.0).with_keep("v", 2.5, 9.0), 20.0),
            (plain().with_keep("v", 0.5, 2.5).with_keep("x", 70.0, 900.0), 50.0),
            (plain().with_clip([1.0, 0.0, 0.0, -30.0]).with_clip([-1e300, 0.0, 0.0, 1.7e302]), 140.0),
            (plain().with_keep("v", 0.5, 2.5).with_quality(Quality::Segments(3)), 80.0),
            (plain().with_keep("v", 5.0, 6.0), 0.0),
        ] {
            let found = ink(&drawn(&headless, &scene, &options));
            assert!((found - 10.0 * length).abs() < 3.0, "{found} for {:?}", headless.clone().with_options(options));
        }
    }
}

#[test]
fn a_width_follows_its_value_even_from_outside_the_picture() {
    let options = DrawOptions::default().with_width_by("v", 2.0, 30.0);
    let inside = scene_of([rule(50.0, &[0.0, 3.0])], &black(1.0));
    let outside = scene_of([rule(-10.5, &[3.0]), rule(-90.0, &[0.0])], &black(1.0));
    for headless in back_ends() {
        assert!((ink(&drawn(&headless, &inside, &options)) - 160.0 * 16.0).abs() < 20.0, "{headless:?}");
        assert!((ink(&drawn(&headless, &outside, &options)) - 160.0 * 5.0).abs() < 5.0, "{headless:?}");
    }
}

#[test]
fn a_thin_lit_stroke_is_lit_whatever_gives_its_colour() {
    let own = scene_of([rule(50.0, &[0.0, 1.0])], &Stroke::pixels(2.0).with_color(Color::rgb(128, 0, 0)));
    for headless in back_ends() {
        let [plain, mapped] = [DrawOptions::default(), by("v")]
            .map(|options| drawn(&headless, &own, &options.with_shading(Shading::Hair)));
        assert!((red(&plain, 99, 50) - red(&mapped, 99, 50)).abs() < 0.02, "{headless:?}");
        assert!(red(&mapped, 30, 50) + 0.3 < red(&mapped, 170, 50));
    }
}

#[test]
fn hit_tests_and_selections_pass_over_what_is_cut_away() {
    let bent =
        Curve::bezier([[20.0, 50.0], [100.0, 50.0], [180.0, 50.0]]).unwrap().with_values("v", &[0, 0, 4]).unwrap();
    let scene = scene_of([bent], &black(2.0));
    // It keeps the second half.
    let options = DrawOptions::default().with_keep("v", 1.0, 9.0);
    let hit =
        |pixel, radius, options: &DrawOptions| scene.hit_test_with(&page(), SIZE, pixel, radius, options).unwrap();
    assert!(hit([80.0, 50.0], 5.0, &options).is_none() && hit([80.0, 50.0], 5.0, &DrawOptions::default()).is_some());
    assert!((hit([80.0, 50.0], 50.0, &options).unwrap().point()[0] - 100.0).abs() < 0.2);
    assert!(hit([175.0, 60.0], 0.0, &options).is_none());
    assert!(hit([175.0, 60.0], 0.0, &options.clone().with_width_by("v", 1.0, 30.0)).is_some());

    let selects = |x: [f64; 2], selection| {
        scene.select_with(&page(), SIZE, [[x[0], 0.0], [x[1], 100.0]], selection, &options).unwrap().len() == 1
    };
    assert!(!selects([0.0, 95.0], Selection::Touching) && selects([0.0, 105.0], Selection::Touching));
    assert!(selects([95.0, 200.0], Selection::Inside) && !selects([105.0, 200.0], Selection::Inside));
    assert!(!selects([0.0, 95.0], Selection::Inside));
}

#[test]
fn bad_names_and_cuts_are_refused_and_dull_values_noticed() {
    let scene = scene_of([rule(50.0, &[2.0]).with_values("gone", &[f64::NAN]).unwrap()], &black(2.0));
    let plain = DrawOptions::default;
    for headless in back_ends() {
        let error = |options| headless.clone().with_options(options).render(&scene, &page(), SIZE).unwrap_err();
        let message = error(by("speed")).to_string();
        assert!(message.contains(r#""speed": the curves have "gone", "v", "x""#), "{message}");
        assert_eq!(error(by("v").with_lines(Lines::Native)), Error::NeedsTiles);
        assert!(matches!(error((0..7).fold(plain(), |all, _| all.with_clip([1.0; 4]))), Error::OverLimit { .. }));
        for options in [
            plain().with_clip([0.0, 0.0, 0.0, 1.0]),
            plain().with_keep("v", 2.0, 1.0),
            plain().with_keep("v", f64::NAN, 1.0),
            plain().with_width_by("v", -1.0, 4.0),
            by("v").with_color_range(1.0, 1.0),
        ] {
            assert!(matches!(error(options), Error::BadSetting { .. }));
        }
        assert_eq!(drawn(&headless, &scene, &by("gone").with_colorbar(true)), drawn(&headless, &scene, &plain()));
    }
    assert!(scene.value_notices(&by("x")).unwrap().is_empty());
    let notices = scene.value_notices(&by("v").with_width_by("gone", 1.0, 2.0).with_keep("v", 3.0, 4.0)).unwrap();
    let expected = ["is 2 everywhere", "keeps its own width", "nothing is kept"];
    assert!(notices.len() == 3 && notices.iter().zip(expected).all(|(all, part)| all.contains(part)), "{notices:?}");
}

#[test]
fn dashes_and_arrowheads_keep_their_pixels_in_a_stretched_view() {
    let points: Vec<[f64; 2]> =
        (0..40).map(|step| [10.0 + 4.5 * f64::from(step), 50.0 + 35.0 * (f64::from(step) / 4.0).sin()]).collect();
    let stroke = black(3.0).with_dashes(&[9.0, 7.0]).with_arrows(Arrows::End);
    let stretched = Camera::flat([0.0, 0.0], [2.0, 1e6]).with_y_down(true).with_stretch(true);
    type Maker = fn(Vec<[f64; 2]>) -> Curve;
    let makers: [Maker; 2] = [|points| Curve::polyline(points).unwrap(), |points| Curve::bspline(points).unwrap()];
    for (headless, make) in back_ends().iter().flat_map(|headless| makers.map(|make| (headless, make))) {
        let tall = scene_of([make(points.iter().map(|[x, y]| [x * 0.01, y * 1e4]).collect())], &stroke);
        let wanted = drawn(headless, &scene_of([make(points.clone())], &stroke), &DrawOptions::default());
        let worst = headless.render(&tall, &stretched, SIZE).unwrap().compare(&wanted, 0).worst();
        assert!(ink(&wanted) > 400.0 && worst <= 90, "{worst} on {headless:?}");
    }
}

#[test]
fn framing_leaves_room_for_widths_by_value() {
    let (scene, options) =
        (scene_of([rule(0.0, &[0.0, 1.0])], &Stroke::default()), by("v").with_width_by("v", 1.0, 40.0));
    let camera = Framing::default().with_insets(options.insets(&scene, SIZE).unwrap()).camera(&scene, SIZE);
    let image = Headless::cpu().with_options(options).render(&scene, &camera, SIZE).unwrap();
    assert!(image.pixel(199, 50) == Color::WHITE && image.pixel(185, 50) != Color::WHITE);
}

#[test]
fn the_end_of_a_closed_curve_lies_over_its_start() {
    let bow = Curve::polyline([[20, 10], [180, 90], [180, 10], [20, 90]]).unwrap().with_closed(true).unwrap();
    let scene = scene_of([bow.with_values("v", &[0, 0, 1, 1]).unwrap()], &black(12.0));
    for headless in back_ends() {
        assert_eq!(red(&drawn(&headless, &scene, &by("v")), 100, 50), 1.0, "{headless:?}");
    }
}
