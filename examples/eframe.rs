//! Two views of one scene in an eframe application. Hover over a curve to see where you are on it, and click to paint it.
//!
//! With a path as its argument, it saves its window there as a PNG and leaves.

use eframe::egui::{self, CentralPanel, ViewportCommand};
use splinecast::{Color, Curve, DrawOptions, Error, Framing, Image, Scene, Shading, Side, Stroke, widget::Canvas};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut scene = rope()?;
    let mut canvases = [Canvas::default(), Canvas::default()];
    canvases[0].options = DrawOptions::default().with_shading(Shading::Tubes);
    canvases[1].framing = Framing::default().with_side(Side::Top).with_orthographic(true);
    let mut picture: Option<String> = std::env::args().nth(1);

    let viewport = egui::ViewportBuilder::default().with_inner_size([800.0, 440.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    eframe::run_ui_native("splinecast in eframe", options, move |ui, frame| {
        let state = frame.wgpu_render_state().expect("eframe draws with wgpu");
        CentralPanel::default().show(ui, |ui| {
            ui.columns(2, |columns| {
                for (ui, canvas) in columns.iter_mut().zip(&mut canvases) {
                    if let Err(error) = view(ui, state, canvas, &mut scene) {
                        eprintln!("{error}");
                        std::process::exit(1);
                    }
                }
            });
        });
        let is_drawn =
            |canvas: &Canvas| canvas.view().is_some_and(|view| view.stats().is_some() && !view.needs_another_frame());
        if let Some(path) = picture.take_if(|_| canvases.iter().all(is_drawn)) {
            save_and_leave(ui.ctx().clone(), path);
        }
    })?;
    Ok(())
}

fn view(
    ui: &mut egui::Ui,
    state: &eframe::egui_wgpu::RenderState,
    canvas: &mut Canvas,
    scene: &mut Scene,
) -> Result<(), Error> {
    let shown = canvas.show(ui, state, scene)?;
    if let Some(hit) = shown.hovered {
        shown.response.on_hover_text_at_pointer(format!("curve {} at t = {:.2}", hit.curve().index(), hit.t()));
    }
    if let Some(hit) = shown.clicked {
        scene.set_stroke(hit.curve(), scene.stroke(hit.curve())?.clone().with_color(Color::rgb(230, 60, 40)))?;
    }
    Ok(())
}

/// Strands that wind round a ring.
fn rope() -> Result<Scene, Error> {
    let mut scene = Scene::new();
    for strand in 0..7u8 {
        let point = |step: u8| {
            let round = std::f64::consts::TAU * f64::from(step) / 36.0;
            let (across, up) = (2.0 * round + std::f64::consts::TAU * f64::from(strand) / 7.0).sin_cos();
            [(3.0 + across) * round.cos(), up, (3.0 + across) * round.sin()]
        };
        let color = Color::rgb(30 + 12 * strand, 90 + 20 * strand, 200 - 14 * strand);
        scene.add(Curve::catmull_rom_closed((0..36).map(point))?, Stroke::world(0.3).with_color(color))?;
    }
    Ok(scene)
}

fn save_and_leave(context: egui::Context, path: String) {
    context.clone().request_screenshot(move |shot| {
        let size = [shot.width() as u32, shot.height() as u32];
        let image = Image::from_rgba(size, shot.as_raw().to_vec()).expect("a screenshot has four bytes per pixel");
        image.save_png(path).expect("the picture can be saved");
        context.send_viewport_cmd(ViewportCommand::Close);
    });
}
