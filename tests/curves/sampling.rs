//! Sampling and flattening.

use splinecast::{Curve, Sample, Sampling};

use crate::{oracle::distance_to_segment, support::*};

#[track_caller]
fn assert_ends(curve: &Curve, samples: &[Sample]) {
    assert_eq!(samples[0].t..=samples[samples.len() - 1].t, curve.domain());
    assert!(!curve.is_closed() || samples[0].point == samples[samples.len() - 1].point);
    assert!(samples.is_sorted_by(|a, b| a.t <= b.t));
}

#[track_caller]
pub fn assert_adjoining(curve: &Curve, pixels: &[Sample]) {
    let apart = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    pixels.windows(2).for_each(|pair| assert_eq!(apart(&pair[0].point, &pair[1].point), 1.0));
    for pixel in pixels {
        assert!(pixel.point.iter().all(|value| value.fract() == 0.0));
        assert!(apart(&pixel.point, &curve.point(pixel.t)) <= 0.5 + 1e-9);
        assert_near(&[pixel.error], &[distance(&pixel.point, &curve.point(pixel.t))], 1e-9);
    }
    assert!(apart(&pixels[0].point, &curve.point(f64::MIN)) <= 0.5);
    assert!(apart(&pixels[pixels.len() - 1].point, &curve.point(f64::MAX)) <= 0.5);
}

#[test]
fn counted_points_are_evenly_spaced() {
    for curve in [1, 2, 7].into_iter().flat_map(every_family) {
        let (samples, length) = (curve.sample(&Sampling::count(12)).unwrap(), curve.length());
        assert_eq!(samples.len(), 12);
        assert_ends(&curve, &samples);
        for pair in samples.windows(2) {
            assert_relative(curve.length_between(pair[0].t, pair[1].t), length / 11.0, 2e-9);
            assert_near(&pair[1].point, &curve.point(pair[1].t), 1e-10);
            assert!(pair[1].error <= 2e-12 * length);
        }
    }
}

#[test]
fn spaced_points_keep_to_their_range() {
    for curve in every_family(3) {
        let cuts: Vec<f64> = across(&curve, 7).collect();
        let samples = curve.sample(&Sampling::spacing(3.0).with_range(cuts[1]..=cuts[5])).unwrap();
        assert_eq!(
            (samples[0].t, samples.len()),
            (cuts[1], (curve.length_between(cuts[1], cuts[5]) / 3.0) as usize + 1)
        );
        samples.windows(2).for_each(|pair| assert_relative(curve.length_between(pair[0].t, pair[1].t), 3.0, 2e-9));
    }
    let line = Curve::polyline([0.0, 0.3]).unwrap();
    assert_ends(&line, &line.sample(&Sampling::spacing(0.1)).unwrap());
}

#[test]
fn close_points_are_no_more_than_needed() {
    for curve in every_family(2) {
        let samples = curve.sample(&Sampling::max_distance(2.0)).unwrap();
        assert_ends(&curve, &samples);
        assert_eq!(samples.len(), (curve.length() / 2.0).ceil() as usize + 1);
        assert!(samples.windows(2).all(|pair| distance(&pair[0].point, &pair[1].point) <= 2.0));
    }
}

#[test]
fn pixels_adjoin() {
    let spike = Curve::bezier([[0, 0], [50, 100], [100, 0]]).unwrap().with_weights([1.0, 1e4, 1.0]).unwrap();
    for curve in [1, 2, 3].into_iter().flat_map(every_family).chain([spike]) {
        assert_adjoining(&curve, &curve.sample(&Sampling::pixels()).unwrap());
    }
}

#[test]
fn pixels_make_thin_lines_and_sharp_corners() {
    let count = |points: &[[i32; 2]]| Curve::polyline(points).unwrap().sample(&Sampling::pixels()).unwrap().len();
    (0..=40).for_each(|rise| assert_eq!(count(&[[0, 0], [40, rise]]), 41, "rise {rise}"));
    assert_eq!(count(&[[0, 0], [5, 0], [5, 5], [0, 5]]), 16);
}

#[test]
fn strips_change_at_a_jump() {
    for curve in jumping() {
        let strips =
            |samples: Vec<Sample>| samples.chunk_by(|a, b| a.strip == b.strip).map(<[_]>::len).collect::<Vec<_>>();
        assert_eq!(strips(curve.sample(&Sampling::count(5)).unwrap()), [2, 3]);
        assert_eq!(strips(curve.sample(&Sampling::max_distance(2.0)).unwrap()), [3, 4]);
        assert_eq!(strips(curve.sample(&Sampling::pixels()).unwrap()), [4, 6]);
        assert_eq!(strips(curve.sample(&Sampling::pixels().with_range(1.0..=2.0)).unwrap()), [6]);
        assert_eq!(strips(curve.flatten(0.1).unwrap().collect()), [2, 2]);
        assert_eq!(curve.lines(0.1).unwrap().count(), 2);
    }
}

#[test]
fn a_curve_of_no_length_can_be_sampled() {
    for dot in [Curve::bezier([[5, 5]]).unwrap(), Curve::catmull_rom([[5, 5]; 6]).unwrap()] {
        let rules = [Sampling::count(4), Sampling::spacing(1.0), Sampling::max_distance(1.0), Sampling::pixels()];
        for (rule, count) in rules.iter().zip([4, 1, 2, 1]) {
            let points: Vec<_> = dot.sample(rule).unwrap().into_iter().map(|sample| sample.point).collect();
            assert_eq!(points, vec![[5, 5].into(); count]);
        }
    }
}

#[test]
fn flattening_keeps_the_tolerance() {
    let overshoot = Curve::bezier([[0, 10], [-10, 10], [180, 10], [60, 10]]).unwrap();
    let spike = Curve::bezier([[0, 0], [50, 100], [100, 0]]).unwrap().with_weights([1.0, 1e4, 1.0]).unwrap();
    for curve in every_family(3).into_iter().chain([overshoot, spike]) {
        let vertices: Vec<Sample> = curve.flatten(0.05).unwrap().collect();
        assert_ends(&curve, &vertices);
        for [from, to] in vertices.windows(2).map(|pair| [&pair[0], &pair[1]]) {
            assert!(to.error <= 0.05);
            for point in curve.points((0..=16).map(|step| from.t + (to.t - from.t) * f64::from(step) / 16.0)) {
                assert!(distance_to_segment(&point, &from.point, &to.point) <= to.error + 1e-9);
            }
        }
    }
}

#[test]
fn straightness_is_that_of_the_curve_and_not_its_control_points() {
    let arch = Curve::bezier([[0, 0], [3, 2], [10, 0]]).unwrap();
    assert!(arch.is_straight(1.0001) && !arch.is_straight(0.9999));
    assert!(Curve::bspline([[0.0, 0.0], [0.1, 0.3], [0.4, 1.2], [0.5, 1.5], [0.9, 2.7]]).unwrap().is_straight(0.0));
    assert!(!Curve::bezier([[0, 0], [30, 0], [10, 0]]).unwrap().is_straight(1.0));
    assert!(!arch.is_straight(f64::NAN) && arch.is_straight(f64::INFINITY));
}
