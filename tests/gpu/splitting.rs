//! How the work is split over buffers changes no vertex and no pixel.

use fastrand::Rng;
use splinecast::{Camera, Curve, DrawOptions, Image, Quality, Raster, Scene, gpu::wgpu};

use crate::{
    host::{FORMAT, Gpu, SIZE, assert_same, begin},
    scenes::*,
};

/// Each rasteriser, with the smallest buffers that it draws quickly in, and the least batches that they make.
fn splits() -> [(Raster, Option<Gpu>, usize); 2] {
    [(Raster::Tiles, Gpu::small(), 2), (Raster::Triangles, Gpu::tiny(), 5)]
}

fn assert_split_changes_nothing(scene: &Scene, camera: &Camera, options: DrawOptions) {
    for (raster, gpu, batches) in splits() {
        let scene = if raster == Raster::Triangles { &plainly(scene) } else { scene };
        assert_same_as_whole(gpu, batches, scene, camera, options.clone().with_raster(raster));
    }
}

fn assert_same_as_whole(tiny: Option<Gpu>, batches: usize, scene: &Scene, camera: &Camera, options: DrawOptions) {
    let (Some(whole), Some(tiny)) = (Gpu::shared(), tiny) else { return };
    let [(whole, expected), (tiny, found)] = [whole, tiny].map(|gpu| {
        let mut host = gpu.host();
        host.view.set_options(options.clone());
        let picture = host.settled(scene, camera);
        assert!(!host.stats().is_coarsened());
        (host, picture)
    });
    assert_eq!(whole.view.vertex_batches().count(), 1);
    assert!(tiny.view.vertex_batches().count() >= batches);
    assert!(whole.segments() == tiny.segments(), "the vertices differ");
    assert_same(&expected, &found, 0, &format!("split in {batches} batches or more"));
}

#[test]
fn many_curves_in_many_chunks() {
    assert_split_changes_nothing(&assorted(1, 250), &page(), DrawOptions::default());
}

#[test]
fn many_curves_in_perspective() {
    let camera = Camera::perspective([140.0, 100.0, 45.0], [170.0, 130.0, 0.0]);
    assert_split_changes_nothing(&assorted(2, 250), &camera, DrawOptions::default());
}

#[test]
fn plain_curves_look_the_same_beside_a_styled_one() {
    let mut scene = scene_of(cubics(1500, 20.0), &black(1.2).with_opacity(0.3));
    scene.add(Curve::bezier(walk(&mut Rng::with_seed(3), 6, 40.0)).unwrap(), black(3.0).with_dashes(&[4.0])).unwrap();
    assert_split_changes_nothing(&scene, &page(), DrawOptions::default());
}

#[test]
fn one_curve_across_chunks() {
    let spiral = (0..4000)
        .map(|i| f64::from(i) * 0.01)
        .map(|angle| [160.0 + 2.8 * angle * angle.cos(), 120.0 + 2.8 * angle * angle.sin()]);
    let curve = Curve::bspline_closed(spiral).unwrap();
    for stroke in [black(7.0).with_opacity(0.4), black(3.0).with_dashes(&[9.0, 6.0])] {
        let options = DrawOptions::default().with_quality(Quality::Segments(3));
        assert_split_changes_nothing(&scene_of([curve.clone()], &stroke), &page(), options);
    }
}

#[test]
fn a_translucent_tangle_across_chunks() {
    let limits = wgpu::Limits { max_storage_buffer_binding_size: 1 << 20, ..Default::default() };
    let tangle = Curve::polyline(walk(&mut Rng::with_seed(5), 40_000, 0.7)).unwrap();
    let scene = scene_of([tangle], &black(4.0).with_opacity(0.4));
    let camera = Camera::framing(&scene, SIZE);
    assert_same_as_whole(Gpu::with_limits(limits), 5, &scene, &camera, DrawOptions::default());
}

#[test]
fn one_span_across_pages() {
    let wave = Curve::bezier([[20.0, 60.0], [140.0, 330.0], [200.0, -80.0], [300.0, 200.0]]).unwrap();
    let options = DrawOptions::default().with_quality(Quality::Segments(12_000));
    assert_split_changes_nothing(&scene_of([wave], &black(1.5)), &page(), options);
}

#[test]
fn batches_can_be_drawn_in_passes_of_their_own() {
    for (raster, gpu, batches) in splits() {
        let Some(gpu) = gpu else { return };
        draw_in_batches(&gpu, raster, batches);
    }
}

fn draw_in_batches(gpu: &Gpu, raster: Raster, batches: usize) {
    let (mut host, scene, target) = (gpu.host(), plainly(&assorted(1, 250)), gpu.texture(FORMAT, 1));
    host.view.set_options(DrawOptions::default().with_raster(raster));
    let whole = host.settled(&scene, &page());
    let mut encoder = gpu.encoder();
    drop(begin(&mut encoder, &target, None, None));
    assert!(host.view.vertex_batches().count() >= batches);
    for batch in host.view.vertex_batches() {
        let ops = wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store };
        let attachment =
            wgpu::RenderPassColorAttachment { view: &target, depth_slice: None, resolve_target: None, ops };
        let descriptor = wgpu::RenderPassDescriptor { color_attachments: &[Some(attachment)], ..Default::default() };
        batch.render(&mut encoder.begin_render_pass(&descriptor));
        gpu.finish(std::mem::replace(&mut encoder, gpu.encoder()));
    }
    assert_same(
        &whole,
        &Image::from_rgba(SIZE, gpu.texels(encoder, &target)).unwrap(),
        0,
        &format!("{raster} in batches"),
    );
}

#[test]
fn every_run_gives_the_same_bits() {
    let Some(gpu) = Gpu::shared() else { return };
    let (scene, camera) = (assorted(4, 200), Camera::perspective([150.0, 110.0, 30.0], [170.0, 130.0, 0.0]));
    let runs = [0; 3].map(|_| {
        let mut host = gpu.host();
        host.settled(&scene, &camera);
        host.segments()
    });
    assert!(runs[0].len() > 500 && runs[0] == runs[1] && runs[1] == runs[2]);
}
