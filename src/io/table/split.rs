//! Text into rows of cells.

use std::ops::ControlFlow;

use super::{cell, decimal};
use crate::platform::threads::{self, prelude::*};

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
    /// Those of the cells that were read on the way. NaN stands for any other cell, which may still be a number.
    numbers: Vec<f64>,
}

impl<'a> Row<'a> {
    pub fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).copied().unwrap_or("")
    }

    /// A cell's number, if it is as plain as `-12.5` and stands in a plain row.
    #[inline]
    pub fn plain_number(&self, column: usize) -> Option<f64> {
        self.numbers.get(column).copied().filter(|number| !number.is_nan())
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
    /// No row that starts here or later is read.
    end: usize,
    line: usize,
    separator: Separator,
}

/// How many rows show what kind of table it is.
pub(super) const SAMPLE: usize = 2000;
/// A thread reads about this many bytes at a time.
const BLOCK: usize = 1 << 18;
/// So many blocks are read before their results are taken, which bounds the memory that waits.
const BATCH: usize = 32;

/// The bytes that mean nothing but themselves in a cell, under any separator.
const IS_PLAIN: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte: u8 = 0;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-' | b'+' | b':' | b'_');
        byte += 1;
    }
    table
};

impl<'a> Splitter<'a> {
    pub fn new(text: &'a str, separator: Separator) -> Self {
        Self { text, at: 0, end: text.len(), line: 1, separator }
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

    /// Has `parse` read the rest of the text on all threads, a block of rows at a time, and gives `take` the results
    /// in order. A block counts its lines from 0, so each result comes with its block's first line and offset.
    pub fn in_blocks<T: Send, B: Send>(
        &self,
        parse: impl Fn(&mut Self) -> T + Sync,
        mut take: impl FnMut(T, usize, usize) -> ControlFlow<B> + Send,
    ) -> ControlFlow<B> {
        let read = |at: usize, end: usize| {
            let mut block = Self { at, end, line: 0, ..self.clone() };
            (parse(&mut block), block)
        };
        let mut done: Self = self.clone();
        let mut take_batch = |edges: &[usize], results: Vec<(T, Self)>| {
            for (edge, result) in edges.windows(2).zip(results) {
                // A quoted cell that runs over the edge shows that the block began in the middle of a row.
                let (parsed, block) = if edge[0] == done.at { result } else { read(done.at, edge[1]) };
                take(parsed, done.line, done.at)?;
                done.at = block.at;
                done.line += block.line;
            }
            ControlFlow::Continue(())
        };
        let mut edges: Vec<usize> = vec![self.at];
        let mut results: Vec<(T, Self)> = Vec::new();
        while let Some(&start) = edges.last().filter(|&&start| start < self.end) {
            let next = |&at: &usize| (at < self.end).then(|| self.line_after(at + BLOCK));
            let next_edges: Vec<usize> = std::iter::successors(Some(start), next).take(BATCH + 1).collect();
            // One thread takes the last batch while the others start on this one.
            let (taken, next_results) = threads::join(
                || take_batch(&edges, results),
                || next_edges.par_windows(2).with_max_len(1).map(|edge| read(edge[0], edge[1])).collect(),
            );
            taken?;
            edges = next_edges;
            results = next_results;
        }
        take_batch(&edges, results)
    }

    /// The start of the first line after an offset.
    fn line_after(&self, offset: usize) -> usize {
        let rest = self.text.as_bytes().get(offset..self.end).unwrap_or_default();
        rest.iter().position(|&byte| byte == b'\n').map_or(self.end, |length| offset + length + 1)
    }

    /// Whether a cell further on may hold this letter.
    pub fn may_have(&self, letter: char) -> bool {
        let rest: &str = &self.text[self.at..];
        let only_divides = matches!(self.separator, Separator::Byte(byte) if char::from(byte) == letter);
        rest.contains(if only_divides { '"' } else { letter })
    }

    /// Goes back or forward to a row that was read before.
    pub fn starting_at(&self, row: &Row<'_>) -> Self {
        Self { at: row.offset, line: row.line, ..self.clone() }
    }

    /// Reads the next row that is not empty, if there is one.
    pub fn read(&mut self, row: &mut Row<'a>) -> bool {
        row.follows_empty_cells = false;
        while self.at < self.end {
            (row.line, row.offset) = (self.line, self.at);
            row.cells.clear();
            row.numbers.clear();
            if self.read_plain_row(row) {
                return true;
            }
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

    /// Reads a row in one scan, if its cells are plain and one separator apart, as nearly all are.
    fn read_plain_row(&mut self, row: &mut Row<'a>) -> bool {
        let bytes: &[u8] = self.text.as_bytes();
        let (separator, is_spaced): (u8, bool) = match self.separator {
            Separator::Byte(byte) => (byte, false),
            Separator::Spaces => (b' ', true),
        };
        let mut start: usize = self.at;
        let mut at: usize = start;
        let ending: usize = loop {
            let (number, number_len) = if at == start { decimal::leading(&bytes[at..]) } else { (f64::NAN, 0) };
            at += number_len;
            at += bytes[at..].iter().take_while(|&&byte| IS_PLAIN[usize::from(byte)]).count();
            let ending: usize = match bytes[at..] {
                [byte, ..] if byte == separator => 0,
                [b'\n', ..] => 1,
                [b'\r', b'\n', ..] => 2,
                // A space inside a cell, as between a date and a time, needs no trimming.
                [b' ', next, ..] if at > start && IS_PLAIN[usize::from(next)] => {
                    at += 1;
                    continue;
                }
                _ => break 0,
            };
            if at > start || !is_spaced {
                row.cells.push(&self.text[start..at]);
                row.numbers.push(if at == start + number_len { number } else { f64::NAN });
            }
            if ending > 0 {
                break ending;
            }
            at += 1;
            start = at;
        };
        if ending == 0 || row.width() == 0 {
            row.cells.clear();
            row.numbers.clear();
            return false;
        }
        row.is_comment = false;
        self.at = at + ending;
        self.line += 1;
        true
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
