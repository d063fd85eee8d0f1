//! Where a scene's curves lie, and how far their strokes reach.

use std::sync::Arc;

use glam::DVec3;

use super::{
    CurveId, Entry,
    block::{BLOCK_LEN, Block},
    boxes::union,
    extremes::Extremes,
    index::Index,
};
use crate::{Bounds, Error, Scene, platform::threads::prelude::*};

/// From this many spans on, a tree of bounds saves more than it takes to build.
const LARGE: u64 = 1 << 18;

impl Scene {
    /// The tight box round the visible curves, in three dimensions and without their strokes.
    /// `None` if there is no such curve.
    pub fn bounds(&self) -> Option<Bounds> {
        self.corners().map(|corners| Bounds::around(corners.map(|corner| corner.to_array()).as_flattened(), 3))
    }

    /// The visible curves that [pass through](crate::Curve::passes_through) a ball, in drawing order.
    pub fn through(&self, centre: [f64; 3], radius: f64) -> Result<Vec<CurveId>, Error> {
        let index: Option<Arc<Index>> = self.index_if_large()?;
        let candidates: Vec<(CurveId, &Entry)> = match &index {
            Some(index) => index.candidates(|capsule, _| capsule.meets_ball(centre.into(), radius)),
            None => self.entries().filter(|(_, entry)| entry.visible).collect(),
        };
        let candidates = candidates.into_par_iter().with_min_len(256);
        Ok(candidates.filter(|(_, entry)| entry.curve.passes_through(centre, radius)).map(|(id, _)| id).collect())
    }

    /// The least and the greatest corner of [`Self::bounds`].
    pub(crate) fn corners(&self) -> Option<[DVec3; 2]> {
        self.of_each_block(Block::corners).into_iter().flatten().reduce(union)
    }

    /// Of the visible strokes, as they are drawn.
    pub(crate) fn extremes(&self) -> Extremes {
        let all = self.of_each_block(|block| block.extremes(&self.overrides));
        all.into_iter().fold(Extremes::default(), Extremes::union)
    }

    /// How far the visible strokes reach from their curves, as far as framing leaves room for them: those in
    /// pixels, and those in world units.
    pub(crate) fn reaches(&self) -> (f64, f64) {
        self.extremes().framed_reach.map(f64::from).into()
    }

    /// Those of hidden curves count.
    pub(crate) fn span_count(&self) -> u64 {
        self.blocks().iter().map(|block| block.spans()).sum()
    }

    pub(crate) fn is_large(&self) -> bool {
        self.span_count() >= LARGE
    }

    /// The tree of bounds, where it is worth having.
    pub(crate) fn index_if_large(&self) -> Result<Option<Arc<Index>>, Error> {
        self.is_large().then(|| self.index()).transpose()
    }

    /// The length of a curve that is in the scene. It is measured once.
    pub(crate) fn length_of(&self, id: CurveId) -> f64 {
        self.blocks()[id.index as usize / BLOCK_LEN].lengths()[id.index as usize % BLOCK_LEN]
    }

    /// The [quick box](super::boxes::quick_box) of a curve that is in the scene. It is found once.
    #[cfg(feature = "raster")]
    pub(crate) fn quick_box_of(&self, id: CurveId) -> Option<[DVec3; 2]> {
        self.blocks()[id.index as usize / BLOCK_LEN].quick_boxes()[id.index as usize % BLOCK_LEN]
    }
}
