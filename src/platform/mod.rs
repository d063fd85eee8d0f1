//! What is done another way on wasm32, where there is one thread and all code has to be downloaded.

mod sort;
#[cfg(all(target_arch = "wasm32", not(target_feature = "atomics")))]
pub(crate) mod threads;

#[cfg(not(all(target_arch = "wasm32", not(target_feature = "atomics"))))]
pub(crate) use rayon as threads;
pub(crate) use sort::{Sort, inserted};
