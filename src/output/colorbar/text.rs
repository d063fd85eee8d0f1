//! One line of text, in the built-in fonts as far as they go.

use std::sync::OnceLock;

use ab_glyph::{Font, FontRef, Glyph, GlyphId, PxScale, ScaleFont, point};
use glam::Vec2;

pub(crate) static FONTS: OnceLock<Vec<FontRef<'static>>> = OnceLock::new();

fn fonts() -> &'static [FontRef<'static>] {
    if cfg!(target_arch = "wasm32") {
        return FONTS.get().map_or(&[], Vec::as_slice);
    }
    // The second has the mathematical signs that the first lacks.
    let built_in = [epaint_default_fonts::UBUNTU_LIGHT, epaint_default_fonts::HACK_REGULAR];
    FONTS.get_or_init(|| built_in.map(|bytes| FontRef::try_from_slice(bytes).expect("they are valid")).into())
}

fn font_with(letter: char) -> Option<&'static FontRef<'static>> {
    if letter.is_control() {
        return None;
    }
    let found = fonts().iter().find(|font| font.glyph_id(letter) != GlyphId(0));
    #[cfg(not(target_arch = "wasm32"))]
    let found = found.or_else(|| super::system_fonts::with_letter(letter));
    found
}

/// The height of a digit, in ems.
pub(crate) const DIGIT_HEIGHT: f32 = 0.7;

/// Glyphs from left to right along a baseline, with y down.
#[derive(Default)]
pub(crate) struct Line {
    glyphs: Vec<(&'static FontRef<'static>, Glyph)>,
    pub width: f32,
}

impl Line {
    pub fn new(text: &str, em: f32) -> Self {
        Self::default().followed_by(text, em, 0.0)
    }

    /// A letter that no font has is written as its code point, so that two such names still differ.
    pub fn followed_by(mut self, text: &str, em: f32, rise: f32) -> Self {
        for letter in text.chars().map(|letter| if letter.is_whitespace() { ' ' } else { letter }) {
            let Some(font) = font_with(letter) else {
                if !letter.is_ascii_graphic() {
                    self = self.followed_by(&format!("<U+{:04X}>", u32::from(letter)), em, rise);
                }
                continue;
            };
            // ab_glyph measures from descender to ascender.
            let scale = PxScale::from(em * font.height_unscaled() / font.units_per_em().unwrap_or(1000.0));
            let (id, scaled) = (font.glyph_id(letter), font.as_scaled(scale));
            self.glyphs.push((font, id.with_scale_and_position(scale, point(self.width, -rise))));
            self.width += scaled.h_advance(id);
        }
        self
    }

    /// The text in at most this width: a little smaller if need be, and then cut short.
    pub fn fitted(text: &str, em: f32, room: f32) -> Self {
        const MOST_LETTERS: usize = 400;
        let mut text: String = text.trim().chars().take(MOST_LETTERS).collect();
        let em = em * (0.999 * room / Self::new(&text, em).width).clamp(0.8, 1.0);
        let mut line = Self::new(&text, em);
        while line.width > room && text.pop().is_some() {
            line = Self::new(text.trim_end(), em).followed_by("…", em, 0.0);
        }
        line
    }

    /// Visits each pixel with its offset from the start of the baseline and its coverage. The font
    /// is light, so it is drawn again `weight` pixels to the right.
    pub fn draw(&self, weight: f32, mut visit: impl FnMut(Vec2, f32)) {
        for (shift, (font, glyph)) in
            [0.0, weight].into_iter().flat_map(|shift| self.glyphs.iter().map(move |glyph| (shift, glyph)))
        {
            let glyph = Glyph { position: glyph.position + point(shift, 0.0), ..glyph.clone() };
            let Some(outline) = font.outline_glyph(glyph) else { continue };
            let corner = outline.px_bounds().min;
            outline.draw(|x, y, coverage| visit(Vec2::new(corner.x + x as f32, corner.y + y as f32), coverage));
        }
    }
}
