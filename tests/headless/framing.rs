//! Bounds, framing and overlays.

use glam::{DVec2, DVec3};
use splinecast::{Camera, Color, Curve, Framing, Headless, Orientation, Quality, Scene, Side, Stroke};

use crate::curves::*;

/// The box of pixels that a scene's centre lines cover.
fn extent(scene: &Scene, camera: &Camera, size: [u32; 2]) -> [DVec2; 2] {
    let steps = if scene.len() == 1 { 1000 } else { 100 };
    let points = scene.iter().flat_map(|(_, curve, _)| dense(curve, steps).map(|t| curve.point(t)));
    let pixels = points.map(|point| DVec2::from(camera.project(point, size).unwrap().expect("it is within the depth")));
    pixels.fold([DVec2::MAX, DVec2::MIN], |[min, max], pixel| [min.min(pixel), max.max(pixel)])
}

#[test]
fn bounds_are_tight_and_leave_out_hidden_curves() {
    assert_eq!(Scene::new().bounds(), None);
    let mut scene = scene_of((0..5).flat_map(|seed| every_family(seed, 3)));
    let expected = scene.iter().map(|(_, curve, _)| curve.bounds()).reduce(|a, b| a.union(&b)).unwrap();
    let hidden = scene.add(Curve::bezier([[1e6, 0.0]]).unwrap(), Stroke::default()).unwrap();
    scene.set_visible(hidden, false).unwrap();
    let found = scene.bounds().unwrap();
    assert_eq!([found.min().xyz(), found.max().xyz()], [expected.min().xyz(), expected.max().xyz()]);
}

#[test]
fn everything_is_in_the_picture_and_fills_it() {
    let sides = [Side::Top, Side::Bottom, Side::Front, Side::Back, Side::Left, Side::Right];
    let mut framings = vec![Framing::default(), Framing::default().with_up([0.0, 0.0, 1.0]).with_fov(20.0)];
    framings.extend(sides.map(|side| Framing::default().with_side(side)));
    for (dimension, size) in [(2, [800, 300]), (3, [800, 300]), (3, [300, 800])] {
        let scene = scene_of(every_family(1, dimension));
        for framing in framings.iter().flat_map(|framing| [*framing, framing.with_orthographic(true)]) {
            let ([min, max], whole) =
                (extent(&scene, &framing.camera(&scene, size), size), DVec2::from(size.map(f64::from)));
            assert!(min.min_element() > 5.0 && (whole - max).min_element() > 5.0, "{framing:?}: {min} to {max}");
            assert!(((max - min) / whole).max_element() > 0.5, "{framing:?}: {min} to {max}");
        }
    }
}

/// The pixels between the centre lines and the left, top, right and bottom edge.
fn gaps(scene: &Scene, camera: &Camera, size: [u32; 2]) -> [f64; 4] {
    let [min, max] = extent(scene, camera, size);
    [min.x, min.y, f64::from(size[0]) - max.x, f64::from(size[1]) - max.y]
}

fn hairlines(curves: impl IntoIterator<Item = Curve>) -> Scene {
    let mut scene = Scene::new();
    scene.add_many(curves.into_iter().collect(), &Stroke::pixels(0.0)).unwrap();
    scene
}

#[test]
fn the_content_is_centred_and_reaches_the_margin() {
    let plain = Framing::default().with_margin(10.0);
    let framings =
        [plain.with_y_down(true), plain.with_angles(-50.0, 35.0).with_fov(90.0), plain.with_side(Side::Left)];
    for (index, curve) in [2, 3].into_iter().flat_map(|dimension| every_family(4, dimension)).enumerate() {
        let (scene, size) = (hairlines([curve]), [[900, 400], [400, 700]][index % 2]);
        let insets = [[0.0; 4], [0.0, 20.0, 150.0, 0.0]][index / 2 % 2];
        for framing in framings.map(|framing| framing.with_insets(insets)) {
            for (framing, fills) in
                [(framing, false), (framing.with_orthographic(true), false), (framing.with_stretch(true), true)]
            {
                let camera = framing.camera(&scene, splinecast::Viewport::new(size).with_scale_factor(2.0));
                let found = gaps(&scene, &camera, size);
                let [left, top, right, bottom] = [0, 1, 2, 3].map(|edge| found[edge] - insets[edge] - 20.0);
                let about = format!("curve {index}, {framing:?}: {found:?}");
                assert!((left - right).abs() < 3.0 && (top - bottom).abs() < 3.0 && left.min(top) > -0.2, "{about}");
                // A planar curve from its side is a line, and a wide view may stand too near to fill the picture.
                let is_whole = scene.bounds().unwrap().max().xyz()[2] != 0.0 || camera.rectangle().is_some();
                let slack = if fills { left.max(top) } else { left.min(top) };
                assert!(slack < 3.0 || !is_whole || camera.fov() == Some(90.0), "{about}");
            }
        }
    }
}

#[test]
fn a_stretched_series_fills_the_picture_at_any_scales() {
    for (start, step, height) in [(1.7e9, 60.0, 1e-4), (0.0, 1e-9, 1e12), (-5.0, 1.0, 1.0)] {
        let points = (0..=50).map(|i| [start + step * f64::from(i), height * f64::from(i * i % 7)]);
        let scene = hairlines([Curve::polyline(points).unwrap()]);
        for framing in [Framing::default(), Framing::default().with_side(Side::Front)] {
            let found = gaps(&scene, &framing.with_stretch(true).camera(&scene, [900, 300]), [900, 300]);
            assert!(found.iter().all(|gap| (gap - 12.0).abs() < 0.01), "{start}, {framing:?}: {found:?}");
        }
    }
}

#[test]
fn sides_and_angles_go_by_the_up_axis() {
    let scene = scene_of(every_family(1, 3));
    let from = |framing: Framing| {
        let [eye, target, up] = framing.camera(&scene, [100, 100]).eye_target_up().unwrap().map(DVec3::from);
        [(eye - target).normalize().round(), up]
    };
    let [x, y, z] = DVec3::AXES;
    for (orientation, front, up) in
        [(Orientation::YUp, z, y), (Orientation::ZUp, -y, z), (Orientation::Anatomical, y, z)]
    {
        let framing = Framing::default().with_orientation(orientation);
        assert_eq!([from(framing.with_side(Side::Front)), from(framing.with_angles(360.0, 0.0))], [[front, up]; 2]);
        assert_eq!(from(framing.with_angles(90.0, 0.0)), [up.cross(front), up]);
        assert_eq!(from(framing.with_angles(0.0, 90.0)), [up, -front]);
        assert_eq!([Side::Top, Side::Right].map(|side| from(framing.with_side(side))[0]), [up, x]);
    }
    assert_eq!(from(Framing::default().with_up_axis([0.0, 0.0, 3.0]).with_side(Side::Top)), [z, y]);
    assert_eq!(from(Framing::default().with_up(z).with_side(Side::Top)), [y, z], "the picture's up moves no side");
}

#[test]
fn a_turntable_keeps_its_distance_and_its_content() {
    let scene = hairlines(every_family(3, 3)[..5].iter().map(|curve| curve.scaled([5.0, 1.0, 0.5]).unwrap()));
    let plain = Framing::default().with_orientation(Orientation::ZUp).with_margin(10.0);
    for framing in [plain, plain.with_orthographic(true), plain.with_side(Side::Top), plain.with_angles(20.0, -40.0)] {
        let cameras = framing.turntable(&scene, [500, 300], 36);
        let least = cameras.iter().flat_map(|camera| gaps(&scene, camera, [500, 300])).fold(f64::MAX, f64::min);
        assert!((9.8..13.0).contains(&least), "{framing:?}: {least}");
        let places = [0, 9, 18].map(|frame| cameras[frame].eye_target_up().unwrap().map(DVec3::from));
        let [first, quarter, half] = places.map(|[eye, target, _]| eye - target);
        assert!(quarter.abs_diff_eq(DVec3::new(-first.y, first.x, first.z), 1e-9));
        assert!(half.abs_diff_eq(first * DVec3::new(-1.0, -1.0, 1.0), 1e-9));
    }
}

#[test]
fn round_content_fills_more_than_its_box_would() {
    let on_sphere = |i: i32| {
        let (height, angle) = (f64::from(i) / 500.0, f64::from(i) * 0.1);
        (DVec2::from_angle(angle) * (1.0 - height * height).sqrt()).extend(height)
    };
    let scene = scene_of([Curve::catmull_rom_through((-500..=500).map(on_sphere)).unwrap()]);
    let [min, max] = extent(&scene, &Camera::framing(&scene, [400, 400]), [400, 400]);
    assert!(min.min_element() > 5.0 && max.max_element() < 395.0 && (max - min).min_element() > 340.0, "{min} {max}");
}

#[test]
fn points_lines_and_nothing_can_be_framed() {
    assert!(Camera::framing(&Scene::new(), [100, 100]).project([0.0; 3], [100, 100]).unwrap().is_some());
    for step in [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z, DVec3::ONE * 1e-6] {
        for start in [DVec3::ZERO, DVec3::splat(1e7), DVec3::splat(1e19)] {
            let scene = scene_of([Curve::polyline([start, start + step]).unwrap()]);
            let plain = [Framing::default(), Framing::default().with_side(Side::Front)];
            for framing in plain.into_iter().flat_map(|framing| [framing, framing.with_stretch(true)]) {
                let [min, max] = extent(&scene, &framing.camera(&scene, [100, 100]), [100, 100]);
                assert!(
                    min.min_element() > 0.0 && max.max_element() < 100.0,
                    "{framing:?}, {start} by {step}: {min} to {max}"
                );
            }
        }
    }
}

#[test]
fn wide_strokes_get_room() {
    let line = Curve::polyline([[0.0, 0.0], [10.0, 10.0]]).unwrap();
    for (stroke, least) in [(Stroke::pixels(80.0), 40.0), (Stroke::world(10.0), 100.0)] {
        let mut scene = Scene::new();
        scene.add(line.clone(), stroke).unwrap();
        assert!(extent(&scene, &Camera::framing(&scene, [400, 400]), [400, 400])[0].min_element() > least);
    }
}

#[test]
fn overlays_pass_through_the_control_points() {
    let mut scene = scene_of(every_family(2, 3).into_iter().chain([Curve::bezier([[1.0, 2.0, 3.0]]).unwrap()]));
    let ids: Vec<_> = scene.iter().map(|(id, ..)| id).collect();
    let crosses = scene.add_control_points(&ids, 9.0, Color::BLACK).unwrap();
    let polylines = Headless::cpu().tessellate(&scene, Quality::default()).unwrap();
    for (&id, &cross) in ids.iter().zip(&crosses) {
        let vertices: Vec<_> = polylines.strips().filter(|s| s.curve() == cross).flat_map(|s| s.points()).collect();
        assert!(scene.curve(id).unwrap().control_points().all(|point| vertices.iter().any(|vertex| vertex == point)));
        assert_eq!(scene.stroke(cross).unwrap().cross_size(), Some(9.0));
    }
}
