//! Clicks and drags that select, draw and edit. The canvas gets all others.

use egui::{Event, Modifiers, Order, PointerButton, Pos2};
use glam::{DVec2, DVec3};
use splinecast::{Error, Hit};

use crate::viewer::{
    content::Change,
    draft::Draft,
    handle::{Handle, xyz},
    pointer::{Drag, Grip, Tool},
    selection::Selection,
    state::{Tab, Viewer},
};

/// In points: how near a handle is grabbed and a stroke is hit, and how far a click may slip.
const REACH: f64 = 9.0;
const PICK_RADIUS: f64 = 5.0;
const SLIP: f64 = 3.0;
/// In seconds.
const DOUBLE_CLICK: f64 = 0.5;

impl Viewer {
    pub(super) fn follow_pointer(&mut self, event: &Event) {
        if let Event::PointerMoved(pos) | Event::PointerButton { pos, .. } = *event {
            self.pointer_moved(pos);
        }
        let mut held = Modifiers::NONE;
        match *event {
            Event::PointerButton { button: PointerButton::Primary, pressed: true, modifiers, .. } => {
                self.press(modifiers);
            }
            Event::PointerButton { button: PointerButton::Primary, modifiers, .. } => match self.pointer.drag.take() {
                Some(drag) => self.release(drag, modifiers),
                None => held = modifiers,
            },
            Event::PointerGone => self.pointer.place = None,
            Event::WindowFocused(false) => self.pointer.drag = None,
            _ => {}
        }
        let before = self.canvas.navigator;
        let click =
            self.canvas.follow(&self.context, if self.pointer.drag.is_some() { &Event::PointerGone } else { event });
        if self.canvas.navigator != before {
            self.hold_camera();
        }
        click.into_iter().for_each(|pixel| self.click(pixel.into(), held));
    }

    pub fn is_on_handle(&self) -> bool {
        self.pointer.place.and_then(|place| self.handle_at(place)).is_some()
    }

    /// It answers at once, where the canvas's hovering comes a frame or two late.
    pub fn hit_at(&mut self, place: DVec2) -> Option<Hit> {
        let (camera, radius) = (self.camera()?, self.pixels(PICK_RADIUS));
        let hit = self.shown().hit_test_with(&camera, self.viewport(), place.into(), radius, &self.options());
        self.check(hit).flatten()
    }

    /// Where a click puts the next point: in a flat view at z = 0, and otherwise as deep as the point before.
    pub fn point_to_draw(&self, draft: &Draft, place: DVec2) -> Option<Vec<f64>> {
        let camera = self.camera()?;
        let target = camera.eye_target_up().map(|[_, target, _]| DVec3::from(target));
        let beside = draft.points.last().map(|last| xyz(last)).or(target).unwrap_or_default();
        let dimension = draft.points.first().map_or(if target.is_some() { 3 } else { 2 }, Vec::len);
        Some(camera.unproject(place.into(), beside, self.viewport()).ok()?[..dimension].to_vec())
    }

    pub fn pixel_of(&self, point: DVec3) -> Option<DVec2> {
        self.camera()?.project(point, self.viewport()).ok()?.map(Into::into)
    }

    fn pixels(&self, points: f64) -> f64 {
        points * f64::from(self.context.pixels_per_point())
    }

    fn press(&mut self, held: Modifiers) {
        let Some(start) = self.pointer.place else { return };
        let grip: Option<Grip> = match self.tool {
            Tool::Box => Some(Grip::Box),
            Tool::Select if held.command => Some(Grip::Box),
            Tool::Select if !held.shift => self.handle_at(start),
            _ => None,
        };
        if let Some(Grip::Handle(handle, ..)) = grip {
            (self.selection.handle, self.tab) = (Some(handle), Tab::Curves);
        }
        self.pointer.drag = grip.map(|grip| Drag { start, last: start, moved: false, grip });
    }

    fn release(&mut self, drag: Drag, held: Modifiers) {
        self.content.end_gesture();
        let (Grip::Box, Some(camera)) = (drag.grip, self.camera()) else { return };
        self.tool = Tool::Select;
        if !drag.moved {
            return self.click(drag.start, held);
        }
        self.pause();
        let (corners, touching) = ([drag.start.into(), drag.last.into()], splinecast::Selection::Touching);
        let found = self.shown().select_with(&camera, self.viewport(), corners, touching, &self.options());
        if let Some(ids) = self.check(found) {
            self.select(if held.shift { self.selection.with(&ids) } else { Selection::of(ids) });
        }
    }

    fn click(&mut self, place: DVec2, held: Modifiers) {
        let hovered = self.canvas.hovered();
        if hovered.is_some() {
            self.pause();
        }
        // Of curves that coincide, the CPU may choose another than the one that is highlighted.
        let is_here = |hit: &Hit| {
            let is_near = |pixel: DVec2| pixel.distance(place) <= self.pixels(PICK_RADIUS);
            self.content.scene().is_visible(hit.curve()) == Ok(true)
                && self.pixel_of(hit.point().into()).is_some_and(is_near)
        };
        let hit = hovered.filter(is_here).or_else(|| self.content.playing().is_none().then(|| self.hit_at(place))?);
        match (self.tool.clone(), hit) {
            (Tool::Draw(draft), _) => self.draw_point(draft, place, hit),
            (Tool::Ball(index), Some(hit)) => {
                let [x, y, z] = hit.point();
                match self.balls.get_mut(index) {
                    Some(ball) => *ball = [x, y, z, ball[3]],
                    None => {
                        let size = self.content.scene().bounds().map_or(0.0, |bounds| bounds.diagonal());
                        // With two significant digits.
                        self.balls.push([x, y, z, format!("{:.1e}", size / 40.0).parse().unwrap_or(1.0)]);
                    }
                }
                self.tool = Tool::Select;
            }
            (Tool::Ball(_), None) => {}
            (_, Some(hit)) if held.shift || held.command => self.select(self.selection.toggled(&[hit.curve()])),
            (_, Some(hit)) if Some(hit.curve()) == self.selection.single() => {
                let (time, slip) = (self.context.input(|input| input.time), self.pixels(SLIP));
                let last = self.pointer.last_click.replace((time, place));
                self.selection.handle = None;
                if last.is_some_and(|(then, there)| time - then < DOUBLE_CLICK && there.distance(place) <= slip) {
                    self.insert_point(Some(hit.point()));
                    self.content.end_gesture();
                }
            }
            (_, None) if held.shift || held.command => {}
            (_, hit) => self.select(Selection::of(hit.map(|hit| hit.curve()).into_iter().collect())),
        }
    }

    /// A click on the last point ends the curve, and one on the first closes it.
    fn draw_point(&mut self, mut draft: Draft, place: DVec2, hit: Option<Hit>) {
        let reach = self.pixels(REACH);
        let is_near = |point: &[f64]| self.pixel_of(xyz(point)).is_some_and(|pixel| pixel.distance(place) <= reach);
        let closes = draft.points.len() > 2 && is_near(&draft.points[0]);
        if closes || draft.points.last().is_some_and(|last| is_near(last)) {
            return self.finish_drawing(closes);
        }
        let Some(mut point) = self.point_to_draw(&draft, place) else { return };
        // Near the end of a curve, it takes that end exactly.
        let curve = hit.and_then(|hit| self.content.scene().curve(hit.curve()).ok());
        let mut ends =
            curve.into_iter().flat_map(|curve| <[f64; 2]>::from(curve.domain().into_inner()).map(|t| curve.point(t)));
        if let Some(end) = ends.find(|end| is_near(end)) {
            point = end.xyz()[..point.len()].to_vec();
        }
        draft.points.push(point);
        (self.tool, self.problem) = (Tool::Draw(draft), None);
    }

    fn pointer_moved(&mut self, position: Pos2) {
        let offset = (position - self.rect.min) * self.context.pixels_per_point();
        let (place, slip) = (DVec2::new(offset.x.into(), offset.y.into()), self.pixels(SLIP));
        let covered = self.context.layer_id_at(position).is_some_and(|layer| layer.order != Order::Background);
        self.pointer.place = (self.rect.contains(position) && !covered && self.dialog.is_none()).then_some(place);

        let Some(drag) = &mut self.pointer.drag else { return };
        drag.moved |= place.distance(drag.start) > slip;
        if drag.moved && std::mem::replace(&mut drag.last, place) != place {
            let (grip, whole) = (drag.grip, place - drag.start);
            let outcome = self.move_grip(grip, whole);
            self.check(outcome);
        }
    }

    /// In 3D it moves parallel to the picture.
    fn move_grip(&mut self, grip: Grip, by: DVec2) -> Result<(), Error> {
        let (Grip::Handle(_, world, pixel) | Grip::Ball(_, world, pixel), Some(camera)) = (grip, self.camera()) else {
            return Ok(());
        };
        let to = camera.unproject((pixel + by).into(), world, self.viewport())?;
        self.framed = false;
        match (grip, self.selection.single()) {
            (Grip::Handle(handle, ..), Some(id)) => {
                self.content
                    .edit(Change::Curves, |scene| scene.update(&[id], |curve| handle.moved(curve, to.into())))?;
            }
            (Grip::Ball(index, ..), _) => {
                self.balls.get_mut(index).into_iter().for_each(|ball| ball[..3].copy_from_slice(&to))
            }
            _ => {}
        }
        Ok(())
    }

    fn handle_at(&self, place: DVec2) -> Option<Grip> {
        let scene = self.content.scene();
        let curve =
            self.selection.single().filter(|&id| scene.is_visible(id) == Ok(true)).and_then(|id| scene.curve(id).ok());
        let handles = curve.into_iter().flat_map(Handle::all).filter_map(|(handle, world)| {
            self.pixel_of(world).map(|pixel| (Grip::Handle(handle, world, pixel), pixel))
        });
        let balls = self.balls.iter().enumerate().filter_map(|(index, ball)| {
            let world = xyz(&ball[..3]);
            self.pixel_of(world).map(|pixel| (Grip::Ball(index, world, pixel), pixel))
        });
        let near = handles.chain(balls).filter(|(_, pixel)| pixel.distance(place) <= self.pixels(REACH));
        near.min_by(|a, b| a.1.distance(place).total_cmp(&b.1.distance(place))).map(|(grip, _)| grip)
    }
}
