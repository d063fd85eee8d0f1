//! The outline's rows: each with an eye, a colour, a name, a count and a solo button.

use egui::{Align2, Color32, FontId, Id, Rect, Response, ScrollArea, Sense, Shape, TextEdit, Ui, Vec2, pos2, vec2};
use splinecast::{Color, CurveId, Error, Paint};

use super::{text, widgets::swatch};
use crate::{
    report::plain,
    viewer::{
        action::{Action, Requests},
        content::Content,
        editor::Editor,
        outline::{Outline, Row},
        selection::Selection,
        shown::visible_ids,
        theme::ACCENT,
    },
};

pub const HEIGHT: f32 = 20.0;
const INDENT: f32 = 10.0;

pub enum Wish {
    Fold(usize),
    Show(bool),
    Color(Color),
    Solo,
    Select { toggles: bool },
    Frame,
}

/// Gives what the user wants of which curves.
pub fn show(
    ui: &mut Ui,
    outline: &mut Outline,
    content: &Content,
    selection: &Selection,
) -> Option<(Wish, Vec<CurveId>)> {
    let search = TextEdit::singleline(&mut outline.search).id(Id::unique("search"));
    ui.add(search.hint_text("Search files, layers and curves").desired_width(f32::INFINITY));
    let single = selection.single();
    let is_new = std::mem::replace(&mut outline.followed, single) != single;
    if let Some(id) = single.filter(|_| is_new) {
        outline.reveal(content, id);
    }
    let (rows, mut wished) = (outline.rows(content), None);
    let mut area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(HEIGHT);
    if let Some(row) = single.filter(|_| is_new).and_then(|id| rows.row_of(id)) {
        area = area.vertical_scroll_offset(((row as f32 + 0.5) * HEIGHT - ui.available_height() / 2.0).max(0.0));
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.style_mut().spacing.scroll = egui::style::ScrollStyle::thin();
    area.show_rows(ui, HEIGHT, rows.count(), |ui, range| {
        for index in range.take_while(|&index| index < rows.count()) {
            let row = rows.at(index);
            let ids: &[CurveId] = match row {
                Row::Group { group, .. } => &group.ids,
                Row::Curve { id, .. } => std::slice::from_ref(id),
            };
            if let Some(wish) = show_row(ui, index, &row, ids, content, selection) {
                wished = Some((wish, ids.to_vec()));
            }
        }
    });
    wished
}

pub fn grant(
    (wish, mut ids): (Wish, Vec<CurveId>),
    outline: &mut Outline,
    content: &mut Content,
    editor: &mut Editor,
    requests: &mut Requests,
) -> Result<(), Error> {
    if content.playing().is_some() && !matches!(wish, Wish::Fold(_)) {
        content.pause()?;
        ids = ids.iter().filter_map(|id| content.scene().id_at(id.index())).collect();
    }
    match wish {
        Wish::Fold(row) => outline.toggle(content, row),
        Wish::Show(visible) => content.set_visible(|id| ids.binary_search(&id).is_ok().then_some(visible))?,
        Wish::Color(color) => content.restyle(&ids, |stroke| stroke.clone().with_color(color))?,
        Wish::Solo => {
            let is_solo = visible_ids(content.scene()).eq(ids.iter().copied());
            content.set_visible(|id| Some(is_solo || ids.binary_search(&id).is_ok()))?;
        }
        Wish::Select { toggles: true } => editor.select(editor.selection.toggled(&ids)),
        Wish::Select { toggles: false } => editor.select(Selection::of(ids)),
        Wish::Frame => requests.pending.push(Action::FrameSelection),
    }
    // A row that was clicked stays under the pointer.
    outline.followed = editor.selection.single();
    Ok(())
}

fn show_row(
    ui: &mut Ui,
    index: usize,
    row: &Row<'_>,
    ids: &[CurveId],
    content: &Content,
    selection: &Selection,
) -> Option<Wish> {
    let (name, depth, visible): (String, usize, usize) = match *row {
        Row::Group { group, .. } => (group.name.clone(), group.depth(), group.visible),
        Row::Curve { id, depth } => {
            let numbered = || format!("Curve {}", content.origin_of(*id).map_or(0, |(_, position)| position));
            let name: String = content.scene().name(*id).ok().flatten().map_or_else(numbered, Into::into);
            (name, depth, usize::from(content.scene().is_visible(*id) == Ok(true)))
        }
    };
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), HEIGHT));
    let id = Id::unique(("outline", index));
    let part = |name: &str, x: f32, size: Vec2| -> Response {
        ui.interact(Rect::from_center_size(pos2(x, rect.center().y), size), id.with(name), Sense::CLICK)
    };
    let (whole, left) = (ui.interact(rect, id, Sense::CLICK), rect.left() + INDENT * depth as f32);
    let is_hovered = ui.rect_contains_pointer(rect);
    // A sample of a large group's curves stands for all of them.
    let is_selected = !ids.is_empty() && ids.iter().step_by(ids.len().div_ceil(64)).all(|&id| selection.contains(id));
    if is_selected || is_hovered {
        let fill = if is_selected { ui.visuals().selection.bg_fill } else { ui.visuals().widgets.inactive.bg_fill };
        ui.painter().rect_filled(rect, 3.0, fill);
    }
    let is_hidden = visible == 0 && !ids.is_empty();
    let ink: Color32 = if is_hidden { Color32::from_rgb(112, 118, 138) } else { Color32::from_rgb(222, 226, 238) };
    let (font, mut wishes) = (FontId::proportional(13.0), Vec::new());

    if let Row::Group { is_open, .. } = *row {
        let fold = part("fold", left + 7.0, vec2(16.0, HEIGHT));
        let corners =
            if is_open { [[-4.0, -2.0], [4.0, -2.0], [0.0, 3.0]] } else { [[-2.0, -4.0], [3.0, 0.0], [-2.0, 4.0]] };
        let corners = corners.map(|corner| fold.rect.center() + Vec2::from(corner));
        ui.painter().add(Shape::convex_polygon(corners.into(), ink, egui::Stroke::NONE));
        wishes.extend(fold.clicked().then_some(Wish::Fold(index)));
    }
    let eye = part("eye", left + 24.0, vec2(18.0, HEIGHT)).on_hover_text(if is_hidden { "Show" } else { "Hide" });
    paint_eye(ui, eye.rect, ink, visible, ids.len());
    wishes.extend(eye.clicked().then_some(Wish::Show(visible < ids.len())));
    let paint =
        ids.first().and_then(|&id| content.scene().stroke(id).ok()).map_or(Paint::Automatic, |stroke| stroke.paint());
    wishes.extend(swatch(ui, &part("colour", left + 43.0, Vec2::splat(11.0)), paint).map(Wish::Color));

    let solo = part("solo", rect.right() - 18.0, vec2(34.0, HEIGHT)).on_hover_text("Show only this, or all again");
    let mut right = rect.right() - 4.0;
    if is_hovered {
        let color: Color32 = if solo.hovered() { Color32::WHITE } else { ACCENT };
        right =
            ui.painter().text(pos2(right, rect.center().y), Align2::RIGHT_CENTER, "solo", font.clone(), color).left()
                - 6.0;
    }
    wishes.extend(solo.clicked().then_some(Wish::Solo));
    if matches!(row, Row::Group { .. }) {
        let (place, count) = (pos2(right, rect.center().y), text::count(ids.len() as u64));
        right =
            ui.painter().text(place, Align2::RIGHT_CENTER, count, font.clone(), ink.gamma_multiply(0.6)).left() - 6.0;
    }
    let mut label = egui::text::LayoutJob::simple_singleline(plain(&format!("{name:.200}")), font, ink);
    label.wrap = egui::text::TextWrapping::truncate_at_width(right - left - 55.0);
    let label = ui.painter().layout_job(label);
    ui.painter().galley(pos2(left + 55.0, rect.center().y - label.size().y / 2.0), label, ink);

    let toggles = ui.input(|input| input.modifiers.shift || input.modifiers.command);
    wishes.extend(whole.clicked().then_some(Wish::Select { toggles }));
    wishes.extend((whole.double_clicked() && is_selected && selection.ids().len() == ids.len()).then_some(Wish::Frame));
    wishes.pop()
}

/// Its pupil is full, hollow or struck out, as all, some or none of the curves are shown.
pub fn paint_eye(ui: &Ui, rect: Rect, ink: Color32, visible: usize, all: usize) {
    let (centre, painter) = (rect.center(), ui.painter());
    painter.add(Shape::ellipse_stroke(centre, vec2(6.0, 3.6), (1.0, ink)));
    if visible == all {
        painter.circle_filled(centre, 2.2, ink);
    } else if visible > 0 {
        painter.circle_stroke(centre, 1.6, (1.0, ink));
    } else {
        painter.line_segment([centre + vec2(-5.5, 5.0), centre + vec2(5.5, -5.0)], (1.2, ink));
    }
}
