//! Pipelines and bind group layouts, shared by every view of one kind of target.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, PoisonError},
};

use wgpu::{BufferBindingType, ShaderStages, util::DeviceExt};

use super::{
    Target,
    guard::guarded,
    layout::SEGMENTS_PER_INSTANCE,
    shaders::{self, Shader, Variant},
};
use crate::{DepthDirection, Error};

/// The `@binding` of each buffer. A number means the same in every shader.
pub(super) mod binding {
    pub const VIEW: u32 = 0;
    pub const JOB: u32 = 1;
    pub const PARTS: u32 = 2;
    pub const POINTS: u32 = 3;
    pub const DATA: u32 = 4;
    pub const SPANS: u32 = 5;
    pub const PATCHES: u32 = 6;
    pub const SCRATCH: u32 = 7;
    pub const TALLIES: u32 = 8;
    pub const VERTICES: u32 = 9;
    pub const PARAMETERS: u32 = 10;
    pub const ALONGS: u32 = 11;
    pub const LAUNCHES: u32 = 12;
    pub const WORST_ERROR: u32 = 13;
    pub const QUERY: u32 = 14;
    pub const FOUND: u32 = 15;
}

/// A bind group layout that knows which buffers it takes.
#[derive(Debug)]
pub(super) struct Layout {
    pub layout: wgpu::BindGroupLayout,
    bindings: Vec<u32>,
}

impl Layout {
    fn new(device: &wgpu::Device, visibility: ShaderStages, uniform: &[u32], read: &[u32], written: &[u32]) -> Self {
        let kinds = [
            (uniform, BufferBindingType::Uniform),
            (read, BufferBindingType::Storage { read_only: true }),
            (written, BufferBindingType::Storage { read_only: false }),
        ];
        let entries: Vec<wgpu::BindGroupLayoutEntry> = kinds
            .into_iter()
            .flat_map(|(bindings, ty)| bindings.iter().map(move |&binding| (binding, ty)))
            .map(|(binding, ty)| wgpu::BindGroupLayoutEntry {
                binding,
                visibility,
                ty: wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None },
                count: None,
            })
            .collect();
        let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: Some("splinecast"),
            entries: &entries,
        });
        Self { layout, bindings: entries.iter().map(|entry| entry.binding).collect() }
    }

    /// Binds those of `buffers` that this layout takes.
    pub fn bind(&self, device: &wgpu::Device, buffers: &[(u32, &wgpu::Buffer)]) -> wgpu::BindGroup {
        let entries: Vec<wgpu::BindGroupEntry<'_>> = buffers
            .iter()
            .filter(|(binding, _)| self.bindings.contains(binding))
            .map(|&(binding, buffer)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() })
            .collect();
        device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("splinecast"),
            layout: &self.layout,
            entries: &entries,
        })
    }
}

/// The pipelines for one kind of [`Target`]. Each is compiled when a scene first needs it.
///
/// Clones share them.
#[derive(Clone, Debug)]
pub struct Renderer {
    pub(super) target: Target,
    pub(super) shared: Arc<Shared>,
}

type Cache<Key, Pipeline> = Mutex<HashMap<(Shader, Variant, Key), Pipeline>>;

#[derive(Debug)]
pub(super) struct Shared {
    pub spans: Layout,
    pub tessellate: Layout,
    pub launch: Layout,
    pub along: Layout,
    pub draw: Layout,
    pub pick: Layout,
    pub host: Layout,
    /// Two triangles for each quad of an instance.
    pub quad_indices: wgpu::Buffer,
    compute: Cache<&'static str, wgpu::ComputePipeline>,
    render: Cache<bool, wgpu::RenderPipeline>,
}

impl Renderer {
    /// Needs compute shaders and `wgpu::Limits::default()`, though buffers may be smaller. With
    /// `Features::TIMESTAMP_QUERY`, [`Stats`](super::Stats) has GPU times.
    pub fn new(device: &wgpu::Device, target: Target) -> Result<Self, Error> {
        use binding::*;
        let limits = device.limits();
        if limits.max_storage_buffers_per_shader_stage < 8
            || limits.max_compute_invocations_per_workgroup < 256
            || largest_binding(device) < 1 << 16
        {
            return Err(Error::Gpu {
                reason: "the device needs 8 storage buffers of 64 KiB or more per stage, and workgroups of 256".into(),
            });
        }
        guarded(device, || {
            let (compute, all) = (ShaderStages::COMPUTE, ShaderStages::COMPUTE | ShaderStages::VERTEX_FRAGMENT);
            let indices: Vec<u16> = (0..SEGMENTS_PER_INSTANCE as u16)
                .flat_map(|quad| [0, 1, 2, 2, 1, 3].map(|corner| 4 * quad + corner))
                .collect();
            let shared = Shared {
                spans: Layout::new(device, compute, &[JOB], &[PARTS, POINTS, DATA], &[SPANS]),
                tessellate: Layout::new(
                    device,
                    compute,
                    &[VIEW, JOB],
                    &[PARTS, SPANS, PATCHES],
                    &[SCRATCH, TALLIES, VERTICES, PARAMETERS, WORST_ERROR],
                ),
                launch: Layout::new(device, compute, &[VIEW, JOB], &[], &[TALLIES, LAUNCHES]),
                along: Layout::new(
                    device,
                    compute,
                    &[VIEW, JOB],
                    &[PARTS, DATA, SPANS, PATCHES, TALLIES, VERTICES, PARAMETERS],
                    &[ALONGS],
                ),
                draw: Layout::new(
                    device,
                    all,
                    &[VIEW, JOB],
                    &[PARTS, DATA, TALLIES, VERTICES, PARAMETERS, ALONGS],
                    &[],
                ),
                pick: Layout::new(device, compute, &[QUERY], &[], &[FOUND]),
                host: Layout::new(device, all, &[JOB], &[PARTS, TALLIES, VERTICES], &[]),
                quad_indices: device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
                    label: Some("splinecast quad indices"),
                    contents: bytemuck::cast_slice(&indices),
                    usage: wgpu::BufferUsages::INDEX,
                }),
                compute: Mutex::default(),
                render: Mutex::default(),
            };
            Ok(Self { target, shared: Arc::new(shared) })
        })
    }

    /// The layout of [`VertexBatch::bind_group`](super::VertexBatch::bind_group), for a host's own
    /// pipelines. It takes one uniform and three storage buffers.
    pub fn vertex_layout(&self) -> &wgpu::BindGroupLayout {
        &self.shared.host.layout
    }

    /// WGSL to put before a host's shader that has that bind group at index `group`. It defines:
    ///
    /// ```wgsl
    /// struct SplinecastSegment { start: vec3f, end: vec3f, drawn: bool, color: vec4f }
    /// fn splinecast_segment_count() -> u32
    /// fn splinecast_segment(index: u32) -> SplinecastSegment
    /// ```
    ///
    /// Positions are offsets from [`View::origin`](super::View::origin). `drawn` is false for
    /// the step from one strip to the next. `color` is the stroke's solid colour in sRGB.
    pub fn vertex_wgsl(&self, group: u32) -> String {
        shaders::accessor(group)
    }

    pub(super) fn compute(
        &self,
        device: &wgpu::Device,
        shader: Shader,
        entry: &'static str,
        variant: Variant,
    ) -> wgpu::ComputePipeline {
        let variant = shader.relevant(variant);
        let mut cache = self.shared.compute.lock().unwrap_or_else(PoisonError::into_inner);
        let pipeline = cache.entry((shader, variant, entry)).or_insert_with(|| {
            let (module, layout) = self.module(device, shader, variant);
            device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(&format!("splinecast {shader:?} {entry}")),
                layout: Some(&layout),
                module: &module,
                entry_point: Some(entry),
                compilation_options: wgpu::PipelineCompilationOptions {
                    constants: &[],
                    zero_initialize_workgroup_memory: false,
                },
                cache: None,
            })
        });
        pipeline.clone()
    }

    pub(super) fn render(&self, device: &wgpu::Device, shader: Shader, variant: Variant) -> wgpu::RenderPipeline {
        let target = &self.target;
        let variant =
            shader.relevant(Variant { multisampled: target.sample_count > 1, linear_output: target.linear, ..variant });
        let mut cache = self.shared.render.lock().unwrap_or_else(PoisonError::into_inner);
        let pipeline = cache.entry((shader, variant, target.depth_format.is_some())).or_insert_with(|| {
            let (module, layout) = self.module(device, shader, variant);
            let color = wgpu::ColorTargetState {
                format: target.format,
                blend: Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
                write_mask: if variant.depth_only { wgpu::ColorWrites::empty() } else { wgpu::ColorWrites::ALL },
            };
            let depth_stencil = target.depth_format.map(|format| wgpu::DepthStencilState {
                format,
                depth_write_enabled: Some(variant.depth_only),
                depth_compare: Some(match target.depth_direction {
                    DepthDirection::Standard => wgpu::CompareFunction::LessEqual,
                    DepthDirection::Reversed => wgpu::CompareFunction::GreaterEqual,
                }),
                stencil: wgpu::StencilState::default(),
                bias: wgpu::DepthBiasState::default(),
            });
            let topology = if shader == Shader::Lines {
                wgpu::PrimitiveTopology::LineList
            } else {
                wgpu::PrimitiveTopology::TriangleList
            };
            let compilation_options = wgpu::PipelineCompilationOptions::default;
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(&format!("splinecast {shader:?}")),
                layout: Some(&layout),
                vertex: wgpu::VertexState {
                    module: &module,
                    entry_point: None,
                    compilation_options: compilation_options(),
                    buffers: &[],
                },
                primitive: wgpu::PrimitiveState { topology, ..Default::default() },
                depth_stencil,
                multisample: wgpu::MultisampleState { count: target.sample_count, ..Default::default() },
                fragment: Some(wgpu::FragmentState {
                    module: &module,
                    entry_point: None,
                    compilation_options: compilation_options(),
                    targets: &[Some(color)],
                }),
                multiview_mask: None,
                cache: None,
            })
        });
        pipeline.clone()
    }

    /// The same renderer for passes without a depth buffer.
    pub(super) fn without_depth(&self) -> Self {
        Self { target: Target { depth_format: None, ..self.target }, shared: Arc::clone(&self.shared) }
    }

    fn module(
        &self,
        device: &wgpu::Device,
        shader: Shader,
        variant: Variant,
    ) -> (wgpu::ShaderModule, wgpu::PipelineLayout) {
        let shared = &self.shared;
        let groups: &[&Layout] = match shader {
            Shader::Spans => &[&shared.spans],
            Shader::Count | Shader::Walk | Shader::Scan | Shader::Emit => &[&shared.tessellate],
            Shader::Launch => &[&shared.launch],
            Shader::Along => &[&shared.along],
            Shader::Stroke | Shader::Lines => &[&shared.draw],
            Shader::Pick => &[&shared.draw, &shared.pick],
        };
        let label = format!("splinecast {shader:?}");
        let source = wgpu::ShaderSource::Wgsl(shader.source(variant).into());
        let bind_group_layouts: Vec<Option<&wgpu::BindGroupLayout>> =
            groups.iter().map(|group| Some(&group.layout)).collect();
        (
            device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(&label), source }),
            device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label: Some(&label),
                bind_group_layouts: &bind_group_layouts,
                immediate_size: 0,
            }),
        )
    }
}

/// The most bytes that one storage buffer may have.
pub(super) fn largest_binding(device: &wgpu::Device) -> u64 {
    let limits = device.limits();
    limits.max_storage_buffer_binding_size.min(limits.max_buffer_size)
}

pub(super) fn buffer(device: &wgpu::Device, name: &str, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
    // Even an empty list is bound as one element.
    let size = size.max(64);
    device.create_buffer(&wgpu::BufferDescriptor {
        label: Some(&format!("splinecast {name}")),
        size,
        usage,
        mapped_at_creation: false,
    })
}
