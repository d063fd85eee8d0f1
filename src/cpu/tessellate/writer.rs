//! Where the tessellator puts its vertices.

use crate::{
    Curve, CurveId, Error,
    cpu::{
        pieces::Piece,
        polylines::{Part, Vertex},
    },
};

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
    make_room: Option<MakeRoom<'a>>,
}

impl<'a> Writer<'a> {
    pub fn new(part: Part, make_room: MakeRoom<'a>) -> Self {
        Self { part, counted: 0, make_room: Some(make_room) }
    }

    pub fn counting() -> Self {
        Self { part: Part::default(), counted: 0, make_room: None }
    }

    /// Places for `count` vertices, which start a strip if its curve is given. `None` when counting.
    #[inline(always)]
    pub fn room(&mut self, starts: Option<CurveId>, count: usize) -> Result<Option<&mut [Vertex]>, Stop> {
        let Some(make_room) = &mut self.make_room else {
            self.counted += count as u64;
            return Ok(None);
        };
        if let Some(curve) = starts {
            self.part.strips.push((curve, self.part.len));
        }
        if self.part.len + count > self.part.vertices.len() {
            make_room(&mut self.part, count)?;
        }
        self.part.len += count;
        Ok(Some(&mut self.part.vertices[self.part.len - count..self.part.len]))
    }

    pub fn write(&mut self, id: CurveId, curve: &Curve, piece: &Piece) -> Result<(), Stop> {
        let mut starts = piece.start.map(|_| id);
        let mut left = piece.steps as usize + usize::from(starts.is_some());
        if self.make_room.is_none() {
            return self.room(starts, left).map(drop);
        }
        let mut vertices = piece.vertices();
        while left > 0 {
            let count = left.min(1 << 16);
            for (place, (point, share)) in self.room(starts.take(), count)?.into_iter().flatten().zip(&mut vertices) {
                *place = point.extend(piece.parameter(curve, share)).to_array();
            }
            left -= count;
        }
        Ok(())
    }
}
