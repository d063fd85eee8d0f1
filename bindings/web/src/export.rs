//! Pictures and polylines from the headless layer, which meets the tolerance whatever it takes.

use js_sys::{Float32Array, Float64Array, Promise, Uint8Array, Uint32Array};
use splinecast::{Backend, Detail, Headless, Quality, Scene};
use wasm_bindgen::prelude::*;

use crate::{
    js::{Fields, Result, object, promise, read, refuse, whole},
    stage::{Shot, Stage, plain_and_clear},
};

#[wasm_bindgen]
pub fn png(stage: &mut Stage, backend: &str, options: &JsValue) -> Result<Promise> {
    let (backend, Shot { scene, controls, camera, viewport, options, .. }): (Backend, Shot) =
        (backend.parse()?, shot(stage, options)?);
    Ok(promise(async move {
        let headless = Headless::request(backend).await?.with_options(options);
        let mut image = headless.render_async(&scene, &camera, viewport).await?;
        if let Some(controls) = controls {
            let headless = headless.with_options(plain_and_clear());
            image = image.with_overlay(&headless.render_async(&controls, &camera, viewport).await?)?;
        }
        let mut file: Vec<u8> = Vec::new();
        image.write_png(&mut file)?;
        Ok(Uint8Array::from(file.as_slice()).into())
    }))
}

#[wasm_bindgen]
pub fn density(stage: &mut Stage, backend: &str, options: &JsValue) -> Result<Promise> {
    let (backend, Shot { camera, viewport, options, .. }): (Backend, Shot) = (backend.parse()?, shot(stage, options)?);
    let scene = stage.scene().clone();
    Ok(promise(async move {
        let headless = Headless::request(backend).await?.with_options(options);
        let sums = Float32Array::from(headless.density_async(&scene, &camera, viewport).await?.as_slice());
        let [width, height] = viewport.size();
        Ok(object([("width", width.into()), ("height", height.into()), ("sums", sums.into())]))
    }))
}

#[wasm_bindgen]
pub fn tessellate(stage: &mut Stage, backend: &str, options: &JsValue) -> Result<Promise> {
    let (backend, (scene, detail)): (Backend, (Scene, Detail)) = (backend.parse()?, detail(stage, options)?);
    Ok(promise(async move {
        let polylines = Headless::request(backend).await?.tessellate_async(&scene, detail).await?;
        let (mut points, mut parameters): (Vec<f64>, Vec<f64>) = Default::default();
        let (mut ids, mut offsets): (Vec<u32>, Vec<u32>) = (Vec::new(), vec![0]);
        for strip in polylines.strips() {
            points.extend(strip.points().flatten());
            parameters.extend(strip.parameters());
            ids.push(strip.curve().index() as u32);
            offsets.push(parameters.len() as u32);
        }
        Ok(object([
            ("points", Float64Array::from(points.as_slice()).into()),
            ("t", Float64Array::from(parameters.as_slice()).into()),
            ("offsets", Uint32Array::from(offsets.as_slice()).into()),
            ("ids", Uint32Array::from(ids.as_slice()).into()),
        ]))
    }))
}

#[wasm_bindgen]
pub fn validate(stage: &mut Stage, backend: &str, options: &JsValue) -> Result<Promise> {
    let (backend, (scene, detail)): (Backend, (Scene, Detail)) = (backend.parse()?, detail(stage, options)?);
    Ok(promise(async move {
        let validation = Headless::request(backend).await?.validate_async(&scene, detail).await?;
        Ok(object([("passed", validation.passed().into()), ("report", validation.to_string().into())]))
    }))
}

fn shot(stage: &mut Stage, options: &JsValue) -> Result<Shot> {
    let mut fields: Fields = read("the options", options)?;
    let size: Option<[u32; 2]> = match fields.take::<[f64; 2]>("size")?.map(|sides| sides.map(whole)) {
        Some([Some(width), Some(height)]) => Some([width as u32, height as u32]),
        Some(_) => return refuse("size must be two whole numbers of pixels"),
        None => None,
    };
    let pixel_ratio: Option<f32> = fields.take("pixelRatio")?;
    if pixel_ratio.is_some_and(|ratio| !(0.1..=10.0).contains(&ratio)) {
        return refuse("pixelRatio must be from 0.1 to 10");
    }
    fields.finish()?;
    stage.sized_shot(size, pixel_ratio)
}

fn detail(stage: &Stage, options: &JsValue) -> Result<(Scene, Detail)> {
    let mut fields: Fields = read("the options", options)?;
    let quality: Quality = crate::look::quality(&mut fields)?.unwrap_or_else(|| {
        let size = stage.scene().bounds().map(|bounds| bounds.diagonal()).filter(|&size| size > 0.0);
        Quality::Tolerance(1e-4 * size.unwrap_or(1.0))
    });
    fields.finish().map(|()| (stage.scene().clone(), quality.into()))
}
