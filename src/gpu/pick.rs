//! Finds the curve at a pixel among the vertices that a view has drawn.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3};
use wgpu::util::DeviceExt;

use super::{
    buffer::{READ_BACK, buffer},
    commands::{Commands, Dispatch, Workgroups},
    layout::{PickQuery, PickResult, VERTEX_PART, VERTEX_SPAN, field, unit_parameter},
    pipelines::Pipelines,
    readback::Readback,
    shaders,
    tessellate::{Setup, Tessellation},
    upload::{GpuScene, PartSource},
};
use crate::{Error, Hit, Scene, curve::xyz};

/// A question to the GPU, from [`View::pick`](super::View::pick).
#[derive(Debug)]
pub struct Pick {
    readback: Readback,
    /// For each page, the parts of its chunk.
    sources: Vec<Arc<Vec<PartSource>>>,
    scene: Scene,
    setup: Option<Setup>,
    pixel: DVec2,
}

impl Pick {
    pub(super) fn request(
        device: &wgpu::Device,
        pipelines: &Pipelines,
        commands: &mut Commands,
        tessellation: &Tessellation,
        scene: &GpuScene,
        pixel: [f64; 2],
        radius: f64,
    ) -> Result<Self, Error> {
        let pages = tessellation.pages(scene);
        let [half_width, half_height] = tessellation.setup.map_or([0.0; 2], |setup| setup.uniform.half_size);
        let bytes = (pages.len() * size_of::<PickResult>()) as u64;
        let results = buffer(device, "pick results", bytes, READ_BACK);
        let mut dispatches: Vec<Dispatch> = Vec::new();
        for (number, page) in (0..).zip(&pages) {
            let from_centre = [pixel[0] as f32 - half_width, half_height - pixel[1] as f32];
            let query = device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
                label: Some("splinecast pick query"),
                contents: bytemuck::bytes_of(
                    &[PickQuery { pixel: from_centre, radius: radius as f32, page: number }; 2],
                ),
                usage: wgpu::BufferUsages::UNIFORM,
            });
            let buffers =
                [&page.buffers[..], &page.value_buffers, &[("queries", &query), ("results", &results)]].concat();
            let switches = [("VALUES", shaders::Switch::Flag(page.has_values)), page.direct_switch()];
            let entries = [
                ("best_rank", page.per_vertex()),
                ("last_with_rank", page.per_vertex()),
                ("describe", Workgroups::Direct(1)),
            ];
            for (entry, workgroups) in entries {
                dispatches.push(pipelines.dispatch(
                    device,
                    (&shaders::PICK, entry),
                    &switches,
                    &buffers,
                    workgroups,
                )?);
            }
        }
        commands.compute("pick", None, vec![dispatches]);
        Ok(Self {
            readback: Readback::of(device, commands, &[(&results, 0, bytes)]),
            sources: pages.iter().map(|page| Arc::clone(&page.chunk.sources)).collect(),
            scene: scene.scene.clone(),
            setup: tessellation.setup,
            pixel: pixel.into(),
        })
    }

    /// Whether the answer has arrived. wgpu delivers it during a later `submit` or `poll`.
    pub fn is_ready(&self) -> bool {
        self.readback.is_ready()
    }

    /// Waits for the answer, and gives the [`hit`](Self::hit). Outside a browser, something has to
    /// `submit` or `poll` meanwhile.
    pub async fn hit_async(&self) -> Result<Option<Hit>, Error> {
        self.readback.until_ready().await;
        self.hit()
    }

    /// The curve that was found, in the scene as it was when asked. `None` if there is none, and
    /// until the answer [`is_ready`](Self::is_ready).
    pub fn hit(&self) -> Result<Option<Hit>, Error> {
        let Some(setup) = self.setup.filter(|_| self.is_ready()) else { return Ok(None) };
        let best = self.readback.read(|mut reader| {
            let pages = reader.take::<PickResult>(self.sources.len()).iter().copied().zip(&self.sources);
            // Of equal ranks this takes the last, which is drawn on top.
            pages.filter(|(found, _)| found.slot != 0).max_by_key(|(found, _)| found.rank)
        })?;
        let Some((found, sources)) = best else { return Ok(None) };
        let source = &sources[(found.flags & VERTEX_PART) as usize];
        let entry = self.scene.entry(source.curve)?;
        let (span, [start, end]) = source.spans.locate(field(found.flags, VERTEX_SPAN));
        let [low, high] =
            found.parameters.map(|fixed| entry.curve.parameter(span, start + (end - start) * unit_parameter(fixed)));
        let on_chord = setup.origin + Vec3::from(found.position).as_dvec3();
        let mut hit = Hit {
            curve: source.curve,
            t: low + (high - low) * f64::from(found.fraction),
            point: on_chord.into(),
            distance: found.distance.into(),
        };
        if let (None, Some(projection)) = (&entry.live, setup.projection) {
            // The parameter need not run evenly along a chord, so the curve itself is searched.
            let point_at = |t: f64| -> DVec3 { xyz(&entry.curve.point(t)) };
            let shown = projection.axis_weights();
            hit.t = minimise([low, high], |t| ((point_at(t) - on_chord) * shown).length_squared());
            hit.point = point_at(hit.t).into();
            hit.distance = projection.pixel(projection.screen(hit.point.into())).distance(self.pixel);
        }
        Ok(Some(hit))
    }
}

/// Where a function is least on an interval, by sampling ever closer round the best sample.
fn minimise([mut low, mut high]: [f64; 2], cost: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..24 {
        let step = (high - low) / 8.0;
        let samples = (0..=8).map(|i| low + step * f64::from(i)).map(|t| (cost(t), t));
        let (_, best) =
            samples.fold((f64::INFINITY, low), |best, sample| if sample.0 < best.0 { sample } else { best });
        (low, high) = (low.max(best - step), high.min(best + step));
    }
    low.midpoint(high)
}
