//! What each style of stroke adds to a frame.

use splinecast::{Arrows, Cap, Color, DrawOptions, Headless, Join, Paint, Scene, Stroke, Units};

use crate::{
    VALID,
    common::{
        at_most, best_of,
        workloads::{SIZE, flat_camera, strands},
    },
    offscreen::{Harness, OffscreenView},
    picture::{faults, read_back},
};

const ROUNDS: u32 = 3;
const LIMIT: f64 = 3.0;

pub fn beside_plain_strokes(gpu: &Harness, count: usize) {
    let plain = strands(count);
    let stroke: &Stroke = plain.iter().next().expect("there are strands").2;
    let ramp = [Color::rgba(255, 0, 0, 128), Color::rgba(0, 0, 255, 128)];
    let of_svg = stroke.clone().with_width(2.0).with_units(Units::World).with_cap(Cap::Butt).with_join(Join::Miter);
    for (style, stroke) in [
        ("3 px", stroke.clone().with_width(3.0)),
        ("a gradient", stroke.clone().with_paint(Paint::Gradient(&ramp))),
        ("dashes", stroke.clone().with_dashes(&[6.0, 4.0])),
        ("a taper", stroke.clone().with_widths(&[3.0, 0.2])),
        ("arrowheads", stroke.clone().with_arrows(Arrows::End)),
        ("SVG's caps and joins", of_svg),
    ] {
        let mut styled = Scene::new();
        styled.add_many(plain.iter().map(|(_, curve, _)| curve.clone()).collect::<Vec<_>>(), &stroke).expect(VALID);
        let [mut view, mut plain_view] = [&styled, &plain]
            .map(|scene| OffscreenView::new(gpu, scene, &flat_camera(0), SIZE, DrawOptions::default()).expect(VALID));
        let on_cpu = |scene: &Scene, frame: u32| Headless::cpu().render(scene, &flat_camera(frame), SIZE).expect(VALID);
        let [gpu_time, gpu_plain] = best_of(
            ROUNDS,
            [&mut |frame| view.frame(&flat_camera(frame)).expect(VALID), &mut |frame| {
                plain_view.frame(&flat_camera(frame)).expect(VALID)
            }],
        );
        let [cpu_time, cpu_plain] =
            best_of(ROUNDS, [&mut |frame| drop(on_cpu(&styled, frame)), &mut |frame| drop(on_cpu(&plain, frame))]);
        assert_eq!(faults(&read_back(gpu, &view.target), &on_cpu(&styled, ROUNDS)), None);
        at_most(&format!("strands-{count} with {style}, on the GPU"), gpu_time, "plain strokes", gpu_plain, LIMIT);
        at_most(&format!("strands-{count} with {style}, on the CPU"), cpu_time, "plain strokes", cpu_plain, LIMIT);
    }
}
