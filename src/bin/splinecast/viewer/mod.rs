//! The window of `view` and `demo`.
//!
//! `state` holds the [`Viewer`], which needs neither a window nor a device, and the modules round it add
//! its methods. `input` and `ui` change it from egui's events, `gpu` draws it, and `window` runs
//! the event loop. The picture is the library's [`Canvas`](splinecast::widget::Canvas).

mod action;
mod cached;
mod camera;
mod choosing;
mod command;
mod content;
mod controls;
mod dialog;
mod draft;
mod editing;
mod gpu;
mod handle;
mod input;
mod jobs;
mod marks;
mod names;
mod opening;
mod outline;
mod picture;
mod pointer;
mod points;
mod saving;
mod selection;
mod settings;
mod shown;
mod source;
mod state;
#[cfg(test)]
mod tests;
mod theme;
mod ui;
mod watch;
mod window;

use std::{path::PathBuf, time::Duration};

use anyhow::anyhow;
pub use controls::add_controls;
pub use names::unused_name;
use settings::Settings;
use state::Viewer;
pub use window::NoWindow;

use crate::{
    demo::Demo,
    files::Reader,
    flags::{CameraFlags, DrawFlags, InputFlags, QualityFlags, StyleFlags, TurntableFlags, Typed},
};

/// Files that take longer are read while the window is open.
const QUICK_READ: Duration = Duration::from_millis(300);

#[derive(clap::Args)]
pub struct Args {
    /// Curve files, with later ones on top; `-` is standard input. With none, the window starts empty
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    quality: QualityFlags,
    #[command(flatten)]
    camera: CameraFlags,
    #[command(flatten)]
    turntable: TurntableFlags,
    #[command(flatten)]
    style: Typed<StyleFlags>,
    #[command(flatten)]
    draw: DrawFlags,
    #[command(flatten)]
    input: Typed<InputFlags>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (size, has_files) = (args.camera.size, !args.files.is_empty());
    let mut viewer = open(args)?;
    viewer.wait_for_loading(QUICK_READ);
    let shown = if viewer.fatal.is_none() { window::run(&mut viewer, size, None) } else { Ok(()) };
    let has_no_window = shown.as_ref().is_err_and(|error| error.is::<NoWindow>());
    if has_no_window && has_files {
        // What is wrong with the files comes first.
        viewer.wait_for_loading(Duration::MAX);
    }
    viewer.fatal.take().map_or(Ok(()), Err)?;
    shown.map_err(|error| match has_no_window {
        true => anyhow!("{error}. `splinecast render FILE -o OUT.png` draws a file without one"),
        false => error,
    })
}

/// Fails with [`NoWindow`] where there is no display, or no adapter to draw on it.
pub fn show_demo(demo: &'static Demo, strands: Option<u32>, size: Option<[u32; 2]>) -> anyhow::Result<()> {
    let mut viewer = Viewer::new(Reader::default(), Settings::default());
    (viewer.strands, viewer.is_starting) = (strands, true);
    window::run(&mut viewer, size, Some(demo))
}

fn open(args: Args) -> anyhow::Result<Viewer> {
    let Args { files, quality, camera, turntable, style, draw, input } = args;
    draw.check()?;
    let mut viewer = Viewer::new(Reader::new(input.flags, style.flags, &draw), Settings::of(&draw, &quality));
    (viewer.reader_words, viewer.mapping) = (input.words + &style.words, draw.mapping);
    (viewer.camera_flags, viewer.turntable_flags) = (camera.for_framing(), turntable);
    viewer.start(files, move |viewer| {
        // This also refuses an unusable camera.
        if camera.asks_for_framing() || camera.is_given() {
            let viewport = camera.size.unwrap_or(window::CANVAS_SIZE).into();
            let (scene, insets) = (viewer.shown(), viewer.insets(viewport)?);
            viewer.look_through(
                &camera.cameras(&scene, viewer.content.header(), viewport, turntable, insets),
                viewport,
            )?;
            viewer.canvas.navigator.take_if(|_| !camera.is_given());
            viewer.framed = false;
        }
        Ok(())
    });
    Ok(viewer)
}
