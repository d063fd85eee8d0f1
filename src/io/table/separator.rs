//! Finding what stands between a table's cells.

use super::{
    cell,
    split::{Row, Separator, Splitter},
};

impl<'a> Splitter<'a> {
    /// Takes the separator under which most of the text is numbers.
    pub fn guess(text: &'a str) -> Self {
        let with = |separator: Separator| Self::new(text, separator);
        let score = |separator: &Separator| -> usize {
            let rows = with(*separator).sample();
            let rows = rows.iter().filter(|row| !row.is_comment && row.cells.len() > 1);
            let letters: usize =
                rows.flat_map(|row| &row.cells).filter(|text| cell::is_value(text)).map(|text| text.len()).sum();
            // Spaces also find the numbers in a column of notes.
            letters * if *separator == Separator::Spaces { 2 } else { 3 }
        };
        let [tab, semicolon, comma, bar] = [b'\t', b';', b',', b'|'].map(Separator::Byte);
        // Of equals the last wins, which also serves a table of one column.
        let best = [Separator::Spaces, bar, comma, semicolon, tab].into_iter().max_by_key(score).unwrap_or(tab);
        // Tabs that line up columns come in runs of different lengths, or give way to spaces in some rows.
        let widths = |separator: Separator| -> Vec<usize> {
            with(separator).sample().iter().filter(|row| row.value_count() > 1).map(|row| row.cells.len()).collect()
        };
        let is_even = |widths: &[usize]| widths.iter().min() == widths.iter().max();
        let aligned = best == tab && {
            let [tabbed, spaced] = [tab, Separator::Spaces].map(widths);
            let is_ragged = !is_even(&tabbed) || tabbed.len() < spaced.len();
            is_ragged && is_even(&spaced) && score(&Separator::Spaces) > 0
        };
        // Under a header, cells such as `1.5 mm` are faulty, and no sign of another separator.
        let divides_all = |separator: &Separator| {
            let rows: Vec<Row<'_>> = with(*separator).sample().into_iter().filter(|row| !row.is_comment).collect();
            let has_header =
                rows.first().is_some_and(|row| row.cells.iter().all(|text| !text.contains(char::is_numeric)));
            has_header && rows.iter().all(|row| row.cells.len() == rows[0].cells.len() && row.cells.len() > 1)
        };
        if best == Separator::Spaces
            && let Some(written) = [semicolon, comma].into_iter().find(divides_all)
        {
            return with(written);
        }
        with(if aligned { Separator::Spaces } else { best })
    }
}
