//! A range of one chunk's vertices that fits one storage binding.

use std::mem::offset_of;

use crate::gpu::{
    buffer::{INDIRECT, READ_BACK, UNIFORM, UPLOADED, Uploader, buffer, largest_binding},
    commands::Workgroups,
    layout::{
        FURTHEST_NEIGHBOUR, IndirectArgs, MERGE_RUN, PageInfo, SEGMENTS_PER_INSTANCE, SegmentArcLength, Vertex,
        WIDE_WORKGROUP,
    },
    pipelines::Named,
    shaders::Switch,
    upload::Chunk,
};

/// The most vertices that a page stores.
fn capacity(device: &wgpu::Device) -> u32 {
    (largest_binding(device) / size_of::<SegmentArcLength>() as u64).min(1 << 22) as u32
}

/// Vertices that a page repeats on either side, so that a stroke looks the same across its edge.
const HALO: u32 = FURTHEST_NEIGHBOUR + 2 * MERGE_RUN + 4;

#[derive(Debug)]
pub struct Page {
    pub info: PageInfo,
    pub info_buffer: wgpu::Buffer,
    pub vertices: wgpu::Buffer,
    pub parameters: wgpu::Buffer,
    pub arc_lengths: wgpu::Buffer,
    pub indirect_args: wgpu::Buffer,
}

impl Page {
    /// The most vertices that a page draws.
    pub fn longest(device: &wgpu::Device) -> u32 {
        capacity(device) - 2 * HALO
    }

    pub fn new(device: &wgpu::Device, drawn: u32, measured: bool) -> Self {
        let per_vertex =
            |name: &str, bytes: usize| buffer(device, name, u64::from(drawn + 2 * HALO) * bytes as u64, READ_BACK);
        Self {
            info: PageInfo { drawn, ..PageInfo::default() },
            info_buffer: buffer(device, "page", 0, UNIFORM),
            vertices: per_vertex("vertices", size_of::<Vertex>()),
            parameters: per_vertex("parameters", size_of::<u32>()),
            arc_lengths: per_vertex("arc lengths", if measured { size_of::<SegmentArcLength>() } else { 0 }),
            indirect_args: buffer(device, "indirect arguments", size_of::<IndirectArgs>() as u64, INDIRECT),
        }
    }

    /// The page of all the `count` vertices that a chunk of polylines has uploaded.
    pub fn direct(uploader: &mut Uploader<'_>, chunk: u32, vertices: &wgpu::Buffer, count: u32) -> Self {
        let device = uploader.device;
        let page = Self {
            info: PageInfo { chunk, stored: count, drawn: count, is_direct: 1, ..PageInfo::default() },
            info_buffer: buffer(device, "page", 0, UNIFORM),
            vertices: vertices.clone(),
            parameters: buffer(device, "parameters", 0, READ_BACK),
            arc_lengths: buffer(device, "arc lengths", 0, READ_BACK),
            indirect_args: buffer(device, "indirect arguments", size_of::<IndirectArgs>() as u64, INDIRECT | UPLOADED),
        };
        let per_vertex = [count.div_ceil(WIDE_WORKGROUP), 1, 1];
        let triangles = [3 * count.min(SEGMENTS_PER_INSTANCE), count.div_ceil(SEGMENTS_PER_INSTANCE), 0, 0];
        let arguments =
            IndirectArgs { per_vertex, line_list: [2 * count, 1, 0, 0], triangles, ..IndirectArgs::default() };
        uploader.write(&page.info_buffer, 0, &[page.info]);
        uploader.write(&page.indirect_args, 0, &[arguments]);
        page
    }

    pub fn is_direct(&self) -> bool {
        self.info.is_direct != 0
    }

    /// Makes the page hold a chunk's vertices from `first_drawn` on.
    pub fn set_range(&mut self, uploader: &mut Uploader<'_>, chunk: u32, span_count: u32, first_drawn: u32) {
        let (first_stored, drawn) = (first_drawn.saturating_sub(HALO), self.info.drawn);
        let info = PageInfo {
            chunk,
            span_count,
            first_stored,
            stored: first_drawn - first_stored + drawn + HALO,
            first_drawn,
            drawn,
            ..PageInfo::default()
        };
        if info != self.info {
            self.info = info;
            uploader.write(&self.info_buffer, 0, &[info]);
        }
    }
}

/// A page as a consumer of its vertices sees it.
pub struct EmittedPage<'a> {
    pub chunk: &'a Chunk,
    pub page: &'a Page,
    /// `view`, `page`, `parts`, `data`, `chunk_counts`, `vertices`, `parameters` and `arc_lengths`, as
    /// shaders/shared/buffers.wesl declares them. In a shader, `drawn_count()` is the number of vertices.
    pub buffers: [Named<'a>; 8],
    /// Those of shaders/shared/values.wesl, which are empty unless it `has_values`.
    pub value_buffers: [Named<'a>; 2],
    pub has_values: bool,
}

impl EmittedPage<'_> {
    /// Every shader that reads the vertices needs this switch.
    pub fn direct_switch(&self) -> (&'static str, Switch) {
        ("DIRECT", Switch::Flag(self.page.is_direct()))
    }

    /// Workgroups of `WIDE_WORKGROUP`, with at least one thread for each stored vertex.
    pub fn per_vertex(&self) -> Workgroups {
        Workgroups::Indirect(self.page.indirect_args.clone(), offset_of!(IndirectArgs, per_vertex))
    }

    /// The buffer and offset for an indirect draw of two vertices per segment.
    pub fn line_list(&self) -> (wgpu::Buffer, usize) {
        (self.page.indirect_args.clone(), offset_of!(IndirectArgs, line_list))
    }

    /// The same for three vertices per segment.
    pub fn triangles(&self) -> (wgpu::Buffer, usize) {
        (self.page.indirect_args.clone(), offset_of!(IndirectArgs, triangles))
    }
}
