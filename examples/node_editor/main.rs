//! A node editor in egui, whose wires have moving dashes and light up under the pointer. Drag the nodes.
//!
//! `cargo run --example node_editor [-- OUT.png]`

#[path = "../common/mod.rs"]
mod common;
mod graph;
mod wires;

use anyhow::Result;
use common::{Example, Frame, Gpu};
use graph::Graph;
use splinecast::gpu::wgpu;
use winit::{event::WindowEvent, window::Window};
use wires::WireLayer;

/// Where the pointer rests in a saved picture.
const POINTER: egui::Pos2 = egui::pos2(250.0, 175.0);

/// The frame loop that eframe would provide.
struct Editor {
    graph: Graph,
    context: egui::Context,
    input: Option<egui_winit::State>,
    renderer: egui_wgpu::Renderer,
}

impl Editor {
    fn input(&mut self, window: &Window) -> &mut egui_winit::State {
        let (context, scale) = (self.context.clone(), Some(window.scale_factor() as f32));
        self.input
            .get_or_insert_with(|| egui_winit::State::new(context, egui::ViewportId::ROOT, window, scale, None, None))
    }
}

impl Example for Editor {
    fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            graph: Graph::new(WireLayer::new(&gpu.device, gpu.format)?)?,
            context: egui::Context::default(),
            input: None,
            renderer: egui_wgpu::Renderer::new(&gpu.device, gpu.format, Default::default()),
        })
    }

    fn on_event(&mut self, window: &Window, event: &WindowEvent) {
        let _ = self.input(window).on_window_event(window, event);
    }

    fn draw(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, frame: &Frame) -> Result<()> {
        let input = match frame.window {
            Some(window) => self.input(window).take_egui_input(window),
            None => egui::RawInput {
                screen_rect: Some(egui::Rect::from_min_max(
                    egui::Pos2::ZERO,
                    frame.size.map(|side| side as f32).into(),
                )),
                time: Some(frame.seconds),
                events: vec![egui::Event::PointerMoved(POINTER)],
                ..Default::default()
            },
        };
        let mut outcome = Ok(());
        let mut output = self.context.run_ui(input, |ui| outcome = self.graph.show(ui));

        let screen =
            egui_wgpu::ScreenDescriptor { size_in_pixels: frame.size, pixels_per_point: output.pixels_per_point };
        let jobs = self.context.tessellate(output.shapes, output.pixels_per_point);
        for (id, deltas) in output.textures_delta.set.drain() {
            deltas.iter().for_each(|delta| self.renderer.update_texture(&gpu.device, &gpu.queue, id, delta));
        }
        gpu.queue.submit(self.renderer.update_buffers(&gpu.device, &gpu.queue, encoder, &jobs, &screen));
        self.renderer.render(&mut frame.begin_pass(encoder, 0.1).forget_lifetime(), &jobs, &screen);
        output.textures_delta.free.drain().for_each(|id| self.renderer.free_texture(&id));
        outcome
    }
}

fn main() -> Result<()> {
    common::run::<Editor>("Wires in a node editor")
}
