//! Categories, annotation and time, in the window, the export and the command.

use egui::{Event, Key, Modifiers};
use splinecast::{
    Headless, Image,
    picture::{Content, Kept, Options, Picture},
};

use super::session::{CTRL, LINES, Session};

fn exported(session: &mut Session, name: &str) -> Image {
    session.chord(CTRL, Key::E);
    session.retype("900", "270");
    session.press(Key::Enter);
    session.name_file(name);
    Image::open_png(session.path(name)).unwrap()
}

/// What the library draws of the open file with these options, at the size of [`exported`].
fn rendered(session: &Session, options: serde_json::Value, frame: usize) -> Image {
    let document = session.saved("lines.json");
    let figure =
        Picture::from_json(&options).unwrap().figure(Content::new(&document.to_scene().unwrap(), &document)).unwrap();
    let viewport = splinecast::Viewport::new([270, 330]).with_scale_factor(0.3);
    figure.render(&Headless::cpu(), &session.viewer.stage.camera().unwrap(), viewport, frame).unwrap()
}

#[test]
fn the_export_has_the_legend_the_title_and_the_marks_of_the_window() {
    let mut session = Session::with("lines.json", LINES);
    for words in ["Look", "own colour", "layer", "legend", "no title"] {
        session.click(words);
    }
    session.send([Event::Text("Plan".into())]);
    session.press(Key::Enter);
    let command = session.viewer.command().unwrap();
    assert!(command.ends_with("--color-by layer --legend --title Plan"), "{command}");
    let options = serde_json::json!({
        "color_by": "layer", "legend": true, "title": "Plan", "scale_bar": true, "orientation_marks": true
    });
    let image = exported(&mut session, "plan.png");
    crate::support::assert_same_pixels(&image, &rendered(&session, options, 0), 1, "the export");
}

#[test]
fn a_slab_keeps_categories() {
    let mut session = Session::with("lines.json", LINES);
    for words in ["Cuts", "slab", "x", "name", "inner", "south"] {
        session.click(words);
    }
    assert_eq!(session.viewer.work.picture.values.keep[0].kept, Kept::Categories(vec!["inner".into()]));
    session.click("inner");
    session.chord(CTRL, Key::A);
    assert_eq!(session.selected(), [2], "the last category stays");
}

#[test]
fn the_time_slider_moves_the_moment_and_the_export_shows_it() {
    let mut session = Session::with("lines.json", LINES);
    for words in ["Look", "nothing", "age"] {
        session.click(words);
    }
    assert!(session.shows("age = 5"));
    let play = session.find("Play");
    session.drag(Modifiers::NONE, [play + egui::vec2(115.0, 0.0); 2]);
    let frame = session.viewer.work.playback.frame;
    assert!((26..49).contains(&frame), "{frame}");
    session.chord(CTRL, Key::A);
    assert_eq!(session.selected(), [0, 1], "the ages of 3 and 5 are yet to come");
    let options = serde_json::json!({"animate": "age", "scale_bar": true, "orientation_marks": true});
    let image = exported(&mut session, "moment.png");
    crate::support::assert_same_pixels(&image, &rendered(&session, options, frame), 1, "the export");
    assert!(session.viewer.command().unwrap().contains("--animate age --frames 100"));

    session.press(Key::Space);
    assert!(session.shows("Pause") && session.viewer.work.playback.frame > frame);
}
