//! Large arrays on huge pages.
//!
//! Filling memory in pages of 4 KiB takes longer than reading it from a cached file, since each page is a fault.
//! Reading it in no order then misses the TLB at each step. Most Linux systems give pages of 2 MiB only on request.

use std::ops::{Deref, DerefMut};

use bytemuck::Pod;

/// The bytes of a huge page. An array wastes none of its last one if its size is just under a multiple of this.
pub(crate) const HUGE_PAGE: usize = 1 << 21;

/// An array of a fixed length, which lies on huge pages if it is large and the system has them.
pub(crate) enum Pages<T> {
    Heap(Vec<T>),
    #[cfg(target_os = "linux")]
    Mapped {
        map: memmap2::MmapMut,
        bytes: std::ops::Range<usize>,
    },
}

impl<T: Pod> Pages<T> {
    /// No page is touched, so each is faulted in by the thread that first writes to it.
    pub fn zeroed(len: usize) -> Self {
        Self::mapped(len).unwrap_or_else(|| Self::Heap(bytemuck::zeroed_vec(len)))
    }

    /// `None` if the system has not so much memory.
    pub fn try_zeroed(len: usize) -> Option<Self> {
        Self::mapped(len).or_else(|| bytemuck::try_zeroed_vec(len).ok().map(Self::Heap))
    }

    #[cfg(target_os = "linux")]
    fn mapped(len: usize) -> Option<Self> {
        let size = len.checked_mul(size_of::<T>())?;
        // The last page is a huge one only if at most a quarter of it is wasted.
        let huge = size.checked_add(HUGE_PAGE / 4)? / HUGE_PAGE * HUGE_PAGE;
        if huge == 0 {
            return None;
        }
        // Only an aligned range can have huge pages. The padding costs no memory, since it is never touched.
        let map = memmap2::MmapMut::map_anon(size.max(huge).checked_add(HUGE_PAGE)?).ok()?;
        let start = map.as_ptr().align_offset(HUGE_PAGE);
        // Mappings with one advice merge, and a process may have only 65,530.
        let advised = if size <= huge { map.len() } else { start + huge };
        // A kernel without huge pages refuses the advice, and the memory is as good as any.
        let _ = map.advise_range(memmap2::Advice::HugePage, 0, advised);
        Some(Self::Mapped { map, bytes: start..start + size })
    }

    #[cfg(not(target_os = "linux"))]
    fn mapped(_: usize) -> Option<Self> {
        None
    }
}

impl<T> From<Vec<T>> for Pages<T> {
    fn from(items: Vec<T>) -> Self {
        Self::Heap(items)
    }
}

impl<T: Pod> Deref for Pages<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match self {
            Self::Heap(items) => items,
            #[cfg(target_os = "linux")]
            Self::Mapped { map, bytes } => bytemuck::cast_slice(&map[bytes.clone()]),
        }
    }
}

impl<T: Pod> DerefMut for Pages<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Heap(items) => items,
            #[cfg(target_os = "linux")]
            Self::Mapped { map, bytes } => bytemuck::cast_slice_mut(&mut map[bytes.clone()]),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{HUGE_PAGE, Pages};

    #[test]
    fn an_array_of_any_size_starts_as_zeros_and_keeps_what_is_written() {
        for bytes in [0, 8, HUGE_PAGE * 3 / 4, HUGE_PAGE, HUGE_PAGE + 8, 2 * HUGE_PAGE - 8] {
            let mut numbers: Pages<u64> = Pages::zeroed(bytes / 8);
            assert_eq!(numbers.len(), bytes / 8);
            assert!(numbers.iter().all(|&number| number == 0));
            numbers.iter_mut().zip(1..).for_each(|(number, place)| *number = place);
            assert!(numbers.iter().copied().eq(1..=bytes as u64 / 8));
        }
    }
}
