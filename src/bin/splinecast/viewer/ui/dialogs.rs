//! Questions that wait for an answer, and the list of keys.

use egui::{Frame, Id, Key, Modal, ScrollArea, TextEdit, Ui};
use splinecast::{Spelling, Viewport};

use super::{
    chooser,
    number::{WIDTH, number},
    text,
    widgets::{row, table, title},
};
use crate::{
    report::plain,
    viewer::{
        action::Action,
        dialog::{Columns, Dialog, Plan, Purpose},
        export::Export,
        input::BINDINGS,
        state::Viewer,
        theme::{ACCENT, WARNING},
    },
};

const GESTURES: [(&str, &str); 8] = [
    ("Wheel", "Zoom about the pointer"),
    ("Shift or Alt+wheel", "Zoom only x or y, when stretched"),
    ("Drag", "Pan, orbit in 3D, or move a point"),
    ("Right or Shift+drag", "Pan"),
    ("Click", "Select a curve or a point"),
    ("Shift+click", "Select one more, or one less"),
    ("Ctrl+drag", "Select in a box"),
    ("Double click", "Insert a point in the selected curve"),
];

pub fn show(viewer: &mut Viewer) {
    let Some(mut dialog) = viewer.dialog.take() else { return };
    let context = viewer.context.clone();
    let modal = Modal::new(Id::unique(("dialog", std::mem::discriminant(&dialog))));
    let mut writes = false;
    let shown =
        modal.frame(Frame::popup(&context.global_style()).inner_margin(18)).show(&context, |ui| match &mut dialog {
            Dialog::Keys => keys(ui),
            Dialog::Unsaved(action) => unsaved(ui, viewer, action),
            Dialog::Picture(export) => picture_size(ui, viewer, export),
            Dialog::Choose(chooser) => {
                chooser::show(ui, chooser, |purpose, files, may_replace| viewer.use_chosen(purpose, files, may_replace))
            }
            Dialog::Columns(columns) => ask_columns(ui, viewer, columns),
            Dialog::Confirm(plan) => confirm(ui, plan).inspect(|&agreed| writes = agreed).is_some(),
        });
    let is_done = shown.inner || shown.should_close();
    if is_done {
        context.request_repaint();
    }
    match dialog {
        Dialog::Confirm(plan) if writes => viewer.write(*plan),
        // An answer may have led to the next question.
        dialog if !is_done && viewer.dialog.is_none() => viewer.dialog = Some(dialog),
        _ => {}
    }
}

/// Like the other dialogs, it says whether it is done.
fn unsaved(ui: &mut Ui, viewer: &mut Viewer, action: &Action) -> bool {
    title(ui, "You have unsaved edits");
    let place = viewer.work.content.destination().map(|path| format!(" to {}", path.display()));
    ui.label(plain(&format!("Save them{}?", place.unwrap_or_default())));
    let labels = ["Save (Enter)", "Save as…", "Discard (D)", "Cancel (Esc)"];
    let [save, save_as, discard, cancel] = ui.horizontal(|ui| labels.map(|label| ui.button(label).clicked())).inner;
    if discard || pressed(ui, Key::D) {
        viewer.perform(action.clone());
    } else if save_as {
        viewer.choose(Purpose::Save(Some(action.clone())));
    } else if save || (pressed(ui, Key::Enter) && !cancel) {
        viewer.save_and(Some(action.clone()));
    } else {
        return cancel;
    }
    true
}

fn ask_columns(ui: &mut Ui, viewer: &mut Viewer, columns: &mut Columns) -> bool {
    ui.set_max_width(460.0);
    title(ui, "Which columns are the coordinates?");
    let problem = columns.problem.spelled_with(|mention| match mention.option {
        "columns" if mention.values.is_empty() => "Columns".into(),
        "columns" => mention.values.join(","),
        _ => mention.spelled(Spelling::Flag),
    });
    ScrollArea::vertical().max_height(160.0).show(ui, |ui| ui.label(plain(&problem)));
    let field = TextEdit::singleline(&mut columns.names).hint_text("x,y or x,y,z: names, or numbers from 1");
    let field = ui
        .horizontal(|ui| {
            ui.weak("Columns");
            ui.add(field.desired_width(f32::INFINITY))
        })
        .inner;
    let [open, cancel] =
        ui.horizontal(|ui| ["Open (Enter)", "Cancel (Esc)"].map(|label| ui.button(label).clicked())).inner;
    let opens = (open || (field.lost_focus() && pressed(ui, Key::Enter))) && !columns.names.trim().is_empty();
    if opens {
        viewer.reader.columns.insert(columns.file.clone(), columns.names.clone());
        viewer.perform(columns.retry.clone());
    } else if ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
    opens || cancel
}

fn picture_size(ui: &mut Ui, viewer: &mut Viewer, export: &mut Export) -> bool {
    title(ui, "Export the picture");
    let window = viewer.stage.viewport().size();
    table(ui, "export", |ui| {
        for (axis, label) in ["Width", "Height"].into_iter().enumerate() {
            if row(ui, label, |ui| (number(ui, &mut export.size[axis], 4.0, WIDTH), ui.weak("px")).0)
                && export.keeps_shape
            {
                let other = f64::from(export.size[axis]) * f64::from(window[1 - axis]) / f64::from(window[axis]);
                export.size[1 - axis] = other.round() as u32;
            }
        }
        row(ui, "", |ui| {
            for factor in [1, 2, 4] {
                ui.selectable_value(&mut export.size, window.map(|side| side * factor), format!("{factor}×"));
            }
        });
    });
    ui.checkbox(&mut export.keeps_shape, "Keep the window's shape");
    ui.checkbox(&mut export.scales_strokes, "Scale the strokes with the picture");
    ui.checkbox(&mut export.has_guides, "With the window's axis marker and scale bar");
    ui.checkbox(&mut export.is_transparent, "Transparent background");
    let fits = export.size.iter().all(|side| (1..=Viewport::MAX_SIZE).contains(side));
    if !fits {
        ui.colored_label(WARNING, format!("A side has from 1 to {} pixels.", text::count(Viewport::MAX_SIZE.into())));
    }
    let (accept, cancel) = ui
        .horizontal(|ui| (ui.add_enabled(fits, egui::Button::new("Export… (Enter)")), ui.button("Cancel (Esc)")))
        .inner;
    if accept.clicked() || (fits && pressed(ui, Key::Enter) && !viewer.panel.has_keyboard) {
        viewer.choose(Purpose::Picture(*export));
    }
    cancel.clicked()
}

/// Lists what saving would lose. Gives whether the user agrees, once they have answered.
fn confirm(ui: &mut Ui, plan: &Plan) -> Option<bool> {
    ui.set_max_width(460.0);
    title(ui, &plain(&format!("Save {} to {}", text::curves(plan.document.items().len()), plan.path.display())));
    if !plan.losses.is_empty() {
        ui.label("This will be lost or changed:");
        ScrollArea::vertical().max_height(260.0).show(ui, |ui| {
            plan.losses.iter().for_each(|loss| _ = ui.colored_label(WARNING, plain(&format!("•  {loss}"))));
        });
    }
    if plan.replaces {
        ui.colored_label(WARNING, "That file exists.");
    }
    if plan.keeps_original {
        ui.label("A copy of the original will be kept beside it.");
    }
    let verb: &str = if plan.replaces { "Replace it" } else { "Save (Enter)" };
    let [agree, cancel] = ui.horizontal(|ui| [verb, "Cancel (Esc)"].map(|label| ui.button(label).clicked())).inner;
    // Replacing a file takes the button itself.
    let agree = agree || (!plan.replaces && !cancel && pressed(ui, Key::Enter));
    (agree || cancel).then_some(agree)
}

fn keys(ui: &mut Ui) -> bool {
    title(ui, "Keys");
    let bindings = BINDINGS.iter().filter(|binding| !matches!(binding.action, Action::DestroyDevice));
    let gestures = GESTURES.into_iter().map(|(gesture, help)| (gesture.to_owned(), help));
    let rows: Vec<(String, &str)> =
        gestures.chain(bindings.map(|binding| (binding.shortcut(), binding.label))).collect();
    let (height, room) = (rows.len().div_ceil(3), ui.ctx().content_rect().size() - egui::vec2(60.0, 130.0));
    let area = ScrollArea::both().min_scrolled_width(room.x.min(980.0)).min_scrolled_height(room.y.min(440.0));
    area.max_height(room.y).show(ui, |ui| {
        egui::Grid::new("keys").spacing([16.0, 4.0]).show(ui, |ui| {
            for index in 0..height {
                for (shortcut, help) in rows.iter().skip(index).step_by(height) {
                    ui.colored_label(ACCENT, shortcut);
                    ui.label(*help);
                }
                ui.end_row();
            }
        });
    });
    ui.button("Close (Esc)").clicked()
}

fn pressed(ui: &Ui, key: Key) -> bool {
    ui.input(|input| input.key_pressed(key))
}
