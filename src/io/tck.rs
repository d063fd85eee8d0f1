//! MRtrix tractograms: a text header, then points in RAS millimetres. A point of NaN ends a
//! streamline, and one of infinity the file.

use super::{
    Document, ReadOptions,
    binary::{Bytes, tract_stroke},
    error::{Result, malformed, quoted, unsupported},
};

pub(super) fn read(file: &[u8], options: &ReadOptions) -> Result<Document> {
    let header = Header::read(file)?;
    let mut bytes = Bytes::new(file, header.data_offset);
    bytes.big_endian = header.big_endian;
    let mut document = Document::new().with_units(Some("mm"));
    let (stroke, mut meter) = (tract_stroke(), options.meter(file.len()));
    let (mut coordinates, mut start, mut count): (Vec<f64>, usize, u64) = (Vec::new(), bytes.at, 0);
    // Some writers leave the last mark out.
    while !(bytes.rest().is_empty() && coordinates.is_empty() && header.count == Some(count)) {
        let point = if header.double { [bytes.f64()?, bytes.f64()?, bytes.f64()?] } else { bytes.three_f32()? };
        let (ends_streamline, ends_file) =
            (point.iter().all(|value| value.is_nan()), point.iter().all(|value| value.is_infinite()));
        if !ends_streamline && !ends_file {
            coordinates.extend_from_slice(&point);
        } else if ends_streamline || !coordinates.is_empty() {
            document.push_strand(&coordinates, stroke.clone(), start)?;
            coordinates.clear();
            (start, count) = (bytes.at, count + 1);
            meter(start);
        }
        if ends_file {
            break;
        }
    }
    if let Some(promised) = header.count.filter(|&promised| promised != count) {
        document.note(format!("the header counts {promised} streamlines, and the file holds {count}"));
    }
    Ok(document)
}

struct Header {
    data_offset: usize,
    double: bool,
    big_endian: bool,
    count: Option<u64>,
}

impl Header {
    fn read(file: &[u8]) -> Result<Self> {
        if !file.starts_with(b"mrtrix tracks") {
            return Err(malformed("a .tck file starts with \"mrtrix tracks\"").at_offset(0));
        }
        let mut header = Self { data_offset: 0, double: false, big_endian: false, count: None };
        let mut length: usize = 0;
        for (number, line) in (1..).zip(file.split_inclusive(|&byte| byte == b'\n')) {
            length += line.len();
            let line = String::from_utf8_lossy(line);
            if line.trim() == "END" {
                if header.data_offset < length {
                    return Err(malformed("the header has no `file` entry that points past its end").at_line(number));
                }
                return Ok(header);
            } else if let Some((key, value)) = line.split_once(':') {
                header.set(key.trim(), value.trim()).map_err(|error| error.at_line(number))?;
            }
        }
        Err(malformed("the file ends too soon: its header has no END").at_offset(file.len()))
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
            _ => {}
        }
        Ok(())
    }
}
