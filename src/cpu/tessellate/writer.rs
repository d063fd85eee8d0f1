//! Where the tessellator puts its vertices.

use super::lanes::{LANES, SpanRef};
use crate::{CurveId, Error, output::polylines::Part, subdivide::pieces::Subdivider};

/// Why tessellation ended early.
pub(super) enum Stop {
    Failed(Box<Error>),
    Interrupted,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(Box::new(error))
    }
}

impl Stop {
    /// An interruption is no error.
    pub fn into_result(outcome: Result<(), Self>) -> Result<(), Error> {
        if let Err(Self::Failed(error)) = outcome { Err(*error) } else { Ok(()) }
    }
}

/// Leaves room in a part for that many more vertices, by growing it or by emptying it.
type MakeRoom<'a> = &'a mut dyn FnMut(&mut Part, usize) -> Result<(), Stop>;

/// Stores vertices, or only counts them.
pub(super) struct Writer<'a> {
    pub part: Part,
    pub counted: u64,
    /// Whether the next vertex continues the last strip.
    pub joined: bool,
    make_room: Option<MakeRoom<'a>>,
}

impl<'a> Writer<'a> {
    pub fn new(part: Part, make_room: MakeRoom<'a>) -> Self {
        Self { part, counted: 0, joined: false, make_room: Some(make_room) }
    }

    pub fn counting() -> Self {
        Self { part: Part::default(), counted: 0, joined: false, make_room: None }
    }

    /// The part, with room for `count` more vertices and a vector's worth beyond. `None` when counting.
    #[inline(always)]
    pub fn reserve(&mut self, id: CurveId, has_z: bool, count: usize) -> Result<Option<&mut Part>, Stop> {
        let starts = !std::mem::replace(&mut self.joined, true);
        let Some(make_room) = &mut self.make_room else {
            self.counted += count as u64;
            return Ok(None);
        };
        if starts {
            self.part.begin_strip(id, has_z);
        }
        if self.part.len + count + LANES > self.part.room() {
            make_room(&mut self.part, count + LANES)?;
        }
        if has_z {
            self.part.make_room_for_z();
        }
        Ok(Some(&mut self.part))
    }

    /// Writes any span, one vertex at a time.
    #[inline(never)]
    pub fn subdivided_span(&mut self, subdivider: &Subdivider, source: SpanRef) -> Result<(), Stop> {
        let &(id, entry) = source.curve;
        let (curve, mut joined) = (&entry.curve, self.joined && source.follows);
        subdivider.cut_span(curve, &entry.stroke, source.span, &mut joined, |piece| {
            self.joined = piece.start.is_none();
            let (mut left, mut vertices) = (piece.steps as usize + usize::from(!self.joined), piece.vertices());
            while left > 0 {
                let count = left.min(1 << 16);
                if let Some(part) = self.reserve(id, curve.dimension() > 2, count)? {
                    let some = vertices.by_ref().take(count);
                    some.for_each(|(point, share)| part.push(point, piece.parameter(curve, share)));
                }
                left -= count;
            }
            Ok::<(), Stop>(())
        })?;
        self.joined = joined;
        Ok(())
    }
}
