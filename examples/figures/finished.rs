//! Figures with context and annotation, described by the options of `splinecast render`.

use std::{fs::File, io::BufWriter, path::Path};

use anyhow::Result;
use serde_json::{Value, json};
use splinecast::{
    Color, Headless, Orientation,
    io::{Document, PngWriter},
    picture::{Content, Context, InputOptions, Options, Picture},
};

use crate::{anatomy, hair, island, tracts, weather};

pub const NAMES: [&str; 5] = ["bundle", "groom", "tracks", "series", "trails"];

/// The name is one of [`NAMES`].
pub fn save(name: &str, headless: &Headless, path: &Path) -> Result<()> {
    let mut context = Context::default();
    let (document, options): (Document, Value) = match name {
        "bundle" => {
            context.add_mesh(&anatomy::cortex()?, Color::rgba(190, 200, 215, 44));
            context.add_slices(&anatomy::scan()?, &["x=9".parse().map_err(anyhow::Error::msg)?], Some([0.0, 230.0]))?;
            let bundles = Document::from_scene(&tracts::left_bundles()?);
            let options = json!({
                "size": "1280x800", "azimuth": 104, "elevation": 10, "fov": 20, "shading": "tubes", "occlusion": 0.3,
                "orientation_marks": true, "scale_bar": true,
            });
            (bundles.with_units(Some("mm")).with_orientation(Orientation::Anatomical), options)
        }
        "groom" => {
            hair::bust()?.iter().for_each(|part| context.add_mesh(part, Color::rgb(205, 190, 178)));
            let options = json!({
                "size": "1280x800", "azimuth": 148, "elevation": 6, "fov": 20, "shading": "hair", "occlusion": 0.8,
                "background": "#262a33",
            });
            (Document::from_scene(&hair::scene()?).with_orientation(Orientation::ZUp), options)
        }
        "tracks" => {
            context.add_image(&island::chart()?, island::EXTENT);
            let options = json!({
                "size": "1280x800", "color_by": "species", "width": 1.6, "legend": true, "scale_bar": true,
                "orientation_marks": true, "title": "Foraging trips from three colonies",
            });
            (read(&island::trips(), json!({}))?, options)
        }
        "series" => {
            let options = json!({"size": "1280x640", "axes": true, "legend": true, "y_label": "soil temperature (°C)"});
            (read(&weather::soil(), json!({"series": true}))?, options)
        }
        _ => {
            let options = json!({
                "size": "640x400", "color_by": "species", "width": 2.5, "legend": true, "title": "Foraging trips",
                "animate": "time", "trail": "90min", "frames": 60, "fps": 12,
            });
            (read(&island::trips(), json!({}))?, options)
        }
    };
    let picture = Picture::from_json(&options)?;
    let figure = picture.figure(Content::new(&document.to_scene()?, &document))?.with_context(context);
    let viewport = picture.viewport();
    let mut png = PngWriter::new(BufWriter::new(File::create(path)?), viewport.size(), &picture.png_options())?;
    for frame in figure.frames(headless, &figure.cameras(viewport)?, viewport) {
        png.write(&frame?)?;
    }
    Ok(png.finish()?)
}

fn read(table: &str, input: Value) -> Result<Document> {
    Ok(Document::from_bytes(table.as_bytes(), &InputOptions::from_json(&input)?.read_options())?)
}
