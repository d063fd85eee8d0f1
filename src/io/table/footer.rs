//! Telling notes under a table from rows of data with a fault.

use super::{
    cell,
    kind::{Kind, Pattern},
    row::Table,
    split::{Row, Separator},
    summary::label_of,
};

impl Table<'_> {
    /// Whether a row that cannot be read is a note. `is_in_footer` says that a note stands above it.
    pub fn is_note(&self, row: &Row<'_>, stands_apart: bool, is_in_footer: bool) -> bool {
        let is_data = label_of(row).is_none() && self.has_shape_of_data(row, stands_apart || is_in_footer);
        !is_data && (is_in_footer || self.is_prose(row, stands_apart))
    }

    fn has_shape_of_data(&self, row: &Row<'_>, stands_apart: bool) -> bool {
        let filled = self.layout.kinds.iter().rposition(|&kind| kind != Kind::Empty).map_or(0, |last| last + 1);
        let kinds: &[Kind] = &self.layout.kinds;
        let pattern = Pattern { kinds: &kinds[..filled], written: kinds.len(), separator: self.rows.separator() };
        let coordinates = || self.columns.axes.iter().map(|&column| row.cell(column));
        let has_odd_numbers = coordinates().any(cell::resembles_number)
            && coordinates().all(|text| cell::resembles_number(text) || cell::is_missing(text));
        let has_id = self.columns.ids.iter().any(|&column| row.cell(column).contains(char::is_alphanumeric))
            && coordinates().all(|text| !text.is_empty())
            && pattern.separator != Separator::Spaces;
        pattern.has_width(row) && (has_odd_numbers || has_id || (!stands_apart && pattern.value_count(row) > 0))
    }

    /// Apart from the points, a word will do, or the lack of a number.
    fn is_prose(&self, row: &Row<'_>, stands_apart: bool) -> bool {
        let is_word = |text: &str| {
            text.chars().filter(|letter| letter.is_alphabetic()).count() > 1 && text.parse::<f64>().is_err()
        };
        let has_no_coordinate = !self.columns.axes.iter().any(|&column| cell::is_value(row.cell(column)));
        let spaced = self.rows.separator() == Separator::Spaces;
        let is_sentence = row.width() == 1 || (spaced && row.cells.iter().filter(|text| is_word(text)).count() > 1);
        let has_stray_word =
            row.cells.iter().zip(&self.layout.kinds).any(|(text, &kind)| kind != Kind::Text && is_word(text));
        self.is_total(row)
            || (stands_apart && (has_stray_word || !row.cells.iter().any(|text| cell::is_number(text))))
            || !row.cells.iter().any(|text| text.contains(char::is_alphanumeric))
            || (row.cells.iter().any(|text| is_word(text)) && (has_no_coordinate || is_sentence))
    }
}
