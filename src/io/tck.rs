//! MRtrix tractograms: a text header, then points in RAS millimetres. A point of NaN ends a
//! streamline, and one of infinity the file.

use std::{
    io::{BufRead, BufReader},
    ops::Range,
};

use super::{
    Document, ReadOptions,
    binary::cut_short,
    error::{Result, malformed, quoted, unsupported},
    streamlines::{self, Layout, Part, Source, Streamlines},
};
use crate::{Curve, CurveError};

pub(super) fn read(source: &mut dyn Source, options: &ReadOptions) -> Result<Document> {
    options.require_layers(std::iter::empty())?;
    let header = Header::read(&mut BufReader::new(&mut *source))?;
    let Streamlines { mut document, count, has_end_mark } =
        streamlines::read(source, header.data_offset, &header, options)?;
    // Some writers leave the last mark out.
    if !has_end_mark && header.count != Some(count) {
        let end = source.stream_position()? as usize;
        return Err(cut_short(header.point_len(), 0).at_offset(end));
    }
    if let Some(promised) = header.count.filter(|&promised| promised != count) {
        document.note(format!("the header counts {promised} streamlines, and the file holds {count}"));
    }
    document.source.tracts.mrtrix_fields = header.other_fields;
    Ok(document)
}

impl Layout for Header {
    fn whole(&self, bytes: &[u8], _: usize) -> usize {
        let is_mark = |point: &[u8]| point.chunks(self.point_len() / 3).all(|bytes| self.number(bytes).is_nan());
        bytes.chunks_exact(self.point_len()).rposition(is_mark).map_or(0, |mark| (mark + 1) * self.point_len())
    }

    fn parse(&self, mut part: Part) -> Result<Streamlines> {
        let points = part.len / self.point_len();
        let mut doubles: Vec<f64> = Vec::new();
        let runs: Runs = if self.double {
            doubles.extend(part.bytes().chunks_exact(8).map(|bytes| self.number(bytes)));
            Runs::of(doubles.as_chunks().0)
        } else {
            if self.big_endian != cfg!(target_endian = "big") {
                part.words.iter_mut().for_each(|word| *word = f32::from_bits(word.to_bits().swap_bytes()));
            }
            Runs::of(&part.words.as_chunks().0[..points])
        };
        let left = part.len - points * self.point_len();
        if !runs.has_end_mark && (runs.rest < points || left > 0) {
            return Err(cut_short(self.point_len(), left).at_offset(part.offset + part.len - left));
        }
        let offsets = runs.points.iter().map(|run| part.offset + run.start * self.point_len());
        let places: Vec<(usize, usize)> = runs.indices.into_iter().zip(offsets).collect();
        let curves: Result<Vec<Curve>, (usize, CurveError)> = if self.double {
            Curve::polylines_on_doubles(doubles.into(), 3, runs.points.into_iter())
        } else {
            Curve::polylines_on(part.words, 3, runs.points.into_iter())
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
    fn of<T: Copy + Into<f64>>(points: &[[T; 3]]) -> Self {
        let mut runs = Self::default();
        for (index, point) in points.iter().enumerate().filter(|(_, point)| !point[0].into().is_finite()) {
            let ends_streamline = point.iter().all(|&value| value.into().is_nan());
            runs.has_end_mark = point.iter().all(|&value| value.into().is_infinite());
            if ends_streamline || (runs.has_end_mark && runs.rest < index) {
                runs.points.extend((runs.rest < index).then_some(runs.rest..index));
                runs.indices.extend((runs.rest < index).then_some(runs.count));
                runs.count += 1;
                runs.rest = index + 1;
            }
            if runs.has_end_mark {
                break;
            }
        }
        runs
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
