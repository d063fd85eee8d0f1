//! A picture does not depend on how many segments stand for a line, or on where its vertices fall.

use splinecast::{Camera, Cap, Color, Curve, DrawOptions, Headless, Image, Join, Scene, Shading, Stroke};

use crate::support::{assert_same_pixels, back_ends, differing_pixels};

const SIZE: [u32; 2] = [150, 100];

fn polyline(segments: u32, point: impl Fn(f64) -> [f64; 3]) -> Curve {
    let shares: Vec<f64> = (0..=segments).map(|index| f64::from(index) / f64::from(segments)).collect();
    Curve::polyline(shares.iter().map(|&share| point(share))).unwrap().with_values("v", &shares).unwrap()
}

fn scene_of(curve: Curve, stroke: &Stroke) -> Scene {
    let mut scene = Scene::new();
    scene.add(curve, stroke.clone()).unwrap();
    scene
}

fn drawn(headless: &Headless, scene: &Scene, camera: &Camera, options: &DrawOptions) -> Image {
    let image = headless.clone().with_options(options.clone()).render(scene, camera, SIZE).unwrap();
    assert!(image.data().iter().filter(|&&level| level < 200).count() > 200, "it is blank");
    image
}

#[test]
fn short_segments_that_are_merged_stay_on_their_curve_in_perspective() {
    let helix = polyline(600, |share| [(12.0 * share).cos(), 2.0 * share - 1.0, (12.0 * share).sin()]);
    let (scene, camera) = (scene_of(helix, &Stroke::pixels(1.5)), Camera::perspective([2.0, 2.0, 3.5], [0.0; 3]));
    for headless in back_ends() {
        // Nothing is merged where there is a clipping plane, though it cuts nothing.
        let both = [DrawOptions::default(), DrawOptions::default().with_clip([1.0, 0.0, 0.0, 1e4])];
        let [merged, whole] = both.map(|options| drawn(&headless, &scene, &camera, &options));
        let worst = merged.data().iter().zip(whole.data()).map(|(a, b)| a.abs_diff(*b)).max().unwrap();
        assert!(worst <= 64, "{worst} levels on {headless:?}");
    }
}

#[test]
fn a_width_by_value_is_linear_in_the_world() {
    let (camera, stroke) = (Camera::perspective([0, 0, 1], [0, 0, 0]), Stroke::default().with_color(Color::BLACK));
    let options = DrawOptions::default().with_width_by("v", 30.0, 1.0);
    let receding = |segments| polyline(segments, |s| [0.1 - 0.6 * s, 0.6 * s - 0.1, 0.6 - 6.0 * s]);
    for headless in back_ends() {
        let both = [1, 100].map(|count| drawn(&headless, &scene_of(receding(count), &stroke), &camera, &options));
        // The middle is where the two differ most, if the width is linear on the screen.
        let [one, many] = both.map(|image| (0..SIZE[0]).filter(|&x| image.pixel(x, 64).to_array()[0] < 128).count());
        assert!(one > 20 && one.abs_diff(many) <= 2, "{one} and {many} px on {headless:?}");
    }
}

#[test]
fn a_cut_on_a_vertex_or_a_seam_is_like_one_beside_it() {
    let stroke = Stroke::pixels(14.0).with_color(Color::BLACK).with_join(Join::Miter);
    let zigzag = Curve::polyline([[0, 0], [1, 1], [2, 0], [3, 1], [4, 0]]).unwrap();
    let diamond = Curve::polyline([[1, 0], [2, 1], [3, 0], [2, -1]]).unwrap().with_closed(true).unwrap();
    let camera = Camera::flat([-0.5, -1.5], [4.5, 1.5]);
    for (curve, name, [low, high]) in [(zigzag, "x", [1.0, 3.0]), (diamond, "y", [-2.0, 0.0])] {
        for headless in back_ends() {
            let [on_it, beside] = [0.0, 1e-3].map(|inset| {
                let options = DrawOptions::default().with_keep(name, low + inset, high - inset);
                drawn(&headless, &scene_of(curve.clone(), &stroke), &camera, &options)
            });
            assert_same_pixels(&on_it, &beside, 16, format!("{name} on {headless:?}"));
        }
    }
}

#[test]
fn a_broad_stroke_has_an_even_density_however_short_its_segments() {
    let stroke = Stroke::pixels(24.0).with_cap(Cap::Butt);
    for (headless, segments) in back_ends().iter().flat_map(|headless| [(headless, 40), (headless, 400)]) {
        let arc = polyline(segments, |share| [35.0 * (4.0 * share).cos(), 35.0 * (4.0 * share).sin(), 0.0]);
        let sums = headless.density(&scene_of(arc, &stroke), &Camera::flat([-75, -50], [75, 50]), SIZE).unwrap();
        let (most, total) = (sums.iter().copied().fold(0.0, f32::max), sums.iter().sum::<f32>() / (24.0 * 140.0));
        assert!(most < 1.1 && (total - 1.0).abs() < 0.02, "{most} and {total} for {segments} on {headless:?}");
    }
}

#[test]
fn a_tube_shows_no_ribs() {
    let (camera, options) =
        (Camera::perspective([0, 0, 3], [0, 0, 0]).with_fov(70.0), DrawOptions::default().with_shading(Shading::Tubes));
    let rod = |segments| polyline(segments, |share| [1.5, -0.8, 1.0 - 5.0 * share]);
    for (headless, opacity) in back_ends().iter().flat_map(|headless| [(headless, 1.0), (headless, 0.7)]) {
        let stroke = Stroke::pixels(16.0).with_color([200, 90, 20]).with_opacity(opacity);
        let [one, many] = [1, 12].map(|count| drawn(headless, &scene_of(rod(count), &stroke), &camera, &options));
        // A rib would cross the tube, which is 16 pixels wide. A joint may only show in a pixel of its outline.
        let differing = differing_pixels(&many, &one, 12);
        assert!(many.compare(&one, 12).is_match() && differing.len() < 8, "{differing:?} at {opacity} on {headless:?}");
    }
}
