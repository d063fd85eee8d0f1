//! The rows of an SWC file: one for each node, with its id, type, place, radius and parent.

use super::{
    error::{Result, malformed, quoted},
    numbers::as_value,
    text,
};

pub(super) struct Node {
    pub line: usize,
    pub id: i64,
    pub kind: i64,
    pub place: [f64; 3],
    pub radius: f64,
    pub parent: i64,
}

/// The rows that are no comments, with their line numbers.
pub(super) fn rows(text: &str) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let rows = text::lines(text).map(|(number, line)| {
        let cells = line.split('#').next().unwrap_or("").split([' ', '\t', ',', '\u{a0}', '\x1a']);
        (number, cells.filter(|cell| !cell.is_empty()).collect::<Vec<&str>>())
    });
    rows.filter(|(_, cells)| !cells.is_empty())
}

/// Whether a text starts with a root and its child, each in seven columns.
pub(super) fn is_likely(start: &str) -> bool {
    let mut nodes = rows(start).map(|(line, cells)| Node::read(line, &cells).ok().filter(|_| cells.len() == 7));
    matches!((nodes.next(), nodes.next()), (Some(Some(root)), Some(Some(next))) if root.parent == -1 && next.parent == root.id)
}

impl Node {
    pub fn read(line: usize, cells: &[&str]) -> Result<Self> {
        let &[id, kind, x, y, z, radius, parent, ..] = cells else {
            let count = cells.len();
            return Err(malformed(format!("a node has id, type, x, y, z, radius and parent, not {count} cells")));
        };
        let number =
            |cell: &str| text::number(cell).ok_or_else(|| malformed(format!("{} is not a number", quoted(cell))));
        // NumPy saves ids as 1.000e+00.
        let whole = |cell: &str| {
            let written_as_real = text::number(cell).filter(|number| number.fract() == 0.0).map(|number| number as i64);
            let whole: Option<i64> = cell.parse().ok().or(written_as_real);
            whole.ok_or_else(|| malformed(format!("{} is not a whole number", quoted(cell))))
        };
        let is_unknown = ["na", "nan"].iter().any(|word| radius.eq_ignore_ascii_case(word));
        Ok(Self {
            line,
            id: whole(id)?,
            kind: whole(kind)?,
            place: [number(x)?, number(y)?, number(z)?],
            radius: if is_unknown { f64::NAN } else { as_value(number(radius)?) },
            parent: whole(parent)?,
        })
    }
}
