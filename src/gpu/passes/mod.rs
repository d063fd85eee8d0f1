//! The buffers and compute passes of one view of a scene.
//!
//! ```text
//! parts -> [spans] -> coefficients                                          when geometry changes
//! coefficients, view -> [count, walk] -> [scan] -> [launch, emit, walk, along]   when either changes
//! ```

mod page;
mod setup;

use std::mem::offset_of;

pub use page::{Draw, Page};
pub use setup::{Setup, reachable};
use wgpu::BufferUsages;

use super::{
    GpuScene, Renderer, Stage,
    layout::{self, BLOCK_WORDS, Job, Launches, SCAN_BLOCK, Tally, WORKGROUP},
    patch::{Patcher, Patches},
    renderer::{binding::*, buffer, largest_binding},
    shaders::{Shader, Variant},
    upload::{Chunk, Uploader},
};
use crate::Quality;

/// What one view keeps for one chunk.
#[derive(Debug)]
pub struct ChunkPasses {
    pub identity: u64,
    /// Of the chunk when it was last tessellated.
    revision: u64,
    /// Whether its vertices are out of date.
    pub dirty: bool,
    pub pages: Vec<Page>,
    pub patches: Patches,
    patch_buffer: wgpu::Buffer,
    scratch: wgpu::Buffer,
    counting_job: Job,
    counting_buffer: wgpu::Buffer,
    /// As the tallies have it.
    capacity: Option<u32>,
}

#[derive(Debug)]
pub struct Passes {
    pub renderer: Renderer,
    pub setup: Option<Setup>,
    pub chunks: Vec<ChunkPasses>,
    pub tallies: wgpu::Buffer,
    pub worst_error: wgpu::Buffer,
    /// Gets two timestamps for each [`Stage`].
    pub timestamps: Option<wgpu::QuerySet>,
    uniform: wgpu::Buffer,
    /// Bound in place of a page while counting.
    blank: [wgpu::Buffer; 2],
}

const WRITABLE: BufferUsages = BufferUsages::STORAGE.union(BufferUsages::COPY_DST);
const READABLE: BufferUsages = WRITABLE.union(BufferUsages::COPY_SRC);
const UNIFORM: BufferUsages = BufferUsages::UNIFORM.union(BufferUsages::COPY_DST);

impl Passes {
    pub fn new(device: &wgpu::Device, renderer: Renderer) -> Self {
        Self {
            renderer,
            setup: None,
            chunks: Vec::new(),
            tallies: buffer(device, "tallies", 0, READABLE),
            worst_error: buffer(device, "worst error", 0, READABLE),
            timestamps: None,
            uniform: buffer(device, "view", size_of::<layout::View>() as u64, UNIFORM),
            blank: [0, 1].map(|_| buffer(device, "blank", 0, BufferUsages::STORAGE)),
        }
    }

    /// Follows the scene's chunks and the setup, and marks the chunks that are out of date.
    pub fn update(&mut self, uploader: &mut Uploader<'_>, scene: &GpuScene, mut setup: Setup) {
        let device = uploader.device;
        setup.uniform.chunk_count = scene.chunks.len() as u32;
        let moved = self.setup != Some(setup);
        if moved {
            uploader.write(&self.uniform, 0, &[setup.uniform]);
            self.setup = Some(setup);
        }
        let regrouped = !self.chunks.iter().map(|own| own.identity).eq(scene.chunks.iter().map(|chunk| chunk.identity));
        if regrouped {
            self.tallies = buffer(device, "tallies", (scene.chunks.len() * size_of::<Tally>()) as u64, READABLE);
            let mut known = std::mem::take(&mut self.chunks);
            for chunk in &scene.chunks {
                let kept = known.iter().position(|own| own.identity == chunk.identity).map(|at| known.remove(at));
                self.chunks
                    .push(ChunkPasses { capacity: None, ..kept.unwrap_or_else(|| ChunkPasses::new(device, chunk)) });
            }
        }
        for (index, (own, chunk)) in self.chunks.iter_mut().zip(&scene.chunks).enumerate() {
            if moved || regrouped || own.revision != chunk.revision {
                own.follow(uploader, index as u32, chunk);
                own.set_patches(uploader, patches_for(scene, chunk, &setup, device));
            }
        }
    }

    /// Whether the scene is as it was at the last update.
    pub fn is_of(&self, scene: &GpuScene) -> bool {
        self.chunks.iter().map(|own| own.revision).eq(scene.chunks.iter().map(|chunk| chunk.revision))
    }

    /// Tells the GPU how many vertices a chunk's pages hold.
    pub fn set_capacity(&mut self, uploader: &mut Uploader<'_>, index: usize, capacity: u32) {
        if self.chunks[index].capacity.replace(capacity) != Some(capacity) {
            uploader.write(&self.tallies, index * size_of::<Tally>() + offset_of!(Tally, capacity), &[capacity]);
        }
    }

    /// The largest rounding error in view, in pixels, that is past the allowance; or 0.
    pub fn unpatched_error(&self) -> f64 {
        self.chunks.iter().map(|own| own.patches.unpatched_error).fold(0.0, f64::max)
    }

    /// Records all that comes before the vertices, for the dirty chunks.
    pub fn count(&self, uploader: &mut Uploader<'_>, encoder: &mut wgpu::CommandEncoder, scene: &GpuScene) {
        let (device, shared) = (uploader.device, &self.renderer.shared);
        let mut pass = self.begin(encoder, Stage::Spans);
        for chunk in &scene.chunks {
            let stale = chunk.take_stale();
            if !stale.is_empty() {
                uploader.write(&chunk.spans_job, 0, &[stale.start, stale.end]);
                let buffers = [
                    (JOB, &chunk.spans_job),
                    (PARTS, &chunk.parts.buffer),
                    (POINTS, scene.points_of(chunk)),
                    (DATA, &chunk.data.buffer),
                    (SPANS, &chunk.spans),
                ];
                pass.set_pipeline(&self.renderer.compute(device, Shader::Spans, "main", chunk.variant));
                pass.set_bind_group(0, &shared.spans.bind(device, &buffers), &[]);
                pass.dispatch_workgroups((stale.end - stale.start).div_ceil(WORKGROUP), 1, 1);
            }
        }
        drop(pass);

        let dirty = self.chunks.iter().zip(&scene.chunks).filter(|(own, _)| own.dirty);
        let bound: Vec<(Variant, u32, wgpu::BindGroup)> = dirty
            .map(|(own, chunk)| {
                let blank = [(JOB, &own.counting_buffer), (VERTICES, &self.blank[0]), (PARAMETERS, &self.blank[1])];
                let group = shared.tessellate.bind(device, &[&self.buffers(own, chunk)[..], &blank].concat());
                (self.screen_variant(own, chunk), chunk.span_count, group)
            })
            .collect();
        let run = |pass: &mut wgpu::ComputePass<'_>, shader: Shader, entry: &'static str, spans_per_group: u32| {
            for (variant, spans, group) in &bound {
                if shader != Shader::Walk || self.may_walk(*variant) {
                    pass.set_pipeline(&self.renderer.compute(device, shader, entry, *variant));
                    pass.set_bind_group(0, group, &[]);
                    pass.dispatch_workgroups(spans.div_ceil(spans_per_group), 1, 1);
                }
            }
        };
        let mut pass = self.begin(encoder, Stage::Count);
        run(&mut pass, Shader::Count, "main", WORKGROUP);
        run(&mut pass, Shader::Walk, "main", WORKGROUP);
        drop(pass);
        let mut pass = self.begin(encoder, Stage::Scan);
        run(&mut pass, Shader::Scan, "within_blocks", WORKGROUP * SCAN_BLOCK);
        run(&mut pass, Shader::Scan, "across_blocks", u32::MAX);
    }

    /// Records the vertices of every page of the dirty chunks.
    pub fn emit(&mut self, device: &wgpu::Device, encoder: &mut wgpu::CommandEncoder, scene: &GpuScene) {
        let mut pass = self.begin(encoder, Stage::Emit);
        for (index, chunk) in scene.chunks.iter().enumerate() {
            if !std::mem::take(&mut self.chunks[index].dirty) {
                continue;
            }
            for page in 0..self.chunks[index].pages.len() {
                let own = &self.chunks[index];
                let groups = self.emit_page(device, &mut pass, own, chunk, &own.pages[page]);
                self.chunks[index].pages[page].groups = Some(groups);
            }
        }
    }

    fn emit_page(
        &self,
        device: &wgpu::Device,
        pass: &mut wgpu::ComputePass<'_>,
        own: &ChunkPasses,
        chunk: &Chunk,
        page: &Page,
    ) -> [wgpu::BindGroup; 2] {
        let (shared, on_screen) = (&self.renderer.shared, self.screen_variant(own, chunk));
        let of_page = [
            (JOB, &page.job_buffer),
            (VERTICES, &page.vertices),
            (PARAMETERS, &page.parameters),
            (ALONGS, &page.alongs),
            (LAUNCHES, &page.launches),
        ];
        let buffers = [&self.buffers(own, chunk)[..], &of_page].concat();
        pass.set_pipeline(&self.renderer.compute(device, Shader::Launch, "main", chunk.variant));
        pass.set_bind_group(0, &shared.launch.bind(device, &buffers), &[]);
        pass.dispatch_workgroups(1, 1, 1);

        let run = |pass: &mut wgpu::ComputePass<'_>, shader: Shader, variant: Variant, arguments: usize| {
            pass.set_pipeline(&self.renderer.compute(device, shader, "main", variant));
            pass.dispatch_workgroups_indirect(&page.launches, arguments as u64);
        };
        pass.set_bind_group(0, &shared.tessellate.bind(device, &buffers), &[]);
        run(pass, Shader::Emit, chunk.variant, offset_of!(Launches, emit));
        if self.may_walk(on_screen) {
            run(pass, Shader::Walk, on_screen, offset_of!(Launches, walk));
        }
        if chunk.variant.measured && self.setup.is_some_and(|setup| setup.uniform.flags & layout::VIEW_LOCAL == 0) {
            pass.set_bind_group(0, &shared.along.bind(device, &buffers), &[]);
            run(pass, Shader::Along, chunk.variant, offset_of!(Launches, per_vertex));
        }
        [shared.draw.bind(device, &buffers), shared.host.bind(device, &buffers)]
    }

    /// Fixed steps and straight lines need no walk, unless they are patched.
    fn may_walk(&self, variant: Variant) -> bool {
        self.setup.is_some_and(|setup| setup.uniform.segments == 0) && (variant.order > 2 || variant.patched)
    }

    /// The variant of the stages that work in screen space.
    fn screen_variant(&self, own: &ChunkPasses, chunk: &Chunk) -> Variant {
        let projection = self.setup.and_then(|setup| setup.projection);
        let rationals = chunk.variant.rationals || projection.is_some_and(|projection| projection.perspective);
        Variant { rationals, camera: projection.is_some(), patched: !own.patches.vectors.is_empty(), ..chunk.variant }
    }

    fn buffers<'a>(&'a self, own: &'a ChunkPasses, chunk: &'a Chunk) -> [(u32, &'a wgpu::Buffer); 8] {
        [
            (VIEW, &self.uniform),
            (PARTS, &chunk.parts.buffer),
            (DATA, &chunk.data.buffer),
            (SPANS, &chunk.spans),
            (PATCHES, &own.patch_buffer),
            (SCRATCH, &own.scratch),
            (TALLIES, &self.tallies),
            (WORST_ERROR, &self.worst_error),
        ]
    }

    fn begin<'a>(&self, encoder: &'a mut wgpu::CommandEncoder, stage: Stage) -> wgpu::ComputePass<'a> {
        let timestamp_writes = self.timestamps.as_ref().map(|query_set| wgpu::ComputePassTimestampWrites {
            query_set,
            beginning_of_pass_write_index: Some(2 * stage as u32),
            end_of_pass_write_index: Some(2 * stage as u32 + 1),
        });
        encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some(&format!("splinecast {stage:?}")),
            timestamp_writes,
        })
    }
}

fn patches_for(scene: &GpuScene, chunk: &Chunk, setup: &Setup, device: &wgpu::Device) -> Patches {
    let (Some(projection), Quality::Tolerance(tolerance)) = (&setup.projection, setup.quality) else {
        return Patches::default();
    };
    let most_bytes = largest_binding(device) as usize;
    Patcher { scene: &scene.scene, projection, origin: setup.origin, allowance: tolerance / 2.0, most_bytes }
        .patch(chunk)
}

impl ChunkPasses {
    fn new(device: &wgpu::Device, chunk: &Chunk) -> Self {
        Self {
            identity: chunk.identity,
            revision: 0,
            dirty: true,
            pages: Vec::new(),
            patches: Patches::default(),
            patch_buffer: buffer(device, "patches", 0, WRITABLE),
            scratch: buffer(device, "scratch", 0, BufferUsages::STORAGE),
            counting_job: Job::default(),
            counting_buffer: buffer(device, "counting job", 0, UNIFORM),
            capacity: None,
        }
    }

    fn follow(&mut self, uploader: &mut Uploader<'_>, index: u32, chunk: &Chunk) {
        (self.revision, self.dirty) = (chunk.revision, true);
        let job = Job { chunk: index, span_count: chunk.span_count, counting: 1, ..Job::default() };
        if std::mem::replace(&mut self.counting_job, job) != job {
            uploader.write(&self.counting_buffer, 0, &[job]);
        }
        let bytes = 4 * (3 * chunk.span_count + BLOCK_WORDS * chunk.span_count.div_ceil(SCAN_BLOCK)) as usize;
        if bytes as u64 > self.scratch.size() {
            self.scratch = buffer(uploader.device, "scratch", uploader.roomy(bytes), BufferUsages::STORAGE);
        }
    }

    fn set_patches(&mut self, uploader: &mut Uploader<'_>, patches: Patches) {
        if patches.vectors != self.patches.vectors {
            let vectors: &[[u32; 4]] = if patches.vectors.is_empty() { &[[0; 4]] } else { &patches.vectors };
            if size_of_val(vectors) as u64 > self.patch_buffer.size() {
                self.patch_buffer = buffer(uploader.device, "patches", uploader.roomy(size_of_val(vectors)), WRITABLE);
            }
            uploader.write(&self.patch_buffer, 0, vectors);
        }
        self.patches = patches;
    }
}
