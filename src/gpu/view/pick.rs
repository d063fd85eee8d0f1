//! Finds the curve at a pixel among the vertices that a view has drawn.

use std::{mem::offset_of, sync::Arc};

use glam::{DVec2, DVec3, Vec3};
use wgpu::util::DeviceExt;

use super::View;
use crate::{
    Error, Hit, Scene,
    curve::xyz,
    gpu::{
        guard::guarded,
        layout::{Found, Launches, Query, WORD_PART, WORD_SPAN, field, unit_parameter},
        passes::Setup,
        readback::Readback,
        renderer::{binding, buffer},
        shaders::{Shader, Variant},
        upload::Source,
    },
    scene::error::require,
};

/// A question to the GPU, from [`View::pick`].
#[derive(Debug)]
pub struct Pick {
    readback: Readback,
    /// For each page, the parts of its chunk.
    sources: Vec<Arc<Vec<Source>>>,
    scene: Scene,
    setup: Option<Setup>,
    pixel: DVec2,
}

impl View {
    /// Asks for the nearest curve whose stroke is within `radius` of a pixel, counted from the
    /// viewport's top left corner. Of those under the pixel, the nearest to the eye wins, and
    /// then the topmost. A dashed stroke counts as solid, and the host's depth buffer plays no part.
    ///
    /// It looks at the vertices of the last [`prepare`](Self::prepare), which was given `scene`.
    /// The answer arrives after `encoder` has run.
    pub fn pick(
        &self,
        device: &wgpu::Device,
        encoder: &mut wgpu::CommandEncoder,
        scene: &crate::gpu::GpuScene,
        pixel: [f64; 2],
        radius: f64,
    ) -> Result<Pick, Error> {
        require(radius >= 0.0 && radius.is_finite(), "the radius", radius, "finite and not negative")?;
        pixel.iter().try_for_each(|&value| require(value.abs() < 1e9, "a coordinate of the pixel", value, "finite"))?;
        if !self.passes.is_of(scene) {
            return Err(Error::Gpu { reason: "the scene has changed since this view was prepared".into() });
        }
        let passes = &self.passes;
        let pages = || {
            passes
                .chunks
                .iter()
                .zip(&scene.chunks)
                .flat_map(|(own, chunk)| own.pages.iter().map(move |page| (page, chunk)))
        };
        let [half_width, half_height] = passes.setup.map_or([0.0; 2], |setup| setup.uniform.half_size);
        guarded(device, || {
            let bytes = (pages().count() * size_of::<Found>()) as u64;
            let found = buffer(device, "found", bytes, wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC);
            let pipelines = ["best_rank", "last_with_rank", "describe"]
                .map(|entry| passes.renderer.compute(device, Shader::Pick, entry, Variant::default()));
            let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
                label: Some("splinecast pick"),
                timestamp_writes: None,
            });
            for (number, (page, _)) in pages().enumerate() {
                let query = Query {
                    pixel: [pixel[0] as f32 - half_width, half_height - pixel[1] as f32],
                    radius: radius as f32,
                    page: number as u32,
                };
                let query = device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
                    label: Some("splinecast query"),
                    contents: bytemuck::bytes_of(&query),
                    usage: wgpu::BufferUsages::UNIFORM,
                });
                pass.set_bind_group(0, page.groups.as_ref().map(|[draw, _]| draw), &[]);
                pass.set_bind_group(
                    1,
                    &passes.renderer.shared.pick.bind(device, &[(binding::QUERY, &query), (binding::FOUND, &found)]),
                    &[],
                );
                for pipeline in &pipelines[..2] {
                    pass.set_pipeline(pipeline);
                    pass.dispatch_workgroups_indirect(&page.launches, offset_of!(Launches, per_vertex) as u64);
                }
                pass.set_pipeline(&pipelines[2]);
                pass.dispatch_workgroups(1, 1, 1);
            }
            drop(pass);
            Ok(Pick {
                readback: Readback::of(device, encoder, &[(&found, 0, bytes)]),
                sources: pages().map(|(_, chunk)| Arc::clone(&chunk.sources)).collect(),
                scene: scene.scene.clone(),
                setup: passes.setup,
                pixel: pixel.into(),
            })
        })
    }
}

impl Pick {
    /// Whether the answer has arrived. wgpu delivers it during a later `submit` or `poll`.
    pub fn is_ready(&self) -> bool {
        self.readback.is_ready()
    }

    /// The curve that was found, in the scene as it was when asked. `None` if there is none, and
    /// until the answer [`is_ready`](Self::is_ready).
    pub fn hit(&self) -> Result<Option<Hit>, Error> {
        let Some(setup) = self.setup.filter(|_| self.is_ready()) else { return Ok(None) };
        let best = self.readback.read(|mut reader| {
            let pages = reader.take::<Found>(self.sources.len()).iter().copied().zip(&self.sources);
            // Of equal ranks this takes the last, which is drawn on top.
            pages.filter(|(found, _)| found.slot != 0).max_by_key(|(found, _)| found.rank)
        })?;
        let Some((found, sources)) = best else { return Ok(None) };
        let source = &sources[(found.word & WORD_PART) as usize];
        let entry = self.scene.entry(source.curve)?;
        let (span, [start, end]) = source.spans.locate(field(found.word, WORD_SPAN));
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
            hit.t = narrow([low, high], |t| ((point_at(t) - on_chord) * shown).length_squared());
            hit.point = point_at(hit.t).into();
            hit.distance = projection.pixel(projection.screen(hit.point.into())).distance(self.pixel);
        }
        Ok(Some(hit))
    }
}

/// Where a function is least on an interval, by sampling ever closer round the best sample.
fn narrow([mut low, mut high]: [f64; 2], cost: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..24 {
        let step = (high - low) / 8.0;
        let samples = (0..=8).map(|i| low + step * f64::from(i)).map(|t| (cost(t), t));
        let (_, best) =
            samples.fold((f64::INFINITY, low), |best, sample| if sample.0 < best.0 { sample } else { best });
        (low, high) = (low.max(best - step), high.min(best + step));
    }
    low.midpoint(high)
}
