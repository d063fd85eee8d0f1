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
    pub(crate) parts: Vec<Part>,
}

/// Whole strips, with one array for each coordinate and one for the parameter.
///
/// The first `len` values of each are in use. The rest is room that needs no clearing.
#[derive(Clone, Default)]
pub(crate) struct Part {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    /// Only written for strips that have a z, and only as long as they need.
    pub z: Vec<f64>,
    pub t: Vec<f64>,
    pub len: usize,
    pub strips: Vec<Head>,
}

/// The start of a strip.
#[derive(Clone, Copy)]
pub(crate) struct Head {
    pub curve: CurveId,
    pub first: u32,
    pub has_z: bool,
}

impl Part {
    pub fn clear(&mut self) {
        self.len = 0;
        self.strips.clear();
    }

    #[inline]
    pub fn begin_strip(&mut self, curve: CurveId, has_z: bool) {
        self.strips.push(Head { curve, first: self.len as u32, has_z });
    }

    /// The number of vertices that there is room for, those in use included.
    #[inline]
    pub fn room(&self) -> usize {
        self.x.len()
    }

    pub fn grow_to(&mut self, room: usize) {
        [&mut self.x, &mut self.y, &mut self.t].into_iter().for_each(|values| values.resize(room, 0.0));
    }

    #[inline]
    pub fn make_room_for_z(&mut self) {
        if self.z.len() < self.room() {
            self.z.resize(self.room(), 0.0);
        }
    }

    /// Adds a vertex for which there is room.
    #[inline]
    pub fn push(&mut self, point: DVec3, t: f64) {
        (self.x[self.len], self.y[self.len], self.t[self.len]) = (point.x, point.y, t);
        if let Some(z) = self.z.get_mut(self.len) {
            *z = point.z;
        }
        self.len += 1;
    }

    fn strips(&self) -> impl Iterator<Item = Strip<'_>> {
        self.strips.iter().enumerate().map(|(index, head)| {
            let own = head.first as usize..self.strips.get(index + 1).map_or(self.len, |next| next.first as usize);
            let z = if head.has_z { &self.z[own.clone()] } else { &[] };
            Strip { curve: head.curve, x: &self.x[own.clone()], y: &self.y[own.clone()], z, t: &self.t[own] }
        })
    }
}

/// Vertices of one curve, each joined to the one before.
#[derive(Clone, Copy, Debug)]
pub struct Strip<'a> {
    curve: CurveId,
    x: &'a [f64],
    y: &'a [f64],
    /// Empty where all are 0.
    z: &'a [f64],
    t: &'a [f64],
}

impl PartialEq for Strip<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.curve == other.curve && self.vertices().eq(other.vertices())
    }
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
        self.last_part().begin_strip(curve, true);
    }

    /// Adds a vertex to the strip that was begun last.
    pub(crate) fn push(&mut self, point: DVec3, t: f64) {
        let part = self.last_part();
        if part.len == part.room() {
            part.grow_to(part.len + part.len / 8 + 256);
        }
        part.make_room_for_z();
        part.push(point, t);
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
        self.t.len()
    }

    /// x, y, z and t. The third is empty where all are 0.
    #[cfg(feature = "raster")]
    pub(crate) fn columns(&self) -> [&'a [f64]; 4] {
        [self.x, self.y, self.z, self.t]
    }

    /// The vertices in world coordinates.
    #[inline]
    pub fn points(&self) -> impl ExactSizeIterator<Item = [f64; 3]> + Clone + use<'a> {
        let z = self.z;
        self.x.iter().zip(self.y).enumerate().map(move |(i, (&x, &y))| [x, y, z.get(i).copied().unwrap_or(0.0)])
    }

    /// The curve's parameter at each vertex. It never falls.
    pub fn parameters(&self) -> impl ExactSizeIterator<Item = f64> + Clone + use<'a> {
        self.t.iter().copied()
    }

    /// Each vertex as its point and its parameter.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = ([f64; 3], f64)> + Clone + use<'a> {
        self.points().zip(self.parameters())
    }
}
