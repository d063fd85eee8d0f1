//! The GPU as the headless layer sees it.

use std::{
    cell::Cell,
    ops::ControlFlow,
    sync::{Mutex, MutexGuard, PoisonError},
};

use super::{Adapter, offscreen::Offscreen};
use crate::{
    Camera, Detail, DrawOptions, Error, Polylines, Scene, Viewport,
    gpu::{Gpu, GpuOptions, GpuScene},
    output::drawn::Drawn,
};

pub(super) struct Device {
    offscreen: Offscreen,
    adapter: Adapter,
}

/// A scene that stays on the device from frame to frame.
#[derive(Default)]
pub(super) struct Upload(GpuScene);

impl Device {
    pub fn new() -> Result<Self, Error> {
        Self::on(Gpu::open(&GpuOptions::default())?)
    }

    pub async fn request() -> Result<Self, Error> {
        Self::on(Gpu::request(&GpuOptions::default()).await?)
    }

    pub fn on(gpu: Gpu) -> Result<Self, Error> {
        let offscreen = Offscreen::new(gpu)?;
        Ok(Self { adapter: offscreen.adapter_info().into(), offscreen })
    }

    pub fn adapter(&self) -> &Adapter {
        &self.adapter
    }

    pub async fn tessellate(
        &self,
        scene: &Scene,
        detail: &Detail,
        receive: &mut dyn FnMut(&Polylines, bool) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let _turn = self.wait_for_turn();
        let view = detail.view.as_ref().map(|(camera, viewport)| (camera, *viewport));
        self.offscreen.tessellate(scene, view, detail.quality, receive).await
    }

    pub async fn render(
        &self,
        scene: &Scene,
        mut upload: Option<&mut Upload>,
        camera: &Camera,
        viewport: Viewport,
        options: &DrawOptions,
    ) -> Result<Drawn, Error> {
        let _turn = self.wait_for_turn();
        let image = self
            .offscreen
            .render(&scene.restyled(), upload.as_mut().map(|kept| &mut kept.0), camera, viewport, options)
            .await;
        // The passes of a failed frame may not have run, so the next one starts afresh.
        if let (Err(_), Some(upload)) = (&image, upload) {
            *upload = Upload::default();
        }
        image
    }

    /// OpenGL has one context, and wgpu panics when a thread has waited seconds for it. So threads
    /// take turns there. A callback may call in again on its own thread's turn.
    fn wait_for_turn(&self) -> Option<Turn> {
        static TURNS: Mutex<()> = Mutex::new(());
        let must_wait = self.offscreen.adapter_info().backend == wgpu::Backend::Gl && !HAS_TURN.replace(true);
        must_wait.then(|| Turn { _lock: TURNS.lock().unwrap_or_else(PoisonError::into_inner) })
    }
}

thread_local! {
    static HAS_TURN: Cell<bool> = const { Cell::new(false) };
}

struct Turn {
    _lock: MutexGuard<'static, ()>,
}

impl Drop for Turn {
    fn drop(&mut self) {
        HAS_TURN.set(false);
    }
}

impl From<&wgpu::AdapterInfo> for Adapter {
    fn from(info: &wgpu::AdapterInfo) -> Self {
        Self {
            name: info.name.clone(),
            driver: format!("{} {}", info.driver, info.driver_info).trim().into(),
            api: info.backend.to_string(),
            software: info.device_type == wgpu::DeviceType::Cpu,
        }
    }
}
