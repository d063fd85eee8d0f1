//! Bad input gets an error that names its cause.

use std::fmt::Debug;

use splinecast::{Curve, CurveError, EllipticalArc, LengthOptions, Sampling};

const POINTS: [[i32; 2]; 4] = [[0, 0], [10, 12], [20, 24], [30, 6]];

#[track_caller]
fn says<T: Debug>(result: Result<T, CurveError>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn constructors_refuse_what_cannot_be_drawn() {
    let cubic = Curve::bezier(POINTS).unwrap();
    says(Curve::nurbs(2, POINTS, [0, 0, 0, 2, 1, 3, 3]), "knot 4");
    says(Curve::nurbs(2, POINTS, [0.0, 0.0, 0.0, f64::NAN, 1.0, 1.0, 1.0]), "knot 3");
    says(Curve::nurbs(3, POINTS, [0, 0, 0, 1, 1, 1]), "expected 8 knots");
    says(Curve::nurbs(2, POINTS, [1; 7]), "domain is empty");
    says(Curve::nurbs_clamped(usize::MAX, POINTS), "degree");
    says(Curve::bezier(vec![[0, 0]; 514]), "degree 513");
    says(Curve::bezier(&POINTS[..0]), "at least 1");
    says(Curve::bspline(&POINTS[..3]), "at least 4 points");
    says(Curve::bezier_chain(2, POINTS), "leave 1 over");
    says(Curve::polyline([vec![0, 0], vec![1]]), "point 1 has 1 coordinates");
    says(Curve::polyline([0.0, f64::NAN]), "finite");
    says(Curve::hermite(POINTS, &POINTS[..3]), "tangents");
    says(Curve::beta(POINTS, 1.0, -12.0), "divide by zero");
    says(Curve::basis(POINTS, [[0.0; 4]; 4], 0), "step");
    says(Curve::catmull_rom(POINTS).unwrap().with_alpha(2.0), "alpha");
    says(Curve::path([]), "at least one piece");
    says(Curve::spline_through(&POINTS[..0]), "at least 1");
    says(cubic.with_weights([1, 0, 1, 1]), "weight 1");
    says(cubic.with_weights([1.0, 1e12, 1.0, 1.0]), "largest weight");
    says(cubic.with_closed(true), "cannot be closed");
    says(cubic.with_knots([0, 1]), "has no knots");
    says(EllipticalArc::circular([0, 0], 1.0, [[1, 1], [2, 2]], 0.0, 1.0), "parallel");
    says(Curve::elliptical_arc([0, 0], [1, 0], [0, 1], 0.0, 1e30), "sweep");
}

#[test]
fn queries_and_edits_refuse_bad_arguments() {
    let cubic = Curve::bezier(POINTS).unwrap();
    says(cubic.nearest([1, 2, 3]), "expected 2 coordinates");
    says(cubic.nearest([1.0, f64::NAN]), "finite");
    says(cubic.derivative(0.5, usize::MAX), "order");
    says(cubic.with_weights([1, 9, 1, 1]).unwrap().derivative(0.0, 500), "too large");
    says(cubic.power_coefficients(1), "no span 1");
    says(cubic.scaled(1e200), "coordinate");
    says(cubic.translated([1, 2, 3]), "offset");
    says(cubic.rotated(f64::NAN), "angle");
    says(cubic.rotated_about_axis([0.0; 3], 1.0), "axis");
    says(cubic.with_dimension(0), "at least one coordinate");
    says(cubic.elevated(2), "degree 2");
    says(cubic.section(0.7..=0.2), "range");
    says(cubic.measure(&LengthOptions::default().with_accuracy(0.0)), "accuracy");
    says(cubic.sample(&Sampling::count(1)), "at least 2");
    says(cubic.sample(&Sampling::spacing(f64::NAN)), "spacing");
    says(cubic.sample(&Sampling::max_distance(-1.0)), "distance");
}

#[test]
fn absurd_counts_are_refused() {
    let cubic = Curve::bezier(POINTS).unwrap();
    for rule in [Sampling::count(usize::MAX), Sampling::spacing(1e-30), Sampling::max_distance(5e-324)] {
        says(cubic.sample(&rule), "too many");
    }
    says(cubic.scaled(1e18).unwrap().sample(&Sampling::pixels()), "too many");
    says(cubic.translated([1e19, 0.0]).unwrap().sample(&Sampling::pixels()), "pixel");
    says(cubic.polyline_length(usize::MAX), "too many");
    says(cubic.flatten(1e-30).map(Iterator::count), "finer than f64");
    says(Curve::bspline(POINTS.repeat(1000)).unwrap().flatten(1e-9).map(Iterator::count), "too many");
}
