//! The outline, the camera, values and cuts.

use egui::{Event, Key, Modifiers, RawInput, pos2};
use glam::DVec3;
use splinecast::{Curve, Scene, Stroke, io::Document};

use super::session::{CTRL, LINES, Session, keystroke};
use crate::viewer::{content::Content, source::Source, state::Viewer, watch::Watch};

#[test]
fn a_key_counts_in_the_frame_that_frames_the_content() {
    let zoomed = |prepare: fn(&mut Viewer), keys: &[Key]| {
        let mut session = Session::of(r#""type": "bezier""#);
        prepare(&mut session.viewer);
        let events = keys.iter().flat_map(|&key| keystroke(Modifiers::NONE, key)).collect();
        session.run(RawInput { events, ..Default::default() });
        session.viewer.stage.canvas.navigator.unwrap().pixel_size([1, 1])[0]
    };
    let once = zoomed(|_| {}, &[Key::Plus]);
    assert!(once < zoomed(|_| {}, &[]));
    assert_eq!(zoomed(|_| {}, &[Key::Minus, Key::F, Key::Plus]), once, "after F");
    assert_eq!(zoomed(|viewer| viewer.stage.canvas.navigator = None, &[Key::Plus]), once, "after a load");
}

#[test]
fn the_outline_hides_solos_and_searches() {
    let mut session = Session::with("lines.json", LINES);
    let eye = pos2(session.viewer.stage.rect.right() + 46.0, session.find("doors").y);
    session.drag(Modifiers::NONE, [eye; 2]);
    assert_eq!(session.visible(), [0, 2, 3]);
    assert!(!session.viewer.work.content.has_unsaved_edits());
    for visible in [&[1][..], &[0, 1, 2, 3]] {
        session.click("solo");
        assert_eq!(session.visible(), visible);
    }
    assert!(!session.shows("north"));
    session.chord(CTRL, Key::F);
    session.send([Event::Text("TH".into())]);
    assert!(session.shows("north") && session.shows("south") && !session.shows("inner") && !session.shows("doors"));
    session.click("walls");
    assert_eq!(session.selected(), [0, 3], "a group stands for what was found in it");
}

#[test]
fn only_the_rows_in_sight_are_laid_out() {
    let (mut session, mut scene) = (Session::empty(), Scene::new());
    scene.add_many(vec![Curve::polyline([[0, 0], [1, 1]]).unwrap(); 100_000], &Stroke::default()).unwrap();
    let source = Source { name: "many".into(), indices: 0..100_000, ..Source::default() };
    session.viewer.open(Content::of(scene, vec![source.into()]), Watch::default());
    session.viewer.panel.outline.toggle(&session.viewer.work.content, 0);
    session.send([]);
    assert!(session.shows("100,000") && session.shows("Curve 3") && !session.shows("Curve 30"));
    session.viewer.panel.outline.toggle(&session.viewer.work.content, 0);
    session.click_at(Modifiers::NONE, &[0.5, 0.5]);
    assert!(session.shows("Curve 99998") && !session.shows("Curve 3"), "it scrolls to the curve that was clicked");
    session.chord(CTRL, Key::F);
    session.send([Event::Text("98765".into())]);
    session.click("Curve 98765");
    assert_eq!(session.selected(), [98765]);
}

#[test]
fn a_nearly_flat_drawing_opens_in_plan_and_keys_turn_it() {
    let with_depth = |depth: f64| {
        let curve = format!(r#"{{"type": "polyline", "points": [[0, 0, 0], [100, 60, {depth}]]}}"#);
        Session::with("a.json", &format!(r#"{{"version": 1, "up": "z", "curves": [{curve}]}}"#))
    };
    assert!(with_depth(30.0).viewer.stage.camera().unwrap().rectangle().is_none());
    let mut session = with_depth(5.5);
    let [[left, _], [right, _]] = session.viewer.stage.camera().unwrap().rectangle().unwrap();
    assert!((-6.0..0.0).contains(&left) && (100.0..106.0).contains(&right), "{left} to {right}");

    let sides = [
        (Key::Num1, -DVec3::Y),
        (Key::Num2, DVec3::Y),
        (Key::Num3, -DVec3::X),
        (Key::Num4, DVec3::X),
        (Key::Num6, -DVec3::Z),
    ];
    for (key, towards_the_eye) in sides {
        session.press(key);
        assert!(session.viewer.stage.axes(&session.viewer.work)[2].abs_diff_eq(towards_the_eye, 1e-9), "{key:?}");
    }
    session.click("Top");
    assert!(session.viewer.stage.camera().unwrap().rectangle().is_some());
}

#[test]
fn a_tractogram_has_anatomical_axes() {
    let mut tck = b"mrtrix tracks\ndatatype: Float32LE\ncount: 1\nfile: . 64\nEND\n".to_vec();
    tck.resize(64, 0);
    let points = [[0.0; 3], [5.0, 6.0, 7.0], [f32::NAN; 3], [f32::INFINITY; 3]];
    tck.extend(points.as_flattened().iter().flat_map(|number| number.to_le_bytes()));
    let mut session = Session::empty();
    std::fs::write(session.path("a.tck"), tck).unwrap();
    session.viewer.open_files(vec![session.path("a.tck")]);
    session.send([]);
    session.click("Front");
    assert!(session.find("R").x < session.find("L").x && session.find("S").y < session.find("I").y, "it faces us");
}

#[test]
fn the_controls_set_what_the_command_prints() {
    let mut session = Session::with("two words.json", LINES);
    for words in ["Look", "own colour", "age", "colour bar", "tubes", "Cuts", "slab", "plane", "ball"] {
        session.click(words);
    }
    session.click_at(Modifiers::NONE, &[16.0, 10.0]);
    assert_eq!(session.visible(), [1]);
    let command = session.viewer.command().unwrap();
    let file = format!("splinecast render '{}' --through 1", session.path("two words.json").display());
    for part in [&file, "--shading tubes", "--color-by age", "--colorbar", "--keep x=13.3", "--clip=-1,0,0,20"] {
        assert!(command.contains(part), "{part} is not in {command}");
    }
    session.chord(CTRL, Key::S);
    assert_eq!(
        session.saved("two words-edited.json").items(),
        Document::open(session.path("two words.json")).unwrap().items()
    );
}

#[test]
fn f_fits_from_where_the_user_has_turned_the_view() {
    let mut session = Session::of(r#""type": "polyline", "points": [[0, 0, 0], [10, 2, 9], [3, 10, 1]]"#);
    session.drag(Modifiers::NONE, [pos2(20.0, 20.0), pos2(220.0, 120.0)]);
    let turned = session.viewer.stage.axes(&session.viewer.work);
    (0..4).for_each(|_| session.press(Key::Plus));
    let is_in_view = |session: &Session| {
        session.curve().control_points().all(|point| session.viewer.stage.rect.contains(session.place(point)))
    };
    assert!(!is_in_view(&session));
    session.press(Key::F);
    let fitted = session.viewer.stage.axes(&session.viewer.work);
    assert!(is_in_view(&session) && (0..3).all(|axis| fitted[axis].abs_diff_eq(turned[axis], 1e-9)));
}

#[test]
fn an_idle_frame_or_a_move_of_the_camera_makes_nothing_anew() {
    let mut session = Session::with("lines.json", LINES);
    for tab in ["Look", "Cuts", "Quality", "Curves"] {
        let before = session.viewer.sight().number;
        session.click(tab);
        session.drag(Modifiers::NONE, [pos2(20.0, 20.0), pos2(60.0, 40.0)]);
        assert_eq!(session.viewer.sight().number, before, "{tab}");
    }
}
