//! A sample of a large file, which the canvas shows while the rest is read.

use egui::Event;
use splinecast::{
    Navigator,
    io::Document,
    picture::{Content, Context, Figure, Picture},
};

use super::{content::Revision, stage::Stage, work::Work};

pub struct Glimpse {
    pub figure: Figure,
    /// The content that it hides, and the camera that comes back if the file fails.
    hidden: Revision,
    earlier: Option<Navigator>,
    /// The camera, once the user has moved it.
    moved: Option<Navigator>,
}

impl Glimpse {
    /// Shows a sample in place of the one before, and frames it unless the user has moved the view.
    pub fn next(
        before: Option<Self>,
        sample: &Document,
        context: &Context,
        work: &Work,
        stage: &mut Stage,
    ) -> Option<Self> {
        let Ok(scene) = sample.to_scene() else { return before };
        let content = Content::new(&scene, sample);
        let Ok(figure) = work.picture.figure(content).or_else(|_| Picture::default().figure(content)) else {
            return before;
        };
        let figure = figure.with_context(context.clone());
        let glimpse = match before {
            Some(before) => Self { figure, ..before },
            None => Self { figure, hidden: work.content.origin, earlier: stage.canvas.navigator, moved: None },
        };
        let framed = || -> Option<Navigator> {
            let camera = glimpse.figure.cameras(stage.viewport()).ok()?[0];
            Some(Navigator::new(&camera, stage.viewport()).ok()?.with_up_axis(work.picture.camera.up_axis(content)))
        };
        stage.canvas.navigator = glimpse.moved.or_else(framed);
        Some(glimpse)
    }

    /// The pointer only moves the camera, since these curves cannot be edited.
    pub fn follow(&mut self, event: &Event, context: &egui::Context, stage: &mut Stage) {
        let before = stage.canvas.navigator;
        stage.canvas.focus(&self.figure.scene, event);
        stage.canvas.follow(context, event);
        if stage.canvas.navigator != before {
            self.moved = stage.canvas.navigator;
        }
    }

    /// Hands the camera to the content that shows once the reading has ended.
    pub fn end(self, work: &Work, stage: &mut Stage) {
        if work.content.origin == self.hidden {
            stage.canvas.navigator = self.earlier;
        } else if self.moved.is_some() {
            stage.canvas.navigator = self.moved;
            stage.hold();
        }
    }
}
