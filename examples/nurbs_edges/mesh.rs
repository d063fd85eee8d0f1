//! The host's own geometry: a shaded surface of revolution.

use std::f32::consts::TAU;

use glam::{Quat, Vec3};
use splinecast::{
    Curve,
    gpu::wgpu::{self, util::DeviceExt},
};

use crate::{DEPTH_FORMAT, SAMPLES, common::Gpu};

const STEPS: u16 = 96;

pub struct Mesh {
    pipeline: wgpu::RenderPipeline,
    vertices: wgpu::Buffer,
    camera: wgpu::Buffer,
    bind_group: wgpu::BindGroup,
}

impl Mesh {
    /// Turns a profile in the xy plane about the y axis.
    pub fn revolved(gpu: &Gpu, profile: &Curve) -> Self {
        let vertex = |along: u16, round: u16| -> [Vec3; 2] {
            let t = f64::from(along) / f64::from(STEPS);
            let (point, tangent) = (profile.point(t), profile.tangent(t).expect("the profile has a direction"));
            let turn = Quat::from_rotation_y(TAU * f32::from(round) / f32::from(STEPS));
            [[point[0], point[1]], [tangent[1], -tangent[0]]].map(|[x, y]| turn * Vec3::new(x as f32, y as f32, 0.0))
        };
        let cells = (0..STEPS).flat_map(|along| (0..STEPS).map(move |round| (along, round)));
        let corners = [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)];
        let vertices: Vec<[Vec3; 2]> =
            cells.flat_map(|(i, j)| corners.map(|(di, dj)| vertex(i + di, j + dj))).collect();
        let vertices = gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents: bytemuck::cast_slice(&vertices),
            usage: wgpu::BufferUsages::VERTEX,
        });
        let (pipeline, camera) = (pipeline(gpu), gpu.uniform(64));
        let bind_group = gpu.bind(&pipeline.get_bind_group_layout(0), &[&camera]);
        Self { pipeline, vertices, camera, bind_group }
    }

    pub fn set_camera(&self, gpu: &Gpu, clip_from_world: [[f64; 4]; 4]) {
        let matrix = clip_from_world.map(|column| column.map(|entry| entry as f32));
        gpu.queue.write_buffer(&self.camera, 0, bytemuck::bytes_of(&matrix));
    }

    pub fn render(&self, pass: &mut wgpu::RenderPass) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bind_group, &[]);
        pass.set_vertex_buffer(0, self.vertices.slice(..));
        pass.draw(0..6 * u32::from(STEPS * STEPS), 0..1);
    }
}

fn pipeline(gpu: &Gpu) -> wgpu::RenderPipeline {
    let module = &gpu.device.create_shader_module(wgpu::include_wgsl!("mesh.wgsl"));
    let buffers = &[Some(wgpu::VertexBufferLayout {
        array_stride: size_of::<[Vec3; 2]>() as u64,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3],
    })];
    gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState { module, entry_point: None, compilation_options: Default::default(), buffers },
        primitive: Default::default(),
        depth_stencil: Some(wgpu::DepthStencilState {
            format: DEPTH_FORMAT,
            depth_write_enabled: Some(true),
            depth_compare: Some(wgpu::CompareFunction::Greater),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: wgpu::MultisampleState { count: SAMPLES, ..Default::default() },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(gpu.format.into())],
        }),
        multiview_mask: None,
        cache: None,
    })
}
