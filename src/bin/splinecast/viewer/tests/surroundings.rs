//! Meshes, slices and images, in the outline, the export and the command.

use egui::{Key, Modifiers, vec2};
use splinecast::{
    Headless, Image,
    picture::{Content, ContextOptions, Options, Picture},
};

use super::session::{CTRL, Session};

const LINE: &str = r#"{"version": 1, "curves": [{"type": "polyline", "points": [[0, 0, 0], [9, 9, 9]]}]}"#;
const SQUARE: &str = "v 0 0 4\nv 30 0 4\nv 30 9 4\nv 0 9 4\nf 1 2 3 4\n";

/// Ten voxels each way, of one unit, from the origin on.
fn volume() -> Vec<u8> {
    let mut file = vec![0_u8; 352];
    let mut put = |offset: usize, bytes: &[u8]| file[offset..][..bytes.len()].copy_from_slice(bytes);
    put(0, &348_i32.to_le_bytes());
    put(40, [3_i16, 10, 10, 10, 1, 1, 1, 1].map(i16::to_le_bytes).as_flattened());
    put(70, [2_i16, 8].map(i16::to_le_bytes).as_flattened());
    put(76, [1.0_f32, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0, 352.0].map(f32::to_le_bytes).as_flattened());
    put(252, &1_i16.to_le_bytes());
    put(344, b"n+1\0");
    file.extend((0..1000).map(|voxel| (1 + voxel % 199) as u8));
    file
}

#[test]
fn a_dropped_volume_is_listed_and_its_slices_are_dragged() {
    let mut session = Session::with("line.json", LINE);
    session.drop_file("head.nii", volume());
    assert!(["head.nii", "Slice x", "Slice y", "Slice z"].iter().all(|words| session.shows(words)));
    assert_eq!(session.curves().len(), 1);

    let camera = session.viewer.stage.camera();
    let (_, handle) = session.viewer.work.surroundings.handles().next().unwrap();
    let from = session.place(&handle.to_array());
    session.drag(Modifiers::NONE, [from, session.place(&[7.0, handle.y, handle.z])]);
    let slices = session.viewer.work.surroundings.options().slice;
    assert!((slices[0].place() - 7.0).abs() < 0.02 && slices[1].place() == 4.5, "{slices:?}");
    assert!(session.viewer.stage.camera() == camera);

    let eye = session.find("Slice y") - vec2(32.0, 0.0);
    session.drag(Modifiers::NONE, [eye; 2]);
    let command = session.viewer.command().unwrap();
    assert!(command.ends_with(&format!("head.nii --slice {} --slice z=4.5", slices[0])), "{command}");
    session.click("×");
    assert!(!session.shows("head.nii") && session.viewer.sight().figure.context().is_empty());
}

#[test]
fn an_added_mesh_is_framed_and_exported() {
    let mut session = Session::with("line.json", LINE);
    std::fs::write(session.path("plate.obj"), SQUARE).unwrap();
    session.click("File");
    session.click("Add a mesh, volume or image…");
    session.name_file("plate.obj");
    assert!(session.shows("plate.obj") && session.viewer.stage.rect.contains(session.place(&[30.0, 0.0, 4.0])));

    session.chord(CTRL, Key::E);
    session.retype("900", "270");
    session.press(Key::Enter);
    session.name_file("plate.png");
    let document = session.saved("line.json");
    let picture = Picture::from_json(&serde_json::json!({"orientation_marks": true})).unwrap();
    let context = ContextOptions::from_json(&serde_json::json!({"mesh": [session.path("plate.obj")]})).unwrap();
    let figure = picture.figure(Content::new(&document.to_scene().unwrap(), &document)).unwrap();
    let viewport = splinecast::Viewport::new([270, 330]).with_scale_factor(0.3);
    let camera = session.viewer.stage.camera().unwrap();
    let expected = figure.with_context(context.open().unwrap()).render(&Headless::cpu(), &camera, viewport, 0).unwrap();
    crate::support::assert_same_pixels(
        &Image::open_png(session.path("plate.png")).unwrap(),
        &expected,
        1,
        "the export",
    );

    session.drop_file("broken.ply", "ply\n");
    assert!(session.shows("no faces") && session.viewer.work.surroundings.meshes.len() == 1);
}
