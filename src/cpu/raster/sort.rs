//! Sorts a tile's list from front to back, but only as far as it is read: a dense tile is soon opaque.

/// The entries of the first part.
const FIRST_PART: usize = 64;

/// The list's parts in order, each sorted and four times as long as the one before.
pub fn sorted_parts(mut rest: &mut [u64]) -> impl Iterator<Item = &[u64]> {
    let mut wanted = FIRST_PART;
    std::iter::from_fn(move || {
        let is_last = rest.len() <= 2 * wanted;
        if !is_last {
            rest.select_nth_unstable(wanted);
        }
        let part = rest.split_off_mut(..if is_last { rest.len() } else { wanted })?;
        part.sort_unstable();
        wanted *= 4;
        (!part.is_empty()).then_some(&*part)
    })
}
