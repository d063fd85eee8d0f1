//! The window of `view` and `demo`.
//!
//! `state` holds the [`Viewer`], which knows neither winit nor wgpu, and the modules round it add
//! its methods. `input` and `ui` change it from egui's events, `gpu` draws it, and `window` runs
//! the event loop.

mod action;
mod camera;
mod content;
mod controls;
mod gpu;
mod handle;
mod input;
mod jobs;
mod marks;
mod names;
mod pointer;
mod saving;
mod settings;
mod state;
#[cfg(test)]
mod tests;
mod theme;
mod ui;
mod watch;
mod window;

use std::path::PathBuf;

use anyhow::anyhow;
use content::Content;
pub use controls::add_controls;
pub use names::unused_name;
use settings::Settings;
use state::Viewer;
use watch::Watch;
pub use window::NoWindow;

use crate::{
    demo::Demo,
    files::Reader,
    flags::{CameraFlags, DrawFlags, InputFlags, QualityFlags, StyleFlags, TurntableFlags},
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
    turntable: TurntableFlags,
    #[command(flatten)]
    style: StyleFlags,
    #[command(flatten)]
    draw: DrawFlags,
    #[command(flatten)]
    input: InputFlags,
}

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
    args.draw.check()?;
    let reader = Reader::new(args.input, args.style, &args.draw);
    let mut viewer = Viewer::new(reader, settings);
    viewer.watch = Watch::of(&args.files);
    viewer.content = Content::read(&viewer.reader, args.files)?;
    viewer.mapping = args.draw.mapping;
    viewer.note_values()?;
    (viewer.camera_flags, viewer.turntable_flags) = (args.camera.for_framing(), args.turntable);
    // This also refuses an unusable camera before a window opens.
    if args.camera.asks_for_framing() || args.camera.is_given() {
        let viewport = args.camera.size.unwrap_or(window::CANVAS_SIZE).into();
        let (content, insets) = (&viewer.content, viewer.insets(viewport)?);
        let cameras = args.camera.cameras(content.scene(), &content.header, viewport, args.turntable, insets);
        viewer.look_through(&cameras, viewport)?;
        viewer.framed = !args.camera.is_given();
    }
    Ok(viewer)
}
