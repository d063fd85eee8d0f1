//! Making clips of shapes, within limits.

use std::{collections::HashMap, sync::Arc};

use glam::DAffine2;
use roxmltree::NodeId;

use super::drawn::{Clip, Coat, Shape};
use crate::{
    Curve,
    io::{
        clip::{Area, FillRule, Region},
        error::{Result, within},
    },
};

const MAX_DEPTH: usize = 16;
/// A step tests a curve against one area. Making areas counts too, for their memory.
const MAX_STEPS: usize = 200_000_000;
const STEPS_PER_AREA: usize = 400;
const STEPS_PER_POINT: usize = 20;

#[derive(Default)]
pub(super) struct Clipper {
    /// The `clipPath` elements whose content is being walked.
    pub open: Vec<NodeId>,
    /// The content of each by its [`key`]. `None` is one that cannot be applied.
    pub known: HashMap<(NodeId, [u64; 6]), Option<Clip>>,
    steps: usize,
}

pub(super) fn key(clip_path: NodeId, transform: DAffine2) -> (NodeId, [u64; 6]) {
    (clip_path, transform.to_cols_array().map(f64::to_bits))
}

impl Clipper {
    pub fn enter(&mut self, clip_path: NodeId) -> Result<()> {
        self.open.push(clip_path);
        within(MAX_DEPTH, "levels of clips in clips", self.open.len())
    }

    pub fn area(&mut self, outlines: Vec<Curve>, rule: FillRule) -> Result<Clip> {
        let points: usize = outlines.iter().map(|outline| outline.point_count()).sum();
        self.spend(STEPS_PER_AREA + STEPS_PER_POINT * points)?;
        Ok(Clip { region: Arc::new(Region::Area(Area::new(outlines, rule))), weight: 1 })
    }

    /// What the shapes of a `clipPath` cover together. It has so many `children`, which all had to be walked.
    pub fn union(&mut self, shapes: Vec<Shape<'_>>, children: usize) -> Result<Clip> {
        self.spend(STEPS_PER_AREA + STEPS_PER_POINT * children)?;
        let mut parts: Vec<Clip> = Vec::new();
        for Shape { mut curves, coat, mut clips, .. } in shapes {
            let Coat::Fill(rule) = coat else { continue };
            curves.retain(Curve::is_closed);
            clips.push(self.area(curves, rule)?);
            parts.push(Clip::of(&clips, Region::Intersection));
        }
        Ok(Clip::of(&parts, Region::Union))
    }

    pub fn apply(&mut self, clip: &Clip, shapes: &mut [Shape<'_>]) -> Result<()> {
        let curves: usize = shapes.iter().map(|shape| shape.curves.len()).sum();
        self.spend(curves.saturating_mul(clip.weight))?;
        shapes.iter_mut().for_each(|shape| shape.clips.push(clip.clone()));
        Ok(())
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps = self.steps.saturating_add(steps);
        within(MAX_STEPS, "steps of clipping", self.steps)
    }
}
