//! Whole processes that draw a large tractogram.

use splinecast::{Headless, Image};

use crate::{
    common::{
        self, at_most,
        fibres::{fibres, fibres_camera},
        in_fresh_process, milliseconds, row,
        workloads::SIZE,
    },
    picture::faults,
};

/// The variable that tells a fresh process where to save its picture.
const PICTURE: &str = "SPLINECAST_BENCH_PICTURE";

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
