//! Horner's rule in the Bernstein basis, which stays accurate at any degree and with any weights.

use glam::{DVec3, DVec4, Vec4Swizzles};
use smallvec::SmallVec;

use super::hull::Hull;

/// A span that is ready to be evaluated.
pub(crate) struct Horner {
    origin: DVec3,
    /// The homogeneous control points, each times its binomial coefficient.
    terms: SmallVec<[DVec4; 6]>,
}

impl Horner {
    pub fn new(hull: &Hull) -> Self {
        let (degree, mut binomial) = (hull.degree(), 1.0);
        let terms = hull.points.iter().enumerate().map(|(i, point)| {
            let term = *point * binomial;
            binomial = binomial * (degree - i) as f64 / (i + 1) as f64;
            term
        });
        Self { origin: hull.origin, terms: terms.collect() }
    }

    /// The world point at `local`, from 0 to 1.
    pub fn point(&self, local: f64) -> DVec3 {
        self.origin + self.offset(local)
    }

    /// The point at `local` as an offset from the span's origin.
    pub fn offset(&self, local: f64) -> DVec3 {
        // The ratio stays at most 1, and the factor that this leaves out cancels against w.
        let sum = if local <= 0.5 {
            let ratio = local / (1.0 - local);
            self.terms.iter().rev().fold(DVec4::ZERO, |sum, term| sum * ratio + *term)
        } else {
            let ratio = (1.0 - local) / local;
            self.terms.iter().fold(DVec4::ZERO, |sum, term| sum * ratio + *term)
        };
        sum.xyz() / sum.w
    }
}
