//! The same options as flags and as data. The bindings' tests read the same table.

use serde_json::{Value, json};
use splinecast::{
    Camera, Headless, Image, Scene,
    io::Document,
    picture::{CameraOptions, Content, Fault, Files, InputOptions, OptionError, Options, Picture},
};

use crate::support::*;

fn table() -> Value {
    serde_json::from_str(include_str!("options.json")).unwrap()
}

fn described(case: &Value) -> Result<(Picture, InputOptions), OptionError> {
    let [options, input] = ["options", "input"].map(|key| case.get(key).cloned().unwrap_or(json!({})));
    let mut picture = Picture::from_json(&options)?;
    picture.set("size", &table()["size"])?;
    Ok((picture, InputOptions::from_json(&input)?))
}

fn drawn(picture: &Picture, input: &InputOptions) -> Image {
    let mut files = Files::default();
    let text = table()["table"].as_str().unwrap().to_owned();
    files.add("tracks.csv", Document::from_bytes(text.as_bytes(), &input.read_options()).unwrap());
    let figure = picture.figure(files.content(&files.to_scene().unwrap())).unwrap();
    let cameras = figure.cameras(picture.viewport()).unwrap();
    figure.render(&Headless::cpu(), &cameras[0], picture.viewport(), 0).unwrap()
}

#[test]
fn flags_and_data_give_the_same_picture_or_the_same_error() {
    let table = table();
    let folder = Folder::new().with("tracks.csv", table["table"].as_str().unwrap());
    let command =
        |flags: &str| format!("render tracks.csv -o a.png --size {}x{} {flags}", table["size"][0], table["size"][1]);
    let render = |flags: &str| {
        folder.output(&command(flags));
        folder.image("a.png")
    };
    let plain = render("");
    for case in table["cases"].as_array().unwrap() {
        let flags = case["flags"].as_str().unwrap();
        if let Some(error) = case["error"].as_str() {
            assert_eq!(described(case).unwrap_err().to_string(), error);
            assert_eq!(folder.failure(&command(flags)), (2, format!("error: {error}\n")));
            continue;
        }
        let (picture, input) = described(case).unwrap();
        let image = drawn(&picture, &input);
        assert!(image == render(flags) && image != plain, "{flags}");
        assert!(image == render(&[picture.to_flags(), input.to_flags()].concat().join(" ")), "{flags}, printed");
        assert_eq!(serde_json::from_value::<Picture>(json!(picture)).unwrap(), picture);
    }
}

#[test]
fn a_camera_comes_back_from_its_options() {
    let flat = Camera::flat([0.1, -2.0], [1e9, 1.0 / 3.0]);
    let spatial = Camera::perspective([1.0, 2.0, 3.0], [0.0; 3]).with_up([0.0, 0.0, 1.0]).with_fov(31.0);
    for camera in
        [flat, flat.with_stretch(true), spatial, spatial.with_near(0.1).with_aspect(3.0).with_orthographic(true)]
    {
        let options = CameraOptions::from_json(&CameraOptions::of(&camera).to_json().into()).unwrap();
        assert_eq!(options.given(Content::new(&Scene::new(), &Document::new())), Some(camera));
    }
}

#[test]
fn faults_are_told_apart_and_null_resets() {
    let fault = |options: Value| Picture::from_json(&options).unwrap_err().fault;
    let mistakes = [json!({"colour": "red"}), json!({"ortho": 1}), json!({"width": "NaN"})];
    assert_eq!(mistakes.map(fault), [Fault::Unknown, Fault::Type, Fault::Value]);
    let mut picture = Picture::from_json(&json!({"keep": "z=1,2"})).unwrap();
    Picture::list().iter().for_each(|option| picture.set(option.name, &Value::Null).unwrap());
    assert_eq!(picture, Picture::default());
}
