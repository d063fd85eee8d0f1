//! The window of `view` and `demo`.
//!
//! `state` holds the [`Viewer`], which needs neither a window nor a device. Its parts are the user's `work`, what is
//! `shown` of it, the `stage` with its camera, the `editor`, the `panel`, the `jobs` and the `status`. `input` and `ui`
//! change them from egui's events, `gpu` draws them, and `window` runs the event loop. The picture is the library's
//! [`Canvas`](splinecast::widget::Canvas), and the library's [`Picture`] describes it.

mod action;
mod annotation;
mod cached;
mod choosing;
mod command;
mod content;
mod dialog;
mod draft;
mod editor;
mod export;
mod glimpse;
mod gpu;
mod handle;
mod input;
mod jobs;
mod marks;
mod names;
mod opening;
mod outline;
mod panel;
mod pointer;
mod points;
mod reader;
mod saving;
mod selection;
mod shown;
mod sieve;
mod source;
mod stage;
mod state;
mod status;
mod surroundings;
#[cfg(test)]
mod tests;
mod theme;
mod ui;
mod values;
mod watch;
mod window;
mod work;

use std::{path::PathBuf, time::Duration};

use anyhow::anyhow;
pub use names::unused_name;
use splinecast::{
    Backend, Color,
    io::{Space, WriteOptions},
    picture::{ContextOptions, InputOptions, Picture},
};
use state::Viewer;
pub use window::NoWindow;

use crate::{demo::Demo, flags::BackendFlag};

/// Files that take longer are read while the window is open.
const QUICK_READ: Duration = Duration::from_millis(300);

#[derive(clap::Args)]
pub struct Args {
    /// Curve files, with later ones on top; `-` is standard input. With none, the window starts empty
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The NIfTI volume or tractogram whose space a saved .trk or .trx states, where the source has none
    #[arg(long, value_name = "FILE")]
    reference: Option<PathBuf>,
    #[command(flatten)]
    backend: BackendFlag,
    #[command(flatten)]
    picture: Picture,
    #[command(flatten)]
    context: ContextOptions,
    #[command(flatten)]
    input: InputOptions,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let size = args.picture.camera.size;
    let has_files = !args.files.is_empty();
    let mut viewer = open(args)?;
    viewer.wait_for_loading(QUICK_READ);
    let shown = if viewer.life.fatal.is_none() { window::run(&mut viewer, size, None) } else { Ok(()) };
    let has_no_window = shown.as_ref().is_err_and(|error| error.is::<NoWindow>());
    if has_no_window && has_files {
        // What is wrong with the files comes first.
        viewer.wait_for_loading(Duration::MAX);
    }
    viewer.life.fatal.take().map_or(Ok(()), Err)?;
    shown.map_err(|error| match has_no_window {
        true => anyhow!("{error}. `splinecast render FILE -o OUT.png` draws a file without one"),
        false => error,
    })
}

/// Fails with [`NoWindow`] where there is no display, or no adapter to draw on it.
pub fn show_demo(
    demo: &'static Demo,
    strands: Option<u32>,
    size: Option<[u32; 2]>,
    backend: Backend,
) -> anyhow::Result<()> {
    let mut viewer = Viewer::new(backend);
    viewer.panel.strands = strands;
    viewer.life.is_starting = true;
    window::run(&mut viewer, size, Some(demo))
}

fn open(args: Args) -> anyhow::Result<Viewer> {
    let Args { files, reference, backend, mut picture, context, input } = args;
    // A window has nothing behind it.
    let opaque = |color: Color| color.with_alpha(1.0);
    picture.look.background = picture.look.background.filter(|color| color.alpha() > 0.0).map(opaque);
    let mut viewer = Viewer::new(backend.chosen()?);
    if let Some(file) = reference {
        viewer.write_options = WriteOptions::default().with_reference(Space::open(file)?);
    }
    viewer.reader.input = input;
    viewer.reader.background = picture.look.background;
    viewer.work.picture = picture;
    let read = context.read()?;
    // A slice that misses its volume is an error here, as it is in `render`.
    context.context(&read)?;
    viewer.work.surroundings.add(context, read);
    viewer.start(files, |viewer| {
        let sight = viewer.sight();
        let work = &mut viewer.work;
        // The panel edits numbers, so dates become those.
        work.picture = work.content.as_picture(work.content.scene(), |content| work.picture.resolved(content))?;
        work.playback.is_playing = true;
        let camera = &mut work.picture.camera;
        if camera.is_given() {
            let viewport = camera.size.unwrap_or(window::CANVAS_SIZE).into();
            let mut cameras = sight.figure.cameras(viewport)?;
            cameras.dedup();
            viewer.stage.look_through(&cameras, viewport, &sight)?;
            viewer.stage.is_framed = false;
        }
        *camera = camera.for_framing();
        Ok(())
    });
    Ok(viewer)
}
