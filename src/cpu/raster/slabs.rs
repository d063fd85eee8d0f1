//! Draws a large scene in depth from front to back, so that a frame costs what it shows.
//!
//! Each thread takes a region of the picture, and walks the scene's tree for it through slabs of depth:
//!
//! ```text
//! a node      waits in the slab of its nearest depth; then, if it covers an open tile, its children do
//! a cluster   waits likewise; then, if it covers an open pixel, it is set up
//! a segment   waits likewise; then, if it covers an open pixel, it is drawn
//! ```
//!
//! Regions share nothing, and their pixels stay in the cache. The price is that a cluster which lies across
//! two is set up for both. Slabs for the whole picture would have all threads meet after each.

use std::{
    collections::HashSet,
    sync::{
        Mutex,
        atomic::{AtomicUsize, Ordering},
    },
};

use fearless_simd::prelude::*;
use glam::{DVec2, Vec2};

use super::{
    bin::{Batch, SIDE},
    edge::Drawing,
    feed::Feeder,
    fine::Target,
    footprint::{depth_step, least_key},
    lanes::{bits_of, on_best_level},
    open::{Band, MOST_TILES, Open, TileBox},
    region::{Queue, Region},
};
use crate::{
    Error,
    cpu::prefetch::prefetch_all,
    curve::Stored,
    platform::{
        Doubles, Sort,
        threads::{self, prelude::*},
    },
    scene::index::{Index, Node, Stretch},
    stroke::{
        layout::{KEY_LEAD, MARK_SIZE},
        tracer::Tracer,
    },
    subdivide::sight::{Appearance, Sight},
    view::Margin,
};

/// A region has at least this many tiles along a side, however many threads there are.
const FEWEST_TILES: usize = 8;
/// A slab is at least 16 keys deep, which is about a pixel.
const LEAST_SHIFT: u32 = 4;
const MOST_SLABS: u32 = 1 << 13;
/// Fewer segments than this wait for the next slab's, since each tile that is drawn is loaded and saved.
const FEWEST_DRAWN: usize = 2048;
/// Within so many pixels of a region, f32 places a line to a few hundredths of one.
const FURTHEST_END: f64 = 65_536.0;
/// Nodes and clusters lie all over memory. So many are fetched together, since their misses then overlap.
const FETCHED_TOGETHER: usize = 32;
const NODES_TOGETHER: usize = 16;
/// Adding this to a whole number that is not negative leaves it in the low bits of the float.
const WHOLE: f64 = (1_u64 << 52) as f64;

pub fn draw<'a>(drawing: &'a Drawing<'a>, index: &'a Index, targets: &mut [Target<'_>]) -> Result<(), Error> {
    let [columns, rows] = drawing.size.map(|pixels| pixels.div_ceil(SIDE));
    let threads = threads::current_num_threads();
    let mut side = MOST_TILES;
    while side > FEWEST_TILES && columns.div_ceil(side) * rows.div_ceil(side) < 4 * threads {
        side /= 2;
    }
    let mut corners: Vec<[usize; 2]> =
        (0..rows).step_by(side).flat_map(|row| (0..columns).step_by(side).map(move |column| [column, row])).collect();
    // The middle is mostly the most work, and the threads finish together if the least comes last.
    corners.stable_sort_by_key(|[column, row]| {
        (2 * column + side).abs_diff(columns).pow(2) + (2 * row + side).abs_diff(rows).pow(2)
    });

    let targets: Vec<Mutex<&mut Target<'_>>> = targets.iter_mut().map(Mutex::new).collect();
    let slabs = Slabs::new(drawing, index);
    let next = AtomicUsize::new(0);
    (0..threads.min(corners.len())).into_par_iter().try_for_each(|_| {
        let mut walk = Walk::new(drawing, index, slabs);
        loop {
            let number = next.fetch_add(1, Ordering::Relaxed);
            let Some(&[column, row]) = corners.get(number) else { return Ok(()) };
            drawing.options.progress.report(number as f64 / corners.len() as f64);
            walk.region.begin(column..columns.min(column + side), row..rows.min(row + side));
            walk.run()?;
            walk.region.store(&targets);
        }
    })
}

/// Divides the depth keys evenly. The first slab and the last also hold all beyond them.
#[derive(Clone, Copy)]
struct Slabs {
    first_key: u32,
    shift: u32,
    count: u32,
}

impl Slabs {
    fn new(drawing: &Drawing<'_>, index: &Index) -> Self {
        let projection = drawing.projection;
        let sight = Sight::new(projection, [-projection.half_size, projection.half_size]);
        let [mut first_key, mut last_key] = [u32::MAX, 0];
        fearless_simd::dispatch!(fearless_simd::Level::baseline(), simd => for root in index.roots() {
            let capsules = index.capsules::<_, fearless_simd::f64x2<_>>(simd, root);
            let appearance = sight.appearance(&capsules, margin_of(drawing, index, root));
            for depth in appearance.depths.into_iter().filter(|_| appearance.shown != 0) {
                let key = drawing.frame.key_at(drawing.places([depth; 4])[2][0] as f32);
                [first_key, last_key] = [first_key.min(key), last_key.max(key)];
            }
        });
        let extent = last_key.saturating_sub(first_key);
        let shift = (u32::BITS - (extent / MOST_SLABS).leading_zeros()).max(LEAST_SHIFT);
        Self { first_key, shift, count: (extent >> shift) + 1 }
    }

    #[inline(always)]
    fn of(self, key: u32) -> usize {
        (key.saturating_sub(self.first_key) >> self.shift).min(self.count - 1) as usize
    }

    /// The first key past a slab.
    fn end_of(self, slab: usize) -> u64 {
        if slab + 1 == self.count as usize {
            1 << 32
        } else {
            u64::from(self.first_key) + ((slab as u64 + 1) << self.shift)
        }
    }
}

fn margin_of(drawing: &Drawing<'_>, index: &Index, node: Node) -> Margin {
    let margin = drawing.projection.margin_of(index.extremes(node));
    let marks: f64 =
        if drawing.options.vertex_marks { f64::from(MARK_SIZE) * drawing.projection.scale_factor } else { 0.0 };
    Margin { pixels: margin.pixels + 2.0 * marks, ..margin }
}

/// One thread's way through the tree, for one region after another.
struct Walk<'a> {
    drawing: &'a Drawing<'a>,
    index: &'a Index,
    slabs: Slabs,
    region: Region<'a>,
    feeder: Feeder<'a>,
    /// What waits in each slab.
    nodes: Vec<Vec<(Node, TileBox)>>,
    clusters: Vec<Vec<([u32; 2], Band)>>,
    segments: Vec<Queue>,
    /// Emptied queues, whose memory is still in the cache.
    spare: Vec<Queue>,
    spare_clusters: Vec<Vec<([u32; 2], Band)>>,
    /// The curves that were set up whole, when the first of their clusters showed.
    whole: HashSet<u32>,
}

impl<'a> Walk<'a> {
    fn new(drawing: &'a Drawing<'a>, index: &'a Index, slabs: Slabs) -> Self {
        let [width, height] = drawing.size;
        Self {
            drawing,
            index,
            slabs,
            region: Region::new(drawing),
            feeder: Feeder::new(drawing, Batch::new(0..height.div_ceil(SIDE), width, 1)),
            nodes: vec![Vec::new(); slabs.count as usize],
            clusters: vec![Vec::new(); slabs.count as usize],
            segments: (0..slabs.count).map(|_| Queue::default()).collect(),
            spare: Vec::new(),
            spare_clusters: Vec::new(),
            whole: HashSet::new(),
        }
    }

    fn run(&mut self) -> Result<(), Error> {
        let half_size = self.drawing.projection.half_size;
        let on_screen = |column: usize, row: usize| {
            DVec2::new((column * SIDE) as f64 - half_size.x, half_size.y - (row * SIDE) as f64)
        };
        let Open { columns, rows, .. } = &self.region.open;
        let sight = Sight::new(
            self.drawing.projection,
            [on_screen(columns.start, rows.end), on_screen(columns.end, rows.start)],
        );
        self.whole.clear();
        self.feeder.forget_styles();
        self.nodes[0].extend(self.index.roots().map(|root| (root, TileBox::ALL)));
        let mut due: Vec<Queue> = Vec::new();
        let mut due_count: usize = 0;
        for slab in 0..self.nodes.len() {
            if !(self.nodes[slab].is_empty() && self.clusters[slab].capacity() == 0) {
                self.drawing.options.interrupt.check()?;
                let mut outcome: Result<(), Error> = Ok(());
                on_best_level!(simd => {
                    self.open_nodes(simd, &sight, slab);
                    outcome = self.set_up(simd, slab);
                });
                outcome?;
            }
            // A slab that has been offered only closed things has memory too, which must go back to the spares.
            if self.segments[slab].segments.capacity() > 0 {
                due_count += self.segments[slab].segments.len();
                due.push(std::mem::take(&mut self.segments[slab]));
            }
            // The entries that are carried are gone through again, so they must not outweigh what is new.
            if due_count >= FEWEST_DRAWN.max(self.region.carried.len() / 2) || slab + 1 == self.nodes.len() {
                self.region.draw_to(self.slabs.end_of(slab), &due, &self.feeder.batch().styles);
                due.iter_mut().for_each(Queue::clear);
                self.spare.append(&mut due);
                due_count = 0;
            }
        }
        Ok(())
    }

    /// Puts each of a vector's worth of siblings in its slab, or in the `present` one, unless it cannot show.
    #[inline(always)]
    fn queue<S: Simd, V: Doubles<S>>(
        &mut self,
        simd: S,
        sight: &Sight,
        (first, count): (Node, usize),
        margin: Margin,
        present: usize,
    ) {
        let Drawing { projection, frame, mapping, may_be_wide, .. } = self.drawing;
        let capsules = self.index.capsules::<_, V>(simd, first);
        let Appearance { mut shown, corners: [low, high], depths, band: ([start, end], reach) } =
            sight.appearance(&capsules, margin);
        shown &= (1 << count.min(V::LEN)) - 1;
        if let Some(mapping) = mapping {
            shown &= !mapping.cuts_off(&capsules);
        }
        let Open { columns, rows, .. } = &self.region.open;
        let corner = DVec2::new((columns.start * SIDE) as i32 as f64, (rows.start * SIDE) as i32 as f64);
        let DVec2 { x, y } = projection.half_size - corner;
        let mut sides = [low[0] + x, high[0] + x, -high[1] + y, -low[1] + y];
        for (side, tiles) in sides.iter_mut().zip([columns.len(), columns.len(), rows.len(), rows.len()]) {
            *side = side.min(((tiles * SIDE) as i32 - 1) as f64).max(0.0).floor() + WHOLE;
        }
        let mut ends = [start[0] + x, -start[1] + y, end[0] + x, -end[1] + y];
        let is_exact = ends[0].abs().max(ends[1].abs()).max(ends[2].abs()).max(ends[3].abs()).simd_lt(FURTHEST_END);
        for end in &mut ends {
            *end = is_exact.select(*end, V::splat(simd, 0.0));
        }
        let nearest = self.drawing.places([depths[0]; 4])[2].max(self.drawing.places([depths[1]; 4])[2]);
        for lane in bits_of(shown as u32).map(|lane| lane % V::LEN) {
            let pixel = |side: usize| sides[side][lane].to_bits() as u8;
            let end = |axis: usize| ends[axis][lane] as f32;
            let band = Band {
                columns: [pixel(0), pixel(1)],
                lines: [pixel(2), pixel(3)],
                ends: [Vec2::new(end(0), end(1)), Vec2::new(end(2), end(3))],
                reach: reach[lane] as f32,
            };
            let node = first.sibling(lane);
            if !self.index.is_current(node) {
                continue;
            }
            let mut nearest = nearest[lane] as f32;
            let mut lead = KEY_LEAD;
            if *may_be_wide {
                // A wide segment's radius, which brings it forward, includes its slant and its miter.
                let per_w: f64 = if projection.perspective { f64::from(nearest) / projection.near } else { 1.0 };
                lead = lead.max((1.5 * (margin.pixels + margin.at_unit_depth * per_w)) as f32);
            }
            nearest += lead * depth_step(frame, nearest);
            let slab = self.slabs.of(frame.key_at(nearest + 1e-6 * nearest.abs()).saturating_sub(2)).max(present);
            let is_open = self.region.open.has_tile_in(simd, band.tiles());
            if first.is_cluster() {
                let clusters = &mut self.clusters[slab];
                if clusters.capacity() == 0 {
                    *clusters = self.spare_clusters.pop().unwrap_or_default();
                }
                clusters.push((self.index.cluster(node), band));
                clusters.truncate(clusters.len() - usize::from(!is_open));
            } else if is_open {
                self.nodes[slab].push((node, band.tiles()));
            }
        }
    }

    /// Replaces the nodes of a slab by their children, until only clusters are left.
    #[inline(always)]
    fn open_nodes<S: Simd>(&mut self, simd: S, sight: &Sight, slab: usize) {
        let index = self.index;
        while !self.nodes[slab].is_empty() {
            let mut nodes: Vec<Node> = Vec::with_capacity(self.nodes[slab].len());
            for (node, tiles) in std::mem::take(&mut self.nodes[slab]) {
                nodes.extend(self.region.open.has_tile_in(simd, tiles).then_some(node));
            }
            for (place, &node) in nodes.iter().enumerate() {
                if place % NODES_TOGETHER == 0 {
                    prefetch_all::<_, NODES_TOGETHER>(
                        nodes[place..].iter().map(|&node| index.memory_of_children(node)),
                    );
                }
                let margin = margin_of(self.drawing, index, node);
                let (first, count) = index.family(node);
                for done in (0..count).step_by(S::f64s::LEN) {
                    self.queue::<_, S::f64s>(simd, sight, (first.sibling(done), count - done), margin, slab);
                }
            }
        }
    }

    #[inline(always)]
    fn set_up<S: Simd>(&mut self, simd: S, slab: usize) -> Result<(), Error> {
        let index = self.index;
        let mut clusters = std::mem::take(&mut self.clusters[slab]);
        self.region.open.retain(simd, &mut clusters);
        let group = |number: usize| clusters.chunks(FETCHED_TOGETHER).nth(number).unwrap_or_default().iter();
        for number in 0..clusters.len().div_ceil(FETCHED_TOGETHER) + 2 {
            // A cluster's points are found through its entry, so that is fetched a turn earlier.
            let slots = group(number).map(|&(cluster, _)| std::slice::from_ref(index.slot(cluster)));
            prefetch_all::<_, FETCHED_TOGETHER>(slots);
            let points = group(number.wrapping_sub(1)).map(|&(cluster, _)| memory_of_points(&index.stretch(cluster)));
            prefetch_all::<_, FETCHED_TOGETHER>(points);
            for &(cluster, _) in group(number.wrapping_sub(2)) {
                self.set_up_cluster(simd, cluster, slab)?;
            }
        }
        clusters.clear();
        self.spare_clusters.extend((clusters.capacity() > 0).then_some(clusters));
        Ok(())
    }

    #[inline(always)]
    fn set_up_cluster<S: Simd>(&mut self, simd: S, cluster: [u32; 2], present: usize) -> Result<(), Error> {
        let Drawing { frame, mapping, scene, .. } = self.drawing;
        let mut stretch: Stretch<'a> = self.index.stretch(cluster);
        let span_count = stretch.entry.curve.span_count();
        if let Some(mapping) = mapping.filter(|mapping| mapping.cuts_by_channel())
            && Tracer::in_scene(mapping, scene, stretch.id, &stretch.entry.curve).is_cut_off()
        {
            return Ok(());
        }
        if !stretch.entry.is_divisible() && stretch.spans.len() < span_count {
            // Its segments in earlier slabs belong to clusters that could not show, so they change nothing.
            if !self.whole.insert(cluster[0]) {
                return Ok(());
            }
            stretch.spans = 0..span_count;
        }
        self.feeder.stretch(&stretch)?;

        // The spans share out the numbers that a word has, so that all segments of the curve are in order.
        let shift = (span_count as u32).leading_zeros();
        let first = (stretch.spans.start as u32) << shift;
        let last = ((stretch.spans.len() as u32) << shift) - 1;
        let batch: &mut Batch = self.feeder.batch();
        for (index, (segment, &pixels)) in (0..).zip(batch.segments.iter().zip(&batch.boxes)) {
            let queue = &mut self.segments[self.slabs.of(least_key(frame, segment)).max(present)];
            if queue.segments.capacity() == 0 {
                *queue = self.spare.pop().unwrap_or_default();
            }
            let waiting = (segment, pixels, first + last.min(index));
            queue.push(self.region.open.may_take(simd, pixels), waiting, || &batch.details[index as usize]);
        }
        batch.clear();
        Ok(())
    }
}

/// The control points of a polyline's spans and of their neighbours, or a spline's first.
#[inline(always)]
fn memory_of_points<'a>(&Stretch { entry, ref spans, .. }: &Stretch<'a>) -> &'a [u8] {
    let curve = &entry.curve;
    let points = spans.start.saturating_sub(2).min(curve.point_count())..curve.point_count().min(spans.end + 3);
    match curve.stored().part(points.start * curve.dimension()..points.end * curve.dimension()) {
        Stored::Double(numbers) => bytemuck::cast_slice(numbers),
        Stored::Single(numbers) => bytemuck::cast_slice(numbers),
    }
}
