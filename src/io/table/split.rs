//! Text into rows of cells.

use super::cell;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Separator {
    Byte(u8),
    Spaces,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Row<'a> {
    pub line: usize,
    pub offset: usize,
    pub is_comment: bool,
    /// Whether a row of empty cells stood before it, which is how pandas writes a row of NaN.
    pub follows_empty_cells: bool,
    /// Trimmed and without their quotes. Quotes inside are still doubled.
    pub cells: Vec<&'a str>,
}

impl<'a> Row<'a> {
    pub fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).copied().unwrap_or("")
    }

    /// The number of cells up to the last that is not empty.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    /// Whether it is a comment that would be a row of a table with so many columns.
    pub fn is_commented_out(&self, columns: usize) -> bool {
        self.is_comment && self.cells.len() == columns && self.value_count() > 1
    }

    pub fn value_count(&self) -> usize {
        self.cells.iter().filter(|text| cell::is_value(text)).count()
    }
}

/// Reads rows as spreadsheets write them, except that a stray quote is just a letter.
#[derive(Clone)]
pub(super) struct Splitter<'a> {
    text: &'a str,
    at: usize,
    line: usize,
    separator: Separator,
}

/// How many rows show what kind of table it is.
pub(super) const SAMPLE: usize = 2000;

impl<'a> Splitter<'a> {
    /// Takes the separator under which most of the text is numbers.
    pub fn guess(text: &'a str) -> Self {
        let with = |separator: Separator| Self { text, at: 0, line: 1, separator };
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

    pub fn separator(&self) -> Separator {
        self.separator
    }

    /// The next rows, without moving on.
    pub fn sample(&self) -> Vec<Row<'a>> {
        let (mut ahead, mut row, mut data) = (self.clone(), Row::default(), 0);
        let next = || {
            let found = data < SAMPLE && ahead.read(&mut row);
            data += usize::from(!row.is_comment);
            found.then(|| row.clone())
        };
        std::iter::from_fn(next).collect()
    }

    /// The next rows from the first in which one of `columns` is not as it is in `usual`.
    pub fn sample_after_change(&self, usual: &Row<'_>, columns: &[usize]) -> Vec<Row<'a>> {
        let (mut ahead, mut row) = (self.clone(), Row::default());
        while !columns.is_empty() && ahead.read(&mut row) {
            if !row.is_comment && columns.iter().any(|&at| row.cell(at) != usual.cell(at)) && row.value_count() > 1 {
                return ahead.starting_at(&row).sample();
            }
        }
        Vec::new()
    }

    /// Goes back or forward to a row that was read before.
    pub fn starting_at(&self, row: &Row<'_>) -> Self {
        Self { at: row.offset, line: row.line, ..self.clone() }
    }

    /// Reads the next row that is not empty, if there is one.
    pub fn read(&mut self, row: &mut Row<'a>) -> bool {
        row.follows_empty_cells = false;
        while self.at < self.text.len() {
            (row.line, row.offset) = (self.line, self.at);
            row.cells.clear();
            self.skip_blanks();
            let rest = self.rest();
            let mark = ["#", "//", "%", "!"].into_iter().find(|mark| rest.starts_with(mark.as_bytes()));
            row.is_comment = mark.is_some() && !self.starts_with_error_value();
            self.at += mark.filter(|_| row.is_comment).map_or(0, str::len);
            while self.read_cell(row) {}
            self.at += self.rest().iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(self.rest().len());
            let ending =
                [&b"\n"[..], b"\r\n", b"\r\r\n", b"\r"].into_iter().find(|ending| self.rest().starts_with(ending));
            self.at += ending.map_or(0, <[u8]>::len);
            self.line += 1;
            if row.width() > 0 {
                return true;
            }
            row.follows_empty_cells |= row.cells.len() > 1 && !row.is_comment;
        }
        false
    }

    fn starts_with_error_value(&self) -> bool {
        self.text[self.at..].split([',', ';', '|', ' ', '\t', '\r', '\n']).next().is_some_and(cell::is_error_value)
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn skip_blanks(&mut self) {
        let is_blank = |&&byte: &&u8| matches!(byte, b' ' | b'\t') && self.separator != Separator::Byte(byte);
        self.at += self.rest().iter().take_while(is_blank).count();
    }

    fn ends_cell(&self, byte: u8) -> bool {
        match self.separator {
            Separator::Byte(separator) => byte == separator || matches!(byte, b'\n' | b'\r'),
            Separator::Spaces => matches!(byte, b' ' | b'\t' | b'\n' | b'\r'),
        }
    }

    /// Returns whether the row goes on.
    fn read_cell(&mut self, row: &mut Row<'a>) -> bool {
        self.skip_blanks();
        let spaced = self.separator == Separator::Spaces;
        if spaced && matches!(self.rest(), [] | [b'\r' | b'\n', ..] | [b'#', b' ', ..] | [b'/', b'/', ..]) {
            return false;
        }
        let cell = self.read_quoted(row).unwrap_or_else(|| {
            let length = self.rest().iter().position(|&byte| self.ends_cell(byte)).unwrap_or(self.rest().len());
            self.at += length;
            &self.text[self.at - length..self.at]
        });
        // Joining files leaves their byte-order marks inside, and DOS ended a file with Ctrl-Z.
        let cell = cell.trim_matches(|letter: char| {
            letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}' | '\x1a' | '\0')
        });
        if let Some(before) = before_comment(cell) {
            row.cells.push(before);
            return false;
        }
        row.cells.push(cell);
        let goes_on = self.rest().first().is_some_and(|byte| !b"\r\n".contains(byte));
        self.at += usize::from(goes_on);
        goes_on
    }

    /// Whether the next line is a row like this one, so that the quote here is a ditto or an inch mark.
    fn is_followed_by_a_row(&self, row: &Row<'_>) -> bool {
        let mut lines = self.text[row.offset..].split('\n');
        let is_value = |(column, text): (usize, &str)| column != row.cells.len() && cell::is_value(text.trim());
        let mut values = || -> Vec<bool> {
            let line: &str = lines.next().unwrap_or("");
            match self.separator {
                Separator::Byte(byte) => line.split(char::from(byte)).enumerate().map(is_value).collect(),
                Separator::Spaces => line.split_whitespace().enumerate().map(is_value).collect(),
            }
        };
        let own: Vec<bool> = values();
        own.iter().filter(|&&is_value| is_value).count() > 1 && own == values()
    }

    fn read_quoted(&mut self, row: &Row<'_>) -> Option<&'a str> {
        let inner = self.text[self.at..].strip_prefix('"')?;
        let mut length = inner.find('"')?;
        while inner[length..].starts_with("\"\"") {
            length += 2 + inner[length + 2..].find('"')?;
        }
        if self.line == row.line && inner[..length].contains('\n') && self.is_followed_by_a_row(row) {
            return None;
        }
        let mut after = Self { at: self.at + length + 2, ..self.clone() };
        if self.separator != Separator::Spaces {
            after.skip_blanks();
        }
        after.rest().first().is_none_or(|&byte| self.ends_cell(byte)).then(|| {
            self.line += inner[..length].bytes().filter(|&byte| byte == b'\n').count();
            self.at = after.at;
            &inner[..length]
        })
    }
}

/// The value in a cell that goes on with a comment. A bare `%` is a unit.
fn before_comment(cell: &str) -> Option<&str> {
    let (before, comment) = cell.split_at(cell.bytes().position(|byte| matches!(byte, b'#' | b' '))?);
    let comment: &str = comment.trim_start();
    let at: usize =
        if ["//", "% ", "! "].iter().any(|mark| comment.starts_with(mark)) { before.len() } else { cell.find('#')? };
    Some(cell[..at].trim_end()).filter(|before| cell::is_value(before))
}
