//! Reading binary files without running past their end.

use super::{
    FileError,
    error::{Result, malformed},
};
use crate::{Paint, Stroke, platform::Pages};

#[derive(Clone)]
pub(super) struct Bytes<'a> {
    all: &'a [u8],
    pub at: usize,
    /// Where `all` starts in the file.
    pub base: usize,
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
        Self { all, at, base: 0, big_endian: false }
    }

    pub fn from(&self, at: usize) -> Self {
        Self { at, ..self.clone() }
    }

    pub fn rest(&self) -> &'a [u8] {
        self.all.get(self.at..).unwrap_or(&[])
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        let Some(bytes) = self.rest().get(..count) else {
            return Err(cut_short(count, self.rest().len()).at_offset(self.base + self.at));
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

/// The numbers of `N` bytes each, as a pool of coordinates.
pub(super) fn decoded<T: bytemuck::Pod, const N: usize>(bytes: &[u8], decode: impl Fn([u8; N]) -> T) -> Pages<T> {
    let mut numbers: Pages<T> = Pages::zeroed(bytes.len() / N);
    numbers.iter_mut().zip(bytes.as_chunks().0).for_each(|(number, &bytes)| *number = decode(bytes));
    numbers
}

pub(super) fn cut_short(wanted: usize, left: usize) -> FileError {
    malformed(format!("the file ends too soon: {wanted} bytes should follow, and {left} do"))
}

/// Thin, because there are thousands.
pub(super) fn tract_stroke() -> Stroke {
    Stroke::pixels(1.0).with_paint(Paint::Direction)
}
