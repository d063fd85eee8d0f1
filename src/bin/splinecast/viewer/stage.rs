//! The canvas and its camera: framing the content, and moving the view.

use egui::{Pos2, Rect, Ui, emath::GuiRounding, vec2};
use glam::{DVec2, DVec3};
use splinecast::{Bounds, Camera, Error, Navigator, Orientation, Side, Viewport, widget::Canvas};

use super::{action::Viewpoint, handle::xyz, shown::Sight, work::Work};

pub struct Stage {
    pub canvas: Canvas,
    /// Where the canvas lies, in egui's points.
    pub rect: Rect,
    pixels_per_point: f32,
    pub viewpoint: Viewpoint,
    /// Whether the camera has not moved since it was framed, so that a resize frames it again.
    pub is_framed: bool,
    /// The cameras that are shown in turn, until the user moves the view.
    turntable: Vec<Navigator>,
}

impl Default for Stage {
    fn default() -> Self {
        Self {
            canvas: Canvas::default(),
            rect: Rect::ZERO,
            pixels_per_point: 1.0,
            viewpoint: Viewpoint::Usual,
            is_framed: false,
            turntable: Vec::new(),
        }
    }
}

impl Stage {
    /// Takes the space that is left, and tells whether its size has changed.
    pub fn allocate(&mut self, ui: &mut Ui, work: &Work) -> bool {
        self.pixels_per_point = ui.pixels_per_point();
        self.canvas.scale_factor = work.picture.look.scale_factor.unwrap_or(1.0) as f32;
        let rect = self.canvas.allocate(ui).rect.round_to_pixels(self.pixels_per_point);
        std::mem::replace(&mut self.rect, rect).size() != rect.size()
    }

    /// The canvas in physical pixels.
    pub fn viewport(&self) -> Viewport {
        self.canvas.viewport()
    }

    /// The display's own, times the picture's.
    pub fn scale_factor(&self) -> f32 {
        self.pixels_per_point * self.canvas.scale_factor
    }

    pub fn camera(&self) -> Option<Camera> {
        self.canvas.camera()
    }

    pub fn is_flat(&self) -> bool {
        self.canvas.navigator.is_some_and(|navigator| navigator.is_flat())
    }

    /// Whether the window adds a guide to the axes' directions, which the picture does not show itself.
    pub fn shows_compass(&self, work: &Work) -> bool {
        let annotation = &work.picture.annotation;
        !(annotation.orientation_marks || (annotation.axes && self.is_flat()))
    }

    /// Likewise for the scale.
    pub fn shows_scale(&self, work: &Work) -> bool {
        self.is_flat() && !work.picture.annotation.scale_bar && !work.picture.annotation.axes
    }

    /// A length in points as physical pixels.
    pub fn pixels(&self, points: f64) -> f64 {
        points * f64::from(self.pixels_per_point)
    }

    pub fn pixel_of(&self, point: DVec3) -> Option<DVec2> {
        self.camera()?.project(point, self.viewport()).ok()?.map(Into::into)
    }

    /// The canvas's pixel at a position in the window.
    pub fn pixel_at(&self, position: Pos2) -> DVec2 {
        let offset = (position - self.rect.min) * self.pixels_per_point;
        DVec2::new(offset.x.into(), offset.y.into())
    }

    /// Where a pixel of the canvas lies in the window.
    pub fn position(&self, pixel: DVec2) -> Pos2 {
        self.rect.min + vec2(pixel.x as f32, pixel.y as f32) / self.pixels_per_point
    }

    /// The world's directions of the picture's right, of its top, and towards the eye.
    pub fn axes(&self, work: &Work) -> [DVec3; 3] {
        let Some([eye, target, up]) = self.camera().and_then(|camera| camera.eye_target_up()) else {
            let sign: f64 = if work.content.header().y_down() { -1.0 } else { 1.0 };
            return [DVec3::X, sign * DVec3::Y, sign * DVec3::Z];
        };
        let backward = (DVec3::from(eye) - DVec3::from(target)).normalize();
        let right = DVec3::from(up).cross(backward).normalize();
        [right, backward.cross(right), backward]
    }

    /// Has the next frame show the content as it opens.
    pub fn reset(&mut self) {
        self.canvas.navigator = None;
        self.viewpoint = Viewpoint::Usual;
    }

    /// Shows all the content from the viewpoint.
    pub fn frame(&mut self, work: &Work, sight: &Sight) -> Result<(), Error> {
        let viewport = self.viewport();
        self.is_framed = true;
        if let (Viewpoint::Present, Some(navigator)) = (self.viewpoint, &mut self.canvas.navigator) {
            return navigator.fit(&sight.figure.framed_scene()?, sight.figure.framing(viewport)?, viewport);
        }
        self.look_through(&self.framing_cameras(work, sight)?, viewport, sight)
    }

    fn framing_cameras(&self, work: &Work, sight: &Sight) -> Result<Vec<Camera>, Error> {
        let viewport = self.viewport();
        let header = work.content.header();
        let framing = sight.figure.framing(viewport)?;
        let scene = sight.figure.framed_scene()?;
        let from_above: Side = if header.orientation() == Orientation::YUp { Side::Front } else { Side::Top };
        let is_usually_plan = || framing.camera(&scene, viewport).rectangle().is_some();
        let is_parallel = self.is_flat() || self.camera().is_some_and(|camera| camera.is_orthographic());
        let camera: Camera = match (self.viewpoint, work.content.home) {
            (Viewpoint::Side(side), _) if side == from_above && is_usually_plan() => framing.camera(&scene, viewport),
            (Viewpoint::Side(side), _) => {
                framing.with_side(side).with_orthographic(is_parallel).camera(&scene, viewport)
            }
            (Viewpoint::Oblique, _) => framing.with_angles(30.0, 30.0).camera(&scene, viewport),
            (_, Some(home)) => home(viewport.size()),
            _ if scene.is_empty() => Camera::flat([0.0, 0.0], [100.0, 100.0]).with_y_down(header.y_down()),
            _ if work.picture.motion.turntable.is_some() => return sight.figure.cameras(viewport),
            _ => sight.figure.cameras(viewport)?[0],
        };
        Ok(vec![camera])
    }

    /// Several cameras are a turntable.
    pub fn look_through(&mut self, cameras: &[Camera], viewport: Viewport, sight: &Sight) -> Result<(), Error> {
        let navigator = |camera: &Camera| Ok(Navigator::new(camera, viewport)?.with_up_axis(sight.up_axis));
        let navigators: Vec<Navigator> = cameras.iter().map(navigator).collect::<Result<_, Error>>()?;
        self.canvas.navigator = navigators.first().copied();
        self.turntable = if navigators.len() > 1 { navigators } else { Vec::new() };
        Ok(())
    }

    /// Fills the picture with a part of the content, and keeps the direction of the view.
    pub fn close_in_on(&mut self, bounds: &Bounds, work: &Work, sight: &Sight) -> Result<(), Error> {
        let Some(camera) = self.camera().filter(|_| bounds.diagonal() > 0.0) else { return Ok(()) };
        let [min, max] = [xyz(bounds.min()), xyz(bounds.max())];
        let closer: Camera = match camera.eye_target_up().zip(camera.fov()) {
            Some(([eye, target, up], fov)) => {
                let [width, height] = self.viewport().size().map(f64::from);
                let distance = 0.55 * bounds.diagonal() / (fov.to_radians() / 2.0).sin() * (height / width).max(1.0);
                let backward = (DVec3::from(eye) - DVec3::from(target)).normalize();
                let centre = min.midpoint(max);
                let closer = Camera::perspective(centre + backward * distance, centre).with_up(up).with_fov(fov);
                closer.with_orthographic(camera.is_orthographic())
            }
            None => {
                let is_stretched = camera.aspect().is_some() && (max - min).truncate().min_element() > 0.0;
                let margin = 0.1 * (max - min);
                let closer = Camera::flat(min - margin, max + margin).with_stretch(is_stretched);
                closer.with_y_down(work.content.header().y_down())
            }
        };
        self.is_framed = false;
        self.look_through(&[closer], self.viewport(), sight)
    }

    pub fn move_camera(&mut self, change: impl FnOnce(&mut Navigator, Viewport)) {
        let viewport = self.viewport();
        if let Some(navigator) = &mut self.canvas.navigator {
            change(navigator, viewport);
            self.hold();
        }
    }

    /// From now on only the user moves the camera.
    pub fn hold(&mut self) {
        self.is_framed = false;
        self.turntable.clear();
    }

    /// Shows the turntable's frame of this number, and tells whether there is a turntable.
    pub fn spin(&mut self, frame: usize) -> bool {
        let turns = self.canvas.navigator.is_some() && !self.turntable.is_empty();
        if turns {
            self.canvas.navigator = Some(self.turntable[frame % self.turntable.len()]);
        }
        turns
    }
}
