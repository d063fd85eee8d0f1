//! A row of a tile as a vector, with the operations that WGSL has.

use std::ops::{Add, Mul, Sub};

use fearless_simd::{f32x8, mask32x8, prelude::*};

pub type Lanes<S> = f32x8<S>;
pub type Mask<S> = mask32x8<S>;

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

#[inline(always)]
pub fn splat<S: Simd>(simd: S, value: f32) -> Lanes<S> {
    f32x8::splat(simd, value)
}

/// The centres of eight pixels from this one on.
#[inline(always)]
pub fn centres<S: Simd>(simd: S, first: usize) -> Lanes<S> {
    Lanes::simd_from(simd, [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5]) + f32::from(first as u16)
}

#[inline(always)]
pub fn saturate<S: Simd>(value: Lanes<S>) -> Lanes<S> {
    value.max(0.0).min(1.0)
}

#[inline(always)]
pub fn mix<S: Simd>([start, end]: [f32; 2], share: Lanes<S>) -> Lanes<S> {
    share * (end - start) + start
}

#[inline(always)]
pub fn hypot<S: Simd>(x: Lanes<S>, y: Lanes<S>) -> Lanes<S> {
    (x * x + y * y).sqrt()
}

/// `value` where the mask is set, and `otherwise` elsewhere.
#[inline(always)]
pub fn only<S: Simd>(mask: Mask<S>, value: Lanes<S>, otherwise: f32) -> Lanes<S> {
    mask.select(value, splat(value.simd, otherwise))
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
