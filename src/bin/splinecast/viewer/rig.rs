//! The camera, as the pointer moves it.

use glam::{DMat3, DMat4, DQuat, DVec2, DVec3, DVec4};
use splinecast::{Camera, DepthDirection, Error, Framing, Viewport};

use super::content::Content;
use crate::flags::Orientation;

/// Per pixel of a drag, as a share of the picture's height.
const RADIANS_PER_HEIGHT: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rig {
    target: DVec3,
    /// From the picture's axes, x right and y up, to the world's.
    rotation: DQuat,
    /// In world units, at the target.
    half_height: f64,
    /// What an orbit turns round.
    pole: DVec3,
    lens: Lens,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Lens {
    Flat { y_down: bool },
    Deep { fov: f64, orthographic: bool },
}

impl Rig {
    /// Shows everything.
    pub fn framing(content: &Content, with_controls: bool, viewport: Viewport) -> Result<Self, Error> {
        let mut scene = content.scene().clone();
        if with_controls {
            super::add_controls(&mut scene, splinecast::Color::WHITE)?;
        }
        let framing = Framing::default()
            .with_up(pole(content.orientation))
            .with_y_down(content.orientation == Orientation::YDown);
        Self::of(
            &content.home.map_or_else(|| framing.camera(&scene, viewport), |home| home(viewport.size())),
            viewport,
            content,
        )
    }

    /// Shows what `camera` does, and orbits at the depth of the content's middle.
    pub fn of(camera: &Camera, viewport: Viewport, content: &Content) -> Result<Self, Error> {
        let matrix = DMat4::from_cols_array_2d(&camera.clip_from_world(viewport, DepthDirection::Standard)?);
        let [x, y, depth, w] = [0, 1, 2, 3].map(|row| matrix.row(row));
        let [x_plane, y_plane] = [x, y].map(|plane| plane / plane.truncate().length());
        let (right, up, focal) = (x_plane.truncate(), y_plane.truncate(), y.truncate().length());
        let (backward, on_axis) = (right.cross(up), -x_plane.w * right - y_plane.w * up);
        let middle = || {
            content
                .scene()
                .bounds()
                .map_or(DVec3::ZERO, |bounds| DVec3::from(bounds.min().xyz()).midpoint(bounds.max().xyz().into()))
        };
        let (target, half_height, lens) = if depth.truncate() == DVec3::ZERO {
            (on_axis, 1.0 / focal, Lens::Flat { y_down: up.y < 0.0 })
        } else if w == DVec4::W {
            (on_axis + backward * backward.dot(middle()), 1.0 / focal, Lens::Deep { fov: 45.0, orthographic: true })
        } else {
            let eye = on_axis + backward * w.w;
            let ahead = Some(backward.dot(eye - middle())).filter(|&ahead| ahead > 0.0);
            let distance = ahead.unwrap_or(eye.distance(middle()).max(1.0));
            let fov = (2e9 * focal.recip().atan().to_degrees()).round() / 1e9;
            (eye - backward * distance, distance / focal, Lens::Deep { fov, orthographic: false })
        };
        let level =
            [pole(content.orientation), DVec3::Y, DVec3::Z].into_iter().find(|pole| pole.dot(right).abs() < 1e-6);
        let rotation = DQuat::from_mat3(&DMat3::from_cols(right, up, backward));
        Ok(Self { target, rotation, half_height, pole: level.unwrap_or(up), lens })
    }

    pub fn is_flat(&self) -> bool {
        matches!(self.lens, Lens::Flat { .. })
    }

    pub fn camera(&self, size: [u32; 2]) -> Camera {
        match self.lens {
            Lens::Flat { y_down } => {
                let [min, max] = self.rectangle(size);
                Camera::flat(min, max).with_y_down(y_down)
            }
            Lens::Deep { fov, orthographic } => Camera::perspective(self.eye(fov), self.target)
                .with_up(self.up())
                .with_fov(fov)
                .with_orthographic(orthographic),
        }
    }

    /// The flags with which `render` has this camera.
    pub fn flags(&self, size: [u32; 2]) -> String {
        let list = |numbers: &[f64]| numbers.iter().map(|number| format!("{number:?}")).collect::<Vec<_>>().join(",");
        let view = match self.lens {
            Lens::Flat { .. } => format!("--view {}", list(self.rectangle(size).map(<[f64; 2]>::from).as_flattened())),
            Lens::Deep { fov, orthographic } => {
                let [eye, target, up] = [self.eye(fov), self.target, self.up()].map(|point| list(&point.to_array()));
                let ortho = if orthographic { " --ortho" } else { "" };
                format!("--eye {eye} --target {target} --up {up} --fov {fov}{ortho}")
            }
        };
        format!("--size {}x{} {view}", size[0], size[1])
    }

    /// The world length of a pixel at the target.
    pub fn pixel_size(&self, size: [u32; 2]) -> f64 {
        2.0 * self.half_height / f64::from(size[1])
    }

    /// Moves the content by `pixels`, with y down.
    pub fn pan(&mut self, pixels: DVec2, size: [u32; 2]) {
        let [right, up] = match self.lens {
            Lens::Flat { y_down } => [DVec3::X, if y_down { DVec3::NEG_Y } else { DVec3::Y }],
            Lens::Deep { .. } => [self.rotation * DVec3::X, self.rotation * DVec3::Y],
        };
        self.target -= self.pixel_size(size) * (right * pixels.x - up * pixels.y);
    }

    /// Magnifies by `factor`, and keeps what lies under `pixel` there.
    pub fn zoom(&mut self, factor: f64, pixel: DVec2, size: [u32; 2]) {
        let offset = pixel - DVec2::new(size[0].into(), size[1].into()) / 2.0;
        // Closer than this, f64 cannot tell neighbouring pixels apart.
        let least = (1e-12 * self.target.abs().max_element()).max(1e-24);
        self.pan(-offset, size);
        self.half_height = (self.half_height / factor).min(1e31).max(least.min(self.half_height));
        self.pan(offset, size);
    }

    pub fn orbit(&mut self, pixels: DVec2, size: [u32; 2]) {
        let angles = -RADIANS_PER_HEIGHT * pixels / f64::from(size[1]);
        let turned = DQuat::from_axis_angle(self.pole, angles.x) * self.rotation * DQuat::from_rotation_x(angles.y);
        self.rotation = turned.normalize();
    }

    pub fn toggle_perspective(&mut self) {
        if let Lens::Deep { orthographic, .. } = &mut self.lens {
            *orthographic = !*orthographic;
        }
    }

    fn rectangle(&self, size: [u32; 2]) -> [DVec2; 2] {
        let half = self.half_height * DVec2::new(f64::from(size[0]) / f64::from(size[1]), 1.0);
        [self.target.truncate() - half, self.target.truncate() + half]
    }

    fn eye(&self, fov: f64) -> DVec3 {
        self.target + self.rotation * DVec3::Z * self.half_height / (fov.to_radians() / 2.0).tan()
    }

    /// The pole where it serves, since it reads better in flags.
    fn up(&self) -> DVec3 {
        let up = self.rotation * DVec3::Y;
        if up.dot(self.pole) > 0.01 { self.pole } else { up }
    }
}

fn pole(orientation: Orientation) -> DVec3 {
    if matches!(orientation, Orientation::YUp | Orientation::YDown) { DVec3::Y } else { DVec3::Z }
}
