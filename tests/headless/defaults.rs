//! Pictures that must be right with no option to help them, on each back end.

use fastrand::Rng;
use splinecast::{Camera, Cap, Color, Curve, DrawOptions, Headless, Image, Join, Paint, Scene, Shading, Stroke};

use crate::support::{assert_same_pixels, back_ends, differing_pixels};

const SIZE: [u32; 2] = [160, 120];

fn page() -> Camera {
    Camera::flat([-1.6, -1.2], [1.6, 1.2])
}

fn drawn(headless: &Headless, curves: Vec<Curve>, stroke: &Stroke, camera: &Camera, options: DrawOptions) -> Image {
    let mut scene = Scene::new();
    scene.add_many(curves, stroke).unwrap();
    headless.clone().with_options(options).render(&scene, camera, SIZE).unwrap()
}

/// In pixels, for black on white.
fn ink(image: &Image) -> f64 {
    image.data().chunks(4).map(|pixel| 1.0 - f64::from(pixel[1]) / 255.0).sum()
}

#[test]
fn a_fibre_that_crosses_a_slab_end_on_is_a_dot() {
    let from_above = Camera::perspective([0.0, 0.0, 3.0], [0.0; 3]).with_orthographic(true);
    for headless in back_ends() {
        // The slab's planes fall on points, or between them, or both within one step.
        for (slant, slab) in [(0.0, [-0.25, 0.25]), (0.0, [-0.3, 0.3]), (0.0, [0.05, 0.1]), (0.002, [-0.3, 0.3])] {
            let fibre = Curve::polyline((-4..=4).map(|step| [slant * f64::from(step), 0.0, f64::from(step) / 4.0]));
            for (camera, width) in [(page(), 8.0), (from_above, 8.0), (from_above, 2.0)] {
                let options = DrawOptions::default().with_keep("z", slab[0], slab[1]);
                let stroke = Stroke::pixels(width).with_color(Color::BLACK);
                let found = ink(&drawn(&headless, vec![fibre.clone().unwrap()], &stroke, &camera, options));
                let discs = found / (std::f64::consts::PI * f64::from(width * width) / 4.0);
                assert!(
                    (0.9..1.3).contains(&discs),
                    "{discs} discs of {width} px in {slab:?} on {:?}",
                    headless.adapter()
                );
            }
        }
    }
}

#[test]
fn points_that_nearly_repeat_draw_as_one_does() {
    let mut random = Rng::with_seed(1);
    let mut corners = |copies: usize| -> Vec<Curve> {
        let corner = |x: f64| {
            let tip = (0..copies).map(|_| [x + 0.21 + 6e-8 * random.f64(), 0.37 + 6e-8 * random.f64()]);
            Curve::polyline([[x, 0.0]].into_iter().chain(tip).chain([[x + 0.42, 0.0]])).unwrap()
        };
        [-1.4, -0.63, 0.11, 0.9].map(corner).into()
    };
    let stroke = Stroke::pixels(12.0).with_join(Join::Miter);
    for headless in back_ends() {
        for camera in [page(), Camera::perspective([0.3, 0.2, 3.0], [0.0; 3])] {
            let [one, two, five] =
                [1, 2, 5].map(|copies| drawn(&headless, corners(copies), &stroke, &camera, DrawOptions::default()));
            assert_same_pixels(&two, &one, 8, format!("two on {:?}", headless.adapter()));
            assert_same_pixels(&five, &one, 8, format!("five on {:?}", headless.adapter()));
        }
    }
}

/// Each step is too short to have a direction, but together they are 5 px long.
#[test]
fn a_wide_stroke_of_tiny_steps_is_still_drawn() {
    let crawl = Curve::polyline((0..=50_000).map(|step| [f64::from(step) * 2e-6, 0.0])).unwrap();
    let stroke = Stroke::pixels(10.0).with_color(Color::BLACK).with_cap(Cap::Butt).with_join(Join::Bevel);
    for headless in back_ends() {
        let found = ink(&drawn(&headless, vec![crawl.clone()], &stroke, &page(), DrawOptions::default()));
        assert!((40.0..65.0).contains(&found), "{found} px of ink on {:?}", headless.adapter());
    }
}

#[test]
fn a_missing_value_is_grey_unless_the_curve_has_a_colour() {
    let rule = |y: f64, value: f64| Curve::polyline([[-1.0, y], [1.0, y]]).unwrap().with_values("v", &[value]).unwrap();
    for headless in back_ends() {
        for (stroke, expected) in
            [(Stroke::pixels(8.0), [166; 3]), (Stroke::pixels(8.0).with_color([200, 0, 0]), [200, 0, 0])]
        {
            let curves = vec![rule(0.0, f64::NAN), rule(0.5, 1.0), rule(-0.5, 2.0)];
            let image = drawn(&headless, curves, &stroke, &page(), DrawOptions::default().with_color_by("v"));
            assert_eq!(image.pixel(80, 60), Color::from(expected), "on {:?}", headless.adapter());
        }
    }
}

#[test]
fn a_fill_value_spoils_no_other_colour() {
    let rule =
        |y: f64, values: &[f64]| Curve::polyline([[-1.5, y], [1.5, y]]).unwrap().with_values("v", values).unwrap();
    let options = DrawOptions::default().with_color_by("v").with_color_range(0.0, 30.0);
    for headless in back_ends() {
        let [expected, found] = [0.0, -3.4e38].map(|fill| {
            let curves = vec![rule(0.0, &[0.0, 30.0]), rule(0.5, &[fill])];
            drawn(&headless, curves, &Stroke::pixels(6.0), &page(), options.clone())
        });
        assert_same_pixels(&found, &expected, 2, format!("{:?}", headless.adapter()));
    }
}

#[test]
fn a_straight_tube_looks_the_same_however_many_points_it_has() {
    let tube = |points: u32| {
        let shares = (0..points).map(|point| f64::from(point) / f64::from(points - 1));
        Curve::polyline(shares.map(|share| [share - 0.6, 0.5 * share - 0.3, 2.7 * share - 1.5])).unwrap()
    };
    let camera = Camera::perspective([0.3, 0.2, 2.2], [0.0; 3]);
    let stroke = Stroke::world(0.3).with_color([208, 128, 32]);
    let options = DrawOptions::default().with_shading(Shading::Tubes);
    for headless in back_ends() {
        let [one, many] = [2, 60].map(|points| drawn(&headless, vec![tube(points)], &stroke, &camera, options.clone()));
        let inked = one.data().chunks(4).filter(|pixel| pixel[2] < 250).count();
        let differing = differing_pixels(&many, &one, 6).len();
        assert!(inked > 1500 && 50 * differing < inked, "{differing} of {inked} pixels on {:?}", headless.adapter());
    }
}

#[test]
fn a_thousand_coats_of_a_thousandth_add_up() {
    let faint = |color: Color| color.with_alpha(0.001);
    let blue = faint(Color::rgb(0, 0, 255));
    let rules = vec![Curve::polyline([[-1.0, 0.0], [1.0, 0.0]]).unwrap(); 1000];
    for headless in back_ends() {
        for paint in [Paint::Solid(blue), Paint::Gradient(&[blue, faint(Color::BLACK)])] {
            let image = drawn(
                &headless,
                rules.clone(),
                &Stroke::pixels(8.0).with_paint(paint),
                &page(),
                DrawOptions::default(),
            );
            // 255 times 0.999 to the power of 1,000.
            assert_eq!(image.pixel(80, 60).to_array()[0], 94, "{paint:?} on {:?}", headless.adapter());
        }
    }
    assert_eq!(blue.to_string(), "rgba(0, 0, 255, 0.001)");
    assert_eq!(Color::BLACK.with_alpha(0.2).to_string(), "#00000033");
}

#[test]
fn a_density_keeps_the_ink_of_a_slow_track() {
    // Steps of 0.004 px round a loop of a tenth of a pixel, which drifts over all parts of the pixels.
    let point = |step: u32| {
        let (angle, drift) = (f64::from(step) / 25.0, f64::from(step) / 2500.0);
        [drift + 0.1 * angle.cos(), 0.37 * drift + 0.1 * angle.sin()].map(|pixels| pixels / 50.0)
    };
    let track = Curve::polyline((0..20_000).map(point)).unwrap();
    let mut scene = Scene::new();
    scene.add(track.clone(), Stroke::pixels(1.0)).unwrap();
    for headless in back_ends() {
        let sum: f32 = headless.density(&scene, &page(), SIZE).unwrap().into_iter().sum();
        let share = f64::from(sum) / (50.0 * track.length());
        assert!((0.9..1.1).contains(&share), "{share} of its length times its width on {:?}", headless.adapter());
    }
}
