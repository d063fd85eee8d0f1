//! Reads a tractogram in parts, on all threads, so that only the streamlines that are kept stay in memory.
//!
//! ```text
//! the file:  | header | part | part | part | ...     each ends with a whole streamline
//! a thread:  reads a part into its pool -> parses it -> filters it
//! in order:  subsample -> document
//! ```
//!
//! The file is read and never mapped, since a mapped file that changes can crash its reader.

use std::{
    io::{self, Read},
    ops::Range,
};

use super::{
    Document, FileError, Item, ReadOptions,
    binary::tract_stroke,
    error::{Result, unsupported},
    glimpses::Glimpses,
    input::Input,
    select::Subsample,
};
use crate::{
    Curve, CurveError,
    platform::{
        HUGE_PAGE, Pages,
        threads::{self, prelude::*},
    },
};

/// A part of this many bytes is still in the cache when it is parsed.
const PART_LEN: usize = HUGE_PAGE;
/// So many parts for each thread are read before the document takes them.
const PARTS_PER_THREAD: usize = 16;

/// How a format lays out its streamlines.
pub(super) trait Layout: Sync {
    /// How many bytes at the start of this range are whole streamlines. It starts with one.
    fn whole(&self, input: Input<'_>, range: Range<usize>) -> io::Result<usize>;

    /// An error counts its curve from the part's first.
    fn parse(&self, part: Part) -> Result<Streamlines>;
}

/// Whole streamlines; and at the end of the file, whatever follows them.
pub(super) struct Part {
    /// The bytes lie in floats, so that they can become a pool of coordinates without a copy.
    pub words: Pages<f32>,
    pub len: usize,
    /// Where it starts in the file.
    pub offset: usize,
}

impl Part {
    fn read(input: Input<'_>, range: Range<usize>) -> io::Result<Self> {
        let mut words: Pages<f32> = Pages::try_zeroed(range.len().div_ceil(4)).ok_or(io::ErrorKind::OutOfMemory)?;
        input.part(range.clone()).read_exact(&mut bytemuck::cast_slice_mut(&mut words)[..range.len()])?;
        Ok(Self { words, len: range.len(), offset: range.start })
    }

    pub fn bytes(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.words)[..self.len]
    }
}

#[derive(Default)]
pub(super) struct Streamlines {
    pub document: Document,
    /// How many the file has here, with those that have no points or are not kept.
    pub count: u64,
    /// Whether they end with the mark after which nothing counts.
    pub has_end_mark: bool,
}

impl Streamlines {
    /// Those with points are `curves`, and `places` has the index of each among all `count`, and its offset in the file.
    pub fn new(
        curves: Result<Vec<Curve>, (usize, CurveError)>,
        places: &[(usize, usize)],
        count: usize,
    ) -> Result<Self> {
        let placed =
            |(index, error): (usize, CurveError)| FileError::from(error).at_offset(places[index].1).in_curve(index);
        let mut document = Document::new().with_units(Some("mm"));
        let stroke = tract_stroke();
        let item = |(curve, &(index, _)): (Curve, &(usize, usize))| {
            let mut item = Item::new(curve, stroke.clone());
            item.source.index = u32::try_from(index).ok();
            item
        };
        document.items = curves.map_err(placed)?.into_iter().zip(places).map(item).collect();
        document.skip("strands without points", count - document.items.len());
        Ok(Self { document, count: count as u64, has_end_mark: false })
    }
}

/// The streamlines from the offset `start` on that the options select.
pub(super) fn read(input: Input<'_>, start: usize, layout: &dyn Layout, options: &ReadOptions) -> Result<Streamlines> {
    let len = input.len();
    let cutter = Cutter { input, layout, offset: Some(start.min(len)) };
    if !options.selects_curves() {
        check_room(len)?;
    }
    // A subsample has to know among how many it chooses, so the file is read twice.
    let passes = 1 + usize::from(options.subsample.is_some());
    let mut meter = options.meter(len.saturating_mul(passes));
    let mut total: usize = 0;
    if passes > 1 {
        visit_parts(cutter, options, &mut meter, |part, _| total += part.items.len())?;
    }
    let mut subsample = Subsample::new(options, total);
    let mut document = Document::new();
    let mut meter = |offset: usize| meter(offset.saturating_add((passes - 1) * len));
    let mut glimpse = options.glimpses.as_ref().map(Glimpses::of_tractogram);
    let all = visit_parts(cutter, options, &mut meter, |mut part, unfiltered| {
        subsample.thin(&mut part);
        if 2 * part.items.len() < unfiltered {
            part.items.iter_mut().for_each(|item| item.curve = item.curve.detached());
        }
        document.append(part);
        glimpse.iter_mut().for_each(|show| show(&document));
    })?;
    Ok(Streamlines { document, ..all })
}

/// Refuses a file that cannot fit, before any of it is read.
fn check_room(len: usize) -> Result<()> {
    // The handles of the curves and the tree of their bounds take about half as much again.
    let needed = len.saturating_add(len / 2);
    // The system says whether it could ever give so much. No page is touched.
    let mut trial: Vec<u8> = Vec::new();
    let fits = trial.try_reserve_exact(needed).is_ok();
    std::hint::black_box(&trial);
    if fits {
        return Ok(());
    }
    let [len, needed] = [len, needed].map(|bytes| bytes as f64 / 1e9);
    let refusal = format!("this file of {len:.1} GB needs about {needed:.1} GB of memory, which is not to be had; ");
    Err(unsupported(crate::Message::from(refusal).option("subsample").text(" reads a share of it")))
}

/// Gives `receive` the filtered curves of each part in order, and how many it had before. The result has no curves.
fn visit_parts(
    mut cutter: Cutter<'_>,
    options: &ReadOptions,
    meter: &mut dyn FnMut(usize),
    mut receive: impl FnMut(Document, usize) + Send,
) -> Result<Streamlines> {
    let Cutter { input, layout, .. } = cutter;
    let parse = |range: Range<usize>| -> Result<(usize, Streamlines)> {
        let part = layout.parse(Part::read(input, range)?)?;
        let unfiltered = part.document.items.len();
        Ok((unfiltered, Streamlines { document: part.document.filtered(options)?, ..part }))
    };
    let mut all = Streamlines::default();
    let mut curves: usize = 0;
    let mut take = |parsed: Vec<Result<(usize, Streamlines)>>| -> Result<bool> {
        for outcome in parsed {
            let (unfiltered, mut part) = outcome.map_err(|error| match error.curve() {
                Some(index) => error.in_curve(curves + index),
                None => error,
            })?;
            curves += unfiltered;
            for item in &mut part.document.items {
                item.source.index =
                    item.source.index.and_then(|index| u32::try_from(all.count + u64::from(index)).ok());
            }
            all.count += part.count;
            all.has_end_mark = part.has_end_mark;
            receive(part.document, unfiltered);
            if all.has_end_mark {
                break;
            }
        }
        Ok(all.has_end_mark)
    };
    let mut ranges = cutter.next_parts()?;
    let mut parsed: Vec<Result<(usize, Streamlines)>> = Vec::new();
    while let Some(first) = ranges.first() {
        meter(first.start);
        // While these parts are read, one thread takes the last ones and finds the next.
        let ((has_ended, next_ranges), next_parsed) = threads::join(
            || (take(parsed), cutter.next_parts()),
            || ranges.into_par_iter().with_max_len(1).map(parse).collect(),
        );
        if has_ended? {
            return Ok(all);
        }
        ranges = next_ranges?;
        parsed = next_parsed;
    }
    take(parsed)?;
    Ok(all)
}

/// Cuts a file into parts, of which it has at least one.
#[derive(Clone, Copy)]
struct Cutter<'a> {
    input: Input<'a>,
    layout: &'a dyn Layout,
    /// Where the next part starts, if there is one.
    offset: Option<usize>,
}

impl Cutter<'_> {
    fn next_parts(&mut self) -> io::Result<Vec<Range<usize>>> {
        let mut parts: Vec<Range<usize>> = Vec::new();
        while let Some(start) = self.offset
            && parts.len() < PARTS_PER_THREAD * threads::current_num_threads()
        {
            self.offset = self.end_of_part(start)?;
            parts.push(start..self.offset.unwrap_or(self.input.len()));
        }
        Ok(parts)
    }

    /// `None` if the part is the rest of the file.
    fn end_of_part(&self, start: usize) -> io::Result<Option<usize>> {
        let mut room = PART_LEN;
        while room < self.input.len() - start {
            match self.layout.whole(self.input, start..start + room)? {
                // The room doubles for as long as one streamline does not fit.
                0 => room = room.saturating_mul(2),
                whole => return Ok(Some(start + whole)),
            }
        }
        Ok(None)
    }
}
