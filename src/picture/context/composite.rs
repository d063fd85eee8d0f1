//! Draws the curves in front of each layer, and blends all in the order of depth.

use std::sync::Arc;

use glam::Vec4;

use super::{
    raster::{FAR, Fragment, layer},
    surface::{Context, Surface},
    triangle::Setup,
};
use crate::{
    Camera, Color, DrawOptions, Error, Headless, Image, Lines, Raster, Scene, Viewport,
    headless::FrameCache,
    output::{
        drawn::Drawn,
        memory::zeroed,
        occlusion::{Painted, occluded},
        resolve::{premultiplied, rounded},
    },
    platform::{Sort, threads::prelude::*},
    scene::error::at_most,
    stroke::layout::RasterFrame,
    view::Projection,
};

/// Strokes count as reaching at most so many pixels from a surface that they lie on.
const MOST_REACH: f64 = 8.0;
/// The pixels that one thread takes at a time.
const RUN: usize = 1 << 14;

/// A mesh of glass, and the curves in front of it.
struct Pane {
    glass: Vec<Fragment>,
    in_front: Vec<Painted>,
}

/// All that a picture is blended from, but the curves in front of what is opaque.
struct Layers {
    opaque: Vec<Fragment>,
    panes: Vec<Pane>,
}

impl Context {
    /// The picture of the curves among these surfaces.
    pub(crate) async fn draw(
        &self,
        headless: &Headless,
        mut cache: Option<&mut FrameCache>,
        (scene, options): (&Scene, &DrawOptions),
        camera: &Camera,
        viewport: Viewport,
    ) -> Result<Image, Error> {
        options.validate()?;
        let direction = camera.own_depth_direction();
        let projection = Projection::new(camera, viewport, direction)?;
        let frame = RasterFrame::new(&projection, direction, options);
        let size = viewport.size.map(|side| side as usize);
        at_most(Image::MAX_PIXELS, "pixels in the picture's size", size[0] as u64 * size[1] as u64)?;
        let has_depth = frame.has_depth() && options.density.is_none();
        if has_depth && (options.raster == Raster::Triangles || options.lines == Lines::Native) {
            return Err(Error::NeedsTiles);
        }
        let count = size[0] * size[1];
        let mut curves_above = async |floor_at: &(dyn Fn(usize) -> f32 + Sync)| -> Result<Vec<Painted>, Error> {
            if !has_depth {
                return zeroed(count);
            }
            let mut floor: Vec<f32> = zeroed(count)?;
            floor.par_chunks_mut(RUN).enumerate().for_each(|(run, floors)| {
                (run * RUN..).zip(floors).for_each(|(index, floor)| *floor = floor_at(index));
            });
            let options = DrawOptions { floor: Some(Arc::new(floor)), raster: Raster::Tiles, ..options.clone() };
            match headless.clone().with_options(options).draw(scene, cache.as_deref_mut(), camera, viewport).await? {
                Drawn::Painted(curves) => Ok(curves),
                _ => unreachable!("curves above a floor are painted"),
            }
        };

        let reach = scene.reaches().0.max(f64::from(options.values.widest()) / 2.0) * projection.scale_factor;
        let setup = Setup { projection: &projection, frame: &frame, size, reach: reach.min(MOST_REACH) + 1.0 };
        let (glass, opaque): (Vec<&Surface>, Vec<&Surface>) =
            self.surfaces.iter().partition(|surface| surface.is_glass());
        let opaque = layer(&setup, &opaque)?;
        let mut curves =
            curves_above(&|index| if opaque[index].is_solid() { opaque[index].nearness } else { FAR }).await?;
        let mut panes: Vec<Pane> = Vec::new();
        for surface in glass {
            let glass = layer(&setup, &[surface])?;
            // Where the glass does not show, no curve need be drawn.
            let floor_at = |index: usize| if shows(glass[index], opaque[index]) { glass[index].nearness } else { -FAR };
            let in_front = curves_above(&floor_at).await?;
            panes.push(Pane { glass, in_front });
        }
        let layers = Layers { opaque, panes };
        let bytes: Vec<u8> = if frame.is_occluded(options) {
            layers.blend_into(&mut curves);
            occluded(&curves, viewport.size, &frame, options.occlusion, options.background)?
        } else {
            layers.resolved(&curves, options.background)?
        };
        let image = Image::from_rgba(viewport.size, bytes)?;
        if has_depth {
            return Ok(image);
        }
        // Depth plays no part in a flat view or a density, so the curves lie over all.
        let unfilled = DrawOptions { background: Color::TRANSPARENT, ink: Some(options.ink()), ..options.clone() };
        image.with_overlay(&headless.clone().with_options(unfilled).render_frame(scene, cache, camera, viewport).await?)
    }
}

#[inline]
fn shows(glass: Fragment, behind: Fragment) -> bool {
    !glass.is_blank() && (!behind.is_solid() || glass.nearness >= behind.nearness)
}

impl Layers {
    fn blend_into(&self, curves: &mut [Painted]) {
        curves.par_chunks_mut(RUN).enumerate().for_each(|(run, curves)| {
            let mut showing: Vec<&Pane> = Vec::new();
            (run * RUN..).zip(curves).for_each(|(index, pixel)| *pixel = self.blended(*pixel, index, &mut showing));
        });
    }

    /// Four bytes per pixel, over the background.
    fn resolved(&self, curves: &[Painted], background: Color) -> Result<Vec<u8>, Error> {
        let under = premultiplied(background);
        let blank = rounded(Vec4::ZERO, under);
        let mut bytes: Vec<u8> = zeroed(4 * curves.len())?;
        bytes.as_chunks_mut::<4>().0.par_chunks_mut(RUN).enumerate().for_each(|(run, pixels)| {
            let mut showing: Vec<&Pane> = Vec::new();
            for (index, pixel) in (run * RUN..).zip(pixels) {
                let color = Vec4::from(self.blended(curves[index], index, &mut showing).color);
                *pixel = if color.w > 0.0 { rounded(color, under) } else { blank };
            }
        });
        Ok(bytes)
    }

    /// Each pass holds all curves in front of its floor, so the difference of two is what lies between their floors.
    #[inline(always)]
    fn blended<'a>(&'a self, curves: Painted, index: usize, showing: &mut Vec<&'a Pane>) -> Painted {
        let opaque = self.opaque[index];
        showing.clear();
        for pane in self.panes.iter().filter(|pane| shows(pane.glass[index], opaque)) {
            showing.push(pane);
        }
        if showing.is_empty() && opaque.is_blank() {
            return curves;
        }
        if showing.len() > 1 {
            showing.stable_sort_by(|a, b| b.glass[index].nearness.total_cmp(&a.glass[index].nearness));
        }
        let mut color = Vec4::ZERO;
        let mut passed = Vec4::ZERO;
        let mut clear: f32 = 1.0;
        for pane in showing.iter() {
            let in_front = Vec4::from(pane.in_front[index].color);
            let glass = pane.glass[index].color();
            color += clear * (in_front - passed + glass * (1.0 - in_front.w));
            clear *= 1.0 - glass.w;
            passed = in_front;
        }
        let strokes = Vec4::from(curves.color);
        let surface = opaque.color();
        // The edge of a surface is no floor, so there the mean depth of the curves decides.
        let is_behind = !opaque.is_solid() && !opaque.is_blank() && curves.nearness < opaque.nearness;
        let [stroke_share, surface_share] = if is_behind { [1.0 - surface.w, 1.0] } else { [1.0, 1.0 - strokes.w] };
        color += clear * (strokes * stroke_share + surface * surface_share - passed);
        let of_strokes = strokes.w * stroke_share;
        let of_surface = surface.w * surface_share;
        // Glass has a depth only as far as nothing behind it has.
        let of_glass = (1.0 - clear) * (1.0 - of_strokes - of_surface).max(0.0);
        let glass_nearness = showing.first().map_or(0.0, |pane| pane.glass[index].nearness);
        let surface_nearness = if opaque.is_blank() { 0.0 } else { opaque.nearness };
        let sum = of_strokes * curves.nearness + of_surface * surface_nearness + of_glass * glass_nearness;
        let nearness = sum / (of_strokes + of_surface + of_glass).max(1e-20);
        Painted { color: color.clamp(Vec4::ZERO, Vec4::ONE).into(), nearness }
    }
}
