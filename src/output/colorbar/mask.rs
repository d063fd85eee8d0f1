//! Where a picture gets ink.

use glam::IVec2;

/// Coverage over a rectangle of the picture.
pub(crate) struct Mask {
    min: IVec2,
    size: IVec2,
    coverage: Vec<u8>,
}

impl Mask {
    pub fn new([min, max]: [IVec2; 2]) -> Self {
        let size = (max - min).max(IVec2::ONE);
        Self { min, size, coverage: vec![0; size.x as usize * size.y as usize] }
    }

    fn index(&self, pixel: IVec2) -> Option<usize> {
        let own = pixel - self.min;
        (own.min_element() >= 0 && own.cmplt(self.size).all())
            .then(|| own.y as usize * self.size.x as usize + own.x as usize)
    }

    pub fn at(&self, pixel: IVec2) -> f32 {
        self.index(pixel).map_or(0.0, |index| f32::from(self.coverage[index]) / 255.0)
    }

    pub fn add(&mut self, pixel: IVec2, coverage: f32) {
        if let Some(index) = self.index(pixel) {
            self.coverage[index] = self.coverage[index].max((255.0 * coverage).round() as u8);
        }
    }

    pub fn fill(&mut self, min: IVec2, max: IVec2) {
        pixels(min, max).for_each(|pixel| self.add(pixel, 1.0));
    }

    /// A line with flat ends and smooth edges.
    #[cfg(feature = "io")]
    pub fn add_line(&mut self, start: glam::Vec2, end: glam::Vec2, width: f32) {
        let (along, length) = (end - start).normalize_and_length();
        for pixel in pixels((start.min(end) - width).as_ivec2(), (start.max(end) + width).as_ivec2() + 1) {
            let offset = pixel.as_vec2() + 0.5 - start.midpoint(end);
            let beyond =
                glam::Vec2::new(along.dot(offset), along.perp_dot(offset)).abs() - glam::Vec2::new(length, width) / 2.0;
            self.add(pixel, (0.5 - beyond).clamp(glam::Vec2::ZERO, glam::Vec2::ONE).element_product());
        }
    }

    pub fn dilated(&self, radius: f32) -> Self {
        let (mut grown, reach) = (Self::new([self.min, self.min + self.size]), IVec2::splat(radius.ceil() as i32));
        for pixel in pixels(self.min, self.min + self.size).filter(|&pixel| self.at(pixel) > 0.0) {
            for offset in pixels(-reach, reach + 1) {
                let inside = (radius + 1.0 - offset.as_vec2().length()).min(1.0);
                grown.add(pixel + offset, (1.5 * self.at(pixel)).min(1.0) * inside);
            }
        }
        grown
    }
}

fn pixels(min: IVec2, max: IVec2) -> impl Iterator<Item = IVec2> {
    (min.y..max.y).flat_map(move |y| (min.x..max.x).map(move |x| IVec2::new(x, y)))
}
