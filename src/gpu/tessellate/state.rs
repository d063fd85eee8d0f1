//! The buffers that one view keeps for its tessellation, and which of them are out of date.

use std::{collections::HashMap, mem::offset_of};

use wgpu::BufferUsages;

use super::{
    page::{EmittedPage, Page},
    patch::{Patcher, Patches},
    setup::Setup,
    values::ChunkValues,
};
use crate::{
    Error, Quality,
    gpu::{
        buffer::{READ_BACK, UNIFORM, UPLOADED, Uploader, buffer, usual_binding},
        layout::{BLOCK_WORDS, ChunkCounts, PageInfo, SCAN_BLOCK, ValueRules, ViewUniform, WHOLE_SHARE},
        pipelines::Named,
        upload::{Chunk, GpuScene},
    },
    stroke::mapping::Mapping,
};

/// The spans of a chunk of direct vertices, which a view makes for itself while it has to patch some.
#[derive(Debug)]
pub(super) struct OwnSpans {
    pub points: wgpu::Buffer,
    pub spans: wgpu::Buffer,
    /// Tells the spans stage to do all parts. It is `None` once that has run.
    pub stale_buffer: Option<wgpu::Buffer>,
}

impl OwnSpans {
    fn new(uploader: &mut Uploader<'_>, chunk: &Chunk) -> Self {
        let points = buffer(uploader.device, "points", size_of_val(&chunk.points[..]) as u64, UPLOADED);
        let stale_buffer = buffer(uploader.device, "stale parts", 0, UNIFORM);
        uploader.write(&points, 0, &chunk.points);
        uploader.write(&stale_buffer, 0, &[0, chunk.parts.len() as u32]);
        let spans = buffer(uploader.device, "spans", chunk.span_bytes() as u64, BufferUsages::STORAGE);
        Self { points, spans, stale_buffer: Some(stale_buffer) }
    }
}

/// What one view keeps for one chunk.
#[derive(Debug)]
pub struct ChunkState {
    pub identity: u64,
    /// Of the chunk when it was last tessellated.
    revision: u64,
    /// Whether its vertices are out of date.
    pub dirty: bool,
    pub pages: Vec<Page>,
    pub(super) values: Option<ChunkValues>,
    pub(super) patches: Patches,
    pub(super) own_spans: Option<OwnSpans>,
    pub(super) patch_buffer: wgpu::Buffer,
    pub(super) span_counts: wgpu::Buffer,
    /// Stands in for a page's record while the chunk is counted.
    counting_info: PageInfo,
    pub(super) counting_buffer: wgpu::Buffer,
    /// Bound while counting, in place of buffers that a shader writes only later.
    pub(super) unused_outputs: [wgpu::Buffer; 3],
    /// As last written to the chunk's counts.
    capacity: Option<u32>,
}

#[derive(Debug)]
pub struct Tessellation {
    pub setup: Option<Setup>,
    /// One for each chunk of the scene.
    pub chunks: Vec<ChunkState>,
    pub chunk_counts: wgpu::Buffer,
    pub worst_error: wgpu::Buffer,
    pub(super) uniform: wgpu::Buffer,
    /// Bound for the rules and the table of values where there are none.
    no_values: wgpu::Buffer,
}

impl Tessellation {
    pub fn new(device: &wgpu::Device) -> Self {
        Self {
            setup: None,
            chunks: Vec::new(),
            chunk_counts: buffer(device, "chunk counts", 0, UPLOADED | READ_BACK),
            worst_error: buffer(device, "worst error", 0, UPLOADED | READ_BACK),
            uniform: buffer(device, "view", size_of::<ViewUniform>() as u64, UNIFORM),
            no_values: buffer(device, "no values", size_of::<ValueRules>() as u64, UNIFORM | BufferUsages::STORAGE),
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
            let bytes = (scene.chunks.len() * size_of::<ChunkCounts>()) as u64;
            self.chunk_counts = buffer(device, "chunk counts", bytes, UPLOADED | READ_BACK);
            let mut known: HashMap<u64, ChunkState> = self.chunks.drain(..).map(|own| (own.identity, own)).collect();
            for chunk in &scene.chunks {
                let kept = known.remove(&chunk.identity);
                self.chunks
                    .push(ChunkState { capacity: None, ..kept.unwrap_or_else(|| ChunkState::new(device, chunk)) });
            }
        }
        for (index, (own, chunk)) in self.chunks.iter_mut().zip(&scene.chunks).enumerate() {
            let is_edited = std::mem::replace(&mut own.revision, chunk.revision) != chunk.revision;
            if !(moved || regrouped || is_edited) {
                continue;
            }
            own.dirty = true;
            own.set_patches(uploader, patches_for(scene, chunk, &setup, device));
            own.own_spans.take_if(|_| is_edited || own.patches.is_empty());
            match chunk.direct.as_ref().filter(|_| own.patches.is_empty()) {
                Some(direct) if regrouped || is_edited || !own.is_direct() => {
                    let total = direct.vertices.len() as u32;
                    let counts = ChunkCounts { share: WHOLE_SHARE, total, ..ChunkCounts::default() };
                    uploader.write(&self.chunk_counts, index * size_of::<ChunkCounts>(), &[counts]);
                    own.pages = vec![Page::direct(uploader, index as u32, &direct.vertices.buffer, total)];
                    own.capacity = None;
                }
                Some(_) => {}
                None => own.follow(uploader, index as u32, chunk),
            }
        }
    }

    /// Follows the mapping after an [`update`](Self::update), and marks the chunks that it changes.
    pub fn map_values(
        &mut self,
        uploader: &mut Uploader<'_>,
        scene: &GpuScene,
        mapping: Option<&Mapping>,
    ) -> Result<(), Error> {
        let origin = self.setup.map(|setup| setup.origin).unwrap_or_default();
        for (own, chunk) in self.chunks.iter_mut().zip(&scene.chunks) {
            own.dirty |= match mapping {
                Some(mapping) => ChunkValues::follow(&mut own.values, uploader, (scene, chunk), mapping, origin)?,
                None => own.values.take().is_some(),
            };
        }
        Ok(())
    }

    pub(super) fn value_buffers<'a>(&'a self, own: &'a ChunkState) -> [Named<'a>; 2] {
        let none = [("value_rules", &self.no_values), ("span_values", &self.no_values)];
        own.values.as_ref().map_or(none, ChunkValues::buffers)
    }

    /// Whether the scene is as it was at the last update.
    pub fn is_of(&self, scene: &GpuScene) -> bool {
        self.chunks.iter().map(|own| own.revision).eq(scene.chunks.iter().map(|chunk| chunk.revision))
    }

    /// Tells the GPU how many vertices a chunk's pages hold.
    pub fn set_capacity(&mut self, uploader: &mut Uploader<'_>, index: usize, capacity: u32) {
        if self.chunks[index].capacity.replace(capacity) != Some(capacity) {
            let offset = index * size_of::<ChunkCounts>() + offset_of!(ChunkCounts, capacity);
            uploader.write(&self.chunk_counts, offset, &[capacity]);
        }
    }

    /// The largest rounding error in view, in pixels, that is past the allowance; or 0.
    pub fn unpatched_error(&self) -> f64 {
        self.chunks.iter().map(|own| own.patches.unpatched_error).fold(0.0, f64::max)
    }

    /// Every page, in drawing order. `scene` is that of the last update.
    pub fn pages<'a>(&'a self, scene: &'a GpuScene) -> Vec<EmittedPage<'a>> {
        let chunks = self.chunks.iter().zip(&scene.chunks);
        chunks.flat_map(|(own, chunk)| own.pages.iter().map(|page| self.emitted(own, chunk, page))).collect()
    }

    pub fn emitted<'a>(&'a self, own: &'a ChunkState, chunk: &'a Chunk, page: &'a Page) -> EmittedPage<'a> {
        let buffers = [
            ("view", &self.uniform),
            ("page", &page.info_buffer),
            ("parts", &chunk.parts.buffer),
            ("data", &chunk.data.buffer),
            ("chunk_counts", &self.chunk_counts),
            ("vertices", &page.vertices),
            ("parameters", &page.parameters),
            ("arc_lengths", &page.arc_lengths),
        ];
        EmittedPage { chunk, page, buffers, value_buffers: self.value_buffers(own), has_values: own.values.is_some() }
    }
}

fn patches_for(scene: &GpuScene, chunk: &Chunk, setup: &Setup, device: &wgpu::Device) -> Patches {
    let (Some(projection), Quality::Tolerance(tolerance)) = (&setup.projection, setup.quality) else {
        return Patches::default();
    };
    let most_bytes = usual_binding(device) as usize;
    Patcher {
        scene: &scene.scene,
        projection,
        origin: setup.origin,
        allowance: tolerance / 2.0,
        most_bytes,
        has_values: setup.has_values,
    }
    .patch(chunk)
}

impl ChunkState {
    fn new(device: &wgpu::Device, chunk: &Chunk) -> Self {
        Self {
            identity: chunk.identity,
            revision: 0,
            dirty: true,
            pages: Vec::new(),
            values: None,
            patches: Patches::default(),
            own_spans: None,
            patch_buffer: buffer(device, "patches", 0, UPLOADED),
            span_counts: buffer(device, "span counts", 0, BufferUsages::STORAGE),
            counting_info: PageInfo::default(),
            counting_buffer: buffer(device, "counting", 0, UNIFORM),
            unused_outputs: [0, 1, 2].map(|_| buffer(device, "unused", 0, BufferUsages::STORAGE)),
            capacity: None,
        }
    }

    /// Whether its one page is the chunk's own vertices, so that no stage of tessellation runs for it.
    pub fn is_direct(&self) -> bool {
        self.pages.first().is_some_and(Page::is_direct)
    }

    fn follow(&mut self, uploader: &mut Uploader<'_>, index: u32, chunk: &Chunk) {
        self.pages.retain(|page| !page.is_direct());
        if chunk.direct.is_some() && self.own_spans.is_none() {
            self.own_spans = Some(OwnSpans::new(uploader, chunk));
        }
        let info = PageInfo { chunk: index, span_count: chunk.span_count, counting: 1, ..PageInfo::default() };
        if std::mem::replace(&mut self.counting_info, info) != info {
            uploader.write(&self.counting_buffer, 0, &[info]);
        }
        let bytes = 4 * (3 * chunk.span_count + BLOCK_WORDS * chunk.span_count.div_ceil(SCAN_BLOCK)) as usize;
        if bytes as u64 > self.span_counts.size() {
            self.span_counts =
                buffer(uploader.device, "span counts", uploader.with_headroom(bytes), BufferUsages::STORAGE);
        }
    }

    fn set_patches(&mut self, uploader: &mut Uploader<'_>, patches: Patches) {
        if patches.vectors != self.patches.vectors {
            let vectors: &[[u32; 4]] = if patches.is_empty() { &[[0; 4]] } else { &patches.vectors };
            if size_of_val(vectors) as u64 > self.patch_buffer.size() {
                self.patch_buffer =
                    buffer(uploader.device, "patches", uploader.with_headroom(size_of_val(vectors)), UPLOADED);
            }
            uploader.write(&self.patch_buffer, 0, vectors);
        }
        self.patches = patches;
    }
}
