//! Batches, reuse, the choice of back end, and refusals.

use std::{
    ops::ControlFlow,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use splinecast::{Backend, Camera, Curve, CurveId, DrawOptions, Error, Polylines, Quality, Scene};

use crate::{curves::*, support::back_ends};

fn arches(count: usize) -> Scene {
    scene_of(vec![Curve::bezier([[0.0, 0.0], [1.0, 2.0], [3.0, 1.0]]).unwrap(); count])
}

#[test]
fn batches_join_up_to_the_whole() {
    let long = Curve::bspline(points(&mut fastrand::Rng::with_seed(1), 600, 3)).unwrap();
    let scene = scene_of(every_family(1, 3).into_iter().chain([long]).chain(every_family(2, 2)));
    for headless in back_ends() {
        let (mut joined, mut count): (Vec<(CurveId, Vec<_>)>, _) = (Vec::new(), 0);
        let receive = |batch: &Polylines, continues: bool| {
            for (index, strip) in batch.strips().enumerate() {
                if index > 0 || !continues {
                    joined.push((strip.curve(), Vec::new()));
                }
                joined.last_mut().unwrap().1.extend(strip.vertices());
            }
            count += 1;
            ControlFlow::Continue(())
        };
        headless.tessellate_in_batches(&scene, Quality::Segments(1000), receive).unwrap();
        let whole = headless.tessellate(&scene, Quality::Segments(1000)).unwrap();
        assert!(whole.strips().map(|strip| (strip.curve(), strip.vertices().collect::<Vec<_>>())).eq(joined));
        assert!(count > 2 || headless.adapter().is_some());
    }
}

#[test]
fn a_flag_interrupts_the_work() {
    let (scene, camera) = (arches(3), Camera::flat([0.0, 0.0], [3.0, 2.0]));
    for headless in back_ends() {
        let flag = Arc::new(AtomicBool::new(false));
        let headless = headless.with_options(DrawOptions::default().with_interrupt(Arc::clone(&flag)));
        assert!(headless.tessellate(&scene, Quality::Segments(4)).is_ok());
        flag.store(true, Ordering::Relaxed);
        assert_eq!(headless.tessellate(&scene, Quality::Segments(4)).err(), Some(Error::Interrupted));
        if cfg!(feature = "raster") {
            assert_eq!(headless.render(&scene, &camera, [16, 16]).err(), Some(Error::Interrupted));
        }
    }
}

#[test]
fn a_receiver_can_stop() {
    for headless in back_ends() {
        let mut calls = 0;
        let stop = |_: &Polylines, _| {
            calls += 1;
            ControlFlow::Break(())
        };
        headless.tessellate_in_batches(&arches(1000), Quality::Segments(65_536), stop).unwrap();
        assert_eq!(calls, 1);
    }
}

#[test]
fn reused_polylines_hold_only_the_new_result() {
    let (large, small) = (scene_of((0..40).flat_map(|seed| every_family(seed, 3))), arches(3));
    let mut polylines = Polylines::new();
    for (headless, scene) in back_ends().iter().flat_map(|on| [&large, &small, &large].map(|scene| (on, scene))) {
        headless.tessellate_into(scene, Quality::Tolerance(2.0), &mut polylines).unwrap();
        assert!(polylines == headless.tessellate(scene, Quality::Tolerance(2.0)).unwrap());
        assert!(polylines.strips().map(|strip| strip.curve()).eq(scene.iter().map(|(id, ..)| id)));
    }
}

#[test]
fn impossible_requests_are_refused_before_any_batch() {
    let never = |_: &Polylines, _| -> ControlFlow<()> { panic!("a batch came") };
    for headless in back_ends() {
        let refusal = |scene: &Scene, quality| headless.tessellate_in_batches(scene, quality, never).unwrap_err();
        assert!(matches!(refusal(&arches(1), Quality::Tolerance(1e-30)), Error::ToleranceUnreachable { .. }));
        assert!(matches!(refusal(&arches(1), Quality::Tolerance(0.0)), Error::BadSetting { .. }));
        assert!(matches!(refusal(&arches(1), Quality::Segments(u32::MAX)), Error::OverLimit { .. }));
        assert!(matches!(refusal(&arches(70_000), Quality::Segments(65_536)), Error::OverLimit { .. }));
        let too_many = headless.tessellate(&arches(3_000), Quality::Segments(65_536));
        assert!(matches!(too_many, Err(Error::OverLimit { .. })));
        let too_large = headless.render(&arches(1), &Camera::flat([0.0; 2], [1.0; 2]), [32_768; 2]);
        assert!(matches!(too_large, Err(Error::OverLimit { .. })));
    }
}

#[test]
fn the_gpu_refuses_a_tolerance_that_f32_cannot_hold() {
    for gpu in back_ends().iter().filter(|headless| headless.adapter().is_some()) {
        let refusal = gpu.tessellate(&arches(1), Quality::Tolerance(1e-10));
        assert!(matches!(refusal, Err(Error::ToleranceUnreachable { .. })));
    }
}

#[test]
fn back_ends_parse() {
    assert_eq!(["auto", "GPU", "cpu"].map(|name| name.parse()), [Backend::Auto, Backend::Gpu, Backend::Cpu].map(Ok));
    assert!("vulkan".parse::<Backend>().unwrap_err().to_string().contains("vulkan"));
}
