//! One thread's share of the rows, as numbers.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::{
    group::TextCell,
    row::Table,
    split::{Row, Splitter},
    summary::label_of,
};
use crate::io::{
    FileError,
    error::{Result, within},
};

pub(super) const COMMENTED: &str = "rows in comments";

/// The cells of all its runs of points lie side by side, row by row.
#[derive(Default)]
pub(super) struct Block<'a> {
    pub entries: Vec<Entry<'a>>,
    /// The cells of the id columns, once for each run.
    pub ids: Vec<&'a str>,
    pub coordinates: Vec<f64>,
    pub extras: Vec<f64>,
    pub texts: Vec<TextCell>,
    /// For each extra column, how many of its cells were not understood.
    pub unread: Vec<usize>,
    pub ends_in_empty_cells: bool,
}

pub(super) struct Entry<'a> {
    /// It counts from 0 at the start of the block.
    pub line: usize,
    pub follows_empty_cells: bool,
    pub content: Content<'a>,
}

pub(super) enum Content<'a> {
    /// So many points, on consecutive lines and with the same ids.
    Run(usize),
    /// One point with a word such as `Mean`, which makes it a summary if only such rows follow.
    Labelled(&'static str),
    /// A line that is left out, and what it is counted as.
    Skipped(Option<&'static str>),
    /// A row that is no point. It is an error unless it turns out to be a note under the table.
    Faulty(Box<(Row<'a>, FileError)>),
}

impl<'a> Table<'a> {
    /// `padding` counts the cells that short rows lack, in all blocks.
    pub fn block(&self, rows: &mut Splitter<'a>, padding: &AtomicUsize) -> Result<Block<'a>> {
        let mut block = Block { unread: vec![0; self.columns.extras.len()], ..Block::default() };
        let stored: usize = self.columns.numeric().count() + self.columns.texts.len();
        let mut row = Row::default();
        let mut point: Vec<f64> = Vec::new();
        while rows.read(&mut row) {
            let content = if row.is_comment {
                Content::Skipped(row.is_commented_out(self.layout.names.len()).then_some(COMMENTED))
            } else if self.layout.header.as_ref().is_some_and(|header| header.cells == row.cells) {
                Content::Skipped(Some("repeated headers"))
            } else if let Err(error) = self.point(&row, &mut point) {
                Content::Faulty(Box::new((row.clone(), error)))
            } else {
                // Rows may stop short of a long header, and a small file must not ask for a huge allocation.
                if let Some(lacking @ 1..) = stored.checked_sub(row.cells.len()) {
                    self.check_cells(padding.fetch_add(lacking, Ordering::Relaxed) + lacking)?;
                }
                block.coordinates.extend_from_slice(&point);
                self.extras(&row, &mut block.extras, &mut block.unread);
                block.texts.extend(self.columns.texts.iter().map(|&column| TextCell::new(row.cell(column), self.text)));
                let label: Option<&str> = label_of(&row);
                if label.is_none() && block.extends_run(&row, &self.columns.ids) {
                    continue;
                }
                block.ids.extend(self.columns.ids.iter().map(|&column| row.cell(column)));
                label.map_or(Content::Run(1), Content::Labelled)
            };
            block.entries.push(Entry { line: row.line, follows_empty_cells: row.follows_empty_cells, content });
        }
        block.ends_in_empty_cells = row.follows_empty_cells;
        Ok(block)
    }

    pub fn check_cells(&self, count: usize) -> Result<()> {
        within(self.text.len().max(1 << 24), "cells with values", count)
    }
}

impl Block<'_> {
    /// Counts the row in the latest run, if it belongs there.
    fn extends_run(&mut self, row: &Row<'_>, id_columns: &[usize]) -> bool {
        let Some(Entry { line, content: Content::Run(count), .. }) = self.entries.last_mut() else { return false };
        let ids: &[&str] = &self.ids[self.ids.len() - id_columns.len()..];
        let belongs = *line + *count == row.line && id_columns.iter().zip(ids).all(|(&at, &id)| row.cell(at) == id);
        *count += usize::from(belongs);
        belongs
    }
}
