//! The work as it is drawn. Making that may take a pass over all curves, so it is kept from frame to frame.

use std::sync::Arc;

use splinecast::{
    CurveId, DrawOptions, Error, Scene,
    picture::{Context, ContextOptions, Figure, Picture},
};

use super::{
    cached::Cached,
    content::{Content, next_number},
    sieve::Sieve,
    surroundings::Surroundings,
    work::Work,
};

/// One state of the work, ready to be drawn.
#[derive(Clone)]
pub struct Sight {
    /// No other sight has it.
    pub number: u64,
    /// The content's curves that pass the sieve.
    pub curves: Scene,
    pub figure: Arc<Figure>,
    /// The number of an animation's frame, with the scene and options that it is searched under.
    pub frame: usize,
    pub scene: Scene,
    pub options: DrawOptions,
    /// What the canvas draws, in which a trail has cropped the curves.
    pub drawn: Scene,
    pub up_axis: [f64; 3],
    /// Why the curves cannot be drawn as the picture describes them. The figure is then a plain one.
    pub problem: Option<String>,
}

impl Sight {
    fn of(content: &Content, picture: &Picture, curves: Result<Scene, Error>) -> Self {
        let mut problem: Option<String> = curves.as_ref().err().map(ToString::to_string);
        let curves = curves.unwrap_or_default();
        let figure = content.as_picture(&curves, |content| {
            picture.figure(content).unwrap_or_else(|error| {
                problem = Some(error.to_string());
                let mut plain = Picture::default();
                plain.look.background = picture.look.background;
                plain.figure(content).expect("any curves have a plain figure")
            })
        });
        Self {
            number: next_number(),
            up_axis: content.as_picture(&curves, |content| picture.camera.up_axis(content)),
            curves,
            frame: 0,
            scene: figure.scene.clone(),
            options: figure.options.clone(),
            drawn: figure.scene.clone(),
            figure: figure.into(),
            problem,
        }
    }

    fn among(&self, context: &Result<Context, String>) -> Self {
        let sight = Self { number: next_number(), ..self.clone() };
        match context {
            Ok(context) => Self { figure: Figure::clone(&self.figure).with_context(context.clone()).into(), ..sight },
            Err(problem) => Self { problem: Some(problem.clone()), ..sight },
        }
    }

    fn at(&self, frame: usize) -> Self {
        let sight = Self { number: next_number(), frame, ..self.clone() };
        match self.figure.frame(frame) {
            Ok((drawn, options)) => Self { drawn, options, ..sight },
            Err(error) => Self { problem: Some(error.to_string()), ..sight },
        }
    }
}

/// Each step is made again only when what it depends on has changed.
#[derive(Default)]
pub struct Shown {
    sieved: Cached<(u64, Sieve), Result<Scene, Error>>,
    described: Cached<(u64, Sieve, Picture), Sight>,
    context: Cached<(u64, ContextOptions), Result<Context, String>>,
    surrounded: Cached<(u64, Result<Context, String>), Sight>,
    sight: Cached<(u64, usize), Arc<Sight>>,
    visible: Cached<u64, usize>,
}

impl Shown {
    pub fn sight(&mut self, work: &Work) -> Arc<Sight> {
        let Work { content, picture, sieve, playback, .. } = work;
        let context = self.context(&work.surroundings);
        let revision = content.revision().scene;
        // The CPU does not know where live points are.
        let sift =
            || if content.playing().is_some() { Ok(content.scene().clone()) } else { sieve.apply(content.scene()) };
        let describe = || Sight::of(content, picture, self.sieved.get((revision, sieve.clone()), sift).clone());
        let described = self.described.get((revision, sieve.clone(), picture.clone()), describe);
        let surrounded = self.surrounded.get((described.number, context.clone()), || described.among(&context));
        Arc::clone(self.sight.get((surrounded.number, playback.frame), || surrounded.at(playback.frame).into()))
    }

    pub fn context(&mut self, surroundings: &Surroundings) -> Result<Context, String> {
        let options = surroundings.options();
        let make = || options.context(&surroundings.files).map_err(|error| error.to_string());
        self.context.get((surroundings.revision, options.clone()), make).clone()
    }

    /// The work as another picture describes it, and with the hair where it is now. It fails where that cannot be drawn.
    pub fn still(&mut self, work: &Work, picture: &Picture) -> anyhow::Result<Sight> {
        let curves = match work.content.playing() {
            Some(hair) => hair.groom.still(hair.phase)?,
            None => self.sight(work).curves.clone(),
        };
        let sight = Sight::of(&work.content, picture, Ok(curves))
            .among(&self.context(&work.surroundings))
            .at(work.playback.frame);
        sight.problem.clone().map_or(Ok(sight), |problem| Err(anyhow::anyhow!(problem)))
    }

    /// The number of curves that are drawn.
    pub fn visible_count(&mut self, work: &Work) -> usize {
        let sight = self.sight(work);
        *self.visible.get(sight.number, || visible_ids(&sight.curves).count())
    }
}

pub fn visible_ids(scene: &Scene) -> impl Iterator<Item = CurveId> {
    scene.ids().filter(|&id| scene.is_visible(id) == Ok(true))
}
