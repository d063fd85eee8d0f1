//! Remakes the figures of `docs/gallery.md`: `tubes`, `slab`, `trajectories`, `attractor` and `hair`, and the
//! finished `bundle`, `groom`, `tracks`, `series` and `trails`; and the panels of `docs/shading.md` and `docs/values.md`:
//! `lights`, `occlusions`, `densities` and `values`.
//!
//! `cargo run --release --example figures [-- NAME [OUT.png]]`

mod anatomy;
mod finished;
mod flows;
mod hair;
mod island;
mod panels;
mod tracts;
mod weather;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use fastrand::Rng;
use glam::DVec3;
use splinecast::{Color, Colormap, Density, DrawOptions, Framing, Headless, Image, Scene, Shading};

const SIZE: [u32; 2] = [1280, 800];
const NAMES: [&str; 5] = ["tubes", "slab", "trajectories", "attractor", "hair"];
const NIGHT: Color = Color::rgb(14, 16, 22);

fn main() -> Result<()> {
    let (chosen, output) = (std::env::args().nth(1), std::env::args_os().nth(2).map(PathBuf::from));
    let headless = Headless::new()?;
    let names: Vec<&str> = NAMES.into_iter().chain(finished::NAMES).chain(panels::NAMES).collect();
    for name in chosen.as_deref().map_or(names.clone(), |name| vec![name]) {
        let in_docs = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("docs/images/figure-{name}.png"));
        let path: PathBuf = output.clone().unwrap_or(in_docs);
        if finished::NAMES.contains(&name) {
            finished::save(name, &headless, &path)?;
        } else {
            draw(name, &headless)?.with_context(|| format!("`{name}` is not one of {names:?}"))?.save_png(path)?;
        }
    }
    Ok(())
}

fn draw(name: &str, headless: &Headless) -> Result<Option<Image>> {
    let Some((scene, options, framing)) = figure(name)? else { return panels::draw(name, headless) };
    let camera = framing.with_insets(options.insets(&scene, SIZE)?).camera(&scene, SIZE);
    Ok(Some(headless.clone().with_options(options).render(&scene, &camera, SIZE)?))
}

fn figure(name: &str) -> Result<Option<(Scene, DrawOptions, Framing)>> {
    let (plain, upright) = (DrawOptions::default(), Framing::default().with_up_axis([0.0, 0.0, 1.0]).with_fov(22.0));
    let tubes = plain.clone().with_background(NIGHT).with_shading(Shading::Tubes).with_occlusion(0.9);
    Ok(Some(match name {
        "tubes" => (tracts::scene()?, tubes, upright.with_angles(58.0, 16.0)),
        "slab" => (tracts::scene()?, tubes.with_keep("y", -38.0, 4.0), upright.with_angles(14.0, 8.0)),
        "trajectories" => {
            (flows::drifters()?, plain.with_color_by("speed (m/s)").with_colorbar(true), Framing::default())
        }
        "attractor" => {
            let options = plain.with_background(Color::BLACK).with_colormap(Colormap::named("inferno")?);
            (flows::lorenz()?, options.with_density(Density::Equalized), upright.with_angles(30.0, 0.0))
        }
        "hair" => {
            let options = plain.with_background(NIGHT).with_shading(Shading::Hair).with_occlusion(1.0);
            (hair::scene()?, options, upright.with_angles(20.0, 10.0))
        }
        _ => return Ok(None),
    }))
}

/// Roughly normal, with a deviation of 1 along each axis.
fn scatter(random: &mut Rng) -> DVec3 {
    (0..3).map(|_| 2.0 * DVec3::new(random.f64(), random.f64(), random.f64()) - 1.0).sum()
}
