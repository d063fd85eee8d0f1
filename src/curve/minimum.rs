//! The global minimum of a function along a span, by branch and bound.

use super::{Span, bernstein::Values};

/// The least value so far, and its local parameter in the span that gave it.
#[derive(Clone, Copy)]
pub(super) struct Minimum {
    pub value: f64,
    pub at: f64,
}

/// Enough halvings, at one in three cuts, to exhaust the parameter's digits.
const MAX_DEPTH: usize = 160;

impl Minimum {
    /// Lowers this to the function's minimum on the span, if that is less.
    ///
    /// `coefficients` gives the function's Bézier coefficients on a part of the span: they bound
    /// it, and the outer two are its values at the ends. `slack` is the gain worth looking for.
    pub fn search(&mut self, span: Span, coefficients: impl Fn(&Span) -> Values, slack: impl Fn(f64) -> f64) {
        let mut waiting: Vec<(Span, [f64; 2], usize)> = Vec::new();
        let mut next = Some((span, [0.0, 1.0], 0));
        while let Some((part, [start, end], depth)) = next.take().or_else(|| waiting.pop()) {
            let values = coefficients(&part);
            let last = values.len() - 1;
            for (value, at) in [(values[0], start), (values[last], end)] {
                if value < self.value {
                    *self = Self { value, at };
                }
            }
            let Some(lowest) = (1..last).min_by(|&a, &b| values[a].total_cmp(&values[b])) else { continue };
            if values[lowest] >= self.value - slack(self.value) || depth == MAX_DEPTH {
                continue;
            }
            // Where the derivative's polygon crosses zero: this converges as fast as Newton's method.
            let (fall, rise) = (values[lowest - 1] - values[lowest], values[lowest + 1] - values[lowest]);
            let guess = ((lowest - 1) as f64 + fall / (fall + rise)) / (last - 1) as f64;
            let cut = if depth % 3 == 2 || !(guess > 0.0 && guess < 1.0) { 0.5 } else { guess };
            let middle = start + (end - start) * cut;
            waiting.push((part.clone().after(cut), [middle, end], depth + 1));
            next = Some((part.before(cut), [start, middle], depth + 1));
        }
    }
}
