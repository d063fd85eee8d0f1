//! Draws one curve after another in its style.

use glam::{DVec2, Vec3, Vec4};

use super::{
    canvas::Canvas,
    dashes::Pattern,
    outline::{Ends, HAIR, Joint, Outliner, aliased_line, cross},
    ruler::Ruler,
    runs::{Node, Run, Runs},
    shading::Shading,
    trace::Tracer,
};
use crate::{
    Arrows, Cap, Curve, DrawOptions, Error, Join, Lines, Quality, Stroke, Units,
    scene::bounds::{control_box, quick_box},
    stroke::width::{half_width, pixels_per_stroke_unit},
    subdivide::{clip::Window, pieces::Cutter},
    view::{Margin, Projection},
};

/// The size and the line width of a vertex mark, in logical pixels.
const MARK: [f64; 2] = [5.0, 1.0];
/// The share of an arrowhead's length by which the stroke reaches into it, so that no gap shows.
const ARROW_OVERLAP: f64 = 0.1;
/// A stroke that reaches this many pixels past the picture looks no different from a wider one,
/// whose outline would be mostly rounding.
const MAX_OVERHANG: f64 = 1e8;
/// A changing colour is drawn in bands that differ by no more than this, or are a pixel long.
const BAND: f32 = 1.5 / 255.0;

pub(super) struct Painter<'a> {
    cutter: &'a Cutter,
    options: &'a DrawOptions,
    brush: Brush<'a>,
    solid: Runs,
    dashed: Runs,
}

/// What turns runs into ink.
struct Brush<'a> {
    canvas: Canvas,
    projection: &'a Projection,
    outliner: Outliner,
    native: bool,
}

/// A curve with its look.
struct Subject<'a> {
    curve: &'a Curve,
    stroke: &'a Stroke,
    shading: Shading<'a>,
}

/// An arrowhead: its corners in pixels, and its colour.
type Head = ([DVec2; 3], Vec4);

impl<'a> Painter<'a> {
    pub fn new(canvas: Canvas, cutter: &'a Cutter, projection: &'a Projection, options: &'a DrawOptions) -> Self {
        let brush = Brush { canvas, projection, outliner: Outliner::default(), native: options.lines == Lines::Native };
        Self { cutter, options, brush, solid: Runs::default(), dashed: Runs::default() }
    }

    pub fn finish(self) -> Vec<u8> {
        self.brush.canvas.finish()
    }

    pub fn draw(&mut self, curve: &Curve, stroke: &Stroke) -> Result<(), Error> {
        let (projection, margin) = (self.brush.projection, self.brush.projection.margin(stroke));
        if quick_box(curve).is_some_and(|bounds| !Window::new(projection, margin).may_hold(projection, bounds)) {
            return Ok(());
        }
        let subject = Subject { curve, stroke, shading: Shading::new(curve, stroke, self.options.background) };
        match stroke.cross_size() {
            Some(size) => self.crosses(&subject, [size.into(), stroke.width().into()])?,
            None => self.line(&subject, margin)?,
        }
        if self.options.vertex_marks && stroke.cross_size().is_none() {
            let plain = Stroke::default();
            let shading = Shading::new(curve, &plain, self.options.background);
            self.crosses(&Subject { shading, ..subject }, MARK)?;
        }
        Ok(())
    }

    fn crosses(&mut self, subject: &Subject, sizes: [f64; 2]) -> Result<(), Error> {
        let Brush { canvas, projection, .. } = &mut self.brush;
        let [arm, radius] = sizes.map(|size| 0.5 * size * projection.scale_factor);
        let window = Window::new(projection, Margin { pixels: arm, at_unit_depth: 0.0 });
        let (curve, mut last) = (subject.curve, None);
        let repeated = curve.is_closed().then(|| *curve.domain().end());
        self.cutter.cut(curve, subject.stroke, |piece| {
            let chord = piece.end - piece.hull.origin;
            for (point, share) in piece.vertices() {
                let (screen, t, before) =
                    (projection.screen(point), piece.parameter(curve, share), last.replace(point));
                if window.holds(screen) && before != Some(point) && repeated != Some(t) {
                    let heading = before.filter(|_| share > 0.0).map_or(chord, |before| point - before);
                    canvas.add(&cross(projection.pixel(screen), arm, radius));
                    canvas.fill(subject.shading.at(t, heading.normalize_or_zero().as_vec3()));
                    canvas.settle();
                }
            }
            Ok(())
        })
    }

    fn line(&mut self, subject: &Subject, margin: Margin) -> Result<(), Error> {
        let (&Subject { curve, stroke, .. }, projection) = (subject, self.brush.projection);
        let measured = !self.brush.native && (stroke.arrows() != Arrows::None || !stroke.dashes().is_empty());
        let ruler = measured.then(|| Ruler::new(curve));
        let (mut pattern, mut trim, mut heads) = (None, [None; 2], Vec::new());
        if let Some(ruler) = &ruler {
            let unit = world_per_stroke_unit(projection, curve, stroke);
            pattern = Pattern::new(stroke, unit, projection.pixels_per_unit);
            let (size, inset) = (f64::from(stroke.arrow_size()) * unit, f64::from(stroke.arrow_inset()) * unit);
            for (end, wanted, tip, inward) in
                [(0, Arrows::Start, inset, size), (1, Arrows::End, ruler.length() - inset, -size)]
            {
                if [wanted, Arrows::Both].contains(&stroke.arrows()) && ruler.length() > 0.0 {
                    trim[end] = Some(tip + inward * (1.0 - ARROW_OVERLAP));
                    heads.extend(arrowhead(projection, subject, ruler, tip, inward));
                }
            }
        }
        if let [Some(start), Some(end)] = &mut trim {
            *end = end.max(*start);
        }
        let window = if self.brush.native { Window::exact(projection) } else { Window::new(projection, margin) };
        let follows_depth = projection.perspective && pattern.is_some();
        let tracer = Tracer { curve, stroke, projection, window, ruler: ruler.as_ref(), trim, follows_depth };
        self.brush.outliner.miter_limit = stroke.miter_limit().into();
        tracer.trace(&refined(self.cutter, projection, curve, stroke), &mut self.solid, |solid| {
            pattern.iter().for_each(|pattern| pattern.apply(solid, &mut self.dashed));
            let runs = if pattern.is_some() { &mut self.dashed } else { solid };
            runs.blunt_at(trim);
            if curve.is_closed() {
                runs.close_seam(curve.domain().into_inner());
            }
            if let Some(pattern) = &pattern {
                self.brush.paint(subject, runs, Some(pattern.tint), &[]);
            }
            self.brush.paint(subject, runs, None, &std::mem::take(&mut heads));
        })
    }
}

impl Brush<'_> {
    /// Paints the runs that are a tint, if one is given, or else the others.
    fn paint(&mut self, subject: &Subject, runs: &Runs, tint: Option<f32>, heads: &[Head]) {
        let chosen = || runs.iter().filter(|(run, _)| run.tinted == tint.is_some());
        let tinted = |color: Vec4| color.with_w(color.w * tint.unwrap_or(1.0));
        chosen().for_each(|(run, nodes)| self.add_outline(subject, run, nodes));
        heads.iter().for_each(|(corners, _)| self.canvas.add(corners));
        let Self { canvas, projection, outliner, native } = self;
        if subject.shading.is_even() {
            canvas.fill(tinted(subject.shading.at(0.0, Vec3::ZERO)));
        } else {
            canvas.stencil(|canvas| {
                for (run, nodes) in chosen() {
                    bands(projection, subject, nodes, run.closed, *native, |joints, is_first, color| {
                        // Each band's round end fills the joint, and the next band covers the rest of it.
                        let caps = [if is_first { Cap::Square } else { Cap::Butt }, Cap::Round];
                        outliner.add(canvas, joints.into_iter(), Ends::Caps { caps, facing: run.facing });
                        canvas.fill(tinted(color));
                    });
                }
                for (corners, color) in heads {
                    let centre = corners.iter().sum::<DVec2>() / 3.0;
                    canvas.add(&corners.map(|corner| corner + 3.0 * (corner - centre).normalize_or_zero()));
                    canvas.fill(*color);
                }
            });
        }
        canvas.settle();
    }

    fn add_outline(&mut self, subject: &Subject, run: &Run, nodes: &[Node]) {
        let joints = nodes.iter().map(|node| joint(self.projection, subject, node));
        if self.native {
            let squares = joints.clone().zip(joints.skip(1)).flat_map(|(a, b)| aliased_line(a.at, b.at));
            return squares.for_each(|square| self.canvas.add(&square));
        }
        let caps = run.blunt.map(|blunt| if blunt { Cap::Butt } else { subject.stroke.cap() });
        let ends = if run.closed { Ends::Closed } else { Ends::Caps { caps, facing: run.facing } };
        self.outliner.add(&mut self.canvas, joints, ends);
    }
}

fn joint(projection: &Projection, subject: &Subject, node: &Node) -> Joint {
    let at = projection.pixel(node.screen);
    Joint {
        at,
        radius: half_width(projection, subject.curve, subject.stroke, node.t, node.screen.w)
            .min(at.abs().element_sum() + MAX_OVERHANG),
        join: if node.corner { subject.stroke.join() } else { Join::Round },
    }
}

/// Visits stretches of one colour, a little wider than the stroke, and says which is the first.
fn bands(
    projection: &Projection,
    subject: &Subject,
    nodes: &[Node],
    closed: bool,
    native: bool,
    mut visit: impl FnMut(Vec<Joint>, bool, Vec4),
) {
    let widened = |node: &Node| {
        let joint = joint(projection, subject, node);
        Joint { radius: if native { 0.5 } else { joint.radius } + 1.5, ..joint }
    };
    // The last band runs on over the first, so a loop starts half way round, where their colours agree.
    let first: usize = if closed { nodes.len().div_ceil(2) } else { 1 };
    for index in (first..nodes.len()).chain(1..first) {
        let (a, b, [from, to]) = (&nodes[index - 1], &nodes[index], subject.shading.of_segment(nodes, index));
        let count = f64::from((to - from).abs().max_element() / BAND).min(a.step_to(b).length()).ceil().max(1.0);
        for band in 0..count as u32 {
            let [start, middle, end] = [0.0, 0.5, 1.0].map(|within| (f64::from(band) + within) / count);
            let mut joints = vec![widened(&a.towards(b, start)), widened(&a.towards(b, end))];
            let last = joints[1];
            // A miter or a square cap reaches beyond the round end.
            let next = nodes.get(index + 1).or(closed.then(|| &nodes[1]));
            if let Some(next) = next.filter(|_| last.join == Join::Miter) {
                joints.push(Joint { at: last.at + HAIR * b.step_to(next).normalize_or_zero(), ..last });
            } else if end == 1.0 && next.is_none() {
                joints.push(Joint { at: last.at + last.radius * a.step_to(b).normalize_or_zero(), ..last });
            }
            visit(joints, !closed && index == 1 && band == 0, from.lerp(to, middle as f32));
        }
    }
}

/// A flat cap or a corner follows its chord, and a wide one magnifies the chord's slant.
fn refined(cutter: &Cutter, projection: &Projection, curve: &Curve, stroke: &Stroke) -> Cutter {
    let (Quality::Tolerance(tolerance), false) =
        (cutter.quality, stroke.cap() == Cap::Round && stroke.join() == Join::Round)
    else {
        return *cutter;
    };
    let width = f64::from(stroke.width()) * pixels_per_stroke_unit(projection, stroke, 1.0);
    let [min, max] = control_box(curve);
    let w: f64 = if stroke.units() == Units::World { projection.screen(min.midpoint(max)).w.max(1.0) } else { 1.0 };
    // Refining must not make a tolerance unreachable that was not.
    let rounding = 32.0
        * (curve.degree() + 2) as f64
        * f64::EPSILON
        * min.abs().max(max.abs()).max_element()
        * projection.pixels_per_unit
        / w;
    let finer = tolerance / (width / w / 3.0).clamp(1.0, 16.0);
    Cutter { quality: Quality::Tolerance(finer.max(rounding).min(tolerance)), ..*cutter }
}

/// The world length of one unit of a stroke's dashes and arrowheads. In perspective a pixel has
/// one length for the whole curve, so that its dashes do not crawl.
fn world_per_stroke_unit(projection: &Projection, curve: &Curve, stroke: &Stroke) -> f64 {
    if stroke.units() == Units::World {
        return 1.0;
    }
    let [min, max] = control_box(curve);
    let distance = projection.origin.distance(min.midpoint(max)).max(min.distance(max) / 2.0);
    projection.scale_factor * if projection.perspective { distance } else { 1.0 } / projection.pixels_per_unit
}

/// The head whose tip lies at an arc length, and whose base lies `inward` from there.
fn arrowhead(projection: &Projection, subject: &Subject, ruler: &Ruler, tip: f64, inward: f64) -> Option<Head> {
    let (point, t) = (0.0..=ruler.length()).contains(&tip).then(|| ruler.locate(tip))?;
    let heading = (ruler.locate(tip + inward).0 - point).try_normalize()?;
    let ends = [point, point + heading * inward.abs()].map(|point| projection.screen(point));
    let unit = pixels_per_stroke_unit(projection, subject.stroke, ends[1].w);
    let [tip, base] = ends.map(|end| projection.pixel(end));
    let across = (tip - base).try_normalize()?.perp() * (0.375 * f64::from(subject.stroke.arrow_size()) * unit);
    // It winds as the stroke's outline does.
    let head = ([base + across, tip, base - across], subject.shading.at(t, heading.as_vec3()));
    ends.iter().all(|&end| projection.is_in_depth(end)).then_some(head)
}
