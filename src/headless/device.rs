//! The GPU as the headless layer sees it.

use std::{
    cell::Cell,
    ops::ControlFlow,
    sync::{Mutex, MutexGuard, PoisonError},
};

use super::{
    Adapter,
    offscreen::{Offscreen, Supply},
};
use crate::{
    Camera, Detail, DrawOptions, Error, Polylines, Scene, Viewport,
    gpu::{Gpu, GpuOptions, GpuScene, raster::is_too_large},
    output::drawn::Drawn,
};

pub(super) struct Device {
    offscreen: Offscreen,
    adapter: Adapter,
    last_drawn: Mutex<LastDrawn>,
}

/// A scene stays on the device once it is drawn twice in a row, until another is. One that is drawn once
/// passes through in groups of curves, which takes less memory and keeps none.
#[derive(Default)]
struct LastDrawn {
    lineage: u64,
    /// It is `None` while a call uses it.
    upload: Option<Upload>,
    /// Whether the device ran out of memory while it held the whole scene.
    is_too_large: bool,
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
        Ok(Self { adapter: offscreen.adapter_info().into(), offscreen, last_drawn: Mutex::default() })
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

    /// `upload` is where a series of frames keeps the scene.
    pub async fn render(
        &self,
        scene: &Scene,
        upload: Option<&mut Upload>,
        camera: &Camera,
        viewport: Viewport,
        options: &DrawOptions,
    ) -> Result<Drawn, Error> {
        let _turn = self.wait_for_turn();
        let Some(mut kept) = self.take_upload(scene).filter(|_| upload.is_none()) else {
            return self.render_from(scene, upload, camera, viewport, options).await;
        };
        let drawn = self.render_from(scene, Some(&mut kept), camera, viewport, options).await;
        let is_too_large = matches!(drawn, Err(Error::OutOfMemory));
        *self.last_drawn() = LastDrawn { lineage: scene.lineage, upload: Some(kept), is_too_large };
        if is_too_large { self.render_from(scene, None, camera, viewport, options).await } else { drawn }
    }

    /// Draws the picture after all, if `render` failed only because the scene is too large for the device.
    pub async fn stream(
        &self,
        failure: Error,
        scene: &Scene,
        camera: &Camera,
        viewport: Viewport,
        options: &DrawOptions,
    ) -> Result<Drawn, Error> {
        if !is_too_large(&failure) {
            return Err(failure);
        }
        let _turn = self.wait_for_turn();
        log::info!("streaming the scene: {failure}");
        self.offscreen.render(&scene.restyled(), Supply::Culled, camera, viewport, options).await
    }

    fn last_drawn(&self) -> MutexGuard<'_, LastDrawn> {
        self.last_drawn.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `None` unless the scene is to stay on the device.
    fn take_upload(&self, scene: &Scene) -> Option<Upload> {
        let mut last = self.last_drawn();
        if last.lineage != scene.lineage {
            *last = LastDrawn { lineage: scene.lineage, ..LastDrawn::default() };
            return None;
        }
        (!last.is_too_large).then(|| last.upload.take().unwrap_or_default())
    }

    async fn render_from(
        &self,
        scene: &Scene,
        mut upload: Option<&mut Upload>,
        camera: &Camera,
        viewport: Viewport,
        options: &DrawOptions,
    ) -> Result<Drawn, Error> {
        let supply = upload.as_mut().map_or(Supply::Groups, |kept| Supply::Kept(&mut kept.0));
        let image = self.offscreen.render(&scene.restyled(), supply, camera, viewport, options).await;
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
