//! The compute passes of a tessellation. Each stage runs for all chunks before the next starts.

use std::mem::offset_of;

use super::state::{ChunkState, Tessellation};
use crate::{
    Error,
    gpu::{
        buffer::Uploader,
        commands::{Commands, Dispatch, Workgroups},
        layout::{IndirectArgs, PART_RATIONAL, SCAN_BLOCK, VIEW_LOCAL, WORKGROUP},
        pipelines::{Named, Pipelines},
        shaders::{self, Shader, Switch},
        timer::{Stage, Timer},
        upload::{Chunk, GpuScene},
    },
};

impl Tessellation {
    /// Adds all that comes before the vertices, for the dirty chunks.
    pub fn count(
        &mut self,
        uploader: &mut Uploader<'_>,
        pipelines: &Pipelines,
        timer: Option<&Timer>,
        commands: &mut Commands,
        scene: &GpuScene,
    ) -> Result<(), Error> {
        let spans = make_spans(uploader, pipelines, scene, &mut self.chunks)?;
        let [mut count, mut walk, mut within, mut across]: [Vec<Dispatch>; 4] = Default::default();
        for (own, chunk) in self.chunks.iter().zip(&scene.chunks).filter(|(own, _)| own.dirty && !own.is_direct()) {
            let counting = [
                ("view", &self.uniform),
                ("page", &own.counting_buffer),
                ("parts", &chunk.parts.buffer),
                ("chunk_counts", &self.chunk_counts),
                ("vertices", &own.unused_outputs[0]),
                ("parameters", &own.unused_outputs[1]),
                ("worst_error", &own.unused_outputs[2]),
            ];
            let (buffers, switches) = (
                [&counting[..], &span_buffers(own, chunk), &self.value_buffers(own)].concat(),
                self.on_screen(own, chunk),
            );
            let run_on = |buffers: &[Named<'_>], stage: (&Shader, &'static str), spans_per_group: u32| {
                let workgroups = Workgroups::Direct(chunk.span_count.div_ceil(spans_per_group));
                pipelines.dispatch(uploader.device, stage, &switches, buffers, workgroups)
            };
            let run = |stage: (&Shader, &'static str), spans_per_group: u32| run_on(&buffers, stage, spans_per_group);
            count.push(run((&shaders::TESSELLATE_COUNT, "main"), WORKGROUP)?);
            if self.may_walk(own, chunk) {
                walk.push(run((&shaders::TESSELLATE_WALK, "main"), WORKGROUP)?);
            }
            // Only the scan's second half writes the counts that all chunks share.
            let unshared = [&[("chunk_counts", &own.unused_outputs[0])], &buffers[..]].concat();
            within.push(run_on(&unshared, (&shaders::TESSELLATE_SCAN, "within_blocks"), WORKGROUP * SCAN_BLOCK)?);
            across.push(run((&shaders::TESSELLATE_SCAN, "across_blocks"), u32::MAX)?);
        }
        add(commands, timer, Stage::Spans, vec![spans]);
        add(commands, timer, Stage::Count, vec![count, walk]);
        add(commands, timer, Stage::Scan, vec![within, across]);
        Ok(())
    }

    /// Adds the passes that write every page of the dirty chunks, and marks them clean.
    pub fn emit(
        &mut self,
        device: &wgpu::Device,
        pipelines: &Pipelines,
        timer: Option<&Timer>,
        commands: &mut Commands,
        scene: &GpuScene,
    ) -> Result<(), Error> {
        let drawn = self.setup.is_some_and(|setup| setup.uniform.flags & VIEW_LOCAL == 0);
        let [mut arguments, mut emit, mut walk, mut measure]: [Vec<Dispatch>; 4] = Default::default();
        for (own, chunk) in self.chunks.iter().zip(&scene.chunks).filter(|(own, _)| own.dirty && !own.is_direct()) {
            let (in_world, on_screen) = (in_world(chunk), self.on_screen(own, chunk));
            for page in &own.pages {
                let emitted = self.emitted(own, chunk, page);
                let others = [("indirect_args", &page.indirect_args), ("worst_error", &self.worst_error)];
                let buffers =
                    [&emitted.buffers[..], &emitted.value_buffers, &span_buffers(own, chunk), &others].concat();
                let run = |shader: &Shader, switches: &shaders::Switches, workgroups: Workgroups| {
                    pipelines.dispatch(device, (shader, "main"), switches, &buffers, workgroups)
                };
                let indirect = |offset: usize| Workgroups::Indirect(page.indirect_args.clone(), offset);
                arguments.push(run(&shaders::TESSELLATE_INDIRECT_ARGS, &[], Workgroups::Direct(1))?);
                emit.push(run(&shaders::TESSELLATE_EMIT, &in_world, indirect(offset_of!(IndirectArgs, emit)))?);
                if self.may_walk(own, chunk) {
                    walk.push(run(&shaders::TESSELLATE_WALK, &on_screen, indirect(offset_of!(IndirectArgs, walk)))?);
                }
                if chunk.measured && drawn {
                    measure.push(run(&shaders::TESSELLATE_ARC_LENGTH, &in_world, emitted.per_vertex())?);
                }
            }
        }
        add(commands, timer, Stage::Emit, vec![arguments, emit, walk, measure]);
        self.chunks.iter_mut().for_each(|own| own.dirty = false);
        Ok(())
    }

    /// Fixed steps and straight lines need no walk, unless they are patched.
    fn may_walk(&self, own: &ChunkState, chunk: &Chunk) -> bool {
        self.setup.is_some_and(|setup| setup.uniform.segments == 0) && (chunk.order > 2 || !own.patches.is_empty())
    }

    /// The switches of the stages that work in screen space, where perspective makes every span rational.
    fn on_screen(&self, own: &ChunkState, chunk: &Chunk) -> [(&'static str, Switch); 5] {
        let projection = self.setup.and_then(|setup| setup.projection);
        let perspective = projection.is_some_and(|projection| projection.perspective);
        [
            ("ORDER", Switch::Number(chunk.order)),
            ("RATIONALS", Switch::Flag(chunk.any_part_has(PART_RATIONAL) || perspective)),
            ("CAMERA", Switch::Flag(projection.is_some())),
            ("PATCHED", Switch::Flag(!own.patches.is_empty())),
            ("VALUES", Switch::Flag(own.values.is_some())),
        ]
    }
}

/// The switches of the stages that work in the world.
fn in_world(chunk: &Chunk) -> [(&'static str, Switch); 3] {
    [
        ("ORDER", Switch::Number(chunk.order)),
        ("RATIONALS", Switch::Flag(chunk.any_part_has(PART_RATIONAL))),
        ("MEASURED", Switch::Flag(chunk.measured)),
    ]
}

/// The dispatches for the parts that have changed since any view last made their spans.
fn make_spans(
    uploader: &mut Uploader<'_>,
    pipelines: &Pipelines,
    scene: &GpuScene,
    states: &mut [ChunkState],
) -> Result<Vec<Dispatch>, Error> {
    let mut dispatches: Vec<Dispatch> = Vec::new();
    for (own, chunk) in states.iter_mut().zip(&scene.chunks) {
        let (changed, points, count): (wgpu::Buffer, wgpu::Buffer, usize) = if let Some(own) = &mut own.own_spans {
            let Some(changed) = own.stale_buffer.take() else { continue };
            (changed, own.points.clone(), chunk.parts.len())
        } else {
            let stale = chunk.take_stale();
            if stale.is_empty() || chunk.direct.is_some() {
                continue;
            }
            uploader.write(&chunk.stale_buffer, 0, &[stale.start, stale.end]);
            (chunk.stale_buffer.clone(), scene.points_of(chunk).clone(), stale.len())
        };
        let buffers = [
            ("changed", &changed),
            ("parts", &chunk.parts.buffer),
            ("points", &points),
            ("data", &chunk.data.buffer),
            span_buffers(own, chunk)[0],
        ];
        let workgroups = Workgroups::Direct((count as u32).div_ceil(WORKGROUP));
        let stage = (&shaders::TESSELLATE_SPANS, "main");
        dispatches.push(pipelines.dispatch(uploader.device, stage, &in_world(chunk), &buffers, workgroups)?);
    }
    Ok(dispatches)
}

fn span_buffers<'a>(own: &'a ChunkState, chunk: &'a Chunk) -> [Named<'a>; 3] {
    let spans = own.own_spans.as_ref().map_or(&chunk.spans, |own| &own.spans);
    [("spans", spans), ("patches", &own.patch_buffer), ("span_counts", &own.span_counts)]
}

fn add(commands: &mut Commands, timer: Option<&Timer>, stage: Stage, steps: Vec<Vec<Dispatch>>) {
    commands.compute(&format!("{stage:?}"), timer.map(|timer| timer.of(stage)), steps);
}
