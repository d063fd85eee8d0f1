//! Reads the GPU's vertices back as polylines in the world.

use std::ops::ControlFlow;

use glam::{DVec3, Vec3};

use super::Offscreen;
use crate::{
    Camera, CurveId, DrawOptions, Error, Polylines, Quality, Scene, Viewport,
    gpu::{
        GpuScene,
        guard::guarded_async,
        layout::*,
        readback::Readback,
        tessellate::Setup,
        upload::{Chunk, Role},
    },
};

impl Offscreen {
    /// Hands the polylines to `sink` in batches, each with whether its first strip continues the
    /// last of the batch before.
    pub async fn tessellate(
        &self,
        scene: &Scene,
        view: Option<(&Camera, Viewport)>,
        quality: Quality,
        sink: &mut dyn FnMut(&Polylines, bool) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let mut uploaded = GpuScene::for_reading();
        guarded_async(&self.device, async { uploaded.sync(&self.device, &self.queue, scene) }).await?;
        let options = DrawOptions::default().with_quality(quality);
        let mut setup = match view {
            Some((camera, viewport)) => Setup::with_camera(camera, viewport, camera.own_depth_direction(), &options)?,
            None => Setup::in_the_world(&uploaded, quality)?,
        };
        setup.uniform.flags |= VIEW_LOCAL;
        let mut reader = StripReader { scene, setup, out: Polylines::new(), continues: false, open: None };
        let reading = self.for_each_batch(&uploaded, setup, None, u64::MAX, async |mut batch| {
            let page = batch.page.page;
            let (first, len) = (u64::from(page.info.first_drawn - page.info.first_stored), u64::from(batch.len));
            let ranges = [(&page.vertices, 16 * first, 16 * len), (&page.parameters, 4 * first, 4 * len)];
            let readback = Readback::of(&self.device, &mut batch.commands, &ranges);
            self.finish(batch.commands).await?;
            reader.out.clear();
            readback
                .receive(|mut bytes| {
                    let (vertices, parameters): (&[Vertex], &[u32]) =
                        (bytes.take(len as usize), bytes.take(len as usize));
                    vertices
                        .iter()
                        .zip(parameters)
                        .try_for_each(|(vertex, &parameter)| reader.take(batch.page.chunk, vertex, parameter))
                })
                .await??;
            Ok(if reader.out.is_empty() { ControlFlow::Continue(()) } else { sink(&reader.out, reader.continues) })
        });
        guarded_async(&self.device, reading).await
    }
}

struct StripReader<'a> {
    scene: &'a Scene,
    setup: Setup,
    out: Polylines,
    /// Whether the first strip of `out` began in an earlier batch.
    continues: bool,
    /// The curve whose strip has not ended yet.
    open: Option<CurveId>,
}

impl StripReader<'_> {
    fn take(&mut self, chunk: &Chunk, vertex: &Vertex, parameter: u32) -> Result<(), Error> {
        let (flags, part) = (vertex.flags, (vertex.flags & VERTEX_PART) as usize);
        let source = &chunk.sources[part];
        let curve = self.scene.curve(source.curve)?;
        let origin: DVec3 = if flags & VERTEX_PATCHED != 0 { self.setup.origin } else { chunk.parts[part].origin() };
        let point = origin + Vec3::from(vertex.position).as_dvec3();
        let joined = self.open == Some(source.curve);
        if flags & VERTEX_GHOST != 0 {
            // A ghost after the seam starts on the curve's first point, which ends it too. At a cut,
            // the strip goes on with the next chunk's own vertices.
            if joined && source.role == Role::Own {
                self.push(source.curve, true, point, *curve.domain().end());
                self.open = None;
            }
            return Ok(());
        }
        let (span, [start, end]) = source.spans.locate(field(flags, VERTEX_SPAN));
        let mut local = start + (end - start) * unit_parameter(parameter);
        if let (Quality::Segments(steps), 0) = (self.setup.quality, flags & VERTEX_LAST) {
            local = (local * f64::from(steps)).round() / f64::from(steps);
        }
        self.push(source.curve, joined, point, curve.parameter(span, local));
        self.open = (flags & VERTEX_LAST == 0).then_some(source.curve);
        Ok(())
    }

    fn push(&mut self, curve: CurveId, joined: bool, point: DVec3, t: f64) {
        if self.out.is_empty() {
            self.continues = joined;
        }
        if self.out.is_empty() || !joined {
            self.out.begin_strip(curve);
        }
        self.out.push(point, t);
    }
}
