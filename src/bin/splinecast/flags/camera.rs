//! The picture's size and the camera.

use splinecast::{
    Camera, Framing, Scene, Side, Viewport,
    io::{Document, Format},
};

use super::values;

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Camera")]
pub struct CameraFlags {
    /// The picture's size in pixels [default: 1920x1080]
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    pub size: Option<[u32; 2]>,
    /// The world rectangle to fit into the picture
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = values::numbers::<4>, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["eye", "target", "up", "fov", "near", "from"])]
    view: Option<[f64; 4]>,
    /// Where a 3D camera stands
    #[arg(long, value_name = "X,Y,Z", value_parser = values::numbers::<3>, allow_hyphen_values = true)]
    #[arg(requires = "target", conflicts_with = "from")]
    eye: Option<[f64; 3]>,
    /// What it looks at
    #[arg(long, value_name = "X,Y,Z", value_parser = values::numbers::<3>, allow_hyphen_values = true, requires = "eye")]
    target: Option<[f64; 3]>,
    /// The direction that points up [default: 0,1,0]
    #[arg(long, value_name = "X,Y,Z", value_parser = values::numbers::<3>, allow_hyphen_values = true)]
    up: Option<[f64; 3]>,
    /// The vertical field of view [default: 45]
    #[arg(long, value_name = "DEGREES", value_parser = values::positive)]
    fov: Option<f64>,
    /// The near plane's distance [default: a thousandth of the target's]
    #[arg(long, value_name = "D", value_parser = values::positive, requires = "eye")]
    near: Option<f64>,
    /// Frame the content from this side
    #[arg(long, value_name = "SIDE")]
    from: Option<From>,
    /// Drop the perspective
    #[arg(long)]
    ortho: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum From {
    Top,
    Bottom,
    Front,
    Back,
    Left,
    Right,
}

/// Which way is up in a file.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Orientation {
    #[default]
    YUp,
    YDown,
    /// z is up, and the front faces -y.
    Drawing,
    /// z is up, and the face looks along +y.
    Anatomical,
}

impl Orientation {
    pub fn of(document: &Document) -> Self {
        match document.format() {
            _ if document.y_down() => Self::YDown,
            Some(Format::Dxf) => Self::Drawing,
            Some(Format::Tck | Format::Trk) => Self::Anatomical,
            _ => Self::YUp,
        }
    }

    fn z_is_up(self) -> bool {
        matches!(self, Self::Drawing | Self::Anatomical)
    }

    /// The library names its sides with y up.
    fn side(self, from: From) -> Side {
        match (from, self) {
            (From::Left, _) => Side::Left,
            (From::Right, _) => Side::Right,
            (From::Top, Self::YUp | Self::YDown) | (From::Front, Self::Anatomical) | (From::Back, Self::Drawing) => {
                Side::Top
            }
            (From::Bottom, Self::YUp | Self::YDown) | (From::Back, Self::Anatomical) | (From::Front, Self::Drawing) => {
                Side::Bottom
            }
            (From::Front | From::Top, _) => Side::Front,
            (From::Back | From::Bottom, _) => Side::Back,
        }
    }
}

impl CameraFlags {
    pub fn viewport(&self) -> Viewport {
        Viewport::new(self.size.unwrap_or([1920, 1080]))
    }

    /// The camera that `--view` or `--eye` gives, if either does.
    pub fn given(&self, orientation: Orientation) -> Option<Camera> {
        if let Some([x0, y0, x1, y1]) = self.view {
            return Some(Camera::flat([x0, y0], [x1, y1]).with_y_down(orientation == Orientation::YDown));
        }
        let camera = Camera::perspective(self.eye?, self.target?)
            .with_up(self.up.unwrap_or([0.0, 1.0, 0.0]))
            .with_fov(self.fov.unwrap_or(45.0))
            .with_orthographic(self.ortho);
        Some(self.near.map_or(camera, |near| camera.with_near(near)))
    }

    /// Whether a flag asks for a certain framing of the content.
    pub fn asks_for_framing(&self) -> bool {
        let asks = self.from.is_some() || self.ortho || self.up.is_some() || self.fov.is_some();
        asks && self.view.is_none() && self.eye.is_none()
    }

    /// The given camera, or else one that frames the scene.
    pub fn camera(&self, scene: &Scene, orientation: Orientation, viewport: Viewport) -> Camera {
        self.given(orientation).unwrap_or_else(|| {
            let framing = Framing::default()
                .with_up(self.up.unwrap_or(if orientation.z_is_up() { [0.0, 0.0, 1.0] } else { [0.0, 1.0, 0.0] }))
                .with_fov(self.fov.unwrap_or(45.0))
                .with_orthographic(self.ortho)
                .with_y_down(orientation == Orientation::YDown);
            self.from.map_or(framing, |from| framing.with_side(orientation.side(from))).camera(scene, viewport)
        })
    }
}
