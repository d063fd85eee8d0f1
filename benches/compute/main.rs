//! The compute passes of a view change on *strands*, beside a shader that only stores the same
//! vertices, and beside the CPU tessellator, lyon and kurbo.

mod bare;
#[path = "../common/mod.rs"]
mod common;
#[path = "../common/flatteners.rs"]
mod flatteners;

use std::error::Error;

use bare::{Bare, finish};
use common::{best_of, compare, milliseconds, row, table, workloads};
use flatteners::{Kurbo, Lyon};
use splinecast::{
    Backend, Headless, Polylines, Quality, Scene,
    gpu::{GpuScene, Renderer, Stage, Target, View, wgpu},
};

const CURVES: usize = 100_000;
const ROUNDS: u32 = 25;

fn main() -> Result<(), Box<dyn Error>> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(wgpu::util::initialize_adapter_from_env_or_default(&instance, None))?;
    let descriptor =
        wgpu::DeviceDescriptor { required_features: wgpu::Features::TIMESTAMP_QUERY, ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))?;
    let (scene, coordinates) = (workloads::strands(CURVES), workloads::strand_coordinates(CURVES));
    let quality = Quality::Tolerance(workloads::TOLERANCE);
    let gpu = Headless::on(Backend::Gpu)?;

    let in_view =
        offsets(&scene, &gpu.tessellate(&scene, quality.in_view(&workloads::flat_camera(0), workloads::SIZE))?);
    let bare = Bare::new(&device, &in_view, &coordinates.iter().map(|&value| value as f32).collect::<Vec<f32>>());
    let mut uploaded = GpuScene::new();
    uploaded.sync(&device, &queue, &scene)?;
    let mut view = View::new(&device, &Renderer::new(&device, Target::new(wgpu::TextureFormat::Rgba8Unorm))?);
    // Then `prepare` only tessellates.
    view.set_options(splinecast::DrawOptions::default().with_raster(splinecast::Raster::Triangles));

    let mut best = [f64::INFINITY; 8];
    for round in 0..ROUNDS {
        let mut encoder = device.create_command_encoder(&Default::default());
        let mut prepared = Ok(());
        let wall = milliseconds(|| {
            prepared =
                view.prepare(&device, &queue, &mut encoder, &uploaded, &workloads::flat_camera(round), workloads::SIZE);
            finish(&device, &queue, encoder);
        });
        prepared?;
        let stats = view.stats().filter(|stats| !stats.is_coarsened()).ok_or("the view is incomplete")?;
        let time = |stage: Stage| stats.gpu_time(stage).map_or(f64::NAN, |time| time.as_secs_f64() * 1e3);
        let [store, horner, differencing] = bare.run(&device, &queue);
        let all: f64 = Stage::ALL.iter().copied().map(time).sum();
        let times = [time(Stage::Count), time(Stage::Scan), time(Stage::Emit), all, wall, store, horner, differencing];
        best = std::array::from_fn(|i| best[i].min(times[i]));
    }
    let [count, scan, emit, all, wall, store, horner, differencing] = best;

    let info = adapter.get_info();
    table(&format!("Compute passes on strands-{CURVES}: {}, {}, {}", info.name, info.driver_info, info.backend));
    let against_stores = |work: &str, time: f64, most: Option<f64>| {
        let target = most.map(|most| (format!("at most {most}x"), time <= most * store));
        row(
            work,
            &format!("{time:.2} ms"),
            "storing only",
            &format!("{store:.2} ms"),
            &format!("{:.2}x the time", time / store),
            target,
        );
    };
    against_stores("count", count, None);
    against_stores("scan", scan, None);
    against_stores("emit", emit, Some(2.0));
    against_stores("all passes of a view change", all, Some(3.0));
    compare("forward differencing, in a bare shader", differencing, "Horner's rule, the same", horner, None);
    beside_the_cpu(&scene, &coordinates, wall, gpu.tessellate(&scene, quality)?.vertex_count());
    Ok(())
}

/// Where each curve's vertices start, and last their number.
fn offsets(scene: &Scene, polylines: &Polylines) -> Vec<u32> {
    let mut offsets: Vec<u32> = vec![0; scene.len() + 1];
    polylines.strips().for_each(|strip| offsets[strip.curve().index() as usize + 1] += strip.vertex_count() as u32);
    (1..offsets.len()).for_each(|curve| offsets[curve] += offsets[curve - 1]);
    offsets
}

fn beside_the_cpu(scene: &Scene, coordinates: &[f64], gpu_time: f64, gpu_vertices: usize) {
    let (mut with_lyon, mut with_kurbo) = (Lyon::new(coordinates), Kurbo::new(coordinates));
    let (cpu, mut polylines) = (Headless::cpu(), Polylines::new());
    let [own, lyon, kurbo] = best_of(
        5,
        [
            &mut |_| {
                cpu.tessellate_into(scene, Quality::Tolerance(workloads::TOLERANCE), &mut polylines)
                    .expect("the scene is valid")
            },
            &mut |_| with_lyon.flatten(),
            &mut |_| with_kurbo.flatten(),
        ],
    );
    for (peer, time) in [("our CPU path, all threads", own), ("lyon, one thread", lyon), ("kurbo, one thread", kurbo)] {
        compare("a view change, by the clock", gpu_time, peer, time, None);
    }
    let ratio = gpu_vertices as f64 / with_kurbo.points.len() as f64;
    let target = Some(("at most 1.35x".into(), ratio <= 1.35));
    row(
        "vertices, none culled",
        &gpu_vertices.to_string(),
        "kurbo",
        &with_kurbo.points.len().to_string(),
        &format!("{ratio:.2}x as many"),
        target,
    );
}
