//! Large tractograms: a host's frames, and whole processes.
//!
//! `SPLINECAST_TRACTOGRAMS=SMALL,LARGE` names two files for the frames, in place of *fibres-200,000* and *fibres-1,000,000*.

use splinecast::{Camera, DrawOptions, Framing, Headless, Image, Scene, io::Document};

use crate::{
    VALID,
    common::{
        self, at_most, best_of,
        fibres::{fibres, fibres_camera},
        in_fresh_process, milliseconds, row,
        workloads::SIZE,
    },
    offscreen::{Harness, OffscreenView},
    picture::{faults, read_back},
};

/// The variable that tells a fresh process where to save its picture.
const PICTURE: &str = "SPLINECAST_BENCH_PICTURE";

/// The camera turns by two degrees from one to the next.
pub fn host_frames(gpu: &Harness, counts: [usize; 2]) {
    const ROUNDS: u32 = 3;
    let opened = |file: &str| -> (String, Scene, Framing) {
        let (name, document) =
            (std::path::Path::new(file).file_stem().expect(VALID), Document::open(file).expect(VALID));
        (name.display().to_string(), document.to_scene().expect(VALID), document.framing())
    };
    let [small, large] = match std::env::var("SPLINECAST_TRACTOGRAMS") {
        Ok(files) => <[&str; 2]>::from(files.split_once(',').expect("it names two files")).map(opened),
        Err(_) => counts.map(|count| (format!("fibres-{count}"), fibres(count), Framing::default())),
    };
    let cameras: Vec<Camera> = (0..=ROUNDS)
        .map(|round| large.2.with_angles(90.0 + 2.0 * f64::from(round), 0.0).camera(&large.1, SIZE))
        .collect();
    let mut views = [&small, &large]
        .map(|(_, scene, _)| OffscreenView::new(gpu, scene, &cameras[0], SIZE, DrawOptions::default()).expect(VALID));
    let [small_view, large_view] = &mut views;
    let times = best_of(
        ROUNDS,
        [&mut |round| small_view.frame(&cameras[round as usize]).expect(VALID), &mut |round| {
            large_view.frame(&cameras[round as usize]).expect(VALID)
        }],
    );
    for (((name, scene, _), view), time) in [&small, &large].into_iter().zip(&views).zip(times) {
        let (stats, expected) = (view.stats().expect(VALID), crate::reference(scene, &cameras[ROUNDS as usize], SIZE));
        assert!(!stats.fell_short());
        assert_eq!(faults(&read_back(gpu, &view.target), &expected), None);
        let share = stats.segments_set_up().map_or(1.0, |count| count as f64 / stats.vertex_count() as f64);
        let result = format!("{:.0}% of its segments set up", 100.0 * share);
        row(&format!("a host's frame of {name}"), &format!("{time:.0} ms"), "", "", &result, None);
    }
    at_most(&format!("a host's frame of {}", large.0), times[1], &small.0, times[0], 2.5);
}

/// Each process makes the fibres, draws them and saves a PNG.
pub fn whole_processes(counts: [usize; 2]) {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    let file = |backend: &str, count: usize| folder.join(format!("fibres-{backend}-{count}.png")).display().to_string();
    for (backend, limit) in [("cpu", 2048.0), ("gpu", 3072.0)] {
        let mut peak: f64 = 0.0;
        let mut run = |count: usize| {
            milliseconds(|| {
                peak = in_fresh_process(&format!("fibres {backend} {count}"), &[(PICTURE, &file(backend, count))])
            })
        };
        let [small, large] = counts.map(|count| run(count).min(run(count)));
        let work = format!("fibres-{} on the {}, whole process", counts[1], backend.to_uppercase());
        at_most(&work, large, &format!("fibres-{}", counts[0]), small, 12.0);
        row(&work, &format!("{peak:.0} MiB"), "", "", "", Some((format!("{limit} MiB"), peak < limit)));
    }
    for count in counts {
        let [cpu, gpu] = ["cpu", "gpu"].map(|backend| Image::open_png(file(backend, count)).expect("it was saved"));
        assert_eq!(faults(&gpu, &cpu), None);
    }
}

/// In MiB, if `task` is one of [`whole_processes`].
pub fn peak_memory(task: &str) -> Option<f64> {
    let (backend, count) = task.strip_prefix("fibres ")?.split_once(' ')?;
    let headless = Headless::on(backend.parse().ok()?).expect("there is an adapter");
    let picture = headless.render(&fibres(count.parse().ok()?), &fibres_camera(0), SIZE).expect("it can be drawn");
    picture.save_png(std::env::var(PICTURE).ok()?).expect("it can be saved");
    Some(common::peak_memory().unwrap_or(f64::NAN))
}
