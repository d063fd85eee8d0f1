//! The selected curves, and the selected handle of a single one.

use std::sync::Arc;

use splinecast::{CurveId, Scene};

use super::handle::Handle;

/// Clones are cheap, and so is comparing them.
#[derive(Clone, Default, PartialEq)]
pub struct Selection {
    /// In rising order.
    ids: Arc<Vec<CurveId>>,
    pub handle: Option<Handle>,
}

impl Selection {
    pub fn of(mut ids: Vec<CurveId>) -> Self {
        ids.sort_unstable();
        ids.dedup();
        Self { ids: ids.into(), handle: None }
    }

    pub fn ids(&self) -> &Arc<Vec<CurveId>> {
        &self.ids
    }

    pub fn is_empty(&self) -> bool {
        self.ids.is_empty()
    }

    pub fn contains(&self, id: CurveId) -> bool {
        self.ids.binary_search(&id).is_ok()
    }

    pub fn single(&self) -> Option<CurveId> {
        if let [only] = self.ids[..] { Some(only) } else { None }
    }

    pub fn with(&self, more: &[CurveId]) -> Self {
        Self::of([&self.ids[..], more].concat())
    }

    /// With these curves added, or taken out if it has them all. They are in rising order.
    pub fn toggled(&self, ids: &[CurveId]) -> Self {
        if !ids.iter().all(|&id| self.contains(id)) {
            return self.with(ids);
        }
        Self::of(self.ids.iter().copied().filter(|id| ids.binary_search(id).is_err()).collect())
    }

    /// Forgets the curves and the handle that the scene no longer has.
    pub fn keep_to(&mut self, scene: &Scene) {
        if self.ids.iter().any(|&id| scene.curve(id).is_err()) {
            *self = Self::of(self.ids.iter().copied().filter(|&id| scene.curve(id).is_ok()).collect());
        }
        let points = self.single().and_then(|id| scene.curve(id).ok()).map_or(0, |curve| curve.point_count());
        self.handle = self.handle.filter(|_| points > 0).map(|handle| match handle.index() < points {
            true => handle,
            false => Handle::Point(points - 1),
        });
    }
}
