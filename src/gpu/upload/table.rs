//! An uploaded table of values, and the scale of its numbers.

use crate::{
    gpu::layout::MISSING,
    stroke::quantities::{Quantity, Source},
};

#[derive(Clone, Debug)]
pub struct ValueTable {
    pub buffer: wgpu::Buffer,
    pub scales: Vec<Scale>,
    /// What it was made for.
    pub(super) edits: u64,
    pub(super) channels: Vec<(String, Source)>,
}

/// A channel's numbers are stored as `(number - origin) / unit`.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub origin: f64,
    pub unit: f64,
}

impl Scale {
    pub fn of(quantity: &Quantity) -> Self {
        let [least, most] = quantity.range.unwrap_or_default();
        let origin = 0f64.clamp(least, most);
        let extent = (most - origin).max(origin - least);
        // Beside a fill value such as -3.4e38, real numbers would be too small for f32 as shares of the extent.
        let unit: f64 = if extent > 1e15 { extent / 1e15 } else { extent };
        // A length that counts as constant may still differ a little.
        Self { origin, unit: if unit > 0.0 { unit } else { origin.abs().max(1e-30) } }
    }

    #[inline]
    pub fn stored(self, number: f64) -> f32 {
        if number.is_nan() { MISSING } else { ((number - self.origin) / self.unit).clamp(-1e18, 1e18) as f32 }
    }
}
