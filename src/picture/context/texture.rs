//! An image that is sampled smoothly at any scale.

use glam::{IVec2, Vec2, Vec4};

use crate::{Image, output::resolve::premultiplied};

/// The image, and then each half the size of the one before.
pub(super) struct Texture(Vec<Level>);

struct Level {
    size: IVec2,
    /// They are premultiplied, so that what is left out does not bleed into its neighbours.
    texels: Vec<[u8; 4]>,
}

impl Level {
    fn new(size: IVec2, color: impl Fn(IVec2) -> Vec4) -> Self {
        let places = (0..size.y).flat_map(|y| (0..size.x).map(move |x| IVec2::new(x, y)));
        Self { size, texels: places.map(|place| (255.0 * color(place) + 0.5).as_u8vec4().to_array()).collect() }
    }

    /// The place runs from 0 to 1, from the top left.
    #[inline]
    fn at(&self, place: Vec2) -> Vec4 {
        // Half a texel too far, it is positive, and so a cast rounds it down.
        let beyond = place.max(Vec2::ZERO).min(Vec2::ONE) * self.size.as_vec2() + 0.5;
        let after = beyond.as_ivec2();
        let share = beyond - after.as_vec2();
        let [first, second] = [(after - 1).max(IVec2::ZERO), after.min(self.size - 1)];
        let across = |y: i32| -> Vec4 {
            let row = &self.texels[y as usize * self.size.x as usize..];
            let [left, right] = [first.x, second.x].map(|x| Vec4::from(row[x as usize].map(f32::from)));
            left + (right - left) * share.x
        };
        let [upper, lower] = [across(first.y), across(second.y)];
        (upper + (lower - upper) * share.y) / 255.0
    }
}

impl Texture {
    pub fn new(image: &Image) -> Self {
        let size = IVec2::from(image.size().map(|side| side as i32));
        let mut levels = vec![Level::new(size, |place| premultiplied(image.pixel(place.x as u32, place.y as u32)))];
        while let Some(finer) = levels.last().filter(|level| level.size.min_element() > 1) {
            let size = (finer.size + 1) / 2;
            levels.push(Level::new(size, |place| finer.at((place.as_vec2() + 0.5) / size.as_vec2())));
        }
        Self(levels)
    }

    pub fn size(&self) -> [u32; 2] {
        self.0[0].size.as_uvec2().into()
    }

    /// The level at which a texel is about a pixel, where a pixel covers this share of the image's area.
    pub fn level_for(&self, share: f32) -> usize {
        let texels = share * self.0[0].size.as_vec2().element_product();
        ((texels.log2() / 2.0).round() as usize).min(self.0.len() - 1)
    }

    /// A premultiplied colour.
    #[inline]
    pub fn at(&self, level: usize, place: Vec2) -> Vec4 {
        self.0[level].at(place)
    }
}
