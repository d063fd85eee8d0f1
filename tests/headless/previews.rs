//! The share of a scene that stands in for it while the camera moves.

use std::time::Duration;

use splinecast::{Camera, Color, Colormap, Curve, Density, DrawOptions, Headless, Pacer, Scene, Stroke};

const SIZE: [u32; 2] = [200, 200];

/// 4,096 level lines of 64 spans, at random heights.
fn lines(stroke: &Stroke) -> Scene {
    let mut random = fastrand::Rng::with_seed(2);
    let mut line = |_| {
        let y = 200.0 * random.f64();
        Curve::polyline((0..=64).map(|at| [f64::from(at) * 200.0 / 64.0, y])).unwrap()
    };
    let mut scene = Scene::new();
    scene.add_many((0..4096).map(&mut line).collect(), stroke).unwrap();
    scene
}

/// A pacer after the whole scene has taken so many budgets.
fn pacer_after(scene: &Scene, budgets: f64) -> Pacer {
    let mut pacer = Pacer::default();
    assert!(pacer.preview(scene, &DrawOptions::default()).is_none());
    pacer.record(1.0, Pacer::BUDGET.mul_f64(budgets));
    pacer
}

fn mean_darkness(scene: &Scene, options: &DrawOptions) -> f64 {
    let image =
        Headless::cpu().with_options(options.clone()).render(scene, &Camera::flat([0, 0], [200, 200]), SIZE).unwrap();
    image.data().iter().step_by(4).map(|&red| 1.0 - f64::from(red) / 255.0).sum::<f64>() / 40_000.0
}

#[test]
fn a_preview_has_the_ink_of_the_whole() {
    let plain = DrawOptions::default();
    let density = plain
        .clone()
        .with_density(Density::Linear)
        .with_colormap(Colormap::from_colors(&[Color::WHITE, Color::BLACK]).unwrap())
        .with_color_range(0.0, 80.0);
    let faint = Stroke::pixels(1.0).with_color(splinecast::Color::BLACK.with_alpha(0.02));
    for (stroke, options) in
        [(faint, &plain), (Stroke::pixels(0.1).with_opacity(0.25), &plain), (Stroke::pixels(1.0), &density)]
    {
        let scene = lines(&stroke);
        let preview = pacer_after(&scene, 7.0).preview(&scene, options).unwrap();
        assert!(preview.share == 0.125 && (450..580).contains(&preview.scene.len()));
        let [shown, whole] = [mean_darkness(&preview.scene, &preview.options), mean_darkness(&scene, options)];
        assert!(whole > 0.2 && (shown / whole - 1.0).abs() < 0.15, "{stroke:?}: {shown} for {whole}");
    }
}

#[test]
fn the_share_follows_the_times_and_keeps_its_curves() {
    let scene = lines(&Stroke::default());
    let options = DrawOptions::default().with_color_by("y");
    let mut pacer = pacer_after(&scene, 1000.0);
    let few = pacer.preview(&scene, &options).unwrap();
    assert_eq!(few.share, 0.125, "it keeps 32,768 spans");
    let [low, high] = scene.value_range("y").unwrap().unwrap();
    assert_eq!(few.options, options.clone().with_color_range(low, high));

    pacer.record(few.share, Duration::ZERO);
    let more = pacer.preview(&scene, &options).unwrap();
    let mut curves = more.scene.iter().map(|(_, curve, _)| curve);
    assert!(more.share == 0.25 && few.scene.iter().all(|(_, own, _)| curves.any(|curve| curve == own)));
    pacer.record(1.0, Pacer::BUDGET);
    assert!(pacer.preview(&scene, &options).is_none());
}
