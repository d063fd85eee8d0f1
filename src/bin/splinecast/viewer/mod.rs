//! The viewer command.

mod names;

use splinecast::{Color, CurveId, Framing, Scene, Stroke};

pub use names::unused_name;

use crate::{demo::Demo, flags::Orientation};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> anyhow::Result<()> {
    anyhow::bail!("this command is not built yet")
}

/// Why no window can be opened.
#[derive(Debug, thiserror::Error)]
#[error("cannot open a window: {0}")]
pub struct NoWindow(String);

pub fn show_demo(_: &'static Demo, _: Option<u32>, _: Option<[u32; 2]>) -> anyhow::Result<()> {
    Err(NoWindow("the viewer is not built yet".into()).into())
}

pub fn framing(_: Orientation) -> Framing {
    Framing::default()
}

pub fn add_controls(scene: &mut Scene, _: Color) -> Result<(), splinecast::Error> {
    let ids: Vec<CurveId> = scene.iter().map(|(id, ..)| id).collect();
    scene.add_control_polygons(&ids, &Stroke::pixels(1.0).with_color([128, 128, 128]))?;
    scene.add_control_points(&ids, 11.0, Color::WHITE).map(drop)
}
