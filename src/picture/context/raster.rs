//! Draws surfaces into a layer, with four samples to a pixel.
//!
//! In each row, meshes first settle which triangle owns each sample, so that only those that show are shaded.
//! Textures may have holes, so they are then shaded and blended as they come.

use std::ops::Range;

use glam::{BVec4A, Vec3, Vec4};

use super::{
    surface::Surface,
    triangle::{Setup, Shader, Span, Triangle},
};
use crate::{Error, output::memory::zeroed, platform::threads::prelude::*};

/// The nearness where a layer has nothing.
pub(super) const FAR: f32 = -1e30;
/// The rows of pixels that one thread takes at a time.
const BAND: usize = 8;
const WHOLE: f32 = u16::MAX as f32;

#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct Fragment {
    /// It is premultiplied. Eight bits would tint faint glass over a transparent background.
    color: [u16; 4],
    /// That of its furthest sample. It means nothing where the fragment is blank.
    pub nearness: f32,
}

impl Fragment {
    #[inline]
    pub fn color(self) -> Vec4 {
        Vec4::from(self.color.map(f32::from)) * WHOLE.recip()
    }

    #[inline]
    pub fn is_blank(self) -> bool {
        self.color[3] == 0
    }

    /// Whether it hides what is behind it.
    #[inline]
    pub fn is_solid(self) -> bool {
        self.color[3] >= (0.998 * WHOLE) as u16
    }
}

/// One pixel's samples.
#[derive(Clone, Copy)]
struct Samples {
    nearness: Vec4,
    /// The index of the nearest triangle of a mesh, where the nearness is not [`FAR`].
    owners: [u32; 4],
    colors: [Vec4; 4],
}

const BLANK: Samples = Samples { nearness: Vec4::splat(FAR), owners: [0; 4], colors: [Vec4::ZERO; 4] };

struct Row<'a> {
    pixels: &'a mut [Samples],
    y: u32,
    light: Vec3,
    /// The pixels outside it are blank.
    touched: Range<usize>,
}

pub(super) fn layer(setup: &Setup<'_>, surfaces: &[&Surface]) -> Result<Vec<Fragment>, Error> {
    let [width, height] = setup.size;
    let runs: Vec<Vec<Triangle<'_>>> = surfaces.iter().flat_map(|surface| setup.triangles(surface)).collect();
    // Each band has its lit triangles, and its textured ones.
    let mut bands: Vec<[Vec<&Triangle<'_>>; 2]> = vec![Default::default(); height.div_ceil(BAND)];
    for triangle in runs.iter().flatten() {
        let kind = usize::from(matches!(triangle.shader, Shader::Textured { .. }));
        for band in &mut bands[triangle.min[1] as usize / BAND..(triangle.max[1] as usize).div_ceil(BAND)] {
            band[kind].push(triangle);
        }
    }
    let mut layer: Vec<Fragment> = zeroed(width * height)?;
    let work = layer.par_chunks_mut(width * BAND).zip(&bands).enumerate();
    work.for_each_init(
        || vec![BLANK; width],
        |pixels, (index, (fragments, [lit, textured]))| {
            for (y, fragments) in ((index * BAND) as u32..).zip(fragments.chunks_mut(width)) {
                let mut row = Row { pixels, y, light: setup.frame.light.into(), touched: width..0 };
                row.draw_lit(lit);
                textured.iter().for_each(|triangle| row.blend(triangle));
                row.resolve(fragments);
            }
        },
    );
    Ok(layer)
}

impl Row<'_> {
    /// Visits the pixels that a triangle may touch, with the samples inside it and its nearness at each.
    #[inline]
    fn fill(&mut self, triangle: &Triangle<'_>, mut visit: impl FnMut(usize, &mut Samples, BVec4A, Vec4)) {
        if !(triangle.min[1]..triangle.max[1]).contains(&self.y) {
            return;
        }
        let Span { left, right, start, end, nearness, step } = triangle.span(self.y);
        if start < end {
            self.touched = self.touched.start.min(start)..self.touched.end.max(end);
        }
        for (offset, pixel) in (0_i32..).zip(&mut self.pixels[start..end]) {
            let x = Vec4::splat((start as i32 + offset) as f32);
            visit(start + offset as usize, pixel, x.cmpge(left) & x.cmplt(right), nearness + step * offset as f32);
        }
    }

    fn draw_lit(&mut self, triangles: &[&Triangle<'_>]) {
        for (index, triangle) in (0_u32..).zip(triangles) {
            // Selecting copies the bits, whatever number they stand for.
            let owner: Vec4 = bytemuck::cast([index; 4]);
            self.fill(triangle, |_, pixel, is_inside, nearness| {
                let wins = is_inside & nearness.cmpge(pixel.nearness);
                pixel.nearness = Vec4::select(wins, nearness, pixel.nearness);
                pixel.owners = bytemuck::cast(Vec4::select(wins, owner, bytemuck::cast(pixel.owners)));
            });
        }
        for x in self.touched.clone() {
            let pixel = &mut self.pixels[x];
            let is_owned = pixel.nearness.cmpgt(BLANK.nearness).bitmask();
            let mut latest: Option<(u32, Vec4)> = None;
            for sample in (0..4).filter(|sample| is_owned >> sample & 1 == 1) {
                let owner = pixel.owners[sample];
                latest.take_if(|(known, _)| *known != owner);
                let shaded = || (owner, triangles[owner as usize].shade(x, self.y, self.light));
                pixel.colors[sample] = latest.get_or_insert_with(shaded).1;
            }
        }
    }

    fn blend(&mut self, triangle: &Triangle<'_>) {
        let Self { y, light, .. } = *self;
        self.fill(triangle, |x, pixel, is_inside, nearness| {
            let is_nearer = is_inside & nearness.cmpge(pixel.nearness);
            let alphas = Vec4::from(pixel.colors.map(|color| color.w));
            let is_open = alphas.cmplt(Vec4::ONE);
            if !(is_nearer | (is_inside & is_open)).any() {
                return;
            }
            let color = triangle.shade(x, y, light);
            // A sample has the depth of the nearest paint that is at least half opaque, or else of the strongest.
            let is_stronger = is_inside & alphas.cmplt(Vec4::splat(color.w.min(0.5)));
            let takes_depth = if color.w >= 0.5 { is_nearer | is_stronger } else { is_stronger };
            pixel.nearness = Vec4::select(takes_depth, nearness, pixel.nearness);
            let [is_inside, is_nearer] = [is_inside, is_nearer].map(BVec4A::bitmask);
            for (sample, own) in pixel.colors.iter_mut().enumerate() {
                if is_nearer >> sample & 1 == 1 {
                    *own = color + *own * (1.0 - color.w);
                } else if is_inside >> sample & 1 == 1 {
                    *own += color * (1.0 - own.w);
                }
            }
        });
    }

    /// It leaves the samples blank for the next row.
    fn resolve(self, fragments: &mut [Fragment]) {
        for x in self.touched {
            let Samples { nearness, colors: [a, b, c, d], .. } = std::mem::replace(&mut self.pixels[x], BLANK);
            let furthest = Vec4::select(nearness.cmpgt(BLANK.nearness), nearness, Vec4::MAX).min_element();
            fragments[x] = Fragment {
                color: ((a + b + c + d) * (WHOLE / 4.0) + 0.5).as_u16vec4().into(),
                nearness: if furthest < f32::MAX { furthest } else { FAR },
            };
        }
    }
}
