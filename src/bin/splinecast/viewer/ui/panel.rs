//! The panel beside the picture: menus and tools, the outline, and tabs.

use egui::{Button, Frame, MenuBar, Panel, ScrollArea, Ui};

use super::{cuts::CutsTab, look, outline, quality, selection::CurvesTab, surroundings, time};
use crate::{
    demo::DEMOS,
    report::plain,
    viewer::{
        action::{Action, Requests, Viewpoint},
        editor::Editor,
        input::BINDINGS,
        panel::Tab,
        pointer::Tool,
        stage::Stage,
        state::Viewer,
    },
};

const TABS: [(Tab, &str); 4] =
    [(Tab::Curves, "Curves"), (Tab::Look, "Look"), (Tab::Cuts, "Cuts"), (Tab::Quality, "Quality")];

pub fn show(ui: &mut Ui, viewer: &mut Viewer) {
    MenuBar::new().ui(ui, |ui| menus(ui, &mut viewer.requests));
    ui.horizontal(|ui| tools(ui, &mut viewer.editor, &mut viewer.requests));
    ui.horizontal(|ui| sides(ui, &viewer.stage, &mut viewer.requests));
    let sight = viewer.sight();
    time::timeline(ui, &mut viewer.work, &sight, &mut viewer.panel.values);
    if let Some(shelf) = &viewer.shelf {
        let label = plain(&format!("Back to {:.32}", shelf.work.content.title()));
        if ui.add(Button::new(label).selected(true)).clicked() {
            viewer.requests.pending.push(Action::Back);
        }
    }
    if let Some(message) = &viewer.status.message {
        Panel::bottom("message").frame(Frame::new()).resizable(false).show(ui, |ui| {
            ui.add_space(6.0);
            ui.label(plain(message));
        });
    }
    let (room, frame) = (ui.available_height(), Frame::new().inner_margin(egui::Margin::symmetric(0, 3)));
    let top = Panel::top("outline").frame(frame).resizable(true).default_size(0.26 * room);
    let wished = top
        .size_range(50.0..=(room - 60.0).max(50.0))
        .show(ui, |ui| outline::show(ui, &mut viewer.panel.outline, &viewer.work.content, &viewer.editor.selection))
        .inner;
    if !viewer.work.surroundings.is_empty() {
        surroundings::show(ui, &mut viewer.work.surroundings);
        ui.separator();
    }
    let shown: Tab = viewer.panel.tab;
    ui.add_space(6.0);
    ui.horizontal(|ui| {
        let width = (ui.available_width() - 3.0 * ui.spacing().item_spacing.x) / 4.0;
        for (tab, name) in TABS {
            if ui.add_sized([width, 20.0], Button::selectable(viewer.panel.tab == tab, name)).clicked() {
                viewer.panel.tab = tab;
            }
        }
    });
    ScrollArea::vertical().id_salt(shown as u8).auto_shrink(false).show(ui, |ui| show_tab(ui, viewer, shown));
    // Only now, so that a number that was being typed goes to the curve that it was meant for.
    if let Some(wished) = wished {
        let Viewer { panel, work, editor, requests, status, .. } = viewer;
        status.settle(outline::grant(wished, &mut panel.outline, &mut work.content, editor, requests));
    }
}

fn show_tab(ui: &mut Ui, viewer: &mut Viewer, tab: Tab) {
    let Viewer { work, shown, stage, editor, panel, requests, status, jobs, platform, .. } = viewer;
    match tab {
        Tab::Curves => {
            CurvesTab { work, editor, panel, requests, status }.show(ui, platform.most_strands, jobs.loading.is_some());
        }
        Tab::Look => {
            let before = work.picture.clone();
            look::show(ui, work, &mut panel.values);
            // What is drawn beside the content may need other room.
            if stage.is_framed && work.picture != before {
                requests.pending.push(Action::Frame);
            }
        }
        Tab::Cuts => {
            CutsTab { work, values: &mut panel.values, tool: &mut editor.tool }.show(ui, shown, stage, requests)
        }
        Tab::Quality => {
            quality::settings(ui, &mut work.picture);
            quality::validation(ui, jobs.validating.is_some(), status, requests);
            quality::figures(ui, &work.content, stage, platform);
        }
    }
}

fn menus(ui: &mut Ui, requests: &mut Requests) {
    ui.spacing_mut().item_spacing.x = 14.0;
    for menu in ["File", "Edit", "View", "Demos", "Help"] {
        ui.menu_button(menu, |ui| {
            for binding in BINDINGS.iter().filter(|binding| binding.menu == menu) {
                let button = Button::new(binding.label).shortcut_text(binding.shortcut());
                requests.offer(ui, button, binding.action.clone());
            }
            for demo in DEMOS.iter().filter(|_| menu == "Demos") {
                requests.button(ui, demo.title, Action::Demo(demo));
            }
        });
    }
}

fn tools(ui: &mut Ui, editor: &mut Editor, requests: &mut Requests) {
    if ui.add(Button::new("Select").selected(editor.tool == Tool::Select)).clicked() {
        editor.tool = Tool::Select;
    }
    let in_box = Button::new("Box").selected(editor.tool == Tool::Box);
    requests.offer(ui, in_box, Action::SelectInBox).on_hover_text("B, or Ctrl+drag");
    requests.offer(ui, Button::new("Draw").selected(editor.draft().is_some()), Action::Draw).on_hover_text("D");
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        requests.button(ui, "Redo", Action::Redo);
        requests.button(ui, "Undo", Action::Undo);
    });
}

fn sides(ui: &mut Ui, stage: &Stage, requests: &mut Requests) {
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.spacing_mut().button_padding.x = 4.5;
    for binding in &BINDINGS {
        let Action::Look(viewpoint @ (Viewpoint::Side(_) | Viewpoint::Oblique)) = binding.action else { continue };
        let label: &str = if viewpoint == Viewpoint::Oblique { "3D" } else { binding.label };
        let button = Button::new(label).selected(stage.is_framed && stage.viewpoint == viewpoint);
        requests.offer(ui, button, binding.action.clone()).on_hover_text(binding.shortcut());
    }
}
