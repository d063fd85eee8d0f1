//! Draws the curves in front of each layer, and blends all in the order of depth.

use glam::Vec4;
use smallvec::SmallVec;

use super::{
    raster::{FAR, Rasteriser},
    surface::{Context, Surface},
};
use crate::{
    Camera, Color, DrawOptions, Error, Headless, Image, Lines, Raster, Scene, Viewport,
    headless::FrameCache,
    output::{
        drawn::Drawn,
        memory::{reserved, zeroed},
        occlusion::{Painted, occluded},
        resolve::{premultiplied, rounded},
    },
    platform::threads::prelude::*,
    stroke::layout::RasterFrame,
    view::Projection,
};

/// A pixel with this much alpha hides what is behind it.
const SOLID: f32 = 0.998;
/// Strokes count as reaching at most so many pixels from a surface that they lie on.
const MOST_REACH: f64 = 8.0;

/// A mesh of glass, and the curves in front of it.
struct Pane {
    glass: Vec<Painted>,
    in_front: Vec<Painted>,
}

impl Context {
    /// The picture of the curves among these surfaces.
    pub(in crate::picture) async fn draw(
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
        crate::scene::error::at_most(
            Image::MAX_PIXELS,
            "pixels in the picture's size",
            size[0] as u64 * size[1] as u64,
        )?;
        let reach = scene.reaches().0.max(f64::from(options.values.widest()) / 2.0) * projection.scale_factor;
        let rasteriser =
            Rasteriser { projection: &projection, frame: &frame, size, reach: reach.min(MOST_REACH) + 1.0 };
        let (glass, opaque): (Vec<&Surface>, Vec<&Surface>) =
            self.surfaces.iter().map(|surface| &**surface).partition(|surface| surface.is_glass());
        let mut pixels = rasteriser.layer(&opaque)?;
        let has_depth = frame.has_depth() && options.density.is_none();
        if has_depth && (options.raster == Raster::Triangles || options.lines == Lines::Native) {
            return Err(Error::NeedsTiles);
        }

        let floor = |pixel: &Painted| if pixel.color[3] >= SOLID { pixel.nearness } else { FAR };
        let mut curves_above = async |floors: &mut dyn Iterator<Item = f32>| -> Result<Vec<Painted>, Error> {
            if !has_depth {
                return zeroed(size[0] * size[1]);
            }
            let mut floor: Vec<f32> = reserved(size[0] * size[1])?;
            floor.extend(floors);
            let options =
                DrawOptions { floor: Some(std::sync::Arc::new(floor)), raster: Raster::Tiles, ..options.clone() };
            match headless.clone().with_options(options).draw(scene, cache.as_deref_mut(), camera, viewport).await? {
                Drawn::Painted(curves) => Ok(curves),
                _ => unreachable!("curves above a floor are painted"),
            }
        };
        let curves = curves_above(&mut pixels.iter().map(floor)).await?;
        let mut panes: Vec<Pane> = Vec::new();
        for surface in glass {
            let glass = rasteriser.layer(&[surface])?;
            // Where the glass does not show, no curve need be drawn.
            let floor_of =
                |(glass, behind): (&Painted, &Painted)| if shows(glass, behind) { glass.nearness } else { -FAR };
            let in_front = curves_above(&mut glass.iter().zip(&pixels).map(floor_of)).await?;
            panes.push(Pane { glass, in_front });
        }
        pixels
            .par_iter_mut()
            .enumerate()
            .for_each(|(index, pixel)| *pixel = blended(*pixel, curves[index], &panes, index));

        let image = Image::from_rgba(viewport.size, resolved(&pixels, viewport.size, &frame, options)?)?;
        if has_depth {
            return Ok(image);
        }
        // Depth plays no part in a flat view or a density, so the curves lie over all.
        let unfilled = DrawOptions { background: Color::TRANSPARENT, ink: Some(options.ink()), ..options.clone() };
        image.with_overlay(&headless.clone().with_options(unfilled).render_frame(scene, cache, camera, viewport).await?)
    }
}

fn shows(glass: &Painted, behind: &Painted) -> bool {
    glass.color[3] > 0.0 && (behind.color[3] < SOLID || glass.nearness >= behind.nearness)
}

/// Each pass holds all curves in front of its floor, so the difference of two is what lies between their floors.
fn blended(opaque: Painted, curves: Painted, panes: &[Pane], index: usize) -> Painted {
    let mut panes: SmallVec<[&Pane; 4]> = panes.iter().filter(|pane| shows(&pane.glass[index], &opaque)).collect();
    panes.sort_by(|a, b| b.glass[index].nearness.total_cmp(&a.glass[index].nearness));
    let mut color = Vec4::ZERO;
    let mut passed = Vec4::ZERO;
    let mut clear: f32 = 1.0;
    for pane in panes {
        let [in_front, glass] = [&pane.in_front, &pane.glass].map(|layer| Vec4::from(layer[index].color));
        color += clear * (in_front - passed + glass * (1.0 - in_front.w));
        clear *= 1.0 - glass.w;
        passed = in_front;
    }
    let [strokes, surface] = [curves, opaque].map(|layer| Vec4::from(layer.color));
    // The edge of a surface is no floor, so there the mean depth of the curves decides.
    let is_behind = surface.w < SOLID && surface.w > 0.0 && curves.nearness < opaque.nearness;
    let [stroke_share, surface_share] = if is_behind { [1.0 - surface.w, 1.0] } else { [1.0, 1.0 - strokes.w] };
    color += clear * (strokes * stroke_share + surface * surface_share - passed);
    let weights = [strokes.w * stroke_share, if opaque.nearness > FAR { surface.w * surface_share } else { 0.0 }];
    let nearness = (weights[0] * curves.nearness + weights[1] * opaque.nearness) / (weights[0] + weights[1]).max(1e-20);
    Painted { color: color.clamp(Vec4::ZERO, Vec4::ONE).into(), nearness }
}

fn resolved(pixels: &[Painted], size: [u32; 2], frame: &RasterFrame, options: &DrawOptions) -> Result<Vec<u8>, Error> {
    if frame.is_occluded(options) {
        return occluded(pixels, size, frame, options.occlusion, options.background);
    }
    let under = premultiplied(options.background);
    let mut bytes: Vec<u8> = zeroed(4 * pixels.len())?;
    bytes.as_chunks_mut().0.par_iter_mut().zip(pixels).for_each(|(to, from)| *to = rounded(from.color.into(), under));
    Ok(bytes)
}
