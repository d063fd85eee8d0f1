//! Many polylines skip tessellation, and look as a few do. Many are 293 spans in tiny buffers, and
//! 1,170 in small ones.

use fastrand::Rng;
use splinecast::{Camera, Cap, Color, Curve, CurveId, DrawOptions, Image, Join, Lines, Raster, Scene, Stroke};

use crate::{
    host::{Gpu, Host, SIZE, assert_same},
    scenes::*,
};

/// It may be closed, or stop for longer than a stroke searches for its direction.
fn any_polyline(rng: &mut Rng) -> Curve {
    let count = rng.usize(3..90);
    let mut points = walk(rng, count, 5.0);
    if rng.u32(..12) == 0 {
        let stop = rng.usize(..count);
        points.splice(stop..stop, vec![points[stop]; 140]);
    }
    Curve::polyline(points).unwrap().with_closed(rng.u32(..4) == 0).unwrap()
}

fn unmeasured_stroke(rng: &mut Rng) -> Stroke {
    let color = Color::rgba(rng.u8(..), rng.u8(..200), rng.u8(..), if rng.bool() { 255 } else { 120 });
    let plain = Stroke::pixels(0.5 + 4.0 * rng.f32()).with_color(color);
    if rng.bool() { plain } else { plain.with_join(Join::Miter).with_cap(Cap::Square) }
}

fn polylines(rng: &mut Rng, count: usize) -> Scene {
    let mut scene = Scene::new();
    for _ in 0..count {
        scene.add(any_polyline(rng), unmeasured_stroke(rng)).unwrap();
    }
    scene
}

fn host_with(gpu: &Gpu, options: &DrawOptions) -> Host {
    let mut host = gpu.host();
    host.view.set_options(options.clone());
    host
}

fn drawn(gpu: &Gpu, scene: &Scene, camera: &Camera, options: &DrawOptions) -> Image {
    let mut host = host_with(gpu, options);
    let picture = host.settled(scene, camera);
    assert!(!host.stats().fell_short());
    picture
}

#[test]
fn they_look_the_same_with_every_option() {
    let Some((few, many)) = Gpu::shared().zip(Gpu::small()) else { return };
    let mut scene = polylines(&mut Rng::with_seed(1), 75);
    let ids: Vec<CurveId> = scene.ids().collect();
    let count: usize = scene.iter().map(|(_, curve, _)| curve.point_count()).sum();
    let numbers: Vec<f64> = (0..count).map(|index| (index as f64 / 9.0).sin()).collect();
    scene.set_values(&ids, "v", &numbers).unwrap();
    let camera = Camera::perspective([120.0, 90.0, 480.0], [160.0, 120.0, 0.0]);
    let plain = DrawOptions::default();
    for options in [
        plain.clone(),
        plain.clone().with_lines(Lines::Native),
        plain.clone().with_vertex_marks(true),
        plain.with_color_by("v").with_width_by("v", 1.0, 9.0).with_keep("v", -0.8, 0.9),
    ] {
        let [few, many] = [&few, &many].map(|gpu| drawn(gpu, &scene, &camera, &options));
        assert_same(&few, &many, 0, &format!("{options:?}"));
    }
    let triangles = DrawOptions::default().with_raster(Raster::Triangles);
    let [few, many] = [&few, &many].map(|gpu| drawn(gpu, &plainly(&scene), &camera, &triangles));
    assert_same(&few, &many, 0, "with triangles");
}

#[test]
fn a_host_reads_and_picks_the_same_segments() {
    let Some((few, many)) = Gpu::shared().zip(Gpu::tiny()) else { return };
    let scene = polylines(&mut Rng::with_seed(2), 45);
    let camera = Camera::framing(&scene, SIZE);
    let hosts = [few, many].map(|gpu| {
        let mut host = host_with(&gpu, &DrawOptions::default().with_raster(Raster::Triangles));
        host.settled(&scene, &camera);
        host
    });
    assert!(hosts[0].segments().len() > 1000 && hosts[0].segments() == hosts[1].segments());
    for step in 0..8 {
        let pixel = [60.0 + 25.0 * f64::from(step), 50.0 + 18.0 * f64::from(step)];
        let [expected, found] = hosts.each_ref().map(|host| crate::picking::pick(host, pixel, 90.0).unwrap());
        assert_eq!(found, expected);
    }
}

#[test]
fn only_a_deep_zoom_tessellates_them() {
    let Some((few, many)) = Gpu::shared().zip(Gpu::tiny()) else { return };
    let curve = Curve::polyline(walk(&mut Rng::with_seed(3), 500, 5.0)).unwrap();
    let middle = curve.point(250.5);
    let (scene, mut host) = (scene_of([curve], &black(3.0)), many.host());
    for (half_side, is_tessellated) in [(8.0, false), (1e-6, true), (1e-7, true), (9.0, false)] {
        let corner = |side: f64| [middle[0] + side * half_side, middle[1] + side * half_side];
        let camera = Camera::flat(corner(-1.0), corner(1.0));
        assert_same(&few.picture(&scene, &camera), &host.settled(&scene, &camera), 0, &format!("within {half_side}"));
        assert_eq!(host.stats().spans_culled() > 0, is_tessellated);
        assert!(host.stats().is_precise());
    }
}

#[test]
fn an_edit_uploads_little_and_leaves_the_picture_of_a_scene_built_afresh() {
    let Some((few, many)) = Gpu::shared().zip(Gpu::tiny()) else { return };
    let mut rng = Rng::with_seed(4);
    let options = DrawOptions::default().with_raster(Raster::Triangles);
    let (mut scene, mut host) = (polylines(&mut rng, 45), host_with(&many, &options));
    let long = scene.add(Curve::polyline(walk(&mut rng, 500, 2.0)).unwrap(), black(1.0)).unwrap();
    let camera = Camera::flat([-160.0, -120.0], [480.0, 360.0]);
    host.settled(&scene, &camera);
    scene.set_control_point(long, 200, [9.0, 9.0, 0.0]).unwrap();
    let bytes = host.uploaded.sync(&many.device, &many.queue, &scene).unwrap();
    assert!(bytes < 1024, "to move a point uploads {bytes} bytes");

    for round in 0..42 {
        let ids: Vec<CurveId> = scene.ids().collect();
        let id = ids[rng.usize(..ids.len())];
        let second = scene.curve(id).unwrap().point(1.0).xyz();
        match round % 7 {
            0 => scene.add(any_polyline(&mut rng), unmeasured_stroke(&mut rng)).map(drop),
            1 => scene.remove(id).map(drop),
            2 => scene.set_visible(id, !scene.is_visible(id).unwrap()),
            3 => scene.bring_to_front(id),
            4 => scene.set_curve(id, any_polyline(&mut rng)),
            5 => [0, 2].into_iter().try_for_each(|point| scene.set_control_point(id, point, second)),
            _ if round < 30 => scene.set_stroke(id, unmeasured_stroke(&mut rng)),
            _ => scene.set_stroke(id, black(2.0).with_dashes(&[5.0])),
        }
        .unwrap();
        let expected = drawn(&few, &scene, &camera, &options);
        assert_same(&expected, &host.settled(&scene, &camera), 0, &format!("round {round}"));
    }
}
