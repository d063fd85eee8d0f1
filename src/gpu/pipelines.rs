//! Compiles each pipeline when it is first needed, and binds buffers to it by name.

use std::{
    collections::HashMap,
    hash::Hash,
    sync::{Mutex, PoisonError},
};

use wgpu::{BindingType, BufferBindingType, ShaderStages};

use super::{
    buffer::largest_binding,
    commands::{Dispatch, Workgroups},
    guard::guarded,
    shaders::{Access, Shader, Switch, Switches},
};
use crate::Error;

/// A buffer, with the name that the shaders give it.
pub type Named<'a> = (&'static str, &'a wgpu::Buffer);
pub type NamedTexture<'a> = (&'static str, &'a wgpu::TextureView);

/// A bind group layout that knows the names of its buffers. They are numbered from 0.
#[derive(Clone, Debug)]
pub struct Layout {
    pub layout: wgpu::BindGroupLayout,
    buffers: &'static [(&'static str, Access)],
}

impl Layout {
    pub fn new(device: &wgpu::Device, visibility: ShaderStages, buffers: &'static [(&'static str, Access)]) -> Self {
        let entry = |(binding, (_, access)): (u32, &(&str, Access))| {
            let buffer =
                |ty: BufferBindingType| BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
            let (view_dimension, sample_type) =
                (wgpu::TextureViewDimension::D2, wgpu::TextureSampleType::Float { filterable: false });
            let ty: BindingType = match *access {
                Access::Uniform => buffer(BufferBindingType::Uniform),
                Access::Read => buffer(BufferBindingType::Storage { read_only: true }),
                Access::Write => buffer(BufferBindingType::Storage { read_only: false }),
                Access::Texture => BindingType::Texture { sample_type, view_dimension, multisampled: false },
                Access::MultisampledTexture => BindingType::Texture { sample_type, view_dimension, multisampled: true },
                Access::WriteTexture(format) => BindingType::StorageTexture {
                    access: wgpu::StorageTextureAccess::WriteOnly,
                    format,
                    view_dimension,
                },
            };
            wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None }
        };
        let entries: Vec<wgpu::BindGroupLayoutEntry> = (0..).zip(buffers).map(entry).collect();
        let descriptor = wgpu::BindGroupLayoutDescriptor { label: Some("splinecast"), entries: &entries };
        Self { layout: device.create_bind_group_layout(&descriptor), buffers }
    }

    /// The first of the offered resources with each name that it has.
    fn chosen<T: Clone>(&self, offered: &[(&'static str, &T)]) -> Vec<T> {
        let named = |(name, _): &(&str, Access)| offered.iter().find(|(offered, _)| offered == name);
        self.buffers.iter().filter_map(named).map(|&(_, resource)| resource.clone()).collect()
    }

    /// Binds the first of the `offered` buffers with each name that this layout has. wgpu reports any that is missing.
    pub fn bind(&self, device: &wgpu::Device, offered: &[Named<'_>]) -> wgpu::BindGroup {
        self.bind_with_textures(device, offered, &[])
    }

    pub fn bind_with_textures(
        &self,
        device: &wgpu::Device,
        buffers: &[Named<'_>],
        textures: &[NamedTexture<'_>],
    ) -> wgpu::BindGroup {
        let entry = |(binding, (name, _)): (u32, &(&str, Access))| {
            let buffer =
                buffers.iter().find(|(offered, _)| offered == name).map(|(_, buffer)| buffer.as_entire_binding());
            let texture = textures.iter().find(|(offered, _)| offered == name);
            let resource = buffer.or(texture.map(|(_, view)| wgpu::BindingResource::TextureView(view)))?;
            Some(wgpu::BindGroupEntry { binding, resource })
        };
        let entries: Vec<wgpu::BindGroupEntry<'_>> = (0..).zip(self.buffers).filter_map(entry).collect();
        device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("splinecast"),
            layout: &self.layout,
            entries: &entries,
        })
    }
}

/// What a bind group is made of.
type Contents = (wgpu::BindGroupLayout, Vec<wgpu::Buffer>, Vec<wgpu::TextureView>);

/// Keeps bind groups for as long as each frame uses them. One that is kept holds on to its buffers.
#[derive(Debug, Default)]
pub struct BindGroups {
    current: HashMap<Contents, wgpu::BindGroup>,
    earlier: HashMap<Contents, wgpu::BindGroup>,
}

impl BindGroups {
    pub fn next_frame(&mut self) {
        self.earlier = std::mem::take(&mut self.current);
    }

    pub fn bind(
        &mut self,
        device: &wgpu::Device,
        layout: &Layout,
        buffers: &[Named<'_>],
        textures: &[NamedTexture<'_>],
    ) -> wgpu::BindGroup {
        let contents: Contents = (layout.layout.clone(), layout.chosen(buffers), layout.chosen(textures));
        let make = |contents: &Contents| {
            self.earlier.remove(contents).unwrap_or_else(|| layout.bind_with_textures(device, buffers, textures))
        };
        self.current.entry(contents).or_insert_with_key(make).clone()
    }
}

/// The fixed-function state of a render pipeline.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RenderState {
    pub topology: wgpu::PrimitiveTopology,
    pub color: wgpu::ColorTargetState,
    pub depth: Option<wgpu::DepthStencilState>,
    pub sample_count: u32,
}

/// Pipelines by their shader's name, the values of its switches, and a key of their own.
type Cache<Key, Pipeline> = Mutex<HashMap<(&'static str, Vec<Switch>, Key), (Pipeline, Layout)>>;

#[derive(Debug)]
pub struct Pipelines {
    compute: Cache<&'static str, wgpu::ComputePipeline>,
    render: Cache<RenderState, wgpu::RenderPipeline>,
}

impl Pipelines {
    /// Fails if the device's limits are too low for the shaders.
    pub fn new(device: &wgpu::Device) -> Result<Self, Error> {
        let limits = device.limits();
        if limits.max_storage_buffers_per_shader_stage < 8
            || limits.max_compute_invocations_per_workgroup < 256
            || largest_binding(device) < 1 << 16
        {
            return Err(Error::Gpu {
                reason: "the device needs 8 storage buffers of 64 KiB or more per stage, and workgroups of 256".into(),
            });
        }
        Ok(Self { compute: Mutex::default(), render: Mutex::default() })
    }

    /// A dispatch of one entry point. The shader takes the switches and the buffers that it names.
    pub fn dispatch(
        &self,
        device: &wgpu::Device,
        stage: (&Shader, &'static str),
        switches: &Switches,
        buffers: &[Named<'_>],
        workgroups: Workgroups,
    ) -> Result<Dispatch, Error> {
        let (pipeline, layout) = self.compute(device, stage, switches)?;
        Ok(Dispatch { pipeline, bind_group: layout.bind(device, buffers), workgroups })
    }

    /// The pipeline of one entry point, and its bind group's layout.
    pub fn compute(
        &self,
        device: &wgpu::Device,
        (shader, entry): (&Shader, &'static str),
        switches: &Switches,
    ) -> Result<(wgpu::ComputePipeline, Layout), Error> {
        let make = |module: &wgpu::ShaderModule, layout: &wgpu::PipelineLayout| {
            device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(&format!("splinecast {} {entry}", shader.name)),
                layout: Some(layout),
                module,
                entry_point: Some(entry),
                compilation_options: wgpu::PipelineCompilationOptions {
                    constants: &[],
                    zero_initialize_workgroup_memory: false,
                },
                cache: None,
            })
        };
        cached(device, &self.compute, shader, switches, entry, ShaderStages::COMPUTE, make)
    }

    /// The pipeline of a shader with one vertex and one fragment entry point, and its bind group's layout.
    pub fn render(
        &self,
        device: &wgpu::Device,
        shader: &Shader,
        switches: &Switches,
        state: RenderState,
    ) -> Result<(wgpu::RenderPipeline, Layout), Error> {
        let make = |module: &wgpu::ShaderModule, layout: &wgpu::PipelineLayout| {
            let compilation_options = wgpu::PipelineCompilationOptions::default;
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(&format!("splinecast {}", shader.name)),
                layout: Some(layout),
                vertex: wgpu::VertexState {
                    module,
                    entry_point: None,
                    compilation_options: compilation_options(),
                    buffers: &[],
                },
                primitive: wgpu::PrimitiveState { topology: state.topology, ..Default::default() },
                depth_stencil: state.depth.clone(),
                multisample: wgpu::MultisampleState { count: state.sample_count, ..Default::default() },
                fragment: Some(wgpu::FragmentState {
                    module,
                    entry_point: None,
                    compilation_options: compilation_options(),
                    targets: &[Some(state.color.clone())],
                }),
                multiview_mask: None,
                cache: None,
            })
        };
        cached(device, &self.render, shader, switches, state.clone(), ShaderStages::VERTEX_FRAGMENT, make)
    }
}

/// A pipeline that fails is not kept, so that every frame that needs it gets the error.
fn cached<Key: Eq + Hash, Pipeline: Clone>(
    device: &wgpu::Device,
    cache: &Cache<Key, Pipeline>,
    shader: &Shader,
    switches: &Switches,
    key: Key,
    visibility: ShaderStages,
    make: impl FnOnce(&wgpu::ShaderModule, &wgpu::PipelineLayout) -> Pipeline,
) -> Result<(Pipeline, Layout), Error> {
    let mut cache = cache.lock().unwrap_or_else(PoisonError::into_inner);
    let key = (shader.name, shader.values(switches), key);
    if let Some(known) = cache.get(&key) {
        return Ok(known.clone());
    }
    let made = guarded(device, || {
        let label = format!("splinecast {}", shader.name);
        let source = wgpu::ShaderSource::Wgsl(shader.source(switches).into());
        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(&label), source });
        let group = Layout::new(device, visibility, shader.buffers);
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: Some(&label),
            bind_group_layouts: &[Some(&group.layout)],
            immediate_size: 0,
        });
        Ok((make(&module, &layout), group))
    })?;
    cache.insert(key, made.clone());
    Ok(made)
}
