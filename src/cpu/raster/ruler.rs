//! True arc length along a curve, whichever parts of it are in view.

use glam::DVec3;

use crate::{
    Curve,
    curve::Span,
    subdivide::{horner::Horner, hull::Hull},
};

pub(super) struct Ruler<'a> {
    curve: &'a Curve,
    /// The arc length at the start of each span, and last the whole length.
    starts: Vec<f64>,
}

impl<'a> Ruler<'a> {
    pub fn new(curve: &'a Curve) -> Self {
        let mut starts = vec![0.0];
        curve.spans().for_each(|span| starts.push(starts[starts.len() - 1] + span.length_between(0.0, 1.0)));
        Self { curve, starts }
    }

    pub fn length(&self) -> f64 {
        self.starts[self.starts.len() - 1]
    }

    /// The arc length at `local` in the span with this index.
    pub fn arc_at(&self, index: usize, span: &Span, local: f64) -> f64 {
        match local {
            ..=0.0 => self.starts[index],
            1.0.. => self.starts[index + 1],
            _ => self.starts[index] + span.length_between(0.0, local),
        }
    }

    /// The world point and the parameter at an arc length.
    pub fn locate(&self, arc: f64) -> (DVec3, f64) {
        let index = self.starts[1..self.starts.len() - 1].partition_point(|&start| start <= arc);
        let (span, length) = (self.curve.span(index), self.starts[index + 1] - self.starts[index]);
        let (mut low, mut high) = ((0.0, self.starts[index] - arc), (1.0, self.starts[index + 1] - arc));
        let mut local = if high.1 <= 0.0 { 1.0 } else { 0.0 };
        // False position closes in fast, and halving in turn with it is sure to.
        for round in (0..100).take_while(move |_| low.1 < 0.0 && high.1 > 0.0) {
            let share = if round % 3 == 2 { 0.5 } else { low.1 / (low.1 - high.1) };
            local = low.0 + (high.0 - low.0) * share;
            let excess = self.arc_at(index, &span, local) - arc;
            if excess.abs() <= 1e-9 * length {
                break;
            }
            *(if excess < 0.0 { &mut low } else { &mut high }) = (local, excess);
        }
        (Horner::new(&Hull::new(&span)).point(local), self.curve.parameter(index, local))
    }
}
