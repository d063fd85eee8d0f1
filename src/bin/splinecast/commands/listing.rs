//! What the commands that list places share.

use std::io::{self, Write};

use serde::Serialize;

use super::info::short;

/// Writes a JSON list with one record to a line.
pub fn write_json(out: &mut impl Write, records: impl Iterator<Item = impl Serialize>) -> io::Result<()> {
    write!(out, "[")?;
    for (index, record) in records.enumerate() {
        write!(out, "{}", if index == 0 { "" } else { ",\n " })?;
        serde_json::to_writer(&mut *out, &record)?;
    }
    writeln!(out, "]")
}

/// Coordinates for people. One that is only the rounding of the others shows as 0.
pub fn place(coordinates: &[f64]) -> String {
    let noise = 1e-13 * coordinates.iter().fold(0.0, |most, value| value.abs().max(most));
    let shown = coordinates.iter().map(|&value| short(if value.abs() < noise { 0.0 } else { value }));
    format!("({})", shown.collect::<Vec<String>>().join(", "))
}
