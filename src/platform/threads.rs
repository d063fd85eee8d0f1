//! The calls of rayon that the library makes, as plain iterators. Rayon would compile a scheduler into each of them.

// Which of them are called depends on the features.
#![allow(dead_code)]

pub(crate) fn current_num_threads() -> usize {
    1
}

pub(crate) fn join<A, B>(first: impl FnOnce() -> A, second: impl FnOnce() -> B) -> (A, B) {
    (first(), second())
}

pub(crate) mod prelude {
    use std::{
        cmp::Ordering,
        iter::FlatMap,
        slice::{Chunks, ChunksMut, Iter, IterMut, Windows},
    };

    use crate::platform::sort::Sort;

    pub(crate) trait IntoParallelIterator: IntoIterator + Sized {
        fn into_par_iter(self) -> Self::IntoIter {
            self.into_iter()
        }
    }

    impl<I: IntoIterator> IntoParallelIterator for I {}

    pub(crate) trait ParallelIterator: Iterator + Sized {
        fn with_min_len(self, _: usize) -> Self {
            self
        }

        fn with_max_len(self, _: usize) -> Self {
            self
        }

        fn flat_map_iter<U: IntoIterator, F: FnMut(Self::Item) -> U>(self, each: F) -> FlatMap<Self, U, F> {
            self.flat_map(each)
        }

        fn map_init<S, R>(
            self,
            init: impl FnOnce() -> S,
            each: impl Fn(&mut S, Self::Item) -> R,
        ) -> impl Iterator<Item = R> {
            let mut state = init();
            self.map(move |item| each(&mut state, item))
        }

        fn for_each_init<S>(self, init: impl FnOnce() -> S, each: impl Fn(&mut S, Self::Item)) {
            self.map_init(init, each).for_each(drop);
        }

        fn find_map_first<R>(mut self, each: impl Fn(Self::Item) -> Option<R>) -> Option<R> {
            self.find_map(each)
        }

        fn position_first(mut self, wanted: impl Fn(Self::Item) -> bool) -> Option<usize> {
            self.position(wanted)
        }
    }

    impl<I: Iterator> ParallelIterator for I {}

    pub(crate) trait ParallelSlice<T>: AsRef<[T]> + AsMut<[T]> {
        fn par_iter(&self) -> Iter<'_, T> {
            self.as_ref().iter()
        }

        fn par_iter_mut(&mut self) -> IterMut<'_, T> {
            self.as_mut().iter_mut()
        }

        fn par_chunks(&self, len: usize) -> Chunks<'_, T> {
            self.as_ref().chunks(len)
        }

        fn par_chunks_mut(&mut self, len: usize) -> ChunksMut<'_, T> {
            self.as_mut().chunks_mut(len)
        }

        fn par_windows(&self, len: usize) -> Windows<'_, T> {
            self.as_ref().windows(len)
        }

        fn par_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
            self.as_mut().stable_sort_by(compare);
        }
    }

    impl<T> ParallelSlice<T> for [T] {}

    pub(crate) trait ParallelExtend<T>: Extend<T> {
        fn par_extend(&mut self, items: impl IntoIterator<Item = T>) {
            self.extend(items);
        }
    }

    impl<T> ParallelExtend<T> for Vec<T> {}
}
