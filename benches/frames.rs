//! Whole frames with a moving camera, beside lyon, vello and vello_cpu.
//!
//! Arguments or `SPLINECAST_ROWS` choose among the groups `strands`, `families`, `scale` and
//! `startup`. `SPLINECAST_SHRINK=N` divides the numbers of curves by N, for a quick look.
//! `SPLINECAST_CHART=FILE.svg` saves the `strands` rows as a chart.

#[path = "frames/chart.rs"]
mod chart;
mod common;
#[path = "../src/bin/splinecast/frame.rs"]
mod frame;
#[path = "frames/lyon_mesh.rs"]
mod lyon_mesh;
#[path = "../src/bin/splinecast/bench/offscreen.rs"]
mod offscreen;
#[path = "frames/picture.rs"]
mod picture;
#[path = "frames/vellos.rs"]
mod vellos;

use std::cell::RefCell;

use common::{
    best_of, compare, in_fresh_process, is_wanted, milliseconds, row, table,
    workloads::{self, SIZE, TOLERANCE, flat_camera},
};
use lyon_mesh::LyonMesh;
use offscreen::{Harness, OffscreenView};
use picture::{faults, read_back};
use splinecast::{Adapter, Camera, Headless, Image, Polylines, Quality, Scene, gpu::wgpu};
use vellos::{Vello, VelloCpu};

const ROUNDS: u32 = 4;
const VALID: &str = "the workloads can be drawn";

fn shrunk(count: usize) -> usize {
    count / std::env::var("SPLINECAST_SHRINK").map_or(1, |factor| factor.parse().expect("a whole number"))
}

fn open() -> Harness {
    Harness::new(std::env::var("WGPU_ADAPTER_NAME").ok().as_deref()).expect("this benchmark needs an adapter")
}

fn main() {
    if let Some(task) = common::task() {
        let is_start_up = ["gpu", "cpu"].contains(&task.as_str());
        return println!("{}", if is_start_up { start_up(&task) } else { peak_memory(&task) });
    }
    let gpu = open();
    table(&format!("Frames of {}x{} on {}", SIZE[0], SIZE[1], Adapter::from(&gpu.adapter.get_info())));
    if is_wanted("strands") {
        let groups = [10_000, 100_000].map(|count| beside_peers(&gpu, shrunk(count)));
        if let Ok(path) = std::env::var("SPLINECAST_CHART") {
            std::fs::write(path, chart::svg(&groups)).expect("the chart can be saved");
        }
    }
    if is_wanted("families") {
        let count = shrunk(10_000);
        beside_the_cpu(&gpu, "hair", &workloads::hair(count), workloads::hair_camera);
        beside_the_cpu(&gpu, "nurbs", &workloads::nurbs(count), flat_camera);
    }
    if is_wanted("scale") {
        at_scale(&gpu);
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

fn reference(scene: &Scene, camera: &Camera, size: [u32; 2]) -> Image {
    Headless::cpu().render(scene, camera, size).expect(VALID)
}

/// Our own time counts only if the last frame was whole and within the tolerance.
fn assert_complete(gpu: &Harness, view: &OffscreenView, expected: &Image) {
    assert!(view.stats().is_some_and(|stats| !stats.is_coarsened()), "the frame was coarsened");
    assert_eq!(faults(&read_back(gpu, &view.target), expected), None);
}

fn beside_peers(gpu: &Harness, count: usize) -> chart::Group {
    let (scene, coordinates) = (workloads::strands(count), workloads::strand_coordinates(count));
    let cubics = coordinates.as_chunks::<2>().0.as_chunks::<4>().0;
    let mut view = OffscreenView::new(gpu, &scene, &flat_camera(0), SIZE).expect(VALID);
    let (lyon, mut vello, mut vello_cpu) =
        (RefCell::new(LyonMesh::new(gpu, cubics)), Vello::new(gpu, cubics), VelloCpu::new(cubics));
    let [ours, lyon_time, lyon_kept, vello_time, vello_cpu_time] = best_of(
        ROUNDS,
        [
            &mut |frame| view.frame(&flat_camera(frame)).expect(VALID),
            &mut |frame| lyon.borrow_mut().frame(pixel_from_world(frame)),
            &mut |_| lyon.borrow().draw(),
            &mut |frame| vello.frame(pixel_from_world(frame)),
            &mut |frame| vello_cpu.frame(pixel_from_world(frame)),
        ],
    );
    let (work, expected) = (format!("strands-{count}"), reference(&scene, &flat_camera(ROUNDS), SIZE));
    assert_complete(gpu, &view, &expected);
    let lyon_picture = read_back(gpu, &lyon.borrow().target);
    let mut bars = vec![("splinecast", Some(ours))];
    for (peer, time, picture, target) in [
        ("lyon's stroke mesh, 4x MSAA", lyon_time, &lyon_picture, Some(2.0)),
        ("lyon, only drawing a kept mesh", lyon_kept, &lyon_picture, None),
        ("vello", vello_time, &read_back(gpu, &vello.target), Some(2.0)),
        ("vello_cpu, all threads", vello_cpu_time, &vello_cpu.picture(), None),
    ] {
        let fault = faults(picture, &expected);
        bars.push((peer, fault.is_none().then_some(time)));
        match fault {
            None => compare(&work, ours, peer, time, target),
            Some(fault) => row(&work, &format!("{ours:.2} ms"), peer, "no time", &fault, None),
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

/// Without compute passes, a frame is tessellation on the CPU, an upload of 16 bytes a vertex, and
/// the same drawing. Only our own vertices can go through our stroke pass, so it draws those.
fn beside_the_cpu(gpu: &Harness, name: &str, scene: &Scene, camera: fn(u32) -> Camera) {
    let view = RefCell::new(OffscreenView::new(gpu, scene, &camera(0), SIZE).expect(VALID));
    let detail = |frame: u32| Quality::Tolerance(TOLERANCE).in_view(&camera(frame), SIZE);
    let (mut polylines, mut packed): (Polylines, Vec<[f32; 4]>) =
        (Headless::cpu().tessellate(scene, detail(0)).expect(VALID), Vec::new());
    let buffer = gpu.device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("vertices from the CPU"),
        size: 32 * polylines.vertex_count() as u64,
        usage: wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_DST,
        mapped_at_creation: false,
    });
    let mut on_cpu = |frame: u32| {
        Headless::cpu().tessellate_into(scene, detail(frame), &mut polylines).expect(VALID);
        packed.clear();
        for strip in polylines.strips() {
            let curve = strip.curve().index() as f32;
            packed.extend(strip.points().map(|[x, y, z]| [x as f32, y as f32, z as f32, curve]));
        }
        gpu.queue.write_buffer(&buffer, 0, bytemuck::cast_slice(&packed));
        frame::finish(gpu, frame::encoder(gpu)).expect("the device works");
    };
    let [compute, whole, draw, cpu] = best_of(
        ROUNDS,
        [
            &mut |frame| view.borrow_mut().tessellate(&camera(frame + ROUNDS + 1)).expect(VALID),
            &mut |frame| view.borrow_mut().frame(&camera(frame)).expect(VALID),
            &mut |frame| view.borrow_mut().frame(&camera(frame)).expect(VALID),
            &mut on_cpu,
        ],
    );
    assert_complete(gpu, &view.borrow(), &reference(scene, &camera(ROUNDS), SIZE));
    let work = format!("{name}-{}", scene.len());
    compare(&work, whole, "CPU tessellation, upload and the same draw", cpu + draw, Some(1.5));
    compare(&format!("{work}, compute passes alone"), compute, "CPU tessellation and upload", cpu, None);
    let share = format!("{:.0}% of the frame", 100.0 * draw / whole);
    row(&format!("{work}, drawing alone"), &format!("{draw:.2} ms"), "", "", &share, None);
}

/// These frames are submitted batch by batch.
fn at_scale(gpu: &Harness) {
    const CROP: [u32; 2] = [192, 108];
    let [small, large] = [100_000, 1_000_000].map(|count| workloads::strands(shrunk(count)));
    let crop_camera = |frame: u32| workloads::crop_camera(frame, CROP);
    let [mut tenth, mut whole] =
        [&small, &large].map(|scene| OffscreenView::new(gpu, scene, &flat_camera(0), SIZE).expect(VALID));
    let mut crop = OffscreenView::new(gpu, &large, &crop_camera(0), CROP).expect(VALID);
    let [tenth_time, whole_time, crop_time] = best_of(
        2,
        [
            &mut |frame| tenth.frame_in_batches(&flat_camera(frame)).expect(VALID),
            &mut |frame| whole.frame_in_batches(&flat_camera(frame)).expect(VALID),
            &mut |frame| crop.frame_in_batches(&crop_camera(frame)).expect(VALID),
        ],
    );
    assert_complete(gpu, &whole, &reference(&large, &flat_camera(2), SIZE));
    assert_complete(gpu, &crop, &reference(&large, &crop_camera(2), CROP));
    // So many strokes leave no white, so the picture alone would not show that some are missing.
    let vertices = |view: &OffscreenView| view.stats().map_or(0, |stats| stats.vertex_count());
    assert!((vertices(&whole) as f64 / vertices(&tenth) as f64 - 10.0).abs() < 0.2, "vertices are missing");

    let at_most = |work: &str, ours: f64, peer: &str, theirs: f64, limit: f64| {
        let (ratio, [ours, theirs]) = (ours / theirs, [ours, theirs].map(|time| format!("{time:.1} ms")));
        row(work, &ours, peer, &theirs, &format!("{ratio:.3} of the time"), Some((format!("{limit}"), ratio <= limit)));
    };
    let work = format!("strands-{}", large.len());
    at_most(&work, whole_time, &format!("strands-{}", small.len()), tenth_time, 12.0);
    at_most(&format!("a {}x{} crop of {work}", CROP[0], CROP[1]), crop_time, "the full view", whole_time, 0.1);
    drop((tenth, whole, crop));
    let peak = in_fresh_process("batches", &[]);
    let target = Some(("1536 MiB".into(), peak < 1536.0));
    row(&format!("{work}, peak memory"), &format!("{peak:.0} MiB"), "", "", "", target);
    for (how, task) in [("before drawing", "tessellate"), ("drawn in one pass", "pass")] {
        row(
            &format!("{work}, peak memory {how}"),
            &format!("{:.0} MiB", in_fresh_process(task, &[])),
            "",
            "",
            "",
            None,
        );
    }

    let (hair, camera) = (workloads::hair(shrunk(100_000)), workloads::hair_camera);
    let mut view = OffscreenView::new(gpu, &hair, &camera(0), SIZE).expect(VALID);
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
    let mut view = OffscreenView::new(&gpu, &scene, &flat_camera(0), SIZE).expect(VALID);
    let drawn = match task {
        "batches" => view.frame_in_batches(&flat_camera(1)),
        "pass" => view.frame(&flat_camera(1)),
        _ => view.tessellate(&flat_camera(1)),
    };
    drawn.expect(VALID);
    common::peak_memory().unwrap_or(f64::NAN)
}

/// In milliseconds.
fn start_up(task: &str) -> f64 {
    let backend = if task == "cpu" { splinecast::Backend::Cpu } else { splinecast::Backend::Gpu };
    let scene = workloads::strands(100);
    milliseconds(|| drop(Headless::on(backend).and_then(|on| on.render(&scene, &flat_camera(0), SIZE)).expect(VALID)))
}
