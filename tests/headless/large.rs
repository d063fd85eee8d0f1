//! Polylines in shared columns, and the answers that a large scene gives through its tree.

use fastrand::Rng;
use splinecast::{Camera, Curve, CurveError, CurveId, DrawOptions, Framing, Scene, Selection, Stroke};

const SIZE: [u32; 2] = [400, 300];

/// Straight polylines of 30 points, and a few splines, in a box of side 2.
fn small_scene() -> Scene {
    let mut random = Rng::with_seed(1);
    let mut coordinates: Vec<f32> = Vec::new();
    for _ in 0..600 {
        let [start, step] = [1.0, 0.02].map(|size| [0; 3].map(|_| size * (2.0 * random.f32() - 1.0)));
        coordinates.extend((0..30).flat_map(|point| [0, 1, 2].map(|axis| start[axis] + point as f32 * step[axis])));
    }
    let offsets: Vec<usize> = (0..=600).map(|curve| 30 * curve).collect();
    let mut scene = Scene::new();
    scene.add_many(Curve::polylines(&coordinates, 3, &offsets).unwrap(), &Stroke::pixels(2.0)).unwrap();
    for width in [1.0, 14.0] {
        let points = (0..20).map(|point| [f64::from(point) / 8.0 - 1.2, 0.3 * random.f64(), 0.3 * random.f64()]);
        scene.add(Curve::catmull_rom_through(points).unwrap(), Stroke::pixels(width)).unwrap();
    }
    scene
}

/// The same visible curves, with so many hidden spans that the scene has a tree.
fn made_large(scene: &Scene) -> Scene {
    let mut large = scene.clone();
    let ballast = Curve::polylines(&vec![0.0_f32; 3 << 19], 3, &[0, 1 << 19]).unwrap().remove(0);
    let id = large.add(ballast, Stroke::default()).unwrap();
    large.set_visible(id, false).unwrap();
    large
}

fn cameras() -> [Camera; 3] {
    let inside = Camera::perspective([0.1, 0.0, 0.3], [1.0, 0.2, -1.0]);
    [Camera::perspective([1.5, 1.0, 3.0], [0.0; 3]), inside, Camera::flat([-1.0, -1.0], [1.0, 1.0])]
}

#[test]
fn the_tree_finds_what_a_search_of_all_curves_does() {
    let mut small = small_scene();
    let mut large = made_large(&small);
    let mut random = Rng::with_seed(2);
    let mut hits = 0;
    for round in 0..24 {
        let camera = cameras()[round % 3];
        let options =
            if round % 2 == 0 { DrawOptions::default() } else { DrawOptions::default().with_keep("z", -0.5, 0.4) };
        for _ in 0..5 {
            let pixel = [400.0 * random.f64(), 300.0 * random.f64()];
            let [expected, found] =
                [&small, &large].map(|scene| scene.hit_test_with(&camera, SIZE, pixel, 4.0, &options).unwrap());
            assert_eq!(found, expected, "at {pixel:?} under {camera:?}");
            hits += usize::from(found.is_some());
        }
        let corners = [0; 2].map(|_| [400.0 * random.f64(), 300.0 * random.f64()]);
        for selection in [Selection::Touching, Selection::Inside] {
            let [expected, found] =
                [&small, &large].map(|scene| scene.select_with(&camera, SIZE, corners, selection, &options).unwrap());
            assert_eq!(found, expected);
        }
        let centre = [0; 3].map(|_| random.f64() - 0.5);
        let passing =
            small.iter().filter(|&(id, curve, _)| small.is_visible(id).unwrap() && curve.passes_through(centre, 0.3));
        let passing: Vec<CurveId> = passing.map(|(id, ..)| id).collect();
        assert!(!passing.is_empty());
        assert_eq!(large.through(centre, 0.3).unwrap(), passing);

        // The next round searches a scene that has been edited since its tree was built.
        for scene in [&mut small, &mut large] {
            let moved = scene.curve(passing[0]).unwrap().translated([0.2, 0.1, 0.0]).unwrap();
            scene.set_curve(passing[0], moved).unwrap();
            scene.set_visible(passing[passing.len() / 2], false).unwrap();
        }
    }
    assert!(hits > 40, "only {hits} pixels were near a curve");
}

#[test]
fn the_tree_frames_a_scene_as_a_pass_over_it_does() {
    let small = small_scene();
    let large = made_large(&small);
    assert_eq!(large.bounds(), small.bounds());
    let framing = Framing::default().with_angles(40.0, 20.0);
    let cameras = |scene: &Scene| [framing.camera(scene, SIZE), framing.turntable(scene, SIZE, 4)[1]];
    for (expected, found) in cameras(&small).into_iter().zip(cameras(&large)) {
        for point in [[0.0; 3], [1.0, 1.0, 0.0], [-1.0, 0.0, 1.0]] {
            let [a, b] = [expected, found].map(|camera| camera.project(point, SIZE).unwrap().unwrap());
            assert!((a[0] - b[0]).hypot(a[1] - b[1]) < 0.1, "{a:?} and {b:?}");
        }
    }
}

/// Clones of one curve share its points, so these spans take no memory.
#[test]
#[cfg(feature = "raster")]
fn more_spans_than_a_picture_takes_are_refused_at_once() {
    let line = Curve::bezier([[0.0, 0.0], [1.0, 1.0]]).unwrap();
    let long = Curve::polylines(&vec![0.0_f32; (1 << 20) + 1], 1, &[0, (1 << 20) + 1]).unwrap().remove(0);
    let mut scene = Scene::new();
    let ids = scene.add_many(vec![line; 4097], &Stroke::default()).unwrap();
    scene.update(&ids, |_| Ok(long.clone())).unwrap();
    let refusal = splinecast::Headless::cpu().render(&scene, &cameras()[0], SIZE).unwrap_err();
    assert!(matches!(refusal, splinecast::Error::OverLimit { requested, .. } if requested == 4097 << 20), "{refusal}");
}

#[test]
fn polylines_keep_their_precision_and_act_as_any_others() {
    // Enough points for several pools, in curves of many lengths.
    let offsets: Vec<usize> = (0..1300).map(|curve| curve * (curve + 1) / 2).collect();
    let coordinates: Vec<f32> = (0..3 * offsets[1299]).map(|index| (index % 1013) as f32 / 7.0).collect();
    let curves = Curve::polylines(&coordinates, 3, &offsets).unwrap();
    assert_eq!(curves.len(), 1299);
    assert_eq!((curves[0].point_count(), curves[0].length()), (1, 0.0));
    for index in [1, 2, 835, 836, 837, 1298] {
        let own = &coordinates[3 * offsets[index]..3 * offsets[index + 1]];
        let ordinary =
            Curve::polyline(own.chunks(3).map(|point| [0, 1, 2].map(|axis| f64::from(point[axis])))).unwrap();
        assert_eq!(curves[index].single_coordinates(), Some(own));
        assert_eq!(curves[index].coordinates(), ordinary.coordinates());
        assert_eq!((curves[index].length(), curves[index].point(0.5)), (ordinary.length(), ordinary.point(0.5)));
    }
    let fine = [0.1, 0.2, 0.3, 1e-300];
    assert_eq!(Curve::polylines(&fine, 2, &[0, 2]).unwrap()[0].coordinates(), fine);
}

#[test]
fn bad_columns_are_refused_with_their_curve() {
    let refusal = |coordinates: &[f32], offsets: &[usize]| Curve::polylines(coordinates, 1, offsets).unwrap_err();
    let not_a_number = refusal(&[0.0, 1.0, 2.0, f32::NAN], &[0, 2, 4]);
    assert!(not_a_number.to_string().starts_with("curve 1: point 1 has the coordinate NaN"), "{not_a_number}");
    assert!(matches!(refusal(&[0.0; 4], &[0, 3, 2, 4]), CurveError::InCurve { index: 1, .. }));
    assert!(matches!(refusal(&[0.0; 4], &[0, usize::MAX]), CurveError::WrongCount { .. }));
    assert!(matches!(refusal(&[0.0; 4], &[1, 4]), CurveError::WrongCount { .. }));
}

#[test]
fn names_and_layers_follow_edits_and_clones() {
    let mut scene = small_scene();
    let ids: Vec<CurveId> = scene.ids().take(3).collect();
    scene.set_layer(&ids[1..], Some("cut")).unwrap();
    let earlier = scene.clone();
    scene.set_name(ids[1], Some("slot")).unwrap();
    scene.set_control_point(ids[1], 0, [0.0; 3]).unwrap();
    assert_eq!((scene.name(ids[1]), scene.layer(ids[1])), (Ok(Some("slot")), Ok(Some("cut"))));
    assert_eq!((scene.name(ids[2]), scene.layer(ids[0]), earlier.name(ids[1])), (Ok(None), Ok(None), Ok(None)));
}
