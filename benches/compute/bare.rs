//! Runs the bare shaders, timed by the GPU as the renderer's stages are.

use splinecast::gpu::wgpu::{self, BufferUsages, util::DeviceExt};

pub struct Bare {
    pipelines: [wgpu::ComputePipeline; 3],
    group: wgpu::BindGroup,
    curves: u32,
    timestamps: wgpu::QuerySet,
}

impl Bare {
    /// `offsets` has each cubic's first vertex, and last the number of vertices.
    pub fn new(device: &wgpu::Device, offsets: &[u32], cubics: &[f32]) -> Self {
        let filled = |contents: &[u8]| {
            device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
                label: None,
                contents,
                usage: BufferUsages::STORAGE,
            })
        };
        let vertices = u64::from(offsets[offsets.len() - 1]);
        let per_vertex = |bytes: u64| buffer(device, bytes * vertices, BufferUsages::STORAGE);
        let buffers = [
            filled(bytemuck::cast_slice(offsets)),
            filled(bytemuck::cast_slice(cubics)),
            per_vertex(16),
            per_vertex(4),
        ];
        let entries = [0, 1, 2, 3].map(|binding: u32| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::COMPUTE,
            ty: wgpu::BindingType::Buffer {
                ty: wgpu::BufferBindingType::Storage { read_only: binding < 2 },
                has_dynamic_offset: false,
                min_binding_size: None,
            },
            count: None,
        });
        let layout =
            device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries });
        let entries = [0, 1, 2, 3].map(|binding: u32| wgpu::BindGroupEntry {
            binding,
            resource: buffers[binding as usize].as_entire_binding(),
        });
        let group =
            device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout: &layout, entries: &entries });
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(&layout)],
            ..Default::default()
        });
        let module = device.create_shader_module(wgpu::include_wgsl!("bare.wgsl"));
        let pipelines = ["store_only", "horner", "differencing"].map(|entry| {
            device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(entry),
                layout: Some(&layout),
                module: &module,
                entry_point: Some(entry),
                compilation_options: Default::default(),
                cache: None,
            })
        });
        let timestamps = device.create_query_set(&wgpu::QuerySetDescriptor {
            label: None,
            ty: wgpu::QueryType::Timestamp,
            count: 6,
        });
        Self { pipelines, group, curves: offsets.len() as u32 - 1, timestamps }
    }

    /// The milliseconds of storing only, of Horner's rule and of forward differencing.
    pub fn run(&self, device: &wgpu::Device, queue: &wgpu::Queue) -> [f64; 3] {
        let mut encoder = device.create_command_encoder(&Default::default());
        for (pipeline, first) in self.pipelines.iter().zip([0, 2, 4]) {
            let timestamp_writes = Some(wgpu::ComputePassTimestampWrites {
                query_set: &self.timestamps,
                beginning_of_pass_write_index: Some(first),
                end_of_pass_write_index: Some(first + 1),
            });
            let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: None, timestamp_writes });
            pass.set_pipeline(pipeline);
            pass.set_bind_group(0, &self.group, &[]);
            pass.dispatch_workgroups(self.curves.div_ceil(64), 1, 1);
        }
        let resolved = buffer(device, 48, BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC);
        let readable = buffer(device, 48, BufferUsages::MAP_READ | BufferUsages::COPY_DST);
        encoder.resolve_query_set(&self.timestamps, 0..6, &resolved, 0);
        encoder.copy_buffer_to_buffer(&resolved, 0, &readable, 0, 48);
        encoder.map_buffer_on_submit(&readable, wgpu::MapMode::Read, .., |result| {
            result.expect("the timestamps can be read")
        });
        finish(device, queue, encoder);
        let ticks: [[u64; 2]; 3] =
            bytemuck::pod_read_unaligned(&readable.get_mapped_range(..).expect("the timestamps are mapped"));
        ticks.map(|[start, end]| (end - start) as f64 * f64::from(queue.get_timestamp_period()) / 1e6)
    }
}

fn buffer(device: &wgpu::Device, size: u64, usage: BufferUsages) -> wgpu::Buffer {
    device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false })
}

pub fn finish(device: &wgpu::Device, queue: &wgpu::Queue, encoder: wgpu::CommandEncoder) {
    queue.submit([encoder.finish()]);
    while device.poll(wgpu::PollType::wait_indefinitely()).is_err() {}
}
