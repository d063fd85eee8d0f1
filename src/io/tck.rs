//! MRtrix tractograms: a text header, then points in RAS millimetres. A point of NaN ends a
//! streamline, and one of infinity the file.

use std::{
    io::{self, BufRead, BufReader, Read},
    ops::Range,
};

use super::{
    Document, ReadOptions,
    binary::{cut_short, decoded},
    error::{Result, malformed, quoted, unsupported},
    input::Input,
    streamlines::{self, Layout, Part, Streamlines},
};
use crate::{Curve, CurveError, curve::are_finite};

pub(super) fn read(input: Input<'_>, options: &ReadOptions) -> Result<Document> {
    options.require_layers(std::iter::empty())?;
    let header = Header::read(&mut BufReader::new(input))?;
    let Streamlines { mut document, count, has_end_mark } =
        streamlines::read(input, header.data_offset, &header, options)?;
    // Some writers leave the last mark out.
    if !has_end_mark && header.count != Some(count) {
        return Err(cut_short(header.point_len(), 0).at_offset(input.len()));
    }
    if let Some(promised) = header.count.filter(|&promised| promised != count) {
        document.note(format!("the header counts {promised} streamlines, and the file holds {count}"));
    }
    document.source.tracts.mrtrix_fields = header.other_fields;
    Ok(document)
}

impl Layout for Header {
    fn whole(&self, input: Input<'_>, range: Range<usize>) -> io::Result<usize> {
        let is_mark = |point: &[u8]| point.chunks(self.point_len() / 3).all(|bytes| self.number(bytes).is_nan());
        // The last mark is seldom far from the end, so the search reads backwards.
        let mut window = [0; 24 * 256];
        let mut end = range.len() / self.point_len() * self.point_len();
        while end > 0 {
            let start = end.saturating_sub(window.len());
            let bytes = &mut window[..end - start];
            input.part(range.start + start..range.start + end).read_exact(bytes)?;
            if let Some(mark) = bytes.chunks_exact(self.point_len()).rposition(is_mark) {
                return Ok(start + (mark + 1) * self.point_len());
            }
            end = start;
        }
        Ok(0)
    }

    fn parse(&self, mut part: Part) -> Result<Streamlines> {
        let points = part.len / self.point_len();
        let decode = if self.big_endian { f64::from_be_bytes } else { f64::from_le_bytes };
        let doubles = self.double.then(|| decoded(part.bytes(), decode));
        let runs: Runs = if let Some(doubles) = &doubles {
            Runs::of(doubles.as_chunks().0, |numbers| numbers.iter().all(|number| number.is_finite()))
        } else {
            if self.big_endian != cfg!(target_endian = "big") {
                part.words.iter_mut().for_each(|word| *word = f32::from_bits(word.to_bits().swap_bytes()));
            }
            Runs::of(&part.words.as_chunks().0[..points], are_finite)
        };
        let left = part.len - points * self.point_len();
        if !runs.has_end_mark && (runs.rest < points || left > 0) {
            return Err(cut_short(self.point_len(), left).at_offset(part.offset + part.len - left));
        }
        let offsets = runs.points.iter().map(|run| part.offset + run.start * self.point_len());
        let places: Vec<(usize, usize)> = runs.indices.into_iter().zip(offsets).collect();
        let curves: Result<Vec<Curve>, (usize, CurveError)> = match doubles {
            Some(doubles) => Curve::polylines_on_doubles(doubles, 3, runs.points.into_iter()),
            None => Curve::polylines_on(part.words, 3, runs.points.into_iter()),
        };
        Ok(Streamlines { has_end_mark: runs.has_end_mark, ..Streamlines::new(curves, &places, runs.count)? })
    }
}

/// Where the marks divide some points.
#[derive(Default)]
struct Runs {
    /// The points of each streamline that has any.
    points: Vec<Range<usize>>,
    /// The index of each of those among all.
    indices: Vec<usize>,
    count: usize,
    /// The first point after the last mark.
    rest: usize,
    has_end_mark: bool,
}

impl Runs {
    fn of<T: Copy + Into<f64>>(points: &[[T; 3]], are_finite: impl Fn(&[T]) -> bool) -> Self {
        const BLOCK_LEN: usize = 8;
        let mut runs = Self::default();
        let (blocks, rest) = points.as_chunks::<BLOCK_LEN>();
        for (index, block) in blocks.iter().enumerate() {
            if !are_finite(block.as_flattened()) {
                runs.add_marks(block, index * BLOCK_LEN);
            }
        }
        runs.add_marks(rest, blocks.len() * BLOCK_LEN);
        runs
    }

    /// The first of these points has the index `first`.
    fn add_marks<T: Copy + Into<f64>>(&mut self, points: &[[T; 3]], first: usize) {
        for (point, index) in points.iter().zip(first..).filter(|(point, _)| !point[0].into().is_finite()) {
            if self.has_end_mark {
                return;
            }
            let ends_streamline = point.iter().all(|&value| value.into().is_nan());
            self.has_end_mark = point.iter().all(|&value| value.into().is_infinite());
            if ends_streamline || (self.has_end_mark && self.rest < index) {
                self.points.extend((self.rest < index).then_some(self.rest..index));
                self.indices.extend((self.rest < index).then_some(self.count));
                self.count += 1;
                self.rest = index + 1;
            }
        }
    }
}

struct Header {
    data_offset: usize,
    double: bool,
    big_endian: bool,
    count: Option<u64>,
    /// The lines that do not describe the file itself.
    other_fields: Vec<String>,
}

impl Header {
    fn point_len(&self) -> usize {
        if self.double { 24 } else { 12 }
    }

    /// One coordinate, from its four or eight bytes.
    fn number(&self, bytes: &[u8]) -> f64 {
        let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits: u64 = if self.big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rfold(0, push) };
        if self.double { f64::from_bits(bits) } else { f32::from_bits(bits as u32).into() }
    }

    fn read(file: &mut impl BufRead) -> Result<Self> {
        if !file.fill_buf()?.starts_with(b"mrtrix tracks") {
            return Err(malformed("a .tck file starts with \"mrtrix tracks\"").at_offset(0));
        }
        let mut header =
            Self { data_offset: 0, double: false, big_endian: false, count: None, other_fields: Vec::new() };
        let mut length: usize = 0;
        let mut bytes: Vec<u8> = Vec::new();
        for number in 1.. {
            bytes.clear();
            if file.read_until(b'\n', &mut bytes)? == 0 {
                break;
            }
            length += bytes.len();
            let line = String::from_utf8_lossy(&bytes);
            if line.trim() == "END" {
                if header.data_offset < length {
                    return Err(malformed("the header has no `file` entry that points past its end").at_line(number));
                }
                return Ok(header);
            } else if let Some((key, value)) = line.split_once(':') {
                header.set(key.trim(), value.trim()).map_err(|error| error.at_line(number))?;
            } else if !header.other_fields.is_empty() && !line.trim().is_empty() {
                // A line without a key continues a value.
                header.other_fields.push(line.trim().into());
            }
        }
        Err(malformed("the file ends too soon: its header has no END").at_offset(length))
    }

    fn set(&mut self, key: &str, value: &str) -> Result<()> {
        match key {
            "count" => self.count = value.parse().ok(),
            "datatype" => {
                (self.double, self.big_endian) = match value.to_ascii_lowercase().as_str() {
                    "float32le" | "float32" => (false, false),
                    "float32be" => (false, true),
                    "float64le" | "float64" => (true, false),
                    "float64be" => (true, true),
                    _ => return Err(unsupported(format!("the datatype {} is not Float32 or Float64", quoted(value)))),
                }
            }
            "file" => {
                let offset = value.strip_prefix('.').and_then(|offset| offset.trim().parse().ok());
                self.data_offset = offset.ok_or_else(|| {
                    unsupported(format!("the points must follow in this file, not in {}", quoted(value)))
                })?;
            }
            _ => self.other_fields.push(format!("{key}: {value}")),
        }
        Ok(())
    }
}
