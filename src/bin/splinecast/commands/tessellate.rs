//! The tessellate command.

use std::{ops::ControlFlow, path::PathBuf};

use anyhow::Context;
use splinecast::{
    Polylines,
    picture::{CameraOptions, QualityOptions},
};

use super::strips::{StripFlags, Strips};
use crate::flags::{BackendFlag, InputFlags, JoinFlags, name_of};

#[derive(clap::Args)]
pub struct Args {
    /// A curve file; `-` is standard input
    file: PathBuf,
    #[command(flatten)]
    output: StripFlags,
    #[command(flatten)]
    quality: QualityOptions,
    #[command(flatten)]
    backend: BackendFlag,
    #[command(flatten)]
    join: JoinFlags,
    #[command(flatten)]
    camera: CameraOptions,
    #[command(flatten)]
    input: InputFlags,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (destination, name) = (args.output.open()?, name_of(&args.file));
    let document = args.join.apply(args.output.select_values(args.input.read(&args.file)?, &destination))?;
    let scene = document.to_scene().map_err(|error| error.in_file(&name))?;
    let detail = args.quality.detail(&scene, &args.camera, &document)?;
    let headless = args.backend.headless()?;
    destination.save_strips(&document, |strips| {
        let mut written = Ok(());
        let tessellated = headless.tessellate_in_batches(&scene, detail, |batch, continues| {
            written = write(batch, continues, strips);
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        written.and(tessellated.context(name))
    })
}

fn write(batch: &Polylines, continues: bool, strips: &mut Strips<'_, '_>) -> anyhow::Result<()> {
    for (index, strip) in batch.strips().enumerate() {
        if index > 0 || !continues {
            strips.begin(strip.curve().index() as usize);
        }
        strip.vertices().try_for_each(|(point, t)| strips.vertex(t, &point))?;
    }
    Ok(())
}
