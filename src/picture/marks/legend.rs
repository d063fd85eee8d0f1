//! Each category with its colour, in a strip at the right.

use glam::{IVec2, Vec2};

use super::painter::{Painter, Rectangle};
use crate::{
    Color,
    output::colorbar::text::{DIGIT_HEIGHT, Line},
};

/// The greatest share of the picture's width.
const WIDEST: f32 = 0.35;

// In ems.
const ROW: f32 = 1.5;
const PADDING: f32 = 0.8;
const SWATCH: Vec2 = Vec2::new(1.5, 0.3);
const GAP: f32 = 0.5;

#[derive(Clone, Debug)]
pub(in crate::picture) struct Legend {
    pub heading: Option<String>,
    pub entries: Vec<(String, Color)>,
}

struct Row {
    swatch: Option<Color>,
    /// From the strip's left edge to the text.
    indent: f32,
    text: Line,
}

impl Legend {
    /// As many as fit. The last then counts the others.
    fn rows(&self, size: [u32; 2], em: f32) -> Vec<Row> {
        let row = |text: &str, swatch: Option<Color>| {
            let indent = em * (PADDING + if swatch.is_some() { SWATCH.x + GAP } else { 0.0 });
            Row { swatch, indent, text: Line::fitted(text, em, WIDEST * size[0] as f32 - indent - PADDING * em) }
        };
        let mut rows: Vec<Row> = self.heading.iter().map(|heading| row(heading, None)).collect();
        let room = ((size[1] as f32 / em - PADDING) / ROW) as usize - rows.len().min(1);
        let shown = if self.entries.len() <= room { self.entries.len() } else { room.saturating_sub(1) };
        rows.extend(self.entries[..shown].iter().map(|(label, color)| row(label, Some(*color))));
        rows.extend(
            (shown < self.entries.len()).then(|| row(&format!("and {} more", self.entries.len() - shown), None)),
        );
        rows
    }

    pub(super) fn width(&self, size: [u32; 2], em: f32) -> i32 {
        let widest = self.rows(size, em).iter().map(|row| row.indent + row.text.width).fold(0.0, f32::max);
        (widest + PADDING * em).ceil() as i32
    }

    pub(super) fn paint(&self, painter: &mut Painter<'_>, size: [u32; 2]) {
        let em = painter.em;
        let corner = IVec2::from(size.map(|side| side as i32));
        let left = corner.x - self.width(size, em);
        painter.clear(Rectangle { min: IVec2::new(left, 0), max: corner });
        let rows = self.rows(size, em);
        let top = (corner.y as f32 - rows.len() as f32 * ROW * em) / 2.0;
        for (index, row) in rows.iter().enumerate() {
            let start = Vec2::new(left as f32, top + (index as f32 + 0.5) * ROW * em);
            painter.text(&row.text, start + Vec2::new(row.indent, DIGIT_HEIGHT * em / 2.0));
            if let Some(color) = row.swatch {
                let min = (start + em * Vec2::new(PADDING, -SWATCH.y / 2.0)).round().as_ivec2();
                painter.fill(Rectangle { min, max: min + (em * SWATCH).ceil().as_ivec2() }, color);
            }
        }
    }
}
