//! VTK: the lines of polygonal data or of an unstructured grid, with point and cell data as values.

mod dataset;
mod legacy;
mod write;
mod xml;

use std::{borrow::Cow, collections::HashMap};

use self::dataset::{Array, Data, Dataset, Piece, cell_type};
pub(super) use self::write::write;
use super::{
    Document, Item, ReadOptions,
    binary::tract_stroke,
    error::{Result, within},
    faces::Faces,
    numbers::{Columns, NumberType, Numbers},
    text,
};
use crate::{
    Curve, Orientation,
    curve::{tags::set_texts, values::share},
};

pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Document> {
    let limit = options.unpack_limit(bytes.len());
    let bytes = in_utf8(bytes);
    let dataset = parse(&bytes, limit)?;
    let mut document = Document::new().with_orientation(Orientation::ZUp);
    if matches!(dataset.space.as_deref(), Some("RAS" | "LPS")) {
        document = document.with_orientation(Orientation::Anatomical).with_units(Some("mm"));
    }
    if is_lps(&dataset) {
        document.source.tracts.is_lps = true;
        document.note("the file is in LPS, so x and y are negated for RAS, which tractograms and volumes are in");
    }
    let mut numbers: usize = 0;
    for piece in &dataset.pieces {
        piece.check()?;
        // Cells may use a point any number of times, and each use copies all its data.
        let width = piece.point_data.iter().map(|array| array.components).fold(3, usize::saturating_add);
        let uses: usize = piece.cells.iter().map(|cells| cells.connectivity.len()).sum();
        numbers = numbers.saturating_add(uses.saturating_mul(width));
        within(limit / 4, "numbers on the points of cells", numbers)?;
        add(piece, &mut document)?;
    }
    Ok(document)
}

/// The polygons and the triangle strips.
pub(super) fn read_faces(bytes: &[u8], limit: usize) -> Result<Faces> {
    let mut faces = Faces::default();
    let bytes = in_utf8(bytes);
    let dataset = parse(&bytes, limit)?;
    for piece in &dataset.pieces {
        piece.check()?;
        let Some(numbers) = &piece.points else { continue };
        let first = faces.points.len();
        faces.points.extend((0..piece.point_count()).map(|point| position(numbers, point, is_lps(&dataset))));
        for (kind, members) in piece.cells() {
            match kind {
                cell_type::TRIANGLE | cell_type::POLYGON | cell_type::QUAD => {
                    faces.add_polygon(members.iter().map(|point| first + point))
                }
                // Every second triangle of a strip runs the other way round.
                cell_type::TRIANGLE_STRIP => faces.triangles.extend(
                    members
                        .windows(3)
                        .enumerate()
                        .map(|(index, three)| [index % 2, 1 - index % 2, 2].map(|corner| first + three[corner])),
                ),
                _ => {}
            }
        }
    }
    Ok(faces)
}

fn is_lps(dataset: &Dataset<'_>) -> bool {
    dataset.space.as_deref() == Some("LPS")
}

/// A point in RAS, if the file is in LPS.
fn position(coordinates: &Numbers<'_>, point: usize, is_lps: bool) -> [f64; 3] {
    let [x, y, z] = [0, 1, 2].map(|axis| coordinates.get(3 * point + axis));
    if is_lps { [0.0 - x, 0.0 - y, z] } else { [x, y, z] }
}

/// Only a file with a byte order mark is sure to hold no binary data.
fn in_utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    match encoding_rs::Encoding::for_bom(bytes) {
        Some(_) => text::decode(bytes).into_owned().into_bytes().into(),
        None => bytes.into(),
    }
}

fn parse(bytes: &[u8], limit: usize) -> Result<Dataset<'_>> {
    if bytes.trim_ascii_start().starts_with(b"<") { xml::read(bytes, limit) } else { legacy::read(bytes) }
}

fn add(piece: &Piece<'_>, document: &mut Document) -> Result<()> {
    let mut cells: Vec<usize> = Vec::new();
    let mut points: Vec<usize> = Vec::new();
    let mut offsets: Vec<usize> = vec![0];
    for (index, (kind, members)) in piece.cells().enumerate() {
        match kind {
            _ if members.is_empty() => document.skip("cells without points", 1),
            cell_type::LINE | cell_type::POLY_LINE => {
                cells.push(index);
                points.extend(members);
                offsets.push(points.len());
            }
            ..=cell_type::POLY_VERTEX => document.skip("vertices", 1),
            _ => document.skip("polygons and other cells", 1),
        }
    }
    let Some(all) = piece.points.as_ref().filter(|_| !cells.is_empty()) else { return Ok(()) };
    let coordinates = points.iter().flat_map(|&point| position(all, point, document.source.tracts.is_lps));
    let mut curves = match all.kind {
        NumberType::F32 => {
            Curve::polylines(&coordinates.map(|number| number as f32).collect::<Vec<f32>>(), 3, &offsets)
        }
        _ => Curve::polylines(&coordinates.collect::<Vec<f64>>(), 3, &offsets),
    }?;
    let mut columns = Columns::default();
    for (arrays, per_point, rows) in [(&piece.point_data, true, &points), (&piece.cell_data, false, &cells)] {
        for array in arrays {
            match &array.data {
                Data::Numbers(numbers) => {
                    columns.add(&array.name, per_point, numbers, array.components, rows.iter().copied())
                }
                Data::Texts(_) => document.skip("arrays of text on points", usize::from(per_point)),
            }
        }
    }
    share(&mut curves.iter_mut().collect::<Vec<&mut Curve>>(), columns.columns);
    for array in piece.cell_data.iter().filter(|array| !["name", "layer"].contains(&&*array.name)) {
        if matches!(array.data, Data::Texts(_)) {
            let mut codes: HashMap<&str, u32> = HashMap::new();
            let mut categories: Vec<&str> = Vec::new();
            let mut code = |text| {
                *codes.entry(text).or_insert_with(|| {
                    categories.push(text);
                    categories.len() as u32 - 1
                })
            };
            let codes: Vec<u32> = cells.iter().map(|&cell| text_at(array, cell).map_or(u32::MAX, &mut code)).collect();
            set_texts(&mut curves, &array.name, &categories, &codes);
        }
    }
    let [names, layers] = ["name", "layer"].map(|name| piece.cell_data.iter().find(|array| array.name == name));
    let stroke = tract_stroke();
    for (curve, &cell) in curves.into_iter().zip(&cells) {
        let mut item = Item::new(curve, stroke.clone());
        item.name = names.and_then(|array| text_at(array, cell)).map(Into::into);
        item.layer = layers.and_then(|array| text_at(array, cell)).map(Into::into);
        document.push(item);
    }
    Ok(())
}

fn text_at<'a>(array: &'a Array<'_>, cell: usize) -> Option<&'a str> {
    let Data::Texts(texts) = &array.data else { return None };
    texts.get(cell * array.components).map(String::as_str).filter(|text| !text.is_empty())
}
