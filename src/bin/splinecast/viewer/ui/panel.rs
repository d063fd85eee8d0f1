//! The panel beside the picture: menus and tools, the outline, and tabs.

use egui::{Button, Frame, MenuBar, Panel, ScrollArea, Ui};

use crate::{
    demo::DEMOS,
    report::plain,
    viewer::{
        action::{Action, Viewpoint},
        input::BINDINGS,
        pointer::Tool,
        state::{Tab, Viewer},
    },
};

const TABS: [(Tab, &str); 4] =
    [(Tab::Curves, "Curves"), (Tab::Look, "Look"), (Tab::Cuts, "Cuts"), (Tab::Quality, "Quality")];

impl Viewer {
    pub(super) fn panel(&mut self, ui: &mut Ui) {
        MenuBar::new().ui(ui, |ui| self.menus(ui));
        ui.horizontal(|ui| self.tools(ui));
        ui.horizontal(|ui| self.sides(ui));
        if let Some(shelf) = &self.shelf {
            let label = plain(&format!("Back to {:.32}", shelf.content.title()));
            if ui.add(Button::new(label).selected(true)).clicked() {
                self.pending.push(Action::Back);
            }
        }
        if let Some(message) = &self.message {
            Panel::bottom("message").frame(Frame::new()).resizable(false).show(ui, |ui| {
                ui.add_space(6.0);
                ui.label(plain(message));
            });
        }
        let (room, frame) = (ui.available_height(), Frame::new().inner_margin(egui::Margin::symmetric(0, 3)));
        let outline = Panel::top("outline").frame(frame).resizable(true).default_size(0.26 * room);
        let wished = outline.size_range(50.0..=(room - 60.0).max(50.0)).show(ui, |ui| self.show_outline(ui)).inner;
        let shown: Tab = self.tab;
        ui.add_space(6.0);
        ui.horizontal(|ui| {
            let width = (ui.available_width() - 3.0 * ui.spacing().item_spacing.x) / 4.0;
            for (tab, name) in TABS {
                if ui.add_sized([width, 20.0], Button::selectable(self.tab == tab, name)).clicked() {
                    self.tab = tab;
                }
            }
        });
        ScrollArea::vertical().id_salt(shown as u8).auto_shrink(false).show(ui, |ui| match shown {
            Tab::Curves => self.curves_tab(ui),
            Tab::Look => self.look_tab(ui),
            Tab::Cuts => self.cuts_tab(ui),
            Tab::Quality => self.quality_tab(ui),
        });
        // Only now, so that a number that was being typed goes to the curve that it was meant for.
        if let Some((wish, ids)) = wished {
            self.grant(wish, ids);
        }
    }

    pub(super) fn button(&mut self, ui: &mut Ui, label: &str, action: Action) {
        if ui.add_enabled(self.can(&action), Button::new(label)).clicked() {
            self.pending.push(action);
        }
    }

    fn menus(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.x = 14.0;
        for menu in ["File", "Edit", "View", "Demos", "Help"] {
            ui.menu_button(menu, |ui| {
                for binding in BINDINGS.iter().filter(|binding| binding.menu == menu) {
                    let button = Button::new(binding.label).shortcut_text(binding.shortcut());
                    if ui.add_enabled(self.can(&binding.action), button).clicked() {
                        self.pending.push(binding.action.clone());
                    }
                }
                for demo in DEMOS.iter().filter(|_| menu == "Demos") {
                    self.button(ui, demo.title, Action::Demo(demo));
                }
            });
        }
    }

    fn tools(&mut self, ui: &mut Ui) {
        let is_drawing = matches!(self.tool, Tool::Draw(_));
        if ui.add(Button::new("Select").selected(self.tool == Tool::Select)).clicked() {
            self.tool = Tool::Select;
        }
        if ui.add(Button::new("Box").selected(self.tool == Tool::Box)).on_hover_text("B, or Ctrl+drag").clicked() {
            self.pending.push(Action::SelectInBox);
        }
        if ui.add(Button::new("Draw").selected(is_drawing)).on_hover_text("D").clicked() {
            self.pending.push(Action::Draw);
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            self.button(ui, "Redo", Action::Redo);
            self.button(ui, "Undo", Action::Undo);
        });
    }

    fn sides(&mut self, ui: &mut Ui) {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (2.0, 4.5);
        for binding in &BINDINGS {
            let Action::Look(viewpoint @ (Viewpoint::Side(_) | Viewpoint::Oblique)) = binding.action else { continue };
            let label: &str = if viewpoint == Viewpoint::Oblique { "3D" } else { binding.label };
            let button = Button::new(label).selected(self.framed && self.viewpoint == viewpoint);
            if ui.add(button).on_hover_text(binding.shortcut()).clicked() {
                self.pending.push(binding.action.clone());
            }
        }
    }
}
