//! Bounds, framing and overlays.

use glam::{DVec2, DVec3};
use splinecast::{Camera, Color, Curve, Framing, Headless, Quality, Scene, Side, Stroke};

use crate::curves::*;

/// The box of pixels that a scene's centre lines cover.
fn extent(scene: &Scene, camera: &Camera, size: [u32; 2]) -> [DVec2; 2] {
    let points = scene.iter().flat_map(|(_, curve, _)| dense(curve, 100).map(|t| curve.point(t)));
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
            for framing in [Framing::default(), Framing::default().with_side(Side::Front)] {
                let [min, max] = extent(&scene, &framing.camera(&scene, [100, 100]), [100, 100]);
                assert!(min.min_element() > 0.0 && max.max_element() < 100.0, "{start} by {step}: {min} to {max}");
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
