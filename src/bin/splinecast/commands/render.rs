//! The render command.

use std::path::PathBuf;

use anyhow::Context;
use splinecast::picture::{ContextOptions, Picture};

use super::{film::Film, npy, target::Target};
use crate::{
    flags::{BackendFlag, InputFlags, name_of, read_all},
    progress::Progress,
    report::Usage,
};

#[derive(clap::Args)]
pub struct Args {
    /// Curve files, with later ones on top; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// A PNG, or files where it has %d or %04d; a video (.mp4, .webm, .gif); or with --density an .npy file of
    /// the sums. `-` is standard output
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    #[command(flatten)]
    backend: BackendFlag,
    #[command(flatten)]
    picture: Picture,
    #[command(flatten)]
    context: ContextOptions,
    #[command(flatten)]
    input: InputFlags,
}

/// Where the result goes. It is opened before the work, so that a bad path fails at once.
enum Output {
    Sums(Target),
    Frames(Film),
}

impl Args {
    fn open_output(&self) -> anyhow::Result<Output> {
        if !npy::is_named_by(&self.output) {
            return Film::open(&self.output, &self.picture).map(Output::Frames);
        }
        if self.picture.look.density.is_none() || self.picture.motion.frame_count().is_some() {
            let problem = "an .npy file holds the sums of one still picture, so it needs --density, and takes no --turntable or --animate";
            return Err(Usage(format!("{}: {problem}", self.output.display())).into());
        }
        Target::open(&self.output).map(Output::Sums)
    }
}

pub fn run(mut args: Args) -> anyhow::Result<()> {
    let output = args.open_output()?;
    if let Output::Sums(_) = output {
        args.picture.annotation = Default::default();
    }
    let picture = &args.picture;
    let names = args.files.iter().map(|file| name_of(file)).collect::<Vec<String>>().join(", ");
    let named = || names.clone();
    let context = args.context.open()?;
    let files = read_all(&args.files, &args.input.options().with_background(picture.look.background()))?;
    // Framing a large scene builds its tree, which takes longer than the first frame.
    let progress = Progress::new("drawing".into(), picture.motion.frame_count().map_or(1, |count| count as usize));
    let figure = picture.figure(files.content(&files.to_scene()?)).with_context(named)?.with_context(context);
    drop(files);
    figure.notices.iter().for_each(|notice| log::warn!("{names}: {notice}"));

    let viewport = picture.viewport();
    let cameras = figure.cameras(viewport).with_context(named)?;
    let headless = args.backend.headless()?;
    match output {
        Output::Sums(target) => {
            let sums = figure.density(&headless, &cameras[0], viewport).with_context(named)?;
            npy::write(target, viewport.size(), &sums)
        }
        Output::Frames(film) => {
            let frames = figure.frames(&headless, &cameras, viewport).map(|frame| frame.with_context(named));
            film.write(progress.bar.wrap_iter(frames))
        }
    }
}
