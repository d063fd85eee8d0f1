//! Text and lines on a finished picture, in the colour bar's ink.

use glam::{IVec2, Vec2};

use crate::{
    Color, Image,
    output::{
        colorbar::{mask::Mask, text::Line},
        resolve::{premultiplied, rounded},
    },
};

/// In whole pixels, so that its edges are sharp. `max` lies outside.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rectangle {
    pub min: IVec2,
    pub max: IVec2,
}

pub(super) struct Painter<'a> {
    image: &'a mut Image,
    /// The type's size in pixels.
    pub em: f32,
    /// The thickness of thin lines.
    pub rule: i32,
    background: Color,
}

impl<'a> Painter<'a> {
    pub fn new(image: &'a mut Image, em: f32, background: Color) -> Self {
        Self { image, em, rule: ((em / 16.0).round() as i32).max(1), background }
    }

    pub fn ink(&self) -> Color {
        self.background.contrasting()
    }

    fn pixels(&self, Rectangle { min, max }: Rectangle) -> impl Iterator<Item = IVec2> + use<> {
        let min = min.max(IVec2::ZERO);
        let max = max.min(self.image.size().map(|side| side as i32).into());
        (min.y..max.y).flat_map(move |y| (min.x..max.x).map(move |x| IVec2::new(x, y)))
    }

    fn blend(&mut self, pixel: IVec2, color: Color, coverage: f32) {
        if coverage > 0.0 {
            let [x, y] = pixel.as_uvec2().to_array();
            let blended = rounded(premultiplied(color) * coverage, premultiplied(self.image.pixel(x, y)));
            self.image.set_pixel(x, y, blended.into());
        }
    }

    /// Replaces what lay there with the background.
    pub fn clear(&mut self, area: Rectangle) {
        self.pixels(area).for_each(|pixel| self.image.set_pixel(pixel.x as u32, pixel.y as u32, self.background));
    }

    pub fn fill(&mut self, area: Rectangle, color: Color) {
        self.pixels(area).for_each(|pixel| self.blend(pixel, color, 1.0));
    }

    /// `start` is the left end of the baseline.
    pub fn text(&mut self, line: &Line, start: Vec2) {
        let start = start.round().as_ivec2();
        let weight = self.em / 36.0;
        self.inked(start, start + IVec2::X * line.width as i32, |mask| {
            line.draw(weight, |offset, coverage| mask.add(start + offset.as_ivec2(), coverage));
        });
    }

    /// It reads from the bottom up.
    pub fn upright_text(&mut self, line: &Line, start: Vec2) {
        let start = start.round().as_ivec2();
        let weight = self.em / 36.0;
        self.inked(start, start - IVec2::Y * line.width as i32, |mask| {
            line.draw(weight, |offset, coverage| mask.add(start - offset.as_ivec2().perp(), coverage));
        });
    }

    /// Lines that all lie within a rectangle, as one shape.
    pub fn lines(&mut self, [min, max]: [Vec2; 2], lines: &[[Vec2; 2]], width: f32) {
        self.inked(min.as_ivec2(), max.as_ivec2(), |mask| {
            for &[start, end] in lines {
                mask.add_line(start, end, width);
            }
        });
    }

    /// Paints a shape that reaches at most two ems beyond two corners. Its halo keeps it legible over curves.
    fn inked(&mut self, corner: IVec2, opposite: IVec2, shape: impl FnOnce(&mut Mask)) {
        let reach = (2.0 * self.em) as i32 + 2;
        let area = Rectangle { min: corner.min(opposite) - reach, max: corner.max(opposite) + reach };
        let mut mask = Mask::new([area.min, area.max]);
        shape(&mut mask);
        let halo = mask.dilated((self.em / 12.0).clamp(1.0, 5.0));
        let behind: Color = if self.background.to_array()[3] < 128 { Color::WHITE } else { self.background };
        for pixel in self.pixels(area) {
            self.blend(pixel, behind, halo.at(pixel));
            self.blend(pixel, self.ink(), mask.at(pixel));
        }
    }
}
