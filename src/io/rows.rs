//! Vertices as CSV.

use std::io::{self, BufWriter, Write};

use super::text::write_number;

pub(super) const HEADER: &str = "curve,strip,t,x,y,z";

/// Writes vertices as CSV with the header `curve,strip,t,x,y,z`, with the fewest digits that read
/// back as the same numbers. It buffers its output, and holds only numbers.
#[derive(Debug)]
pub struct RowWriter<W: Write> {
    out: BufWriter<W>,
    dimension: usize,
    strips: u64,
    separator: &'static str,
    /// The first two fields of each row of this strip.
    prefix: String,
}

impl<W: Write> RowWriter<W> {
    /// Writes the header. Axes after the third, up to `dimension`, are named `x4`, `x5` and so on.
    pub fn new(out: W, dimension: usize) -> io::Result<Self> {
        Self::separated(out, dimension, ",")
    }

    /// Like [`new`](Self::new), with tabs in place of the commas.
    pub fn tab_separated(out: W, dimension: usize) -> io::Result<Self> {
        Self::separated(out, dimension, "\t")
    }

    fn separated(out: W, dimension: usize, separator: &'static str) -> io::Result<Self> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        out.write_all(HEADER.replace(',', separator).as_bytes())?;
        (4..=dimension).try_for_each(|axis| write!(out, "{separator}x{axis}"))?;
        out.write_all(b"\n")?;
        Ok(Self { out, dimension: dimension.max(3), strips: 0, separator, prefix: format!("0{separator}0{separator}") })
    }

    /// Starts a strip: the next row is not joined to the one before.
    pub fn begin_strip(&mut self, curve: u64) {
        self.prefix = format!("{curve}{1}{0}{1}", self.strips, self.separator);
        self.strips += 1;
    }

    /// Writes one row. Missing coordinates are 0.
    pub fn vertex(&mut self, t: f64, point: &[f64]) -> io::Result<()> {
        self.out.write_all(self.prefix.as_bytes())?;
        write_number(&mut self.out, t)?;
        for axis in 0..self.dimension {
            self.out.write_all(self.separator.as_bytes())?;
            write_number(&mut self.out, point.get(axis).copied().unwrap_or(0.0))?;
        }
        self.out.write_all(b"\n")
    }

    /// Flushes, and returns the stream.
    pub fn finish(mut self) -> io::Result<W> {
        self.out.flush()?;
        self.out.into_inner().map_err(io::IntoInnerError::into_error)
    }
}
