//! Lines of places with their values, on the way to a projected document.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use crate::{
    Curve, Stroke,
    curve::{Column, Form},
    io::{
        Document, Item, ReadOptions,
        error::{Result, within},
        numbers::as_value,
    },
};

/// The name of the height, which is GPX's.
pub(super) const HEIGHT: &str = "ele";

/// One track or ring.
#[derive(Default)]
pub(super) struct Line {
    pub places: Vec<[f64; 2]>,
    pub is_closed: bool,
    /// One number for the line, or one for each place.
    pub values: BTreeMap<Arc<str>, Vec<f64>>,
    pub texts: Vec<(String, String)>,
    pub name: Option<Arc<str>>,
}

pub(super) struct Lines {
    pub document: Document,
    /// The values that hold Unix seconds.
    pub dates: BTreeSet<Arc<str>>,
    numbers: usize,
    max_numbers: usize,
}

/// Whether this can be a longitude and a latitude. Some programs count east up to 360.
pub(super) fn is_place([longitude, latitude]: [f64; 2]) -> bool {
    longitude.abs() <= 360.0 && latitude.abs() <= 90.0
}

/// The Unix second of an ISO 8601 date, which is in UTC unless it names an offset.
pub(super) fn unix_second(text: &str) -> Option<f64> {
    text.as_bytes().get(4).filter(|&&mark| mark == b'-')?;
    crate::DateScale::new(0.0, 1.0).parse(text)
}

impl Lines {
    pub fn new(file_size: usize) -> Self {
        Self { document: Document::new(), dates: BTreeSet::new(), numbers: 0, max_numbers: file_size.max(1 << 24) }
    }

    /// Counts values before they are made, since each name takes a number at every place or on every ring.
    pub fn reserve(&mut self, numbers: usize) -> Result<()> {
        self.numbers = self.numbers.saturating_add(numbers);
        within(self.max_numbers, "numbers in values", self.numbers)
    }

    pub fn push(&mut self, line: Line, stroke: Stroke) -> Result<()> {
        let form = match line.places.len() {
            0 => {
                self.document.skip("lines without points", 1);
                return Ok(());
            }
            1 => Form::Bezier { degree: 0 },
            _ => Form::Polyline,
        };
        let columns = line.values.iter().map(|(name, all)| Column::of_rows(name, all.iter().copied().map(as_value)));
        let curve =
            Curve::assemble(form, 2, line.places.as_flattened(), None, line.is_closed)?.with_columns(columns.collect());
        let curve = curve.with_written_tags(line.texts, Vec::new())?;
        let mut item = Item::new(curve, stroke);
        item.name = line.name;
        self.document.push(item);
        Ok(())
    }

    /// The document, which is projected if it is in degrees.
    pub fn finish(mut self, is_in_degrees: bool, options: &ReadOptions) -> Result<Document> {
        self.dates.iter().try_for_each(|name| self.document.count_dates(name))?;
        if is_in_degrees {
            self.document.project(options.projection)?;
        }
        Ok(self.document)
    }
}
