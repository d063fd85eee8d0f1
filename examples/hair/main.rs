//! Hair that the host's own compute shader moves. No point passes through the CPU after the start.
//!
//! `cargo run --example hair [-- OUT.png]`

#[path = "../common/mod.rs"]
mod common;

use anyhow::{Context, Result};
use common::{Example, Frame, Gpu};
use glam::DVec3;
use splinecast::{
    Camera, Curve, LiveCurves, Paint, Scene, Stroke, Viewport,
    gpu::{GpuScene, Renderer, Target, View, wgpu},
};

const STRANDS: u32 = 3000;
const POINTS: u32 = 10;

struct Hair {
    strands: LiveCurves,
    uploaded: GpuScene,
    view: View,
    sway: wgpu::ComputePipeline,
    seconds: wgpu::Buffer,
    bind_group: wgpu::BindGroup,
}

/// A straight strand, out from one of many points spread evenly over the top of a unit sphere.
fn strand(index: u32) -> Result<Curve> {
    let height = 1.0 - 1.2 * (f64::from(index) + 0.5) / f64::from(STRANDS);
    let (sine, cosine) = (2.399_963 * f64::from(index)).sin_cos();
    let root = DVec3::new(cosine, 0.0, sine) * (1.0 - height * height).sqrt() + DVec3::Y * height;
    Ok(Curve::catmull_rom_through((0..POINTS).map(|step| (root * (1.0 + 0.2 * f64::from(step))).to_array()))?)
}

impl Example for Hair {
    fn new(gpu: &Gpu) -> Result<Self> {
        let mut scene = Scene::new();
        let stroke = Stroke::pixels(0.8).with_paint(Paint::Direction).with_opacity(0.6);
        let strands = scene.add_live((0..STRANDS).map(strand).collect::<Result<_>>()?, [0, 0, 0], &stroke)?;
        let mut uploaded = GpuScene::new();
        uploaded.sync(&gpu.device, &gpu.queue, &scene)?;

        let constants = &[("POINTS", f64::from(POINTS))];
        let sway = gpu.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: None,
            layout: None,
            module: &gpu.device.create_shader_module(wgpu::include_wgsl!("sway.wgsl")),
            entry_point: None,
            compilation_options: wgpu::PipelineCompilationOptions { constants, ..Default::default() },
            cache: None,
        });
        let (points, seconds) = (uploaded.live_points(&strands).context("the strands are not synced")?, gpu.uniform(4));
        let bind_group = gpu.bind(&sway.get_bind_group_layout(0), &[points, &seconds]);
        let view = View::new(&gpu.device, &Renderer::new(&gpu.device, Target::new(gpu.format))?);
        Ok(Self { strands, uploaded, view, sway, seconds, bind_group })
    }

    fn draw(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, frame: &Frame) -> Result<()> {
        gpu.queue.write_buffer(&self.seconds, 0, &(frame.seconds as f32).to_ne_bytes());
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&self.sway);
        pass.set_bind_group(0, &self.bind_group, &[]);
        pass.dispatch_workgroups(STRANDS.div_ceil(64), 1, 1);
        drop(pass);
        self.uploaded.mark_moved(&self.strands);

        let camera = Camera::perspective([0.0, 1.0, 6.5], [0.2, -0.1, 0.0]);
        let viewport = Viewport::new(frame.size).with_scale_factor(frame.scale_factor);
        self.view.prepare(&gpu.device, &gpu.queue, encoder, &self.uploaded, &camera, viewport)?;
        self.view.render(&mut frame.begin_pass(encoder, 0.05));
        Ok(())
    }
}

fn main() -> Result<()> {
    common::run::<Hair>("Hair moved by a compute shader")
}
