//! The picture's size and the camera.

use splinecast::{Camera, Framing, Scene, Side, Viewport, io::Document};

use super::{turntable::TurntableFlags, values};
use crate::report::Usage;

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Camera")]
pub struct CameraFlags {
    /// The picture's size in pixels [default: 1920x1080]
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    pub size: Option<[u32; 2]>,
    /// The world rectangle to fit into the picture
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = values::numbers::<4>, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["eye", "target", "up", "fov", "near", "aspect", "from", "azimuth", "elevation", "margin"])]
    view: Option<[f64; 4]>,
    /// Where a 3D camera stands
    #[arg(long, value_name = "X,Y,Z", value_parser = values::numbers::<3>, allow_hyphen_values = true)]
    #[arg(requires = "target", conflicts_with_all = ["from", "azimuth", "elevation", "margin", "stretch"])]
    eye: Option<[f64; 3]>,
    /// What it looks at
    #[arg(long, value_name = "X,Y,Z", value_parser = values::numbers::<3>, allow_hyphen_values = true, requires = "eye")]
    target: Option<[f64; 3]>,
    /// The direction that points up [default: 0,1,0 beside --eye, and otherwise the file's]
    #[arg(long, value_name = "X,Y,Z", value_parser = values::numbers::<3>, allow_hyphen_values = true)]
    up: Option<[f64; 3]>,
    /// The vertical field of view [default: 45]
    #[arg(long, value_name = "DEGREES", value_parser = values::positive)]
    fov: Option<f64>,
    /// The near plane's distance [default: a thousandth of the target's]
    #[arg(long, value_name = "D", value_parser = values::positive, requires = "eye")]
    near: Option<f64>,
    /// The width over the height of what --eye sees, which is stretched to fill the picture
    #[arg(long, value_name = "RATIO", value_parser = values::positive, requires = "eye")]
    aspect: Option<f64>,
    /// Frame the content from this side: top, bottom, front, back, left or right
    #[arg(long, value_name = "SIDE", conflicts_with_all = ["azimuth", "elevation"])]
    from: Option<Side>,
    /// Frame it from this far round the up axis, anticlockwise from the front [default: 0]
    #[arg(long, value_name = "DEGREES", value_parser = values::finite)]
    azimuth: Option<f64>,
    /// Frame it from this far above the horizon [default: 0]
    #[arg(long, value_name = "DEGREES", value_parser = elevation)]
    elevation: Option<f64>,
    /// The room round framed content [default: 4% of the picture's shorter side]
    #[arg(long, value_name = "PX", value_parser = values::not_negative)]
    margin: Option<f64>,
    /// Scale x and y separately, so that --view or the content fills the picture
    #[arg(long)]
    pub stretch: bool,
    /// Drop the perspective
    #[arg(long)]
    ortho: bool,
}

fn elevation(text: &str) -> Result<f64, String> {
    Some(values::finite(text)?).filter(|degrees| degrees.abs() <= 90.0).ok_or("it must be from -90 to 90".into())
}

impl CameraFlags {
    pub fn viewport(&self) -> Viewport {
        Viewport::new(self.size.unwrap_or([1920, 1080]))
    }

    /// Whether `--view` or `--eye` gives a camera.
    pub fn is_given(&self) -> bool {
        self.view.is_some() || self.eye.is_some()
    }

    /// The camera that `--view` or `--eye` gives, if either does.
    pub fn given(&self, document: &Document) -> Option<Camera> {
        if let Some([x0, y0, x1, y1]) = self.view {
            return Some(Camera::flat([x0, y0], [x1, y1]).with_y_down(document.y_down()).with_stretch(self.stretch));
        }
        let camera = Camera::perspective(self.eye?, self.target?)
            .with_up(self.up.unwrap_or([0.0, 1.0, 0.0]))
            .with_fov(self.fov.unwrap_or(45.0))
            .with_orthographic(self.ortho);
        let camera = self.near.into_iter().fold(camera, Camera::with_near);
        Some(self.aspect.into_iter().fold(camera, Camera::with_aspect))
    }

    /// Whether a flag asks for a certain framing of the content.
    pub fn asks_for_framing(&self) -> bool {
        let has_number = [self.fov, self.azimuth, self.elevation, self.margin].iter().any(Option::is_some);
        !self.is_given() && (has_number || self.from.is_some() || self.up.is_some() || self.ortho || self.stretch)
    }

    /// Whether a flag says from where to frame the content.
    pub fn has_viewpoint(&self) -> bool {
        self.from.is_some() || self.azimuth.or(self.elevation).is_some()
    }

    /// The flags that still count when the content is framed. Beside `--eye`, `--up` is only that camera's.
    pub fn for_framing(&self) -> Self {
        Self { view: None, eye: None, up: self.up.filter(|_| self.eye.is_none()), ..self.clone() }
    }

    pub fn up_axis(&self, document: &Document) -> [f64; 3] {
        self.up.unwrap_or(document.orientation().up())
    }

    pub fn framing(&self, document: &Document) -> Framing {
        let mut framing = document
            .framing()
            .with_up_axis(self.up_axis(document))
            .with_fov(self.fov.unwrap_or(45.0))
            .with_orthographic(self.ortho)
            .with_stretch(self.stretch);
        if self.azimuth.or(self.elevation).is_some() {
            framing = framing.with_angles(self.azimuth.unwrap_or(0.0), self.elevation.unwrap_or(0.0));
        }
        framing = self.margin.into_iter().fold(framing, Framing::with_margin);
        self.from.into_iter().fold(framing, Framing::with_side)
    }

    /// Refuses a margin that leaves no room.
    pub fn check_margin(&self, viewport: Viewport, scale_factor: f64) -> Result<(), Usage> {
        let [width, height] = viewport.size();
        match self.margin.filter(|margin| 2.0 * margin * scale_factor >= f64::from(width.min(height))) {
            Some(margin) => Err(Usage(format!("--margin {margin} leaves no room in a picture of {width}x{height}"))),
            None => Ok(()),
        }
    }

    /// The given camera, or else one that frames the scene; or one for each frame of a turntable.
    pub fn cameras(
        &self,
        scene: &Scene,
        document: &Document,
        viewport: Viewport,
        turntable: TurntableFlags,
        insets: [f64; 4],
    ) -> Vec<Camera> {
        match (self.given(document), turntable.frames) {
            (None, _) => turntable.cameras(&self.framing(document).with_insets(insets), scene, viewport),
            (Some(camera), None) => vec![camera],
            (Some(camera), Some(frames)) => {
                let (centre, axis) = (self.target.unwrap_or_default(), self.up.unwrap_or([0.0, 1.0, 0.0]));
                camera.turntable(centre, axis, frames)
            }
        }
    }

    /// The flags that give this camera.
    pub fn describe(camera: &Camera, [width, height]: [u32; 2]) -> String {
        let list = |numbers: &[f64]| numbers.iter().map(|number| format!("{number:?}")).collect::<Vec<_>>().join(",");
        let mut flags: Vec<String> = vec![format!("--size {width}x{height}")];
        if let Some(corners) = camera.rectangle() {
            flags.push(format!("--view {}", list(corners.as_flattened())));
            flags.extend(camera.aspect().map(|_| "--stretch".into()));
        } else if let Some((points, fov)) = camera.eye_target_up().zip(camera.fov()) {
            let [eye, target, up] = points.map(|point| list(&point));
            flags.push(format!("--eye {eye} --target {target} --up {up} --fov {fov}"));
            flags.extend(camera.near().map(|near| format!("--near {near:?}")));
            flags.extend(camera.is_orthographic().then(|| "--ortho".into()));
            flags.extend(camera.aspect().map(|aspect| format!("--aspect {aspect:?}")));
        }
        flags.join(" ")
    }
}
