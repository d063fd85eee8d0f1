//! A frame with ticks and names round a flat view.

use glam::{IVec2, Vec2};

use super::{
    painter::{Painter, Rectangle},
    screen::Screen,
};
use crate::{
    DateScale,
    io::{Document, Projection},
    output::colorbar::{
        dates,
        text::{DIGIT_HEIGHT, Line},
        ticks::{self, Tick},
    },
};

// In ems.
const TICK_LENGTH: f32 = 0.35;
const GAP: f32 = 0.4;
const NAME_SIZE: f32 = 1.1;
/// The room for a name, with the space on both sides.
const NAME_STRIP: f32 = 2.2;
const EDGE: f32 = 1.0;
/// The least distances between ticks.
const SPACING: Vec2 = Vec2::new(5.0, 3.0);

/// What the numbers along one of the world's axes mean.
#[derive(Clone, Debug)]
pub(super) struct Scale {
    name: String,
    dates: Option<DateScale>,
    /// A map of the world, and which of its two axes this is. Its metres hold only along the equator, so it shows degrees.
    globe: Option<(Document, usize)>,
}

impl Scale {
    pub fn of(document: &Document, index: usize) -> Self {
        if let Some(map) = document.bare_map().filter(|map| map.projection() != Some(Projection::Local) && index < 2) {
            return Self {
                name: ["longitude (°)", "latitude (°)"][index].into(),
                dates: None,
                globe: Some((map, index)),
            };
        }
        let axis = document.axes().get(index);
        let name: &str = axis.and_then(|axis| axis.name.as_deref()).unwrap_or(["x", "y", "z"][index]);
        let dates = axis.and_then(|axis| axis.dates);
        let unit = axis.and_then(|axis| axis.unit.as_deref()).or(document.units()).filter(|_| dates.is_none());
        Self { name: unit.map_or(name.into(), |unit| format!("{name} ({unit})")), dates, globe: None }
    }

    /// The ticks over a range, and the name, which has the date where the ticks show only times.
    fn ticks(&self, range: [f64; 2], spacing: f32, name: Option<&str>) -> (Vec<Tick>, String) {
        let name: &str = name.unwrap_or(&self.name);
        match (self.dates, &self.globe) {
            (Some(scale), _) => dates::ticks(range, spacing.into(), scale, name),
            (None, Some((map, axis))) => (degrees(map, *axis, range, spacing.into()), name.into()),
            (None, None) => (ticks::linear(range, spacing.into()), name.into()),
        }
    }
}

/// Round longitudes or latitudes within a range of a map of the world.
fn degrees(map: &Document, axis: usize, [start, end]: [f64; 2], spacing: f64) -> Vec<Tick> {
    let most = [180.0, 90.0][axis];
    let angle_at = |point: f64| map.place_of([point; 2]).map_or(point, |place| place[axis].clamp(-most, most));
    let share_of = |angle: f64| (map.point_of([angle; 2]).map_or(angle, |point| point[axis]) - start) / (end - start);
    let [first, last] = [start, end].map(angle_at);
    // Mercator's degrees are shortest nearest to the equator.
    let nearest = 0.0_f64.clamp(first.min(last), first.max(last)).clamp(-89.0, 89.0);
    let per_degree = (share_of(nearest + 1e-6) - share_of(nearest)).abs() / 1e-6;
    let mut ticks = ticks::linear([first, last], spacing / (per_degree * (last - first).abs()));
    ticks.iter_mut().for_each(|tick| tick.share = share_of(first + (last - first) * tick.share));
    ticks.retain(|tick| (-1e-6..=1.0 + 1e-6).contains(&tick.share));
    ticks
}

pub(super) struct Axes<'a> {
    screen: &'a Screen,
    /// The world's axes that run across and down.
    indices: [usize; 2],
    scales: [&'a Scale; 2],
    /// They take the place of the scales' own.
    names: [Option<&'a str>; 2],
}

/// Each tick's pixel along its edge with its number, and the axis's name.
struct Labels {
    ticks: Vec<(f32, Line)>,
    name: String,
}

impl Labels {
    fn widest(&self) -> f32 {
        self.ticks.iter().map(|(_, line)| line.width).fold(0.0, f32::max)
    }
}

impl<'a> Axes<'a> {
    /// `None` unless the view is flat.
    pub fn new(scales: &'a [Scale; 3], names: [Option<&'a str>; 2], screen: &'a Screen) -> Option<Self> {
        screen.world_axes().map(|indices| Self { screen, indices, scales: indices.map(|axis| &scales[axis]), names })
    }

    /// For the bottom edge if `side` is 0, and for the left one if it is 1.
    fn labels(&self, side: usize, area: Rectangle, em: f32, spacing: f32) -> Labels {
        let axis = self.indices[side];
        let step = [self.screen.right, self.screen.down][side][axis];
        let [start, end] = [area.min[side], area.max[side].max(area.min[side] + 1)].map(|pixel| pixel as f32);
        let range = [start, end].map(|pixel| self.screen.corner[axis] + step * f64::from(pixel));
        let (ticks, name) = self.scales[side].ticks(range, spacing / (end - start), self.names[side]);
        let placed = |tick: Tick| (start + tick.share as f32 * (end - start), tick.label.line(em));
        Labels { ticks: ticks.into_iter().map(placed).collect(), name }
    }

    /// The part of `room` that lies within the frame.
    pub fn inside(&self, room: Rectangle, em: f32) -> Rectangle {
        let below = em * (TICK_LENGTH + GAP + DIGIT_HEIGHT + NAME_STRIP);
        let above: f32 = if room.min.y > 0 { GAP * em } else { EDGE * em };
        let mut inside = Rectangle {
            min: room.min + IVec2::Y * above as i32,
            max: room.max - Vec2::new(EDGE * em, below).as_ivec2(),
        };
        inside.min.x +=
            (self.labels(1, inside, em, SPACING.y * em).widest() + em * (TICK_LENGTH + GAP + NAME_STRIP)) as i32;
        inside
    }

    pub fn paint(&self, painter: &mut Painter<'_>, room: Rectangle) {
        let Painter { em, rule, .. } = *painter;
        let inside = self.inside(room, em);
        let frame = Rectangle { min: inside.min - rule, max: inside.max + rule };
        between(room, inside).into_iter().for_each(|strip| painter.clear(strip));
        between(frame, inside).into_iter().for_each(|edge| painter.fill(edge, painter.ink()));
        let tick = (TICK_LENGTH * em).round() as i32;
        let middle = (inside.min + inside.max).as_vec2() / 2.0;
        let size = (inside.max - inside.min).as_vec2();

        let roomy = self.labels(0, inside, em, SPACING.x * em).widest() + 1.5 * em;
        let across = self.labels(0, inside, em, roomy.max(SPACING.x * em));
        let baseline = inside.max.y as f32 + em * (TICK_LENGTH + GAP + DIGIT_HEIGHT);
        for (x, line) in &across.ticks {
            let min = IVec2::new((x - rule as f32 / 2.0).round() as i32, frame.max.y);
            painter.fill(Rectangle { min, max: min + IVec2::new(rule, tick) }, painter.ink());
            painter.text(line, Vec2::new((x - line.width / 2.0).min(room.max.x as f32 - line.width - 1.0), baseline));
        }
        let name = Line::fitted(&across.name, NAME_SIZE * em, size.x);
        painter.text(&name, Vec2::new(middle.x - name.width / 2.0, baseline + 0.7 * NAME_STRIP * em));

        let down = self.labels(1, inside, em, SPACING.y * em);
        for (y, line) in &down.ticks {
            let min = IVec2::new(frame.min.x - tick, (y - rule as f32 / 2.0).round() as i32);
            painter.fill(Rectangle { min, max: min + IVec2::new(tick, rule) }, painter.ink());
            let end = inside.min.x as f32 - em * (TICK_LENGTH + GAP);
            painter.text(line, Vec2::new(end - line.width, y + DIGIT_HEIGHT * em / 2.0));
        }
        let name = Line::fitted(&down.name, NAME_SIZE * em, size.y);
        painter.upright_text(&name, Vec2::new(room.min.x as f32 + 0.65 * NAME_STRIP * em, middle.y + name.width / 2.0));
    }
}

/// The four strips of `outer` that lie round `inner`.
fn between(outer: Rectangle, inner: Rectangle) -> [Rectangle; 4] {
    [
        Rectangle { max: outer.max.with_y(inner.min.y), ..outer },
        Rectangle { min: outer.min.with_y(inner.max.y), ..outer },
        Rectangle { max: outer.max.with_x(inner.min.x), ..outer },
        Rectangle { min: outer.min.with_x(inner.max.x), ..outer },
    ]
}
