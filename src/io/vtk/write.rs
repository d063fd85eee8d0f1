//! VTP, with its arrays appended as raw bytes.

use std::io::Write;

use crate::{
    Message,
    io::{
        Document, Item,
        error::Result,
        numbers::NumberType,
        strands::{Array, Strands},
    },
};

/// What one of the appended arrays holds.
enum Content<'a> {
    Values(&'a Array),
    Texts(&'a str),
    Points(NumberType),
    Connectivity,
    Offsets,
}

pub(in crate::io) fn write(document: &Document, tolerance: Option<f64>, out: &mut dyn Write) -> Result<Vec<Message>> {
    let strands = Strands::in_source_axes(document, tolerance)?;
    let is_single = document.items.iter().all(|item| item.curve.single_coordinates().is_some());
    let values =
        |per_point: bool| strands.arrays.iter().filter(move |array| array.per_point == per_point).map(Content::Values);
    let mut texts = strands.text_names();
    for name in ["name", "layer"] {
        if !texts.contains(&name) && document.items.iter().any(|item| !text_of(item, name).is_empty()) {
            texts.push(name);
        }
    }
    texts.retain(|&name| strands.arrays.iter().all(|array| *array.name != *name));
    let sections: [(&str, Vec<Content<'_>>); 4] = [
        ("PointData", values(true).collect()),
        ("CellData", values(false).chain(texts.into_iter().map(Content::Texts)).collect()),
        ("Points", vec![Content::Points(if is_single { NumberType::F32 } else { NumberType::F64 })]),
        ("Lines", vec![Content::Connectivity, Content::Offsets]),
    ];
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<VTKFile type="PolyData" version="1.0" byte_order="LittleEndian" header_type="UInt64">"#)?;
    writeln!(out, "<PolyData>")?;
    // Without this, 3D Slicer takes the coordinates for LPS.
    if let Some(axes) = strands.anatomical_axes() {
        let letters: String = axes.bytes().map(|letter| format!("{letter} ")).collect();
        let array =
            format!(r#"<Array type="String" Name="SPACE" NumberOfTuples="1" format="ascii">{letters}0</Array>"#);
        writeln!(out, "<FieldData>\n{array}\n</FieldData>")?;
    }
    writeln!(out, r#"<Piece NumberOfPoints="{}" NumberOfLines="{}">"#, strands.point_count, strands.count)?;
    let mut offset: u64 = 0;
    for (section, contents) in &sections {
        writeln!(out, "<{section}>")?;
        for content in contents {
            writeln!(out, r#"<{} format="appended" offset="{offset}"/>"#, content.description())?;
            offset += 8 + content.byte_count(&strands)?;
        }
        writeln!(out, "</{section}>")?;
    }
    write!(out, "</Piece>\n</PolyData>\n<AppendedData encoding=\"raw\">\n_")?;
    for content in sections.iter().flat_map(|(_, contents)| contents) {
        out.write_all(&content.byte_count(&strands)?.to_le_bytes())?;
        content.write(&strands, out)?;
    }
    write!(out, "\n</AppendedData>\n</VTKFile>\n")?;
    Ok(strands.notices.clone())
}

impl Content<'_> {
    /// The element's name and first attributes.
    fn description(&self) -> String {
        let (name, kind, components): (&str, NumberType, usize) = match self {
            Self::Texts(name) => return format!(r#"Array type="String" Name="{}""#, escaped(name)),
            Self::Values(array) => (&array.name, stored(array.kind), array.parts.len()),
            Self::Points(kind) => ("Points", *kind, 3),
            Self::Connectivity => ("connectivity", NumberType::I64, 1),
            Self::Offsets => ("offsets", NumberType::I64, 1),
        };
        let kind = kind.name().replace('u', "U").replace('i', "I").replace('f', "F");
        format!(r#"DataArray type="{kind}" Name="{}" NumberOfComponents="{components}""#, escaped(name))
    }

    fn byte_count(&self, strands: &Strands<'_>) -> Result<u64> {
        let mut count: usize = 0;
        match self {
            Self::Values(array) => count = strands.byte_count(array) / array.kind.size() * stored(array.kind).size(),
            Self::Texts(name) => strands.each(|strand| {
                count += text_of(strand.item, name).len() + 1;
                Ok(())
            })?,
            Self::Points(kind) => count = 3 * kind.size() * strands.point_count,
            Self::Connectivity => count = 8 * strands.point_count,
            Self::Offsets => count = 8 * strands.count,
        }
        Ok(count as u64)
    }

    fn write(&self, strands: &Strands<'_>, out: &mut dyn Write) -> Result<()> {
        match self {
            Self::Values(array) => strands.write_array(out, &Array { kind: stored(array.kind), ..(*array).clone() }),
            Self::Texts(name) => strands.write(out, |strand, bytes| {
                // A zero ends each text.
                bytes.extend(
                    text_of(strand.item, name).bytes().map(|byte| if byte == 0 { b' ' } else { byte }).chain([0]),
                );
                Ok(())
            }),
            Self::Points(kind) => strands.write(out, |strand, bytes| strand.encode_points(*kind, bytes)),
            Self::Connectivity => {
                Ok((0..strands.point_count as u64).try_for_each(|point| out.write_all(&point.to_le_bytes()))?)
            }
            Self::Offsets => strands.write_ends(out, NumberType::I64),
        }
    }
}

/// VTK has no numbers of half precision.
fn stored(kind: NumberType) -> NumberType {
    if kind == NumberType::F16 { NumberType::F32 } else { kind }
}

fn text_of<'a>(item: &'a Item, name: &str) -> &'a str {
    let own = match name {
        "name" => item.name(),
        "layer" => item.layer(),
        _ => None,
    };
    item.curve.text(name).or(own).unwrap_or("")
}

fn escaped(name: &str) -> String {
    let name = name.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ");
    name.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
