//! The GPU as the headless layer sees it.

use std::ops::ControlFlow;

use super::Adapter;
use crate::{Camera, Detail, DrawOptions, Error, Image, Polylines, Scene, Viewport, gpu::Offscreen};

pub(super) struct Device {
    offscreen: Offscreen,
    adapter: Adapter,
}

impl Device {
    pub fn new() -> Result<Self, Error> {
        let offscreen = Offscreen::new()?;
        Ok(Self { adapter: offscreen.adapter_info().into(), offscreen })
    }

    pub fn adapter(&self) -> &Adapter {
        &self.adapter
    }

    pub fn tessellate(
        &self,
        scene: &Scene,
        detail: &Detail,
        receive: &mut dyn FnMut(&Polylines, bool) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let view = detail.view.as_ref().map(|(camera, viewport)| (camera, *viewport));
        self.offscreen.tessellate(scene, view, detail.quality, receive)
    }

    pub fn render(
        &self,
        scene: &Scene,
        camera: &Camera,
        viewport: Viewport,
        options: &DrawOptions,
    ) -> Result<Image, Error> {
        self.offscreen.render(scene, camera, viewport, options)
    }
}

impl From<&wgpu::AdapterInfo> for Adapter {
    fn from(info: &wgpu::AdapterInfo) -> Self {
        Self {
            name: info.name.clone(),
            driver: format!("{} {}", info.driver, info.driver_info).trim().into(),
            backend: info.backend.to_string(),
            software: info.device_type == wgpu::DeviceType::Cpu,
        }
    }
}
