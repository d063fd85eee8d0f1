//! What is done another way on some systems: on wasm32 there is one thread and all code has to be downloaded, and
//! Linux has huge pages.

mod pages;
mod sort;
#[cfg(all(target_arch = "wasm32", not(target_feature = "atomics")))]
pub(crate) mod threads;

use fearless_simd::prelude::*;
pub(crate) use pages::{HUGE_PAGE, Pages};
#[cfg(not(all(target_arch = "wasm32", not(target_feature = "atomics"))))]
pub(crate) use rayon as threads;
pub(crate) use sort::{Sort, inserted};

/// A vector of f64 of any length.
pub(crate) trait Doubles<S: Simd>: SimdFloat<S, Element = f64> {}

impl<S: Simd, V: SimdFloat<S, Element = f64>> Doubles<S> for V {}
