//! Reading binary files without running past their end.

use super::{
    Document, Item,
    error::{Result, malformed},
};
use crate::{Curve, Paint, Stroke, curve::Form};

#[derive(Clone)]
pub(super) struct Bytes<'a> {
    all: &'a [u8],
    pub at: usize,
    pub big_endian: bool,
}

macro_rules! numbers {
    ($($kind:ident),*) => {$(
        pub fn $kind(&mut self) -> Result<$kind> {
            let bytes = self.array()?;
            Ok(if self.big_endian { $kind::from_be_bytes(bytes) } else { $kind::from_le_bytes(bytes) })
        }
    )*};
}

impl<'a> Bytes<'a> {
    /// Little-endian, from an offset on.
    pub fn new(all: &'a [u8], at: usize) -> Self {
        Self { all, at, big_endian: false }
    }

    pub fn from(&self, at: usize) -> Self {
        Self { at, ..self.clone() }
    }

    pub fn rest(&self) -> &'a [u8] {
        self.all.get(self.at..).unwrap_or(&[])
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        let Some(bytes) = self.rest().get(..count) else {
            let message = format!("the file ends too soon: {count} bytes should follow, and {} do", self.rest().len());
            return Err(malformed(message).at_offset(self.at));
        };
        self.at += count;
        Ok(bytes)
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut array = [0; N];
        array.copy_from_slice(self.take(N)?);
        Ok(array)
    }

    numbers!(u16, i16, u32, i32, i64, f32, f64);

    pub fn three_f32(&mut self) -> Result<[f64; 3]> {
        Ok([self.f32()?, self.f32()?, self.f32()?].map(f64::from))
    }
}

/// Thin, because there are thousands.
pub(super) fn tract_stroke() -> Stroke {
    Stroke::pixels(1.0).with_paint(Paint::Direction)
}

impl Document {
    /// Adds a polyline in 3D, which started at a byte offset. One point is a dot.
    pub(super) fn push_strand(&mut self, coordinates: &[f64], stroke: Stroke, offset: usize) -> Result<()> {
        if coordinates.is_empty() {
            self.skip("strands without points", 1);
            return Ok(());
        }
        let form = if coordinates.len() == 3 { Form::Bezier { degree: 0 } } else { Form::Polyline };
        let curve = Curve::assemble(form, 3, coordinates, None, false)
            .map_err(|error| super::FileError::from(error).at_offset(offset).in_curve(self.items.len()))?;
        self.push(Item::new(curve, stroke));
        Ok(())
    }
}
