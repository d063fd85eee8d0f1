//! The render command.

use std::path::{Path, PathBuf};

use anyhow::Context;
use splinecast::{Scene, io::Document};

use super::output::Picture;
use crate::flags::{BackendFlag, CameraFlags, DrawFlags, InputFlags, Orientation, QualityFlags, StyleFlags, name_of};

#[derive(clap::Args)]
pub struct Args {
    /// Curve files, with later ones on top; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The picture to write; `-` is standard output
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    #[command(flatten)]
    quality: QualityFlags,
    #[command(flatten)]
    backend: BackendFlag,
    #[command(flatten)]
    camera: CameraFlags,
    #[command(flatten)]
    style: StyleFlags,
    #[command(flatten)]
    draw: DrawFlags,
    #[command(flatten)]
    input: InputFlags,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let picture = Picture::at(&args.output)?;
    let mut scene = Scene::new();
    let mut first: Option<(Orientation, Option<String>)> = None;
    for file in &args.files {
        let mut document = InputFlags::read_with(file, args.input.options().with_background(args.draw.background()))?;
        args.style.apply(&mut document);
        document.add_to(&mut scene).map_err(|error| error.in_file(name_of(file)))?;
        let (orientation, units) = first.get_or_insert((Orientation::of(&document), document.units().map(Into::into)));
        note_mismatch(file, &document, *orientation, units.as_deref());
    }
    args.draw.add_overlays(&mut scene)?;
    let viewport = args.draw.scaled(args.camera.viewport());
    let camera = args.camera.camera(&scene, first.unwrap_or_default().0, viewport);
    let headless = args.backend.headless()?.with_options(args.draw.options().with_quality(args.quality.in_pixels()));
    let names = || args.files.iter().map(|file| name_of(file)).collect::<Vec<String>>().join(", ");
    picture.write(&headless.render(&scene, &camera, viewport).with_context(names)?)
}

/// All files share the first one's coordinates.
fn note_mismatch(file: &Path, document: &Document, orientation: Orientation, units: Option<&str>) {
    if document.y_down() != (orientation == Orientation::YDown) {
        log::warn!("{}: its y axis runs against the first file's, so it appears upside down", name_of(file));
    }
    if let Some((own, first)) = document.units().zip(units).filter(|(own, first)| own != first) {
        log::warn!("{}: it is in {own} and the first file in {first}; --units converts both", name_of(file));
    }
}
