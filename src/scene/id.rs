//! The name of a curve in a scene.

/// Names a curve in a [`Scene`](crate::Scene), and in clones made since it was added. An id is never reused, not
/// even after going back to an earlier clone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct CurveId {
    pub(super) index: u64,
    pub(super) issuer: u64,
}

impl CurveId {
    /// How many curves had been added to the scene before this one.
    pub fn index(self) -> u64 {
        self.index
    }
}
