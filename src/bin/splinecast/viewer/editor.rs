//! The tool, the selection, and the changes that they make to the curves.

use splinecast::{CurveId, Error, Family, Framing, Stroke};

use super::{
    content::{Change, Content},
    draft::{Draft, curve_on},
    handle::Handle,
    pointer::{Pointer, Tool},
    points,
    selection::Selection,
    shown::{Sight, visible_ids},
};

pub struct Editor {
    pub pointer: Pointer,
    pub tool: Tool,
    /// Of the curves that are drawn.
    pub family: Family,
    pub selection: Selection,
    /// Whether the user has just picked something, which the panel should show.
    pub has_news: bool,
}

impl Default for Editor {
    fn default() -> Self {
        Self {
            pointer: Pointer::default(),
            tool: Tool::Select,
            family: Family::CatmullRom,
            selection: Selection::default(),
            has_news: false,
        }
    }
}

impl Editor {
    /// Lets go of all that belongs to the curves that were shown.
    pub fn reset(&mut self) {
        self.selection = Selection::default();
        self.tool = Tool::Select;
        self.pointer.drag = None;
    }

    pub fn draft(&self) -> Option<&Draft> {
        if let Tool::Draw(draft) = &self.tool { Some(draft) } else { None }
    }

    pub fn select(&mut self, selection: Selection) {
        self.has_news |= !selection.is_empty();
        self.selection = selection;
    }

    /// Selects what is visible and not cut away.
    pub fn select_all(&mut self, sight: &Sight, has_cuts: bool) -> Result<(), Error> {
        const SIZE: [u32; 2] = [1000; 2];
        let scene = &sight.scene;
        let ids: Vec<CurveId> = if has_cuts {
            // A box round a view of everything finds what the cuts leave.
            let camera = Framing::default().camera(scene, SIZE);
            let corners = [[0.0; 2], SIZE.map(f64::from)];
            scene.select_with(&camera, SIZE, corners, splinecast::Selection::Touching, &sight.options)?
        } else {
            visible_ids(scene).collect()
        };
        self.select(Selection::of(ids));
        Ok(())
    }

    /// Deletes the selected point, or else the selected curves.
    pub fn delete(&mut self, content: &mut Content) -> anyhow::Result<()> {
        let ids = self.selection.ids().clone();
        let Some((id, handle)) = self.selection.single().zip(self.selection.handle) else {
            return Ok(
                content.edit(Change::Members, |scene| ids.iter().try_for_each(|&id| scene.remove(id).map(drop)))?
            );
        };
        // A point stays selected, so that the next Delete does not take the whole curve.
        self.selection.handle = Some(Handle::Point(handle.index()));
        content
            .edit(Change::Curves, |scene| Ok(scene.set_curve(id, points::deleted(scene.curve(id)?, handle.index())?)?))
    }

    /// Inserts a point in the selected curve: near `place`, or else after the selected point.
    pub fn insert_point(&mut self, content: &mut Content, place: Option<[f64; 3]>) -> anyhow::Result<()> {
        let Some(id) = self.selection.single() else { return Ok(()) };
        let curve = content.scene().curve(id)?;
        let after_the_selected = || -> Vec<f64> {
            let points: Vec<&[f64]> = curve.control_points().collect();
            let at = self.selection.handle.map_or(points.len() / 2, Handle::index).min(points.len() - 1);
            let mut others = points[at..].iter().chain(points[..at].iter().rev());
            let other = others.find(|other| **other != points[at]).unwrap_or(&points[at]);
            points[at].iter().zip(*other).map(|(a, b)| a.midpoint(*b)).collect()
        };
        let place: Vec<f64> = place.map_or_else(after_the_selected, |place| place[..curve.dimension()].to_vec());
        let (curve, point) = points::inserted(curve, &place)?;
        content.edit(Change::Curves, |scene| scene.set_curve(id, curve))?;
        self.selection.handle = Some(Handle::Point(point));
        Ok(())
    }

    /// The new curve will be like the selected one, in style and layer.
    pub fn start_drawing(&mut self, content: &Content) {
        let model = self.selection.ids().first().copied();
        let stroke: Stroke = model.and_then(|id| content.scene().stroke(id).ok()).cloned().unwrap_or_default();
        let layer = model.and_then(|id| content.scene().layer(id).ok()?).map(Into::into);
        self.tool = Tool::Draw(Draft { points: Vec::new(), stroke, layer });
        self.selection = Selection::default();
        self.has_news = true;
    }

    /// Takes back the last click of a curve that is being drawn, and tells whether there was one.
    pub fn take_back_click(&mut self) -> bool {
        if let Tool::Draw(draft) = &mut self.tool { draft.points.pop().is_some() } else { false }
    }

    pub fn finish_drawing(&mut self, content: &mut Content, closed: bool) -> anyhow::Result<()> {
        let Some(draft) = self.draft() else { return Ok(()) };
        let needs_four = !closed && matches!(self.family, Family::BSpline | Family::Beta | Family::Basis);
        let least: usize = if needs_four { 4 } else { 2 };
        anyhow::ensure!(draft.points.len() >= least, "this curve needs at least {least} points");
        let curve = curve_on(self.family, &draft.points, closed)?;
        let id = content.add_drawn(curve, draft.stroke.clone(), draft.layer.as_deref())?;
        content.end_gesture();
        self.tool = Tool::Select;
        self.select(Selection::of(vec![id]));
        Ok(())
    }
}
