//! Numbers, points, selections and new curves.

use egui::{Key, Modifiers};
use splinecast::{Cap, Paint, picture::Keep};

use super::session::{CTRL, CTRL_SHIFT, LINES, Session};
use crate::viewer::{draft::FAMILIES, handle::Handle};

#[test]
fn the_panel_edits_what_the_family_has() {
    let mut beta = Session::of(r#""type": "beta", "bias": 2.5, "tension": 7"#);
    beta.retype("2.5", "4.5");
    beta.retype("7", "10");
    assert_eq!(beta.curve().bias_and_tension(), Some((4.5, 10.0)));
    beta.click("Undo");
    assert_eq!(beta.curve().bias_and_tension(), Some((4.5, 7.0)));
    beta.retype("4.5", "-1");
    assert!(beta.viewer.status.problem.as_ref().is_some_and(|problem| problem.contains("bias")));

    let mut nurbs =
        Session::of(r#""type": "nurbs", "degree": 2, "knots": [0, 0, 0, 3.5, 8, 8, 8], "weights": [1, 5, 1, 1]"#);
    assert!(!nurbs.viewer.work.content.can_undo(), "showing the panel changes nothing");
    nurbs.retype("3.5", "6");
    nurbs.retype("5", "0.5");
    assert_eq!(nurbs.curve().knots().unwrap(), [0.0, 0.0, 0.0, 6.0, 8.0, 8.0, 8.0]);
    assert_eq!(nurbs.curve().weights().unwrap(), [1.0, 0.5, 1.0, 1.0]);
    let mut hermite = Session::of(
        r#""type": "hermite", "points": [[0, 0], [4, 0]], "tangents": [[1, 7], [1, -2]], "values": {"age": [3, 5]}"#,
    );
    hermite.retype("7", "9");
    assert_eq!(hermite.curve().hermite_tangents().unwrap().collect::<Vec<_>>(), [[1.0, 9.0], [1.0, -2.0]]);
    assert_eq!(hermite.curve().values("age").unwrap(), [3.0, 5.0]);

    nurbs.click("square");
    assert_eq!(nurbs.viewer.work.content.scene().iter().next().unwrap().2.cap(), Cap::Square);
}

#[test]
fn a_number_changes_only_when_it_is_edited() {
    let mut session = Session::of(
        r#""type": "bezier", "points": [[0, 0], [325.123456789, 90], [400, 0]], "weights": [1, 0.7071067811865476, 1],
        "style": {"width": 1.2345678, "opacity": 0.123456789}"#,
    );
    let fields = [
        ("325.1235", "325.123456789"),
        ("0.7071", "0.7071067811865476"),
        ("1.23457", "1.2345678"),
        ("0.12346", "0.12345679"),
    ];
    for (short, whole) in fields {
        for leave in [Some(Key::Enter), Some(Key::Escape), None] {
            session.click(short);
            session.find(whole);
            match leave {
                Some(key) => session.press(key),
                None => session.click("POINTS"),
            }
        }
    }
    session.retype("325.1235", "no number");
    session.retype("325.1235", "NaN");
    assert!(!session.viewer.work.content.can_undo() && session.selected() == [0]);

    session.click("325.1235");
    session.send([egui::Event::Text("0.30000000000000004".into())]);
    session.press(Key::Tab);
    session.send([egui::Event::Text("-7e-9".into())]);
    session.click_at(Modifiers::NONE, &[0.0, 80.0]);
    assert_eq!(session.curve().control_point(1).unwrap(), [0.1 + 0.2, -7e-9], "a click elsewhere keeps what was typed");
}

#[test]
fn delete_takes_the_selected_point_and_the_table_follows_it() {
    let points: Vec<[i32; 2]> = (0..40).map(|index| [10 * index, 1000 + index + index % 2 * 100]).collect();
    let mut session = Session::of(&format!(r#""type": "polyline", "points": {points:?}"#));
    assert!(session.shows("#") && session.shows("1000") && !session.shows("1030"));
    session.click_at(Modifiers::NONE, &[300.0, 1030.0]);
    assert!(session.viewer.editor.selection.handle == Some(Handle::Point(30)) && session.shows("1030"));
    session.press(Key::Delete);
    session.press(Key::Delete);
    assert_eq!(session.curve().point_count(), 38);
    assert_eq!(session.curve().control_point(30).unwrap(), [320.0, 1032.0]);

    session.send([egui::Event::PointerMoved(session.place(&[5.0, 1050.5]))]);
    session.press(Key::I);
    assert!((session.curve().control_point(1).unwrap()[1] - 1050.5).abs() < 0.01);
    session.click("2");
    assert_eq!(session.viewer.editor.selection.handle, Some(Handle::Point(2)));
    session.press(Key::Escape);
    session.press(Key::Delete);
    assert!(session.curves().is_empty());
    (0..4).for_each(|_| session.chord(CTRL, Key::Z));
    assert_eq!((session.curve().point_count(), session.viewer.work.content.has_unsaved_edits()), (40, false));
}

#[test]
fn many_curves_are_selected_restyled_hidden_and_deleted_at_once() {
    let mut session = Session::with("lines.json", LINES);
    session.click_at(Modifiers::NONE, &[20.0, 0.0]);
    session.click_at(Modifiers::SHIFT, &[20.0, 20.0]);
    session.click_at(Modifiers::SHIFT, &[20.0, 30.0]);
    session.click_at(Modifiers::SHIFT, &[20.0, 30.0]);
    assert_eq!(session.selected(), [0, 2]);
    session.retype("1.5", "7");
    let strokes: Vec<_> = session.viewer.work.content.scene().iter().map(|(.., stroke)| stroke).collect();
    assert_eq!(strokes.iter().map(|stroke| stroke.width()).collect::<Vec<_>>(), [7.0, 1.5, 7.0, 1.5]);
    assert!(strokes[0].paint() == Paint::Automatic && strokes[2].paint() != Paint::Automatic, "each keeps its colour");

    session.drag(CTRL, [session.place(&[10.0, 5.0]), session.place(&[15.0, 25.0])]);
    assert_eq!(session.selected(), [1, 2]);
    session.chord(CTRL, Key::H);
    session.chord(CTRL, Key::A);
    assert_eq!((session.selected(), session.visible()), (vec![0, 3], vec![0, 3]));
    session.click("walls");
    assert_eq!(session.selected(), [0, 2, 3]);
    session.press(Key::Delete);
    assert_eq!(session.curves().len(), 1);
    session.chord(CTRL, Key::Z);
    session.chord(CTRL, Key::Z);
    assert_eq!(session.visible(), [0, 1, 2, 3]);
}

#[test]
fn each_family_is_drawn_from_nothing() {
    let mut session = Session::empty();
    let clicks = [[10.0, 10.0], [30.0, 60.0], [90.0, 5.0], [60.0, 70.0], [80.0, 20.0]];
    for (count, (family, name)) in FAMILIES.into_iter().enumerate() {
        session.press(Key::D);
        session.click(name);
        clicks[..3].iter().for_each(|point| session.click_at(Modifiers::NONE, point));
        session.press(Key::Backspace);
        clicks[3..].iter().for_each(|point| session.click_at(Modifiers::NONE, point));
        let closes = count % 2 == 1;
        if closes {
            session.click_at(Modifiers::NONE, &clicks[0])
        } else {
            session.press(Key::Enter)
        }
        let curve = session.curves()[count];
        assert_eq!((curve.family(), curve.is_closed(), curve.dimension()), (family, closes, 2));
        let has = |[x, y]: [f64; 2]| curve.control_points().any(|point| (point[0] - x).hypot(point[1] - y) < 1e-3);
        assert_eq!(clicks.map(has), [true, true, false, true, true], "{family}");
        session.chord(CTRL, Key::H);
    }
    session.chord(CTRL, Key::Z);
    session.chord(CTRL, Key::Z);
    assert_eq!(session.curves().len(), FAMILIES.len() - 1);
    session.chord(CTRL_SHIFT, Key::Z);
    session.chord(CTRL, Key::S);
    session.name_file("drawing");
    assert_eq!(session.saved("drawing.json").items().len(), FAMILIES.len(), "hidden curves are saved");
    assert_eq!(
        (session.viewer.work.content.title().as_str(), session.viewer.work.content.has_unsaved_edits()),
        ("drawing.json", false)
    );
}

#[test]
fn a_typed_number_goes_to_its_curve_whatever_comes_next() {
    let ways_on: [fn(&mut Session); 4] =
        [|it| it.click("doors"), |it| it.click("Look"), |it| it.click("Draw"), |it| it.chord(CTRL, Key::S)];
    for (way, go_on) in ways_on.into_iter().enumerate() {
        let mut session = Session::with("lines.json", LINES);
        session.click_at(Modifiers::NONE, &[20.0, 0.0]);
        session.click("1.5");
        session.send([egui::Event::Text("7".into())]);
        go_on(&mut session);
        session.chord(CTRL, Key::S);
        let saved = session.saved("lines-edited.json");
        let widths: Vec<f32> = saved.items().iter().map(|item| item.stroke().width()).collect();
        assert_eq!(widths, [7.0, 1.5, 1.5, 1.5], "way {way}");
    }
}

#[test]
fn select_all_leaves_out_what_is_cut_away() {
    let mut session = Session::with("lines.json", LINES);
    session.viewer.work.picture.values.keep.push(Keep::range("y", [5.0, 25.0]));
    session.chord(CTRL, Key::A);
    assert_eq!(session.selected(), [1, 2]);
}

#[test]
fn an_unfinished_curve_counts_as_an_edit() {
    let mut session = Session::empty();
    session.press(Key::D);
    [[10.0, 10.0], [30.0, 60.0]].iter().for_each(|point| session.click_at(Modifiers::NONE, point));
    session.chord(CTRL, Key::Q);
    assert!(session.shows("You have unsaved edits") && !session.viewer.life.wants_to_quit);
}
