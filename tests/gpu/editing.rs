//! Edits upload in proportion to the change, and leave the picture of a scene built afresh.

use fastrand::Rng;
use splinecast::{Camera, Color, Curve, CurveId, DrawOptions, Error, Lines, Raster, Scene, gpu::View};

use crate::{
    host::{Gpu, Host, SIZE, assert_same},
    scenes::*,
};

fn bytes_for(host: &mut Host, scene: &Scene, camera: &Camera) -> u64 {
    let before = host.stats().tessellation_number();
    host.frame(scene, camera);
    assert_eq!(host.stats().tessellation_number(), before + 1);
    host.stats().bytes_uploaded()
}

#[test]
fn uploads_are_in_proportion_to_the_change() {
    let Some(gpu) = Gpu::shared() else { return };
    let mut scene = Scene::new();
    let ids = scene.add_many(cubics(100_000, 3.0), &black(1.0)).unwrap();
    let long = scene.add(Curve::bspline(walk(&mut Rng::with_seed(1), 5000, 1.0)).unwrap(), black(1.0)).unwrap();
    let (mut host, camera) = (gpu.host(), Camera::flat([100.0, 100.0], [132.0, 124.0]));
    host.settled(&scene, &Camera::flat([90.0, 100.0], [122.0, 124.0]));
    assert!(host.stats().bytes_uploaded() > 100_000 * 64);

    let bytes = bytes_for(&mut host, &scene, &camera);
    assert!(bytes < 1024, "a camera move uploads {bytes} bytes");
    type Edit<'a> = &'a dyn Fn(&mut Scene) -> Result<(), Error>;
    let edits: [(&str, Edit); 8] = [
        ("move a point", &|scene| scene.set_control_point(ids[50_000], 1, [110.0, 110.0, 0.0])),
        ("move a point of a long curve", &|scene| scene.set_control_point(long, 2500, [110.0, 110.0, 0.0])),
        ("restyle", &|scene| scene.set_stroke(ids[7], black(4.0).with_color(Color::rgb(255, 0, 0)))),
        ("hide", &|scene| scene.set_visible(ids[8], false)),
        ("raise", &|scene| scene.bring_to_front(ids[9])),
        ("remove", &|scene| scene.remove(ids[10]).map(drop)),
        ("add", &|scene| scene.add(cubics(1, 9.0).remove(0), black(1.0)).map(drop)),
        ("move a group", &|scene| scene.update(&ids[100..120], |curve| curve.translated([5.0, 0.0, 0.0]))),
    ];
    for (name, edit) in edits {
        edit(&mut scene).unwrap();
        let bytes = bytes_for(&mut host, &scene, &camera);
        assert!(bytes < 4096, "to {name} uploads {bytes} bytes");
    }
}

#[test]
fn an_unchanged_frame_runs_no_compute_pass() {
    let Some(gpu) = Gpu::shared() else { return };
    let (mut host, scene) = (gpu.host(), assorted(1, 30));
    let first = host.settled(&scene, &page());
    let stats = host.stats();
    assert_eq!(host.uploaded.sync(&gpu.device, &gpu.queue, &scene.clone()), Ok(0));
    // Were anything recorded, dropping it would leave its report pending for good.
    drop(host.prepare(&scene, &page()));
    assert!(!host.view.needs_another_frame());
    assert_same(&first, &host.frame(&scene, &page()), 0, "unchanged");
    assert_eq!(host.stats(), stats);
}

fn edit_at_random(rng: &mut Rng, scene: &mut Scene, history: &mut Vec<Scene>) {
    let ids: Vec<CurveId> = scene.iter().map(|(id, ..)| id).collect();
    let id = ids[rng.usize(..ids.len())];
    let group: Vec<CurveId> = ids.iter().copied().filter(|_| rng.u32(..8) == 0).collect();
    match rng.u32(..12) {
        0 => scene.add(any_curve(rng), any_stroke(rng)).map(drop),
        1 => scene.add(Curve::polyline(walk(rng, 900, 5.0)).unwrap(), any_stroke(rng)).map(drop),
        2 => group.iter().skip(1).try_for_each(|&id| scene.remove(id).map(drop)),
        3 => scene.set_visible(id, !scene.is_visible(id).unwrap()),
        4 => scene.set_stroke(id, any_stroke(rng)),
        5 => group.iter().try_for_each(|&id| scene.bring_to_front(id)),
        6 => scene.set_curve(id, any_curve(rng)),
        7 => scene.set_control_point(id, 1, walk(rng, 1, 1.0)[0]),
        8 => scene.update(&group, |curve| curve.translated([7.0, -4.0, 0.0])),
        9 => {
            let moved: Vec<f64> =
                group.iter().flat_map(|&id| scene.curve(id).unwrap().coordinates()).map(|value| value * 0.97).collect();
            scene.set_coordinates(&group, &moved)
        }
        10 => return history.push(scene.clone()),
        _ => return history.pop().into_iter().for_each(|earlier| *scene = earlier),
    }
    .unwrap();
}

#[test]
fn random_edits_give_the_picture_of_a_scene_built_afresh() {
    let (Some(gpu), Some(tiny)) = (Gpu::shared(), Gpu::tiny()) else { return };
    let tiles = DrawOptions::default().with_raster(Raster::Tiles);
    // Tiles take hundreds of turns in tiny buffers, so there they draw only the frames that are compared.
    let lines = DrawOptions::default().with_lines(Lines::Native);
    for (seed, gpu, between) in [(1, &gpu, &tiles), (2, &tiny, &lines), (3, &tiny, &lines)] {
        let mut host = gpu.host();
        let (mut rng, mut scene, mut history) = (Rng::with_seed(seed), assorted(seed, 80), Vec::new());
        for round in 0..60 {
            (0..rng.u32(1..4)).for_each(|_| edit_at_random(&mut rng, &mut scene, &mut history));
            host.view.set_options(between.clone());
            let encoder = host.prepare(&scene, &page());
            host.gpu.finish(encoder);
            if round % 10 == 9 {
                let mut fresh = Scene::new();
                for (_, curve, stroke) in scene.iter().filter(|(id, ..)| scene.is_visible(*id).unwrap()) {
                    fresh.add(curve.clone(), stroke.clone()).unwrap();
                }
                let mut new_host = gpu.host();
                new_host.view.set_options(tiles.clone());
                host.view.set_options(tiles.clone());
                let what = format!("seed {seed}, round {round}");
                assert_same(&new_host.settled(&fresh, &page()), &host.settled(&scene, &page()), 0, &what);
            }
        }
    }
}

#[test]
fn a_scene_can_be_emptied_and_swapped() {
    let Some(gpu) = Gpu::shared() else { return };
    let (mut host, mut scene) = (gpu.host(), assorted(1, 10));
    host.frame(&scene, &page());
    for id in scene.iter().map(|(id, ..)| id).collect::<Vec<_>>() {
        scene.remove(id).unwrap();
    }
    assert!(host.settled(&scene, &page()).data().iter().all(|&channel| channel == 255));
    assert_eq!(host.stats().vertex_count(), 0);
    assert_same(&gpu.picture(&assorted(2, 10), &page()), &host.settled(&assorted(2, 10), &page()), 0, "another scene");
}

#[test]
fn several_views_share_one_upload() {
    let Some(gpu) = Gpu::shared() else { return };
    let (mut host, scene, close) = (gpu.host(), assorted(6, 40), Camera::flat([100.0, 80.0], [200.0, 155.0]));
    let mut encoder = host.prepare(&scene, &page());
    let mut second = View::new(&gpu.device, &gpu.renderer);
    second.prepare(&gpu.device, &gpu.queue, &mut encoder, &host.uploaded, &close, SIZE).unwrap();
    assert_same(&gpu.picture(&scene, &page()), &host.draw(encoder), 0, "first view");
    host.view = second;
    assert_same(&gpu.picture(&scene, &close), &host.draw(gpu.encoder()), 0, "second view");
}

#[test]
fn a_stale_id_is_an_error_and_a_failed_edit_changes_nothing() {
    let mut scene = Scene::new();
    let ids = scene.add_many(cubics(2, 9.0), &black(1.0)).unwrap();
    let kept = scene.curve(ids[0]).unwrap().clone();
    scene.remove(ids[1]).unwrap();
    scene.add(kept.clone(), black(1.0)).unwrap();
    let stale = Err(Error::StaleId(ids[1]));
    assert_eq!(scene.set_visible(ids[1], true), stale);
    assert_eq!(scene.bring_to_front(ids[1]), stale);
    assert_eq!(scene.update(&ids, |curve| curve.translated([1.0, 0.0, 0.0])), stale);
    assert!(scene.set_coordinates(&ids[..1], &[f64::NAN; 12]).is_err());
    assert_eq!(scene.curve(ids[0]), Ok(&kept));
    assert_eq!(assorted(1, 3).remove(ids[0]), Err(Error::StaleId(ids[0])));
}
