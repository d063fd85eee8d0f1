//! Changes to the selected curves, and new curves.

use splinecast::{CurveId, Error, Family, Framing, Scene, Stroke, io::Item};

use super::{
    content::Change,
    draft::{Draft, curve_on},
    handle::Handle,
    pointer::Tool,
    points,
    selection::Selection,
    state::{Tab, Viewer},
};
use crate::overlays::visible_ids;

impl Viewer {
    /// Only a still of the hair can be edited. Its curves have other ids.
    pub fn pause(&mut self) {
        if self.content.playing().is_some() {
            let outcome = self.content.toggle_motion();
            self.check(outcome);
        }
    }

    pub fn select(&mut self, selection: Selection) {
        if !selection.is_empty() {
            self.tab = Tab::Curves;
        }
        self.selection = selection;
    }

    pub fn select_all(&mut self) {
        self.pause();
        let scene = self.shown();
        if self.mapping.keep.is_empty() && self.mapping.clip.is_empty() {
            return self.select(Selection::of(visible_ids(&scene).collect()));
        }
        // A box round a view of everything finds what the cuts leave.
        let (size, touching) = ([1000; 2], splinecast::Selection::Touching);
        let camera = Framing::default().camera(&scene, size);
        let found = scene.select_with(&camera, size, [[0.0; 2], size.map(f64::from)], touching, &self.options());
        if let Some(ids) = self.check(found) {
            self.select(Selection::of(ids));
        }
    }

    /// An edit that clears the last one's error, or shows its own.
    pub fn edit(&mut self, change: Change, edit: impl FnOnce(&mut Scene) -> Result<(), Error>) {
        let outcome = self.content.edit(change, edit);
        if self.check(outcome).is_some() {
            self.problem = None;
        }
    }

    pub fn restyle(&mut self, ids: &[CurveId], restyle: impl Fn(&Stroke) -> Stroke) {
        self.edit(Change::Curves, |scene| {
            // Neighbours are mostly alike, and then share one result.
            let mut last: Option<(Stroke, Stroke)> = None;
            for &id in ids {
                let old = scene.stroke(id)?;
                last.take_if(|(known, _)| known != old);
                let new = last.get_or_insert_with(|| (old.clone(), restyle(old))).1.clone();
                scene.set_stroke(id, new)?;
            }
            Ok(())
        });
    }

    /// Shows or hides each curve for which `wanted` has an answer.
    pub fn set_visible(&mut self, wanted: impl Fn(CurveId) -> Option<bool>) {
        let scene = self.content.scene();
        let differs = |&(id, visible): &(CurveId, bool)| scene.is_visible(id) != Ok(visible);
        let changes: Vec<(CurveId, bool)> =
            scene.iter().filter_map(|(id, ..)| Some((id, wanted(id)?))).filter(differs).collect();
        if !changes.is_empty() {
            self.edit(Change::Visibility, |scene| {
                changes.iter().try_for_each(|&(id, visible)| scene.set_visible(id, visible))
            });
        }
    }

    /// Shows only these curves, which are in rising order; or all, if that is how it is.
    pub fn solo(&mut self, ids: &[CurveId]) {
        let is_solo = visible_ids(self.content.scene()).eq(ids.iter().copied());
        self.set_visible(|id| Some(is_solo || ids.binary_search(&id).is_ok()));
    }

    /// The selected point, or else the selected curves.
    pub fn delete(&mut self) {
        let ids = self.selection.ids().clone();
        if let Some((id, handle)) = self.selection.single().zip(self.selection.handle) {
            let outcome = self.content.edit(Change::Curves, |scene| -> anyhow::Result<()> {
                Ok(scene.set_curve(id, points::deleted(scene.curve(id)?, handle.index())?)?)
            });
            self.check(outcome);
            // A point stays selected, so that the next Delete does not take the whole curve.
            self.selection.handle = Some(Handle::Point(handle.index()));
        } else if !ids.is_empty() {
            self.edit(Change::Members, |scene| ids.iter().try_for_each(|&id| scene.remove(id).map(drop)));
        }
    }

    /// On the selected curve: near `place`, or else after the selected point.
    pub fn insert_point(&mut self, place: Option<[f64; 3]>) {
        let (Some(id), handle) = (self.selection.single(), self.selection.handle) else { return };
        let outcome = self.content.edit(Change::Curves, |scene| -> anyhow::Result<usize> {
            let curve = scene.curve(id)?;
            let place: Vec<f64> = place.map_or_else(
                || {
                    let points: Vec<&[f64]> = curve.control_points().collect();
                    let at = handle.map_or(points.len() / 2, Handle::index).min(points.len() - 1);
                    let mut others = points[at..].iter().chain(points[..at].iter().rev());
                    let other = others.find(|other| **other != points[at]).unwrap_or(&points[at]);
                    points[at].iter().zip(*other).map(|(a, b)| a.midpoint(*b)).collect()
                },
                |place| place[..curve.dimension()].to_vec(),
            );
            let (curve, point) = points::inserted(curve, &place)?;
            scene.set_curve(id, curve)?;
            Ok(point)
        });
        if let Some(point) = self.check(outcome) {
            self.selection.handle = Some(Handle::Point(point));
        }
    }

    /// The new curve will be like the selected one, in style and layer.
    pub fn start_drawing(&mut self) {
        self.pause();
        let model = self.selection.ids().first().copied();
        let stroke = model.and_then(|id| self.content.scene().stroke(id).ok()).cloned().unwrap_or_default();
        let layer = model.and_then(|id| self.content.item(id)?.layer()).map(Into::into);
        (self.tool, self.selection) = (Tool::Draw(Draft { points: Vec::new(), stroke, layer }), Selection::default());
        self.tab = Tab::Curves;
        self.hold_camera();
    }

    pub fn finish_drawing(&mut self, closed: bool) {
        let Tool::Draw(draft) = &self.tool else { return };
        let needs_four = !closed && matches!(self.family, Family::BSpline | Family::Beta | Family::Basis);
        let least: usize = if needs_four { 4 } else { 2 };
        let mut add = || -> anyhow::Result<CurveId> {
            anyhow::ensure!(draft.points.len() >= least, "this curve needs at least {least} points");
            let item = Item::new(curve_on(self.family, &draft.points, closed)?, draft.stroke.clone());
            Ok(self.content.add_drawn(draft.layer.iter().fold(item, |item, layer| item.with_layer(layer)))?)
        };
        let added = add();
        self.content.end_gesture();
        if let Some(id) = self.check(added) {
            (self.tool, self.problem) = (Tool::Select, None);
            self.select(Selection::of(vec![id]));
        }
    }
}
