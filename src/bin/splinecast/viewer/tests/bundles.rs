//! Picking a bundle out of a tractogram, and saving it.

use std::fs;

use egui::{Key, Modifiers};
use splinecast::{
    Curve, Stroke,
    io::{Document, Item},
};

use super::session::{CTRL, CTRL_SHIFT, Session};

/// Four streamlines leave the origin, and end at y = 0, 10, 20 and 30. A fifth passes it by.
fn fan() -> Session {
    let mut session = Session::empty();
    let fanning = [0, 10, 20, 30].map(|y| [[0, 0, 0], [20, y, 0], [40, y, 0]]);
    let lines = fanning.into_iter().chain([[[0, 40, 0], [20, 40, 0], [40, 40, 0]]]);
    let document: Document =
        lines.map(|points| Item::new(Curve::polyline(points).unwrap(), Stroke::default())).collect();
    document.save(session.path("fan.tck")).unwrap();
    session.viewer.open_files(vec![session.path("fan.tck")]);
    session.send([]);
    session.click("Top");
    session
}

/// A NIfTI volume of one voxel of 4 mm, round (30, 20, 0).
fn mask() -> Vec<u8> {
    let mut bytes = vec![0; 353];
    let mut put = |at: usize, field: &[u8]| bytes[at..at + field.len()].copy_from_slice(field);
    put(0, &348i32.to_le_bytes());
    put(40, &[3i16, 1, 1, 1, 1, 1, 1, 1].map(i16::to_le_bytes).concat());
    put(70, &[2i16, 8].map(i16::to_le_bytes).concat());
    put(76, &[1f32, 4.0, 4.0, 4.0].map(f32::to_le_bytes).concat());
    put(108, &352f32.to_le_bytes());
    put(254, &1i16.to_le_bytes());
    put(280, &[4f32, 0.0, 0.0, 30.0, 0.0, 4.0, 0.0, 20.0, 0.0, 0.0, 4.0, 0.0].map(f32::to_le_bytes).concat());
    put(344, b"n+1\0");
    put(352, &[1]);
    bytes
}

#[test]
fn balls_and_a_mask_pick_a_bundle_that_is_saved_with_its_indices() {
    let mut session = fan();
    session.press(Key::K);
    session.click_at(Modifiers::NONE, &[0.2, 0.0]);
    assert_eq!(session.visible(), [0, 1, 2, 3]);
    session.press(Key::A);
    session.click_at(Modifiers::NONE, &[30.0, 0.0]);
    assert_eq!(session.visible(), [1, 2, 3]);

    fs::write(session.path("mask.nii"), mask()).unwrap();
    session.press(Key::M);
    session.name_file("mask.nii");
    assert_eq!(session.visible(), [2]);
    session.viewer.work.sieve.masks[0].is_avoided = true;
    assert_eq!(session.visible(), [1, 3]);
    let command = session.viewer.command().unwrap();
    assert!(
        ["fan.tck --through", " --avoid ", " --avoid-mask "].iter().all(|part| command.contains(part)),
        "{command}"
    );

    session.chord(CTRL, Key::A);
    session.chord(CTRL_SHIFT, Key::E);
    assert!(session.shows("fan-selection.tck"), "it suggests the source's format");
    session.name_file("bundle.trx");
    session.press(Key::Enter);
    let saved = session.saved("bundle.trx");
    let indices: Vec<f64> = saved.items().iter().map(|item| item.curve().values("source_index").unwrap()[0]).collect();
    assert_eq!(indices, [1.0, 3.0]);
}

#[test]
fn a_file_that_is_no_mask_is_refused_by_name() {
    let mut session = fan();
    session.press(Key::M);
    session.name_file("fan.tck");
    assert!(session.viewer.status.problem.as_ref().is_some_and(|problem| problem.contains("fan.tck")));
    assert_eq!(session.visible().len(), 5);
}
