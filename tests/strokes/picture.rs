//! Draws, and measures the ink.

use std::path::Path;

use splinecast::{Camera, Cap, Color, Curve, DrawOptions, Headless, Image, Quality, Raster, Scene, Stroke, Viewport};

pub const SIZE: [u32; 2] = [200, 150];
pub const WAVE: [[f64; 2]; 4] = [[20.0, 30.0], [70.0, 165.0], [130.0, -15.0], [180.0, 120.0]];
pub const CUSP: [[f64; 2]; 4] = [[30.0, 20.0], [170.0, 140.0], [30.0, 140.0], [170.0, 20.0]];

pub const RED: [u8; 3] = [255, 0, 0];
pub const BLUE: [u8; 3] = [0, 0, 255];

/// One unit to the pixel, with y down.
pub fn page() -> Camera {
    Camera::flat([0, 0], SIZE).with_y_down(true)
}

pub fn black(width: f32) -> Stroke {
    Stroke::pixels(width).with_color(Color::BLACK).with_cap(Cap::Butt)
}

pub fn line<const N: usize>(points: &[[f64; N]]) -> Curve {
    Curve::polyline(points).unwrap()
}

/// 160 px long, along the edge between rows 74 and 75.
pub fn level() -> Curve {
    line(&[[20.0, 75.0], [180.0, 75.0]])
}

pub fn wave() -> Curve {
    Curve::bezier(WAVE).unwrap()
}

/// A back end with its settings.
#[derive(Clone)]
pub struct Easel {
    headless: Headless,
    pub camera: Camera,
    pub viewport: Viewport,
    pub options: DrawOptions,
}

impl Easel {
    pub fn gpu(raster: Raster) -> Option<Self> {
        let (headless, options) = (crate::support::gpu()?, DrawOptions::default().with_raster(raster));
        Some(Self { headless, options, ..Self::cpu() })
    }

    pub fn cpu() -> Self {
        Self { headless: Headless::cpu(), camera: page(), viewport: SIZE.into(), options: DrawOptions::default() }
    }

    pub fn on_cpu(&self) -> Self {
        Self { headless: Headless::cpu(), ..self.clone() }
    }

    pub fn with_camera(&self, camera: Camera) -> Self {
        Self { camera, ..self.clone() }
    }

    /// Looks down -z from the origin. A unit at a depth of 1 is 75 px.
    pub fn in_space(self) -> Self {
        self.with_camera(Camera::perspective([0, 0, 0], [0, 0, -1]).with_fov(90.0).with_near(0.1))
    }

    /// Two bars that cross in the picture's middle: the first level, the second upright.
    pub fn crossing(&self, level: (f64, Stroke), upright: (f64, Stroke)) -> Picture {
        let bar =
            |depth: f64, [x, y]: [f64; 2]| line(&[-0.5, 0.5].map(|end| [end * x * depth, end * y * depth, -depth]));
        self.draw_all(&[(bar(level.0, [1.0, 0.0]), level.1), (bar(upright.0, [0.0, 1.0]), upright.1)])
    }

    pub fn with_quality(&self, quality: Quality) -> Self {
        Self { options: self.options.clone().with_quality(quality), ..self.clone() }
    }

    pub fn draw(&self, curve: &Curve, stroke: &Stroke) -> Picture {
        self.draw_all(&[(curve.clone(), stroke.clone())])
    }

    pub fn draw_all(&self, curves: &[(Curve, Stroke)]) -> Picture {
        let mut scene = Scene::new();
        for (curve, stroke) in curves {
            scene.add(curve.clone(), stroke.clone()).unwrap();
        }
        let headless = self.headless.clone().with_options(self.options.clone());
        Picture(headless.render(&scene, &self.camera, self.viewport).unwrap())
    }
}

pub struct Picture(pub Image);

impl Picture {
    /// Grey on white, from the ink of each pixel.
    pub fn from_inks(ink: impl Fn(u32, u32) -> f64) -> Self {
        let greys = pixels().map(|[x, y]| (255.0 * (1.0 - ink(x, y))).round() as u8);
        Self(Image::from_rgba(SIZE, greys.flat_map(|grey| [grey, grey, grey, 255]).collect()).unwrap())
    }

    pub fn rgb(&self, x: u32, y: u32) -> [u8; 3] {
        let [red, green, blue, _] = self.0.pixel(x, y).to_array();
        [red, green, blue]
    }

    /// How dark a pixel's green is, from 0 to 1.
    pub fn ink(&self, x: u32, y: u32) -> f64 {
        1.0 - f64::from(self.rgb(x, y)[1]) / 255.0
    }

    pub fn column(&self, x: u32) -> f64 {
        (0..SIZE[1]).map(|y| self.ink(x, y)).sum()
    }

    pub fn area(&self) -> f64 {
        (0..SIZE[0]).map(|x| self.column(x)).sum()
    }

    #[track_caller]
    pub fn assert_area(&self, expected: f64, allowed: f64) {
        let area = self.area();
        assert!((area - expected).abs() <= allowed, "{area} px of ink, not {expected}; {}", self.keep("area"));
    }

    #[track_caller]
    pub fn assert_color(&self, x: u32, y: u32, expected: [u8; 3]) {
        let found = self.rgb(x, y);
        let close = found.iter().zip(expected).all(|(found, expected)| found.abs_diff(expected) <= 3);
        assert!(close, "{found:?} at {x}, {y}, not {expected:?}; {}", self.keep("color"));
    }

    /// Says what is wrong, if any channel of any pixel is off by more than `allowed` of its range.
    pub fn mismatch(&self, expected: &Self, allowed: f64, name: &str) -> Option<String> {
        let off =
            |[x, y]: [u32; 2]| self.rgb(x, y).into_iter().zip(expected.rgb(x, y)).map(|(a, b)| a.abs_diff(b)).max();
        let (worst, at) = pixels().map(|at| (off(at).unwrap(), at)).max().unwrap();
        let worst = f64::from(worst) / 255.0;
        (worst > allowed).then(|| {
            expected.keep(&format!("{name} expected"));
            format!("{name}: pixel {at:?} is off by {worst:.2}; {}", self.keep(name))
        })
    }

    #[track_caller]
    pub fn assert_matches(&self, expected: &Self, allowed: f64, name: &str) {
        assert_none(self.mismatch(expected, allowed, name));
    }

    /// Saves the picture under the test's name, and says where.
    pub fn keep(&self, name: &str) -> String {
        let name = format!("{} {name}", std::thread::current().name().unwrap_or("test"));
        let name = name.replace(|letter: char| !letter.is_alphanumeric() && letter != '.', "-");
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("strokes").join(name + ".png");
        #[cfg(feature = "io")]
        {
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            self.0.save_png(&path).unwrap();
        }
        format!("{} {}", if cfg!(feature = "io") { "see" } else { "the `io` feature would save" }, path.display())
    }
}

pub fn pixels() -> impl Iterator<Item = [u32; 2]> {
    (0..SIZE[1]).flat_map(|y| (0..SIZE[0]).map(move |x| [x, y]))
}

/// Fails with all the faults at once.
#[track_caller]
pub fn assert_none(faults: impl IntoIterator<Item = String>) {
    let faults: Vec<String> = faults.into_iter().collect();
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}
