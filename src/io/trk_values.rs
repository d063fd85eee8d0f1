//! The scalars and properties of a TrackVis tractogram, as the values of its streamlines.

use std::{collections::HashSet, ops::Range, sync::Arc};

use super::{binary::Bytes, error::Result, text::decode};
use crate::{
    Curve,
    curve::{Column, values::share},
};

pub(super) const SCALAR_NAMES: usize = 38;
pub(super) const PROPERTY_NAMES: usize = 240;
pub(super) const MAX_NAMES: usize = 10;

/// The names of the numbers that follow each point, and of those that follow each streamline.
pub(super) struct ValueNames {
    scalars: Vec<Arc<str>>,
    pub properties: Vec<Arc<str>>,
}

impl ValueNames {
    pub fn read(header: &Bytes<'_>, [scalars, properties]: [usize; 2]) -> Result<Self> {
        let mut taken: HashSet<String> = HashSet::new();
        Ok(Self {
            scalars: names(header.from(SCALAR_NAMES), scalars, "scalars", &mut taken)?,
            properties: names(header.from(PROPERTY_NAMES), properties, "properties", &mut taken)?,
        })
    }

    /// The words of a point with its scalars.
    pub fn point_len(&self) -> usize {
        3 + self.scalars.len()
    }

    /// Gives the curves one pool of values. `places` says which of `words` hold the points of each.
    pub fn attach(&self, curves: &mut [Curve], words: &[f32], places: &[Range<usize>]) {
        let number = |at: usize| -> f64 { if words[at].is_finite() { words[at].into() } else { f64::NAN } };
        let mut columns: Vec<Column> = Vec::new();
        for (index, name) in self.scalars.iter().enumerate() {
            let points = places.iter().flat_map(|place| place.clone().step_by(self.point_len()));
            let numbers = points.map(|point| number(point + 3 + index)).collect();
            columns.push(Column { name: Arc::clone(name), per_point: true, numbers });
        }
        for (index, name) in self.properties.iter().enumerate() {
            let numbers = places.iter().map(|place| number(place.end + index)).collect();
            columns.push(Column { name: Arc::clone(name), per_point: false, numbers });
        }
        share(&mut curves.iter_mut().collect::<Vec<&mut Curve>>(), columns);
    }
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

/// The header's field for a name that covers `width` numbers. A long name is cut between letters.
pub(super) fn name_field(name: &str, width: usize) -> [u8; 20] {
    let suffix: String = if width == 1 { String::new() } else { format!("\0{width}") };
    let name: String = if name.trim().is_empty() { "_".into() } else { name.replace('\0', "_") };
    let text = format!("{}{suffix}", &name[..name.floor_char_boundary(20 - suffix.len())]);
    let mut field = [0; 20];
    field[..text.len()].copy_from_slice(text.as_bytes());
    field
}
