//! Questions that wait for an answer, and the list of keys.

use std::path::Path;

use egui::{Color32, Frame, Id, Key, Modal, RichText, ScrollArea, TextEdit, Ui};

use crate::viewer::{
    action::Action,
    input::BINDINGS,
    state::{Dialog, Viewer},
    theme::{ACCENT, WARNING},
};

const GESTURES: [(&str, &str); 5] = [
    ("Wheel", "Zoom about the pointer"),
    ("Shift or Alt+wheel", "Zoom only x or y, when stretched"),
    ("Drag", "Pan, orbit in 3D, or move a point"),
    ("Right or Shift+drag", "Pan"),
    ("Click", "Select a curve"),
];

impl Viewer {
    pub(super) fn dialog(&mut self) {
        let Some(mut dialog) = self.dialog.take() else { return };
        let context = self.context.clone();
        let modal = Modal::new(Id::unique(("dialog", std::mem::discriminant(&dialog))));
        let shown =
            modal.frame(Frame::popup(&context.global_style()).inner_margin(18)).show(
                &context,
                |ui| match &mut dialog {
                    Dialog::Keys => keys(ui),
                    Dialog::SaveAs { path } => self.save_as(ui, path),
                    Dialog::Unsaved(action) => self.unsaved(ui, action),
                },
            );
        if shown.inner || shown.should_close() {
            context.request_repaint();
        } else {
            self.dialog = Some(dialog);
        }
    }

    /// Like the other dialogs, it says whether it is done.
    fn save_as(&mut self, ui: &mut Ui, name: &mut String) -> bool {
        title(ui, "Save as a scene file");
        let field = ui.add(TextEdit::singleline(name).desired_width(380.0));
        if ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }
        let path = Path::new(name.trim());
        let replaces = path.symlink_metadata().is_ok() && self.content.destination.as_deref() != Some(path);
        if replaces {
            ui.colored_label(WARNING, "That file exists.");
        }
        let (save, cancel) =
            ui.horizontal(|ui| (ui.button(if replaces { "Replace it" } else { "Save" }), ui.button("Cancel"))).inner;
        // Replacing a file takes the button itself.
        if save.clicked() || (!replaces && field.lost_focus() && pressed(ui, Key::Enter)) {
            let outcome = self.save(path);
            return self.check(outcome).is_some();
        }
        cancel.clicked()
    }

    fn unsaved(&mut self, ui: &mut Ui, action: &Action) -> bool {
        title(ui, "You have unsaved edits");
        ui.label(format!("Save them to {}?", self.destination().display()));
        let [save, discard, cancel] =
            ui.horizontal(|ui| ["Save (Enter)", "Discard (D)", "Cancel (Esc)"].map(|label| ui.button(label))).inner;
        let save = save.clicked() || (pressed(ui, Key::Enter) && !discard.clicked() && !cancel.clicked());
        let discard = discard.clicked() || pressed(ui, Key::D);
        if discard || (save && self.save_or_ask()) {
            self.perform(action.clone());
        }
        save || discard || cancel.clicked()
    }
}

fn keys(ui: &mut Ui) -> bool {
    title(ui, "Keys");
    let rows: Vec<(&str, &str)> =
        GESTURES.into_iter().chain(BINDINGS.iter().map(|binding| (binding.label, binding.help))).collect();
    let (left, right) = rows.split_at(rows.len().div_ceil(2));
    ScrollArea::both().min_scrolled_width(680.0).show(ui, |ui| {
        egui::Grid::new("keys").spacing([16.0, 4.0]).show(ui, |ui| {
            for (index, first) in left.iter().enumerate() {
                for (label, help) in [first].into_iter().chain(right.get(index)) {
                    ui.colored_label(ACCENT, *label);
                    ui.label(*help);
                }
                ui.end_row();
            }
        });
    });
    ui.button("Close (Esc)").clicked()
}

fn title(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).size(18.0).color(Color32::WHITE));
}

fn pressed(ui: &Ui, key: Key) -> bool {
    ui.input(|input| input.key_pressed(key))
}
