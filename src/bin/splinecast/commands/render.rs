//! The render command.

use std::path::PathBuf;

use anyhow::Context;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use splinecast::{Color, DrawOptions, Scene, io::PngOptions};

use super::{
    npy,
    picture::{Picture, numbered},
    target::Target,
};
use crate::{
    files::{Merged, Reader},
    flags::{
        BackendFlag, CameraFlags, DrawFlags, InputFlags, QualityFlags, StyleFlags, TurntableFlags, name_of, values,
    },
    overlays,
    report::Usage,
};

#[derive(clap::Args)]
pub struct Args {
    /// Curve files, with later ones on top; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The picture to write, or with --density an .npy file of the sums; `-` is standard output
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    /// The dots per inch that the PNG states, which set its size in print
    #[arg(long, value_parser = values::positive)]
    dpi: Option<f64>,
    #[command(flatten)]
    quality: QualityFlags,
    #[command(flatten)]
    backend: BackendFlag,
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
    let numbered = |frame: usize| numbered(&args.output, frame).filter(|_| args.turntable.frames.is_some());
    let is_array = npy::is_named_by(&args.output);
    if is_array && (args.draw.density.is_none() || args.turntable.frames.is_some()) {
        let problem = "an .npy file holds the sums of one picture, so it needs --density, and takes no --turntable";
        return Err(Usage(format!("{}: {problem}", args.output.display())).into());
    }
    let picture = if is_array {
        Picture(Target::open(&args.output)?)
    } else {
        Picture::at(numbered(0).as_ref().unwrap_or(&args.output))?
    };
    let mut png = args.dpi.into_iter().fold(PngOptions::default(), PngOptions::with_dpi);
    if let (Some(frames), None) = (args.turntable.frames, numbered(0)) {
        png = png.with_animation(frames, args.turntable.fps());
    }
    png.validate().map_err(|error| Usage(error.to_string()))?;
    let viewport = args.draw.scaled(args.camera.viewport());
    args.camera.check_margin(viewport, args.draw.scale_factor.unwrap_or(1.0))?;
    args.draw.check()?;

    let reader = Reader::new(args.input, args.style, &args.draw);
    let Merged { scene: bare, document } = reader.read(&args.files)?;
    let names = || args.files.iter().map(|file| name_of(file)).collect::<Vec<String>>().join(", ");
    for notice in args.draw.mapping.notices(&bare).with_context(names)? {
        log::warn!("{}: {notice}", names());
    }
    let mut scene = bare.clone();
    scene.add_controls(args.draw.control_polygon, args.draw.control_points)?;
    let insets = args.draw.options().with_colorbar(args.draw.mapping.colorbar && !is_array).insets(&bare, viewport)?;
    let cameras = args.camera.cameras(&scene, &document, viewport, args.turntable, insets);
    drop(document);
    // Values would colour and cut the overlays too, so those then get a picture of their own.
    let mut apart: Option<Scene> = None;
    if scene.len() > bare.len() && (args.draw.mapping.is_used() || args.draw.density.is_some()) {
        apart = Some(overlays::added(std::mem::replace(&mut scene, bare.clone()), &bare)?);
    }

    let headless = args.backend.headless()?.with_options(args.draw.options().with_quality(args.quality.in_pixels()));
    if is_array {
        let sums = headless.density(&scene, &cameras[0], viewport).with_context(names)?;
        return npy::write(picture.0, viewport.size(), &sums);
    }
    let clear = headless.clone().with_options(DrawOptions::default().with_background(Color::TRANSPARENT));
    let mut tops = apart.iter().flat_map(|overlays| clear.render_frames(overlays, &cameras, viewport));
    let frames = headless.render_frames(&scene, &cameras, viewport).map(|frame| match tops.next() {
        Some(top) => frame?.with_overlay(&top?),
        None => frame,
    });
    let frames = frames.map(|frame| frame.with_context(names));
    let frames = progress(cameras.len()).wrap_iter(frames);
    if numbered(0).is_none() {
        return picture.write_frames(viewport.size(), &png, frames);
    }
    for (path, frame) in (0..).map_while(numbered).zip(frames) {
        Picture::at(&path)?.write_frames(viewport.size(), &png, [frame])?;
    }
    Ok(())
}

/// The bar shows only on a terminal, and only for several frames.
fn progress(frames: usize) -> ProgressBar {
    if frames == 1 {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("frame {pos} of {len} {wide_bar} {eta} left");
    let bar = ProgressBar::new(frames as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    bar.tick();
    bar.with_finish(ProgressFinish::AndClear)
}
