//! The scalars and properties of a TrackVis tractogram, as the values of its streamlines.

use std::{collections::HashSet, sync::Arc};

use super::{Document, binary::Bytes, error::Result, text::decode};
use crate::{
    Curve,
    curve::{Column, values::share},
};

const SCALAR_NAMES: usize = 38;
const PROPERTY_NAMES: usize = 240;

/// Gives all streamlines one pool. `starts` holds the offset of each one's first point, and the
/// file is known to hold all their numbers.
pub(super) fn attach(
    document: &mut Document,
    file: &Bytes<'_>,
    starts: &[usize],
    [scalars, properties]: [usize; 2],
) -> Result<()> {
    let mut taken: HashSet<String> = HashSet::new();
    let scalar_names = names(file.from(SCALAR_NAMES), scalars, "scalars", &mut taken)?;
    let property_names = names(file.from(PROPERTY_NAMES), properties, "properties", &mut taken)?;
    let mut curves: Vec<&mut Curve> = document.items.iter_mut().map(|item| &mut item.curve).collect();
    let streamlines = || starts.iter().zip(&curves).map(|(&start, curve)| (start, curve.shape.point_count));
    let (stride, points): (usize, usize) = (4 * (3 + scalars), streamlines().map(|(_, count)| count).sum());
    let number =
        |offset: usize| file.from(offset).f32().ok().filter(|value| value.is_finite()).map_or(f64::NAN, f64::from);
    let mut columns: Vec<Column> = Vec::new();
    for (index, name) in scalar_names.into_iter().enumerate() {
        let mut offsets = streamlines().flat_map(|(start, count)| (0..count).map(move |point| start + point * stride));
        // A known length fills the pool in place, where a `Vec` would be copied into it.
        let numbers = (0..points).map(|_| offsets.next().map_or(f64::NAN, |point| number(point + 4 * (3 + index))));
        columns.push(Column { name, per_point: true, numbers: numbers.collect() });
    }
    for (index, name) in property_names.into_iter().enumerate() {
        let numbers = streamlines().map(|(start, count)| number(start + count * stride + 4 * index));
        columns.push(Column { name, per_point: false, numbers: numbers.collect() });
    }
    share(&mut curves, columns);
    Ok(())
}

/// The header has ten names of 20 bytes. nibabel gives one to several numbers, by writing how many
/// after a zero byte; they get `_0`, `_1` and so on.
fn names(mut header: Bytes<'_>, count: usize, unnamed: &str, taken: &mut HashSet<String>) -> Result<Vec<Arc<str>>> {
    let mut runs: Vec<(String, usize)> = Vec::new();
    for field in header.take(200)?.chunks(20) {
        let mut parts = field.split(|&byte| byte == 0).map(decode);
        let name: String = parts.next().unwrap_or_default().trim().to_owned();
        let width: usize = parts.next().and_then(|digits| digits.parse().ok()).unwrap_or(1);
        runs.extend((!name.is_empty()).then_some((name, width)));
    }
    runs.push((unnamed.to_owned(), count));
    let mut names: Vec<Arc<str>> = Vec::new();
    for (name, width) in runs {
        let width = width.min(count - names.len());
        for part in 0..width {
            let mut name = if width == 1 { name.clone() } else { format!("{name}_{part}") };
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            names.push(name.into());
        }
    }
    Ok(names)
}
