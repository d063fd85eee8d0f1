//! Samples of a large file, for a view to show while the rest is read.

use std::{fmt, sync::Arc};

use super::Document;
use crate::Orientation;

/// Fewer points are read before a sample of them could be drawn.
const LEAST_POINTS: usize = 2_000_000;
const SAMPLED_POINTS: usize = 250_000;

#[derive(Clone)]
pub(super) struct Glimpses(pub Arc<dyn Fn(Document) + Send + Sync>);

impl Glimpses {
    /// A function to call with a tractogram as it grows. It shows it whenever its points have doubled, so that the
    /// samples cost little beside the reading.
    pub fn of_tractogram(&self) -> impl FnMut(&Document) {
        let mut next: usize = LEAST_POINTS;
        let mut counted: usize = 0;
        let mut points: usize = 0;
        move |document| {
            points += document.items[counted..].iter().map(|item| item.curve.point_count()).sum::<usize>();
            counted = document.items.len();
            if points < next {
                return;
            }
            next = points.saturating_mul(2);
            let step = points / SAMPLED_POINTS;
            let sample: Document = document.items.iter().step_by(step).cloned().collect();
            self.0(sample.with_units(document.units()).with_orientation(Orientation::Anatomical));
        }
    }
}

impl fmt::Debug for Glimpses {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Glimpses")
    }
}
