//! What a host's picture goes through once it is drawn: a density's colour map, or occlusion.
//!
//! ```text
//! the sums -> [histogram] -> [ranks] -> [density] -> the resolved picture
//! colour and nearness -> [reduce], for each grid -> [occlusion] -> the resolved picture
//! ```

use std::collections::VecDeque;

use super::{
    Stages,
    lists::{FORMAT, Layer},
    stage::Uniform,
};
use crate::{
    Density, DrawOptions, Error,
    gpu::{
        buffer::{READ_BACK, UPLOADED, Uploader, buffer},
        commands::{Commands, Dispatch, Workgroups},
        layout::*,
        pipelines::{Named, NamedTexture, Pipelines},
        readback::Readback,
        shaders::{
            RESOLVE_DENSITY, RESOLVE_HISTOGRAM, RESOLVE_OCCLUSION, RESOLVE_RANKS, RESOLVE_REDUCE, Shader, Switch,
        },
    },
    output::occlusion::grids,
    stroke::mapping::palette,
};

const HISTOGRAM_BYTES: u64 = 4 * (KNOTS as u64 + 1);
/// Histograms that are kept at once.
const MOST_PENDING: usize = 8;
const LEVELS: [&str; OCCLUSION_LEVELS as usize] = ["level_0", "level_1", "level_2", "level_3", "level_4", "level_5"];

#[derive(Debug)]
pub struct Resolver {
    task: Uniform<ResolveTask>,
    palette: Uniform<[u32; PALETTE_LEN as usize]>,
    areas: wgpu::Buffer,
    tone: wgpu::Buffer,
    /// For a colour bar: the latest histogram to have arrived, and those on their way.
    histograms: VecDeque<Readback>,
    levels: [Layer; LEVELS.len()],
    resolved: Layer,
}

impl Resolver {
    pub fn new(device: &wgpu::Device) -> Self {
        Self {
            task: Uniform::new(device, "resolve task"),
            palette: Uniform::new(device, "density's palette"),
            areas: buffer(device, "histogram", HISTOGRAM_BYTES, UPLOADED | READ_BACK),
            tone: buffer(device, "tone", 4 * u64::from(KNOTS + 2), UPLOADED),
            histograms: VecDeque::new(),
            levels: Default::default(),
            resolved: Layer::default(),
        }
    }

    /// Adds the passes, and gives the picture that they make.
    pub fn resolve(
        &mut self,
        uploader: &mut Uploader<'_>,
        pipelines: &Pipelines,
        commands: &mut Commands,
        stages: &Stages,
        [picture, nearness]: &[wgpu::TextureView; 2],
        options: &DrawOptions,
    ) -> Result<wgpu::TextureView, Error> {
        let (device, size) = (uploader.device, stages.grid.value.size);
        let density: u32 = match options.density {
            None | Some(Density::Linear) => DENSITY_LINEAR,
            Some(Density::Log) => DENSITY_LOG,
            Some(Density::Equalized) => DENSITY_EQUALIZED,
        };
        let range = options.color_range.unwrap_or_default().map(|end| end.clamp(-1e30, 1e30) as f32);
        let (has_range, occlusion, grids) = (options.color_range.is_some().into(), options.occlusion, grids(size));
        self.task
            .set(uploader, ResolveTask { range, has_range, density, occlusion, finest: grids[0].0, unused: [0; 2] });
        if options.density.is_some() {
            self.palette.set(uploader, palette(&options.colormap));
        }

        let buffers: [Named<'_>; 5] = [
            ("frame", &stages.frame.buffer),
            ("task", &self.task.buffer),
            ("palette", &self.palette.buffer),
            ("areas", &self.areas),
            ("tone", &self.tone),
        ];
        let resolved = self.resolved.sized(device, size, FORMAT);
        let mut dispatches: Vec<Dispatch> = Vec::new();
        let mut add = |shader: &Shader, workgroups: [u32; 2], own: &[NamedTexture<'_>]| -> Result<(), Error> {
            let flags = [("LINEAR_OUTPUT", stages.variant.linear), ("FROM_PICTURE", dispatches.is_empty())];
            let (pipeline, layout) =
                pipelines.compute(device, (shader, "main"), &flags.map(|(name, on)| (name, Switch::Flag(on))))?;
            let textures =
                [own, &[("picture", picture), ("picture_nearness", nearness), ("resolved", &resolved)]].concat();
            let bind_group = layout.bind_with_textures(device, &buffers, &textures);
            dispatches.push(Dispatch { pipeline, bind_group, workgroups: Workgroups::Grid(workgroups) });
            Ok(())
        };
        let in_tiles = |size: [u32; 2]| size.map(|side| side.div_ceil(TILE));
        if options.density.is_some() {
            let areas = self.areas.clone();
            commands.push(move |encoder| encoder.clear_buffer(&areas, 0, None));
            add(&RESOLVE_HISTOGRAM, size.map(|side| side.div_ceil(HISTOGRAM_SQUARE)), &[])?;
            add(&RESOLVE_RANKS, [1, 1], &[])?;
            add(&RESOLVE_DENSITY, in_tiles(size), &[])?;
        } else {
            let levels: Vec<wgpu::TextureView> =
                self.levels.iter_mut().zip(grids).map(|(level, (_, size))| level.sized(device, size, FORMAT)).collect();
            for ((finer, coarser), (_, size)) in [picture].into_iter().chain(&levels).zip(&levels).zip(grids) {
                add(&RESOLVE_REDUCE, in_tiles(size), &[("finer", finer), ("coarser", coarser)])?;
            }
            add(
                &RESOLVE_OCCLUSION,
                in_tiles(size),
                &LEVELS.into_iter().zip(&levels).collect::<Vec<NamedTexture<'_>>>(),
            )?;
        }
        commands.compute("resolve", None, vec![dispatches]);
        if options.density.is_some() && options.colorbar {
            while self.histograms.get(1).is_some_and(Readback::is_ready) {
                self.histograms.pop_front();
            }
            self.histograms.truncate(MOST_PENDING - 1);
            self.histograms.push_back(Readback::of(device, commands, &[(&self.areas, 0, HISTOGRAM_BYTES)]));
        } else {
            self.histograms.clear();
        }
        Ok(resolved)
    }

    #[cfg(feature = "raster")]
    pub fn colorbar(&self, options: &DrawOptions) -> Option<crate::Colorbar> {
        let histogram = self.histograms.iter().rfind(|histogram| histogram.is_ready())?.read(|mut reader| {
            let areas: Vec<u64> = reader.take::<u32>(KNOTS as usize).iter().map(|&area| area.into()).collect();
            (areas, reader.take::<f32>(1)[0])
        });
        crate::output::density::Tone::new(histogram.ok()?, options).colorbar(options).ok()
    }
}
