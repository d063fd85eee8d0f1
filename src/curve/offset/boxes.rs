//! The boxes of edges, and which of them meet. A few are compared four at a time, sooner than a tree is built.

use glam::{Mat4, Vec4};

use crate::curve::box_tree::{Aabb, BoxTree};

/// Its queries may also visit boxes that miss by less than the rounding of an f32.
pub(super) enum Boxes {
    Few(Vec<Four>),
    Many(BoxTree),
}

/// The [`sides`] of four boxes, one to a lane. A spare lane is NaN, which meets nothing.
type Four = [Vec4; 4];

impl Boxes {
    #[inline]
    pub fn new(mut boxes: impl ExactSizeIterator<Item = Aabb>) -> Self {
        if boxes.len() > u64::BITS as usize {
            return Self::Many(BoxTree::new(boxes));
        }
        let mut fours: Vec<Four> = Vec::with_capacity(boxes.len().div_ceil(4));
        while boxes.len() > 0 {
            let mut columns = [Vec4::NAN; 4];
            for (column, bounds) in columns.iter_mut().zip(&mut boxes) {
                *column = Vec4::from_array(sides(&bounds));
            }
            let rows = Mat4::from_cols(columns[0], columns[1], columns[2], columns[3]).transpose();
            fours.push([rows.x_axis, rows.y_axis, rows.z_axis, rows.w_axis]);
        }
        Self::Few(fours)
    }

    /// Visits each box that meets `query`.
    #[inline]
    pub fn meeting(&self, query: &Aabb, visit: impl FnMut(usize)) {
        match self {
            Self::Few(fours) => ones(meeting(fours, sides(query))).for_each(visit),
            Self::Many(tree) => tree.meeting(query, visit),
        }
    }

    /// Visits each pair of boxes that meet, once, with the lower index first.
    #[inline]
    pub fn pairs(&self, mut visit: impl FnMut(usize, usize)) {
        let fours = match self {
            Self::Few(fours) => fours,
            Self::Many(tree) => return tree.pairs(visit),
        };
        for (place, four) in fours.iter().enumerate() {
            for lane in 0..4 {
                let own = 4 * place + lane;
                let sides = four.map(|side| side[lane]);
                for step in ones(meeting(&fours[place..], sides) >> (lane + 1)) {
                    visit(own, own + 1 + step);
                }
            }
        }
    }
}

/// The least x and y and the greatest. Rounding keeps their order, so boxes that meet still do.
#[inline]
fn sides(bounds: &Aabb) -> [f32; 4] {
    [bounds.min.x as f32, bounds.min.y as f32, bounds.max.x as f32, bounds.max.y as f32]
}

/// A bit for each box, which is set if it meets the one with these sides.
#[inline]
fn meeting(fours: &[Four], [left, bottom, right, top]: [f32; 4]) -> u64 {
    fours.iter().rev().fold(0, |bits, four| {
        let in_x = four[0].cmple(Vec4::splat(right)) & four[2].cmpge(Vec4::splat(left));
        let in_y = four[1].cmple(Vec4::splat(top)) & four[3].cmpge(Vec4::splat(bottom));
        bits << 4 | u64::from((in_x & in_y).bitmask())
    })
}

/// The places of the bits that are set.
#[inline]
fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;

    #[test]
    fn any_number_of_boxes_gives_the_pairs_that_meet() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in 0..70 {
            let mut point = || DVec3::new(f64::from(random.u8(..20)) / 10.0, f64::from(random.u8(..20)) / 10.0, 0.0);
            let all: Vec<Aabb> = (0..count).map(|_| Aabb::around([point(), point()])).collect();
            let pairs = (0..count).flat_map(|a| (a + 1..count).map(move |b| [a, b]));
            let expected: Vec<[usize; 2]> = pairs.filter(|&[a, b]| all[a].meets(&all[b])).collect();
            let mut found: Vec<[usize; 2]> = Vec::new();
            Boxes::new(all.iter().copied()).pairs(|a, b| found.push([a, b]));
            found.sort_unstable();
            assert_eq!(found, expected);
        }
    }
}
