//! A picture's options applied to its content: the scenes, the cameras and the frames.

use super::{
    animation::Animation,
    content::Content,
    context::Context,
    description::Picture,
    mapping::Mapped,
    marks::{Key, Marks},
    notices,
};
use crate::{
    Camera, Color, Colorbar, DrawOptions, Error, Framing, Headless, Image, Message, Scene, Viewport,
    headless::{FrameCache, at_once},
    io::{Document, FileError},
};

/// Content that is ready to be drawn as a [`Picture`] describes it. A host that draws by itself takes the fields,
/// and lays [`annotate`](Self::annotate)'s marks over its frame.
#[derive(Clone, Debug)]
pub struct Figure {
    /// The curves, under the ids that they have in the content, with the values that the picture adds.
    pub scene: Scene,
    /// Control points and polygons, which are laid over the curves with default options, so that values
    /// neither colour nor cut them.
    pub controls: Option<Scene>,
    /// The options for `scene`. An animation's are those of a [`frame`](Self::frame).
    pub options: DrawOptions,
    /// What may surprise in the picture.
    pub notices: Vec<Message>,
    picture: Picture,
    given: Option<Camera>,
    up_axis: [f64; 3],
    framing: Framing,
    animation: Option<Animation>,
    marks: Marks,
    context: Context,
    /// The projection, if the content is a map.
    map: Option<Document>,
}

impl Picture {
    /// Applies the options to some content. An unknown value is an error that lists the names.
    pub fn figure(&self, content: Content<'_>) -> Result<Figure, FileError> {
        let picture = self.resolved(content)?;
        let Mapped { scene, options, legend, notices: of_values } = Mapped::new(&picture, content)?;
        let mut notices = picture.notices();
        notices.extend(of_values);
        notices.extend(notices::blank_everywhere(&picture, &scene, options.values.color_by.is_some()));
        let numbers: Option<&str> = picture.values.color_by.as_deref().filter(|_| legend.is_none());
        notices.extend(numbers.and_then(|name| notices::missing_numbers(&scene, name)));
        let key: Option<Key> = match legend {
            _ if !picture.annotation.has_key() => None,
            _ if options.density.is_some() => Some(Key::Density),
            Some(legend) => Some(Key::Legend(legend)),
            None => Colorbar::of(&scene, &options)?.zip(numbers).map(|(bar, name)| {
                Key::Bar(content.dates(name).into_iter().fold(bar.with_name(content.label(name)), Colorbar::with_dates))
            }),
        };
        let mut figure = Figure {
            controls: picture.look.controls(content.scene)?,
            given: picture.camera.given(content),
            up_axis: picture.camera.up_axis(content),
            framing: picture.camera.framing(content),
            animation: Animation::of(&picture, &scene, content)?,
            marks: Marks::new(&picture, content.document, key),
            context: Context::default(),
            map: content.document.bare_map(),
            picture,
            scene,
            options,
            notices,
        };
        if self.annotation.axes && !Marks::can_have_axes(&figure.cameras(self.viewport())?[0]) {
            let notice = Message::new().option("axes").text(" shows only round a flat view, or with ").option("ortho");
            figure.notices.push(notice.text(" and ").option("from"));
        }
        Ok(figure)
    }
}

impl Figure {
    /// Puts meshes, slices and images round the curves. They count in framing, and show in [`render`](Self::render)
    /// and [`frames`](Self::frames).
    #[must_use]
    pub fn with_context(self, mut context: Context) -> Self {
        self.map.iter().for_each(|map| context.place_on(map, &self.scene));
        Self { context, ..self }
    }

    /// What stands round the curves, for a host that shows it.
    pub fn context(&self) -> &Context {
        &self.context
    }

    /// The curves, with all else that counts in framing: their control points, and lines through the context.
    pub fn framed_scene(&self) -> Result<Scene, Error> {
        let mut scene = self.scene.clone();
        scene.add_controls(self.picture.look.control_polygon, self.picture.look.control_points)?;
        self.context.outline(&mut scene)?;
        Ok(scene)
    }

    /// A camera for each frame: the one that `view` or `eye` gives, or else one that frames the content.
    pub fn cameras(&self, viewport: impl Into<Viewport>) -> Result<Vec<Camera>, Error> {
        let viewport: Viewport = viewport.into();
        let motion = &self.picture.motion;
        let still = |camera: Camera| vec![camera; motion.frame_count().unwrap_or(1) as usize];
        if let Some(camera) = self.given {
            let centre = self.picture.camera.target.unwrap_or_default();
            return Ok(motion
                .turntable
                .map_or_else(|| still(camera), |frames| camera.turntable(centre, self.up_axis, frames)));
        }
        let framing = self.framing(viewport)?;
        let scene = self.framed_scene()?;
        Ok(match motion.turntable {
            Some(frames) => framing.turntable(&scene, viewport, frames),
            None => still(framing.camera(&scene, viewport)),
        })
    }

    /// How the content is framed where no camera is given, with room for what is drawn beside it.
    pub fn framing(&self, viewport: impl Into<Viewport>) -> Result<Framing, Error> {
        let viewport: Viewport = viewport.into();
        let reach = self.options.clone().with_colorbar(false).insets(&self.scene, viewport)?;
        let with_room = |camera: Option<&Camera>| {
            let insets = self.marks.insets(viewport, camera);
            self.framing.with_insets(std::array::from_fn(|side| insets[side] + reach[side]))
        };
        // The axes are as wide as their numbers, which a first framing tells.
        let has_axes = self.picture.annotation.axes && self.picture.motion.turntable.is_none();
        let first: Option<Camera> =
            if has_axes { Some(with_room(None).camera(&self.framed_scene()?, viewport)) } else { None };
        Ok(with_room(first.as_ref()))
    }

    /// The number that an animation's value has reached in a frame.
    pub fn moment(&self, frame: usize) -> Option<f64> {
        self.animation.as_ref().map(|animation| animation.moment(frame))
    }

    /// The options under which [`scene`](Self::scene) shows the stretches that a frame does, to pick and select with.
    pub fn options_at(&self, frame: usize) -> DrawOptions {
        let cut = self.animation.as_ref().map(|animation| animation.options(&self.options, frame));
        cut.unwrap_or_else(|| self.options.clone())
    }

    /// The scene and the options to draw a frame with. They are the fields, unless a value is animated. With a trail,
    /// the curves keep their ids but may be cropped to it, which changes their parameters.
    pub fn frame(&self, frame: usize) -> Result<(Scene, DrawOptions), Error> {
        match &self.animation {
            Some(animation) => animation.frame(&self.scene, &self.options, frame),
            None => Ok((self.scene.clone(), self.options.clone())),
        }
    }

    /// Paints all that stands round the curves onto a picture of the viewport's size, which may be transparent.
    /// A density's bar is known only once it is drawn, so whoever has drawn it passes that.
    pub fn annotate(
        &self,
        image: &mut Image,
        camera: &Camera,
        viewport: impl Into<Viewport>,
        frame: usize,
        density_bar: Option<&Colorbar>,
    ) {
        let viewport = Viewport { size: image.size(), ..viewport.into() };
        let moment: Option<String> = self.animation.as_ref().map(|animation| animation.label(frame));
        self.marks.paint(image, camera, viewport, moment.as_deref(), density_bar);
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
        frame: usize,
    ) -> Result<Image, Error> {
        let (scene, options) = self.frame(frame)?;
        // Only the back end knows a density's numbers, so it draws that bar.
        let has_bar = options.density.is_some() && self.picture.annotation.has_key();
        let options = options.with_colorbar(has_bar);
        let mut image: Image = match self.context.is_empty() {
            // The box keeps the callers' futures small.
            false => Box::pin(self.context.draw(headless, cache, (&scene, &options), camera, viewport)).await?,
            true => headless.clone().with_options(options).render_frame(&scene, cache, camera, viewport).await?,
        };
        if let Some(controls) = &self.controls {
            let clear = DrawOptions { interrupt: self.options.interrupt.clone(), ..DrawOptions::default() };
            let headless = headless.clone().with_options(clear.with_background(Color::TRANSPARENT));
            image = image.with_overlay(&headless.render_frame(controls, None, camera, viewport).await?)?;
        }
        let should_show = frame == 0 && self.animation.is_none() && self.notices.is_empty() && !scene.is_empty();
        if let Some(notice) = should_show.then(|| notices::blank_picture(&self.picture, &image)).flatten() {
            log::warn!("{notice}");
        }
        self.annotate(&mut image, camera, viewport, frame, None);
        Ok(image)
    }
}
