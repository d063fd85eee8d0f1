//! Writing `.tck` and `.trk` files, one streamline at a time.

use std::io::Write;

use super::{
    Document, Format, Space,
    error::{Result, within},
    numbers::NumberType,
    reference::space_for,
    strands::{Array, SOURCE_INDEX, Strands, left_out, too_large},
    trk_header::{self, Header},
    trk_values::{MAX_NAMES, name_field},
};
use crate::Message;

pub(super) fn tck(document: &Document, tolerance: Option<f64>, out: &mut dyn Write) -> Result<Vec<Message>> {
    let strands = Strands::of_tractogram(document, tolerance)?;
    let fields: String = document.source.tracts.mrtrix_fields.iter().map(|line| format!("{line}\n")).collect();
    let start = format!("mrtrix tracks\n{fields}datatype: Float32LE\ncount: {:010}\nfile: . ", strands.count);
    // The header names its own length, so room is left for any number of digits.
    let offset = (start.len() + 32).next_multiple_of(4);
    let mut header: Vec<u8> = format!("{start}{offset}\nEND\n").into();
    header.resize(offset, 0);
    out.write_all(&header)?;
    let streamline_end = f32::NAN.to_le_bytes().repeat(3);
    strands.write(out, |strand, bytes| {
        strand.encode_points(NumberType::F32, bytes)?;
        bytes.extend_from_slice(&streamline_end);
        Ok(())
    })?;
    out.write_all(&f32::INFINITY.to_le_bytes().repeat(3))?;
    let names = strands
        .arrays
        .iter()
        .map(|array| &*array.name)
        .filter(|&name| name != SOURCE_INDEX)
        .chain(strands.text_names());
    let losses = [left_out("this format holds no values", names), layers_left_out(document)];
    Ok(strands.notices.iter().cloned().chain(losses.into_iter().flatten()).collect())
}

pub(super) fn trk(
    document: &Document,
    tolerance: Option<f64>,
    reference: Option<&Space>,
    out: &mut dyn Write,
) -> Result<Vec<Message>> {
    let mut strands = Strands::of_tractogram(document, tolerance)?;
    within(i32::MAX as usize, "streamlines in a .trk file", strands.count)?;
    let space = space_for(&mut strands, reference, Format::Trk)?;
    let mut refused: Vec<&str> = strands.text_names();
    let mut scalars: Vec<&Array> = Vec::new();
    let mut properties: Vec<&Array> = Vec::new();
    for array in &strands.arrays {
        let kept = if array.per_point { &mut scalars } else { &mut properties };
        let field = name_field(&array.name, array.parts.len());
        let is_new = kept.iter().all(|other| name_field(&other.name, other.parts.len()) != field);
        if kept.len() < MAX_NAMES && is_new && array.parts.len() < 1000 {
            kept.push(array);
        } else {
            refused.push(&array.name);
        }
    }
    let named = |arrays: &[&Array]| -> Vec<(String, usize)> {
        arrays.iter().map(|array| (array.name.to_string(), array.parts.len())).collect()
    };
    let header = trk_header::write(&space, [&named(&scalars), &named(&properties)], strands.count);
    let file_from_ras = Header::read(&header)?.ras_from_file.inverse();
    out.write_all(&header)?;
    strands.write(out, |strand, bytes| {
        let [scalars, properties] = [&scalars, &properties].map(|arrays| -> Vec<_> {
            arrays.iter().flat_map(|array| &array.parts).map(|name| strand.value(name)).collect()
        });
        bytes.extend((strand.len() as u32).to_le_bytes());
        let mut index: usize = 0;
        let mut fits = true;
        strand.points(|point| {
            let point = file_from_ras.transform_point3(point).as_vec3();
            fits &= point.is_finite();
            bytes.extend_from_slice(point.to_array().map(f32::to_le_bytes).as_flattened());
            scalars.iter().for_each(|value| NumberType::F32.encode(value(index), bytes));
            index += 1;
        });
        properties.iter().for_each(|value| NumberType::F32.encode(value(0), bytes));
        if fits { Ok(()) } else { Err(too_large()) }
    })?;
    let mut notices = strands.notices.clone();
    notices.extend(left_out("this format holds ten arrays of numbers on points and ten on streamlines", refused));
    notices.extend(layers_left_out(document));
    if scalars
        .iter()
        .chain(&properties)
        .any(|array| !name_field(&array.name, array.parts.len()).starts_with(array.name.as_bytes()))
    {
        notices.push("this format has 20 bytes for a value's name, so longer ones are cut".into());
    }
    Ok(notices)
}

fn layers_left_out(document: &Document) -> Option<Message> {
    left_out("this format holds no groups or layers", document.layers().map(|(layer, _)| layer))
}
