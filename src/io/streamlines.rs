//! Reads a tractogram in parts, on all threads, so that only the streamlines that are kept stay in memory.
//!
//! ```text
//! the file:  | header | part | part | part | ...     each ends with a whole streamline
//! a thread:  takes the next part -> parses it -> filters it
//! in order:  subsample -> document
//! ```
//!
//! The file is read and never mapped, since a mapped file that changes can crash its reader.

use std::{
    io::{self, Read, Seek, SeekFrom},
    sync::{Mutex, PoisonError},
};

use super::{
    Document, FileError, Item, ReadOptions,
    binary::tract_stroke,
    error::{Result, unsupported},
    select::Subsample,
};
use crate::{
    Curve, CurveError,
    platform::{
        Sort,
        threads::{self, prelude::*},
    },
};

/// A part of this many bytes is still in the cache when it is parsed.
const PART_LEN: usize = 1 << 21;
/// So many parts for each thread are read before the document takes them.
const PARTS_PER_THREAD: usize = 16;

/// A file, or its bytes.
pub(super) trait Source: Read + Seek + Send {}

impl<T: Read + Seek + Send> Source for T {}

/// How a format lays out its streamlines.
pub(super) trait Layout: Sync {
    /// How many of these bytes, which start with a streamline at this offset, are whole streamlines.
    fn whole(&self, bytes: &[u8], offset: usize) -> usize;

    /// An error counts its curve from the part's first.
    fn parse(&self, part: Part) -> Result<Streamlines>;
}

/// Whole streamlines; and at the end of the file, whatever follows them.
pub(super) struct Part {
    /// The bytes lie in floats, so that they can become a pool of coordinates without a copy.
    pub words: Vec<f32>,
    pub len: usize,
    /// Where it starts in the file.
    pub offset: usize,
}

impl Part {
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
pub(super) fn read(
    source: &mut dyn Source,
    start: usize,
    layout: &dyn Layout,
    options: &ReadOptions,
) -> Result<Streamlines> {
    let len = usize::try_from(source.seek(SeekFrom::End(0))?).unwrap_or(usize::MAX);
    if !options.selects_curves() {
        check_room(len)?;
    }
    // A subsample has to know among how many it chooses, so the file is read twice.
    let passes = 1 + usize::from(options.subsample.is_some());
    let mut meter = options.meter(len.saturating_mul(passes));
    let mut total: usize = 0;
    if passes > 1 {
        visit_parts(Cutter::new(source, start, len, layout)?, options, &mut meter, |part, _| {
            total += part.items.len()
        })?;
    }
    let mut subsample = Subsample::new(options, total);
    let mut document = Document::new();
    let mut meter = |offset: usize| meter(offset.saturating_add((passes - 1) * len));
    let all = visit_parts(Cutter::new(source, start, len, layout)?, options, &mut meter, |mut part, unfiltered| {
        subsample.thin(&mut part);
        if 2 * part.items.len() < unfiltered {
            part.items.iter_mut().for_each(|item| item.curve = item.curve.detached());
        }
        document.append(part);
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
    cutter: Cutter<'_>,
    options: &ReadOptions,
    meter: &mut dyn FnMut(usize),
    mut receive: impl FnMut(Document, usize),
) -> Result<Streamlines> {
    let layout = cutter.layout;
    let room = cutter.left.min(PART_LEN);
    let parts = cutter.left.div_ceil(PART_LEN);
    let parts_at_once = if parts > 1 { parts.min(PARTS_PER_THREAD * threads::current_num_threads()) } else { 1 };
    meter(cutter.offset);
    let mut cutter = Mutex::new(cutter);
    let (mut all, mut curves): (Streamlines, usize) = Default::default();
    loop {
        let next = |_| -> Option<(usize, Result<(usize, Streamlines)>)> {
            // Its pages are touched here, and not while other threads wait for the file.
            let words: Vec<f32> = vec![1.0; room.div_ceil(4)];
            let (offset, part) = cutter.lock().unwrap_or_else(PoisonError::into_inner).next(words)?;
            Some((offset, part.map_err(FileError::from).and_then(|part| filtered(layout.parse(part)?, options))))
        };
        let mut parsed: Vec<_> = (0..parts_at_once).into_par_iter().with_max_len(1).filter_map(next).collect();
        parsed.stable_sort_by_key(|&(offset, _)| offset);
        for (offset, outcome) in parsed {
            meter(offset);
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
                return Ok(all);
            }
        }
        if cutter.get_mut().unwrap_or_else(PoisonError::into_inner).has_ended {
            return Ok(all);
        }
    }
}

/// The part as the options filter it, after the number of curves that it had.
fn filtered(part: Streamlines, options: &ReadOptions) -> Result<(usize, Streamlines)> {
    let unfiltered = part.document.items.len();
    Ok((unfiltered, Streamlines { document: part.document.filtered(options)?, ..part }))
}

/// Cuts a file into parts.
struct Cutter<'a> {
    source: &'a mut dyn Source,
    layout: &'a dyn Layout,
    /// Where the next part starts, and what has been read of it.
    offset: usize,
    carried: Vec<u8>,
    /// How many bytes have not been read.
    left: usize,
    has_ended: bool,
}

impl<'a> Cutter<'a> {
    fn new(source: &'a mut dyn Source, start: usize, len: usize, layout: &'a dyn Layout) -> Result<Self> {
        let start = start.min(len);
        source.seek(SeekFrom::Start(start as u64))?;
        Ok(Self { source, layout, offset: start, carried: Vec::new(), left: len - start, has_ended: false })
    }

    /// The offset of the next part, and the part, which lies in `words`. A file has at least one.
    fn next(&mut self, words: Vec<f32>) -> Option<(usize, io::Result<Part>)> {
        if self.has_ended {
            return None;
        }
        let offset = self.offset;
        let part = self.fill(words);
        self.has_ended = self.left == 0 || part.is_err();
        Some((offset, part))
    }

    fn fill(&mut self, mut words: Vec<f32>) -> io::Result<Part> {
        let mut len = self.carried.len();
        let mut whole: usize = 0;
        while whole == 0 {
            // The room doubles for as long as one streamline does not fit.
            let end = (len + self.left).min(PART_LEN.max(2 * len));
            words.try_reserve_exact(end.div_ceil(4).saturating_sub(words.len()))?;
            words.resize(end.div_ceil(4), 0.0);
            let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut words);
            bytes[..self.carried.len()].copy_from_slice(&self.carried);
            self.source.read_exact(&mut bytes[len..end])?;
            self.left -= end - len;
            len = end;
            if self.left == 0 {
                whole = len;
                break;
            }
            whole = self.layout.whole(&bytes[..len], self.offset);
        }
        self.carried = bytemuck::cast_slice(&words)[whole..len].to_vec();
        let part = Part { words, len: whole, offset: self.offset };
        self.offset += whole;
        Ok(part)
    }
}
