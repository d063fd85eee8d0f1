//! Framing the content, and moving the camera.

use glam::DVec3;
use splinecast::{Bounds, Camera, Error, Framing, Navigator, Orientation, Scene, Side, Viewport};

use super::{action::Viewpoint, handle::xyz, state::Viewer};

/// Content is nearly flat if it is no deeper than this share of its lesser side.
const NEARLY_FLAT: f64 = 0.1;

impl Viewer {
    pub fn frame_content(&mut self) {
        let outcome = self.framing_cameras().and_then(|cameras| self.look_through(&cameras, self.viewport()));
        self.check(outcome);
        self.framed = true;
    }

    /// Several cameras are a turntable.
    pub fn look_through(&mut self, cameras: &[Camera], viewport: Viewport) -> Result<(), Error> {
        let up = self.camera_flags.up_axis(self.content.header());
        let navigator = |camera: &Camera| Ok(Navigator::new(camera, viewport)?.with_up_axis(up));
        let navigators: Vec<Navigator> = cameras.iter().map(navigator).collect::<Result<_, Error>>()?;
        self.canvas.navigator = navigators.first().copied();
        self.turntable = if navigators.len() > 1 { navigators } else { Vec::new() };
        Ok(())
    }

    fn framing_cameras(&mut self) -> Result<Vec<Camera>, Error> {
        let (viewport, is_usual) = (self.viewport(), self.viewpoint == Viewpoint::Usual);
        if let Some(home) = self.content.home.filter(|_| is_usual) {
            return Ok(vec![home(viewport.size())]);
        }
        let (mut scene, insets) = (self.shown(), self.insets(viewport).unwrap_or_default());
        scene.add_controls(false, self.settings.controls)?;
        let (header, flags) = (self.content.header(), &self.camera_flags);
        let bounds = scene.bounds();
        if bounds.is_none() && is_usual {
            return Ok(vec![Camera::flat([0.0, 0.0], [100.0, 100.0]).with_y_down(header.y_down())]);
        }
        // The camera flags are for the user's files.
        let is_demo = self.content.demo.is_some();
        let framing: Framing =
            if is_demo { Framing::default().with_stretch(flags.stretch) } else { flags.framing(header) };
        let framing = framing.with_insets(insets);
        let from_above: Side = if header.orientation() == Orientation::YUp { Side::Front } else { Side::Top };
        let is_told = !is_demo && (flags.has_viewpoint() || self.turntable_flags.frames.is_some());
        let suits_plan = (is_usual && !is_told) || self.viewpoint == Viewpoint::Side(from_above);
        if let Some(bounds) = bounds.filter(|bounds| suits_plan && !flags.stretch && is_nearly_flat(bounds))
            && (!is_usual || bounds.max()[2] > bounds.min()[2])
        {
            return Ok(vec![plan(framing, &scene, viewport).with_y_down(header.y_down())]);
        }
        let is_parallel = self.camera().is_some_and(|camera| camera.is_orthographic() || camera.rectangle().is_some());
        let framing: Framing = match self.viewpoint {
            Viewpoint::Usual if !is_demo => return Ok(self.turntable_flags.cameras(&framing, &scene, viewport)),
            Viewpoint::Usual => framing,
            Viewpoint::Side(side) => framing.with_side(side).with_orthographic(is_parallel),
            Viewpoint::Oblique => framing.with_angles(30.0, 30.0),
        };
        Ok(vec![framing.camera(&scene, viewport)])
    }

    /// Keeps the direction of the view.
    pub fn frame_selection(&mut self) {
        let curves = self.selection.ids().iter().filter_map(|&id| self.content.scene().curve(id).ok());
        let bounds = curves.map(|curve| curve.control_bounds()).reduce(|a, b| a.union(&b));
        let (Some(bounds), Some(camera)) = (bounds.filter(|bounds| bounds.diagonal() > 0.0), self.camera()) else {
            return;
        };
        let (min, max, viewport) = (xyz(bounds.min()), xyz(bounds.max()), self.viewport());
        let closer: Camera = match camera.eye_target_up().zip(camera.fov()) {
            Some(([eye, target, up], fov)) => {
                let [width, height] = viewport.size().map(f64::from);
                let distance = 0.55 * bounds.diagonal() / (fov.to_radians() / 2.0).sin() * (height / width).max(1.0);
                let (centre, backward) = (min.midpoint(max), (DVec3::from(eye) - DVec3::from(target)).normalize());
                let closer = Camera::perspective(centre + backward * distance, centre).with_up(up).with_fov(fov);
                closer.with_orthographic(camera.is_orthographic())
            }
            None => {
                let is_stretched = camera.aspect().is_some() && (max - min).truncate().min_element() > 0.0;
                let margin = 0.1 * (max - min);
                let closer = Camera::flat(min - margin, max + margin).with_stretch(is_stretched);
                closer.with_y_down(self.content.header().y_down())
            }
        };
        let outcome = self.look_through(&[closer], viewport);
        self.check(outcome);
        self.framed = false;
    }

    pub fn move_camera(&mut self, change: impl FnOnce(&mut Navigator, Viewport)) {
        let viewport = self.viewport();
        if let Some(navigator) = &mut self.canvas.navigator {
            change(navigator, viewport);
            self.hold_camera();
        }
    }

    /// From now on only the user moves it.
    pub fn hold_camera(&mut self) {
        self.framed = false;
        self.turntable.clear();
    }

    /// Shows the turntable's frame for this time, in seconds.
    pub fn spin(&mut self, time: f64) {
        // A curve that is being edited must hold still.
        if self.canvas.navigator.is_some() && !self.turntable.is_empty() && self.selection.is_empty() {
            let rate = self.turntable_flags.fps();
            self.canvas.navigator = Some(self.turntable[(time * rate) as usize % self.turntable.len()]);
            self.context.request_repaint_after_secs(rate.recip() as f32);
        }
    }

    /// The world's directions of the picture's right, of its top, and towards the eye.
    pub fn picture_axes(&self) -> [DVec3; 3] {
        let Some([eye, target, up]) = self.camera().and_then(|camera| camera.eye_target_up()) else {
            let sign: f64 = if self.content.header().y_down() { -1.0 } else { 1.0 };
            return [DVec3::X, sign * DVec3::Y, sign * DVec3::Z];
        };
        let backward = (DVec3::from(eye) - DVec3::from(target)).normalize();
        let right = DVec3::from(up).cross(backward).normalize();
        [right, backward.cross(right), backward]
    }
}

fn is_nearly_flat(bounds: &Bounds) -> bool {
    let size = xyz(bounds.max()) - xyz(bounds.min());
    size.z <= NEARLY_FLAT * size.x.min(size.y)
}

/// A flat camera, though the content has some depth.
fn plan(framing: Framing, scene: &Scene, viewport: Viewport) -> Camera {
    let along_z = framing.with_orientation(Orientation::YUp).with_side(Side::Front).with_orthographic(true);
    let camera = along_z.camera(scene, viewport);
    let ([eye, target, _], [width, height]) =
        (camera.eye_target_up().unwrap_or_default(), viewport.size().map(f64::from));
    let half_height = (eye[2] - target[2]) * (camera.fov().unwrap_or_default().to_radians() / 2.0).tan();
    let half = half_height * DVec3::new(width / height, 1.0, 0.0);
    Camera::flat(DVec3::from(target) - half, DVec3::from(target) + half)
}
