//! What stands round the curves, and the room that it takes.
//!
//! ```text
//! +--------------------------------+-----+
//! |             title       moment |     |   The title, the axes and the key each clear a strip.
//! |    +-------------------------+ | key |   The compass and the scale bar lie over the content,
//! |  y |                         | |     |   and a framed view leaves room for them too.
//! |    | compass       scale bar | |     |
//! |    +-------------------------+ |     |
//! |                x               |     |
//! +--------------------------------+-----+
//! ```

mod axes;
mod compass;
mod legend;
mod painter;
mod scale_bar;
mod screen;

use glam::{IVec2, Vec2};
pub(super) use legend::Legend;
use painter::{Painter, Rectangle};
use screen::Screen;

use super::{annotation::AnnotationOptions, description::Picture};
use crate::{
    Camera, Color, Colorbar, Image, Orientation, Viewport,
    io::{Document, Projection},
    output::colorbar::{text::Line, type_size},
};

// In ems.
const TITLE_SIZE: f32 = 1.4;
const TITLE_STRIP: f32 = 2.8;

/// What explains the colours.
#[derive(Clone, Debug)]
pub(super) enum Key {
    Bar(Colorbar),
    Legend(Legend),
    /// A bar whose numbers are known only once the picture is drawn.
    Density,
}

#[derive(Clone, Debug)]
pub(super) struct Marks {
    options: AnnotationOptions,
    background: Color,
    key: Option<Key>,
    axes: [axes::Scale; 3],
    units: Option<String>,
    letters: compass::Letters,
    /// Where a map's scale holds, if not everywhere.
    scale_note: &'static str,
}

impl Marks {
    pub fn new(picture: &Picture, document: &Document, key: Option<Key>) -> Self {
        let is_of_globe = matches!(document.projection(), Some(Projection::Equirectangular | Projection::Mercator));
        Self {
            options: picture.annotation.clone(),
            background: picture.look.background(),
            key,
            axes: [0, 1, 2].map(|axis| axes::Scale::of(document, axis)),
            units: document.units().map(Into::into),
            letters: match document.orientation() {
                Orientation::Anatomical => compass::ANATOMY,
                _ if document.projection().is_some() => compass::MAP,
                _ => compass::AXES,
            },
            scale_note: if is_of_globe { " at the equator" } else { "" },
        }
    }

    pub fn can_have_axes(camera: &Camera) -> bool {
        Screen::of(camera, Viewport::new([1, 1])).is_some_and(|screen| screen.world_axes().is_some())
    }

    /// The pixels that the marks take at the left, top, right and bottom. Axes take none without a camera.
    pub fn insets(&self, viewport: Viewport, camera: Option<&Camera>) -> [f64; 4] {
        let em = type_size(viewport.size, viewport.scale_factor);
        let screen = camera.and_then(|camera| Screen::of(camera, viewport));
        let inside = self.inside_axes(self.beside_strips(viewport), screen.as_ref(), em);
        let compass: f32 = if self.options.orientation_marks { compass::SIDE * em } else { 0.0 };
        let scale_bar: f32 = if self.options.scale_bar { scale_bar::HEIGHT * em } else { 0.0 };
        let (before, after) =
            (inside.min.as_vec2(), Vec2::from(viewport.size.map(|side| side as f32)) - inside.max.as_vec2());
        [before.x + compass, before.y, after.x, after.y + scale_bar].map(f64::from)
    }

    /// What the title and the key leave.
    fn beside_strips(&self, viewport: Viewport) -> Rectangle {
        let em = type_size(viewport.size, viewport.scale_factor);
        let key: f64 = match &self.key {
            None => 0.0,
            Some(Key::Bar(bar)) => bar.insets(viewport)[2],
            Some(Key::Density) => Colorbar::density_insets(viewport)[2],
            Some(Key::Legend(legend)) => legend.width(viewport.size, em).into(),
        };
        let title: f32 = if self.options.title.is_some() { TITLE_STRIP * em } else { 0.0 };
        let size = IVec2::from(viewport.size.map(|side| side as i32));
        Rectangle { min: IVec2::new(0, title as i32), max: size - IVec2::new(key as i32, 0) }
    }

    fn axes<'a>(&'a self, screen: Option<&'a Screen>) -> Option<axes::Axes<'a>> {
        let names = [&self.options.x_label, &self.options.y_label].map(Option::as_deref);
        axes::Axes::new(&self.axes, names, screen.filter(|_| self.options.axes)?)
    }

    fn inside_axes(&self, room: Rectangle, screen: Option<&Screen>, em: f32) -> Rectangle {
        self.axes(screen).map_or(room, |axes| axes.inside(room, em))
    }

    pub fn paint(
        &self,
        image: &mut Image,
        camera: &Camera,
        viewport: Viewport,
        moment: Option<&str>,
        density_bar: Option<&Colorbar>,
    ) {
        if self.options == AnnotationOptions::default() {
            return;
        }
        let em = type_size(viewport.size, viewport.scale_factor);
        let room = self.beside_strips(viewport);
        let screen = Screen::of(camera, viewport);
        let inside = self.inside_axes(room, screen.as_ref(), em);
        let mut painter = Painter::new(image, em, self.background);
        if let Some(screen) = &screen {
            if self.options.orientation_marks {
                compass::paint(&mut painter, inside, screen, &self.letters);
            }
            if self.options.scale_bar {
                scale_bar::paint(&mut painter, inside, screen, self.units.as_deref(), self.scale_note);
            }
        }
        if let Some(axes) = self.axes(screen.as_ref()) {
            axes.paint(&mut painter, room);
        }
        if let Some(title) = &self.options.title {
            painter.clear(Rectangle { min: IVec2::ZERO, max: IVec2::new(room.max.x, room.min.y) });
            paint_title(&mut painter, [inside.min.x as f32 + em, inside.max.x as f32 - em], title, moment);
        }
        match (&self.key, density_bar) {
            (Some(Key::Legend(legend)), _) => legend.paint(&mut painter, viewport.size),
            (Some(Key::Bar(bar)), _) | (Some(Key::Density), Some(bar)) => {
                bar.draw(image, viewport.scale_factor, self.background)
            }
            _ => {}
        }
    }
}

/// It is in the middle, unless a moment stands at the right.
fn paint_title(painter: &mut Painter<'_>, [left, right]: [f32; 2], title: &str, moment: Option<&str>) {
    let em = painter.em;
    let baseline = 0.75 * TITLE_STRIP * em;
    let Some(moment) = moment.map(|moment| Line::fitted(moment, em, (right - left) / 2.0)) else {
        let title = Line::fitted(title, TITLE_SIZE * em, right - left);
        return painter.text(&title, Vec2::new((left + right - title.width) / 2.0, baseline));
    };
    painter.text(&Line::fitted(title, TITLE_SIZE * em, right - left - moment.width - em), Vec2::new(left, baseline));
    painter.text(&moment, Vec2::new(right - moment.width, baseline));
}
