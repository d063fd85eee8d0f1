//! Draws a scene with the tile rasteriser. It waits for the counts, so its plans always fit.

use std::ops::ControlFlow;

use wgpu::util::DeviceExt;

use super::{Batch, Offscreen, resolve::Bands};
use crate::{
    CurveId, DrawOptions, Error, Scene,
    gpu::{
        GpuScene,
        buffer::Uploader,
        commands::Commands,
        layout::{ListCounts, RasterFrame, TILE},
        raster::{Area, Arenas, Limits, Lists, Plan, Stages, Variant, Work},
        tessellate::Setup,
    },
    output::drawn::Drawn,
    scene::{Entry, error::at_most},
    stroke::{
        mapping::Mapping,
        style::{self, Thinness},
    },
};

/// Curves are uploaded about this many control points at a time, and dropped once they are segments.
const GROUP_POINTS: usize = 1 << 19;
/// They take 6 GiB, or three times that with details.
const MOST_SEGMENTS: u64 = 1 << 27;
/// The most pixels that are drawn at once: 128 MiB.
const BAND_PIXELS: u32 = 1 << 23;

impl Offscreen {
    /// [`Error::OverLimit`] says that the scene does not fit the rasteriser.
    pub(super) async fn draw_tiles(
        &self,
        scene: &Scene,
        kept: Option<&mut GpuScene>,
        setup: Setup,
        frame: RasterFrame,
        [width, height]: [u32; 2],
        options: &DrawOptions,
    ) -> Result<Drawn, Error> {
        let (device, pipelines, mut uploader) =
            (&self.device, &self.pipelines, Uploader::new(&self.device, &self.queue));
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
        let mut stages = Stages::new(device);
        // A floor stands in for a host's depth buffer, and holds the nearness itself.
        stages.begin(&mut uploader, RasterFrame { depth_plane: [0.0, 0.0, 1.0, 0.0], ..frame }, variant);
        stages.map_values(&mut uploader, options);
        let mut arenas = self.segments(scene, kept, &entries, setup, &mut stages, options).await?;
        let limits = Limits::new(device, &stages);
        at_most(limits.style_words as u64, "words of styles", arenas.style_words() as u64)?;

        let mut bands = Bands::new([width, height], variant)?;
        let (styles, mut lists) = (arenas.upload_styles(&mut uploader), Lists::new(device));
        let band = (BAND_PIXELS / width / TILE).min(limits.tiles / width.div_ceil(TILE)).max(1) * TILE;
        for top in (0..height).step_by(band as usize) {
            let area = Area { size: [width, band.min(height - top)], top, offset: [0, 0] };
            let unbounded = Plan { most: u32::MAX, most_per_tile: u32::MAX, ..Plan::LEAST };
            Lists::set_grid(&mut uploader, &mut stages, area, &unbounded);
            let (mut commands, mut work) =
                (Commands::default(), Work { device, pipelines, stages: &mut stages, arenas: &arenas });
            let floor = options.floor.as_ref().map(|floor| self.floor_texture(floor, area));
            lists.count(&mut work, &mut commands)?;
            let (counts, depth) = (
                lists.request_counts(device, &mut commands),
                lists.plain_depth(&mut work, &mut commands, floor.as_ref())?,
            );
            self.finish(commands).await?;
            let counts: ListCounts = counts.receive(|mut reader| reader.take(1)[0]).await?;
            let plan = Plan::new(&limits, counts, arenas.filled.len() > 1).ok_or_else(|| limits.exceeded_by(counts))?;
            Lists::set_grid(&mut uploader, work.stages, area, &plan);
            for turn in 0..plan.turns() {
                options.interrupt.check()?;
                let mut commands = Commands::default();
                lists.turn(&mut work, &mut commands, &plan, turn, (&styles, &depth))?;
                self.finish(commands).await?;
            }
            bands.read(self, &lists.layers(device, &stages), options.background).await?;
        }
        bands.resolved([width, height], &frame, options)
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

    async fn segments(
        &self,
        scene: &Scene,
        kept: Option<&mut GpuScene>,
        mut entries: &[(CurveId, &Entry)],
        setup: Setup,
        stages: &mut Stages,
        options: &DrawOptions,
    ) -> Result<Arenas, Error> {
        let mapping = Mapping::of(scene, options)?;
        let mut arenas = Arenas::default();
        arenas.clear();
        let mut add = async |uploaded: &GpuScene, is_last: bool| {
            self.for_each_batch(
                uploaded,
                setup,
                mapping.as_ref(),
                options.vertex_budget,
                async |Batch { mut commands, page, len, to_come }| {
                    options.interrupt.check()?;
                    at_most(MOST_SEGMENTS, "segments", u64::from(arenas.slots()) + to_come)?;
                    let counts = [len, if is_last { to_come as u32 } else { MOST_SEGMENTS as u32 }];
                    let dispatches =
                        arenas.add_page(&self.device, &self.pipelines, stages, &page, counts, options.vertex_marks)?;
                    commands.compute("set up segments", None, vec![dispatches]);
                    self.finish(commands).await.map(ControlFlow::Continue)
                },
            )
            .await
        };
        if let Some(uploaded) = kept {
            uploaded.sync(&self.device, &self.queue, scene)?;
            return add(uploaded, true).await.map(|()| arenas);
        }
        while !entries.is_empty() {
            let mut points: usize = 0;
            let fits = |(_, entry): &&(CurveId, &Entry)| {
                points += entry.curve.shape.point_count;
                points <= GROUP_POINTS
            };
            let (group, rest) = entries.split_at(entries.iter().take_while(fits).count().max(1));
            add(&GpuScene::of_some(&self.device, &self.queue, scene, group)?, rest.is_empty()).await?;
            entries = rest;
        }
        Ok(arenas)
    }
}
