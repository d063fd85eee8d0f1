//! The parts of a stroke's centre line that get ink.

use glam::{DVec2, DVec4, Vec3, Vec4Swizzles};

/// A vertex of the centre line. Between two nodes, all but the pixel is linear in the world.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub screen: DVec4,
    pub t: f64,
    /// The arc length from the curve's start in world units, if the stroke needs it.
    pub arc: f64,
    /// The world direction of the segment that ends here, if the stroke needs it.
    pub heading: Vec3,
    /// Whether a span ends here, so that the stroke's own join applies.
    pub corner: bool,
}

impl Node {
    pub fn towards(&self, next: &Self, share: f64) -> Self {
        match share {
            ..=0.0 => *self,
            1.0.. => *next,
            _ => Self {
                screen: self.screen + (next.screen - self.screen) * share,
                t: self.t + (next.t - self.t) * share,
                arc: self.arc + (next.arc - self.arc) * share,
                heading: next.heading,
                corner: false,
            },
        }
    }

    /// From here to `next` in pixels, with y down.
    pub fn step_to(&self, next: &Self) -> DVec2 {
        (next.screen.xy() / next.screen.w - self.screen.xy() / self.screen.w) * DVec2::new(1.0, -1.0)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Run {
    first: usize,
    /// Which way the caps face if the run has no length.
    pub facing: DVec2,
    /// Whether its dashes are too fine to draw.
    pub tinted: bool,
    /// Whether each end is cut off square, whatever the stroke's cap.
    pub blunt: [bool; 2],
    /// Whether it is a loop, whose last node repeats its first.
    pub closed: bool,
}

/// Unbroken stretches of nodes.
#[derive(Default)]
pub(super) struct Runs {
    pub nodes: Vec<Node>,
    pub runs: Vec<Run>,
}

impl Runs {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.runs.clear();
    }

    pub fn begin(&mut self, node: Node) -> &mut Run {
        let run = Run { first: self.nodes.len(), facing: DVec2::X, tinted: false, blunt: [false; 2], closed: false };
        self.nodes.push(node);
        self.runs.push_mut(run)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Run, &[Node])> {
        self.runs.iter().enumerate().map(|(index, run)| {
            (run, &self.nodes[run.first..self.runs.get(index + 1).map_or(self.nodes.len(), |next| next.first)])
        })
    }

    /// Cuts off the ends that lie at these arc lengths, where arrowheads take over.
    pub fn blunt_at(&mut self, arcs: [Option<f64>; 2]) {
        let is_at = |node: Option<&Node>, arc: Option<f64>| node.zip(arc).is_some_and(|(node, arc)| node.arc == arc);
        if let Some(run) = self.runs.first_mut() {
            run.blunt[0] |= is_at(self.nodes.first(), arcs[0]);
        }
        if let Some(run) = self.runs.last_mut() {
            run.blunt[1] |= is_at(self.nodes.last(), arcs[1]);
        }
    }

    /// Joins the two ends of a closed curve with this domain, if both have ink.
    pub fn close_seam(&mut self, (start, end): (f64, f64)) {
        let (&[first, .., last], Some(&head)) = (self.nodes.as_slice(), self.runs.first()) else { return };
        let tail = self.runs.len() - 1;
        if first.t != start || last.t != end || first.screen != last.screen || head.tinted != self.runs[tail].tinted {
            return;
        }
        if tail == 0 {
            self.runs[0].closed = true;
            return;
        }
        let moved = self.runs[1].first;
        self.nodes.rotate_left(moved);
        self.runs[tail].blunt[1] = head.blunt[1];
        self.runs.remove(0);
        self.runs.iter_mut().for_each(|run| run.first -= moved);
    }
}
