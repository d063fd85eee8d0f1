//! The result of tessellating a scene.

use std::fmt;

use glam::DVec3;

use crate::CurveId;

/// Tessellated curves, as strips of vertices in drawing order.
///
/// A curve is one strip, unless it jumps or leaves the view. Neighbouring spans share one vertex,
/// a closed curve ends on its first point, and a dot has two equal vertices.
#[derive(Clone, Default)]
pub struct Polylines {
    /// Threads fill one part each, so nothing is copied. Empty ones keep their memory.
    pub(super) parts: Vec<Part>,
}

/// World x, y and z, then the parameter.
pub(super) type Vertex = [f64; 4];

/// Whole strips.
#[derive(Clone, Default)]
pub(super) struct Part {
    /// The first `len` are in use. The rest is room that can be written without clearing it.
    pub vertices: Vec<Vertex>,
    pub len: usize,
    /// Each strip's curve and first vertex.
    pub strips: Vec<(CurveId, usize)>,
}

impl Part {
    pub fn clear(&mut self) {
        self.len = 0;
        self.strips.clear();
    }

    fn strips(&self) -> impl Iterator<Item = Strip<'_>> {
        self.strips.iter().enumerate().map(|(index, &(curve, first))| {
            let end = self.strips.get(index + 1).map_or(self.len, |next| next.1);
            Strip { curve, vertices: &self.vertices[first..end] }
        })
    }
}

/// Vertices of one curve, each joined to the one before.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Strip<'a> {
    curve: CurveId,
    vertices: &'a [Vertex],
}

impl Polylines {
    /// The most vertices that one call returns. There can be more in batches.
    pub const MAX_VERTICES: u64 = 1 << 27;
    /// The most vertices of all batches together, and of one picture.
    pub const MAX_STREAMED_VERTICES: u64 = 1 << 32;

    /// No strips.
    pub fn new() -> Self {
        Self::default()
    }

    /// The strips in drawing order.
    pub fn strips(&self) -> impl Iterator<Item = Strip<'_>> {
        self.parts.iter().flat_map(Part::strips)
    }

    /// The number of strips.
    pub fn strip_count(&self) -> usize {
        self.parts.iter().map(|part| part.strips.len()).sum()
    }

    /// The number of vertices in all strips.
    pub fn vertex_count(&self) -> usize {
        self.parts.iter().map(|part| part.len).sum()
    }

    /// Whether there is no strip.
    pub fn is_empty(&self) -> bool {
        self.strip_count() == 0
    }

    /// Removes all strips, and keeps the memory.
    pub fn clear(&mut self) {
        self.parts.iter_mut().for_each(Part::clear);
    }

    pub(crate) fn begin_strip(&mut self, curve: CurveId) {
        let part = self.last_part();
        part.strips.push((curve, part.len));
    }

    /// Adds a vertex to the strip that was begun last.
    pub(crate) fn push(&mut self, point: DVec3, t: f64) {
        let part = self.last_part();
        part.vertices.truncate(part.len);
        part.vertices.push(point.extend(t).to_array());
        part.len += 1;
    }

    fn last_part(&mut self) -> &mut Part {
        let last = self.parts.len().saturating_sub(1);
        self.parts.resize_with(last + 1, Part::default);
        &mut self.parts[last]
    }
}

impl PartialEq for Polylines {
    fn eq(&self, other: &Self) -> bool {
        self.strips().eq(other.strips())
    }
}

impl fmt::Debug for Polylines {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.strips()).finish()
    }
}

impl<'a> Strip<'a> {
    /// The curve that it follows.
    pub fn curve(&self) -> CurveId {
        self.curve
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// The vertices in world coordinates.
    pub fn points(&self) -> impl ExactSizeIterator<Item = [f64; 3]> + Clone + use<'a> {
        self.vertices.iter().map(|&[x, y, z, _]| [x, y, z])
    }

    /// The curve's parameter at each vertex. It never falls.
    pub fn parameters(&self) -> impl ExactSizeIterator<Item = f64> + Clone + use<'a> {
        self.vertices.iter().map(|vertex| vertex[3])
    }

    /// Each vertex as its point and its parameter.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = ([f64; 3], f64)> + Clone + use<'a> {
        self.points().zip(self.parameters())
    }
}
