//! Where the control points of live curves are.

use std::sync::Arc;

use glam::DVec3;

/// Where a live curve's points are.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "gpu"), allow(dead_code))]
pub(crate) struct LiveSlot {
    pub batch: Arc<LiveBatch>,
    pub first_point: u32,
}

#[derive(Debug)]
#[cfg_attr(not(feature = "gpu"), allow(dead_code))]
pub(crate) struct LiveBatch {
    pub origin: DVec3,
    /// The points as first given: offsets from the origin, and weights.
    pub points: Vec<[f32; 4]>,
}
