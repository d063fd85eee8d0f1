//! A function that hears how far long work has got.

use std::{fmt, sync::Arc};

#[derive(Clone, Default)]
pub(crate) struct Progress(pub Option<Arc<dyn Fn(f64) + Send + Sync>>);

impl Progress {
    /// `share` runs from 0 to 1.
    #[cfg_attr(not(feature = "raster"), allow(dead_code))]
    pub fn report(&self, share: f64) {
        if let Some(report) = &self.0 {
            report(share);
        }
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Progress")
    }
}

/// Options are equal if they give the same result.
impl PartialEq for Progress {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
