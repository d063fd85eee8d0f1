//! Patches for deep zooms. Where f32 cannot hold a span in view, this cuts its visible pieces out in
//! f64, and rebases them on the view's origin. The GPU still counts and writes their vertices.
//!
//! Dashes and arrowheads in a stretched view get patches too, which say where they lie in the picture's lengths.

use glam::{DVec3, Vec4Swizzles};

use crate::{
    Curve, CurveId, Scene,
    gpu::{
        layout::*,
        upload::{Chunk, pack::AMPLIFICATION},
    },
    scene::{Entry, boxes::control_box},
    stroke::{
        arcs::{ArcTable, is_measured_on_screen},
        style,
    },
    subdivide::{
        hull::{Hull, Visibility},
        reduce::{self, HIGHEST_DEGREE},
    },
    view::{Margin, Projection},
};

/// A span's packed count has ten bits for a span's pieces and the gaps between them.
const MOST_PIECES: usize = 500;
/// f64 has no bits for more halvings.
const DEEPEST: u32 = 56;
/// The walk takes no steps for values, so a curved span that has them is halved at least this often.
const HALVINGS_FOR_VALUES: u32 = 6;
/// The rounding of f64 arithmetic on a coordinate, as a share of it.
const F64_ROUNDING: f64 = 4e-16;

/// One chunk's patch buffer.
#[derive(Debug, Default, PartialEq)]
pub struct Patches {
    /// Empty if no span is patched.
    pub vectors: Vec<[u32; 4]>,
    /// The largest rounding error, in pixels, that could not be patched; 0 if there is none.
    pub unpatched_error: f64,
}

impl Patches {
    pub fn is_empty(&self) -> bool {
        self.vectors.is_empty()
    }
}

pub struct Patcher<'a> {
    pub scene: &'a Scene,
    pub projection: &'a Projection,
    /// The view's origin as the GPU has it.
    pub origin: DVec3,
    /// The rounding error that is allowed, in pixels.
    pub allowance: f64,
    pub most_bytes: usize,
    pub has_values: bool,
}

impl Patcher<'_> {
    pub fn patch(&self, chunk: &Chunk) -> Patches {
        let mut out = Patches::default();
        let [low, high] = chunk.bounds;
        let may_remeasure = chunk.measured && self.projection.is_stretched();
        let worst = self.error_at(chunk.largest_extent.into(), (low + high) / 2.0, low.distance(high) / 2.0);
        if worst <= self.allowance && !may_remeasure {
            return out;
        }
        let (mut spans, mut pieces): (Vec<[u32; 4]>, Vec<Piece>) = (Vec::new(), Vec::new());
        let mut measure: Option<(CurveId, ArcTable)> = None;
        let mut sides: Option<(CurveId, DVec3)> = None;
        for (part, source) in chunk.parts.iter().zip(chunk.sources.iter()) {
            let extent = f64::from(part.extent);
            let error = self.error_at(extent, part.origin(), extent);
            let remeasures = may_remeasure && self.scene.entry(source.curve).is_ok_and(|entry| self.remeasures(entry));
            if (error <= self.allowance && !remeasures) || part.has(PART_HIDDEN) || !self.may_show(part) {
                continue;
            }
            let Some(entry) = self.scene.entry(source.curve).ok().filter(|entry| entry.live.is_none()) else {
                out.unpatched_error = out.unpatched_error.max(error);
                continue;
            };
            if self.projection.is_stretched() && !self.projection.perspective && !part.has(PART_PIECES) && !remeasures {
                // Rounding stays on its axis, so a long series needs no patches. Reducing a degree does not.
                let known = sides.take().filter(|(id, _)| *id == source.curve);
                let (_, sides) = sides.insert(known.unwrap_or_else(|| (source.curve, sides_of(&entry.curve))));
                let shown = (AMPLIFICATION * *sides).min(DVec3::splat(extent)) * self.projection.axis_weights();
                if self.error_at(shown.length(), part.origin(), extent) <= self.allowance {
                    continue;
                }
            }
            let margin = self.projection.margin(&entry.stroke);
            for index in 0..part.span_count() {
                let (span, range) = source.spans.locate(index);
                let hull = Hull::new(&entry.curve.span(span)).section(range);
                if !remeasures && !self.is_too_coarse(&hull, margin, extent, 0) {
                    continue;
                }
                let mut cut = Cut { patcher: self, margin, pieces: Vec::new(), rounding: 0.0 };
                cut.halve(hull, [0.0, 1.0], 0);
                let bytes = 16 * (spans.len() + 2) + size_of::<Piece>() * (pieces.len() + cut.pieces.len());
                if cut.pieces.len() > MOST_PIECES || bytes > self.most_bytes {
                    out.unpatched_error = out.unpatched_error.max(error);
                    continue;
                }
                if cut.rounding > self.allowance {
                    out.unpatched_error = out.unpatched_error.max(cut.rounding);
                }
                if style::needs_lengths(&entry.stroke) {
                    let known = measure.take().filter(|(id, _)| *id == source.curve);
                    let (_, lengths) = measure.insert(known.unwrap_or_else(|| {
                        (source.curve, ArcTable::new(&entry.curve, &entry.stroke, self.projection))
                    }));
                    cut.pieces
                        .iter_mut()
                        .for_each(|(piece, range)| locate(piece, lengths, entry, source.spans.locate(index), range[0]));
                }
                spans.push([part.first_span + index, pieces.len() as u32 * PIECE_STRIDE, cut.pieces.len() as u32, 0]);
                pieces.extend(cut.with_gaps());
            }
        }
        if !spans.is_empty() {
            let count = spans.len() as u32;
            out.vectors.push([count, 0, 0, 0]);
            out.vectors.extend(spans.iter().map(|&[span, first, pieces, _]| [span, 1 + count + first, pieces, 0]));
            out.vectors.extend_from_slice(bytemuck::cast_slice(&pieces));
        }
        out
    }

    fn remeasures(&self, Entry { stroke, live, .. }: &Entry) -> bool {
        live.is_none() && style::needs_lengths(stroke) && is_measured_on_screen(stroke, self.projection)
    }

    /// The largest error, in pixels, from rounding offsets of size `extent` anywhere within a ball.
    fn error_at(&self, extent: f64, centre: DVec3, radius: f64) -> f64 {
        f64::from(ROUNDING) * extent * self.scale_at(self.projection.screen(centre).w - radius)
    }

    fn scale_at(&self, w: f64) -> f64 {
        let projection = self.projection;
        projection.pixels_per_unit / if projection.perspective { w.max(projection.near) } else { 1.0 }
    }

    fn may_show(&self, part: &Part) -> bool {
        let projection = self.projection;
        let (centre, reach) = (projection.screen(part.origin()), f64::from(part.reach));
        let (world, pixels): (f64, f64) =
            if part.has(STROKE_WORLD_UNITS) { (reach, 0.0) } else { (0.0, reach * projection.scale_factor) };
        let radius = 1.001 * f64::from(part.extent) + world;
        let w = centre.w + if projection.perspective { radius } else { 0.0 };
        let limit = (projection.half_size
            + pixels
            + f64::from(projection.mapped_width) * projection.scale_factor
            + Margin::SOFT_EDGE)
            * w;
        let row = |axis: usize| -> f64 { projection.screen_from_view.row(axis).xyz().length() * radius };
        w > 0.0 && centre.x.abs() - row(0) <= limit.x && centre.y.abs() - row(1) <= limit.y
    }

    /// Whether rounding over `extent` could show on any part of the span.
    fn is_too_coarse(&self, hull: &Hull, margin: Margin, extent: f64, depth: u32) -> bool {
        let rounding = f64::from(ROUNDING) * extent;
        let widened =
            Margin { at_unit_depth: margin.at_unit_depth + 2.0 * rounding * self.projection.pixels_per_unit, ..margin };
        let [nearest, furthest] = self.depths(hull).map(|w| rounding * self.scale_at(w) > self.allowance);
        if !nearest || hull.visibility(self.projection, widened, 1.0) == Visibility::Hidden {
            return false;
        }
        furthest
            || depth == 16
            || <[Hull; 2]>::from(hull.split(0.5)).iter().any(|half| self.is_too_coarse(half, margin, extent, depth + 1))
    }

    /// The least and greatest w of the control points.
    fn depths(&self, hull: &Hull) -> [f64; 2] {
        let depths = hull.offsets().map(|offset| self.projection.screen(hull.origin + offset).w);
        [depths.clone().fold(f64::INFINITY, f64::min), depths.fold(f64::NEG_INFINITY, f64::max)]
    }
}

/// Sets where a piece lies along its curve. It starts at `t` in a span of a part.
fn locate(piece: &mut Piece, arcs: &ArcTable, entry: &Entry, (span, [start, end]): (usize, [f64; 2]), t: f64) {
    let distance = arcs.at(&entry.curve, span, start + (end - start) * t);
    piece.phase = (distance * arcs.scale).rem_euclid(style::dash_period(&entry.stroke)) as f32;
    piece.from_start = distance as f32;
    piece.to_end = (arcs.total() - distance) as f32;
}

/// The visible pieces of one span, with their parameters.
struct Cut<'a> {
    patcher: &'a Patcher<'a>,
    margin: Margin,
    pieces: Vec<(Piece, [f64; 2])>,
    /// The largest rounding error that is left, in pixels.
    rounding: f64,
}

impl Cut<'_> {
    /// The hull keeps its origin while it is halved, so that rounding does not pile up.
    fn halve(&mut self, hull: Hull, [start, end]: [f64; 2], depth: u32) {
        let (patcher, projection) = (self.patcher, self.patcher.projection);
        if self.pieces.len() > MOST_PIECES || hull.visibility(projection, self.margin, 1.0) == Visibility::Hidden {
            return;
        }
        let scale = patcher.scale_at(patcher.depths(&hull)[0]);
        let low = hull.offsets().fold(DVec3::MAX, DVec3::min);
        let sides = hull.offsets().fold(DVec3::MIN, DVec3::max) - low;
        // In a parallel view along an axis, depth has no part in a vertex's place on the screen.
        let seen = |axis: usize| -> f64 {
            projection.screen_from_view.row(axis).xyz().abs().dot(sides) / projection.pixels_per_unit
        };
        let size: f64 = if projection.perspective { sides.length() } else { seen(0).hypot(seen(1)) };
        let rounding = f64::from(ROUNDING) * size;
        let is_too_long = patcher.has_values && hull.degree() > 1 && depth < HALVINGS_FOR_VALUES;
        if (rounding * scale > patcher.allowance || is_too_long) && depth < DEEPEST {
            let ((left, right), middle) = (hull.split(0.5), start.midpoint(end));
            self.halve(left, [start, middle], depth + 1);
            return self.halve(right, [middle, end], depth + 1);
        }
        let shown = projection.axis_weights();
        let magnitude = (hull.origin * shown).abs().max_element() + (low * shown).abs().max_element();
        self.rounding = self.rounding.max(F64_ROUNDING * magnitude * scale).max(rounding * scale);
        let mut add = |range: [f64; 2], piece: Hull| {
            self.pieces.push((packed(piece.rebased(), patcher.origin, range, rounding), range))
        };
        if hull.degree() <= HIGHEST_DEGREE {
            add([start, end], hull);
        } else {
            // Reducing judges by world distance, so it gets the span in the proportions of the picture.
            reduce::reduce(&hull.rebased().with_offsets_scaled(shown), &mut |node, piece| {
                add(node_range(node).map(|t| start + (end - start) * t), piece.with_offsets_scaled(shown.recip()))
            });
        }
    }

    fn with_gaps(&self) -> impl Iterator<Item = Piece> {
        self.pieces.iter().enumerate().map(|(index, &(piece, [start, end]))| {
            let next_start = self.pieces.get(index + 1).map_or(1.0, |(_, range)| range[0]);
            let gaps =
                flag_if(index == 0 && start > 0.0, PIECE_GAP_PRECEDES) | flag_if(end < next_start, PIECE_GAP_FOLLOWS);
            Piece { flags: piece.flags | gaps, ..piece }
        })
    }
}

fn packed(mut hull: Hull, origin: DVec3, range: [f64; 2], rounding: f64) -> Piece {
    let rational = hull.weights().any(|weight| weight < 1.0 - 1e-9);
    while ![3, HIGHEST_DEGREE].contains(&hull.degree()) {
        hull = hull.elevated();
    }
    Piece {
        shift: (hull.origin - origin).as_vec3().into(),
        flags: flag_if(hull.degree() == HIGHEST_DEGREE, PIECE_QUINTIC) | flag_if(rational, PIECE_RATIONAL),
        parameters: range.map(|t| (t * 4_294_967_296.0) as u32),
        rounding: rounding as f32,
        points: std::array::from_fn(|i| hull.points[i.min(hull.degree())].as_vec4().to_array()),
        ..Piece::default()
    }
}

fn sides_of(curve: &Curve) -> DVec3 {
    let [min, max] = control_box(curve);
    max - min
}
