//! The rows of one curve, as numbers.

use std::sync::Arc;

/// A missing number is NaN, and a date is seconds since 1970.
#[derive(Clone)]
pub(super) struct Group {
    pub name: Option<Arc<str>>,
    pub dimension: usize,
    /// Row by row.
    pub coordinates: Vec<f64>,
    /// The numbers of the other columns that are read, row by row.
    pub extras: Vec<f64>,
    /// One for each row.
    pub origins: Vec<Origin>,
}

#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub line: u32,
    /// A bit for each id column in which the row's cell is empty.
    pub blank_ids: u32,
}

impl Group {
    pub fn new(name: Option<Arc<str>>, dimension: usize) -> Self {
        Self { name, dimension, coordinates: Vec::new(), extras: Vec::new(), origins: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.origins.len()
    }

    pub fn line(&self, row: usize) -> usize {
        self.origins[row].line as usize
    }

    pub fn extras_per_row(&self) -> usize {
        self.extras.len().checked_div(self.len()).unwrap_or(0)
    }

    /// The numbers of one column, counting the coordinates first and then the extras.
    pub fn column(&self, index: usize) -> impl Iterator<Item = f64> + Clone {
        let (numbers, first, step) = match index.checked_sub(self.dimension) {
            None => (&self.coordinates, index, self.dimension),
            Some(extra) => (&self.extras, extra, self.extras_per_row().max(1)),
        };
        numbers.iter().skip(first).step_by(step).copied()
    }

    pub fn is_complete(&self, row: usize) -> bool {
        !self.coordinates[row * self.dimension..][..self.dimension].iter().any(|value| value.is_nan())
    }

    pub fn push(&mut self, point: &[f64], extras: &[f64], origin: Origin) {
        self.coordinates.extend_from_slice(point);
        self.extras.extend_from_slice(extras);
        self.origins.push(origin);
    }

    pub fn pop(&mut self) {
        self.extras.truncate(self.extras.len() - self.extras_per_row());
        self.coordinates.truncate(self.coordinates.len() - self.dimension);
        self.origins.pop();
    }

    /// These rows, in this order.
    pub fn select(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        let (mut chosen, extras) = (Self::new(self.name.clone(), self.dimension), self.extras_per_row());
        for row in rows {
            let point = &self.coordinates[row * self.dimension..][..self.dimension];
            chosen.push(point, &self.extras[row * extras..][..extras], self.origins[row]);
        }
        chosen
    }
}
