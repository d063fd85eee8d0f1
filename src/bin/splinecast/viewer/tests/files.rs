//! Opening, adding, saving and exporting.

use std::{fs, time::Duration};

use egui::{Key, Modifiers};
use splinecast::Image;

use super::session::{CTRL, CTRL_SHIFT, LINES, Session};
use crate::viewer::{action::Action, dialog::Dialog};

#[test]
fn a_dropped_file_opens_and_a_bad_one_keeps_the_picture() {
    let mut session = Session::of(r#""type": "bezier""#);
    let revision = session.viewer.work.content.revision();
    session.drop_file("bad.json", r#"{"version": 1, "curves": [{"type": "spiral"}]}"#);
    assert!(session.shows("bad.json") && session.shows("spiral") && session.viewer.work.content.revision() == revision);

    session.drop_file("good.svg", r#"<svg><circle r="5" stroke="red"/><circle r="9" stroke="red"/></svg>"#);
    let viewer = &session.viewer;
    assert_eq!(
        (viewer.work.content.title().as_str(), viewer.work.content.scene().len(), &viewer.status.problem),
        ("good.svg", 2, &None)
    );
}

#[test]
fn a_file_is_added_and_that_is_undone_and_reading_is_cancelled() {
    let mut session = Session::with("lines.json", LINES);
    fs::write(session.path("more.csv"), "x,y\n0,0\n5,50\n").unwrap();
    session.chord(CTRL_SHIFT, Key::O);
    session.name_file("missing.csv");
    assert!(session.shows("does not exist"));
    session.name_file("more.csv");
    assert_eq!((session.viewer.work.content.title().as_str(), session.curves().len()), ("lines.json, more.csv", 5));
    assert!(!session.viewer.work.content.has_unsaved_edits());
    session.chord(CTRL, Key::Z);
    assert_eq!((session.viewer.work.content.title().as_str(), session.curves().len()), ("lines.json", 4));

    session.viewer.open_files(vec![session.path("more.csv")]);
    session.viewer.act(Action::Escape);
    session.viewer.wait_for_loading(Duration::MAX);
    assert_eq!(session.viewer.work.content.title(), "lines.json");
}

#[test]
fn the_source_is_replaced_only_by_the_button_that_says_so() {
    let mut session = Session::of(r#""type": "beta", "tension": 7"#);
    let original = fs::read(session.path("first.json")).unwrap();
    session.retype("7", "9");
    session.chord(CTRL_SHIFT, Key::S);
    session.press(Key::Enter);
    session.press(Key::Enter);
    assert_eq!(fs::read(session.path("first.json")).unwrap(), original);

    session.click("Replace it");
    assert_eq!(session.saved("first.json").items()[0].curve(), session.curve());
    assert!(
        !session.viewer.work.watch.has_changed() && !session.viewer.work.watch.has_changed(),
        "its own save is no change"
    );
    session.viewer.act(Action::Quit);
    assert!(session.viewer.life.wants_to_quit, "nothing is unsaved");
}

#[test]
fn a_scene_file_that_flags_have_changed_keeps_its_original() {
    let mut session = Session::with("lines.json", LINES);
    session.viewer.reader.input.min_length = Some(4.0);
    session.chord(CTRL_SHIFT, Key::S);
    session.press(Key::Enter);
    assert!(session.shows("as they were read, with --min-length 4"));
    session.click("Replace it");
    assert_eq!(fs::read_to_string(session.path("lines.original.json")).unwrap(), LINES);
}

#[test]
fn each_format_is_saved_after_a_list_of_its_losses() {
    let mut session = Session::with("lines.json", LINES);
    fs::write(session.path("table.csv"), "somebody's table").unwrap();
    session.chord(CTRL_SHIFT, Key::S);
    session.name_file("table.csv");
    assert!(session.shows("curves are saved as") && !session.shows("Replace"), "it offers only what it will do");
    session.press(Key::Escape);

    for name in ["a.svg", "a.dxf", "a.obj", "a.txt", "a.svgz"] {
        session.chord(CTRL_SHIFT, Key::S);
        session.name_file(name);
        assert!(session.shows(r#"left out: "age""#) && !session.path(name).exists(), "{name}");
        session.press(Key::Enter);
        assert_eq!(session.saved(name).items().len(), 4, "{name}");
    }
    session.click("doors");
    session.press(Key::Delete);
    session.chord(CTRL, Key::S);
    assert!(session.viewer.dialog.is_none() && session.saved("a.svgz").items().len() == 3, "it asks only once");
}

#[test]
fn a_drawing_that_is_saved_back_keeps_its_original() {
    let entities =
        ["LINE\n8\nwalls\n10\n0\n20\n0\n11\n9\n21\n9", "LINE\n8\ndoors\n10\n0\n20\n5\n11\n9\n21\n5", "TEXT\n1\nhall"];
    let dxf = format!("0\nSECTION\n2\nENTITIES\n0\n{}\n0\nENDSEC\n0\nEOF\n", entities.join("\n0\n"));
    let mut session = Session::with("plan.dxf", &dxf);
    session.click("doors");
    session.press(Key::Delete);
    session.chord(CTRL_SHIFT, Key::S);
    session.press(Key::Enter);
    assert!(session.shows("what was not read from plan.dxf: TEXT (1)"));
    session.click("Replace it");
    assert_eq!(session.saved("plan.dxf").layers().collect::<Vec<_>>(), [("walls", 1)]);
    assert_eq!(fs::read_to_string(session.path("plan.original.dxf")).unwrap(), dxf);
}

#[test]
fn a_selection_and_a_picture_are_exported() {
    let mut session = Session::with("lines.json", LINES);
    session.click("doors");
    session.click("Export…");
    session.press(Key::Enter);
    assert_eq!(session.saved("lines-selection.json").items(), &session.saved("lines.json").items()[1..2]);
    assert!(session.viewer.work.content.saved.is_none(), "an export is no save");

    session.chord(CTRL, Key::E);
    session.click("Keep the window's shape");
    session.retype("900", "200");
    session.click("With the window's axis marker and scale bar");
    session.click("Transparent background");
    session.press(Key::Enter);
    session.name_file("figure");
    let image = Image::open_png(session.path("figure.png")).unwrap();
    let is_inked = |x: u32| (0..1100).any(|y| image.pixel(x, y).to_array()[3] > 0);
    assert_eq!((image.size(), [2, 12, 187, 197].map(is_inked)), ([200, 1100], [false, true, true, false]));
}

#[test]
fn there_is_a_way_back_from_a_demo() {
    let mut session = Session::with("lines.json", LINES);
    session.click_at(Modifiers::NONE, &[20.0, 0.0]);
    session.press(Key::Delete);
    session.press(Key::Plus);
    let camera = session.viewer.stage.camera();
    for way_back in ["Back to lines.json", "Undo"] {
        session.click("Demos");
        session.click("Classic page 4: beta-splines");
        session.press(Key::ArrowRight);
        assert_eq!(session.viewer.work.content.title(), "nurbs");
        session.click(way_back);
        assert_eq!((session.curves().len(), session.viewer.stage.camera()), (3, camera));
    }
    session.viewer.act(Action::Demo(&crate::demo::DEMOS[4]));
    session.send([]);
    session.chord(CTRL, Key::Q);
    assert!(matches!(session.viewer.dialog, Some(Dialog::Unsaved(Action::Quit))) && !session.viewer.life.wants_to_quit);

    let rescued = session.viewer.rescue().unwrap().unwrap();
    assert_eq!((rescued, session.saved("lines-edited.json").items().len()), (session.path("lines-edited.json"), 3));
}

/// With the first line deleted.
fn edited() -> Session {
    let mut session = Session::with("lines.json", LINES);
    session.click_at(Modifiers::NONE, &[20.0, 0.0]);
    session.press(Key::Delete);
    session
}

fn change_on_disk(session: &mut Session, name: &str) {
    let text = fs::read_to_string(session.path(name)).unwrap();
    fs::write(session.path(name), text + "\n").unwrap();
    (0..2).for_each(|_| session.viewer.poll_files());
    session.send([]);
}

#[test]
fn a_save_that_something_else_has_replaced_is_not_trusted() {
    let mut session = edited();
    session.chord(CTRL, Key::S);
    change_on_disk(&mut session, "lines-edited.json");
    session.chord(CTRL, Key::S);
    session.click("Replace it");

    session.click("doors");
    session.chord(CTRL_SHIFT, Key::E);
    session.name_file("lines-edited.json");
    session.click("Replace it");
    assert!(session.viewer.work.content.has_unsaved_edits(), "the export has taken the save's place");
}

#[test]
fn reloading_neither_drops_saved_edits_nor_doubles_merged_files() {
    let mut session = edited();
    session.chord(CTRL, Key::S);
    change_on_disk(&mut session, "lines.json");
    assert!(session.shows("edits in another file") && session.curves().len() == 3);

    fs::write(session.path("more.csv"), "x,y\n0,0\n5,50\n").unwrap();
    session.chord(CTRL_SHIFT, Key::O);
    session.name_file("more.csv");
    session.chord(CTRL_SHIFT, Key::S);
    session.name_file("lines.json");
    session.click("Replace it");
    change_on_disk(&mut session, "lines.json");
    assert!(session.shows("reloaded") && session.curves().len() == 4);
    assert_eq!(session.viewer.work.content.destination(), Some(session.path("lines.json")));
}

#[test]
fn a_table_in_doubt_asks_for_its_columns() {
    let mut session = Session::with("log.csv", "a,b,c,d,e\n0,7,2,3,4\n5,1,7,1,9\n2,3,8,6,0\n");
    for names in ["a, f", "e, b"] {
        assert!(session.shows("Which columns") && session.curves().is_empty());
        session.chord(CTRL, Key::A);
        session.send([egui::Event::Text(names.into())]);
        session.press(Key::Enter);
    }
    session.press(Key::R);
    assert!(session.shows("reloaded"));
    assert_eq!(session.curve().control_point(0).unwrap(), [4.0, 7.0]);
}

#[test]
fn tracks_share_one_map_however_they_are_opened() {
    let track = |lat: f64, lon: f64| format!("lat,lon\n{lat},{lon}\n{},{lon}\n", lat + 0.001);
    let start = |session: &Session, curve: usize| session.curves()[curve].positions().next().unwrap();
    let mut session = Session::with("here.csv", &track(47.0, 8.0));
    fs::write(session.path("near.csv"), track(47.1, 8.0)).unwrap();
    fs::write(session.path("far.csv"), track(-33.0, 151.0)).unwrap();
    for action in [Action::Add(vec![session.path("near.csv")]), Action::Reload] {
        session.viewer.act(action);
        session.send([]);
        let north = start(&session, 1)[1] - start(&session, 0)[1];
        assert!((north - 11_118.0).abs() < 15.0, "{north} m");
    }
    session.viewer.act(Action::Add(vec![session.path("far.csv")]));
    session.send([]);
    session.send([]);
    let [here, near, far] = [0, 1, 2].map(|curve| start(&session, curve)[1]);
    assert!(((here - far) / (near - here) - 800.0).abs() < 1.0, "all are on one equirectangular map");
}
