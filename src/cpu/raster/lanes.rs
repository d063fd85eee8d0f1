//! A row of a tile as a vector, with the operations that WGSL has.

use std::ops::{Add, Mul, Sub};

use fearless_simd::{f32x8, f32x16, f64x8, mask32x8, prelude::*};

pub type Lanes<S> = f32x8<S>;
pub type Mask<S> = mask32x8<S>;
/// Two rows, of which the first is an even one. They fill an AVX-512 register.
pub type Pair<S> = f32x16<S>;

/// [`Lanes`] or a [`Pair`].
pub trait Rows: SimdFloat<<Self as Rows>::Level, Element = f32> {
    type Level: Simd;
}

impl<S: Simd> Rows for Lanes<S> {
    type Level = S;
}

impl<S: Simd> Rows for Pair<S> {
    type Level = S;
}

pub const LANES: usize = 8;
pub const HUGE: f32 = 1e30;

/// Runs vector code, which must be inlined, with the best instructions at hand. A row fills an AVX2 register, so
/// copies for x86's lower levels would only lengthen the build. AVX-512's masks and registers gain a tenth, which is worth
/// a copy in an optimised build.
macro_rules! on_best_level {
    ($simd:ident => $work:expr) => {
        #[cfg(target_arch = "x86_64")]
        match fearless_simd::Level::new() {
            #[cfg(not(debug_assertions))]
            fearless_simd::Level::Avx512($simd) => $crate::cpu::raster::lanes::out_of_line(
                $simd,
                #[inline(always)]
                || $work,
            ),
            level => {
                if let Some($simd) = level.as_avx2() {
                    $crate::cpu::raster::lanes::out_of_line(
                        $simd,
                        #[inline(always)]
                        || $work,
                    );
                } else if let Some($simd) = fearless_simd::Level::baseline().as_sse2() {
                    $work;
                }
            }
        }
        #[cfg(not(target_arch = "x86_64"))]
        fearless_simd::dispatch!(fearless_simd::Level::new(), $simd => $work);
    };
}
pub(super) use on_best_level;

/// Keeps one copy of `work` for each instruction set, and not one for each of its callers.
#[inline(never)]
pub fn out_of_line<S: Simd, R>(simd: S, work: impl FnOnce() -> R) -> R {
    simd.vectorize(work)
}

/// Inlines `work`, except in a browser, where each copy has to be downloaded.
#[inline(always)]
pub fn compact<S: Simd, R>(simd: S, work: impl FnOnce() -> R) -> R {
    if cfg!(target_arch = "wasm32") { out_of_line(simd, work) } else { work() }
}

/// `map` for a pair. That of arrays is not inlined into long functions.
#[inline(always)]
pub fn both<T, U>([start, end]: [T; 2], mut map: impl FnMut(T) -> U) -> [U; 2] {
    [map(start), map(end)]
}

/// The places of the bits that are set.
#[inline(always)]
pub fn bits_of(mut set: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (set != 0).then_some(set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(place)
    })
}

#[inline(always)]
pub fn splat<S: Simd>(simd: S, value: f32) -> Lanes<S> {
    f32x8::splat(simd, value)
}

#[inline(always)]
pub fn wide<S: Simd>(simd: S, numbers: &[f64], at: usize) -> f64x8<S> {
    f64x8::from_slice(simd, &numbers[at..at + LANES])
}

#[inline(always)]
pub fn narrowed<S: Simd>(numbers: f64x8<S>) -> Lanes<S> {
    let mut narrow = [0.0; LANES];
    for (narrow, number) in narrow.iter_mut().zip(numbers.to_array()) {
        *narrow = number as f32;
    }
    narrow.simd_into(numbers.simd)
}

/// A bit for each lane that holds one of `len` things, from the one at `at`.
#[inline(always)]
pub fn in_use(at: usize, len: usize) -> u64 {
    (1 << (len - at).min(LANES)) - 1
}

/// The centres of eight pixels from this one on.
#[inline(always)]
pub fn centres<S: Simd>(simd: S, first: usize) -> Lanes<S> {
    Lanes::simd_from(simd, [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5]) + f32::from(first as u16)
}

/// The number of the row that each pixel of a tile's vector lies in.
#[inline(always)]
pub fn rows_at<V: Rows>(simd: V::Level, vector: usize) -> V {
    /// Loading these is faster than converting the index.
    static ROWS: [[f32; 8]; 8] = [[0.0; 8], [1.0; 8], [2.0; 8], [3.0; 8], [4.0; 8], [5.0; 8], [6.0; 8], [7.0; 8]];
    V::from_slice(simd, &ROWS.as_flattened()[vector * V::LEN % 64..][..V::LEN])
}

#[inline(always)]
pub fn saturate<V: Rows>(value: V) -> V {
    value.max(0.0).min(1.0)
}

#[inline(always)]
pub fn mix<V: Rows>([start, end]: [f32; 2], share: V) -> V {
    share * (end - start) + start
}

#[inline(always)]
pub fn hypot<V: Rows>(x: V, y: V) -> V {
    (x * x + y * y).sqrt()
}

/// `value` where the mask is set, and `otherwise` elsewhere.
#[inline(always)]
pub fn only<V: Rows>(mask: V::Mask, value: V, otherwise: f32) -> V {
    mask.select(value, V::splat(value.token(), otherwise))
}

/// One number or a row of them, for what is worked out both per segment and per pixel.
pub trait Number:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Add<f32, Output = Self> + Mul<f32, Output = Self>
{
    fn within(self, least: f32, most: f32) -> Self;
    fn at_least(self, least: Self) -> Self;
    fn root(self) -> Self;
    fn over(self, divisor: Self) -> Self;
}

impl Number for f32 {
    #[inline(always)]
    fn within(self, least: f32, most: f32) -> Self {
        self.clamp(least, most)
    }

    #[inline(always)]
    fn at_least(self, least: Self) -> Self {
        self.max(least)
    }

    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }

    #[inline(always)]
    fn over(self, divisor: Self) -> Self {
        self / divisor
    }
}

impl<S: Simd> Number for Lanes<S> {
    #[inline(always)]
    fn at_least(self, least: Self) -> Self {
        self.max(least)
    }

    #[inline(always)]
    fn within(self, least: f32, most: f32) -> Self {
        self.max(least).min(most)
    }

    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }

    #[inline(always)]
    fn over(self, divisor: Self) -> Self {
        self / divisor
    }
}

#[inline(always)]
pub fn dot<N: Number>([x, y, z]: [N; 3], other: [f32; 3]) -> N {
    x * other[0] + y * other[1] + z * other[2]
}

#[inline(always)]
pub fn normalized<S: Simd>([x, y, z]: [Lanes<S>; 3]) -> [Lanes<S>; 3] {
    let scale = 1.0 / (x * x + y * y + z * z).max(1e-20).sqrt();
    [x * scale, y * scale, z * scale]
}
