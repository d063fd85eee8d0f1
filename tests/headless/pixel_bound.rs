//! Under any camera, what can be seen of a curve is within a quarter pixel of its polyline.

use glam::{DMat4, DVec3, DVec4, Vec4Swizzles};
use splinecast::{Camera, Curve, DepthDirection, Quality};

use crate::{curves::*, support::back_ends};

const SIZE: [u32; 2] = [800, 600];
const HALF: DVec3 = DVec3::new(400.0, 300.0, 0.0);

/// Projects with a plain matrix, as a host would.
struct Screen {
    clip_from_world: DMat4,
}

impl Screen {
    fn clip(&self, point: DVec3) -> DVec4 {
        self.clip_from_world * point.extend(1.0)
    }

    fn pixel(&self, point: DVec3) -> Option<DVec3> {
        let clip = self.clip(point);
        (clip.xy().abs().max_element() <= clip.w && (0.0..=clip.w).contains(&clip.z))
            .then(|| clip.xyz() / clip.w * HALF)
    }

    /// The part of a segment in front of the eye.
    fn segment(&self, ends: [DVec3; 2]) -> Option<[DVec3; 2]> {
        let [a, b] = ends.map(|end| self.clip(end));
        let least = 1e-7 * a.w.max(b.w);
        let cut = |end: DVec4, other: DVec4| end.lerp(other, ((least - end.w) / (other.w - end.w)).max(0.0));
        let ends = [(a, b), (b, a)].map(|(end, other)| if end.w < least { cut(end, other) } else { end });
        (least > 0.0).then(|| ends.map(|end| end.xyz() / end.w * HALF))
    }
}

/// Looks at each curve at 2,001 parameters, or at as many within `range`.
fn assert_true(curves: Vec<Curve>, camera: Camera, most_vertices: usize, range: Option<[f64; 2]>) {
    let matrix = camera.clip_from_world(SIZE, DepthDirection::Reversed).unwrap();
    let (scene, screen) = (scene_of(curves), Screen { clip_from_world: DMat4::from_cols_array_2d(&matrix) });
    for headless in back_ends() {
        let polylines = headless.tessellate(&scene, Quality::Tolerance(0.25).in_view(&camera, SIZE)).unwrap();
        let mut seen = 0;
        for (id, curve, _) in scene.iter() {
            let segments = segments(&polylines, id);
            for t in dense(curve, 2000).map(|t| range.map_or(t, |[from, to]| from + (to - from) * t)) {
                let Some(pixel) = screen.pixel(point_at(curve, t)) else { continue };
                let own = segments.partition_point(|(_, range)| range[1] < t);
                let nearby = segments.iter().skip(own.saturating_sub(2)).take(5);
                let on_screen = nearby.filter_map(|&(ends, _)| screen.segment(ends));
                let off = on_screen.map(|ends| distance_to_segment(pixel, ends)).fold(f64::INFINITY, f64::min);
                assert!(off <= 0.25, "{off} px off at {t} on {:?}, {camera:?}: {curve:?}", headless.adapter());
                seen += 1;
            }
        }
        assert!(seen > 100, "only {seen} points are in view");
        let count = polylines.vertex_count();
        assert!(count <= most_vertices, "{count} vertices on {:?}", headless.adapter());
    }
}

fn among_the_curves() -> Camera {
    Camera::perspective([5.0, -3.0, 10.0], [40.0, 10.0, -60.0])
}

#[test]
fn flat() {
    for seed in 0..3 {
        assert_true(every_family(seed, 2), Camera::flat([-160.0, -120.0], [160.0, 120.0]), 10_000, None);
        assert_true(every_family(seed, 2), Camera::flat([0.0, 0.0], [20.0, 15.0]).with_y_down(true), 10_000, None);
    }
}

#[test]
fn stretched() {
    for (scales, shift) in [([3.0, 1.0], 0.0), ([1e-2, 1e4], 0.0), ([1e5, 1e-6], 1.7e9), ([1e-9, 1e9], 0.0)] {
        let placed = |curve: &Curve| curve.scaled(scales).unwrap().translated([shift, 0.0]).unwrap();
        let [min, max] = [-1.0, 1.0].map(|side| [shift + side * 160.0 * scales[0], side * 120.0 * scales[1]]);
        let curves = every_family(0, 2).iter().map(placed).collect();
        assert_true(curves, Camera::flat(min, max).with_stretch(true), 15_000, None);
    }
    for orthographic in [false, true] {
        let camera = Camera::perspective([150.0, 120.0, 260.0], [0.0; 3]).with_orthographic(orthographic);
        assert_true(every_family(1, 3), camera.with_aspect(0.05), 20_000, None);
    }
}

#[test]
fn perspective_and_orthographic() {
    for (seed, orthographic) in [(0, false), (1, false), (2, true)] {
        let camera = Camera::perspective([150.0, 120.0, 260.0], [0.0; 3]).with_orthographic(orthographic);
        assert_true(every_family(seed, 3), camera, 10_000, None);
    }
}

#[test]
fn eye_among_the_curves() {
    for (seed, near) in [(0, 0.5), (1, 20.0), (2, 1e-3), (3, 0.1)] {
        assert_true(every_family(seed, 3), among_the_curves().with_near(near).with_fov(90.0), 20_000, None);
    }
}

#[test]
fn host_matrices() {
    let view = DMat4::from_rotation_y(0.4) * DMat4::from_translation(DVec3::new(-5.0, 3.0, -10.0));
    let (near, far) = (0.5, 80.0);
    // Depth is (a·z + b) / -z: finite, finite and reversed, infinite, infinite and reversed.
    let finite = far / (far - near);
    for (a, b) in [(-finite, -near * finite), (finite - 1.0, near * finite), (-1.0, -near), (0.0, near)] {
        let lens = DMat4::from_cols(DVec4::X * 0.9, DVec4::Y * 1.2, DVec4::new(0.1, 0.0, a, -1.0), DVec4::Z * b);
        assert_true(every_family(4, 3), Camera::from_matrix((lens * view).to_cols_array_2d()), 20_000, None);
    }
    let parallel = DMat4::from_translation(DVec3::Z * 0.5) * DMat4::from_scale(DVec3::new(0.01, 0.02, -0.01));
    assert_true(every_family(4, 3), Camera::from_matrix((parallel * view).to_cols_array_2d()), 20_000, None);
}

#[test]
fn cusps_and_reversals() {
    let cusp = Curve::bezier([[-140.0, -110.0], [140.0, 110.0], [-140.0, 110.0], [140.0, -110.0]]).unwrap();
    let reversal = Curve::bezier([[0.0, 0.0], [300.0, 0.0], [-300.0, 0.0], [10.0, 0.0]]).unwrap();
    let heavy = Curve::bezier([[-100.0, 0.0], [0.0, 100.0], [100.0, 0.0]]).unwrap().with_weights([1, 1000, 1]).unwrap();
    let curves = vec![cusp, reversal, heavy];
    assert_true(curves.clone(), Camera::flat([-160.0, -120.0], [160.0, 120.0]), 3_000, None);
    assert_true(curves, Camera::perspective([50.0, -200.0, 150.0], [0.0; 3]), 3_000, None);
}

#[test]
fn through_the_eye() {
    let curve = Curve::bezier([[-3.0, 1.0, -30.0], [1.0, -1.0, -10.0], [-1.0, 1.0, 10.0], [3.0, -1.0, 30.0]]).unwrap();
    let camera = Camera::perspective([0.0; 3], [0.0, 0.0, -1.0]).with_near(1e-3);
    assert_true(vec![curve.clone()], camera, 1_000, None);
    assert_true(vec![curve], camera, 1_000, Some([0.499, 0.5]));
}

#[test]
fn zoomed_10_000_times() {
    for curve in every_family(5, 2).into_iter().filter(|curve| curve.domain() == (0.0..=1.0) && curve.degree() > 1) {
        let (centre, half) = (point_at(&curve, 0.37), DVec3::new(0.016, 0.012, 0.0));
        let range = Some([0.3698, 0.3702]);
        assert_true(vec![curve.clone()], Camera::flat(centre - half, centre + half), 1_000, range);
        assert_true(vec![curve], Camera::perspective(centre + DVec3::new(0.0, 0.01, 0.03), centre), 1_000, range);
    }
}

#[test]
fn a_millimetre_at_1e7() {
    let (centre, half) = (DVec3::new(9_500_000.125, 5_400_000.5, 0.0), DVec3::splat(1.0 / 512.0));
    let place = |curve: &Curve| curve.scaled([1e-5; 2]).unwrap().translated([centre.x, centre.y]).unwrap();
    let mut curves: Vec<Curve> = every_family(6, 2).iter().map(place).collect();
    curves.insert(0, Curve::bezier([[8.5e6, 5.4e6], [8.5e6 + 5.0, 5.4e6 + 9.0], [8.5e6 + 9.0, 5.4e6]]).unwrap());
    assert_true(curves, Camera::flat(centre - half, centre + half), 10_000, None);
}

#[test]
fn curves_outside_cost_nothing() {
    let mut curves: Vec<Curve> = every_family(7, 2).iter().map(|c| c.translated([1000.0, 0.0]).unwrap()).collect();
    curves.push(Curve::polyline([[0.0, 0.0], [10.0, 10.0]]).unwrap());
    assert_true(curves, Camera::flat([-160.0, -120.0], [160.0, 120.0]), 2, None);
}
