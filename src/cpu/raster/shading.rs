//! A stroke's colour along its curve.

use glam::{Vec3, Vec4};

use super::{canvas::channels, runs::Node};
use crate::{Color, Curve, Paint, Stroke, stroke::width::between};

/// Segments whose directions have at least this cosine blend their colours where they meet.
const SMOOTH: f32 = 0.8;

pub(super) struct Shading<'a> {
    curve: &'a Curve,
    paint: Paint<'a>,
    automatic: Color,
    opacity: f32,
}

impl<'a> Shading<'a> {
    pub fn new(curve: &'a Curve, stroke: &'a Stroke, background: Color) -> Self {
        Self { curve, paint: stroke.paint(), automatic: background.contrasting(), opacity: stroke.opacity() }
    }

    pub fn is_even(&self) -> bool {
        matches!(self.paint, Paint::Automatic | Paint::Solid(_))
    }

    /// The colour at a parameter, where the curve has this world direction.
    pub fn at(&self, t: f64, heading: Vec3) -> Vec4 {
        let color = match self.paint {
            Paint::Automatic => channels(self.automatic),
            Paint::Solid(color) => channels(color),
            Paint::Direction => heading.normalize_or_zero().abs().extend(1.0),
            Paint::Gradient(colors) => {
                let (before, after, share) = between(colors, self.curve, t);
                channels(before).lerp(channels(after), share as f32)
            }
        };
        color.with_w(color.w * self.opacity)
    }

    /// The colours at both ends of the segment that ends at node `index`.
    pub fn of_segment(&self, nodes: &[Node], index: usize) -> [Vec4; 2] {
        let own = nodes[index].heading;
        [(index - 1, index - 1), (index, index + 1)].map(|(end, neighbour)| {
            let other = nodes.get(neighbour).map(|node| node.heading).filter(|other| other.dot(own) > SMOOTH);
            self.at(nodes[end].t, own + other.unwrap_or(own))
        })
    }
}
