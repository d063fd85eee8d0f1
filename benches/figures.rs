//! What context and trails add to a frame of 200,000 fibres on the CPU.
//!
//! `SPLINECAST_TRACTOGRAMS=SMALL,LARGE` names a brain's tractogram as its first file, in place of *fibres-200,000*.
//! `SPLINECAST_ANATOMY=MESH,VOLUME` names a surface and a volume, in place of those that the gallery makes.

#[path = "../examples/figures/anatomy.rs"]
mod anatomy;
mod common;

use common::{at_most, best_of, fibres::fibres, table, workloads::SIZE};
use glam::DVec3;
use serde_json::{Value, json};
use splinecast::{
    Camera, Color, Curve, CurveId, Headless, Orientation, Paint, Scene, Stroke,
    io::{Document, Mesh, Volume},
    picture::{Content, Context, Figure, Options, Picture},
};

const VALID: &str = "the workload can be read and drawn";
const ROUNDS: u32 = 6;

fn main() {
    let (mesh, volume) = anatomy();
    let (name, scene) = tractogram();
    let scene = fitted(&scene, &mesh);
    let mut context = Context::default();
    context.add_mesh(&mesh, Color::rgba(200, 200, 200, 40));
    context.add_slices(&volume, &[], None).expect(VALID);
    let document = Document::new().with_orientation(Orientation::Anatomical);
    let figure = |scene: &Scene, options: Value| -> Figure {
        Picture::from_json(&options).expect(VALID).figure(Content::new(scene, &document)).expect(VALID)
    };
    let plain = figure(&scene, json!({}));
    let among = plain.clone().with_context(context);
    let trails = json!({"animate": "time", "trail": 0.05, "frames": 2 * ROUNDS + 5});
    let together = figure(&timed(&scene, 1.0), trails.clone());
    let staggered = figure(&timed(&scene, 0.2), trails);

    // All are drawn under the cameras that frame the fibres alone, so that those cover the same pixels.
    let framing = document.framing();
    let cameras: Vec<Camera> = (0..=ROUNDS)
        .map(|round| framing.with_angles(60.0 + 4.0 * f64::from(round), 15.0).camera(&scene, SIZE))
        .collect();
    let draw = |figure: &Figure, round: u32| {
        let frame = (ROUNDS / 2 + 2 + round) as usize;
        figure.render(&Headless::cpu(), &cameras[round as usize], SIZE, frame).expect(VALID);
    };
    let [plain, among, together, staggered] = best_of(
        ROUNDS,
        [
            &mut |round| draw(&plain, round),
            &mut |round| draw(&among, round),
            &mut |round| draw(&together, round),
            &mut |round| draw(&staggered, round),
        ],
    );
    table(&format!("Figures of {name} at {}x{} on the CPU", SIZE[0], SIZE[1]));
    at_most("with three slices and a glass brain", among, "a plain frame", plain, 1.3);
    at_most("trails on all fibres at once", together, "a plain frame", plain, 1.0);
    at_most("trails on fibres that start at random", staggered, "a plain frame", plain, 1.0);
}

fn files(variable: &str) -> Option<[String; 2]> {
    let files = std::env::var(variable).ok()?;
    Some(<[&str; 2]>::from(files.split_once(',').expect("it names two files")).map(String::from))
}

fn tractogram() -> (String, Scene) {
    if let Some([file, _]) = files("SPLINECAST_TRACTOGRAMS") {
        let name = std::path::Path::new(&file).file_stem().expect(VALID).display().to_string();
        return (name, Document::open(&file).expect(VALID).to_scene().expect(VALID));
    }
    ("fibres-200000".into(), fibres(200_000))
}

fn anatomy() -> (Mesh, Volume) {
    let (mesh, volume) = match files("SPLINECAST_ANATOMY") {
        Some([mesh, volume]) => (Mesh::open(mesh), Volume::open(volume)),
        None => (anatomy::cortex(), anatomy::scan()),
    };
    (mesh.expect(VALID), volume.expect(VALID))
}

/// The two come from different brains, so the fibres are moved into the mesh's box.
fn fitted(scene: &Scene, mesh: &Mesh) -> Scene {
    let points = || mesh.points().iter().map(|&point| DVec3::from(point));
    let min = points().fold(DVec3::MAX, DVec3::min);
    let max = points().fold(DVec3::MIN, DVec3::max);
    let bounds = scene.bounds().expect(VALID);
    let [least, greatest] = [bounds.min(), bounds.max()].map(|corner| DVec3::from(corner.xyz()));
    let moved = |point: [f64; 3]| (min + (DVec3::from(point) - least) * (max - min) / (greatest - least)).as_vec3();
    let mut coordinates: Vec<f32> = Vec::new();
    let mut offsets: Vec<usize> = vec![0];
    for (_, curve, _) in scene.iter() {
        coordinates.extend(curve.positions().flat_map(|point| moved(point).to_array()));
        offsets.push(coordinates.len() / 3);
    }
    let mut fitted = Scene::new();
    let stroke = Stroke::pixels(1.0).with_paint(Paint::Direction);
    fitted.add_many(Curve::polylines(&coordinates, 3, &offsets).expect(VALID), &stroke).expect(VALID);
    fitted
}

/// Each fibre is run through in this share of the whole time, from a random start.
fn timed(scene: &Scene, duration: f64) -> Scene {
    let mut random = fastrand::Rng::with_seed(1);
    let mut times: Vec<f64> = Vec::new();
    for (_, curve, _) in scene.iter() {
        let start = (1.0 - duration) * random.f64();
        let spans = (curve.point_count() - 1).max(1) as f64;
        times.extend((0..curve.point_count()).map(|point| start + duration * point as f64 / spans));
    }
    let mut timed = scene.clone();
    timed.set_values(&scene.ids().collect::<Vec<CurveId>>(), "time", &times).expect(VALID);
    timed
}
