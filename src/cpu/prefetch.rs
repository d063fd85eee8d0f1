//! Asks for memory before it is needed. Large scenes outgrow the caches, and a processor's own
//! guesses start afresh at every page.

const CACHE_LINE: usize = 64;
/// By then the processor has guessed the rest.
const START_BYTES: usize = 8 * CACHE_LINE;

/// Starts to load `values[index]`, which may lie past the end: it is only a hint.
#[inline(always)]
pub(crate) fn prefetch<T>(values: &[T], index: usize) {
    lines(values.as_ptr().wrapping_add(index).cast(), size_of::<T>());
}

/// Starts to load the first of `values`.
#[inline(always)]
pub(crate) fn prefetch_start<T>(values: &[T]) {
    lines(values.as_ptr().cast(), size_of_val(values).min(START_BYTES));
}

/// Starts to load the first of each of up to `N` slices. Each may lie in a page that has to be looked up, and those
/// look-ups overlap only if no other work comes between them.
#[cfg(feature = "raster")]
#[inline(always)]
pub(crate) fn prefetch_all<'a, T: 'a, const N: usize>(slices: impl Iterator<Item = &'a [T]>) {
    let mut found: [&[T]; N] = [&[]; N];
    let count = found.iter_mut().zip(slices).map(|(place, slice)| *place = slice).count();
    found[..count].iter().for_each(|slice| hint(slice.as_ptr().cast()));
    found[..count].iter().for_each(|slice| prefetch_start(slice));
}

#[inline(always)]
fn lines(address: *const i8, bytes: usize) {
    (0..bytes.div_ceil(CACHE_LINE)).for_each(|line| hint(address.wrapping_add(line * CACHE_LINE)));
    // What starts within a line may end in one more.
    hint(address.wrapping_add(bytes.saturating_sub(1)));
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn hint(address: *const i8) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};

    fearless_simd::kernel!(
        #[inline(always)]
        fn with_token(_sse2: Sse2, address: *const i8) {
            _mm_prefetch::<_MM_HINT_T0>(address);
        }
    );
    if let Some(sse2) = fearless_simd::Level::baseline().as_sse2() {
        with_token(sse2, address);
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn hint(_: *const i8) {}
