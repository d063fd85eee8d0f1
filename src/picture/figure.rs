//! A picture's options applied to its content: the scenes, the cameras and the frames.

use super::{
    content::Content,
    description::Picture,
    keep::{Keep, Kept},
};
use crate::{
    Camera, Color, CurveId, DrawOptions, Error, Framing, Headless, Image, Message, Scene, Viewport,
    headless::{FrameCache, at_once},
    io::{Cause, FileError},
};

/// The name under which each curve has the number of its file.
const FILE: &str = "file";

/// Content that is ready to be drawn as a [`Picture`] describes it. A host that draws by itself takes the fields.
#[derive(Clone, Debug)]
pub struct Figure {
    /// The curves, under the ids that they have in the content, with the values that the picture adds.
    pub scene: Scene,
    /// Control points and polygons, which are laid over the curves with default options, so that values
    /// neither colour nor cut them.
    pub controls: Option<Scene>,
    /// The options for `scene`.
    pub options: DrawOptions,
    /// What may surprise in the picture.
    pub notices: Vec<Message>,
    picture: Picture,
    given: Option<Camera>,
    up_axis: [f64; 3],
    framing: Framing,
}

impl Picture {
    /// Applies the options to some content. An unknown value is an error that lists the names.
    pub fn figure(&self, content: Content<'_>) -> Result<Figure, FileError> {
        let mut scene = content.scene.with_overrides(self.style.overrides())?;
        if self.values.uses(FILE) && !content.sources.is_empty() && scene.value_range(FILE).is_err() {
            number_files(&mut scene, content)?;
        }

        if let Some(Keep { name, .. }) = self.values.keep.iter().find(|keep| matches!(keep.kept, Kept::Categories(_))) {
            let message = Message::new()
                .option("keep")
                .text(format!(": {name:?} has no categories, so it takes a range, such as 10,20"));
            return Err(Cause::Ambiguous(message).into());
        }
        let options = self.draw_options();
        let mut notices = self.notices();
        let of_values = scene.value_notices(&options).map_err(|error| offering_file(error, content))?;
        notices.extend(of_values.into_iter().map(Message::from));
        Ok(Figure {
            controls: self.look.controls(content.scene)?,
            scene,
            options,
            notices,
            picture: self.clone(),
            given: self.camera.given(content),
            up_axis: self.camera.up_axis(content),
            framing: self.camera.framing(content),
        })
    }
}

fn number_files(scene: &mut Scene, content: Content<'_>) -> Result<(), Error> {
    let files = content.sources.iter().zip(0_u32..);
    let by_index: Vec<u32> = files.flat_map(|(source, number)| std::iter::repeat_n(number, source.curves)).collect();
    let number = |id: &CurveId| by_index.get(id.index() as usize).map_or(f64::NAN, |&number| number.into());
    let ids: Vec<CurveId> = scene.iter().map(|(id, ..)| id).collect();
    scene.set_values(&ids, FILE, &ids.iter().map(number).collect::<Vec<f64>>())
}

fn offering_file(mut error: Error, content: Content<'_>) -> Error {
    if let Error::UnknownValue { known, .. } = &mut error
        && !content.sources.is_empty()
        && !known.iter().any(|name| name == FILE)
    {
        known.push(FILE.into());
    }
    error
}

impl Figure {
    /// A camera for each frame: the one that `view` or `eye` gives, or else one that frames the content.
    pub fn cameras(&self, viewport: impl Into<Viewport>) -> Result<Vec<Camera>, Error> {
        let viewport: Viewport = viewport.into();
        let turntable = self.picture.motion.turntable;
        if let Some(camera) = self.given {
            let centre = self.picture.camera.target.unwrap_or_default();
            return Ok(camera.turntable(centre, self.up_axis, turntable.unwrap_or(1)));
        }
        let framing = self.framing(viewport)?;
        let mut scene = self.scene.clone();
        scene.add_controls(self.picture.look.control_polygon, self.picture.look.control_points)?;
        Ok(match turntable {
            Some(frames) => framing.turntable(&scene, viewport, frames),
            None => vec![framing.camera(&scene, viewport)],
        })
    }

    /// How the content is framed where no camera is given, with room for what is drawn beside it.
    pub fn framing(&self, viewport: impl Into<Viewport>) -> Result<Framing, Error> {
        Ok(self.framing.with_insets(self.options.insets(&self.scene, viewport)?))
    }

    /// Draws the frame of this number under any camera. The options of `headless` play no part.
    pub fn render(
        &self,
        headless: &Headless,
        camera: &Camera,
        viewport: impl Into<Viewport>,
        frame: usize,
    ) -> Result<Image, Error> {
        at_once(self.render_async(headless, camera, viewport, frame))
    }

    /// The asynchronous form of [`render`](Self::render).
    pub async fn render_async(
        &self,
        headless: &Headless,
        camera: &Camera,
        viewport: impl Into<Viewport>,
        frame: usize,
    ) -> Result<Image, Error> {
        self.draw(headless, None, camera, viewport.into(), frame).await
    }

    /// Draws a frame for each camera, as the iterator is advanced, and uploads the curves only once.
    pub fn frames<'a>(
        &'a self,
        headless: &'a Headless,
        cameras: &'a [Camera],
        viewport: impl Into<Viewport>,
    ) -> impl ExactSizeIterator<Item = Result<Image, Error>> {
        let viewport: Viewport = viewport.into();
        // A single frame needs less memory on the GPU if nothing is kept.
        let mut cache: Option<FrameCache> = (cameras.len() > 1).then(FrameCache::default);
        let numbered = cameras.iter().enumerate();
        numbered.map(move |(frame, camera)| at_once(self.draw(headless, cache.as_mut(), camera, viewport, frame)))
    }

    /// Each pixel's sum of coverage times opacity, row by row from the top left.
    pub fn density(
        &self,
        headless: &Headless,
        camera: &Camera,
        viewport: impl Into<Viewport>,
    ) -> Result<Vec<f32>, Error> {
        headless.clone().with_options(self.options.clone()).density(&self.scene, camera, viewport)
    }

    async fn draw(
        &self,
        headless: &Headless,
        cache: Option<&mut FrameCache>,
        camera: &Camera,
        viewport: Viewport,
        _frame: usize,
    ) -> Result<Image, Error> {
        let headless = headless.clone().with_options(self.options.clone());
        let image = headless.render_frame(&self.scene, cache, camera, viewport).await?;
        let Some(controls) = &self.controls else { return Ok(image) };
        let clear = DrawOptions { interrupt: self.options.interrupt.clone(), ..DrawOptions::default() };
        let headless = headless.with_options(clear.with_background(Color::TRANSPARENT));
        image.with_overlay(&headless.render_frame(controls, None, camera, viewport).await?)
    }
}
