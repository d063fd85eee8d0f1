//! A file or its bytes, which several threads can read at once.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    ops::Range,
};

use crate::platform::{HUGE_PAGE, Pages, threads::prelude::*};

/// A range of a file. Each copy reads from a position of its own.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    store: Store<'a>,
    /// Where the range starts in the store.
    start: u64,
    len: usize,
    /// It counts from `start`, and may lie past the end.
    position: usize,
}

#[derive(Clone, Copy)]
enum Store<'a> {
    File(&'a File),
    Bytes(&'a [u8]),
}

impl<'a> Input<'a> {
    /// The file at the length that it has now. A pipe has none.
    pub fn of_file(file: &'a File) -> io::Result<Self> {
        let facts = file.metadata()?;
        let len = if facts.is_file() { usize::try_from(facts.len()).unwrap_or(usize::MAX) } else { 0 };
        Ok(Self { store: Store::File(file), start: 0, len, position: 0 })
    }

    pub fn of_bytes(bytes: &'a [u8]) -> Self {
        Self { store: Store::Bytes(bytes), start: 0, len: bytes.len(), position: 0 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// As much of this range as there is, as an input of its own.
    pub fn part(self, range: Range<usize>) -> Self {
        let end = range.end.min(self.len);
        let start = range.start.min(end);
        Self { start: self.start + start as u64, len: end - start, position: 0, ..self }
    }

    /// All its bytes, which are read on all threads.
    pub fn bytes(self) -> io::Result<Pages<u8>> {
        let mut bytes: Pages<u8> = Pages::try_zeroed(self.len).ok_or(io::ErrorKind::OutOfMemory)?;
        let read = |(index, part): (usize, &mut [u8])| self.part(index * HUGE_PAGE..self.len).read_exact(part);
        bytes.par_chunks_mut(HUGE_PAGE).enumerate().try_for_each(read)?;
        Ok(bytes)
    }
}

impl Read for Input<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let rest = self.part(self.position..self.position.saturating_add(buffer.len()));
        let buffer = &mut buffer[..rest.len];
        let count = match self.store {
            Store::File(file) => read_at(file, buffer, rest.start)?,
            Store::Bytes(bytes) => (&bytes[rest.start as usize..]).read(buffer)?,
        };
        self.position += count;
        Ok(count)
    }
}

impl Seek for Input<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position: Option<u64> = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(step) => (self.len as u64).checked_add_signed(step),
            SeekFrom::Current(step) => (self.position as u64).checked_add_signed(step),
        };
        let position = position.ok_or(io::ErrorKind::InvalidInput)?;
        self.position = usize::try_from(position).unwrap_or(usize::MAX);
        Ok(position)
    }
}

#[cfg(unix)]
fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    std::os::unix::fs::FileExt::read_at(file, buffer, offset)
}

#[cfg(windows)]
fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    std::os::windows::fs::FileExt::seek_read(file, buffer, offset)
}

/// Elsewhere a file has one position, so its readers take turns.
#[cfg(not(any(unix, windows)))]
fn read_at(mut file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _turn = TURN.lock();
    file.seek(SeekFrom::Start(offset))?;
    file.read(buffer)
}
