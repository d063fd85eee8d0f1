//! What to suggest when a table does not show which columns are its coordinates.

use super::{
    cell::{self, Mark},
    kind::Kind,
    layout::Layout,
};
use crate::Message;
use crate::io::{FileError, error::ambiguous};

impl Layout<'_> {
    /// The error that asks for the option `columns`, with the likeliest ones as its example.
    pub fn choose(&self, reason: impl Into<Message>) -> FileError {
        let listed =
            |columns: &[usize]| Message::new().list("columns", columns.iter().map(|&column| self.as_argument(column)));
        let numeric: Vec<usize> =
            self.all().filter(|&column| matches!(self.kinds[column], Kind::Number | Kind::Date)).collect();
        let mut measured = numeric.iter().copied().filter(|&column| !self.looks_like_a_count(column));
        let example: Message = match (self.first_vector(&numeric), numeric.as_slice()) {
            (Some(vector), _) => listed(vector),
            (None, &[time, x, y, z, ..]) if self.mostly_rises(time) => {
                listed(&[x, y, z]).text(" for places after a time, or ").then(listed(&[time, x])).text(" for a chart")
            }
            (None, &[_, time, x, y, ..]) if self.kinds[time] == Kind::Date => listed(&[x, y]),
            // Nothing speaks for any two of so many.
            (None, [_, _, _, _, ..]) if self.header.is_none() => {
                Message::new().option("columns").text(" A,B with their numbers from 1")
            }
            _ => measured
                .next()
                .zip(measured.next())
                .map_or_else(|| Message::new().list("columns", ["1", "2"]), |(x, y)| listed(&[x, y])),
        };
        ambiguous(
            reason.into().text(": choose the coordinates with ").option("columns").text(", such as ").then(example),
        )
    }

    /// The first neighbours whose names differ only in x, y and z. Pose files put the place first.
    fn first_vector<'b>(&self, numeric: &'b [usize]) -> Option<&'b [usize]> {
        let name = |at: usize| numeric.get(at).map(|&column| self.names[column].text.to_lowercase());
        let follows = |at: usize, axis: &str| {
            name(at).zip(name(at + 1 + usize::from(axis == "z"))).is_some_and(|(first, other)| {
                first.match_indices('x').any(|(x, _)| [&first[..x], axis, &first[x + 1..]].concat() == other)
            })
        };
        let first = (0..numeric.len()).find(|&at| name(at).is_some_and(|name| name.len() < 100) && follows(at, "y"))?;
        Some(&numeric[first..first + 2 + usize::from(follows(first, "z"))])
    }

    /// A log may repeat a time, or have a few out of order.
    fn mostly_rises(&self, column: usize) -> bool {
        let number = |text: &str| cell::number(text, Mark::Point).or(cell::number(text, Mark::Comma));
        let numbers: Vec<Option<f64>> = self.cells(column).map(number).collect();
        let rises = numbers.windows(2).filter(|pair| pair[0] < pair[1]).count();
        self.kinds[column] == Kind::Date || 4 * rises >= 3 * numbers.len().saturating_sub(1)
    }
}
