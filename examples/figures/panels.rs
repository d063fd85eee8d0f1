//! One scene in several looks, side by side.

use anyhow::Result;
use splinecast::{Color, Colormap, Curve, Density, DrawOptions, Framing, Headless, Image, Scene, Shading, Stroke};

use crate::{NIGHT, flows, tracts};

const SIZE: [u32; 2] = [400, 320];

pub const NAMES: [&str; 4] = ["lights", "occlusions", "densities", "values"];

/// `None` unless the name is one of [`NAMES`].
pub fn draw(name: &str, headless: &Headless) -> Result<Option<Image>> {
    let plain = DrawOptions::default();
    let upright = Framing::default().with_up_axis([0.0, 0.0, 1.0]).with_fov(22.0);
    let (scene, framing, looks): (Scene, Framing, [DrawOptions; 3]) = match name {
        "lights" => {
            let tubes = plain.clone().with_shading(Shading::Tubes);
            (knot()?, upright.with_angles(0.0, 65.0), [plain, tubes.clone(), tubes.with_light([1.0, -0.4, 0.2])])
        }
        "occlusions" => {
            let flat = plain.with_background(NIGHT);
            let lit = flat.clone().with_shading(Shading::Tubes);
            (tracts::scene()?, upright.with_angles(58.0, 16.0), [flat, lit.clone(), lit.with_occlusion(1.0)])
        }
        "densities" => {
            let options = plain.with_background(Color::BLACK).with_colormap(Colormap::named("inferno")?);
            let scales = [Density::Linear, Density::Log, Density::Equalized];
            (flows::lorenz()?, upright.with_angles(30.0, 0.0), scales.map(|scale| options.clone().with_density(scale)))
        }
        "values" => {
            let coloured = plain.clone().with_color_by("speed").with_colorbar(true);
            let widened = plain.with_width_by("speed", 0.5, 7.0);
            (throws()?, Framing::default(), [coloured.clone(), widened, coloured.with_keep("speed", 6.0, 10.0)])
        }
        _ => return Ok(None),
    };
    let mut panels: Vec<Image> = Vec::new();
    for options in &looks {
        let camera = framing.with_insets(looks[0].insets(&scene, SIZE)?).camera(&scene, SIZE);
        panels.push(headless.clone().with_options(options.clone()).render(&scene, &camera, SIZE)?);
    }
    let row_bytes = 4 * SIZE[0] as usize;
    let row = |y: usize| panels.iter().flat_map(move |panel| &panel.data()[y * row_bytes..][..row_bytes]);
    Ok(Some(Image::from_rgba([3 * SIZE[0], SIZE[1]], (0..SIZE[1] as usize).flat_map(row).copied().collect())?))
}

/// Three strands that wind round a torus.
fn knot() -> Result<Scene> {
    let mut scene = Scene::new();
    for (strand, color) in (0..).zip([[0, 114, 178], [230, 159, 0], [0, 158, 115]]) {
        let points = (0..48).map(|step| {
            let angle = f64::from(step) / 48.0 * std::f64::consts::TAU;
            let (up, out) = (3.0 * angle + f64::from(strand) / 3.0 * std::f64::consts::TAU).sin_cos();
            [(2.0 + 0.6 * out) * angle.cos(), (2.0 + 0.6 * out) * angle.sin(), 0.6 * up]
        });
        scene.add(Curve::catmull_rom_closed(points)?, Stroke::world(0.42).with_color(color))?;
    }
    Ok(scene)
}

/// Balls that are thrown at 12 m/s, at several angles.
fn throws() -> Result<Scene> {
    const GRAVITY: f64 = 9.81;
    let mut scene = Scene::new();
    for degrees in (20..=80).step_by(10) {
        let (sine, cosine) = f64::from(degrees).to_radians().sin_cos();
        let [forward, upward] = [12.0 * cosine, 12.0 * sine];
        let times = (0..=40).map(|step| f64::from(step) / 40.0 * 2.0 * upward / GRAVITY);
        let speeds: Vec<f64> = times.clone().map(|time| forward.hypot(upward - GRAVITY * time)).collect();
        let path = Curve::polyline(times.map(|time| [forward * time, (upward - 0.5 * GRAVITY * time) * time]))?;
        scene.add(path.with_values("speed", &speeds)?, Stroke::pixels(3.0))?;
    }
    Ok(scene)
}
