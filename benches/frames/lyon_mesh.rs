//! The strands as lyon's stroke mesh, drawn with 4x MSAA.

use kurbo::Affine;
use lyon::{
    math::{Point, point},
    tessellation::{BuffersBuilder, StrokeOptions, StrokeTessellator, StrokeVertex, VertexBuffers},
};
use splinecast::gpu::wgpu;

use crate::{
    common::workloads::{INK, SIZE, TOLERANCE, WIDTH},
    frame::{self, COLOR, Pass},
    offscreen::Harness,
};

pub struct LyonMesh<'a> {
    gpu: &'a Harness,
    cubics: &'a [[[f64; 2]; 4]],
    tessellator: StrokeTessellator,
    mesh: VertexBuffers<[f32; 2], u32>,
    vertices: wgpu::Buffer,
    indices: wgpu::Buffer,
    pipeline: wgpu::RenderPipeline,
    samples: wgpu::TextureView,
    pub target: wgpu::TextureView,
}

impl<'a> LyonMesh<'a> {
    pub fn new(gpu: &'a Harness, cubics: &'a [[[f64; 2]; 4]]) -> Self {
        let buffer = |bytes_per_curve: u64, usage: wgpu::BufferUsages| {
            gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("lyon"),
                size: bytes_per_curve * cubics.len() as u64,
                usage: usage | wgpu::BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        };
        Self {
            gpu,
            cubics,
            tessellator: StrokeTessellator::new(),
            mesh: VertexBuffers::new(),
            vertices: buffer(512, wgpu::BufferUsages::VERTEX),
            indices: buffer(768, wgpu::BufferUsages::INDEX),
            pipeline: pipeline(&gpu.device),
            samples: frame::target(gpu, SIZE, COLOR, 4, wgpu::TextureUsages::empty()),
            target: frame::target(gpu, SIZE, COLOR, 1, wgpu::TextureUsages::COPY_SRC),
        }
    }

    /// A width and a tolerance in pixels need a new mesh whenever the camera zooms.
    pub fn frame(&mut self, pixel_from_world: Affine) {
        self.mesh.clear();
        let options = StrokeOptions::tolerance(TOLERANCE as f32).with_line_width(WIDTH);
        let mut output = BuffersBuilder::new(&mut self.mesh, |vertex: StrokeVertex| vertex.position().to_array());
        let mut builder = self.tessellator.builder(&options, &mut output);
        for cubic in self.cubics {
            let [a, b, c, d]: [Point; 4] = cubic
                .map(|[x, y]| pixel_from_world * kurbo::Point::new(x, y))
                .map(|at| point(at.x as f32, at.y as f32));
            builder.begin(a);
            builder.cubic_bezier_to(b, c, d);
            builder.end(false);
        }
        builder.build().expect("lyon tessellates the strands");
        self.gpu.queue.write_buffer(&self.vertices, 0, bytemuck::cast_slice(&self.mesh.vertices));
        self.gpu.queue.write_buffer(&self.indices, 0, bytemuck::cast_slice(&self.mesh.indices));
        self.draw();
    }

    pub fn draw(&self) {
        let mut encoder = frame::encoder(self.gpu);
        let mut pass = Pass { resolve_target: Some(&self.target), ..Pass::cleared(&self.samples, wgpu::Color::WHITE) }
            .begin(&mut encoder);
        pass.set_pipeline(&self.pipeline);
        pass.set_vertex_buffer(0, self.vertices.slice(..));
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(0..self.mesh.indices.len() as u32, 0, 0..1);
        drop(pass);
        frame::finish(self.gpu, encoder).expect("the device works");
    }
}

fn pipeline(device: &wgpu::Device) -> wgpu::RenderPipeline {
    let ([width, height], [red, green, blue, alpha]) = (SIZE, INK.to_array());
    let source = format!(
        "@vertex fn place(@location(0) pixel: vec2f) -> @builtin(position) vec4f {{
            return vec4(pixel / vec2f({width}, -{height}) * 2.0 + vec2(-1.0, 1.0), 0.0, 1.0);
        }}
        @fragment fn paint() -> @location(0) vec4f {{
            return vec4f({red}, {green}, {blue}, {alpha}) / 255.0;
        }}"
    );
    let source = wgpu::ShaderSource::Wgsl(source.into());
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some("lyon"), source });
    let attributes = wgpu::vertex_attr_array![0 => Float32x2];
    let layout =
        wgpu::VertexBufferLayout { array_stride: 8, step_mode: wgpu::VertexStepMode::Vertex, attributes: &attributes };
    let color = wgpu::ColorTargetState { blend: Some(wgpu::BlendState::ALPHA_BLENDING), ..COLOR.into() };
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some("lyon"),
        layout: None,
        vertex: wgpu::VertexState {
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[Some(layout)],
        },
        primitive: wgpu::PrimitiveState::default(),
        depth_stencil: None,
        multisample: wgpu::MultisampleState { count: 4, ..Default::default() },
        fragment: Some(wgpu::FragmentState {
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(color)],
        }),
        multiview_mask: None,
        cache: None,
    })
}
