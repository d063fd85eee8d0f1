//! The validate command.

use std::{io::Write, path::PathBuf};

use anyhow::{Context, ensure};
use splinecast::{
    Backend, Headless, Validation,
    picture::{CameraOptions, QualityOptions},
};

use crate::flags::{InputFlags, name_of};

#[derive(clap::Args)]
pub struct Args {
    /// A curve file; `-` is standard input
    file: PathBuf,
    #[command(flatten)]
    quality: QualityOptions,
    #[command(flatten)]
    camera: CameraOptions,
    #[command(flatten)]
    input: InputFlags,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (document, name) = (args.input.read(&args.file)?, name_of(&args.file));
    let scene = document.to_scene().map_err(|error| error.in_file(&name))?;
    let detail = args.quality.detail(&scene, &args.camera, &document)?;
    let validation = Headless::on(Backend::Gpu)?.validate(&scene, detail).context(name.clone())?;
    let mut lines = vec![format!("vertices: {}", validation.vertex_count())];
    lines.extend(validation.adapter().map(|adapter| format!("adapter: {adapter}")));
    if let Some((curve, t)) = validation.worst_curve().zip(validation.worst_parameter()) {
        let (distance, share) = (validation.worst_distance(), validation.worst_share());
        lines.push(format!("worst distance: {distance:.3e}, which is {share:.3e} of its curve's size"));
        lines.push(format!("worst curve: {} at t = {t}", curve.index()));
    }
    let printed = writeln!(std::io::stdout(), "{}", lines.join("\n"));
    ensure!(validation.passed(), "{name}: a vertex is off by more than {:e} of its curve's size", Validation::LIMIT);
    Ok(printed?)
}
