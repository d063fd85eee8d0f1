//! A viewer, and a user's hand.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, RawInput, Rect, pos2, vec2};
use splinecast::{Backend, Curve, io::Document};
use tempfile::TempDir;

use crate::viewer::{handle::xyz, selection::Selection, shown::visible_ids, state::Viewer, ui::words};

pub const CTRL: Modifiers = Modifiers::COMMAND;
pub const CTRL_SHIFT: Modifiers = CTRL.plus(Modifiers::SHIFT);
const POINTS: &str = r#""points": [[0, 0], [1, 2], [3, 2], [4, 0]]"#;
/// Four lines, at y = 0, 10, 20 and 30.
pub const LINES: &str = r#"{"version": 1, "curves": [
    {"type": "polyline", "layer": "walls", "name": "south", "points": [[0, 0], [40, 0]], "values": {"age": 1}},
    {"type": "polyline", "layer": "doors", "name": "front", "points": [[0, 10], [40, 10]], "values": {"age": 2}},
    {"type": "polyline", "layer": "walls", "name": "inner", "points": [[0, 20], [40, 20]], "values": {"age": 3},
     "style": {"color": "red"}},
    {"type": "polyline", "layer": "walls", "name": "north", "points": [[0, 30], [40, 30]], "values": {"age": 5}}]}"#;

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

pub fn keystroke(held: Modifiers, key: Key) -> [Event; 2] {
    [true, false].map(|pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers: held })
}

pub struct Session {
    pub viewer: Viewer,
    folder: TempDir,
    /// The words of the last frame, with their middles.
    words: Vec<(String, [f32; 2])>,
}

impl Session {
    pub fn empty() -> Self {
        let viewer = Viewer::new(Backend::Cpu);
        let mut session = Self { viewer, folder: TempDir::new().unwrap(), words: Vec::new() };
        session.send([]);
        session
    }

    pub fn with(name: &str, text: &str) -> Self {
        let mut session = Self::empty();
        session.drop_file(name, text);
        session
    }

    /// With one curve of these fields, selected.
    pub fn of(fields: &str) -> Self {
        let points = if fields.contains("points") { String::new() } else { format!(", {POINTS}") };
        let mut session = Self::with("first.json", &format!(r#"{{"version": 1, "curves": [{{{fields}{points}}}]}}"#));
        session.viewer.editor.selection = Selection::of(session.viewer.work.content.scene().ids().collect());
        session.send([]);
        session
    }

    /// Runs frames until the jobs are done and the layout has settled.
    pub fn run(&mut self, input: RawInput) {
        for input in [input].into_iter().chain((0..3).map(|_| RawInput::default())) {
            let input = RawInput { screen_rect: Some(Rect::from_min_size(Pos2::ZERO, vec2(1200.0, 1100.0))), ..input };
            let viewer = &mut self.viewer;
            let mut output = viewer.context.clone().run_ui(input, |ui| viewer.update(ui, &mut |_, _| {}));
            output.textures_delta.clear();
            self.words = words(&output.shapes);
            viewer.wait_for_loading(Duration::MAX);
            viewer.wait_for_writing();
        }
    }

    pub fn send(&mut self, events: impl IntoIterator<Item = Event>) {
        events.into_iter().for_each(|event| self.run(RawInput { events: vec![event], ..Default::default() }));
        self.run(RawInput::default());
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn drop_file(&mut self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
        self.run(RawInput { dropped_files: vec![Arc::new(Dropped(self.path(name)))], ..Default::default() });
        self.send([]);
    }

    pub fn shows(&self, part: &str) -> bool {
        self.words.iter().any(|(words, _)| words.contains(part))
    }

    #[track_caller]
    pub fn find(&self, wanted: &str) -> Pos2 {
        let found = self.words.iter().find(|(words, _)| words == wanted);
        found.unwrap_or_else(|| panic!("{wanted} is not among {:?}", self.words)).1.into()
    }

    #[track_caller]
    pub fn click(&mut self, words: &str) {
        self.drag(Modifiers::NONE, [self.find(words); 2]);
    }

    /// Where a world point lies.
    pub fn place(&self, point: &[f64]) -> Pos2 {
        let pixel = self.viewer.stage.pixel_of(xyz(point)).unwrap();
        pos2(pixel.x as f32, pixel.y as f32)
    }

    pub fn click_at(&mut self, held: Modifiers, point: &[f64]) {
        self.drag(held, [self.place(point); 2]);
    }

    pub fn drag(&mut self, modifiers: Modifiers, [from, to]: [Pos2; 2]) {
        let button = |pos, pressed| Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers };
        self.send([Event::PointerMoved(from), button(from, true), Event::PointerMoved(to), button(to, false)]);
    }

    pub fn press(&mut self, key: Key) {
        self.chord(Modifiers::NONE, key);
    }

    pub fn chord(&mut self, held: Modifiers, key: Key) {
        self.send(keystroke(held, key));
    }

    /// Types over the first field that shows `old`.
    #[track_caller]
    pub fn retype(&mut self, old: &str, new: &str) {
        self.click(old);
        self.send([Event::Text(new.into())]);
        self.press(Key::Enter);
    }

    /// Answers the dialog that asks for a file.
    pub fn name_file(&mut self, name: &str) {
        self.chord(CTRL, Key::A);
        self.send([Event::Text(self.path(name).display().to_string())]);
        self.press(Key::Enter);
    }

    pub fn curves(&self) -> Vec<&Curve> {
        self.viewer.work.content.scene().iter().map(|(_, curve, _)| curve).collect()
    }

    pub fn curve(&self) -> &Curve {
        self.curves()[0]
    }

    /// The numbers of the selected curves.
    pub fn selected(&self) -> Vec<u64> {
        self.viewer.editor.selection.ids().iter().map(|id| id.index()).collect()
    }

    /// The numbers of the curves that are drawn.
    pub fn visible(&mut self) -> Vec<u64> {
        visible_ids(&self.viewer.sight().scene).map(|id| id.index()).collect()
    }

    pub fn saved(&self, name: &str) -> Document {
        Document::open(self.path(name)).unwrap()
    }
}
