//! NURBS edges over a host's own mesh, in its multisampled pass and against its depth buffer.
//!
//! `cargo run --example nurbs_edges [-- OUT.png]`

#[path = "../common/mod.rs"]
mod common;
mod mesh;

use std::f64::consts::TAU;

use anyhow::Result;
use common::{Example, Frame, Gpu};
use mesh::Mesh;
use splinecast::{
    Camera, Curve, DepthDirection, DrawOptions, Scene, Stroke, Viewport,
    gpu::{GpuScene, Renderer, Target, View, wgpu},
};

const SAMPLES: u32 = 4;
const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

struct Vase {
    mesh: Mesh,
    edges: GpuScene,
    view: View,
    /// Colour and depth, with the size that they were made for.
    attachments: Option<([u32; 2], [wgpu::TextureView; 2])>,
}

impl Example for Vase {
    fn new(gpu: &Gpu) -> Result<Self> {
        let points = [[0.5, -1.2], [0.6, -1.0], [1.5, -0.3], [0.9, 0.4], [0.2, 0.7], [0.7, 1.2]];
        let profile =
            Curve::nurbs_clamped(3, points)?.with_weights([1.0, 1.0, 0.7, 1.5, 1.0, 1.0])?.with_dimension(3)?;

        let mut scene = Scene::new();
        for turn in 0..12 {
            let meridian = profile.rotated_about_axis([0.0, 1.0, 0.0], TAU * f64::from(turn) / 12.0)?;
            scene.add(meridian, Stroke::pixels(1.5).with_color([30, 50, 80]))?;
        }
        let (rim, ring) = (Stroke::pixels(3.0), Stroke::pixels(2.0).with_color([200, 60, 30]).with_dashes(&[8.0, 6.0]));
        for (t, stroke) in [(0.0, &rim), (1.0 / 3.0, &ring), (2.0 / 3.0, &ring), (1.0, &rim)] {
            let (radius, height) = (profile.point(t)[0], profile.point(t)[1]);
            scene.add(Curve::ellipse([0.0, height, 0.0], [radius, 0.0, 0.0], [0.0, 0.0, radius])?, stroke.clone())?;
        }
        let mut edges = GpuScene::new();
        edges.sync(&gpu.device, &gpu.queue, &scene)?;

        let target =
            Target::new(gpu.format).with_sample_count(SAMPLES).with_depth(DEPTH_FORMAT, DepthDirection::Reversed);
        let mut view = View::new(&gpu.device, &Renderer::new(&gpu.device, target)?);
        // The edges lie on the surface, which would hide half their width.
        view.set_options(DrawOptions::default().with_depth_bias(4.0));
        Ok(Self { mesh: Mesh::revolved(gpu, &profile), edges, view, attachments: None })
    }

    fn draw(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, frame: &Frame) -> Result<()> {
        let (sine, cosine) = (0.3 * frame.seconds).sin_cos();
        let camera = Camera::perspective([3.7 * sine, 1.7, 3.7 * cosine], [0.0, 0.0, 0.0]);
        let viewport = Viewport::new(frame.size).with_scale_factor(frame.scale_factor);
        self.mesh.set_camera(gpu, camera.clip_from_world(viewport, DepthDirection::Reversed)?);
        self.view.prepare(&gpu.device, &gpu.queue, encoder, &self.edges, &camera, viewport)?;

        self.attachments.take_if(|(size, _)| *size != frame.size);
        let (_, [color, depth]) = &*self.attachments.get_or_insert_with(|| {
            (frame.size, [gpu.format, DEPTH_FORMAT].map(|format| gpu.attachment(frame.size, format, SAMPLES)))
        });
        let color =
            wgpu::RenderPassColorAttachment { resolve_target: Some(frame.target), ..common::cleared(color, 1.0) };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(color)],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: depth,
                depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(0.0), store: wgpu::StoreOp::Discard }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        self.mesh.render(&mut pass);
        self.view.render(&mut pass);
        Ok(())
    }
}

fn main() -> Result<()> {
    common::run::<Vase>("NURBS edges over a mesh")
}
