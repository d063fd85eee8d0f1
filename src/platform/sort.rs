//! Sorts. The standard library's have several kilobytes of code for each call, so on wasm32 all calls share one.

use std::cmp::Ordering;

pub(crate) trait Sort<T> {
    fn stable_sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn stable_sort_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.stable_sort_by(|a, b| key(a).cmp(&key(b)));
    }

    fn unstable_sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);
}

impl<T> Sort<T> for [T] {
    fn stable_sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
        if cfg!(target_arch = "wasm32") { sort_by_indices(self, compare) } else { self.sort_by(compare) }
    }

    fn unstable_sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
        if cfg!(target_arch = "wasm32") { sort_by_indices(self, compare) } else { self.sort_unstable_by(compare) }
    }
}

/// Fills a `BTreeMap` or a `BTreeSet`, whose own `collect` has a sort in it.
pub(crate) fn inserted<T, C: Default + Extend<T>>(items: impl IntoIterator<Item = T>) -> C {
    let mut collection = C::default();
    collection.extend(items);
    collection
}

fn sort_by_indices<T>(items: &mut [T], mut compare: impl FnMut(&T, &T) -> Ordering) {
    let sources = sorted_indices(items.len(), &mut |a, b| compare(&items[a], &items[b]));
    permute(sources, &mut |a, b| items.swap(a, b));
}

#[inline(never)]
fn sorted_indices(len: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..len).collect();
    indices.sort_by(|&a, &b| compare(a, b));
    indices
}

/// Gives each place the item that its source has now, cycle by cycle.
#[inline(never)]
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::sort_by_indices;

    #[test]
    fn sorting_by_indices_gives_the_stable_order() {
        let mut random = fastrand::Rng::with_seed(1);
        for len in 0..200 {
            let mut found: Vec<(u8, usize)> = (0..len).map(|index| (random.u8(..20), index)).collect();
            let mut expected = found.clone();
            expected.sort_unstable();
            sort_by_indices(&mut found, |a, b| a.0.cmp(&b.0));
            assert_eq!(found, expected);
        }
    }
}
