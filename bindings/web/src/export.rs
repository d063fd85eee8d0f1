//! Pictures and polylines from the headless layer, which meets the tolerance whatever it takes.

use js_sys::{Float32Array, Float64Array, Promise, Uint8Array, Uint32Array};
use splinecast::{
    Camera, Detail, Headless, Polylines, Scene,
    io::{Document, PngWriter},
    picture::{CameraOptions, MotionOptions, QualityOptions},
};
use wasm_bindgen::prelude::*;

use crate::{
    error::{Result, refuse},
    js::{Fields, image_data, promise, read},
    options::{options, options_of},
    shot::Shot,
    stage::Stage,
    values::object,
};

#[wasm_bindgen]
pub struct Exporter(pub(crate) Headless);

#[wasm_bindgen]
impl Exporter {
    /// One that works on the CPU.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self(Headless::cpu())
    }

    /// It is animated if the options ask for several frames, unless it is to be `still`.
    pub fn png(&self, stage: &mut Stage, options: &JsValue) -> Result<Promise> {
        let mut fields: Fields = read("the options", options)?;
        let is_still = fields.flag("still")?;
        let Shot { figure, camera, viewport, frame, .. } = shot(stage, fields)?;
        let mut picture = stage.picture().clone();
        let frames: Vec<(usize, Camera)> = match picture.motion.frame_count().filter(|_| !is_still) {
            Some(_) if picture.motion.turntable.is_some() => {
                figure.cameras(viewport)?.into_iter().enumerate().collect()
            }
            Some(count) => (0..count as usize).map(|frame| (frame, camera)).collect(),
            None => {
                picture.motion = MotionOptions::default();
                vec![(frame, camera)]
            }
        };
        let png_options = picture.png_options();
        let headless = self.0.clone();
        Ok(promise(async move {
            let mut file: Vec<u8> = Vec::new();
            let mut writer = PngWriter::new(&mut file, viewport.size(), &png_options)?;
            for (frame, camera) in frames {
                writer.write(&figure.render_async(&headless, &camera, viewport, frame).await?)?;
            }
            writer.finish()?;
            Ok(Uint8Array::from(file.as_slice()).into())
        }))
    }

    /// A frame for the canvas, whose context the painter cannot draw.
    pub fn frame(&self, shot: Shot) -> Promise {
        let Shot { figure, camera, viewport, frame, .. } = shot;
        let headless = self.0.clone();
        promise(async move { Ok(image_data(&figure.render_async(&headless, &camera, viewport, frame).await?)?.into()) })
    }

    pub fn density(&self, stage: &mut Stage, options: &JsValue) -> Result<Promise> {
        let Shot { figure, camera, viewport, .. } = shot(stage, read("the options", options)?)?;
        let headless = self.0.clone();
        Ok(promise(async move {
            let summing = headless.with_options(figure.options.clone());
            let sums = Float32Array::from(summing.density_async(&figure.scene, &camera, viewport).await?.as_slice());
            let [width, height] = viewport.size();
            Ok(object([("width", width.into()), ("height", height.into()), ("sums", sums.into())]))
        }))
    }

    pub fn tessellate(&self, stage: &Stage, options: &JsValue) -> Result<Promise> {
        let (scene, detail) = detail(stage, options)?;
        let headless = self.0.clone();
        Ok(promise(async move { Ok(arrays(&headless.tessellate_async(&scene, detail).await?)) }))
    }

    pub fn validate(&self, stage: &Stage, options: &JsValue) -> Result<Promise> {
        let (scene, detail) = detail(stage, options)?;
        let headless = self.0.clone();
        Ok(promise(async move {
            let validation = headless.validate_async(&scene, detail).await?;
            Ok(object([("passed", validation.passed().into()), ("report", validation.to_string().into())]))
        }))
    }
}

fn arrays(polylines: &Polylines) -> JsValue {
    let mut points: Vec<f64> = Vec::new();
    let mut parameters: Vec<f64> = Vec::new();
    let mut ids: Vec<u32> = Vec::new();
    let mut offsets: Vec<u32> = vec![0];
    for strip in polylines.strips() {
        points.extend(strip.points().flatten());
        parameters.extend(strip.parameters());
        ids.push(strip.curve().index() as u32);
        offsets.push(parameters.len() as u32);
    }
    object([
        ("points", Float64Array::from(points.as_slice()).into()),
        ("t", Float64Array::from(parameters.as_slice()).into()),
        ("offsets", Uint32Array::from(offsets.as_slice()).into()),
        ("ids", Uint32Array::from(ids.as_slice()).into()),
    ])
}

fn shot(stage: &mut Stage, mut fields: Fields) -> Result<Shot> {
    let pixel_ratio: Option<f32> = fields.take("pixelRatio")?;
    if pixel_ratio.is_some_and(|ratio| !(0.1..=10.0).contains(&ratio)) {
        return refuse("pixelRatio must be from 0.1 to 10");
    }
    let size = fields.remove("size").unwrap_or_default();
    fields.finish()?;
    let camera: CameraOptions = options_of(read("the options", &object([("size", size)]))?)?;
    stage.sized_shot(camera.size, pixel_ratio)
}

fn detail(stage: &Stage, quality: &JsValue) -> Result<(Scene, Detail)> {
    let detail =
        options::<QualityOptions>(quality)?.detail(stage.scene(), &CameraOptions::default(), &Document::new())?;
    Ok((stage.scene().clone(), detail))
}
