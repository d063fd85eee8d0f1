//! What all the rasteriser's stages of one picture share: their switches and their uniforms.

use std::collections::HashMap;

use bytemuck::Pod;
use wgpu::util::DeviceExt;

use super::plan::{Limits, Needs};
use crate::{
    DrawOptions, Error,
    gpu::{
        buffer::{UNIFORM, Uploader, buffer},
        commands::{Commands, Dispatch, Workgroups},
        layout::{PALETTE_LEN, RasterFrame, RasterTask, SHADING_FLAT, TILE, TileGrid},
        pipelines::{BindGroups, Named, NamedTexture, Pipelines},
        shaders::{Shader, Switch},
        timer::{RasterStage, Timer},
    },
    stroke::mapping::palette,
};

/// Past this many, the tasks of earlier frames are forgotten.
const MOST_TASKS: usize = 4096;

/// What a picture needs of the shaders. The rest is compiled out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Variant {
    /// Whether any segment may need a `SegmentDetail`.
    pub detailed: bool,
    /// Whether any stroke depends on the place along its curve.
    pub measured: bool,
    pub linear: bool,
    pub host_depth: bool,
    /// Whether each pixel's nearness is written beside its colour.
    pub keeps_depth: bool,
    /// Whether its mean nearness is, for occlusion.
    pub occluded: bool,
    /// Whether ink is summed.
    pub density: bool,
    /// Whether the finished picture is kept in a buffer, with 16 bits a channel. That halves what a frame
    /// writes and reads, and spares a software driver a call for every few texels.
    pub packed: bool,
}

/// A uniform that is written only when it changes.
#[derive(Debug)]
pub struct Uniform<T> {
    pub value: T,
    pub buffer: wgpu::Buffer,
}

impl<T: Pod + PartialEq> Uniform<T> {
    pub fn new(device: &wgpu::Device, name: &str) -> Self {
        Self { value: T::zeroed(), buffer: buffer(device, name, size_of::<T>() as u64, UNIFORM) }
    }

    pub fn set(&mut self, uploader: &mut Uploader<'_>, value: T) {
        if self.value != value {
            self.value = value;
            uploader.write(&self.buffer, 0, &[value]);
        }
    }
}

#[derive(Debug)]
pub struct Stages {
    pub variant: Variant,
    pub frame: Uniform<RasterFrame>,
    pub grid: Uniform<TileGrid>,
    palette: Uniform<[u32; PALETTE_LEN as usize]>,
    /// A task never changes, so each has a buffer of its own, which later frames use again.
    tasks: HashMap<[u32; 8], wgpu::Buffer>,
    bind_groups: BindGroups,
    pub is_software: bool,
    /// Whether values or cuts are in use.
    has_values: bool,
}

impl Stages {
    pub fn new(device: &wgpu::Device, is_software: bool) -> Self {
        Self {
            variant: Variant::default(),
            frame: Uniform::new(device, "raster frame"),
            grid: Uniform::new(device, "tile grid"),
            palette: Uniform::new(device, "palette"),
            tasks: HashMap::new(),
            bind_groups: BindGroups::default(),
            has_values: false,
            is_software,
        }
    }

    pub fn begin(&mut self, uploader: &mut Uploader<'_>, frame: RasterFrame, variant: Variant) {
        self.frame.set(uploader, frame);
        self.variant = variant;
        self.bind_groups.next_frame();
        if self.tasks.len() > MOST_TASKS {
            self.tasks.clear();
        }
    }

    /// Follows [`begin`](Self::begin).
    pub fn map_values(&mut self, uploader: &mut Uploader<'_>, options: &DrawOptions) {
        let (values, is_lit) = (&options.values, self.frame.value.shading != SHADING_FLAT);
        self.has_values = values.is_used();
        self.variant.detailed |= values.width_by.is_some() || (values.color_by.is_some() && is_lit);
        if values.color_by.is_some() {
            self.palette.set(uploader, palette(&options.colormap));
        }
    }

    pub fn uniforms(&self) -> [Named<'_>; 3] {
        [("frame", &self.frame.buffer), ("grid", &self.grid.buffer), ("palette", &self.palette.buffer)]
    }

    /// Whether segments have a nearness. A density needs one only to hide behind the host's meshes.
    pub fn by_depth(&self) -> bool {
        self.frame.value.has_depth() && (!self.variant.density || self.variant.host_depth)
    }

    /// Whether nearer strokes can hide further ones.
    pub fn hides_by_depth(&self) -> bool {
        self.by_depth() && !self.variant.density
    }

    /// Whether each pixel has a depth of its own, behind which fragments are hidden.
    fn has_pixel_depth(&self) -> bool {
        (self.by_depth() && self.variant.detailed) || self.variant.host_depth || self.variant.keeps_depth
    }

    pub fn needs(&self) -> Needs {
        Needs {
            detailed: self.variant.detailed,
            entry_bytes: if self.by_depth() { 8 } else { 4 },
            saved_tile_bytes: u64::from(TILE * TILE) * if self.has_pixel_depth() { 96 } else { 64 },
        }
    }

    fn switches(&self) -> [(&'static str, Switch); 15] {
        let (Variant { detailed, measured, linear, host_depth, keeps_depth, occluded, density, packed }, frame) =
            (self.variant, &self.frame.value);
        [
            ("COLUMNS", Switch::Flag(self.is_software)),
            ("STAGED", Switch::Flag(!self.is_software && !detailed)),
            ("SOFTWARE", Switch::Flag(self.is_software)),
            ("PACKED", Switch::Flag(packed)),
            ("BY_DEPTH", Switch::Flag(self.by_depth())),
            ("PIXEL_DEPTH", Switch::Flag(self.has_pixel_depth())),
            ("IN_ROUNDS", Switch::Flag(self.grid.value.has_rounds())),
            ("DETAILED", Switch::Flag(detailed)),
            ("MEASURED", Switch::Flag(measured)),
            ("LIT", Switch::Flag(frame.shading != SHADING_FLAT)),
            ("VALUES", Switch::Flag(self.has_values)),
            ("LINEAR_OUTPUT", Switch::Flag(linear)),
            ("HOST_DEPTH", Switch::Flag(host_depth)),
            ("KEEPS_DEPTH", Switch::Flag(keeps_depth || occluded)),
            ("DENSITY", Switch::Flag(density)),
        ]
    }
}

/// The borrowed parts of one picture's work.
pub struct Work<'a> {
    pub device: &'a wgpu::Device,
    pipelines: &'a Pipelines,
    pub stages: &'a mut Stages,
    timer: Option<&'a Timer>,
    /// The stage of each pass so far.
    pub passes: Vec<RasterStage>,
    pub limits: Limits,
}

impl<'a> Work<'a> {
    pub fn new(
        device: &'a wgpu::Device,
        pipelines: &'a Pipelines,
        stages: &'a mut Stages,
        timer: Option<&'a Timer>,
    ) -> Self {
        let limits = Limits::new(device, stages.needs());
        Self { device, pipelines, stages, timer, passes: Vec::new(), limits }
    }

    /// A dispatch with the picture's switches and uniforms, after those of `call`.
    pub fn dispatch(&mut self, call: Call<'_>) -> Result<Dispatch, Error> {
        let (device, stages) = (self.device, &mut *self.stages);
        let task = stages.tasks.entry(bytemuck::cast(call.task)).or_insert_with(|| {
            let twice = [call.task; 2];
            let (label, contents) = (Some("splinecast task"), bytemuck::bytes_of(&twice));
            device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label, contents, usage: UNIFORM })
        });
        let task = task.clone();
        let uniforms = stages.uniforms().map(|(name, buffer)| (name, buffer.clone()));
        let uniforms = borrowed(&uniforms);
        let buffers = [call.buffers, &uniforms, &[("task", &task), ("tasks", &task)]].concat();
        let own = call.flags.iter().map(|&(name, on)| (name, Switch::Flag(on)));
        let switches: Vec<(&str, Switch)> = own.chain(stages.switches()).collect();
        let (pipeline, layout) = self.pipelines.compute(device, call.stage, &switches)?;
        let bind_group = stages.bind_groups.bind(device, &layout, &buffers, call.textures);
        Ok(Dispatch { pipeline, bind_group, workgroups: Workgroups::Grid(call.workgroups) })
    }

    /// Adds a timed pass, if it has any dispatches.
    pub fn add_pass(&mut self, commands: &mut Commands, (stage, dispatches): Pass) {
        if !dispatches.is_empty() {
            let timestamps = self.timer.and_then(|timer| timer.of_raster_pass(self.passes.len()));
            commands.compute(&format!("{stage:?}"), timestamps, vec![dispatches]);
            self.passes.push(stage);
        }
    }
}

/// Dispatches that run one after another, and the stage whose time they count towards.
pub type Pass = (RasterStage, Vec<Dispatch>);

/// What one dispatch has of its own.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub stage: (&'a Shader, &'static str),
    pub workgroups: [u32; 2],
    pub buffers: &'a [Named<'a>],
    pub task: RasterTask,
    pub flags: &'a [(&'static str, bool)],
    pub textures: &'a [NamedTexture<'a>],
}

impl<'a> Call<'a> {
    pub fn new(shader: &'a Shader, workgroups: [u32; 2], buffers: &'a [Named<'a>], task: RasterTask) -> Self {
        Self { stage: (shader, "main"), workgroups, buffers, task, flags: &[], textures: &[] }
    }
}

pub fn borrowed<'a, const N: usize>(buffers: &'a [(&'static str, wgpu::Buffer); N]) -> [Named<'a>; N] {
    buffers.each_ref().map(|(name, buffer)| (*name, buffer))
}

/// A buffer that is made anew when it is too small, or far too large.
#[derive(Debug, Default)]
pub struct Scratch(Option<wgpu::Buffer>);

impl Scratch {
    pub fn sized(&mut self, device: &wgpu::Device, name: &str, bytes: u64) -> wgpu::Buffer {
        self.0.take_if(|buffer| buffer.size() < bytes || buffer.size() > 4 * bytes + (1 << 20));
        let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_DST;
        self.0.get_or_insert_with(|| buffer(device, name, bytes.max(128), usage)).clone()
    }
}
