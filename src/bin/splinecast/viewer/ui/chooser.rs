//! The dialog that takes a typed path. It stands behind the system's dialog, where there is one.

use std::{
    path::{MAIN_SEPARATOR, Path, PathBuf},
    sync::mpsc::TryRecvError,
};

use egui::{Id, Key, ScrollArea, TextEdit, Ui, text::CCursorRange};

use super::widgets::title;
use crate::{
    report::plain,
    viewer::{
        choosing::{FORMATS, typed_path, with_extension},
        dialog::{Chooser, Purpose},
        theme::{BAD, WARNING},
    },
};

const WIDTH: f32 = 460.0;
/// Of a folder's entries that begin as the typed name does.
const MOST_LISTED: usize = 500;

/// Like the other dialogs, it says whether it is done. `take` gets the files, and whether they may be replaced.
pub fn show(
    ui: &mut Ui,
    chooser: &mut Chooser,
    take: impl FnOnce(&Purpose, Vec<PathBuf>, bool) -> anyhow::Result<()>,
) -> bool {
    chooser.lost_focus |= ui.input(|input| !input.focused || input.events.contains(&egui::Event::WindowFocused(false)));
    let answer = chooser.answer.as_ref().map(|answer| answer.try_recv());
    let mut chosen = match answer {
        None | Some(Err(TryRecvError::Empty)) => None,
        Some(Ok(files)) if !files.is_empty() => Some((files, true)),
        Some(_) if chooser.lost_focus => return true,
        Some(_) => chooser.answer.take().and(None),
    };
    chooser.answer.take_if(|_| chosen.is_some());

    title(ui, chooser.purpose.title());
    ui.set_width(WIDTH.min(ui.ctx().content_rect().width() - 60.0));
    let (id, before) = (Id::unique("path"), chooser.path.clone());
    let field = ui.add(TextEdit::singleline(&mut chooser.path).id(id).hint_text("Path").desired_width(f32::INFINITY));
    let mut is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    let typed = chooser.path.clone();
    match chooser.purpose {
        Purpose::Open | Purpose::Add | Purpose::Mask | Purpose::Surroundings => {
            is_entered |= entries(ui, &mut chooser.path)
        }
        Purpose::Save(_) | Purpose::Curves(_) => formats(ui, &mut chooser.path),
        Purpose::Picture(_) => {}
    }
    if chooser.path != typed || (ui.memory(|memory| memory.focused().is_none()) && !is_entered) {
        field.request_focus();
        let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
        state.cursor.set_char_range(Some(CCursorRange::one(egui::text::CCursor::new(chooser.path.chars().count()))));
        state.store(ui.ctx(), id);
    }
    chooser.problem.take_if(|_| chooser.path != before);

    let path = typed_path(&chooser.path);
    // For curves, the next dialog asks.
    let replaces = matches!(chooser.purpose, Purpose::Picture(_)) && with_extension(&chooser.purpose, &path).is_file();
    match &chooser.problem {
        Some(problem) => _ = ui.colored_label(BAD, problem),
        None if replaces => _ = ui.colored_label(WARNING, "That file exists."),
        None => {}
    }
    let verb: &str = if chooser.purpose.reads() {
        "Open it"
    } else if replaces {
        "Replace it"
    } else {
        "Save it"
    };
    let [accept, cancel] = ui.horizontal(|ui| [verb, "Cancel"].map(|label| ui.button(label).clicked())).inner;
    // Replacing a file takes the button itself.
    if accept || (is_entered && !replaces) {
        chosen = Some((vec![if replaces { with_extension(&chooser.purpose, &path) } else { path }], replaces));
    }
    let Some((files, may_replace)) = chosen else { return cancel };
    let outcome = take(&chooser.purpose, files, may_replace);
    chooser.problem = outcome.err().map(|error| plain(&format!("{error:#}")));
    chooser.problem.is_none()
}

/// Lists what the typed path may become. True if a file was clicked.
fn entries(ui: &mut Ui, text: &mut String) -> bool {
    let cut = text.rfind(std::path::is_separator).map_or(0, |place| place + 1);
    let (folder, start): (String, String) = (text[..cut].into(), text[cut..].to_lowercase());
    let slot = Id::unique("entries");
    let known: Option<(String, Vec<String>)> =
        ui.data(|data| data.get_temp(slot)).filter(|(known, _): &(String, _)| known == text);
    let names: Vec<String> =
        known.map_or_else(|| list(&Path::new(".").join(typed_path(&folder)), &start), |(_, names)| names);
    ui.data_mut(|data| data.insert_temp(slot, (text.clone(), names.clone())));
    let mut is_chosen = false;
    let height = (ui.ctx().content_rect().height() - 220.0).clamp(40.0, 240.0);
    ScrollArea::vertical().min_scrolled_height(height).max_height(height).auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for name in names {
            if ui.selectable_label(false, plain(&name)).clicked() {
                is_chosen = !name.ends_with(MAIN_SEPARATOR);
                *text = format!("{folder}{name}");
            }
        }
    });
    is_chosen
}

/// Folders come first, and end in a separator.
fn list(folder: &Path, start: &str) -> Vec<String> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let named = entries.filter_map(|entry| Some((entry.file_name().into_string().ok()?, entry.path())));
    let matching = named
        .filter(|(name, _)| name.to_lowercase().starts_with(start) && name.starts_with('.') == start.starts_with('.'));
    let mut found: Vec<(bool, String)> =
        matching.take(MOST_LISTED).map(|(name, path)| (!path.is_dir(), name)).collect();
    found.extend(start.is_empty().then(|| (false, "..".into())));
    found.sort();
    found.into_iter().map(|(is_file, name)| if is_file { name } else { format!("{name}{MAIN_SEPARATOR}") }).collect()
}

/// Buttons that set the extension.
fn formats(ui: &mut Ui, text: &mut String) {
    ui.horizontal_wrapped(|ui| {
        for (name, extension) in FORMATS {
            let path = Path::new(text.trim());
            if ui
                .selectable_label(path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension)), name)
                .clicked()
            {
                *text = path.with_extension(extension).display().to_string();
            }
        }
    });
}
