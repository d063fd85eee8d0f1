//! Whole frames with a moving camera, beside lyon, vello, vello_gpu and vello_cpu.
//!
//! Arguments or `SPLINECAST_ROWS` choose among the groups `strands`, `families`, `scale`, `fibres`, `hosts`,
//! `looks`, `styles` and `startup`. `SPLINECAST_SHRINK=N` divides the numbers of curves by N, for a quick look.
//! `SPLINECAST_CHART=FILE.svg` saves the `strands` rows as a chart.

#[path = "frames/chart.rs"]
mod chart;
mod common;
#[path = "../src/bin/splinecast/frame.rs"]
mod frame;
#[path = "frames/looks.rs"]
mod looks;
#[path = "frames/lyon_mesh.rs"]
mod lyon_mesh;
#[path = "../src/bin/splinecast/bench/offscreen.rs"]
mod offscreen;
#[path = "frames/picture.rs"]
mod picture;
#[path = "frames/styles.rs"]
mod styles;
#[path = "frames/tractograms.rs"]
mod tractograms;
#[path = "frames/vellos.rs"]
mod vellos;

use std::cell::RefCell;

use common::{
    at_most, best_of, compare, in_fresh_process, is_wanted, milliseconds, row, table,
    workloads::{self, SIZE, flat_camera},
};
use lyon_mesh::LyonMesh;
use offscreen::{Harness, OffscreenView};
use picture::{faults, read_back};
use splinecast::{Adapter, Camera, Curve, DrawOptions, Headless, Image, Raster, Scene, Stroke};
use vellos::{Vello, VelloCpu, VelloGpu};

const ROUNDS: u32 = 8;
const VALID: &str = "the workloads can be drawn";

fn shrunk(count: usize) -> usize {
    count / std::env::var("SPLINECAST_SHRINK").map_or(1, |factor| factor.parse().expect("a whole number"))
}

fn open() -> Harness {
    Harness::new(std::env::var("WGPU_ADAPTER_NAME").ok().as_deref()).expect("this benchmark needs an adapter")
}

fn main() {
    if let Some(task) = common::task() {
        if let Some(peak) = tractograms::peak_memory(&task) {
            return println!("{peak}");
        }
        let is_start_up = ["gpu", "cpu"].contains(&task.as_str());
        return println!("{}", if is_start_up { start_up(&task) } else { peak_memory(&task) });
    }
    let gpu = open();
    table(&format!("Frames of {}x{} on {}", SIZE[0], SIZE[1], Adapter::from(&gpu.adapter.get_info())));
    if is_wanted("strands") {
        let groups = [(10_000, [Some(2.5), None, Some(2.0)]), (100_000, [None, Some(1.5), Some(3.0)])]
            .map(|(count, targets)| beside_peers(&gpu, shrunk(count), targets));
        if let Ok(path) = std::env::var("SPLINECAST_CHART") {
            std::fs::write(path, chart::svg(&groups)).expect("the chart can be saved");
        }
    }
    if is_wanted("families") {
        let count = shrunk(10_000);
        on_each_rasteriser(&gpu, "hair", &workloads::hair(count), workloads::hair_camera);
        on_each_rasteriser(&gpu, "nurbs", &workloads::nurbs(count), flat_camera);
        few_and_opaque(&gpu, shrunk(2000));
    }
    if is_wanted("scale") {
        at_scale(&gpu);
    }
    if is_wanted("fibres") {
        tractograms::whole_processes([20_000, 200_000].map(shrunk));
    }
    if is_wanted("hosts") {
        tractograms::host_frames(&gpu, [200_000, 1_000_000].map(shrunk));
    }
    if is_wanted("looks") {
        looks::beside_plain_frames(&gpu, shrunk(20_000));
    }
    if is_wanted("styles") {
        styles::beside_plain_strokes(&gpu, shrunk(20_000));
    }
    if is_wanted("startup") {
        let cold: &[(&str, &str)] = &[("MESA_SHADER_CACHE_DISABLE", "true"), ("__GL_SHADER_DISK_CACHE", "0")];
        for (work, task, variables) in
            [("the adapter", "gpu", &[][..]), ("the adapter, no shader cache", "gpu", cold), ("the CPU", "cpu", &[])]
        {
            let time = (0..3).map(|_| in_fresh_process(task, variables)).fold(f64::INFINITY, f64::min);
            row(&format!("start-up to a picture of strands-100 on {work}"), &format!("{time:.0} ms"), "", "", "", None);
        }
    }
}

fn view_of<'a>(gpu: &'a Harness, scene: &Scene, camera: &Camera, size: [u32; 2], raster: Raster) -> OffscreenView<'a> {
    OffscreenView::new(gpu, scene, camera, size, DrawOptions::default().with_raster(raster)).expect(VALID)
}

fn reference(scene: &Scene, camera: &Camera, size: [u32; 2]) -> Image {
    Headless::cpu().render(scene, camera, size).expect(VALID)
}

/// Our own time counts only if the last frame was whole and within the tolerance.
fn assert_complete(gpu: &Harness, view: &OffscreenView, expected: &Image) {
    assert!(view.stats().is_some_and(|stats| !stats.is_coarsened() && !stats.fell_short()), "the frame is not whole");
    assert_eq!(faults(&read_back(gpu, &view.target), expected), None);
}

/// `targets` are for the GPU beside vello and beside our triangles, and for the CPU beside vello_cpu.
fn beside_peers(gpu: &Harness, count: usize, targets: [Option<f64>; 3]) -> chart::Group {
    let (scene, coordinates) = (workloads::strands(count), workloads::strand_coordinates(count));
    let cubics = coordinates.as_chunks::<2>().0.as_chunks::<4>().0;
    let mut view = view_of(gpu, &scene, &flat_camera(0), SIZE, Raster::Tiles);
    let (lyon, mut vello, mut vello_cpu) =
        (RefCell::new(LyonMesh::new(gpu, cubics)), Vello::new(gpu, cubics), VelloCpu::new(cubics));
    let mut vello_gpu = VelloGpu::new(gpu, cubics);
    let mut triangles = view_of(gpu, &scene, &flat_camera(0), SIZE, Raster::Triangles);
    let [ours, by_triangles, on_cpu, lyon_time, lyon_kept, vello_time, vello_gpu_time, vello_cpu_time] = best_of(
        ROUNDS,
        [
            &mut |frame| view.frame(&flat_camera(frame)).expect(VALID),
            &mut |frame| triangles.frame(&flat_camera(frame)).expect(VALID),
            &mut |frame| drop(reference(&scene, &flat_camera(frame), SIZE)),
            &mut |frame| lyon.borrow_mut().frame(pixel_from_world(frame)),
            &mut |_| lyon.borrow().draw(),
            &mut |frame| vello.frame(pixel_from_world(frame)),
            &mut |frame| vello_gpu.frame(pixel_from_world(frame)),
            &mut |frame| vello_cpu.frame(pixel_from_world(frame)),
        ],
    );
    let (work, expected) = (format!("strands-{count}"), reference(&scene, &flat_camera(ROUNDS), SIZE));
    assert_complete(gpu, &view, &expected);
    let lyon_picture = read_back(gpu, &lyon.borrow().target);
    let mut bars = vec![("splinecast", Some(ours)), ("splinecast on the CPU", Some(on_cpu))];
    for (own, (peer, time, picture), target) in [
        (ours, ("our triangles", by_triangles, &read_back(gpu, &triangles.target)), targets[1]),
        (ours, ("lyon's stroke mesh, 4x MSAA", lyon_time, &lyon_picture), Some(2.0)),
        (ours, ("lyon, only drawing a kept mesh", lyon_kept, &lyon_picture), None),
        (ours, ("vello", vello_time, &read_back(gpu, &vello.target)), targets[0]),
        (ours, ("vello_gpu", vello_gpu_time, &read_back(gpu, &vello_gpu.target)), Some(2.0)),
        (on_cpu, ("vello_cpu, all threads", vello_cpu_time, &vello_cpu.picture()), targets[2]),
    ] {
        let work = format!("{work} on the {}", if peer.starts_with("vello_cpu") { "CPU" } else { "GPU" });
        let fault = faults(picture, &expected);
        bars.push((peer, fault.is_none().then_some(time)));
        match fault {
            None => compare(&work, own, peer, time, target),
            Some(fault) => row(&work, &format!("{own:.2} ms"), peer, "no time", &fault, None),
        }
    }
    chart::Group { title: work, bars }
}

/// What [`flat_camera`] does, for the peers.
fn pixel_from_world(frame: u32) -> kurbo::Affine {
    let pixel = |point: [f64; 2]| flat_camera(frame).project(point, SIZE).ok().flatten().expect(VALID);
    let ([x, y], [right, _]) = (pixel([0.0, 0.0]), pixel([1.0, 0.0]));
    kurbo::Affine::scale(right - x).then_translate((x, y).into())
}

/// Tiles beside our triangles and our CPU back end.
fn on_each_rasteriser(gpu: &Harness, name: &str, scene: &Scene, camera: fn(u32) -> Camera) {
    let [mut tiles, mut triangles] =
        [Raster::Tiles, Raster::Triangles].map(|raster| view_of(gpu, scene, &camera(0), SIZE, raster));
    let [ours, by_triangles, on_cpu] = best_of(
        ROUNDS,
        [
            &mut |frame| tiles.frame(&camera(frame)).expect(VALID),
            &mut |frame| triangles.frame(&camera(frame)).expect(VALID),
            &mut |frame| drop(reference(scene, &camera(frame), SIZE)),
        ],
    );
    assert_complete(gpu, &tiles, &reference(scene, &camera(ROUNDS), SIZE));
    let work = format!("{name}-{}", scene.len());
    compare(&work, ours, "our triangles, without depth", by_triangles, None);
    compare(&work, ours, "our CPU back end", on_cpu, None);
}

/// Near the most strands for which `auto` takes triangles.
fn few_and_opaque(gpu: &Harness, count: usize) {
    let mut scene = Scene::new();
    let curves: Vec<Curve> = workloads::strands(count).iter().map(|(_, curve, _)| curve.clone()).collect();
    scene.add_many(curves, &Stroke::default()).expect(VALID);
    let mut views = [Raster::Auto, Raster::Tiles].map(|raster| view_of(gpu, &scene, &flat_camera(0), SIZE, raster));
    let [auto, tiles] = &mut views;
    let [auto_time, tiles_time] = best_of(
        ROUNDS,
        [&mut |frame| auto.frame(&flat_camera(frame)).expect(VALID), &mut |frame| {
            tiles.frame(&flat_camera(frame)).expect(VALID)
        }],
    );
    views.iter().for_each(|view| assert_complete(gpu, view, &reference(&scene, &flat_camera(ROUNDS), SIZE)));
    compare(&format!("strands-{count}, opaque and round, with `auto`"), auto_time, "our tiles", tiles_time, Some(1.0));
}

fn at_scale(gpu: &Harness) {
    const CROP: [u32; 2] = [192, 108];
    let [small, large] = [100_000, 1_000_000].map(|count| workloads::strands(shrunk(count)));
    let crop_camera = |frame: u32| workloads::crop_camera(frame, CROP);
    let [mut tenth, mut whole] =
        [&small, &large].map(|scene| view_of(gpu, scene, &flat_camera(0), SIZE, Raster::Tiles));
    let mut crop = view_of(gpu, &large, &crop_camera(0), CROP, Raster::Tiles);
    let [tenth_time, whole_time, crop_time] = best_of(
        2,
        [
            &mut |frame| tenth.frame(&flat_camera(frame)).expect(VALID),
            &mut |frame| whole.frame(&flat_camera(frame)).expect(VALID),
            &mut |frame| crop.frame(&crop_camera(frame)).expect(VALID),
        ],
    );
    assert_complete(gpu, &whole, &reference(&large, &flat_camera(2), SIZE));
    assert_complete(gpu, &crop, &reference(&large, &crop_camera(2), CROP));
    // So many strokes leave no white, so the picture alone would not show that some are missing.
    let vertices = |view: &OffscreenView| view.stats().map_or(0, |stats| stats.vertex_count());
    assert!((vertices(&whole) as f64 / vertices(&tenth) as f64 - 10.0).abs() < 0.2, "vertices are missing");

    let work = format!("strands-{}", large.len());
    at_most(&work, whole_time, &format!("strands-{}", small.len()), tenth_time, 12.0);
    at_most(&format!("a {}x{} crop of {work}", CROP[0], CROP[1]), crop_time, "the full view", whole_time, 0.1);
    drop((tenth, whole, crop));
    for (how, task, limit) in [("with tiles", "tiles", None), ("with triangles in batches", "triangles", Some(1536.0))]
    {
        let peak = in_fresh_process(task, &[]);
        let target = limit.map(|limit: f64| (format!("{limit} MiB"), peak < limit));
        row(&format!("{work}, peak memory {how}"), &format!("{peak:.0} MiB"), "", "", "", target);
    }

    let (hair, camera) = (workloads::hair(shrunk(100_000)), workloads::hair_camera);
    let mut view = view_of(gpu, &hair, &camera(0), SIZE, Raster::Tiles);
    let [time] = best_of(1, [&mut |frame| view.frame(&camera(frame)).expect(VALID)]);
    let fault = faults(&read_back(gpu, &view.target), &reference(&hair, &camera(1), SIZE));
    let is_whole = fault.is_none() && view.stats().is_some_and(|stats| !stats.is_coarsened());
    let culled = view.stats().map_or(0, |stats| stats.spans_culled());
    let result = fault.unwrap_or(format!("{} vertices, {culled} spans out of view", vertices(&view)));
    row(
        &format!("hair-{}", hair.len()),
        &format!("{time:.0} ms"),
        "",
        "",
        &result,
        Some(("complete".into(), is_whole)),
    );
}

/// In MiB, or NaN where the system does not tell.
fn peak_memory(task: &str) -> f64 {
    let (gpu, scene) = (open(), workloads::strands(shrunk(1_000_000)));
    let raster: Raster = if task == "tiles" { Raster::Tiles } else { Raster::Triangles };
    view_of(&gpu, &scene, &flat_camera(0), SIZE, raster).frame_in_batches(&flat_camera(1)).expect(VALID);
    common::peak_memory().unwrap_or(f64::NAN)
}

/// In milliseconds.
fn start_up(task: &str) -> f64 {
    let backend = if task == "cpu" { splinecast::Backend::Cpu } else { splinecast::Backend::Gpu };
    let scene = workloads::strands(100);
    milliseconds(|| drop(Headless::on(backend).and_then(|on| on.render(&scene, &flat_camera(0), SIZE)).expect(VALID)))
}
