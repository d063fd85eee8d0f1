//! The widgets and dropped files, through egui's events. tests/window drives the real window.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::Arc,
};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, RawInput, Rect, Shape, vec2};
use splinecast::{Cap, Curve};
use tempfile::TempDir;

use super::{
    action::Action,
    settings::Settings,
    state::{Dialog, Viewer},
};
use crate::files::Reader;

const POINTS: &str = r#""points": [[0, 0], [1, 2], [3, 2], [4, 0]]"#;

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        fs::read(&self.0).map_err(|error| error.to_string())
    }
}

fn keystroke(key: Key) -> [Event; 2] {
    [true, false].map(|pressed| Event::Key {
        key,
        physical_key: None,
        pressed,
        repeat: false,
        modifiers: Modifiers::NONE,
    })
}

struct Session {
    viewer: Viewer,
    folder: TempDir,
    /// The words of the last frame, with their middles.
    words: Vec<(String, Pos2)>,
}

impl Session {
    /// With one curve of these fields, selected.
    fn of(fields: &str) -> Self {
        let viewer = Viewer::new(Reader::default(), Settings::default());
        let mut session = Self { viewer, folder: TempDir::new().unwrap(), words: Vec::new() };
        session.drop_file("first.json", &format!(r#"{{"version": 1, "curves": [{{{fields}, {POINTS}}}]}}"#));
        session.viewer.selected = Some(session.viewer.content.scene().iter().next().unwrap().0);
        session.send([]);
        session
    }

    /// Runs frames until the layout has settled.
    fn run(&mut self, input: RawInput) {
        for input in [input, RawInput::default(), RawInput::default()] {
            let input = RawInput { screen_rect: Some(Rect::from_min_size(Pos2::ZERO, vec2(1200.0, 1000.0))), ..input };
            let mut output = self.viewer.context.clone().run_ui(input, |ui| self.viewer.update(ui, Default::default()));
            output.textures_delta.clear();
            let words = output.shapes.iter().filter_map(|clipped| match &clipped.shape {
                Shape::Text(text) => Some((text.galley.text().into(), text.pos + text.galley.rect.center().to_vec2())),
                _ => None,
            });
            self.words = words.collect();
        }
    }

    fn send(&mut self, events: impl IntoIterator<Item = Event>) {
        events.into_iter().for_each(|event| self.run(RawInput { events: vec![event], ..Default::default() }));
        self.run(RawInput::default());
    }

    fn drop_file(&mut self, name: &str, text: &str) {
        let path = self.folder.path().join(name);
        fs::write(&path, text).unwrap();
        self.run(RawInput { dropped_files: vec![Arc::new(Dropped(path))], ..Default::default() });
        while self.viewer.loading.is_some() {
            self.send([]);
        }
        // The file may have arrived in the last frame, and egui shows a new area a frame later.
        self.send([]);
    }

    fn click(&mut self, wanted: impl Fn(&str) -> bool) {
        let found = self.words.iter().find(|(words, _)| wanted(words));
        let pos = found.unwrap_or_else(|| panic!("it is not among {:?}", self.words)).1;
        let button =
            |pressed| Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers: Modifiers::NONE };
        self.send([Event::PointerMoved(pos), button(true), button(false)]);
    }

    fn press_enter(&mut self) {
        self.send(keystroke(Key::Enter));
    }

    /// Types over the first field that shows `old`.
    fn retype(&mut self, old: f64, new: &str) {
        self.click(|words| words.parse() == Ok(old));
        self.send([Event::Text(new.into())]);
        self.press_enter();
    }

    fn curve(&self) -> &Curve {
        self.viewer.content.scene().iter().next().unwrap().1
    }
}

#[test]
fn a_dropped_file_opens_and_a_bad_one_keeps_the_picture() {
    let mut session = Session::of(r#""type": "bezier""#);
    let revision = session.viewer.content.revision();
    session.drop_file("bad.json", r#"{"version": 1, "curves": [{"type": "spiral"}]}"#);
    assert!(session.words.iter().any(|(words, _)| words.contains("bad.json") && words.contains("spiral")));
    assert_eq!(session.viewer.content.revision(), revision);

    session.drop_file("good.svg", r#"<svg><circle r="5" stroke="red"/><circle r="9" stroke="red"/></svg>"#);
    let viewer = &session.viewer;
    assert_eq!(
        (viewer.content.title().as_str(), viewer.content.scene().len(), &viewer.problem),
        ("good.svg", 2, &None)
    );
}

#[test]
fn the_panel_edits_what_the_family_has() {
    let mut beta = Session::of(r#""type": "beta", "bias": 2.5, "tension": 7"#);
    beta.retype(2.5, "4");
    beta.retype(7.0, "10");
    assert_eq!(beta.curve().bias_and_tension(), Some((4.0, 10.0)));
    beta.click(|words| words == "Undo");
    assert_eq!(beta.curve().bias_and_tension(), Some((4.0, 7.0)));
    beta.retype(4.0, "-1");
    assert!(beta.viewer.problem.as_ref().is_some_and(|problem| problem.contains("bias")));

    let mut nurbs =
        Session::of(r#""type": "nurbs", "degree": 2, "knots": [0, 0, 0, 3, 8, 8, 8], "weights": [1, 5, 1, 1]"#);
    assert!(!nurbs.viewer.content.can_undo(), "showing the panel changes nothing");
    nurbs.retype(3.0, "6");
    nurbs.retype(5.0, "0.5");
    assert_eq!(nurbs.curve().knots().unwrap(), [0.0, 0.0, 0.0, 6.0, 8.0, 8.0, 8.0]);
    assert_eq!(nurbs.curve().weights().unwrap(), [1.0, 0.5, 1.0, 1.0]);
    nurbs.click(|words| words == "square");
    assert_eq!(nurbs.viewer.content.scene().iter().next().unwrap().2.cap(), Cap::Square);
}

#[test]
fn the_source_is_replaced_only_by_the_button_that_says_so() {
    let mut session = Session::of(r#""type": "beta", "tension": 7"#);
    let source = session.folder.path().join("first.json");
    let original = fs::read(&source).unwrap();
    session.retype(7.0, "9");
    session.viewer.dialog = Some(Dialog::SaveAs { path: source.display().to_string() });
    session.send([]);
    session.press_enter();
    assert_eq!(fs::read(&source).unwrap(), original);

    session.click(|words| words == "Replace it");
    assert_eq!(splinecast::io::Document::open(&source).unwrap().items()[0].curve(), session.curve());
    assert!(!session.viewer.watch.has_changed() && !session.viewer.watch.has_changed(), "its own save is no change");
    session.viewer.act(Action::Quit);
    assert!(session.viewer.wants_to_quit, "nothing is unsaved");
}

#[test]
fn a_key_counts_in_the_frame_that_frames_the_content() {
    let zoomed = |prepare: fn(&mut Viewer), keys: &[Key]| {
        let mut session = Session::of(r#""type": "bezier""#);
        prepare(&mut session.viewer);
        session.run(RawInput { events: keys.iter().copied().flat_map(keystroke).collect(), ..Default::default() });
        session.viewer.navigator.unwrap().pixel_size([1, 1])[0]
    };
    let once = zoomed(|_| {}, &[Key::Plus]);
    assert!(once < zoomed(|_| {}, &[]));
    assert_eq!(zoomed(|_| {}, &[Key::Minus, Key::F, Key::Plus]), once, "after F");
    assert_eq!(zoomed(|viewer| viewer.navigator = None, &[Key::Plus]), once, "after a load");
    assert_eq!(
        zoomed(|viewer| (viewer.navigator, viewer.canvas) = (None, Rect::ZERO), &[Key::Plus]),
        once,
        "at the start"
    );
}
