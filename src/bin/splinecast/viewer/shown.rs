//! The work as it is drawn. Making that may take a pass over all curves, so it is kept from frame to frame.

use std::sync::Arc;

use splinecast::{
    CurveId, Error, Scene,
    picture::{self, Figure, Picture},
};

use super::{cached::Cached, content::next_number, sieve::Sieve, work::Work};

/// One state of the work, ready to be drawn.
pub struct Sight {
    pub figure: Figure,
    /// No other sight has it.
    pub number: u64,
    pub up_axis: [f64; 3],
    /// Why the curves cannot be drawn as the picture describes them. The figure is then a plain one.
    pub problem: Option<String>,
}

impl Sight {
    fn of(work: &Work, scene: Result<Scene, Error>) -> Self {
        let mut problem: Option<String> = scene.as_ref().err().map(ToString::to_string);
        let scene = scene.unwrap_or_default();
        let sources: Vec<picture::Source> = work.content.sources().iter().map(|source| source.described()).collect();
        let content = picture::Content { scene: &scene, document: work.content.header(), sources: &sources };
        let figure = work.picture.figure(content).unwrap_or_else(|error| {
            problem = Some(error.to_string());
            let mut plain = Picture::default();
            plain.look.background = work.picture.look.background;
            plain.figure(content).expect("any curves have a plain figure")
        });
        Self { figure, number: next_number(), up_axis: work.picture.camera.up_axis(content), problem }
    }

    pub fn scene(&self) -> &Scene {
        &self.figure.scene
    }
}

#[derive(Default)]
pub struct Shown {
    sieved: Cached<(u64, Sieve), Result<Scene, Error>>,
    sight: Cached<(u64, Sieve, Picture), Arc<Sight>>,
    visible: Cached<u64, usize>,
}

impl Shown {
    pub fn sight(&mut self, work: &Work) -> Arc<Sight> {
        let revision = work.content.revision().scene;
        let sieved = || match work.content.playing() {
            // The CPU does not know where live points are.
            Some(_) => Ok(work.content.scene().clone()),
            None => work.sieve.apply(work.content.scene()),
        };
        let make = || Arc::new(Sight::of(work, self.sieved.get((revision, work.sieve.clone()), sieved).clone()));
        Arc::clone(self.sight.get((revision, work.sieve.clone(), work.picture.clone()), make))
    }

    /// The same, with the hair where it is now. It fails where the picture cannot be drawn as it is described.
    pub fn still(&mut self, work: &Work) -> anyhow::Result<Arc<Sight>> {
        let sight: Arc<Sight> = match work.content.playing() {
            Some(hair) => Sight::of(work, hair.groom.still(hair.phase)).into(),
            None => self.sight(work),
        };
        sight.problem.clone().map_or(Ok(sight), |problem| Err(anyhow::anyhow!(problem)))
    }

    /// The number of curves that are drawn.
    pub fn visible_count(&mut self, work: &Work) -> usize {
        let sight = self.sight(work);
        *self.visible.get(sight.number, || visible_ids(sight.scene()).count())
    }
}

pub fn visible_ids(scene: &Scene) -> impl Iterator<Item = CurveId> {
    scene.ids().filter(|&id| scene.is_visible(id) == Ok(true))
}
