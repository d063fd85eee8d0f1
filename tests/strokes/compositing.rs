//! The nearer stroke lies on top, and sums are kept in f32.

use splinecast::{Camera, Cap, Color, Curve, Join, Stroke};

use crate::picture::{BLUE, Easel, RED, black, level, line, pixels};

#[test]
fn the_nearer_stroke_is_on_top_at_every_width_and_opacity() {
    let Some(easel) = super::easel().map(Easel::in_space) else { return };
    for (width, join) in [(2.0, Join::Round), (9.0, Join::Round), (9.0, Join::Miter)] {
        let [red, blue] = [RED, BLUE].map(|color| black(width).with_color(color).with_join(join));
        easel.crossing((2.0, red.clone()), (3.0, blue.clone())).assert_color(100, 75, RED);
        easel.crossing((3.0, red.clone()), (2.0, blue.clone())).assert_color(100, 75, BLUE);
        easel.crossing((2.7, red.clone()), (2.7, blue.clone())).assert_color(100, 75, BLUE);

        let glass = |stroke: &Stroke| stroke.clone().with_opacity(0.5);
        easel.crossing((2.0, glass(&red)), (3.0, blue.clone())).assert_color(100, 75, [128, 0, 128]);
        easel.crossing((2.0, red.clone()), (3.0, glass(&blue))).assert_color(100, 75, RED);
        easel.crossing((2.0, glass(&red)), (3.0, glass(&blue))).assert_color(100, 75, [191, 64, 128]);
        easel.crossing((2.0, red.with_dashes(&[25.0, 25.0])), (3.0, blue)).assert_color(100, 75, BLUE);
    }
}

#[test]
fn a_soft_edge_lies_over_what_is_behind_it() {
    let Some(easel) = super::easel().map(Easel::in_space) else { return };
    for (width, y) in [(1.0, 74), (9.0, 70)] {
        let picture = easel.crossing((2.0, black(width).with_color(RED)), (3.0, black(9.0).with_color(BLUE)));
        picture.assert_color(100, y, [128, 0, 128]);
    }
}

#[test]
fn a_parallel_view_from_behind_shows_the_other_stroke() {
    let Some(easel) = super::easel() else { return };
    let bars = [([[-1.0, 0.0, 0.1], [1.0, 0.0, 0.1]], RED), ([[0.0, -1.0, 0.0], [0.0, 1.0, 0.0]], BLUE)];
    let bars = bars.map(|(points, color)| (line(&points), black(2.0).with_color(color)));
    for (z, color) in [(4.0, RED), (-4.0, BLUE)] {
        let camera = Camera::perspective([0.0, 0.0, z], [0.0; 3]).with_orthographic(true);
        easel.with_camera(camera).draw_all(&bars).assert_color(100, 75, color);
    }
}

#[test]
fn wide_strokes_cut_through_each_other_within_a_tile() {
    let Some(easel) = super::easel() else { return };
    let easel =
        easel.with_camera(Camera::perspective([0.0, 0.0, 75.0], [0.0; 3]).with_fov(90.0).with_orthographic(true));
    // The red one is nearer to the right of x = 103, which is no edge of a tile.
    let red = (line(&[[-60.0, 0.0, -31.5], [60.0, 0.0, 28.5]]), black(20.0).with_color(RED));
    let blue = (line(&[[0.0, -60.0, 0.0], [0.0, 60.0, 0.0]]), black(40.0).with_color(BLUE));
    for curves in [[red.clone(), blue.clone()], [blue, red]] {
        let picture = easel.draw_all(&curves);
        for (x, y) in (82..118).flat_map(|x| (66..84).map(move |y| (x, y))) {
            picture.assert_color(x, y, if x < 103 { BLUE } else { RED });
        }
    }
}

#[test]
fn thin_and_translucent_strokes_change_places_within_a_tile() {
    let Some(easel) = super::easel() else { return };
    let easel =
        easel.with_camera(Camera::perspective([0.0, 0.0, 75.0], [0.0; 3]).with_fov(90.0).with_orthographic(true));
    // They run along one line away from the eye, and the red one is nearer to the right of x = 102.
    let red = line(&[[-20.0, 0.0, -33.0], [20.0, 0.0, 27.0]]);
    let blue = line(&[[-20.0, 0.0, -22.0], [-3.0, 0.0, -5.0], [20.0, 0.0, 18.0]]);
    for (width, opacity, [left, right]) in [(2.0, 1.0, [BLUE, RED]), (8.0, 0.5, [[128, 64, 191], [191, 64, 128]])] {
        let stroke = black(width).with_opacity(opacity);
        let curves = [(red.clone(), stroke.clone().with_color(RED)), (blue.clone(), stroke.with_color(BLUE))];
        let picture = easel.draw_all(&curves);
        for x in 82..118 {
            picture.assert_color(x, 75, if x < 102 { left } else { right });
        }
    }
}

#[test]
fn a_translucent_halo_round_a_core_has_no_ticks() {
    let Some(easel) = super::easel().map(Easel::in_space) else { return };
    let points: Vec<[f64; 3]> =
        (0..=23).map(|index| f64::from(index) / 23.0).map(|t| [3.0 * t - 1.0, 0.0, -1.0 - 2.0 * t]).collect();
    for widths in [[2.5, 2.0], [12.0, 4.0]] {
        let [halo, core] = widths.map(|width| black(width).with_opacity(0.5));
        let picture = easel.draw_all(&[(line(&points), halo.with_color(RED)), (line(&points), core.with_color(BLUE))]);
        for x in 30..145 {
            picture.assert_color(x, 75, [128, 64, 191]);
        }
    }
}

#[test]
fn faint_coats_add_up() {
    let Some(easel) = super::easel() else { return };
    let dash = line(&[[99.0, 75.0], [102.0, 75.0]]);
    for (count, opacity) in [(3000, 0.005), (1000, 0.001), (5000, 1e-4)] {
        let stroke = black(2.0).with_color([255, 128, 48]).with_opacity(opacity);
        let covered = 1.0 - (1.0 - f64::from(opacity)).powi(count);
        let expected = [255.0, 128.0, 48.0].map(|level: f64| (255.0 + (level - 255.0) * covered).round() as u8);
        easel.draw_all(&vec![(dash.clone(), stroke); count as usize]).assert_color(100, 75, expected);
    }
}

#[test]
fn a_curve_that_crosses_itself_is_one_coat() {
    let Some(easel) = super::easel() else { return };
    let eight = line(&[[20.0, 20.0], [180.0, 130.0], [180.0, 20.0], [20.0, 130.0]]);
    for width in [2.0, 12.0] {
        let picture = easel.draw(&eight, &black(width).with_opacity(0.4));
        assert!(pixels().all(|[x, y]| picture.ink(x, y) < 0.41), "{}", picture.keep("eight"));
        picture.assert_color(100, 75, [153; 3]);
    }
}

#[test]
fn the_passes_of_a_hairline_fill_the_pixels_that_they_cross() {
    let Some(easel) = super::easel() else { return };
    let hatch = Curve::polyline((0..400).map(|i| [96.0 + 0.02 * f64::from(i), if i % 2 == 0 { 60.0 } else { 90.0 }]));
    easel.draw(&hatch.unwrap(), &black(0.2)).assert_color(100, 75, [0; 3]);
}

#[test]
fn a_dense_polyline_looks_like_its_chord() {
    let Some(easel) = super::easel() else { return };
    let dense = Curve::polyline((0..=16_000).map(|i| [20.0 + 0.01 * f64::from(i), 75.0])).unwrap();
    for stroke in
        [black(0.4), black(1.5).with_cap(Cap::Round), Stroke::pixels(9.0).with_color(Color::rgba(0, 0, 0, 99))]
    {
        easel.draw(&dense, &stroke).assert_matches(&easel.draw(&level(), &stroke), 0.01, "dense");
    }
}
