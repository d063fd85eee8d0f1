//! The shapes that the walk has found, and the items that they become once they are clipped.

use std::sync::Arc;

use glam::{DAffine2, DVec2};
use roxmltree::Node;

use crate::{
    Curve, Stroke,
    curve::xyz,
    io::{
        Document, Item,
        clip::{self, FillRule, Region},
        error::Result,
    },
};

/// A region, with what it costs to test a curve against it.
#[derive(Clone)]
pub(super) struct Clip {
    pub region: Arc<Region>,
    /// The number of its areas, each counted as often as it is referred to.
    pub weight: usize,
}

impl Clip {
    pub fn of(parts: &[Self], combine: fn(Vec<Arc<Region>>) -> Region) -> Self {
        if let [only] = parts {
            return only.clone();
        }
        let regions: Vec<Arc<Region>> = parts.iter().map(|part| Arc::clone(&part.region)).collect();
        let weight = parts.iter().map(|part| part.weight).fold(1, usize::saturating_add);
        Self { region: Arc::new(combine(regions)), weight }
    }
}

/// What a shape's curves stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coat {
    Stroke,
    /// The curves are the outline of a fill.
    Fill(FillRule),
    /// It has a paint, which is wholly transparent.
    Transparent,
    Unpainted,
}

/// One shape on the page.
pub(super) struct Shape<'a> {
    pub node: Node<'a, 'a>,
    pub curves: Vec<Curve>,
    pub stroke: Stroke,
    pub coat: Coat,
    pub name: Option<&'a str>,
    pub layer: Option<&'a str>,
    /// Its own and those of the elements round it.
    pub clips: Vec<Clip>,
}

impl Shape<'_> {
    /// Adds what shows of it to the document.
    pub fn add_to(self, document: &mut Document) -> Result<()> {
        let (name, layer): (Option<Arc<str>>, Option<Arc<str>>) =
            (self.name.map(Into::into), self.layer.map(Into::into));
        let shown: Vec<(Curve, Stroke)> = match self.clipped()? {
            Some(pieces) => {
                document.skip(clip::CLIPPED, 1);
                pieces
            }
            None => self.curves.into_iter().map(|curve| (curve, self.stroke.clone())).collect(),
        };
        let item = |(curve, stroke)| Item { name: name.clone(), layer: layer.clone(), ..Item::new(curve, stroke) };
        document.extend(shown.into_iter().map(item));
        Ok(())
    }

    /// `None` if the clips change nothing.
    fn clipped(&self) -> Result<Option<Vec<(Curve, Stroke)>>> {
        if self.clips.is_empty() {
            return Ok(None);
        }
        let region = Clip::of(&self.clips, Region::Intersection).region;
        let mut pieces: Vec<(Curve, Stroke)> = Vec::new();
        let mut is_cut = false;
        for curve in &self.curves {
            let stretches = region.stretches(curve)?;
            is_cut |= !clip::is_whole(curve, &stretches);
            pieces.extend(clip::pieces(curve, &self.stroke, &stretches)?);
        }
        let Coat::Fill(rule) = self.coat else { return Ok(is_cut.then_some(pieces)) };
        let enclosing: Vec<Curve> = self.curves.iter().filter(|curve| curve.is_closed()).cloned().collect();
        let border = region.edge_through(&enclosing, rule)?;
        if !is_cut && border.is_empty() {
            return Ok(None);
        }
        // What shows of a fill has closed outlines again.
        let parts: Vec<Curve> = pieces.into_iter().map(|(curve, _)| curve).chain(border).collect();
        let size = parts.iter().map(Curve::control_bounds).reduce(|a, b| a.union(&b)).map_or(0.0, |all| all.diagonal());
        let parts: Document = parts.into_iter().map(|curve| Item::new(curve, Stroke::default())).collect();
        let outlines = parts.joined(1e-5 * size)?;
        Ok(Some(outlines.items().iter().map(|item| (item.curve().clone(), self.stroke.clone())).collect()))
    }
}

/// The transform from the unit square to the box round some shapes, in the space that `to_page` starts from.
pub(super) fn bounding_box(shapes: &[Shape<'_>], to_page: DAffine2) -> Result<DAffine2> {
    let from_page = to_page.inverse();
    let (mut min, mut max) = (DVec2::INFINITY, DVec2::NEG_INFINITY);
    for curve in shapes.iter().flat_map(|shape| &shape.curves) {
        let own =
            curve.transformed(from_page.matrix2.transpose().to_cols_array_2d(), from_page.translation.to_array())?;
        let bounds = own.bounds();
        min = min.min(xyz(bounds.min()).truncate());
        max = max.max(xyz(bounds.max()).truncate());
    }
    Ok(DAffine2::from_scale_angle_translation(max - min, 0.0, min))
}
