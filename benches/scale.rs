//! A million fibres on the CPU: from a file to a picture, frames, hit tests and edits.
//!
//! `SPLINECAST_TRACTOGRAMS=SMALL,LARGE` names two files to use in place of *fibres-200,000* and *fibres-1,000,000*.
//! The second should have five times the streamlines of the first.

mod common;

use std::path::{Path, PathBuf};

use common::{at_most, best_of, fibres::fibres, in_fresh_process, milliseconds, row, table, workloads::SIZE};
use splinecast::{Camera, DrawOptions, Framing, Headless, Scene, Shading, StyleOverrides, io::Document};

const VALID: &str = "the tractogram can be read and drawn";
const ROUNDS: u32 = 4;
/// Hit tests and edits are timed so many at a time.
const REPEATS: u32 = 100;

fn main() {
    if let Some(file) = common::task() {
        drop(first_picture(Path::new(&file)));
        return println!("{}", common::peak_memory().unwrap_or(f64::NAN));
    }
    let [small_file, file]: [PathBuf; 2] = match std::env::var("SPLINECAST_TRACTOGRAMS") {
        Ok(files) => <[&str; 2]>::from(files.split_once(',').expect("it names two files")).map(PathBuf::from),
        Err(_) => [200_000, 1_000_000].map(written),
    };
    let [small_name, name] = [&small_file, &file].map(|file| file.file_stem().expect(VALID).display().to_string());
    table(&format!("Large scenes at {}x{} on the CPU", SIZE[0], SIZE[1]));

    let mut peak: f64 = 0.0;
    let whole_process = milliseconds(|| peak = in_fresh_process(&file.display().to_string(), &[]));
    let file_size = std::fs::metadata(&file).expect(VALID).len() as f64 / f64::from(1 << 20);
    row(&format!("{name}, from its file to a picture"), &format!("{whole_process:.0} ms"), "", "", "", None);
    let [ours, theirs] = [peak, file_size].map(|size| format!("{size:.0} MiB"));
    let target = Some(("2x".into(), peak < 2.0 * file_size));
    row("its peak memory", &ours, "the file", &theirs, &format!("{:.2}x", peak / file_size), target);

    let [(small, _), (scene, framing)] = [&small_file, &file].map(|file| first_picture(file));
    let wide = scene.with_overrides(StyleOverrides::default().with_width(3.0)).expect(VALID);
    let [least, most] = scene.value_range("x").expect(VALID).expect(VALID);
    let camera =
        |scene: &Scene, round: u32| framing.with_angles(90.0 + 9.0 * f64::from(round), 0.0).camera(scene, SIZE);
    let plain = DrawOptions::default();
    let tubes = plain.clone().with_shading(Shading::Tubes).with_occlusion(0.8);
    // A seventieth of a brain's width is about 2 mm.
    let slab = plain.clone().with_keep("x", least.midpoint(most), least.midpoint(most) + (most - least) / 70.0);
    let mut edited = scene.clone();
    let pixel = |repeat: u32| [700.0 + 5.0 * f64::from(repeat), 400.0 + 2.0 * f64::from(repeat)];
    let still = camera(&scene, 0);
    let [small_frame, frame, lit, cut, hits] = best_of(
        ROUNDS,
        [
            &mut |round| draw(&small, &camera(&small, round), &plain),
            &mut |round| draw(&scene, &camera(&scene, round), &plain),
            &mut |round| draw(&wide, &camera(&wide, round), &tubes),
            &mut |_| draw(&scene, &camera(&scene, 0), &slab),
            &mut |_| (0..REPEATS).for_each(|repeat| _ = scene.hit_test(&still, SIZE, pixel(repeat), 5.0).expect(VALID)),
        ],
    );
    let edits = milliseconds(|| {
        for repeat in 0..REPEATS {
            let id = edited.id_at(u64::from(repeat) * 1777).expect(VALID);
            edited.set_control_point(id, 0, [least.midpoint(most); 3]).expect(VALID);
            // A search of nothing brings the tree up to date.
            edited.through([1e20; 3], 0.0).expect(VALID);
        }
    });
    at_most(&format!("a frame of {name}"), frame, &small_name, small_frame, 2.5);
    at_most("with tubes of 3 px and occlusion", lit, "a plain frame", frame, 2.5);
    at_most("a slab of a seventieth of its width", cut, "a plain frame", frame, 0.5);
    at_most("a hit test", hits / f64::from(REPEATS), "a plain frame", frame, 0.01);
    at_most("moving a point, with the tree's upkeep", edits / f64::from(REPEATS), "a plain frame", frame, 0.01);
}

fn written(count: usize) -> PathBuf {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("fibres-{count}.tck"));
    if !file.exists() {
        Document::from_scene(&fibres(count)).save(&file).expect("the file can be written");
    }
    file
}

fn first_picture(file: &Path) -> (Scene, Framing) {
    let document = Document::open(file).expect(VALID);
    let (scene, framing) = (document.to_scene().expect(VALID), document.framing());
    draw(&scene, &framing.camera(&scene, SIZE), &DrawOptions::default());
    (scene, framing)
}

fn draw(scene: &Scene, camera: &Camera, options: &DrawOptions) {
    Headless::cpu().with_options(options.clone()).render(scene, camera, SIZE).expect(VALID);
}
