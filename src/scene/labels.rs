//! The names and layers of a scene's curves.

use std::sync::Arc;

use super::{CurveId, Scene, entry::Labels};
use crate::Error;

impl Scene {
    /// The name of the curve with this id, if it has one.
    #[inline]
    pub fn name(&self, id: CurveId) -> Result<Option<&str>, Error> {
        Ok(self.entry(id)?.labels.as_ref().and_then(|labels| labels.name.as_deref()))
    }

    /// The layer of the curve with this id, if it is on one.
    #[inline]
    pub fn layer(&self, id: CurveId) -> Result<Option<&str>, Error> {
        Ok(self.entry(id)?.labels.as_ref().and_then(|labels| labels.layer.as_deref()))
    }

    /// Names a curve, or takes its name away.
    pub fn set_name(&mut self, id: CurveId, name: Option<&str>) -> Result<(), Error> {
        self.relabel(&[id], |labels| labels.name = name.map(Arc::from))
    }

    /// Puts curves on a layer, or on none.
    pub fn set_layer(&mut self, ids: &[CurveId], layer: Option<&str>) -> Result<(), Error> {
        let layer: Option<Arc<str>> = layer.map(Arc::from);
        self.relabel(ids, |labels| labels.layer.clone_from(&layer))
    }

    fn relabel(&mut self, ids: &[CurveId], change: impl Fn(&mut Labels)) -> Result<(), Error> {
        ids.iter().try_for_each(|&id| self.entry(id).map(drop))?;
        let mut latest: Option<Arc<Labels>> = None;
        for &id in ids {
            self.edit(id, |entry| {
                let mut labels: Labels = entry.labels.as_deref().cloned().unwrap_or_default();
                change(&mut labels);
                entry.labels = labels.shared(&mut latest);
            })?;
        }
        Ok(())
    }
}
