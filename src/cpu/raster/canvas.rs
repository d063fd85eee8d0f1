//! Fills polygons with vello_cpu.

use glam::{DVec2, Vec4};
use vello_cpu::{
    Pixmap, RasterizerSettings, RenderContext, RenderSettings, Resources, TargetInit,
    color::{AlphaColor, Srgb},
    kurbo::BezPath,
    peniko::{BlendMode, Compose, ImageAlphaType, Mix},
};

use crate::Color;

/// The context holds all that it is given, so it is drawn and emptied after this many points.
const POINTS_PER_PASS: usize = 1 << 22;
/// Fewer curves are not worth starting threads for.
const CURVES_FOR_THREADS: usize = 256;
/// Polygons that pass this many pixels are cut, because the rasteriser works in f32.
const GUARD: f64 = 65_536.0;

pub(super) struct Canvas {
    context: RenderContext,
    resources: Resources,
    pixmap: Pixmap,
    background: Option<Color>,
    /// The polygons of the next fill.
    path: BezPath,
    points_held: usize,
}

fn paint(color: Vec4) -> AlphaColor<Srgb> {
    AlphaColor::new(color.to_array())
}

/// Straight red, green, blue and alpha from 0 to 1.
pub(super) fn channels(color: Color) -> Vec4 {
    Vec4::from(color.to_array().map(f32::from)) / 255.0
}

impl Canvas {
    pub fn new(size: [u32; 2], background: Color, curve_count: usize) -> Self {
        let [width, height] = size.map(|side| side as u16);
        let mut settings = RenderSettings::default();
        if curve_count < CURVES_FOR_THREADS {
            settings.num_threads = 0;
        }
        Self {
            context: RenderContext::new_with(width, height, settings),
            resources: Resources::new(),
            pixmap: Pixmap::new(width, height),
            background: Some(background),
            path: BezPath::new(),
            points_held: 0,
        }
    }

    /// Adds a polygon, in pixels, to the next fill.
    pub fn add(&mut self, polygon: &[DVec2]) {
        let cut: Vec<DVec2>;
        let mut points = polygon;
        if polygon.iter().any(|point| point.abs().max_element() > GUARD) {
            cut = within_guard(polygon);
            points = &cut;
        }
        let [first, rest @ ..] = points else { return };
        self.path.move_to((first.x, first.y));
        rest.iter().for_each(|point| self.path.line_to((point.x, point.y)));
        self.path.close_path();
        self.points_held += points.len();
    }

    /// Fills the polygons that were added, as one shape.
    pub fn fill(&mut self, color: Vec4) {
        if !self.path.elements().is_empty() {
            self.context.set_paint(paint(color));
            self.context.fill_path(&self.path);
            self.path.truncate(0);
        }
    }

    /// Uses the polygons that were added as a stencil for the fills of `colour_in`, each of which
    /// replaces those before it.
    pub fn stencil(&mut self, colour_in: impl FnOnce(&mut Self)) {
        if self.path.elements().is_empty() {
            return;
        }
        self.context.push_clip_layer(&self.path);
        self.path.truncate(0);
        self.context.set_blend_mode(BlendMode::new(Mix::Normal, Compose::Copy));
        colour_in(self);
        self.context.set_blend_mode(BlendMode::default());
        self.context.pop_layer();
    }

    /// Bounds the memory in use. Call it between shapes.
    pub fn settle(&mut self) {
        if self.points_held > POINTS_PER_PASS {
            self.draw();
        }
    }

    fn draw(&mut self) {
        let clear = |color| TargetInit::Clear(paint(channels(color)));
        let target_init = self.background.take().map_or(TargetInit::SrcOver, clear);
        self.context.flush();
        let settings = RasterizerSettings { target_init, ..Default::default() };
        self.context.render_with(&mut self.pixmap, &mut self.resources, settings);
        self.context.reset();
        self.points_held = 0;
    }

    /// The pixels, with straight alpha.
    pub fn finish(mut self) -> Vec<u8> {
        self.draw();
        self.pixmap.take_rgba8(ImageAlphaType::Alpha)
    }
}

/// Sutherland and Hodgman's clipping, which keeps the winding number of every point inside.
fn within_guard(polygon: &[DVec2]) -> Vec<DVec2> {
    [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)].into_iter().fold(polygon.to_vec(), |points, (axis, side)| {
        let mut kept = Vec::with_capacity(points.len() + 4);
        for (&a, &b) in points.iter().zip(points.iter().cycle().skip(1)) {
            let [from, to]: [f64; 2] = [a, b].map(|point| GUARD - side * point[axis]);
            if from >= 0.0 {
                kept.push(a);
            }
            if (from >= 0.0) != (to >= 0.0) {
                let mut crossing = a + (b - a) * (from / (from - to));
                crossing[axis] = side * GUARD;
                kept.push(crossing);
            }
        }
        kept
    })
}
