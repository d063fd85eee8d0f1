//! The tiles' lists: the stages that count, fill, sort and composite them, and the picture that they give.

use super::{
    Arenas, Plan, Stages, Variant,
    arenas::{Arena, sized_for},
    plan::{SAVED_TILE, entry_bytes},
    stage::{Call, Scratch},
};
use crate::{
    Error,
    gpu::{
        buffer::{READ_BACK, UPLOADED, Uploader, buffer},
        commands::{Commands, Dispatch},
        layout::{ListCounts, RasterTask, SORT_BLOCK, TILE, TileGrid, WORKGROUP},
        pipelines::{Named, Pipelines},
        readback::Readback,
        shaders::{RASTER_BIN, RASTER_FINE, RASTER_FIRST_SAMPLE, RASTER_GATHER, RASTER_SCAN, RASTER_SORT},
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
    /// A `ListCounts`.
    pub counts: wgpu::Buffer,
    /// The counts of each tile and each row, and where each tile's list lies.
    by_tile: [Scratch; 3],
    /// The entries, their blocks' tiles, and the saved pixels.
    by_entry: [Scratch; 3],
    gathered: [Scratch; 2],
    picture: Layer,
    packed_picture: Scratch,
    nearness: Layer,
    first_samples: Layer,
}

/// The borrowed parts of one picture's work.
pub struct Work<'a> {
    pub device: &'a wgpu::Device,
    pub pipelines: &'a Pipelines,
    pub stages: &'a mut Stages,
    pub arenas: &'a Arenas,
}

impl Work<'_> {
    fn dispatch(&mut self, call: Call<'_>) -> Result<Dispatch, Error> {
        self.stages.dispatch(self.device, self.pipelines, call)
    }
}

impl Lists {
    pub fn new(device: &wgpu::Device) -> Self {
        Self {
            counts: buffer(device, "list counts", 0, UPLOADED | READ_BACK),
            by_tile: Default::default(),
            by_entry: Default::default(),
            gathered: Default::default(),
            picture: Layer::default(),
            packed_picture: Scratch::default(),
            nearness: Layer::default(),
            first_samples: Layer::default(),
        }
    }

    /// Sets the pixels to draw, and how.
    pub fn set_grid(uploader: &mut Uploader<'_>, stages: &mut Stages, area: Area, plan: &Plan) {
        let Area { size, top, offset } = area;
        let &Plan { most: most_entries, most_per_tile, sorted: half, window, piece, .. } = plan;
        let tiles = size.map(|side| side.div_ceil(TILE));
        stages
            .grid
            .set(uploader, TileGrid { size, tiles, offset, top, piece, window, half, most_entries, most_per_tile });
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

    fn buffers(&mut self, work: &Work<'_>) -> [(&'static str, wgpu::Buffer); 7] {
        let TileGrid { tiles: [columns, rows], half, window, piece, .. } = work.stages.grid.value;
        let ([tile_counts, row_counts, tiles], [entries, block_tiles, saved]) = (&mut self.by_tile, &mut self.by_entry);
        let sized = |scratch: &mut Scratch, name: &'static str, count: u32, bytes: u64| {
            (name, scratch.sized(work.device, name, u64::from(count) * bytes))
        };
        [
            sized(tile_counts, "tile_counts", columns * rows, 4),
            sized(row_counts, "row_counts", rows, 8),
            sized(tiles, "tiles", columns * rows, 8),
            sized(entries, "entries", 2 * half, entry_bytes(work.stages)),
            sized(block_tiles, "block_tiles", half / SORT_BLOCK, 4),
            sized(saved, "saved_pixels", window / piece + 1, SAVED_TILE),
            ("list_counts", self.counts.clone()),
        ]
    }

    /// Counts each tile's segments, and finds whether they fit the grid's plan.
    pub fn count(&mut self, work: &mut Work<'_>, commands: &mut Commands) -> Result<(), Error> {
        let owned = self.buffers(work);
        let buffers: Vec<Named<'_>> = owned.iter().map(|(name, buffer)| (*name, buffer)).collect();
        let mut dispatches = bin(work, commands, &buffers, RasterTask::default())?;
        let workgroups = [work.stages.grid.value.tiles[1].div_ceil(WORKGROUP), 1];
        for entry in ["within_rows", "across_rows"] {
            let call = Call::new(&RASTER_SCAN, workgroups, &buffers, RasterTask::default());
            dispatches.push(work.dispatch(Call { stage: (&RASTER_SCAN, entry), ..call })?);
        }
        commands.compute("count tiles", None, vec![dispatches]);
        Ok(())
    }

    pub fn request_counts(&self, device: &wgpu::Device, commands: &mut Commands) -> Readback {
        Readback::of(device, commands, &[(&self.counts, 0, size_of::<ListCounts>() as u64)])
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

    /// Draws one window of the lists. `inputs` are the table of styles and the plain depth.
    pub fn turn(
        &mut self,
        work: &mut Work<'_>,
        commands: &mut Commands,
        plan: &Plan,
        turn: u32,
        (styles, depth): (&wgpu::Buffer, &wgpu::TextureView),
    ) -> Result<(), Error> {
        let owned = self.buffers(work);
        let mut buffers: Vec<Named<'_>> = owned.iter().map(|(name, buffer)| (*name, buffer)).collect();
        let (first, first_sorted) = (turn * plan.window, (turn - turn % plan.turns_per_sort) * plan.window);
        let origin = first_sorted.saturating_sub(plan.most_per_tile);
        let window = RasterTask { first, end: first + plan.window, origin, ..RasterTask::default() };
        let mut dispatches: Vec<Dispatch> = Vec::new();
        if first == first_sorted {
            let task = RasterTask { end: first + plan.turns_per_sort * plan.window, ..window };
            dispatches = bin(work, commands, &buffers, task)?;
            let workgroups = [plan.sorted.div_ceil(SORT_BLOCK * WORKGROUP), 1];
            // A sum is the same in any order, but turns must agree on one, and a dash's segments must stay together.
            let sorts = !work.stages.variant.density || work.stages.variant.measured || !plan.sorts_once();
            let passes = SORT_BLOCK.ilog2()..=plan.most_per_tile.next_power_of_two().ilog2();
            for number in passes.filter(|_| sorts).map(|bits| 1 << bits) {
                dispatches.push(work.dispatch(Call::new(
                    &RASTER_SORT,
                    workgroups,
                    &buffers,
                    RasterTask { number, ..task },
                ))?);
            }
        }

        let arenas = &work.arenas.filled;
        let [segments, details] = match &arenas[..] {
            [only] => [only.segments.clone(), only.details.clone()],
            _ => sized_for(work.device, &mut self.gathered, work.stages, plan.window),
        };
        for arena in arenas.iter().filter(|_| arenas.len() > 1) {
            let own = [("segments", &arena.segments), ("details", &arena.details)];
            let buffers =
                [&buffers[..], &own, &[("gathered_segments", &segments), ("gathered_details", &details)]].concat();
            let task = RasterTask { first_slot: arena.first_slot, slots: arena.len, ..window };
            dispatches.push(work.dispatch(Call::new(
                &RASTER_GATHER,
                [plan.window.div_ceil(WORKGROUP), 1],
                &buffers,
                task,
            ))?);
        }

        let ([picture, nearness], packed) =
            (self.layers(work.device, work.stages), self.packed_picture(work.device, work.stages));
        buffers.extend([("segments", &segments), ("details", &details), ("data", styles), ("packed_picture", &packed)]);
        let textures = [("picture", &picture), ("picture_nearness", &nearness), ("host_depth", depth)];
        let cuts = plan.window / plan.piece;
        for number in 0..cuts.min(plan.most_per_tile / plan.piece + 2) {
            let workgroups: [u32; 2] = if number == 0 { work.stages.grid.value.tiles } else { [cuts, 1] };
            let call = Call::new(&RASTER_FINE, workgroups, &buffers, RasterTask { number, ..window });
            dispatches.push(work.dispatch(Call {
                flags: &[("GATHERED", arenas.len() > 1)],
                textures: &textures,
                ..call
            })?);
        }
        commands.compute("draw tiles", None, vec![dispatches]);
        Ok(())
    }
}

fn size_if(is_used: bool, stages: &Stages) -> [u32; 2] {
    if is_used { stages.grid.value.size } else { [1, 1] }
}

pub fn packed_bytes(size: [u32; 2]) -> u64 {
    8 * size.map(|side| u64::from(side.next_multiple_of(TILE))).iter().product::<u64>()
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

/// Clears the tiles' counts, and gives the dispatches that go over every arena.
fn bin(
    work: &mut Work<'_>,
    commands: &mut Commands,
    buffers: &[Named<'_>],
    task: RasterTask,
) -> Result<Vec<Dispatch>, Error> {
    let tile_counts = buffers[0].1.clone();
    commands.push(move |encoder| encoder.clear_buffer(&tile_counts, 0, None));
    let [columns, rows] = work.stages.grid.value.tiles;
    let strip_rows = (STRIP_TILES / columns).min(rows.div_ceil(FEW_SEGMENTS.div_ceil(work.arenas.slots().max(1))));
    let of_arena = |arena: &Arena| {
        let buffers = [buffers, &[("segments", &arena.segments)]].concat();
        let task = RasterTask { first_slot: arena.first_slot, slots: arena.len, strip_rows, ..task };
        work.stages.dispatch(
            work.device,
            work.pipelines,
            Call::new(&RASTER_BIN, [arena.len.div_ceil(WORKGROUP), rows.div_ceil(strip_rows)], &buffers, task),
        )
    };
    work.arenas.filled.iter().map(of_arena).collect()
}
