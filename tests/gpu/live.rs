//! Control points that a host's compute shader writes.

use fastrand::Rng;
use splinecast::{Curve, DrawOptions, Error, Quality, Raster, Scene};

use crate::{
    host::{Gpu, assert_same},
    scenes::*,
};

#[test]
fn a_shader_moves_every_family() {
    let Some(gpu) = Gpu::shared() else { return };
    // Live points have another origin, so they round in another way.
    for (raster, levels) in [(Raster::Tiles, 3), (Raster::Triangles, 2)] {
        move_every_family(&gpu, raster, levels);
    }
}

fn move_every_family(gpu: &Gpu, raster: Raster, levels: u8) {
    let mut rng = Rng::with_seed(11);
    let mut points = |count| walk(&mut rng, count, 22.0);
    let curves = [
        Curve::polyline(points(5)).and_then(|curve| curve.with_closed(true)),
        Curve::bezier_chain(2, points(7)),
        Curve::catmull_rom_through(points(6)),
        Curve::catmull_rom_closed(points(6)).and_then(|curve| curve.with_alpha(0.5)),
        Curve::beta(points(7), 2.0, 1.0),
        Curve::nurbs_clamped(4, points(7)).and_then(|curve| curve.with_weights([1.0, 2.0, 0.5, 1.0, 3.0, 1.0, 1.0])),
        Curve::bspline((0..700).map(|i| [f64::from(i) * 0.4, 200.0 + 20.0 * (f64::from(i) * 0.05).sin(), 0.0])),
    ]
    .map(Result::unwrap);
    let stroke = black(2.0);
    let mut scene = Scene::new();
    let live = scene.add_live(curves.to_vec(), [160.0, 120.0], &stroke).unwrap();
    // Under a tolerance, another origin may round a count the other way.
    let fixed_host = || {
        let mut host = gpu.host();
        host.view.set_options(DrawOptions::default().with_quality(Quality::Segments(8)).with_raster(raster));
        host
    };
    let mut host = fixed_host();
    assert_same(
        &fixed_host().settled(&scene_of(curves.clone(), &stroke), &page()),
        &host.settled(&scene, &page()),
        levels,
        "as given",
    );

    let shader = "
        @group(0) @binding(0) var<storage, read_write> points: array<vec4f>;
        @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
            if id.x < arrayLength(&points) { points[id.x] *= vec4(-1.0, 1.0, 1.0, 1.0); }
        }";
    let pipeline = gpu.compute_pipeline(shader, None);
    let mut encoder = gpu.encoder();
    let mut pass = encoder.begin_compute_pass(&Default::default());
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(
        0,
        &gpu.bind(&pipeline.get_bind_group_layout(0), host.uploaded.live_points(&live).unwrap()),
        &[],
    );
    pass.dispatch_workgroups(1000, 1, 1);
    drop(pass);
    gpu.finish(encoder);
    host.uploaded.mark_moved(&live);

    let mirrored = curves.map(|curve| curve.scaled([-1.0, 1.0, 1.0]).unwrap().translated([320.0, 0.0, 0.0]).unwrap());
    let expected = fixed_host().settled(&scene_of(mirrored, &stroke), &page());
    assert_same(&expected, &host.settled(&scene, &page()), levels, "moved");
    assert!(host.stats().bytes_uploaded() < 64);

    // Packing the chunk again keeps what the shader wrote.
    live.ids().iter().for_each(|&id| scene.bring_to_front(id).unwrap());
    assert_same(&expected, &host.settled(&scene, &page()), levels, "raised");
}

#[test]
fn what_a_shader_cannot_move_is_refused() {
    let mut scene = Scene::new();
    let points = walk(&mut Rng::with_seed(1), 8, 9.0);
    let refused = scene.add_live(vec![Curve::bezier(&points).unwrap()], [0.0; 3], &black(1.0));
    assert!(matches!(refused, Err(Error::NotLive { .. })) && scene.is_empty());
    let live = scene.add_live(vec![Curve::bspline(&points).unwrap()], [0.0; 3], &black(1.0)).unwrap();
    assert!(matches!(scene.set_control_point(live.ids()[0], 0, [0.0; 3]), Err(Error::NotLive { .. })));
}
