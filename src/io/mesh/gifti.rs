//! The surface of a GIFTI file: XML with an array of points and one of triangles.

use std::io::Read;

use base64::{Engine, prelude::BASE64_STANDARD};
use roxmltree::{Node, ParsingOptions};

use crate::io::{
    error::{Result, malformed, quoted, unsupported, within},
    faces::{Faces, index},
    numbers::{NumberType, Numbers},
};

pub(super) fn read(file: &str, unpack_limit: usize) -> Result<Faces> {
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let xml = roxmltree::Document::parse_with_options(file, options).map_err(|error| malformed(error.to_string()))?;
    let rows_of = |intent: &str| {
        let array = xml.descendants().find(|node| node.attribute("Intent") == Some(intent));
        array.map_or(Ok(Vec::new()), |array| rows(array, unpack_limit))
    };
    let triangles = rows_of("NIFTI_INTENT_TRIANGLE")?.into_iter().map(|corners| corners.map(index)).collect();
    Ok(Faces { points: rows_of("NIFTI_INTENT_POINTSET")?, triangles })
}

fn rows(array: Node<'_, '_>, unpack_limit: usize) -> Result<Vec<[f64; 3]>> {
    let attribute = |name: &str| array.attribute(name).unwrap_or_default();
    let damaged = || malformed("an array of the GIFTI file is damaged or cut short");
    let data = array.children().find(|node| node.has_tag_name("Data")).and_then(|node| node.text()).unwrap_or_default();
    let numbers: Vec<f64> = match attribute("Encoding") {
        "ASCII" => data.split_whitespace().map(str::parse).collect::<Result<_, _>>().map_err(|_| damaged())?,
        encoding @ ("Base64Binary" | "GZipBase64Binary") => {
            let mut bytes =
                BASE64_STANDARD.decode(data.split_whitespace().collect::<String>()).map_err(|_| damaged())?;
            if encoding == "GZipBase64Binary" {
                let packed = std::mem::take(&mut bytes);
                let mut unpacker =
                    flate2::read::ZlibDecoder::new(&packed[..]).take((unpack_limit as u64).saturating_add(1));
                unpacker.read_to_end(&mut bytes).map_err(|_| damaged())?;
                within(unpack_limit, "unpacked bytes", bytes.len())?;
            }
            let kind =
                NumberType::named(attribute("DataType").trim_start_matches("NIFTI_TYPE_")).ok_or_else(damaged)?;
            Numbers { kind, big_endian: attribute("Endian") == "BigEndian", bytes: bytes.into() }.iter().collect()
        }
        other => {
            return Err(unsupported(format!(
                "the encoding {} is not read: save the data within the file",
                quoted(other)
            )));
        }
    };
    let count: usize = attribute("Dim0").parse().map_err(|_| damaged())?;
    if count.checked_mul(3) != Some(numbers.len()) {
        return Err(damaged());
    }
    let [row_step, column_step] =
        if attribute("ArrayIndexingOrder") == "ColumnMajorOrder" { [1, count] } else { [3, 1] };
    Ok((0..count).map(|row| [0, 1, 2].map(|column| numbers[row * row_step + column * column_step])).collect())
}
