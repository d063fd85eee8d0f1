//! The picture's size and the camera.

use glam::DVec3;

use super::{
    bound::Bound,
    content::Content,
    error::{OptionError, refuse_together, require_for},
    kind::{Kind, Limits},
    options::{given, options, serde_as_text},
};
use crate::{Camera, DepthDirection, Framing, Scene, Side, Viewport, io::Document};

serde_as_text!(Side);

options! {
    /// The picture's size, and where the camera stands.
    CameraOptions, "Camera" {
        /// The picture's size in pixels [default: 1920x1080]
        size: Option<[u32; 2]> = Kind::Size, "WxH";
        /// The world rectangle to fit into the picture
        view: Option<[Bound; 4]> = Kind::Bounds(4), "X0,Y0,X1,Y1";
        /// Where a 3D camera stands
        eye: Option<[f64; 3]> = Kind::Numbers(3, Limits::Any), "X,Y,Z";
        /// What it looks at
        target: Option<[f64; 3]> = Kind::Numbers(3, Limits::Any), "X,Y,Z";
        /// The direction that points up [default: the file's]
        up: Option<[f64; 3]> = Kind::Direction, "X,Y,Z";
        /// The vertical field of view [default: 45]
        fov: Option<f64> = Kind::Number(Limits::Within(1e-6, 179.999)), "DEGREES";
        /// The near plane's distance [default: a thousandth of the target's]
        near: Option<f64> = Kind::Number(Limits::Positive), "D";
        /// The width over the height of what the eye sees, which is stretched to fill the picture
        aspect: Option<f64> = Kind::Number(Limits::Positive), "RATIO";
        /// Frame the content from this side
        from: Option<Side> = Kind::Choice(Side::NAMES), "SIDE";
        /// Frame it from this far round the up axis, anticlockwise from the front [default: 0]
        azimuth: Option<f64> = Kind::Number(Limits::Any), "DEGREES";
        /// Frame it from this far above the horizon [default: 0]
        elevation: Option<f64> = Kind::Number(Limits::Within(-90.0, 90.0)), "DEGREES";
        /// The room round framed content [default: 4% of the picture's shorter side]
        margin: Option<f64> = Kind::Number(Limits::NotNegative), "PX";
        /// Scale x and y separately, so that the view or the content fills the picture [default: for a series]
        stretch: Option<bool> = Kind::Flag;
        /// Keep one scale for x and y, even for a series
        no_stretch: bool = Kind::Flag;
        /// Drop the perspective
        ortho: bool = Kind::Flag;
    }
}

impl CameraOptions {
    /// The size of a picture that is given none.
    pub const SIZE: [u32; 2] = [1920, 1080];

    fn check_together(&self) -> Result<(), OptionError> {
        let stretch = ("stretch", self.stretch == Some(true));
        refuse_together(given!(self, view), given!(self, [eye, target, up, fov, near, aspect]))?;
        refuse_together(given!(self, view), given!(self, [from, azimuth, elevation, margin]))?;
        refuse_together(given!(self, eye), given!(self, [from, azimuth, elevation, margin]))?;
        refuse_together(given!(self, from), given!(self, [azimuth, elevation]))?;
        refuse_together(stretch, given!(self, [eye, no_stretch]))?;
        require_for(given!(self, target), given!(self, [eye]))?;
        require_for(given!(self, eye), given!(self, [target, near, aspect]))?;
        let name: &str = if self.view.is_some() { "view" } else { "eye" };
        let camera = self.given(Content::new(&Scene::new(), &Document::new()));
        match camera.map(|camera| camera.clip_from_world([1, 1], DepthDirection::Reversed)) {
            Some(Err(error)) => Err(OptionError::value(format!(": {error}")).about(name)),
            _ => Ok(()),
        }
    }

    /// The options that give this camera again. They have no size, and are empty for a host's matrix.
    pub fn of(camera: &Camera) -> Self {
        if let Some([[x0, y0], [x1, y1]]) = camera.rectangle() {
            return Self {
                view: Some([x0, y0, x1, y1].map(Bound::from)),
                stretch: camera.aspect().map(|_| true),
                ..Self::default()
            };
        }
        let [eye, target, up] = camera.eye_target_up().map_or([None; 3], |points| points.map(Some));
        Self {
            eye,
            target,
            up,
            fov: camera.fov(),
            near: camera.near(),
            aspect: camera.aspect(),
            ortho: camera.is_orthographic(),
            ..Self::default()
        }
    }

    /// The whole picture, at a scale factor of 1.
    pub fn viewport(&self) -> Viewport {
        Viewport::new(self.size.unwrap_or(Self::SIZE))
    }

    /// Whether `view` or `eye` gives a camera.
    pub fn is_given(&self) -> bool {
        self.view.is_some() || self.eye.is_some()
    }

    /// The camera that `view` or `eye` gives in the content's axes, if either does.
    pub fn given(&self, content: Content<'_>) -> Option<Camera> {
        if let Some([x0, y0, x1, y1]) = self.view.map(|view| view.map(f64::from)) {
            let camera = Camera::flat([x0, y0], [x1, y1]).with_y_down(content.document.y_down());
            return Some(camera.with_stretch(self.stretch == Some(true)));
        }
        let mut camera = Camera::perspective(self.eye?, self.target?).with_up(self.up_of_eye(content));
        camera = self.fov.into_iter().fold(camera, Camera::with_fov);
        camera = self.near.into_iter().fold(camera, Camera::with_near);
        camera = self.aspect.into_iter().fold(camera, Camera::with_aspect);
        Some(camera.with_orthographic(self.ortho))
    }

    /// The file's up axis, unless the eye looks along it. It then sees what `from` top or bottom does.
    fn up_of_eye(&self, content: Content<'_>) -> [f64; 3] {
        let axis = DVec3::from(self.up_axis(content));
        let sight = DVec3::from(self.target.unwrap_or_default()) - DVec3::from(self.eye.unwrap_or_default());
        match self.up.is_none() && sight.normalize_or_zero().cross(axis).length() < 1e-9 {
            true if axis.y == 0.0 => [0.0, 1.0, 0.0],
            true => [0.0, 0.0, sight.y.signum()],
            false => axis.into(),
        }
    }

    /// Whether an option asks for a certain framing of the content.
    pub fn asks_for_framing(&self) -> bool {
        !self.is_given() && *self != Self { size: self.size, ..Self::default() }
    }

    /// Whether an option says from where to frame the content.
    pub fn has_viewpoint(&self) -> bool {
        self.from.is_some() || self.azimuth.or(self.elevation).is_some()
    }

    /// The options that still count when the content is framed. Beside `eye`, `up` is only that camera's.
    pub fn for_framing(&self) -> Self {
        let up = self.up.filter(|_| self.eye.is_none());
        Self { view: None, eye: None, target: None, near: None, aspect: None, up, ..self.clone() }
    }

    /// The given up direction, or else the content's.
    pub fn up_axis(&self, content: Content<'_>) -> [f64; 3] {
        self.up.unwrap_or_else(|| content.up_axis())
    }

    /// How the content is framed. `view` and `eye` play no part.
    pub fn framing(&self, content: Content<'_>) -> Framing {
        let stretch: Option<bool> = if self.no_stretch { Some(false) } else { self.stretch };
        let is_told = self.has_viewpoint() || stretch == Some(true);
        let mut framing: Framing = if is_told { content.upright_framing() } else { content.usual_framing() };
        if self.azimuth.or(self.elevation).is_some() {
            framing = framing.with_angles(self.azimuth.unwrap_or(0.0), self.elevation.unwrap_or(0.0));
        }
        framing = stretch.into_iter().fold(framing, Framing::with_stretch);
        framing = self.up.into_iter().fold(framing, Framing::with_up_axis);
        framing = self.fov.into_iter().fold(framing, Framing::with_fov);
        framing = self.margin.into_iter().fold(framing, Framing::with_margin);
        self.from.into_iter().fold(framing, Framing::with_side).with_orthographic(self.ortho)
    }
}
