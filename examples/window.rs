//! The least that a host needs: one curve in a winit window, with a control point that moves.
//!
//! `cargo run --example window [-- OUT.png]`

mod common;

use anyhow::Result;
use common::{Example, Frame, Gpu};
use splinecast::{
    Camera, Curve, CurveId, Scene, Stroke, Viewport,
    gpu::{GpuScene, Renderer, Target, View, wgpu},
};

struct Wave {
    scene: Scene,
    curve: CurveId,
    uploaded: GpuScene,
    view: View,
}

impl Example for Wave {
    fn new(gpu: &Gpu) -> Result<Self> {
        let mut scene = Scene::new();
        let curve = Curve::catmull_rom_through([[0, 0], [2, 2], [4, 0], [6, -2], [8, 0]])?;
        let curve = scene.add(curve, Stroke::pixels(6.0).with_color([0, 128, 128]))?;
        let renderer = Renderer::new(&gpu.device, Target::new(gpu.format))?;
        Ok(Self { scene, curve, uploaded: GpuScene::new(), view: View::new(&gpu.device, &renderer) })
    }

    fn draw(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, frame: &Frame) -> Result<()> {
        self.scene.set_control_point(self.curve, 2, [4.0, -2.0 * frame.seconds.sin()])?;
        let camera = Camera::flat([-1, -3], [9, 3]);
        let viewport = Viewport::new(frame.size).with_scale_factor(frame.scale_factor);

        self.uploaded.sync(&gpu.device, &gpu.queue, &self.scene)?;
        self.view.prepare(&gpu.device, &gpu.queue, encoder, &self.uploaded, &camera, viewport)?;
        self.view.render(&mut frame.begin_pass(encoder, 1.0));
        Ok(())
    }
}

fn main() -> Result<()> {
    common::run::<Wave>("A curve in a window")
}
