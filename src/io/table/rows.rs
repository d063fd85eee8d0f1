//! The pass over all rows. Threads turn blocks of text into numbers, and one of them sorts those into curves.

use std::{ops::ControlFlow, sync::atomic::AtomicUsize};

use super::{
    block::{Block, COMMENTED, Content},
    group::{Group, Rows},
    grouping::Grouping,
    row::Table,
    summary::Summaries,
};
use crate::io::{Document, FileError, error::Result};

const UNDER_THE_TABLE: &str = "lines under the table";

struct Pass<'a, 'b> {
    table: &'b Table<'a>,
    document: &'b mut Document,
    grouping: Grouping<'a, 'b>,
    summaries: Summaries,
    unread: Vec<usize>,
    row_count: usize,
    last_line: usize,
    follows_empty_cells: bool,
    /// The number of notes since the last point, and the error that the first one is if a point follows.
    footer: Option<(usize, FileError)>,
}

impl<'a> Table<'a> {
    /// The rows of each curve, and for each extra column how many of its cells were not understood.
    pub fn groups(&self, document: &mut Document) -> Result<(Vec<Group<'a>>, Vec<usize>)> {
        document.skip(COMMENTED, self.layout.commented_rows);
        let mut pass = Pass {
            table: self,
            document,
            grouping: Grouping::new(&self.layout, &self.columns.ids),
            summaries: Summaries::default(),
            unread: vec![0; self.columns.extras.len()],
            row_count: 0,
            last_line: 0,
            follows_empty_cells: false,
            footer: None,
        };
        let mut meter = self.options.meter(self.text.len());
        let padding = AtomicUsize::new(0);
        let take = |block: Result<Block<'a>>, first_line: usize, offset: usize| {
            meter(offset);
            block.and_then(|block| pass.take(block, first_line)).map_or_else(ControlFlow::Break, ControlFlow::Continue)
        };
        match self.rows.in_blocks(|rows| self.block(rows, &padding), take) {
            ControlFlow::Break(error) => Err(error),
            ControlFlow::Continue(()) => pass.finish(),
        }
    }
}

impl<'a> Pass<'a, '_> {
    fn take(&mut self, block: Block<'a>, first_line: usize) -> Result<()> {
        let columns = &self.table.columns;
        let mut ids: &[&'a str] = &block.ids;
        let mut row: usize = 0;
        for entry in block.entries {
            let line = first_line + entry.line;
            let stands_apart = line > std::mem::replace(&mut self.last_line, line) + 1;
            self.follows_empty_cells |= entry.follows_empty_cells;
            let (count, label) = match entry.content {
                Content::Run(count) => (count, None),
                Content::Labelled(label) => (1, Some(label)),
                Content::Skipped(kind) => {
                    kind.into_iter().for_each(|kind| self.document.skip(kind, 1));
                    continue;
                }
                Content::Faulty(fault) => {
                    let (row, error) = *fault;
                    let has_points = self.row_count > 0;
                    if !self.table.is_note(&row, has_points && stands_apart, has_points && self.footer.is_some()) {
                        return Err(error.at_line(line));
                    }
                    self.footer.get_or_insert((0, error.at_line(line))).0 += 1;
                    continue;
                }
            };
            let cells = |per_row: usize| row * per_row..(row + count) * per_row;
            let rows = Rows {
                first_line: line,
                follows_gap: std::mem::take(&mut self.follows_empty_cells)
                    && !self.table.options.fill_missing
                    && label.is_none(),
                dimension: columns.axes.len(),
                coordinates: &block.coordinates[cells(columns.axes.len())],
                extras: &block.extras[cells(columns.extras.len())],
                texts: &block.texts[cells(columns.texts.len())],
            };
            let (own_ids, later_ids) = ids.split_at(columns.ids.len());
            self.add(own_ids, &rows, label)?;
            ids = later_ids;
            row += count;
        }
        self.follows_empty_cells |= block.ends_in_empty_cells;
        self.unread.iter_mut().zip(block.unread).for_each(|(all, more)| *all += more);
        self.table.check_cells(self.row_count * columns.extras.len())
    }

    fn add(&mut self, ids: &[&'a str], rows: &Rows<'_>, label: Option<&'static str>) -> Result<()> {
        self.last_line += rows.len() - 1;
        match (self.footer.take(), label) {
            (Some((count, error)), Some(_)) => self.footer = Some((count + 1, error)),
            (Some((_, error)), None) => return Err(error),
            (None, _) => {
                self.row_count += rows.len();
                self.summaries.follow(label, self.grouping.add(ids, rows));
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Result<(Vec<Group<'a>>, Vec<usize>)> {
        match self.footer {
            Some((_, error)) if self.row_count == 0 => return Err(error),
            Some((count, _)) => self.document.skip(UNDER_THE_TABLE, count),
            None => {}
        }
        for group in self.summaries.groups(self.row_count) {
            self.grouping.groups[group].pop();
            self.document.skip(UNDER_THE_TABLE, 1);
        }
        let (groups, without_id) = self.grouping.finish();
        self.document.skip("rows without an id", without_id);
        Ok((groups, self.unread))
    }
}
