//! The tile rasteriser in a host's frame: its turns, its twin on the CPU, and the host's depth.

use fastrand::Rng;
use splinecast::{
    Camera, Cap, Color, Curve, DepthDirection, DrawOptions, Image, Quality, Raster, Scene, Stroke,
    gpu::{Target, wgpu},
};

use crate::{
    host::{DEPTH, FORMAT, Gpu, Host, SIZE, assert_same, begin, ink},
    scenes::*,
};

fn slanted() -> Camera {
    Camera::perspective([120.0, 90.0, 260.0], [160.0, 120.0, 0.0])
}

/// Cubics of many colours, all through a box.
fn tangle(seed: u64, count: usize, size: f64, widths: &[f32]) -> Scene {
    let (mut random, mut scene) = (Rng::with_seed(seed), Scene::new());
    for _ in 0..count {
        let mut point = [160.0, 120.0, 0.0].map(|middle| middle + size * (random.f64() - 0.5));
        let points = [0; 4].map(|_| {
            point = point.map(|value| value + 0.4 * size * (random.f64() - 0.5));
            point
        });
        let color = Color::rgba(random.u8(..), random.u8(..200), random.u8(..), [255, 90][random.usize(..2)]);
        let stroke = Stroke::pixels(widths[random.usize(..widths.len())]).with_color(color);
        scene.add(Curve::bezier(points).unwrap(), stroke).unwrap();
    }
    scene
}

fn settled(gpu: &Gpu, scene: &Scene, camera: &Camera, options: &DrawOptions) -> Image {
    let mut host = gpu.host();
    host.view.set_options(options.clone());
    let picture = host.settled(scene, camera);
    assert!(!host.stats().fell_short() && !host.stats().is_coarsened());
    picture
}

/// With buffers of 64 KiB, these take many bands and turns, and the last cuts its tiles' lists into pieces.
#[test]
fn work_in_turns_changes_no_pixel() {
    let (Some(whole), Some(tiny)) = (Gpu::shared(), Gpu::tiny()) else { return };
    let options = DrawOptions::default().with_raster(Raster::Tiles).with_quality(Quality::Segments(5));
    let scenes = [
        tangle(1, 900, 160.0, &[0.7, 2.0]),
        tangle(2, 400, 160.0, &[1.0, 7.0]),
        tangle(7, 60, 160.0, &[40.0]),
        tangle(3, 270, 14.0, &[0.1]),
    ];
    for (whole, tiny) in whole.in_both_shapes().iter().zip(&tiny.in_both_shapes()) {
        for (scene, camera) in scenes.iter().flat_map(|scene| [(scene, page()), (scene, slanted())]) {
            let [whole, tiny] = [whole, tiny].map(|gpu| settled(gpu, scene, &camera, &options));
            assert_same(&whole, &tiny, 0, "in turns");
        }
    }
}

/// A series crowds all its segments into a row or two of tiles, so a band has to end within a row. They are also
/// more than one sheet of boxes holds.
#[test]
fn a_row_of_tiles_can_take_many_bands() {
    let (Some(whole), Some(tiny)) = (Gpu::shared(), Gpu::tiny()) else { return };
    let mut random = Rng::with_seed(8);
    let dashes = (0..9000).map(|_| {
        let start = [320.0 * random.f64(), 121.0 + 4.0 * random.f64()];
        Curve::polyline([start, start.map(|at| at + 2.0 * random.f64())]).unwrap()
    });
    let scene = scene_of(dashes, &black(0.3).with_opacity(0.5));
    let [whole, tiny] = [&whole, &tiny].map(|gpu| settled(gpu, &scene, &page(), &DrawOptions::default()));
    assert_same(&whole, &tiny, 0, "in bands");
}

#[test]
fn a_tile_that_the_pool_cannot_hold_shows_what_it_can_and_says_so() {
    let Some((whole, tiny)) = Gpu::shared().zip(Gpu::tiny()) else { return };
    let mut scene = scene_of(cubics(300, 40.0), &black(1.0));
    let dot = Curve::polyline([[163.0, 124.0], [165.0, 124.0]]).unwrap();
    scene.add_many(vec![dot; 3000], &black(2.0)).unwrap();
    let mut host = tiny.host();
    let differing =
        crate::support::differing_pixels(&host.settled(&scene, &page()), &whole.picture(&scene, &page()), 0);
    assert!(host.stats().fell_short() && differing.len() <= 64, "{} pixels differ", differing.len());
}

#[test]
#[cfg(feature = "raster")]
fn the_gpu_matches_its_twin_on_the_cpu_which_can_work_in_slabs() {
    let Some(gpu) = Gpu::shared() else { return };
    let options = DrawOptions::default().with_raster(Raster::Tiles).with_quality(Quality::Segments(6));
    for scene in [tangle(4, 300, 160.0, &[0.7, 2.0]), tangle(5, 120, 160.0, &[1.0, 7.0]), assorted(6, 40)] {
        for camera in [page(), slanted()] {
            let on_cpu = |options: DrawOptions| {
                splinecast::Headless::cpu().with_options(options).render(&scene, &camera, SIZE).unwrap()
            };
            let twin = on_cpu(options.clone());
            for gpu in gpu.in_both_shapes() {
                let picture = settled(&gpu, &scene, &camera, &options);
                let differing = crate::support::differing_pixels(&picture, &twin, 3).len();
                assert!(ink(&twin) > 1000.0 && differing <= 20, "{differing} pixels differ under {camera:?}");
            }
            assert_same(&twin, &on_cpu(options.clone().with_vertex_budget(500)), 0, "in slabs or waves");
        }
    }
}

/// More than llvmpipe lets one dispatch loop over.
#[test]
fn one_tile_takes_any_number_of_segments() {
    let Some(gpu) = Gpu::shared() else { return };
    let dash = Curve::polyline([[161.0, 124.0, 0.0], [165.0, 124.0, 0.0]]).unwrap();
    let mut scene = scene_of([dash.clone()], &black(2.0).with_color([255, 0, 0]));
    scene.add_many(vec![dash; 100_000], &black(2.0).with_color([0, 0, 255]).with_opacity(1e-5)).unwrap();
    let [picture, other] = gpu.in_both_shapes().map(|gpu| settled(&gpu, &scene, &page(), &DrawOptions::default()));
    crate::support::assert_same_pixels(&picture, &other, 1, "in the other shape");
    let [x, y] = page().project([163.5, 124.5], SIZE).unwrap().unwrap().map(|at| at as u32);
    // The blue coats let 1/e of the red one through.
    let [red, green, blue, _] = picture.pixel(x, y).to_array();
    assert!(red.abs_diff(94) <= 1 && green == 0 && blue.abs_diff(161) <= 1, "{}", picture.pixel(x, y));
}

/// Each of these segments touches over 512 tiles, and they are more than get a workgroup of their own.
#[test]
#[cfg(feature = "raster")]
fn strokes_that_fill_the_view_match_the_cpu() {
    let Some(gpu) = Gpu::shared() else { return };
    let mut random = Rng::with_seed(10);
    let lines =
        (0..280).map(|_| Curve::polyline([[-9.0, 240.0 * random.f64()], [330.0, 240.0 * random.f64()]]).unwrap());
    let mut scene = scene_of(lines, &black(130.0).with_opacity(0.005));
    // These many slots leave the picture in one strip of rows.
    scene.add_many(cubics(3000, 1.0), &black(0.0)).unwrap();
    let expected = splinecast::Headless::cpu().render(&scene, &page(), SIZE).unwrap();
    assert_same(&settled(&gpu, &scene, &page(), &DrawOptions::default()), &expected, 1, "wide strokes");
}

#[test]
fn a_frame_whose_lists_outgrow_the_plan_says_so_and_the_next_is_whole() {
    let Some(gpu) = Gpu::shared() else { return };
    let scene = scene_of(cubics(40_000, 20.0), &black(1.0).with_opacity(0.2));
    let far = Camera::flat([-8000.0, -6000.0], [8000.0, 6000.0]);
    let (mut host, expected) = (gpu.host(), gpu.picture(&scene, &far));
    host.settled(&scene, &page());
    let at_once = ink(&host.frame(&scene, &far)) / ink(&expected);
    assert!(
        host.stats().fell_short() && host.view.needs_another_frame() && (0.9..=1.0).contains(&at_once),
        "{at_once}"
    );
    assert_same(&host.frame(&scene, &far), &expected, 0, "afterwards");
    assert!(!host.stats().fell_short());
}

/// They have 7 times the entries that a first frame makes room for.
#[test]
fn a_first_frame_of_long_wide_strokes_is_whole() {
    let Some(gpu) = Gpu::shared() else { return };
    let lines = (0..500).map(|step| f64::from(step) / 2.0).map(|y| Curve::polyline([[0.0, y], [320.0, 240.0 - y]]));
    let (scene, mut host) = (scene_of(lines.map(Result::unwrap), &black(90.0).with_opacity(0.004)), gpu.host());
    let first = host.frame(&scene, &page());
    assert!(!host.stats().fell_short());
    assert_same(&first, &gpu.picture(&scene, &page()), 0, "at first");
}

#[test]
fn triangles_leave_what_they_cannot_draw_to_tiles() {
    let Some(gpu) = Gpu::shared() else { return };
    let (mut scene, mut host) = (scene_of(cubics(20, 60.0), &black(2.0)), gpu.host());
    host.view.set_options(DrawOptions::default().with_raster(Raster::Triangles));
    let id = scene.ids().next().unwrap();
    for (stroke, takes_tiles) in [
        (black(2.0).with_dashes(&[5.0]), true),
        (black(8.0), false),
        (black(8.0).with_opacity(0.5), true),
        (black(2.0).with_opacity(0.5), false),
    ] {
        scene.set_stroke(id, stroke).unwrap();
        let tiles = settled(&gpu, &scene, &page(), &DrawOptions::default().with_raster(Raster::Tiles));
        assert_eq!(host.settled(&scene, &page()) == tiles, takes_tiles, "{:?}", scene.stroke(id));
    }
}

/// Triangles would blend the further one last.
#[test]
fn a_depth_buffer_that_is_not_lent_keeps_translucent_strokes_in_order() {
    let Some(gpu) = Gpu::shared() else { return };
    let bar = |z: f64| Curve::polyline([[100.0, 120.0, z], [220.0, 120.0, z]]).unwrap();
    let mut scene = scene_of([bar(9.0)], &black(2.0).with_color([255, 0, 0]).with_opacity(0.8));
    scene.add(bar(-9.0), black(2.0).with_color([0, 0, 255]).with_opacity(0.8)).unwrap();
    let camera = Camera::perspective([160.0, 120.0, 300.0], [160.0, 120.0, 0.0]);
    let mut host = gpu.for_target(Target::new(FORMAT).with_depth(DEPTH, DepthDirection::Reversed)).host();
    let (mut encoder, [color, depth]) =
        (host.prepare(&scene, &camera), [FORMAT, DEPTH].map(|kind| gpu.texture(kind, 1)));
    host.view.render(&mut begin(&mut encoder, &color, None, Some((&depth, 0.0))));
    let picture = Image::from_rgba(SIZE, gpu.texels(encoder, &color)).unwrap();
    assert_same(&picture, &gpu.picture(&scene, &camera), 0, "with a depth buffer");
    assert!(picture.pixel(160, 120).to_array()[0] > 200, "{}", picture.pixel(160, 120));
}

#[test]
fn auto_takes_triangles_only_where_they_are_right_and_few() {
    let Some(gpu) = Gpu::shared() else { return };
    let (few, plain) = (|stroke: Stroke| scene_of(cubics(20, 60.0), &stroke), black(2.0));
    for (scene, camera, expected) in [
        (few(plain.clone()), page(), Raster::Triangles),
        (few(plain.clone()), slanted(), Raster::Tiles),
        (few(plain.clone().with_opacity(0.5)), page(), Raster::Tiles),
        (few(plain.clone().with_width(0.3)), page(), Raster::Tiles),
        (few(plain.clone().with_cap(Cap::Butt)), page(), Raster::Tiles),
        (scene_of(cubics(400, 60.0), &plain), page(), Raster::Tiles),
    ] {
        let drawn = |raster| settled(&gpu, &scene, &camera, &DrawOptions::default().with_raster(raster));
        let auto = drawn(Raster::Auto);
        for raster in [Raster::Tiles, Raster::Triangles] {
            assert_eq!(auto == drawn(raster), raster == expected, "{raster} beside {expected}");
        }
    }
}

/// Draws over a depth buffer that has a wall at `wall`, and then a blue bar with triangles at z = 5.
pub fn before_a_wall(host: &mut Host, scene: &Scene, camera: &Camera, wall: f32, samples: u32) -> Image {
    let gpu = host.gpu.clone();
    let depth = gpu.device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: SIZE[0], height: SIZE[1], depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: samples,
        dimension: wgpu::TextureDimension::D2,
        format: DEPTH,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    });
    let (depth, color, resolved) =
        (depth.create_view(&Default::default()), gpu.texture(FORMAT, samples), gpu.texture(FORMAT, 1));
    let mut encoder = gpu.encoder();
    drop(begin(&mut encoder, &color, None, Some((&depth, wall))));
    gpu.finish(encoder);
    host.view.set_host_depth(Some(&depth));
    let mut later = gpu.host();
    let bar = Curve::polyline([[220.0, 60.0, 5.0], [220.0, 180.0, 5.0]]).unwrap();
    gpu.finish(later.prepare(&scene_of([bar], &black(6.0).with_color([0, 0, 255])), camera));
    let mut encoder = host.prepare(scene, camera);
    let mut pass = begin(&mut encoder, &color, (samples > 1).then_some(&resolved), Some((&depth, wall)));
    host.view.render(&mut pass);
    later.view.render(&mut pass);
    drop(pass);
    Image::from_rgba(SIZE, gpu.texels(encoder, if samples > 1 { &resolved } else { &color })).unwrap()
}

#[test]
fn strokes_hide_behind_a_lent_depth_buffer_and_write_their_own() {
    let Some(gpu) = Gpu::shared() else { return };
    // It passes through the wall at x = 163. Behind the wall, a second stroke must not show through the first.
    let ramp = Curve::polyline([[63.0, 120.0, -30.0], [263.0, 120.0, 30.0]]).unwrap();
    let mut scene = scene_of([ramp], &black(8.0).with_color([255, 0, 0]));
    scene
        .add(Curve::polyline([[170.0, 140.0, 9.0], [200.0, 140.0, 9.0]]).unwrap(), black(8.0).with_opacity(0.5))
        .unwrap();
    scene.add(Curve::polyline([[170.0, 140.0, -9.0], [200.0, 140.0, -9.0]]).unwrap(), black(8.0)).unwrap();
    let perspective = Camera::perspective([160.0, 120.0, 300.0], [160.0, 120.0, 0.0]).with_near(10.0);
    // OpenGL cannot read a multisampled depth buffer.
    let most_samples = if gpu.device.adapter_info().backend == wgpu::Backend::Gl { 1 } else { 4 };
    for (direction, samples) in [(DepthDirection::Standard, 1), (DepthDirection::Reversed, most_samples)] {
        let gpu = gpu.for_target(Target::new(FORMAT).with_depth(DEPTH, direction).with_sample_count(samples));
        for camera in [perspective, perspective.with_orthographic(true)] {
            let matrix = glam::DMat4::from_cols_array_2d(&camera.clip_from_world(SIZE, direction).unwrap());
            let wall = matrix.project_point3([160.0, 120.0, 0.0].into()).z as f32;
            let picture = before_a_wall(&mut gpu.host(), &scene, &camera, wall, samples);
            for (point, expected) in [
                ([161.5, 120.0, 0.0], [255; 3]),
                ([164.5, 120.0, 0.0], [255, 0, 0]),
                ([220.0, 120.0, 5.0], [255, 0, 0]),
                ([220.0, 100.0, 5.0], [0, 0, 255]),
                ([185.0, 140.0, 9.0], [128; 3]),
            ] {
                let [x, y] = camera.project(point, SIZE).unwrap().unwrap().map(|at| at as u32);
                let is_near = picture.pixel(x, y).to_array().iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 1);
                assert!(is_near, "{} at {point:?}, {direction:?}, {camera:?}", picture.pixel(x, y));
            }
        }
    }
}
