//! A tree of bounds over the spans of many curves. It never changes once it is built.
//!
//! ```text
//! level 2   ( ball )                                      the root
//! level 1   ( ball )( ball ) ...                          each holds 16 of the level below
//! level 0   [==][==][==][==][==][==][==] ...              clusters: a capsule round a few spans of one curve
//! ```
//!
//! The clusters are split at their median, again and again, so that each aligned run of 16, 256 and so on is
//! one cell of a k-d tree. Children are then found by their index, with no pointers. A Morton curve sorts
//! faster, but takes a second copy of the clusters, and one far outlier puts all others in one cell.

use std::{cmp::Ordering, ops::Range};

use glam::{DVec3, Vec3};

use super::capsule::{Capsule, PackedCapsule};
use crate::{
    Curve, Error, Family,
    curve::xyz,
    platform::{
        Pages,
        threads::{self, prelude::*},
    },
};

const FAN_OUT: usize = 16;
/// The spans of a polyline's cluster.
pub(crate) const POLYLINE_CLUSTER: usize = 8;
/// With a neighbour at each end, so many spans of a spline fill the tessellator's eight lanes.
const SPLINE_CLUSTER: usize = 6;
/// A thread takes about this many clusters at a time.
const TASK_LEN: usize = 1 << 14;
/// The axis of a split is chosen by so many clusters.
const SAMPLES: usize = 16;

#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Cluster {
    capsule: PackedCapsule,
    /// The index of the curve's id.
    curve: u32,
    first_span: u32,
}

pub(super) struct Tree {
    origin: DVec3,
    /// What f64 may lose of a coordinate in this tree.
    rounding: f64,
    clusters: Pages<Cluster>,
    /// From level 1 up to the root.
    levels: Vec<Vec<PackedCapsule>>,
}

/// The spans of the curve's cluster that starts with this one.
#[inline]
pub(crate) fn cluster_from(curve: &Curve, first_span: usize) -> Range<usize> {
    first_span..curve.span_count().min(first_span + cluster_len(curve))
}

#[inline]
fn cluster_len(curve: &Curve) -> usize {
    if curve.family() == Family::Polyline { POLYLINE_CLUSTER } else { SPLINE_CLUSTER }
}

fn cluster_count(curve: &Curve) -> usize {
    curve.span_count().div_ceil(cluster_len(curve))
}

/// Some of one curve's clusters.
type Share<'a> = (u32, &'a Curve, Range<usize>);

impl Tree {
    /// Over curves with the indices of their ids. `None` if there are none.
    pub fn new<'a>(curves: impl Iterator<Item = (u32, &'a Curve)> + Clone) -> Result<Option<Self>, Error> {
        let Some(origin) = curves.clone().find_map(|(_, curve)| curve.positions_in(0..1).next()) else {
            return Ok(None);
        };
        let count: u64 = curves.clone().map(|(_, curve)| cluster_count(curve) as u64).sum();
        super::error::at_most(u32::MAX.into(), "clusters of spans", count)?;
        let bytes = count * size_of::<Cluster>() as u64;
        let mut clusters: Pages<Cluster> = Pages::try_zeroed(count as usize).ok_or(Error::OutOfHostMemory { bytes })?;
        let tasks = clusters.par_chunks_mut(TASK_LEN).zip(tasks(curves));
        tasks.for_each(|(clusters, shares)| fill(clusters, &shares, origin));
        arrange(&mut clusters);

        let mut levels: Vec<Vec<PackedCapsule>> = vec![level_above(&clusters[..], |cluster| cluster.capsule)];
        while let Some(below) = levels.last().filter(|level| level.len() > 1) {
            levels.push(level_above(below, |&ball| ball));
        }
        let root = levels[levels.len() - 1][0].unpacked(origin);
        let rounding = 64.0 * f64::EPSILON * (root.ends[0].abs().max_element() + root.radius);
        Ok(Some(Self { origin, rounding, clusters, levels }))
    }

    /// The level of the root, whose index is 0.
    pub fn height(&self) -> u8 {
        self.levels.len() as u8
    }

    /// The indices of a node's children, one level down.
    #[inline]
    pub fn children(&self, level: u8, index: u32) -> Range<u32> {
        let below = if level == 1 { self.clusters.len() } else { self.levels[usize::from(level) - 2].len() };
        let first = index as usize * FAN_OUT;
        first as u32..below.min(first + FAN_OUT) as u32
    }

    #[cfg(feature = "raster")]
    #[inline(always)]
    pub fn memory_of_children(&self, level: u8, index: u32) -> &[u8] {
        let Range { start, end } = self.children(level, index);
        match level {
            1 => bytemuck::cast_slice(&self.clusters[start as usize..end as usize]),
            _ => bytemuck::cast_slice(&self.levels[usize::from(level) - 2][start as usize..end as usize]),
        }
    }

    #[inline(always)]
    pub fn capsule(&self, level: u8, index: u32) -> Capsule {
        let packed = match level {
            0 => &self.clusters[index as usize].capsule,
            _ => &self.levels[usize::from(level) - 1][index as usize],
        };
        let capsule = packed.unpacked(self.origin);
        Capsule { radius: capsule.radius + self.rounding, ..capsule }
    }

    /// The capsules from this one on. Past the last of its level, they are copies of that.
    #[cfg(feature = "raster")]
    #[inline(always)]
    pub fn capsules<S: fearless_simd::Simd, V: crate::platform::Doubles<S>>(
        &self,
        simd: S,
        level: u8,
        first: u32,
    ) -> super::capsule::Capsules<V> {
        let mut packed = [PackedCapsule::default(); 8];
        if level == 0 {
            let rest = &self.clusters[first as usize..];
            (0..V::LEN).for_each(|lane| packed[lane] = rest[lane.min(rest.len() - 1)].capsule);
        } else {
            let rest = &self.levels[usize::from(level) - 1][first as usize..];
            (0..V::LEN).for_each(|lane| packed[lane] = rest[lane.min(rest.len() - 1)]);
        }
        let mut capsules = PackedCapsule::in_lanes::<_, V>(simd, &packed, self.origin);
        capsules.radius += self.rounding;
        capsules
    }

    /// The index of a cluster's curve, and its first span.
    #[inline(always)]
    pub fn cluster(&self, index: u32) -> [u32; 2] {
        let Cluster { curve, first_span, .. } = self.clusters[index as usize];
        [curve, first_span]
    }
}

/// The shares that make up each run of [`TASK_LEN`] clusters.
fn tasks<'a>(curves: impl Iterator<Item = (u32, &'a Curve)>) -> Vec<Vec<Share<'a>>> {
    let mut tasks: Vec<Vec<Share<'a>>> = Vec::new();
    let mut done: usize = 0;
    for (index, curve) in curves {
        let mut rest = 0..cluster_count(curve);
        while !rest.is_empty() {
            let taken = rest.len().min(TASK_LEN - done % TASK_LEN);
            tasks.resize_with(done / TASK_LEN + 1, Vec::new);
            tasks[done / TASK_LEN].push((index, curve, rest.start..rest.start + taken));
            rest.start += taken;
            done += taken;
        }
    }
    tasks
}

fn fill(clusters: &mut [Cluster], shares: &[Share<'_>], origin: DVec3) {
    let mut slots = clusters.iter_mut();
    let mut points: Vec<DVec3> = Vec::new();
    for (index, curve, own) in shares {
        for (ordinal, slot) in own.clone().zip(&mut slots) {
            let spans = cluster_from(curve, ordinal * cluster_len(curve));
            points.clear();
            if curve.family() == Family::Polyline {
                let wraps = usize::from(spans.end == curve.point_count());
                let own = spans.start..spans.end + 1 - wraps;
                curve.stored().for_each_position(own, curve.dimension(), |_, point| points.push(point - origin));
                points.extend(curve.positions_in(0..wraps).map(|point| point - origin));
            } else {
                // A span lies within the hull of its Bézier points.
                for span in spans.clone() {
                    points.extend(curve.span(span).points().map(|point| xyz(point) - origin));
                }
            }
            *slot = Cluster { capsule: PackedCapsule::along(&points), curve: *index, first_span: spans.start as u32 };
        }
    }
}

/// Orders the clusters so that the children of each node lie near each other.
fn arrange(clusters: &mut [Cluster]) {
    if clusters.len() <= FAN_OUT {
        return;
    }
    let child_len = FAN_OUT.pow((clusters.len() - 1).ilog(FAN_OUT));
    let middle = clusters.len().div_ceil(child_len) / 2 * child_len;
    let samples = clusters.iter().step_by(clusters.len() / SAMPLES).map(|cluster| Vec3::from(cluster.capsule.centre));
    let [min, max] = samples.fold([Vec3::MAX, Vec3::MIN], |[min, max], centre| [min.min(centre), max.max(centre)]);
    let axis = (max - min).max_position() % 3;
    let along = |cluster: &Cluster| cluster.capsule.centre[axis];
    clusters.select_nth_unstable_by(middle, |a, b| along(a).partial_cmp(&along(b)).unwrap_or(Ordering::Equal));
    let (low, high) = clusters.split_at_mut(middle);
    if high.len() > TASK_LEN {
        threads::join(|| arrange(low), || arrange(high));
    } else {
        arrange(low);
        arrange(high);
    }
}

fn level_above<T: Sync>(level: &[T], capsule: impl Fn(&T) -> PackedCapsule + Sync) -> Vec<PackedCapsule> {
    let nodes = level.par_chunks(FAN_OUT).with_min_len(TASK_LEN / FAN_OUT);
    nodes.map(|children| PackedCapsule::around(children.iter().map(&capsule))).collect()
}
