//! A run of one chunk's vertices that fits one storage binding, and the draws that show it.

use std::mem::offset_of;

use wgpu::BufferUsages;

use crate::{
    DrawOptions, Lines,
    gpu::{
        Renderer,
        layout::{Along, FURTHEST_NEIGHBOUR, Job, LONGEST_WALK, Launches, Vertex},
        renderer::{buffer, largest_binding},
        shaders::{Shader, Variant},
        upload::{Chunk, Uploader},
    },
};

/// The most vertices that a page stores.
fn capacity(device: &wgpu::Device) -> u32 {
    (largest_binding(device) / size_of::<Along>() as u64).min(1 << 22) as u32
}

/// Vertices that a page repeats on either side, so that a stroke looks the same across its edge.
fn halo(device: &wgpu::Device) -> u32 {
    (LONGEST_WALK + 2 * FURTHEST_NEIGHBOUR + 4).min(capacity(device) / 4)
}

#[derive(Debug)]
pub struct Page {
    pub job: Job,
    pub job_buffer: wgpu::Buffer,
    pub vertices: wgpu::Buffer,
    pub parameters: wgpu::Buffer,
    pub alongs: wgpu::Buffer,
    pub launches: wgpu::Buffer,
    /// For drawing and for the host, made when the page is emitted.
    pub groups: Option<[wgpu::BindGroup; 2]>,
}

impl Page {
    /// The most vertices that a page draws.
    pub fn longest(device: &wgpu::Device) -> u32 {
        capacity(device) - 2 * halo(device)
    }

    pub fn new(device: &wgpu::Device, drawn: u32, measured: bool) -> Self {
        let per_vertex = |name: &str, bytes: usize| {
            buffer(
                device,
                name,
                u64::from(drawn + 2 * halo(device)) * bytes as u64,
                BufferUsages::STORAGE | BufferUsages::COPY_SRC,
            )
        };
        Self {
            job: Job { drawn, ..Job::default() },
            job_buffer: buffer(device, "job", 0, BufferUsages::UNIFORM | BufferUsages::COPY_DST),
            vertices: per_vertex("vertices", size_of::<Vertex>()),
            parameters: per_vertex("parameters", size_of::<u32>()),
            alongs: per_vertex("alongs", if measured { size_of::<Along>() } else { 0 }),
            launches: buffer(
                device,
                "launches",
                size_of::<Launches>() as u64,
                BufferUsages::STORAGE | BufferUsages::INDIRECT,
            ),
            groups: None,
        }
    }

    /// Makes the page hold a chunk's vertices from `first_drawn` on.
    pub fn aim(&mut self, uploader: &mut Uploader<'_>, chunk: u32, span_count: u32, first_drawn: u32) {
        let halo = halo(uploader.device);
        let (first_stored, drawn) = (first_drawn.saturating_sub(halo), self.job.drawn);
        let job = Job {
            chunk,
            span_count,
            first_stored,
            stored: first_drawn - first_stored + drawn + halo,
            first_drawn,
            drawn,
            ..Job::default()
        };
        if job != self.job {
            self.job = job;
            uploader.write(&self.job_buffer, 0, &[job]);
        }
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass<'_>, draws: &[Draw]) {
        let Some([group, _]) = &self.groups else { return };
        pass.set_bind_group(0, group, &[]);
        for draw in draws {
            pass.set_pipeline(&draw.pipeline);
            match &draw.indices {
                Some(indices) => {
                    pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint16);
                    pass.draw_indexed_indirect(&self.launches, draw.arguments as u64);
                }
                None => pass.draw_indirect(&self.launches, draw.arguments as u64),
            }
        }
    }
}

#[derive(Debug)]
pub struct Draw {
    pipeline: wgpu::RenderPipeline,
    /// Set for quads.
    indices: Option<wgpu::Buffer>,
    /// Where in the page's launches they are.
    arguments: usize,
}

impl Draw {
    /// What each page of a chunk is drawn with: solid depth first, so that all colour can go in
    /// scene order, then the strokes, then any marks.
    pub fn list(device: &wgpu::Device, renderer: &Renderer, chunk: &Chunk, options: &DrawOptions) -> Vec<Self> {
        let (variant, native) = (chunk.variant, options.lines == Lines::Native);
        let shader: Shader = if native { Shader::Lines } else { Shader::Stroke };
        let writes_depth = renderer.target.depth_format.is_some() && renderer.target.depth_writes && chunk.any_opaque;
        let wanted = [
            (writes_depth, shader, Variant { depth_only: true, ..variant }),
            (true, shader, variant),
            (native && variant.contests, Shader::Stroke, Variant { crosses_only: true, ..variant }),
            (options.vertex_marks, Shader::Stroke, Variant { marks: true, ..Variant::default() }),
        ];
        let draw = |(_, shader, variant): (bool, Shader, Variant)| {
            let (indices, arguments): (Option<wgpu::Buffer>, usize) = match shader {
                Shader::Lines => (None, offset_of!(Launches, lines)),
                _ if variant.contests || variant.marks => {
                    (Some(renderer.shared.quad_indices.clone()), offset_of!(Launches, quads))
                }
                _ => (None, offset_of!(Launches, triangles)),
            };
            Self { pipeline: renderer.render(device, shader, variant), indices, arguments }
        };
        wanted.into_iter().filter(|(needed, ..)| *needed).map(draw).collect()
    }
}
