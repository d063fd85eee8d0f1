//! The window of `view` and `demo`.
//!
//! `window` runs the event loop and `gpu` draws. Between them, [`Viewer`] holds all the state and
//! knows neither winit nor wgpu: `input` and `ui` change it, from egui's events.

mod content;
mod files;
mod gpu;
mod input;
mod marks;
mod names;
mod rig;
mod settings;
mod state;
#[cfg(test)]
#[path = "../../../../tests/support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;
mod ui;
mod window;

use std::path::PathBuf;

use anyhow::anyhow;
use files::Reader;
pub use marks::add_controls;
pub use names::unused_name;
use settings::Settings;
use state::Viewer;

use crate::{
    demo::Demo,
    flags::{CameraFlags, DrawFlags, InputFlags, QualityFlags, StyleFlags},
};

#[derive(clap::Args)]
pub struct Args {
    /// Curve files, with later ones on top; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    quality: QualityFlags,
    #[command(flatten)]
    camera: CameraFlags,
    #[command(flatten)]
    style: StyleFlags,
    #[command(flatten)]
    draw: DrawFlags,
    #[command(flatten)]
    input: InputFlags,
}

/// Why no window can be opened.
#[derive(Debug, thiserror::Error)]
#[error("cannot open a window: {0}")]
pub struct NoWindow(String);

pub fn run(args: Args) -> anyhow::Result<()> {
    let size = args.camera.size;
    window::run(open(args)?, size, None).map_err(|error| match error.is::<NoWindow>() {
        true => anyhow!("{error}. `splinecast render FILE -o OUT.png` draws a file without one"),
        false => error,
    })
}

/// Fails with [`NoWindow`] where there is no display, or no adapter to draw on it.
pub fn show_demo(demo: &'static Demo, strands: Option<u32>, size: Option<[u32; 2]>) -> anyhow::Result<()> {
    let mut viewer = Viewer::new(Reader::default(), Settings::default());
    viewer.strands = strands;
    window::run(viewer, size, Some(demo))
}

fn open(args: Args) -> anyhow::Result<Viewer> {
    let settings = Settings::of(&args.draw, &args.quality);
    let reader = Reader { input: args.input, style: args.style, background: args.draw.background };
    let mut viewer = Viewer::new(reader, settings);
    viewer.watch = files::Watch::of(&args.files);
    viewer.content = viewer.reader.read(&args.files)?;
    let content = &mut viewer.content;
    if args.camera.asks_for_framing() || args.camera.given(content.orientation).is_some() {
        let size = args.camera.size.unwrap_or(window::CANVAS_SIZE);
        let camera = args.camera.camera(content.scene(), content.orientation, size.into());
        viewer.rig = Some(rig::Rig::of(&camera, size.into(), content)?);
    }
    Ok(viewer)
}
