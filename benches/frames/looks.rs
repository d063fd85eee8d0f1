//! What values, lighting and density add to a frame.

use splinecast::{Density, DrawOptions, Headless, Shading};

use crate::{
    VALID,
    common::{
        at_most, best_of,
        fibres::{fibres, fibres_camera},
        workloads::SIZE,
    },
    offscreen::{Harness, OffscreenView},
    picture::{faults, read_back},
};

/// The looks differ from a plain frame by less than the times of a few rounds differ from each other.
const ROUNDS: u32 = 24;

pub fn beside_plain_frames(gpu: &Harness, count: usize) {
    let (mut scene, plain) = (fibres(count), DrawOptions::default());
    let ids: Vec<_> = scene.iter().map(|(id, ..)| id).collect();
    for id in ids {
        let curve = scene.curve(id).expect("it is in the scene");
        let ramp: Vec<f64> = (0..curve.control_points().len()).map(|index| index as f64).collect();
        scene.set_curve(id, curve.with_values("step", &ramp).expect("one for each point")).expect(VALID);
    }
    for (look, options, limit) in [
        ("colour by value", plain.clone().with_color_by("step"), 1.15),
        ("tubes with occlusion", plain.clone().with_shading(Shading::Tubes).with_occlusion(1.0), 2.0),
        ("density", plain.clone().with_density(Density::Log), 1.0),
    ] {
        let [mut view, mut plain_view] = [&options, &plain]
            .map(|options| OffscreenView::new(gpu, &scene, &fibres_camera(0), SIZE, options.clone()).expect(VALID));
        let on_cpu = |options: &DrawOptions, frame: u32| {
            Headless::cpu().with_options(options.clone()).render(&scene, &fibres_camera(frame), SIZE).expect(VALID)
        };
        let [gpu_time, gpu_plain] = best_of(
            ROUNDS,
            [&mut |frame| view.frame(&fibres_camera(frame)).expect(VALID), &mut |frame| {
                plain_view.frame(&fibres_camera(frame)).expect(VALID)
            }],
        );
        // Apart from the GPU's, so that neither of the two always follows other work.
        let [cpu_time, cpu_plain] =
            best_of(ROUNDS, [&mut |frame| drop(on_cpu(&options, frame)), &mut |frame| drop(on_cpu(&plain, frame))]);
        assert_eq!(faults(&read_back(gpu, &view.target), &on_cpu(&options, ROUNDS)), None);
        at_most(&format!("fibres-{count}, {look}, on the GPU"), gpu_time, "a plain frame", gpu_plain, limit);
        at_most(&format!("fibres-{count}, {look}, on the CPU"), cpu_time, "a plain frame", cpu_plain, limit);
    }
}
