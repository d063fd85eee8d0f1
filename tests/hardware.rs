//! What goes wrong only on real GPUs, provoked here or counted in wgpu. These tests change the whole process, so they take turns.

#![cfg(all(feature = "gpu", target_os = "linux"))]

mod support;

use std::{
    process::Command,
    sync::{Mutex, MutexGuard, Once, PoisonError},
};

use splinecast::{
    Backend, Camera, Curve, DrawOptions, Error, Headless, Raster, Scene, Stroke,
    gpu::{Gpu, GpuOptions, GpuScene, Renderer, Target, View, wgpu},
};

struct Host {
    instance: wgpu::Instance,
    device: wgpu::Device,
    queue: wgpu::Queue,
    renderer: Renderer,
    _turn: MutexGuard<'static, ()>,
}

impl Host {
    fn new(required_limits: wgpu::Limits) -> Option<Self> {
        static TURN: Mutex<()> = Mutex::new(());
        let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let adapter = pollster::block_on(instance.request_adapter(&Default::default()));
        let adapter = adapter.inspect_err(|error| support::skip_without_adapter(error)).ok()?;
        let required_features = adapter.features() & wgpu::Features::TIMESTAMP_QUERY;
        let descriptor = wgpu::DeviceDescriptor { required_limits, required_features, ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
        let renderer = Renderer::new(&device, Target::new(wgpu::TextureFormat::Rgba8Unorm)).unwrap();
        Some(Self { instance, device, queue, renderer, _turn })
    }

    fn upload(&self, curves: usize) -> GpuScene {
        let (mut scene, mut uploaded) = (Scene::new(), GpuScene::new());
        let arch = Curve::bezier([[0.0, 0.0], [0.3, 1.0], [0.7, 1.0], [1.0, 0.0]]).unwrap();
        scene.add_many(vec![arch; curves], &Stroke::default()).unwrap();
        uploaded.sync(&self.device, &self.queue, &scene).unwrap();
        uploaded
    }

    fn view(&self, raster: Raster) -> View {
        let mut view = View::new(&self.device, &self.renderer);
        view.set_options(DrawOptions::default().with_raster(raster));
        view
    }

    /// It finishes and runs the encoder whatever `prepare` says.
    fn frame(&self, view: &mut View, scene: &GpuScene, side: u32) -> Result<(), Error> {
        let (mut encoder, camera) =
            (self.device.create_command_encoder(&Default::default()), Camera::flat([0, 0], [1, 1]));
        let prepared = view.prepare(&self.device, &self.queue, &mut encoder, scene, &camera, [side; 2]);
        self.queue.submit([encoder.finish()]);
        self.device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
        prepared
    }
}

/// A software driver's memory is the process's, so a limit on that runs it out.
#[test]
fn after_running_out_of_memory_nothing_is_recorded_and_a_smaller_frame_draws() {
    let Some(host) = Host::new(wgpu::Limits::default()) else { return };
    let info = host.device.adapter_info();
    if (info.device_type, info.backend) != (wgpu::DeviceType::Cpu, wgpu::Backend::Vulkan) {
        return eprintln!("{} has memory of its own", info.name);
    }
    let (scene, mut view) = (host.upload(3), host.view(Raster::Tiles));
    host.frame(&mut view, &scene, 64).unwrap();
    let limit = |soft: &str| {
        let arguments = [format!("--pid={}", std::process::id()), format!("--as={soft}:")];
        assert!(Command::new("prlimit").args(arguments).status().unwrap().success());
    };
    let pages: u64 = std::fs::read_to_string("/proc/self/statm").unwrap().split(' ').next().unwrap().parse().unwrap();
    limit(&(4096 * pages + (300 << 20)).to_string());
    let outcome = host.frame(&mut view, &scene, 8192);
    limit("unlimited");
    assert_eq!(outcome, Err(Error::OutOfMemory));
    host.frame(&mut view, &scene, 64).unwrap();
    assert!(view.stats().unwrap().vertex_count() > 6);
}

/// Metal loses the device at the 33rd.
#[test]
fn views_share_one_query_set() {
    let Some(host) = Host::new(wgpu::Limits::default()) else { return };
    let (scene, mut views): (_, Vec<View>) = (host.upload(1), (0..40).map(|_| host.view(Raster::Triangles)).collect());
    views.iter_mut().for_each(|view| host.frame(view, &scene, 16).unwrap());
    let has_timestamps = host.device.features().contains(wgpu::Features::TIMESTAMP_QUERY);
    assert_eq!(host.instance.generate_report().unwrap().hub.query_sets.num_kept_from_user, usize::from(has_timestamps));
}

/// Counts the compute passes and the dispatches that wgpu says it encodes.
struct Counter(Mutex<[usize; 2]>);

impl log::Log for Counter {
    fn enabled(&self, metadata: &log::Metadata<'_>) -> bool {
        metadata.target().starts_with("wgpu_core::command")
    }

    fn log(&self, record: &log::Record<'_>) {
        if self.enabled(record.metadata()) {
            let (text, mut counts) = (record.args().to_string(), self.0.lock().unwrap());
            counts[0] += usize::from(text.starts_with("Finished encoding compute pass"));
            counts[1] += usize::from(text.starts_with("ComputePass::dispatch"));
        }
    }

    fn flush(&self) {}
}

/// The compute passes and the dispatches of some work.
fn counted(work: impl FnOnce()) -> [usize; 2] {
    static COUNTER: Counter = Counter(Mutex::new([0; 2]));
    static SET: Once = Once::new();
    SET.call_once(|| log::set_logger(&COUNTER).unwrap());
    log::set_max_level(log::LevelFilter::Trace);
    work();
    log::set_max_level(log::LevelFilter::Off);
    std::mem::take(&mut *COUNTER.0.lock().unwrap())
}

/// A stage runs for all chunks in one pass, where their dispatches can overlap.
#[test]
fn more_chunks_take_more_dispatches_but_no_more_passes() {
    // A chunk then has 585 spans.
    let Some(host) = Host::new(wgpu::Limits { max_storage_buffer_binding_size: 1 << 16, ..Default::default() }) else {
        return;
    };
    let [few, many] = [1000, 16_000].map(|curves| {
        let (scene, mut view) = (host.upload(curves), host.view(Raster::Triangles));
        counted(|| host.frame(&mut view, &scene, 16).unwrap())
    });
    assert!(
        few[0] > 3 && many[0] == few[0] && many[1] > 3 * few[1],
        "passes and dispatches: {few:?}, and then {many:?}"
    );
}

/// Chunks of polylines grow, and none but a small last one is tessellated.
#[test]
fn a_first_frame_of_many_polylines_takes_few_dispatches() {
    let Some(host) = Host::new(wgpu::Limits::default()) else { return };
    let zigzag = Curve::polyline((0..100).map(|point| [2.0 + f64::from(point), f64::from(point % 2)])).unwrap();
    let (mut scene, mut uploaded) = (Scene::new(), GpuScene::new());
    scene.add_many(vec![zigzag; 10_000], &Stroke::default()).unwrap();
    uploaded.sync(&host.device, &host.queue, &scene).unwrap();
    let mut view = host.view(Raster::Tiles);
    let [_, dispatches] = counted(|| host.frame(&mut view, &uploaded, 16).unwrap());
    assert!(view.stats().unwrap().vertex_count() > 900_000);
    assert!(view.vertex_batches().count() <= 5 && dispatches < 60, "{dispatches} dispatches");
}

/// Only spans that have just been uploaded need their dispatch.
#[test]
fn a_headless_scene_that_is_drawn_again_stays_on_the_device_and_follows_edits() {
    let Some(_turn) = Host::new(wgpu::Limits::default()) else { return };
    let headless = Headless::on_gpu(Gpu::open(&GpuOptions::default()).unwrap(), Backend::Gpu).unwrap();
    let mut scene = Scene::new();
    let id = scene.add(Curve::bezier([[0.0, 0.0], [0.5, 1.5], [1.0, 0.0]]).unwrap(), Stroke::default()).unwrap();
    let draw = |scene: &Scene| headless.render(scene, &Camera::flat([0, 0], [1, 1]), [32, 32]).unwrap();
    let mut pictures = Vec::new();
    let [first, second, third] = [0; 3].map(|_| counted(|| pictures.push(draw(&scene)))[1]);
    assert_eq!((second, third), (first, first - 1));
    assert!(pictures[0] == pictures[2]);

    scene.set_control_point(id, 1, [0.2, 0.5]).unwrap();
    let (edited, mut afresh) = (draw(&scene), Scene::new());
    afresh.add(scene.curve(id).unwrap().clone(), Stroke::default()).unwrap();
    assert!(edited != pictures[0] && edited == draw(&afresh));
}
