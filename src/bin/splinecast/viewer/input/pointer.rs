//! Clicks and drags that select, draw and edit. The canvas gets all others.

use egui::{Event, Modifiers, Order, PointerButton, Pos2};
use glam::{DVec2, DVec3};
use splinecast::{Error, Hit};

use crate::viewer::{
    action::Action,
    content::Change,
    draft::Draft,
    handle::{Handle, xyz},
    pointer::{Drag, Grip, Tool},
    selection::Selection,
    sieve::Ball,
    state::Viewer,
};

/// In points: how near a handle is grabbed and a stroke is hit, and how far a click may slip.
const REACH: f64 = 9.0;
const PICK_RADIUS: f64 = 5.0;
const SLIP: f64 = 3.0;
/// An axis points at the eye if it has a greater cosine with the line of sight.
const HEAD_ON: f64 = 0.95;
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
            Event::PointerButton { button: PointerButton::Primary, modifiers, .. } => {
                match self.editor.pointer.drag.take() {
                    Some(drag) => self.release(drag, modifiers),
                    None => held = modifiers,
                }
            }
            Event::PointerGone => self.editor.pointer.place = None,
            Event::WindowFocused(false) => self.editor.pointer.drag = None,
            _ => {}
        }
        if let Event::MouseWheel { .. } | Event::Zoom(_) = event {
            let sight = self.sight();
            self.stage.canvas.focus(&sight.scene, event);
        }
        let before = self.stage.canvas.navigator;
        let click = self
            .stage
            .canvas
            .follow(&self.context, if self.editor.pointer.drag.is_some() { &Event::PointerGone } else { event });
        if self.stage.canvas.navigator != before {
            self.stage.hold();
        }
        click.into_iter().for_each(|pixel| self.click(pixel.into(), held));
    }

    pub fn is_on_handle(&self) -> bool {
        self.editor.pointer.place.and_then(|place| self.handle_at(place)).is_some()
    }

    /// It answers at once, where the canvas's hovering comes a frame or two late.
    pub fn hit_at(&mut self, place: DVec2) -> Option<Hit> {
        let (camera, radius) = (self.stage.camera()?, self.stage.pixels(PICK_RADIUS));
        let sight = self.sight();
        let hit = sight.scene.hit_test_with(&camera, self.stage.viewport(), place.into(), radius, &sight.options);
        self.status.check(hit).flatten()
    }

    fn press(&mut self, held: Modifiers) {
        let Some(start) = self.editor.pointer.place else { return };
        let grip: Option<Grip> = match self.editor.tool {
            Tool::Box => Some(Grip::Box),
            Tool::Select if held.command => Some(Grip::Box),
            Tool::Select if !held.shift => self.handle_at(start),
            _ => None,
        };
        if let Some(Grip::Handle(handle, ..)) = grip {
            self.editor.selection.handle = Some(handle);
            self.editor.has_news = true;
        }
        self.editor.pointer.drag = grip.map(|grip| Drag { start, last: start, moved: false, grip });
    }

    fn release(&mut self, drag: Drag, held: Modifiers) {
        self.work.content.end_gesture();
        let (Grip::Box, Some(camera)) = (drag.grip, self.stage.camera()) else { return };
        self.editor.tool = Tool::Select;
        if !drag.moved {
            return self.click(drag.start, held);
        }
        self.status.check(self.work.content.pause());
        let (corners, touching) = ([drag.start.into(), drag.last.into()], splinecast::Selection::Touching);
        let sight = self.sight();
        let found = sight.scene.select_with(&camera, self.stage.viewport(), corners, touching, &sight.options);
        if let Some(ids) = self.status.check(found) {
            self.editor.select(if held.shift { self.editor.selection.with(&ids) } else { Selection::of(ids) });
        }
    }

    fn click(&mut self, place: DVec2, held: Modifiers) {
        let hovered = self.stage.canvas.hovered();
        if hovered.is_some() {
            self.status.check(self.work.content.pause());
        }
        // Of curves that coincide, the CPU may choose another than the one that is highlighted.
        let is_here = |hit: &Hit| {
            let is_near = |pixel: DVec2| pixel.distance(place) <= self.stage.pixels(PICK_RADIUS);
            self.work.content.scene().is_visible(hit.curve()) == Ok(true)
                && self.stage.pixel_of(hit.point().into()).is_some_and(is_near)
        };
        let hit =
            hovered.filter(is_here).or_else(|| self.work.content.playing().is_none().then(|| self.hit_at(place))?);
        match (self.editor.tool.clone(), hit) {
            (Tool::Draw(draft), _) => self.draw_point(draft, place, hit),
            (Tool::Ball { index, is_avoided }, Some(hit)) => {
                match self.work.sieve.balls.get_mut(index) {
                    Some(ball) => ball.centre = hit.point(),
                    None => {
                        let size = self.work.content.scene().bounds().map_or(0.0, |bounds| bounds.diagonal());
                        // With two significant digits.
                        let radius: f64 = format!("{:.1e}", size / 40.0).parse().unwrap_or(1.0);
                        self.work.sieve.balls.push(Ball { centre: hit.point(), radius, is_avoided });
                    }
                }
                self.editor.tool = Tool::Select;
            }
            (Tool::Ball { .. }, None) => {}
            (_, Some(hit)) if held.shift || held.command => {
                self.editor.select(self.editor.selection.toggled(&[hit.curve()]))
            }
            (_, Some(hit)) if Some(hit.curve()) == self.editor.selection.single() => {
                let (time, slip) = (self.context.input(|input| input.time), self.stage.pixels(SLIP));
                let last = self.editor.pointer.last_click.replace((time, place));
                self.editor.selection.handle = None;
                if last.is_some_and(|(then, there)| time - then < DOUBLE_CLICK && there.distance(place) <= slip) {
                    self.status.settle(self.editor.insert_point(&mut self.work.content, Some(hit.point())));
                    self.work.content.end_gesture();
                }
            }
            (_, None) if held.shift || held.command => {}
            (_, hit) => self.editor.select(Selection::of(hit.map(|hit| hit.curve()).into_iter().collect())),
        }
    }

    /// A click on the last point ends the curve, and one on the first closes it.
    fn draw_point(&mut self, mut draft: Draft, place: DVec2, hit: Option<Hit>) {
        let reach = self.stage.pixels(REACH);
        let is_near =
            |point: &[f64]| self.stage.pixel_of(xyz(point)).is_some_and(|pixel| pixel.distance(place) <= reach);
        let closes = draft.points.len() > 2 && is_near(&draft.points[0]);
        if closes || draft.points.last().is_some_and(|last| is_near(last)) {
            return self.perform(Action::FinishCurve { closed: closes });
        }
        let Some(mut point) = draft.point_at(place, &self.stage) else { return };
        // Near the end of a curve, it takes that end exactly.
        let curve = hit.and_then(|hit| self.work.content.scene().curve(hit.curve()).ok());
        let mut ends =
            curve.into_iter().flat_map(|curve| <[f64; 2]>::from(curve.domain().into_inner()).map(|t| curve.point(t)));
        if let Some(end) = ends.find(|end| is_near(end)) {
            point = end.xyz()[..point.len()].to_vec();
        }
        draft.points.push(point);
        (self.editor.tool, self.status.problem) = (Tool::Draw(draft), None);
    }

    fn pointer_moved(&mut self, position: Pos2) {
        let place = self.stage.pixel_at(position);
        let slip = self.stage.pixels(SLIP);
        let covered = self.context.layer_id_at(position).is_some_and(|layer| layer.order != Order::Background);
        self.editor.pointer.place =
            (self.stage.rect.contains(position) && !covered && self.dialog.is_none()).then_some(place);

        let Some(drag) = &mut self.editor.pointer.drag else { return };
        drag.moved |= place.distance(drag.start) > slip;
        if drag.moved && std::mem::replace(&mut drag.last, place) != place {
            let (grip, whole) = (drag.grip, place - drag.start);
            let outcome = self.move_grip(grip, whole);
            self.status.check(outcome);
        }
    }

    /// In 3D it moves parallel to the picture.
    fn move_grip(&mut self, grip: Grip, by: DVec2) -> Result<(), Error> {
        if let Grip::Slice(index, world, pixel) = grip {
            self.move_slice(index, world, pixel + by);
            return Ok(());
        }
        let (Grip::Handle(_, world, pixel) | Grip::Ball(_, world, pixel), Some(camera)) = (grip, self.stage.camera())
        else {
            return Ok(());
        };
        let to = camera.unproject((pixel + by).into(), world, self.stage.viewport())?;
        self.stage.is_framed = false;
        match (grip, self.editor.selection.single()) {
            (Grip::Handle(handle, ..), Some(id)) => {
                self.work
                    .content
                    .edit(Change::Curves, |scene| scene.update(&[id], |curve| handle.moved(curve, to.into())))?;
            }
            (Grip::Ball(index, ..), _) => {
                self.work.sieve.balls.get_mut(index).into_iter().for_each(|ball| ball.centre = to)
            }
            _ => {}
        }
        Ok(())
    }

    /// The handle slides from `start` along the slice's axis, to where it is nearest to the pointer.
    fn move_slice(&mut self, index: usize, start: DVec3, pointer: DVec2) {
        let surroundings = &self.work.surroundings;
        let Some(axis) = surroundings.slices.get(index).map(|slice| slice.item.axis()) else { return };
        let [min, max] = surroundings.bounds();
        let step = (max - min)[axis] / 100.0;
        let pixel_at = |place: f64| self.stage.pixel_of(start + DVec3::AXES[axis] * (place - start[axis]));
        let toward_eye = self.stage.axes(&self.work)[2][axis];
        let mut place = start[axis];
        if toward_eye.abs() > HEAD_ON {
            // Such an axis hardly shows, so a drag down draws the slice nearer.
            let down = pixel_at(place).map_or(0.0, |pixel| pointer.y - pixel.y);
            place += toward_eye.signum() * step * down / self.stage.pixels(4.0);
        } else {
            // Perspective changes the scale along the way, which a few steps of Newton's method follow.
            for _ in 0..4 {
                let Some((here, next)) = pixel_at(place).zip(pixel_at(place + step)) else { break };
                place += step * (pointer - here).dot(next - here) / here.distance_squared(next).max(1e-12);
                place = place.clamp(min[axis], max[axis]);
            }
        }
        self.stage.is_framed = false;
        self.work.surroundings.move_slice(index, place);
    }

    fn handle_at(&self, place: DVec2) -> Option<Grip> {
        let scene = self.work.content.scene();
        let curve = self
            .editor
            .selection
            .single()
            .filter(|&id| scene.is_visible(id) == Ok(true))
            .and_then(|id| scene.curve(id).ok());
        let handles = curve.into_iter().flat_map(Handle::all).filter_map(|(handle, world)| {
            self.stage.pixel_of(world).map(|pixel| (Grip::Handle(handle, world, pixel), pixel))
        });
        let balls = self.work.sieve.balls.iter().enumerate().filter_map(|(index, ball)| {
            let world = DVec3::from(ball.centre);
            self.stage.pixel_of(world).map(|pixel| (Grip::Ball(index, world, pixel), pixel))
        });
        let slices = self.work.surroundings.handles().filter_map(|(index, world)| {
            self.stage.pixel_of(world).map(|pixel| (Grip::Slice(index, world, pixel), pixel))
        });
        let near =
            handles.chain(balls).chain(slices).filter(|(_, pixel)| pixel.distance(place) <= self.stage.pixels(REACH));
        near.min_by(|a, b| a.1.distance(place).total_cmp(&b.1.distance(place))).map(|(grip, _)| grip)
    }
}
