//! All that a view shows, whichever back end draws it. Pixels are physical.

use js_sys::Object;
use splinecast::{Camera, Color, Colorbar, DrawOptions, Headless, Hit, Image, Navigator, Scene, Stroke, Viewport};
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

use crate::{
    arrays,
    content::Content,
    js::{Fields, Numbers, Result, array, image_data, object, or_null, read},
    look::Look,
    reading::Files,
    style,
    viewpoint::{self, Viewpoint},
};

#[derive(Clone, Copy)]
enum Pose {
    /// The options will place the camera when it is next needed.
    Due,
    Placed(Camera),
    Moved(Navigator),
}

/// What one picture is drawn from. It shares the curves, and later edits do not reach it.
#[wasm_bindgen]
pub struct Shot {
    pub(crate) scene: Scene,
    /// Control points and polygons that are drawn apart, since the options would colour and cut them.
    pub(crate) controls: Option<Scene>,
    pub(crate) camera: Camera,
    pub(crate) viewport: Viewport,
    pub(crate) options: DrawOptions,
    pub(crate) background: Color,
}

/// The options under which the controls are drawn apart.
pub fn plain_and_clear() -> DrawOptions {
    DrawOptions::default().with_background(Color::TRANSPARENT)
}

#[wasm_bindgen]
pub struct Stage {
    content: Content,
    pub(crate) look: Look,
    viewpoint: Viewpoint,
    pose: Pose,
    size: [u32; 2],
    pixel_ratio: f32,
}

fn read_options(options: &JsValue) -> Result<(Look, Viewpoint)> {
    let mut fields: Fields = read("the options", options)?;
    let both = (Look::read(&mut fields)?, Viewpoint::read(&mut fields)?);
    fields.finish().map(|()| both)
}

/// The curves.
#[wasm_bindgen]
impl Stage {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Result<Self> {
        let (look, viewpoint) = read_options(&Object::new())?;
        Ok(Self { content: Content::default(), look, viewpoint, pose: Pose::Due, size: [300, 150], pixel_ratio: 1.0 })
    }

    pub fn open(&mut self, files: Files) -> Result<()> {
        self.content.open(files).map(|()| self.place())
    }

    pub fn add(&mut self, points: &JsValue, options: &JsValue) -> Result<Vec<u32>> {
        let mut fields: Fields = read("the options", options)?;
        let curves = arrays::curves(&read::<Numbers>("the points", points)?.0, &mut fields)?;
        let stroke = style::restyler(&mut fields)?(&Stroke::default());
        let (values, names) = (fields.named("values")?, fields.take("names")?);
        fields.finish()?;
        let was_empty = self.content.scene().is_empty();
        let ids = self.content.add(curves, &stroke, &values, names)?;
        if was_empty {
            self.place();
        }
        Ok(ids)
    }

    pub fn set_points(&mut self, ids: &JsValue, points: &JsValue) -> Result<()> {
        let (ids, Numbers(coordinates)) = (self.content.ids(ids)?, read("the points", points)?);
        self.content.edit(|scene| scene.set_coordinates(&ids, &coordinates))
    }

    pub fn set_values(&mut self, ids: &JsValue, name: &JsValue, numbers: &JsValue) -> Result<()> {
        let (ids, Numbers(numbers)) = (self.content.ids(ids)?, read("the values", numbers)?);
        let name: String = read("the name", name)?;
        self.content.edit(|scene| scene.set_values(&ids, &name, &numbers))
    }

    pub fn set_style(&mut self, ids: &JsValue, style: &JsValue) -> Result<()> {
        let (ids, mut fields): (_, Fields) = (self.content.ids(ids)?, read("the style", style)?);
        let restyle = style::restyler(&mut fields)?;
        fields.finish()?;
        self.content.restyle(&ids, restyle)
    }

    pub fn set_visible(&mut self, ids: &JsValue, visible: &JsValue) -> Result<()> {
        let (ids, visible): (_, bool) = (self.content.ids(ids)?, read("visible", visible)?);
        self.content.edit(|scene| ids.iter().try_for_each(|&id| scene.set_visible(id, visible)))
    }

    pub fn remove(&mut self, ids: &JsValue) -> Result<()> {
        self.content.remove(self.content.ids(ids)?)
    }

    pub fn set_options(&mut self, options: &JsValue) -> Result<()> {
        let (look, viewpoint) = read_options(options)?;
        look.check_names(self.content.scene(), &self.look)?;
        self.content.dress(&look.dressing)?;
        (self.look, self.viewpoint) = (look, viewpoint);
        Ok(())
    }

    pub fn summary(&self) -> JsValue {
        self.content.summary()
    }

    pub fn notices(&self) -> Result<Vec<String>> {
        Ok([self.content.notices.clone(), self.look.notices(self.content.scene())?].concat())
    }

    pub fn describe(&self, id: usize, t: f64) -> JsValue {
        or_null(self.content.describe(id, t))
    }
}

/// The camera.
#[wasm_bindgen]
impl Stage {
    pub fn resize(&mut self, width: u32, height: u32, pixel_ratio: f32) {
        (self.size, self.pixel_ratio) = ([width, height], pixel_ratio);
        self.refit();
    }

    /// Puts the camera where the options say.
    pub fn place(&mut self) {
        self.pose = Pose::Due;
    }

    /// The same, unless the camera has been moved since.
    pub fn refit(&mut self) {
        if let Pose::Placed(_) = self.pose {
            self.place();
        }
    }

    pub fn pan(&mut self, x: f64, y: f64) -> Result<()> {
        self.navigate(|navigator, viewport| navigator.pan([x, y], viewport))
    }

    pub fn orbit(&mut self, x: f64, y: f64) -> Result<()> {
        self.navigate(|navigator, viewport| navigator.orbit([x, y], viewport))
    }

    pub fn zoom(&mut self, factor: f64, x: f64, y: f64) -> Result<()> {
        self.navigate(|navigator, viewport| navigator.zoom(factor, [x, y], viewport))
    }

    pub fn camera_options(&mut self) -> Result<JsValue> {
        self.camera().map(|camera| viewpoint::describe(&camera))
    }
}

/// Pictures, and picking on the CPU.
#[wasm_bindgen]
impl Stage {
    pub fn shot(&mut self) -> Result<Shot> {
        let (camera, viewport) = (self.camera()?, self.viewport());
        let (scene, controls): (&Scene, Option<&Scene>) = match self.content.controls()? {
            Some([_, alone]) if self.look.goes_by_value() => (self.scene(), Some(alone)),
            _ => (self.content.shown()?, None),
        };
        let (options, background) = (self.look.options(self.content.scene()), self.look.background);
        Ok(Shot { scene: scene.clone(), controls: controls.cloned(), camera, viewport, options, background })
    }

    pub fn draw(&mut self) -> Result<ImageData> {
        let Shot { scene, controls, camera, viewport, options, .. } = self.shot()?;
        let render = |scene: &Scene, options| Headless::cpu().with_options(options).render(scene, &camera, viewport);
        let mut image = render(&scene, options)?;
        if let Some(controls) = controls {
            image = image.with_overlay(&render(&controls, plain_and_clear())?)?;
        }
        image_data(image.data(), self.size[0])
    }

    pub fn pick(&mut self, x: f64, y: f64, radius: f64) -> Result<JsValue> {
        let Shot { camera, viewport, options, .. } = self.shot()?;
        Ok(found(self.content.scene().hit_test_with(&camera, viewport, [x, y], radius, &options)?))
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

    /// By default it has the canvas's size and pixel ratio.
    pub fn sized_shot(&mut self, size: Option<[u32; 2]>, pixel_ratio: Option<f32>) -> Result<Shot> {
        let ratio = pixel_ratio.unwrap_or(if size.is_some() { 1.0 } else { self.pixel_ratio });
        let scaled = self.size.map(|side| (side as f32 * ratio / self.pixel_ratio).round() as u32);
        let viewport = Viewport::new(size.unwrap_or(scaled)).with_scale_factor(ratio * self.look.scale_factor);
        let shot = self.shot()?;
        let camera: Camera = match self.pose {
            Pose::Moved(navigator) => navigator.camera(viewport),
            _ if viewport == shot.viewport => shot.camera,
            _ => self.placed(viewport)?,
        };
        Ok(Shot { camera, viewport, ..shot })
    }

    /// The part of the picture that a colour bar paints: `{ image, x, y }`.
    pub fn patch(&self, bar: &Colorbar) -> Result<JsValue> {
        // The bar paints no colour where it paints no alpha.
        const UNPAINTED: [u8; 4] = [1, 1, 1, 0];
        let [width, height] = self.size.map(|side| side as usize);
        let mut image = Image::from_rgba(self.size, UNPAINTED.repeat(width * height))?;
        bar.draw(&mut image, self.pixel_ratio * self.look.scale_factor, self.look.background);
        let left = width.saturating_sub(bar.insets(self.viewport())[2] as usize).min(width - 1);
        let rows = image.data().chunks(4 * width).map(|row| &row[4 * left..]).enumerate();
        let rows: Vec<(usize, &[u8])> = rows.filter(|(_, row)| row[..4] != UNPAINTED).collect();
        let Some(&(top, _)) = rows.first() else { return Ok(JsValue::NULL) };
        let pixels: Vec<u8> = rows.into_iter().flat_map(|(_, row)| row).copied().collect();
        let image = image_data(&pixels, (width - left) as u32)?;
        Ok(object([("image", image.into()), ("x", left.into()), ("y", top.into())]))
    }

    fn viewport(&self) -> Viewport {
        Viewport::new(self.size).with_scale_factor(self.pixel_ratio * self.look.scale_factor)
    }

    fn placed(&self, viewport: Viewport) -> Result<Camera> {
        let insets = self.look.options(self.scene()).insets(self.scene(), viewport)?;
        Ok(self.viewpoint.camera(self.content.shown()?, &self.content.header, viewport, insets))
    }

    fn camera(&mut self) -> Result<Camera> {
        match self.pose {
            Pose::Due => self.placed(self.viewport()).inspect(|&camera| self.pose = Pose::Placed(camera)),
            Pose::Placed(camera) => Ok(camera),
            Pose::Moved(navigator) => Ok(navigator.camera(self.viewport())),
        }
    }

    fn navigate(&mut self, step: impl FnOnce(&mut Navigator, Viewport)) -> Result<()> {
        let mut navigator: Navigator = match self.pose {
            Pose::Moved(navigator) => navigator,
            _ => Navigator::new(&self.camera()?, self.viewport())?
                .with_up_axis(self.viewpoint.up_axis(&self.content.header)),
        };
        step(&mut navigator, self.viewport());
        self.pose = Pose::Moved(navigator);
        Ok(())
    }
}
