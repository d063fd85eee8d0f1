//! The tiles' lists: the stages that count, fill, sort and composite them, and the picture that they give.

use super::{
    Plan, Pool, Stages, Variant, Work,
    bands::{Bands, scan},
    rounds::{Rounds, advance},
    stage::{Call, Pass, Scratch, borrowed},
};
use crate::{
    Error,
    gpu::{
        RasterStage,
        buffer::{READ_BACK, UNIFORM, UPLOADED, Uploader, buffer},
        commands::{Commands, Dispatch},
        layout::{
            MOST_LARGE_SEGMENTS, PACKED_BLOCK, Progress, ROUNDS, RasterTask, SORT_BLOCK, TILE, Tile, TileGrid,
            WORKGROUP,
        },
        pipelines::Named,
        shaders::{RASTER_BIN, RASTER_FINE, RASTER_FIRST_SAMPLE, RASTER_SORT},
        tessellate::Setup,
    },
};

/// The most tiles that one thread bins a segment to.
const STRIP_TILES: u32 = 1 << 15;
/// With fewer segments than this, the picture is cut into more strips, so that a GPU has threads enough.
const FEW_SEGMENTS: u32 = 1 << 14;
pub const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba32Float;

/// A texture that is made anew when its size changes.
#[derive(Debug, Default)]
pub struct Layer(Option<wgpu::TextureView>);

impl Layer {
    pub fn sized(
        &mut self,
        device: &wgpu::Device,
        [width, height]: [u32; 2],
        format: wgpu::TextureFormat,
    ) -> wgpu::TextureView {
        use wgpu::TextureUsages;
        let size = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
        self.0.take_if(|view| view.texture().size() != size);
        let descriptor = wgpu::TextureDescriptor {
            label: Some("splinecast picture"),
            size,
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: TextureUsages::STORAGE_BINDING | TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_SRC,
            view_formats: &[],
        };
        self.0.get_or_insert_with(|| device.create_texture(&descriptor).create_view(&Default::default())).clone()
    }
}

#[derive(Debug)]
pub struct Lists {
    /// A `Progress`.
    pub progress: wgpu::Buffer,
    tile_counts: Scratch,
    tile_starts: Scratch,
    row_counts: Scratch,
    tiles: Scratch,
    entries: Scratch,
    block_tiles: Scratch,
    saved_pixels: Scratch,
    large_segments: wgpu::Buffer,
    bands: Bands,
    rounds: Rounds,
    picture: Layer,
    packed_picture: Scratch,
    nearness: Layer,
    first_samples: Layer,
}

impl Lists {
    pub fn new(device: &wgpu::Device) -> Self {
        Self {
            progress: buffer(device, "progress", size_of::<Progress>() as u64, UPLOADED | READ_BACK | UNIFORM),
            tile_counts: Scratch::default(),
            tile_starts: Scratch::default(),
            row_counts: Scratch::default(),
            tiles: Scratch::default(),
            entries: Scratch::default(),
            block_tiles: Scratch::default(),
            saved_pixels: Scratch::default(),
            large_segments: buffer(device, "large segments", 4 + 8 * u64::from(MOST_LARGE_SEGMENTS), UPLOADED),
            bands: Bands::default(),
            rounds: Rounds::default(),
            picture: Layer::default(),
            packed_picture: Scratch::default(),
            nearness: Layer::default(),
            first_samples: Layer::default(),
        }
    }

    /// Sets the pixels to draw, and how. It gives the number of rounds.
    pub fn set_grid(
        uploader: &mut Uploader<'_>,
        work: &mut Work<'_>,
        (pool, setup): (&Pool, &Setup),
        area: Area,
        plan: &Plan,
    ) -> u32 {
        let (Area { size, top, offset }, limits) = (area, work.limits);
        let grid = TileGrid {
            size,
            tiles: size.map(|side| side.div_ceil(TILE)),
            offset,
            top,
            piece: limits.piece,
            is_banded: pool.is_banded(&limits).into(),
            half: plan.entries,
            most_per_tile: plan.longest,
            ..TileGrid::default()
        };
        let frame = &work.stages.frame.value;
        let divided = (pool.is_banded(&limits) && work.stages.hides_by_depth())
            .then(|| Rounds::divide(grid, &limits, plan, frame, setup.nearness_within(pool.bounds, frame)));
        let grid = divided.flatten().unwrap_or(grid);
        work.stages.grid.set(uploader, grid);
        if grid.has_rounds() { ROUNDS } else { 1 }
    }

    /// Premultiplied colours, and each pixel's mean and solid nearness. What the variant does not use has one pixel.
    pub fn layers(&mut self, device: &wgpu::Device, stages: &Stages) -> [wgpu::TextureView; 2] {
        let Variant { packed, keeps_depth, occluded, .. } = stages.variant;
        [
            self.picture.sized(device, size_if(!packed, stages), FORMAT),
            self.nearness.sized(device, size_if(keeps_depth || occluded, stages), FORMAT),
        ]
    }

    /// The colours of a packed variant.
    pub fn packed_picture(&mut self, device: &wgpu::Device, stages: &Stages) -> wgpu::Buffer {
        self.packed_picture.sized(device, "packed picture", packed_bytes(size_if(stages.variant.packed, stages)))
    }

    /// Those of the lists, the rounds and the pool. The tiles' counts and starts come first.
    fn buffers(&mut self, work: &Work<'_>, pool: &mut Pool) -> [(&'static str, wgpu::Buffer); 14] {
        let grid @ TileGrid { half, piece, is_banded, saved_tiles, .. } = work.stages.grid.value;
        let sized = |scratch: &mut Scratch, name: &'static str, count: u32, bytes: u64| {
            (name, scratch.sized(work.device, name, u64::from(count) * bytes))
        };
        let [segments, details] = pool.buffers(work);
        let [ink, windows, round_counts] = self.rounds.buffers(work);
        // The saved pixels must outlast a change of plan between rounds.
        let cuts = if grid.has_rounds() { work.limits.entries } else { half }.div_ceil(piece);
        [
            sized(&mut self.tile_counts, "tile_counts", grid.tile_count(), 4),
            sized(&mut self.tile_starts, "tile_starts", is_banded * grid.tile_count(), 4),
            sized(&mut self.row_counts, "row_counts", grid.tiles[1], 8),
            sized(&mut self.tiles, "tiles", grid.tile_count(), size_of::<Tile>() as u64),
            sized(&mut self.entries, "entries", 2 * half, work.stages.needs().entry_bytes),
            sized(&mut self.block_tiles, "block_tiles", half / SORT_BLOCK, 4),
            sized(&mut self.saved_pixels, "saved_pixels", saved_tiles + cuts, work.stages.needs().saved_tile_bytes),
            ("large_segments", self.large_segments.clone()),
            ("progress", self.progress.clone()),
            segments,
            details,
            ink,
            windows,
            round_counts,
        ]
    }

    /// Adds what comes before the first turn of a round. `depth` is the plain depth.
    pub fn begin_round(
        &mut self,
        work: &mut Work<'_>,
        commands: &mut Commands,
        pool: &mut Pool,
        depth: &wgpu::TextureView,
        round: u32,
    ) -> Result<(), Error> {
        let owned = self.buffers(work, pool);
        let buffers = borrowed(&owned);
        if round == 0 {
            let [(_, tile_counts), (_, tile_starts), ..] = buffers;
            commands.clear([tile_counts, tile_starts, &self.large_segments, &self.progress].map(wgpu::Buffer::clone));
        }
        if !pool.is_banded(&work.limits) {
            self.bands = Bands::default();
            let counting = bin(work, pool, &buffers, Binning::Counts)?;
            work.add_pass(commands, (RasterStage::Bin, counting));
            return Ok(());
        }
        let mut culling: Vec<Dispatch> = Vec::new();
        if round == 0 {
            culling = self.rounds.survey(work, commands, pool, &buffers, depth)?;
        }
        if work.stages.grid.value.has_rounds() {
            culling.extend(advance(work, &buffers, depth, round)?);
        }
        culling.extend(self.bands.bound(work, pool, &buffers)?);
        work.add_pass(commands, (RasterStage::Cull, culling));
        Ok(())
    }

    /// The first passes of every turn. They choose its tiles, whose lists have at most `capacity` entries.
    pub fn choosing(&mut self, work: &mut Work<'_>, pool: &mut Pool, capacity: u32) -> Result<Vec<Pass>, Error> {
        let owned = self.buffers(work, pool);
        let buffers = borrowed(&owned);
        let mut passes: Vec<Pass> = Vec::new();
        let mut counting: Vec<Dispatch> = Vec::new();
        if pool.is_banded(&work.limits) {
            passes.extend(self.bands.fill(work, pool, &buffers)?);
            counting = bin(work, pool, &buffers, Binning::Counts)?;
        }
        counting.extend(scan(work, &buffers, capacity, false)?);
        passes.push((RasterStage::Bin, counting));
        Ok(passes)
    }

    /// A depth texture as the fine stage reads it. Without one, it reads none.
    pub fn plain_depth(
        &mut self,
        work: &mut Work<'_>,
        commands: &mut Commands,
        depth: Option<&wgpu::TextureView>,
    ) -> Result<wgpu::TextureView, Error> {
        let mut plain = |size: [u32; 2]| self.first_samples.sized(work.device, size, wgpu::TextureFormat::R32Float);
        let Some(depth) = depth else { return Ok(plain([1, 1])) };
        if depth.texture().sample_count() == 1 {
            return Ok(depth.clone());
        }
        let size = [depth.texture().width(), depth.texture().height()];
        let first = plain(size);
        let call = Call::new(&RASTER_FIRST_SAMPLE, size.map(|side| side.div_ceil(TILE)), &[], RasterTask::default());
        let dispatch =
            work.dispatch(Call { textures: &[("host_samples", depth), ("first_samples", &first)], ..call })?;
        commands.compute("host depth", None, vec![vec![dispatch]]);
        Ok(first)
    }

    /// The other passes of a turn. They read the table of styles and the plain depth.
    pub fn drawing(
        &mut self,
        work: &mut Work<'_>,
        pool: &mut Pool,
        plan: &Plan,
        (styles, depth): (&wgpu::Buffer, &wgpu::TextureView),
    ) -> Result<[Pass; 3], Error> {
        let owned = self.buffers(work, pool);
        let buffers = borrowed(&owned);
        let TileGrid { tiles, half, piece, .. } = work.stages.grid.value;
        let numbered = |number: u32| RasterTask { number, ..RasterTask::default() };
        let binning = bin(work, pool, &buffers, Binning::Entries)?;

        let mut sorting: Vec<Dispatch> = Vec::new();
        // A sum is the same in any order, but a dash's segments must stay together.
        if !work.stages.variant.density || work.stages.variant.measured {
            for bits in SORT_BLOCK.ilog2()..=plan.longest.max(SORT_BLOCK).next_power_of_two().ilog2() {
                let workgroups = [plan.sort_threads(1 << bits).div_ceil(WORKGROUP), 1];
                sorting.push(work.dispatch(Call::new(&RASTER_SORT, workgroups, &buffers, numbered(1 << bits)))?);
            }
        }

        let [picture, nearness] = self.layers(work.device, work.stages);
        let packed = self.packed_picture(work.device, work.stages);
        let buffers =
            [&buffers[..], &[("data", styles), ("packed_picture", &packed), ("turns", &self.progress)]].concat();
        let textures = [("picture", &picture), ("picture_nearness", &nearness), ("host_depth", depth)];
        let pieces = half.div_ceil(piece);
        let mut compositing: Vec<Dispatch> = Vec::new();
        for number in 0..pieces.min(plan.longest.div_ceil(piece) + 1) {
            let workgroups: [u32; 2] = if number == 0 { tiles } else { [pieces, 1] };
            let call = Call::new(&RASTER_FINE, workgroups, &buffers, numbered(number));
            compositing.push(work.dispatch(Call { textures: &textures, ..call })?);
        }
        Ok([(RasterStage::Bin, binning), (RasterStage::Sort, sorting), (RasterStage::Fine, compositing)])
    }
}

fn size_if(is_used: bool, stages: &Stages) -> [u32; 2] {
    if is_used { stages.grid.value.size } else { [1, 1] }
}

pub fn packed_bytes(size: [u32; 2]) -> u64 {
    8 * size.map(|side| u64::from(side.next_multiple_of(PACKED_BLOCK))).iter().product::<u64>()
}

/// The pixels that a grid covers.
#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub size: [u32; 2],
    /// The viewport's row at which they start.
    pub top: u32,
    /// Where the viewport lies in its target.
    pub offset: [i32; 2],
}

/// What binning writes.
#[derive(Clone, Copy)]
enum Binning {
    Counts,
    Entries,
}

/// The dispatches that go over the pool, and then over its large segments.
fn bin(work: &mut Work<'_>, pool: &Pool, buffers: &[Named<'_>], binning: Binning) -> Result<Vec<Dispatch>, Error> {
    let [columns, rows] = work.stages.grid.value.tiles;
    let slots = pool.capacity(&work.limits);
    let strip_rows = (STRIP_TILES / columns).min(rows.div_ceil(FEW_SEGMENTS.div_ceil(slots.max(1))));
    let task = RasterTask { slots, number: binning as u32, stride: strip_rows, ..RasterTask::default() };
    let all = Call::new(&RASTER_BIN, [slots.div_ceil(WORKGROUP), rows.div_ceil(strip_rows)], buffers, task);
    let large = Call::new(&RASTER_BIN, [MOST_LARGE_SEGMENTS, 1], buffers, RasterTask { shares_large: 1, ..task });
    Ok(vec![work.dispatch(all)?, work.dispatch(large)?])
}
