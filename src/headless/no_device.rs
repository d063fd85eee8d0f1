//! Stands in for the GPU in a build without the `gpu` feature. No value of it can exist.

use std::ops::ControlFlow;

use super::Adapter;
use crate::{Camera, Detail, DrawOptions, Error, Polylines, Scene, Viewport, output::drawn::Drawn};

pub(super) enum Device {}

#[derive(Default)]
pub(super) struct Upload(());

impl Device {
    pub fn new() -> Result<Self, Error> {
        Err(Error::NoAdapter { reason: "splinecast was built without its `gpu` feature".into() })
    }

    pub async fn request() -> Result<Self, Error> {
        Self::new()
    }

    pub fn adapter(&self) -> &Adapter {
        match *self {}
    }

    pub async fn tessellate(
        &self,
        _: &Scene,
        _: &Detail,
        _: &mut dyn FnMut(&Polylines, bool) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        match *self {}
    }

    pub async fn render(
        &self,
        _: &Scene,
        _: Option<&mut Upload>,
        _: &Camera,
        _: Viewport,
        _: &DrawOptions,
    ) -> Result<Drawn, Error> {
        match *self {}
    }

    pub async fn stream(&self, _: Error, _: &Scene, _: &Camera, _: Viewport, _: &DrawOptions) -> Result<Drawn, Error> {
        match *self {}
    }
}
