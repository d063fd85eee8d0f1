//! Vertices as CSV.

use std::io::{self, BufWriter, Write};

use super::text::write_number;

pub(super) const HEADER: &str = "curve,strip,t,x,y,z";

/// Writes vertices as CSV with the header `curve,strip,t,x,y,z`, with the fewest digits that read
/// back as the same numbers. It buffers its output.
#[derive(Debug)]
pub struct RowWriter<W: Write> {
    out: BufWriter<W>,
    dimension: usize,
    value_count: usize,
    strips: u64,
    separator: &'static str,
    /// The first two fields of each row of this strip.
    prefix: String,
    /// The last fields of each row, and how many they are.
    texts: (String, usize),
}

impl<W: Write> RowWriter<W> {
    /// Writes the header, with commas or else `tabs`. Axes after the third, up to `dimension`, are named `x4`,
    /// `x5` and so on, and a last column follows for each value in `names`.
    pub fn new(out: W, dimension: usize, tabs: bool, names: &[&str]) -> io::Result<Self> {
        let separator: &str = if tabs { "\t" } else { "," };
        let mut out = BufWriter::with_capacity(1 << 16, out);
        out.write_all(HEADER.replace(',', separator).as_bytes())?;
        (4..=dimension).try_for_each(|axis| write!(out, "{separator}x{axis}"))?;
        names.iter().try_for_each(|name| write!(out, "{separator}{}", heading(name)))?;
        out.write_all(b"\n")?;
        let prefix = format!("0{separator}0{separator}");
        Ok(Self {
            out,
            dimension: dimension.max(3),
            value_count: names.len(),
            strips: 0,
            separator,
            prefix,
            texts: Default::default(),
        })
    }

    /// Starts a strip: the next row is not joined to the one before.
    pub fn begin_strip(&mut self, curve: u64) {
        self.prefix = format!("{curve}{1}{0}{1}", self.strips, self.separator);
        self.strips += 1;
    }

    /// Fills the header's last columns with these texts in the rows that follow. The numbers fill the others.
    pub fn set_texts(&mut self, texts: &[&str]) {
        self.texts = (texts.iter().map(|text| self.separator.to_owned() + &cell(text, false)).collect(), texts.len());
    }

    /// Writes one row, with a number for each value of the header. Missing coordinates are 0, and missing values `NaN`.
    pub fn vertex(&mut self, t: f64, point: &[f64], values: &[f64]) -> io::Result<()> {
        self.out.write_all(self.prefix.as_bytes())?;
        write_number(&mut self.out, t)?;
        for axis in 0..self.dimension {
            self.out.write_all(self.separator.as_bytes())?;
            write_number(&mut self.out, point.get(axis).copied().unwrap_or(0.0))?;
        }
        for index in 0..self.value_count.saturating_sub(self.texts.1) {
            self.out.write_all(self.separator.as_bytes())?;
            match values.get(index) {
                Some(&value) if value.is_finite() => write_number(&mut self.out, value)?,
                _ => self.out.write_all(b"NaN")?,
            }
        }
        self.out.write_all(self.texts.0.as_bytes())?;
        self.out.write_all(b"\n")
    }

    /// Flushes, and returns the stream.
    pub fn finish(mut self) -> io::Result<W> {
        self.out.flush()?;
        self.out.into_inner().map_err(io::IntoInnerError::into_error)
    }
}

/// A name as a cell that is not read back as a further axis.
fn heading(name: &str) -> String {
    cell(name, name.strip_prefix('x').is_some_and(|number| number.parse::<usize>().is_ok()))
}

/// A cell that a spreadsheet shows as text.
fn cell(text: &str, needs_guard: bool) -> String {
    let text = text.replace(char::is_control, " ");
    let guard: &str = if needs_guard || text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    match text.contains([',', ';', '"']) {
        true => format!("\"{guard}{}\"", text.replace('"', "\"\"")),
        false => format!("{guard}{text}"),
    }
}
