//! What one picture is drawn from.

use std::{
    rc::Rc,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use js_sys::Function;
use splinecast::{Camera, Color, Error, Headless, Viewport, picture::Figure};
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

use crate::{error::Result, js::image_data, progress};

/// It shares the curves, and later edits do not reach it.
#[wasm_bindgen]
pub struct Shot {
    pub(crate) figure: Rc<Figure>,
    pub(crate) camera: Camera,
    pub(crate) viewport: Viewport,
    pub(crate) frame: usize,
    pub(crate) background: Color,
    /// The share of the curves that it has, which is under 1 in a preview.
    #[wasm_bindgen(readonly)]
    pub share: f64,
}

#[wasm_bindgen]
impl Shot {
    pub fn has_context(&self) -> bool {
        !self.figure.context().is_empty()
    }

    /// Draws it on the CPU. `listener` hears what share is done. There is no picture if it answers with true.
    pub fn draw(self, listener: Function) -> Result<Option<ImageData>> {
        let Self { figure, camera, viewport, frame, .. } = self;
        let interrupt: Arc<AtomicBool> = Arc::default();
        let mut figure = Figure::clone(&figure);
        figure.options = (figure.options.with_interrupt(Arc::clone(&interrupt)))
            .with_progress(move |share| _ = interrupt.fetch_or(progress::report(share), Ordering::Relaxed));
        match progress::heard_by(listener, || figure.render(&Headless::cpu(), &camera, viewport, frame)) {
            Err(Error::Interrupted) => Ok(None),
            image => image_data(&image?).map(Some),
        }
    }
}
