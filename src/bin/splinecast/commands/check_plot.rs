//! The picture of a drawing with its defects marked.

use serde_json::json;
use splinecast::{
    Color, Curve, Defect, Headless, Image, Scene, Stroke,
    io::Document,
    picture::{Content, Options, Picture},
};

/// The drawing in grey, with a ring round each defect and a band along each shared stretch.
pub fn plot(document: &Document, defects: &[Defect]) -> anyhow::Result<Image> {
    let mut scene = Scene::new();
    for item in document.items() {
        scene.add(item.curve().without_values(), Stroke::pixels(1.25).with_color(Color::rgb(60, 60, 60)))?;
    }
    let size = scene.bounds().map(|bounds| bounds.diagonal()).filter(|&size| size > 0.0);
    let radius = size.unwrap_or(1.0) / 70.0;
    for defect in defects {
        let kind = defect.kind.to_string();
        let mut mark = |curve: Curve, stroke: Stroke| scene.add(curve.with_text("defect", &kind), stroke);
        if let Some([start, end]) = defect.range {
            let stretch = document.items()[defect.curves[0]].curve().without_values().section(start..=end)?;
            mark(stretch, Stroke::pixels(4.0))?;
        }
        mark(Curve::ellipse(defect.point.xyz(), [radius, 0.0, 0.0], [0.0, radius, 0.0])?, Stroke::pixels(2.5))?;
    }
    let mut picture = Picture::from_json(&json!({"size": [1280, 960]}))?;
    if !defects.is_empty() {
        picture.set("color_by", &json!("defect"))?;
        picture.annotation.legend = true;
    }
    let figure = picture.figure(Content::new(&scene, document))?;
    let viewport = picture.viewport();
    Ok(figure.render(&Headless::new()?, &figure.cameras(viewport)?[0], viewport, 0)?)
}
