//! Brings curves, or stretches of them, to `neighbours`: a polyline's points as they are, and a spline's vertices.

use std::ops::{ControlFlow, Range};

use super::{bin::Batch, edge::Drawing, neighbours::Chain};
use crate::{
    Arrows, Curve, CurveId, Error, Family, Quality, Stroke, Units,
    cpu::tessellate,
    output::polylines::Part,
    scene::{Entry, Restyler, index::Stretch, parallel::Run},
    stroke::{
        arcs::bounding_ball,
        layout::{HEAD_SHARE, STROKE_ANGULAR},
        style,
        width::pixels_per_stroke_unit,
    },
    subdivide::pieces::Subdivider,
    view::Projection,
};

/// Vertices are set up this many at a time, while they are in the cache.
pub const BATCH_LEN: usize = super::decimate::BLOCK_LEN;

pub struct Feeder<'a> {
    drawing: &'a Drawing<'a>,
    chain: Chain<'a>,
    restyler: Restyler<'a>,
    /// The tessellator's memory.
    part: Part,
}

impl<'a> Feeder<'a> {
    pub fn new(drawing: &'a Drawing<'a>, batch: Batch) -> Self {
        Self {
            drawing,
            chain: Chain::new(drawing, batch),
            restyler: drawing.scene.overrides.restyler(),
            part: Part::default(),
        }
    }

    /// The segments so far.
    #[inline]
    pub fn batch(&mut self) -> &mut Batch {
        self.chain.batch()
    }

    /// Empties the batch's table of styles, which no segment uses any more.
    pub fn forget_styles(&mut self) {
        self.chain.forget_styles();
    }

    /// Sets up whole curves.
    pub fn curves(&mut self, mut run: &Run<'a>) -> Result<(), Error> {
        while let [(id, entry), rest @ ..] = run {
            let Some(quality) = self.quality_of(entry) else {
                self.polyline(&Stretch { id: *id, entry, spans: 0..entry.curve.span_count() });
                run = rest;
                continue;
            };
            let alike = 1 + rest.iter().take_while(|(_, entry)| self.quality_of(entry) == Some(quality)).count();
            self.splines(&run[..alike], tessellate::ALL_SPANS, quality)?;
            self.chain.end_curve();
            run = &run[alike..];
        }
        Ok(())
    }

    /// Sets up the segments that the whole curve would have on these spans. Unless they are all its spans, the
    /// curve is [divisible](Entry::is_divisible), and a polyline's start and end where merging keeps a point.
    #[inline]
    pub fn stretch(&mut self, stretch: &Stretch<'a>) -> Result<(), Error> {
        let Some(quality) = self.quality_of(stretch.entry) else {
            self.polyline(stretch);
            return Ok(());
        };
        self.chain.begin_stretch(stretch);
        for spans in self.chain.with_halo(stretch, stretch.spans.clone()).into_iter().filter(|spans| !spans.is_empty())
        {
            self.splines(&[(stretch.id, stretch.entry)], spans, quality)?;
        }
        self.chain.end_curve();
        Ok(())
    }

    #[inline]
    fn polyline(&mut self, stretch: &Stretch<'a>) {
        if stretch.entry.curve.span_count() <= BATCH_LEN || !stretch.entry.is_divisible() {
            return self.chain.add_polyline(stretch);
        }
        if self.chain.add_series(stretch) {
            return;
        }
        for first in stretch.spans.clone().step_by(BATCH_LEN).take_while(|_| !self.drawing.options.interrupt.is_set()) {
            self.chain.add_polyline(&Stretch { spans: first..stretch.spans.end.min(first + BATCH_LEN), ..*stretch });
        }
    }

    fn splines(&mut self, curves: &[(CurveId, &'a Entry)], spans: Range<usize>, quality: Quality) -> Result<(), Error> {
        let (drawing, chain) = (self.drawing, &mut self.chain);
        let subdivider = Subdivider { quality, ..drawing.subdivider };
        let mut members = curves.iter().peekable();
        tessellate::run_in_batches(
            drawing.scene,
            &subdivider,
            curves,
            spans,
            &mut self.part,
            BATCH_LEN,
            &mut |polylines, continues| {
                if drawing.options.interrupt.is_set() {
                    return ControlFlow::Break(());
                }
                for (index, strip) in polylines.strips().enumerate() {
                    while members.next_if(|(id, _)| *id != strip.curve()).is_some() {}
                    if let Some(&&(id, entry)) = members.peek() {
                        chain.add(id, entry, &strip, continues && index == 0);
                    }
                }
                ControlFlow::Continue(())
            },
        )
    }

    /// How finely a curve is tessellated. A polyline is not.
    #[inline]
    fn quality_of(&mut self, entry: &Entry) -> Option<Quality> {
        if entry.curve.family() == Family::Polyline {
            return None;
        }
        let stroke = self.restyler.apply(&entry.stroke);
        let quality = self.drawing.subdivider.quality;
        let in_world = stroke.units() == Units::World;
        let is_angular = (stroke.width() > 1.0 || in_world) && style::flags(stroke) & STROKE_ANGULAR != 0;
        let flat_width: f32 = if is_angular { stroke.width() } else { 0.0 };
        let head_width: f32 = if stroke.arrows() == Arrows::None { 0.0 } else { HEAD_SHARE * stroke.reach() };
        let width = f64::from(flat_width.max(head_width));
        Some(if width > 0.0 { refined(quality, self.drawing.projection, &entry.curve, stroke, width) } else { quality })
    }
}

/// A flat cap, a corner or an arrowhead follows its chord, and a wide one magnifies the chord's slant.
fn refined(quality: Quality, projection: &Projection, curve: &Curve, stroke: &Stroke, width: f64) -> Quality {
    let Quality::Tolerance(tolerance) = quality else { return quality };
    let width = width * pixels_per_stroke_unit(projection, stroke, 1.0);
    let recedes = stroke.units() == Units::World && projection.perspective;
    if width <= 3.0 && !recedes {
        return quality;
    }
    let (centre, radius) = bounding_ball(curve);
    let w: f64 =
        if projection.perspective { projection.screen(centre).w.max(radius).max(projection.near) } else { 1.0 };
    // Refining must not make a tolerance unreachable that was not.
    let magnitude = centre.abs().max_element() + radius;
    let rounding = 32.0 * (curve.degree() + 2) as f64 * f64::EPSILON * magnitude * projection.pixels_per_unit / w;
    let finer = tolerance / (if recedes { width / w } else { width } / 3.0).clamp(1.0, 16.0);
    Quality::Tolerance(finer.max(rounding).min(tolerance))
}
