//! Draws a scene with the tile rasteriser. It waits for the counts, so its plans always fit.

use std::ops::{ControlFlow, Range};

use wgpu::util::DeviceExt;

use super::{Batch, Offscreen, resolve::Bands};
use crate::{
    CurveId, DrawOptions, Error, Scene,
    gpu::{
        GpuScene, RasterStage,
        buffer::Uploader,
        commands::Commands,
        device::is_software,
        guard::guarded_async,
        layout::{Progress, RasterFrame, SLOT_GROUP, SORT_BLOCK, TILE},
        raster::{Area, Lists, Plan, Pool, SEGMENTS, STYLE_WORDS, Stages, Variant, Work},
        readback::Readback,
        tessellate::Setup,
    },
    output::drawn::Drawn,
    scene::{Entry, error::at_most},
    stroke::{
        mapping::Mapping,
        style::{self, Thinness},
    },
};

/// Curves are uploaded about this many control points at a time, and only their vertices and strokes are kept.
const GROUP_POINTS: usize = 1 << 20;
/// The most that are held at once. They take up to 4 GiB, or more with dashes or values.
const MOST_SEGMENTS: u32 = 1 << 27;
/// The most pixels that are drawn at once: 128 MiB.
const BAND_PIXELS: u32 = 1 << 23;

/// How the curves reach the device.
pub enum Supply<'a> {
    /// The whole scene is uploaded, and stays for later frames.
    Kept(&'a mut GpuScene),
    /// They pass through in groups, and only their vertices and strokes stay.
    Groups,
    /// The same for each band of the picture, with only the vertices that it needs.
    Culled,
}

/// What one picture is to show.
pub(super) struct Job<'a> {
    scene: &'a Scene,
    /// Those that are visible, in drawing order.
    entries: Vec<(CurveId, &'a Entry)>,
    setup: Setup,
    pub frame: RasterFrame,
    pub size: [u32; 2],
    pub options: &'a DrawOptions,
    pub variant: Variant,
}

impl<'a> Job<'a> {
    pub fn new(scene: &'a Scene, setup: Setup, frame: RasterFrame, size: [u32; 2], options: &'a DrawOptions) -> Self {
        let entries: Vec<(CurveId, &Entry)> = scene.entries().filter(|(_, entry)| entry.visible).collect();
        let strokes = || entries.iter().map(|(_, entry)| &entry.stroke);
        let plain = Thinness::needing_no_detail(&frame);
        let variant = Variant {
            detailed: options.vertex_marks || strokes().any(|stroke| Thinness::of(stroke) > plain),
            measured: strokes().any(style::is_measured),
            occluded: frame.is_occluded(options),
            density: options.density.is_some(),
            host_depth: options.floor.is_some(),
            ..Variant::default()
        };
        Self { scene, entries, setup, frame, size, options, variant }
    }
}

impl Offscreen {
    /// [`Error::OverLimit`] says that the scene does not fit the rasteriser.
    pub(super) async fn draw_tiles(&self, job: &Job<'_>, supply: Supply<'_>) -> Result<Drawn, Error> {
        if let Supply::Culled = supply {
            return self.stream_tiles(job).await;
        }
        let mut bands = Bands::new(job.size, job.variant)?;
        guarded_async(&self.device, self.draw_rows(job, supply, 0..job.size[1], &mut bands)).await?;
        bands.resolved(job.size, &job.frame, job.options)
    }

    pub(super) async fn draw_rows(
        &self,
        job: &Job<'_>,
        supply: Supply<'_>,
        rows: Range<u32>,
        bands: &mut Bands,
    ) -> Result<(), Error> {
        let &Job { frame, size: [width, _], options, variant, .. } = job;
        let (device, pipelines) = (&self.device, &self.pipelines);
        let mut uploader = Uploader::new(device, &self.queue);
        let setup = job.setup.within_rows(&rows);
        let mut stages = Stages::new(device, is_software(device));
        // A floor stands in for a host's depth buffer, and holds the nearness itself.
        stages.begin(&mut uploader, RasterFrame { depth_plane: [0.0, 0.0, 1.0, 0.0], ..frame }, variant);
        stages.map_values(&mut uploader, options);
        let mut work = Work::new(device, pipelines, &mut stages, None);
        let mut pool = self.pool(job, supply, setup, &mut work).await?;
        let limits = work.limits;
        at_most(limits.words.into(), STYLE_WORDS, pool.style_words() as u64)?;

        let (styles, mut lists) = (pool.upload_styles(&mut uploader), Lists::new(device));
        let mut commands = Commands::default();
        let finishing = pool.finish(&mut work)?;
        work.add_pass(&mut commands, finishing);
        let band = (BAND_PIXELS / width / TILE).min(limits.tiles / width.div_ceil(TILE)).max(1) * TILE;
        for top in rows.clone().step_by(band as usize) {
            let area = Area { size: [width, band.min(rows.end - top)], top, offset: [0, 0] };
            // Each turn's dispatches follow its counts, so only the size of the entries' buffer is planned.
            let mut plan = Plan::LEAST;
            Lists::set_grid(&mut uploader, &mut work, (&pool, &setup), area, &plan);
            let floor = options.floor.as_ref().map(|floor| self.floor_texture(floor, area));
            let depth = lists.plain_depth(&mut work, &mut commands, floor.as_ref())?;
            let mut progress = Progress::default();
            let mut rounds: u32 = 0;
            while progress.fits == 0 {
                options.interrupt.check()?;
                if rounds == 0 || progress.end == work.stages.grid.value.tile_count() {
                    lists.begin_round(&mut work, &mut commands, &mut pool, &depth, rounds)?;
                    rounds += 1;
                }
                for pass in lists.choosing(&mut work, &mut pool, limits.entries)? {
                    work.add_pass(&mut commands, pass);
                }
                let counted =
                    Readback::of(device, &mut commands, &[(&lists.progress, 0, size_of::<Progress>() as u64)]);
                self.finish(std::mem::take(&mut commands)).await?;
                progress = counted.receive(|mut reader| reader.take(1)[0]).await?;
                limits.check(&progress)?;
                let is_only_turn = rounds == 1 && progress.first == 0 && progress.fits != 0;
                plan.entries = if is_only_turn { progress.turn_entries.max(SORT_BLOCK) } else { limits.entries };
                Lists::set_grid(&mut uploader, &mut work, (&pool, &setup), area, &plan);
                let turn = Plan { likely_entries: progress.turn_entries, longest: progress.turn_longest, ..plan };
                for pass in lists.drawing(&mut work, &mut pool, &turn, (&styles, &depth))? {
                    work.add_pass(&mut commands, pass);
                }
            }
            self.finish(std::mem::take(&mut commands)).await?;
            bands.read(self, top, &lists.layers(device, work.stages), options.background).await?;
        }
        Ok(())
    }

    /// The part of the floor that lies in a band.
    fn floor_texture(&self, floor: &[f32], Area { size: [width, height], top, .. }: Area) -> wgpu::TextureView {
        let descriptor = wgpu::TextureDescriptor {
            label: Some("splinecast floor"),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::R32Float,
            usage: wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
        };
        let band: &[u8] = bytemuck::cast_slice(&floor[(top * width) as usize..][..(height * width) as usize]);
        let texture = self.device.create_texture_with_data(&self.queue, &descriptor, Default::default(), band);
        texture.create_view(&wgpu::TextureViewDescriptor::default())
    }

    /// Tessellates the curves, and gives a pool whose sources they are.
    async fn pool(&self, job: &Job<'_>, supply: Supply<'_>, setup: Setup, work: &mut Work<'_>) -> Result<Pool, Error> {
        let &Job { scene, options, .. } = job;
        let mut entries: &[(CurveId, &Entry)] = &job.entries;
        let mapping = Mapping::of(scene, options)?;
        let most_slots = MOST_SEGMENTS.min(work.limits.slots - 2 * SLOT_GROUP);
        let mut pool = Pool::default();
        pool.clear(entries.iter().map(|(_, entry)| entry.curve.shape.point_count as u64).sum());
        let mut add = async |uploaded: &GpuScene| {
            self.for_each_batch(
                uploaded,
                setup,
                mapping.as_ref(),
                u64::MAX,
                async |Batch { mut commands, page, to_come, .. }| {
                    options.interrupt.check()?;
                    let slots = u64::from(pool.padded_slots) + (to_come << u32::from(options.vertex_marks));
                    at_most(most_slots.into(), SEGMENTS, slots)?;
                    let noting = pool.add_page(work, &page, &setup, options.vertex_marks)?;
                    work.add_pass(&mut commands, (RasterStage::Setup, Vec::from_iter(noting)));
                    self.finish(commands).await.map(ControlFlow::Continue)
                },
            )
            .await
        };
        let is_culled = matches!(supply, Supply::Culled);
        if let Supply::Kept(uploaded) = supply {
            uploaded.sync(&self.device, &self.queue, scene)?;
            return add(uploaded).await.map(|()| pool);
        }
        while !entries.is_empty() {
            let mut points: usize = 0;
            let fits = |(_, entry): &&(CurveId, &Entry)| {
                points += entry.curve.shape.point_count;
                points <= GROUP_POINTS
            };
            let (group, rest) = entries.split_at(entries.iter().take_while(fits).count().max(1));
            add(&GpuScene::of_some(&self.device, &self.queue, scene, group, is_culled)?).await?;
            entries = rest;
        }
        Ok(pool)
    }
}
