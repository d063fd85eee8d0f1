//! The offset of a whole drawing.

use glam::DVec2;

use super::{Document, FileError, Item, source::Page};
use crate::{Bounds, Curve, CurveError, OffsetOptions, curve::xyz, offsets};

impl Document {
    /// The document with each curve replaced by its [`offsets`], which keep its stroke, name and layer.
    ///
    /// Open curves that form a loop, as the lines and arcs of a CAD outline do, count as one closed
    /// curve; their ends may be 1e-6 of the drawing's size apart. Left is as the document's y axis shows it.
    pub fn offset(&self, distance: f64, options: &OffsetOptions) -> Result<Self, FileError> {
        self.require_dimensions(3)?;
        let gap = bounds_of(self).map_or(0.0, |bounds| 1e-6 * bounds.diagonal());
        let sources = self.curves_with_loops_joined(gap)?;
        let found = offsets(sources.iter().map(|(_, curve)| curve), distance, &options.with_y_down(self.y_down()));
        let found: Vec<Vec<Curve>> = found.map_err(|error| match error {
            CurveError::NotLevel { index } => CurveError::NotLevel { index: sources[index].0 },
            other => other,
        })?;
        let mut items: Vec<Item> = Vec::with_capacity(sources.len());
        for ((index, _), curves) in sources.iter().zip(found) {
            for curve in curves {
                let mut item = self.items()[*index].clone();
                item.curve = curve;
                items.push(item);
            }
        }
        let mut result = self.clone();
        *result.items_mut() = items;
        // An SVG's page gives the drawing its size in millimetres, but must not crop a shape that has grown.
        if let (Some(page), Some(bounds)) = (self.source.page, bounds_of(&result)) {
            let corner = page.corner.min(xyz(bounds.min()).truncate());
            let beyond = (xyz(bounds.max()).truncate() - page.corner - page.size).max(DVec2::ZERO);
            result.source.page = Some(Page { corner, size: page.size + (page.corner - corner) + beyond, ..page });
        }
        Ok(result)
    }
}

fn bounds_of(document: &Document) -> Option<Bounds> {
    document.items().iter().map(|item| item.curve().bounds()).reduce(|a, b| a.union(&b))
}
