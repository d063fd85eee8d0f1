//! Chaining an object's `l` elements, since Blender and others write a polyline edge by edge.

use std::{ops::Range, sync::Arc};

use crate::platform::Sort;

/// One `l` statement.
pub(super) struct Element {
    pub line: usize,
    /// Its part of the object's list of vertex indices.
    pub indices: Range<usize>,
    pub layer: Option<Arc<str>>,
}

/// The vertex indices of each chain, with its earliest element, whose direction it keeps.
///
/// Ends are numbered `2 * element` for a start, and one more for an end.
pub(super) fn chains<'a>(elements: &'a [Element], indices: &[usize]) -> Vec<(&'a Element, Vec<usize>)> {
    let vertices = |element: usize| &indices[elements[element].indices.clone()];
    let partners = partners(elements, indices);
    let mut is_taken: Vec<bool> = vec![false; elements.len()];
    let mut chains: Vec<(&Element, Vec<usize>)> = Vec::new();
    for (first, element) in elements.iter().enumerate() {
        if std::mem::replace(&mut is_taken[first], true) {
            continue;
        }
        let mut follow = |mut tip: usize| -> Vec<usize> {
            let mut onward: Vec<usize> = Vec::new();
            while let Some(entry) = partners[tip].filter(|entry| !is_taken[entry / 2]) {
                is_taken[entry / 2] = true;
                let own = vertices(entry / 2).iter();
                if entry % 2 == 0 {
                    onward.extend(own.skip(1))
                } else {
                    onward.extend(own.rev().skip(1))
                }
                tip = entry ^ 1;
            }
            onward
        };
        let after = follow(2 * first + 1);
        let before = follow(2 * first);
        chains.push((element, before.into_iter().rev().chain(vertices(first).iter().copied()).chain(after).collect()));
    }
    chains
}

/// For each end, the one that continues it. At a junction only the next statement can.
fn partners(elements: &[Element], indices: &[usize]) -> Vec<Option<usize>> {
    let vertices = |end: usize| &indices[elements[end / 2].indices.clone()];
    let vertex = |end: usize| vertices(end)[end % 2 * (vertices(end).len() - 1)];
    let is_open = |end: usize| vertices(end).len() > 1 && vertex(end) != vertex(end ^ 1);
    let continues = |a: usize, b: usize| {
        let are_edges = [a, b].map(|end| vertices(end).len() == 2);
        // An edge has no direction, but two strands that start at one root stay two.
        let directions_agree = a % 2 != b % 2 || are_edges.contains(&true);
        let is_double = are_edges == [true; 2] && vertex(a ^ 1) == vertex(b ^ 1);
        directions_agree && !is_double && elements[a / 2].layer == elements[b / 2].layer
    };
    let mut ends: Vec<(usize, usize)> =
        (0..2 * elements.len()).filter(|&end| is_open(end)).map(|end| (vertex(end), end)).collect();
    ends.unstable_sort_by(Ord::cmp);
    let mut partners: Vec<Option<usize>> = vec![None; 2 * elements.len()];
    for meeting in ends.chunk_by(|a, b| a.0 == b.0) {
        for &[(_, a), (_, b)] in meeting.array_windows() {
            let is_next_statement = a % 2 == 1 && b == a + 1;
            if (meeting.len() == 2 || is_next_statement) && continues(a, b) {
                (partners[a], partners[b]) = (Some(b), Some(a));
            }
        }
    }
    partners
}
