//! A fast way to the length of the commonest spans: quadratics and cubics in the plane.
//!
//! As a complex number their velocity is a quadratic, and its two roots are the only places where
//! the speed is not analytic. The error of Gauss's rule is set by the largest ellipse, with its foci
//! at the ends of a panel, that holds no root. So panels can be sized beforehand, with no estimate.

use glam::DVec2;

/// The 24-point Gauss-Legendre rule on 0 to 1.
#[rustfmt::skip]
const NODES: [f64; 24] = [
    0.00240639000148932, 0.012635722014345251, 0.030862723998633622, 0.056792236497799485, 0.08999900701304854,
    0.12993790421072282, 0.17595317403151223, 0.22728926430558022, 0.2831032461869774, 0.3424786601519183,
    0.40444056626319186, 0.4679715535686972, 0.5320284464313028, 0.5955594337368082, 0.6575213398480817,
    0.7168967538130225, 0.7727107356944197, 0.8240468259684878, 0.8700620957892772, 0.9100009929869515,
    0.9432077635022005, 0.9691372760013663, 0.9873642779856547, 0.9975936099985107,
];
#[rustfmt::skip]
const WEIGHTS: [f64; 24] = [
    0.0061706148999936, 0.014265694314466832, 0.022138719408709904, 0.02964929245771839, 0.03667324070554015,
    0.04309508076597664, 0.04880932605205694, 0.05372213505798282, 0.0577528340268628, 0.060835236463901696,
    0.06291872817341415, 0.06396909767337608, 0.06396909767337608, 0.06291872817341415, 0.060835236463901696,
    0.0577528340268628, 0.05372213505798282, 0.04880932605205694, 0.04309508076597664, 0.03667324070554015,
    0.02964929245771839, 0.022138719408709904, 0.014265694314466832, 0.0061706148999936,
];

/// The ellipse's long axis, in panels. Its two half axes then sum to 1.62 half panels, and the
/// error is a small multiple of 1.62⁻⁴⁸, which is 1e-10.
const ELLIPSE: f64 = 1.12;
/// A panel this narrow holds too little length to matter, so it may step over a cusp.
const NARROWEST: f64 = 1e-5;

/// The length of a polynomial span in two dimensions, if it has three or four control points.
#[inline]
pub(super) fn length(coordinates: &[f64]) -> Option<f64> {
    let edge =
        |index: usize| DVec2::from_slice(&coordinates[2 * index + 2..]) - DVec2::from_slice(&coordinates[2 * index..]);
    let velocity: [DVec2; 3] = match coordinates.len() {
        6 => [2.0 * edge(0), 2.0 * (edge(1) - edge(0)), DVec2::ZERO],
        8 => [3.0 * edge(0), 6.0 * (edge(1) - edge(0)), 3.0 * (edge(2) - edge(1) - (edge(1) - edge(0)))],
        _ => return None,
    };
    // Finding the roots takes fourth powers, which would overflow.
    let scale = velocity[0].abs().max(velocity[1].abs()).max(velocity[2].abs()).max_element().max(f64::MIN_POSITIVE);
    let [c, b, a] = velocity.map(|coefficient| coefficient * (1.0 / scale));
    let roots = roots(a, b, c);
    let (mut start, mut length): (f64, f64) = (0.0, 0.0);
    while start < 1.0 {
        let widest = roots.map(|root| {
            let to_root = root - DVec2::new(start, 0.0);
            (ELLIPSE * to_root.length() - to_root.x) * (2.0 / (ELLIPSE * ELLIPSE - 1.0))
        });
        // `min` passes over the NaN of a root that does not exist.
        let width = 1f64.min(widest[0]).min(widest[1]).max(NARROWEST).min(1.0 - start);
        length += width * mean_speed(a * (width * width), (b + 2.0 * start * a) * width, c + (b + a * start) * start);
        start += width;
    }
    Some(scale * length)
}

/// The mean of |a·t² + b·t + c| from 0 to 1.
#[inline]
fn mean_speed(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    let mut terms: [f64; 24] = [0.0; 24];
    for ((term, t), weight) in terms.iter_mut().zip(&NODES).zip(&WEIGHTS) {
        let (x, y) = (c.x + t * (b.x + t * a.x), c.y + t * (b.y + t * a.y));
        *term = weight * (x * x + y * y).sqrt();
    }
    let lanes: [f64; 4] = std::array::from_fn(|lane| (0..6).map(|row| terms[4 * row + lane]).sum());
    (lanes[0] + lanes[2]) + (lanes[1] + lanes[3])
}

/// The roots of a·z² + b·z + c, with vectors as complex numbers. `rotate` is their product.
#[inline]
fn roots(a: DVec2, b: DVec2, c: DVec2) -> [DVec2; 2] {
    let square = b.rotate(b) - 4.0 * a.rotate(c);
    let larger = ((square.length() + square.x.abs()) / 2.0).sqrt();
    let smaller = square.y / (2.0 * larger).max(1e-80);
    let root = if square.x >= 0.0 { DVec2::new(larger, smaller) } else { DVec2::new(smaller, larger) };
    // Of the two signs, this one cancels nothing.
    let half_sum = -0.5 * (b + root * root.dot(b).signum());
    let divide = |top: DVec2, bottom: DVec2| top.rotate(DVec2::new(bottom.x, -bottom.y)) / bottom.length_squared();
    [divide(half_sum, a), divide(c, half_sum)]
}
