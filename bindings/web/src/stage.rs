//! All that a view shows, whichever back end draws it. Pixels are physical.

use std::{rc::Rc, time::Duration};

use js_sys::Reflect;
use splinecast::{
    Camera, Hit, Navigator, Pacer, Preview, Scene, Stroke, Viewport,
    picture::{AnnotationOptions, CameraOptions, Context, Figure, Picture},
};
use wasm_bindgen::prelude::*;

use crate::{
    arrays,
    content::Content,
    error::{Result, notice, refuse},
    js::{Fields, Numbers, Points, read},
    leftovers,
    options::{described, options, picture_and_context},
    pose::Pose,
    reading::Files,
    shot::Shot,
    style,
    surroundings::Surroundings,
    values::{array, object, or_null},
};

#[wasm_bindgen]
pub struct Stage {
    content: Content,
    picture: Picture,
    surroundings: Surroundings,
    /// The picture's options applied to the content, until either changes.
    figure: Option<Rc<Figure>>,
    pose: Pose,
    /// How far an animation has run, from 0 to 1.
    moment: f64,
    size: [u32; 2],
    pixel_ratio: f32,
    pacer: Option<Pacer>,
    /// The view of these curves that the last frame had.
    seen: Option<(Camera, Viewport, Context)>,
}

/// The curves.
#[wasm_bindgen]
impl Stage {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self {
            content: Content::default(),
            picture: Picture::default(),
            surroundings: Surroundings::default(),
            figure: None,
            pose: Pose::Due,
            moment: 1.0,
            size: [300, 150],
            pixel_ratio: 1.0,
            pacer: Some(Pacer::default()),
            seen: None,
        }
    }

    /// `loaded` has the files among the options that are new.
    pub fn open(&mut self, files: Files, all_options: &JsValue, loaded: &JsValue) -> Result<()> {
        let (picture, context) = picture_and_context(all_options)?;
        let surroundings = self.surroundings.changed(context, loaded)?;
        let content = Content::of(files)?;
        let figure = leftovers::figure(&picture, content.for_picture(), |_| true)?;
        let figure = Some(figure.with_context(surroundings.context.clone()).into());
        // A new pacer lets go of the old curves.
        let pacer = self.pacer.as_ref().map(|pacer| Pacer::new(pacer.budget()));
        *self = Self { content, picture, surroundings, figure, pose: Pose::Due, pacer, seen: None, ..*self };
        Ok(())
    }

    pub fn add(&mut self, points: &JsValue, options: &JsValue) -> Result<Vec<u32>> {
        let mut fields: Fields = read("the options", options)?;
        let curves = match read("the points", points)? {
            Points::Single(coordinates) => arrays::curves(&coordinates, &mut fields)?,
            Points::Double(coordinates) => arrays::curves(&coordinates, &mut fields)?,
        };
        let stroke = style::restyler(&mut fields)?(&Stroke::default());
        let values = fields.named("values")?;
        let names = fields.take("names")?;
        fields.finish()?;
        let was_empty = self.scene().is_empty();
        let ids = self.edited().add(curves, &stroke, &values, names)?;
        if was_empty {
            self.place();
        }
        Ok(ids)
    }

    pub fn set_points(&mut self, ids: &JsValue, points: &JsValue) -> Result<()> {
        let ids = self.content.ids(ids)?;
        let points: Points = read("the points", points)?;
        self.edited().edit(|scene| match &points {
            Points::Single(coordinates) => scene.set_coordinates(&ids, coordinates),
            Points::Double(coordinates) => scene.set_coordinates(&ids, coordinates),
        })
    }

    pub fn set_values(&mut self, ids: &JsValue, name: &JsValue, numbers: &JsValue) -> Result<()> {
        let ids = self.content.ids(ids)?;
        let Numbers(numbers) = read("the values", numbers)?;
        let name: String = read("the name", name)?;
        self.edited().edit(|scene| scene.set_values(&ids, &name, &numbers))
    }

    pub fn set_style(&mut self, ids: &JsValue, style: &JsValue) -> Result<()> {
        let ids = self.content.ids(ids)?;
        let mut fields: Fields = read("the style", style)?;
        let restyle = style::restyler(&mut fields)?;
        fields.finish()?;
        self.edited().restyle(&ids, restyle)
    }

    pub fn set_visible(&mut self, ids: &JsValue, visible: &JsValue) -> Result<()> {
        let ids = self.content.ids(ids)?;
        let visible: bool = read("visible", visible)?;
        self.edited().edit(|scene| ids.iter().try_for_each(|&id| scene.set_visible(id, visible)))
    }

    pub fn remove(&mut self, ids: &JsValue) -> Result<()> {
        let ids = self.content.ids(ids)?;
        self.edited().remove(ids)
    }

    /// It refuses a name that the curves lack, unless that is left over from earlier curves.
    pub fn set_options(&mut self, all_options: &JsValue, loaded: &JsValue) -> Result<()> {
        let (picture, context) = picture_and_context(all_options)?;
        let surroundings = self.surroundings.changed(context, loaded)?;
        let is_left_over =
            |name: &str| self.scene().is_empty() || leftovers::names(&self.picture).any(|old| old == name);
        let figure = leftovers::figure(&picture, self.content.for_picture(), is_left_over)?
            .with_context(surroundings.context.clone());
        let viewport = self.viewport();
        let old_room = self.figure().ok().and_then(|old| old.framing(viewport).ok());
        let old = std::mem::replace(&mut self.picture, picture);
        let sizes = |Picture { style, look, .. }: &Picture| {
            (style.width, look.scale_factor, look.control_points, look.control_polygon)
        };
        if old_room != figure.framing(viewport).ok()
            || sizes(&old) != sizes(&self.picture)
            || old.camera != self.picture.camera
            || !(loaded.is_undefined() && surroundings.has_files_of(&self.surroundings))
        {
            self.pose.refit();
        }
        if let Some(navigator) = self.pose.navigator()
            && navigator.camera(viewport).is_orthographic() != self.picture.camera.ortho
        {
            navigator.toggle_perspective();
        }
        self.surroundings = surroundings;
        self.figure = Some(figure.into());
        Ok(())
    }

    pub fn seek(&mut self, share: f64) {
        self.moment = share;
    }

    /// Whether anything is drawn round the curves, which needs the fonts.
    pub fn has_text(&self) -> bool {
        self.picture.annotation != AnnotationOptions::default() || self.picture.motion.animate.is_some()
    }

    pub fn summary(&self) -> JsValue {
        self.content.summary(self.surroundings.volume_bounds())
    }

    pub fn notices(&mut self) -> Result<JsValue> {
        let figure = self.figure()?;
        let of_picture = figure.notices.iter().filter(|_| !self.scene().is_empty());
        Ok(array(self.content.notices.iter().chain(of_picture).map(notice)))
    }

    pub fn describe(&self, id: usize, t: f64) -> JsValue {
        or_null(self.content.describe(id, t))
    }
}

/// The camera.
#[wasm_bindgen]
impl Stage {
    pub fn resize(&mut self, width: u32, height: u32, pixel_ratio: f32) {
        self.size = [width, height];
        self.pixel_ratio = pixel_ratio;
        self.refit();
    }

    /// Puts the camera where the options say.
    pub fn place(&mut self) {
        self.pose = Pose::Due;
    }

    pub fn refit(&mut self) {
        self.pose.refit();
    }

    /// Takes these options, and fits the content.
    pub fn frame(&mut self, all_options: &JsValue, keeps_direction: bool) -> Result<()> {
        let has_own_direction = self.pose.navigator().is_some() || self.picture.camera.is_given();
        let navigator = if keeps_direction && has_own_direction { self.navigator().ok() } else { None };
        self.pose = navigator.map_or(self.pose, Pose::Moved);
        self.set_options(all_options, &JsValue::UNDEFINED)?;
        let turned = self.pose.navigator().filter(|navigator| keeps_direction && !navigator.is_flat());
        self.pose = turned.map_or(Pose::Due, |navigator| Pose::FitDue(*navigator));
        Ok(())
    }

    pub fn pan(&mut self, x: f64, y: f64) -> Result<()> {
        self.navigate(|navigator, viewport| navigator.pan([x, y], viewport))
    }

    pub fn orbit(&mut self, x: f64, y: f64) -> Result<()> {
        self.navigate(|navigator, viewport| navigator.orbit([x, y], viewport))
    }

    pub fn zoom(&mut self, factor: f64, x: f64, y: f64) -> Result<()> {
        let figure = self.figure()?;
        self.navigate(|navigator, viewport| {
            navigator.focus(&figure.scene, &figure.options, [x, y], viewport);
            navigator.zoom(factor, [x, y], viewport);
        })
    }

    pub fn camera_options(&mut self) -> Result<JsValue> {
        let camera = self.shot()?.camera;
        let options = described(&CameraOptions::of(&camera));
        // The flag is given even where it is off, so that it replaces a view's own.
        let (flag, is_on) = match camera.rectangle() {
            Some(_) => ("stretch", camera.aspect().is_some()),
            None => ("ortho", camera.is_orthographic()),
        };
        Reflect::set(&options, &flag.into(), &is_on.into()).unwrap_throw();
        Ok(options)
    }

    pub fn pose(&mut self) -> Result<JsValue> {
        if self.pose.navigator().is_none() {
            return Ok(JsValue::NULL);
        }
        let camera = self.shot()?.camera;
        Ok(described(&CameraOptions { size: Some(self.size), ..CameraOptions::of(&camera) }))
    }

    pub fn set_pose(&mut self, pose: &JsValue) -> Result<()> {
        let pose: CameraOptions = options(pose)?;
        let Some(camera) = pose.given(self.content.for_picture()) else {
            return refuse("a pose needs a view or an eye");
        };
        self.pose = Pose::Moved(Navigator::new(&camera, pose.viewport())?.with_up_axis(self.up_axis()));
        Ok(())
    }
}

/// Pictures, and picking on the CPU.
#[wasm_bindgen]
impl Stage {
    pub fn shot(&mut self) -> Result<Shot> {
        let figure = self.figure()?;
        let viewport = self.viewport();
        let last = self.picture.motion.frame_count().unwrap_or(1) - 1;
        let frame = (self.moment * f64::from(last)).round() as usize;
        Ok(Shot {
            camera: self.pose.camera(&figure, viewport)?,
            figure,
            viewport,
            frame,
            background: self.picture.look.background(),
            share: 1.0,
        })
    }

    /// With a share of the curves, if all would not fit the budget.
    pub fn preview(&mut self) -> Result<Shot> {
        let shot = self.shot()?;
        let preview = self.pacer.as_mut().and_then(|pacer| pacer.preview(&shot.figure.scene, &shot.figure.options));
        let Some(Preview { scene, options, share, .. }) = preview else { return Ok(shot) };
        let mut figure = Figure::clone(&shot.figure);
        figure.scene = scene;
        figure.options = options;
        Ok(Shot { figure: figure.into(), share, ..shot })
    }

    /// Whether the camera or the context has changed since the last call, or the curves have been replaced.
    pub fn take_move(&mut self) -> Result<bool> {
        let Shot { camera, viewport, .. } = self.shot()?;
        let now = Some((camera, viewport, self.surroundings.context.clone()));
        Ok(std::mem::replace(&mut self.seen, now) != self.seen)
    }

    /// In milliseconds. An infinite one makes every frame exact.
    pub fn set_budget(&mut self, time: f64) {
        self.pacer = Duration::try_from_secs_f64(time / 1e3).ok().map(Pacer::new);
    }

    /// How long the camera rests before the exact frame, in milliseconds.
    pub fn rest() -> f64 {
        Pacer::REST.as_secs_f64() * 1e3
    }

    /// Takes the milliseconds of a frame.
    pub fn record(&mut self, share: f64, time: f64) {
        if let Some((pacer, time)) = self.pacer.as_mut().zip(Duration::try_from_secs_f64(time / 1e3).ok()) {
            pacer.record(share, time);
        }
    }

    pub fn pick(&mut self, x: f64, y: f64, radius: f64) -> Result<JsValue> {
        let Shot { figure, camera, viewport, frame, .. } = self.shot()?;
        Ok(found(figure.scene.hit_test_with(&camera, viewport, [x, y], radius, &figure.options_at(frame))?))
    }
}

pub fn found(hit: Option<Hit>) -> JsValue {
    or_null(hit.map(|hit| {
        object([("id", (hit.curve().index() as f64).into()), ("t", hit.t().into()), ("point", array(hit.point()))])
    }))
}

impl Stage {
    pub fn scene(&self) -> &Scene {
        self.content.scene()
    }

    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// By default it has the size of the options, or else the canvas's size and pixel ratio.
    pub fn sized_shot(&mut self, size: Option<[u32; 2]>, pixel_ratio: Option<f32>) -> Result<Shot> {
        let size = size.or(self.picture.camera.size);
        let ratio = pixel_ratio.unwrap_or(if size.is_some() { 1.0 } else { self.pixel_ratio });
        let scaled = self.size.map(|side| (side as f32 * ratio / self.pixel_ratio).round() as u32);
        let viewport = self.picture.look.scaled(Viewport::new(size.unwrap_or(scaled)).with_scale_factor(ratio));
        let shot = self.shot()?;
        let mut pose = self.pose;
        if viewport != shot.viewport {
            pose.refit();
        }
        Ok(Shot { camera: pose.camera(&shot.figure, viewport)?, viewport, ..shot })
    }

    fn edited(&mut self) -> &mut Content {
        self.figure = None;
        &mut self.content
    }

    fn figure(&mut self) -> Result<Rc<Figure>> {
        let figure: Rc<Figure> = match self.figure.take() {
            Some(figure) => figure,
            None => {
                let figure = leftovers::figure(&self.picture, self.content.for_picture(), |_| true)?;
                figure.with_context(self.surroundings.context.clone()).into()
            }
        };
        Ok(Rc::clone(self.figure.insert(figure)))
    }

    fn viewport(&self) -> Viewport {
        self.picture.look.scaled(Viewport::new(self.size).with_scale_factor(self.pixel_ratio))
    }

    fn up_axis(&self) -> [f64; 3] {
        self.picture.camera.up_axis(self.content.for_picture())
    }

    fn navigator(&mut self) -> Result<Navigator> {
        let Shot { camera, viewport, .. } = self.shot()?;
        Ok(match self.pose.navigator() {
            Some(navigator) => *navigator,
            None => Navigator::new(&camera, viewport)?.with_up_axis(self.up_axis()),
        })
    }

    fn navigate(&mut self, step: impl FnOnce(&mut Navigator, Viewport)) -> Result<()> {
        let mut navigator = self.navigator()?;
        step(&mut navigator, self.viewport());
        self.pose = Pose::Moved(navigator);
        Ok(())
    }
}
