//! The result of tessellating a scene.

use glam::DVec3;

use crate::CurveId;

/// Tessellated curves, as strips of vertices in drawing order.
///
/// A curve is one strip, unless it jumps or leaves the view. Neighbouring spans share one vertex,
/// a closed curve ends on its first point, and a dot has two equal vertices.
#[derive(Clone, Debug, Default)]
pub struct Polylines {
    /// World x, y and z, then the parameter.
    vertices: Vec<[f64; 4]>,
    /// Each strip's curve and first vertex.
    strips: Vec<(CurveId, usize)>,
}

/// Vertices of one curve, each joined to the one before.
#[derive(Clone, Copy, Debug)]
pub struct Strip<'a> {
    curve: CurveId,
    vertices: &'a [[f64; 4]],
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
        self.strips.iter().enumerate().map(|(index, &(curve, first))| {
            let end = self.strips.get(index + 1).map_or(self.vertices.len(), |next| next.1);
            Strip { curve, vertices: &self.vertices[first..end] }
        })
    }

    /// The number of strips.
    pub fn strip_count(&self) -> usize {
        self.strips.len()
    }

    /// The number of vertices in all strips.
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// Whether there is no strip.
    pub fn is_empty(&self) -> bool {
        self.strips.is_empty()
    }

    /// Removes all strips, and keeps the memory.
    pub fn clear(&mut self) {
        self.vertices.clear();
        self.strips.clear();
    }

    pub(crate) fn begin_strip(&mut self, curve: CurveId) {
        self.strips.push((curve, self.vertices.len()));
    }

    /// Adds a vertex to the strip that was begun last.
    pub(crate) fn push(&mut self, point: DVec3, t: f64) {
        self.vertices.push(point.extend(t).to_array());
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
