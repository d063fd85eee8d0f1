//! Pictures and polylines in one call, without a window.

// A browser's device belongs to its one thread, but the same code shares a native one among many.
#![cfg_attr(target_arch = "wasm32", allow(clippy::arc_with_non_send_sync))]

mod backend;
#[cfg_attr(not(feature = "gpu"), path = "no_device.rs")]
mod device;
#[cfg(feature = "gpu")]
mod offscreen;
mod shared;
mod validation;

use std::{
    fmt,
    ops::ControlFlow,
    pin::pin,
    sync::Arc,
    task::{Context, Poll, Waker},
};

pub use backend::{Adapter, Backend};
use device::Device;
pub(crate) use shared::FrameCache;
use shared::SharedDevice;
pub use validation::Validation;

use crate::{
    Camera, Density, Detail, DrawOptions, Error, Image, Polylines, Quality, Scene, Viewport, cpu::tessellate,
    output::drawn::Drawn, scene::error::at_most, subdivide::pieces::Subdivider,
};

/// Draws and tessellates scenes without a window, on the GPU or the CPU. Its calls block.
///
/// They meet the tolerance or fail with the reason. Clones share one device, which is opened again
/// after it is lost.
///
/// A browser cannot block, so there the GPU works only through [`request`](Self::request) and the
/// calls that end in `_async`. Elsewhere those block like the others.
///
/// ```
/// use splinecast::{Curve, Headless, Quality, Scene, Stroke};
///
/// let mut scene = Scene::new();
/// scene.add(Curve::bezier([[0.0, 0.0], [1.0, 2.0], [3.0, 1.0]])?, Stroke::default())?;
/// let polylines = Headless::new()?.tessellate(&scene, Quality::Segments(8))?;
/// assert_eq!(polylines.vertex_count(), 9);
/// # Ok::<(), splinecast::Error>(())
/// ```
#[derive(Clone)]
pub struct Headless {
    backend: Backend,
    device: Option<Arc<SharedDevice>>,
    options: DrawOptions,
}

impl Headless {
    /// Works where `SPLINECAST_BACKEND` says: by default on the GPU if it is real hardware. wgpu's
    /// environment variables choose the adapter.
    pub fn new() -> Result<Self, Error> {
        Self::on(Backend::from_env()?)
    }

    /// Works on the CPU, whatever the machine and the environment.
    pub fn cpu() -> Self {
        Self { backend: Backend::Cpu, device: None, options: DrawOptions::default() }
    }

    /// Works on this back end. Only [`Backend::Gpu`] can fail.
    pub fn on(backend: Backend) -> Result<Self, Error> {
        Self::with_device(backend, (backend != Backend::Cpu).then(Device::new))
    }

    /// The asynchronous form of [`on`](Self::on).
    pub async fn request(backend: Backend) -> Result<Self, Error> {
        Self::with_device(backend, if backend == Backend::Cpu { None } else { Some(Device::request().await) })
    }

    fn with_device(backend: Backend, opened: Option<Result<Device, Error>>) -> Result<Self, Error> {
        let device = match opened.transpose() {
            Err(error) if backend == Backend::Auto => {
                if cfg!(feature = "gpu") {
                    log::warn!("using the CPU: {error}");
                }
                None
            }
            // Our own rasteriser is several times as fast as a driver that runs the shaders on the CPU.
            Ok(Some(device))
                if backend == Backend::Auto && device.adapter().is_software() && cfg!(feature = "raster") =>
            {
                None
            }
            device => device?,
        };
        Ok(Self { backend, device: device.map(|device| Arc::new(SharedDevice::new(device))), ..Self::cpu() })
    }

    /// Works on a device that is already open. With [`Backend::Auto`] the CPU does the work wherever that fails.
    #[cfg(feature = "gpu")]
    pub fn on_gpu(gpu: crate::gpu::Gpu, backend: Backend) -> Result<Self, Error> {
        Ok(Self { backend, ..Self::with_device(Backend::Gpu, (backend != Backend::Cpu).then(|| Device::on(gpu)))? })
    }

    /// Sets the options of [`render`](Self::render).
    pub fn with_options(self, options: DrawOptions) -> Self {
        Self { options, ..self }
    }

    /// The adapter in use, or `None` on the CPU.
    pub fn adapter(&self) -> Option<&Adapter> {
        self.device.as_deref().map(|shared| &shared.adapter)
    }

    /// Draws the visible curves. On the CPU this needs the `raster` feature.
    pub fn render(&self, scene: &Scene, camera: &Camera, viewport: impl Into<Viewport>) -> Result<Image, Error> {
        at_once(self.render_async(scene, camera, viewport))
    }

    /// The asynchronous form of [`render`](Self::render).
    pub async fn render_async(
        &self,
        scene: &Scene,
        camera: &Camera,
        viewport: impl Into<Viewport>,
    ) -> Result<Image, Error> {
        self.render_frame(scene, None, camera, viewport.into()).await
    }

    /// Draws the scene under each camera in turn, as the iterator is advanced, and uploads it only once.
    pub fn render_frames<'a>(
        &'a self,
        scene: &'a Scene,
        cameras: &'a [Camera],
        viewport: impl Into<Viewport>,
    ) -> impl ExactSizeIterator<Item = Result<Image, Error>> {
        let viewport: Viewport = viewport.into();
        let mut cache = FrameCache::default();
        cameras.iter().map(move |camera| at_once(self.render_frame(scene, Some(&mut cache), camera, viewport)))
    }

    #[cfg_attr(not(feature = "raster"), allow(unused_mut, unused_variables))]
    fn add_colorbar(&self, mut image: Image, scene: &Scene, viewport: Viewport) -> Result<Image, Error> {
        #[cfg(feature = "raster")]
        if self.options.colorbar
            && let Some(bar) = crate::Colorbar::of(scene, &self.options)?
        {
            bar.draw(&mut image, viewport.scale_factor, self.options.background);
        }
        Ok(image)
    }

    /// Each pixel's sum of coverage times opacity, row by row from the top left.
    ///
    /// ```
    /// use splinecast::{Camera, Curve, Headless, Scene, Stroke};
    ///
    /// let mut scene = Scene::new();
    /// for _ in 0..3 {
    ///     scene.add(Curve::polyline([[0.0, 5.0], [10.0, 5.0]])?, Stroke::pixels(4.0))?;
    /// }
    /// # #[cfg(feature = "raster")] {
    /// let sums = Headless::cpu().density(&scene, &Camera::flat([0.0, 0.0], [10.0, 10.0]), [10, 10])?;
    /// assert_eq!((sums[5], sums[55]), (0.0, 3.0));
    /// # }
    /// # Ok::<(), splinecast::Error>(())
    /// ```
    pub fn density(&self, scene: &Scene, camera: &Camera, viewport: impl Into<Viewport>) -> Result<Vec<f32>, Error> {
        at_once(self.density_async(scene, camera, viewport))
    }

    /// The asynchronous form of [`density`](Self::density).
    pub async fn density_async(
        &self,
        scene: &Scene,
        camera: &Camera,
        viewport: impl Into<Viewport>,
    ) -> Result<Vec<f32>, Error> {
        let summing = self.clone().with_options(self.options.clone().with_density(Density::Linear));
        summing.draw(scene, None, camera, viewport.into()).await?.into_sums()
    }

    pub(crate) async fn render_frame(
        &self,
        scene: &Scene,
        cache: Option<&mut FrameCache>,
        camera: &Camera,
        viewport: Viewport,
    ) -> Result<Image, Error> {
        let image = self.draw(scene, cache, camera, viewport).await?.into_image(viewport, &self.options)?;
        self.add_colorbar(image, scene, viewport)
    }

    pub(crate) async fn draw(
        &self,
        scene: &Scene,
        mut cache: Option<&mut FrameCache>,
        camera: &Camera,
        viewport: Viewport,
    ) -> Result<Drawn, Error> {
        let viewport = viewport.with_offset([0, 0]);
        viewport.validate()?;
        self.options.validate()?;
        let [width, height] = viewport.size.map(u64::from);
        at_most(Image::MAX_PIXELS, "pixels in the picture's size", width * height)?;
        let is_on_cpu = cache.as_ref().is_some_and(|cache| cache.is_on_cpu);
        let on_gpu = async |device: &Arc<Device>| {
            if let Quality::Segments(_) = self.options.quality {
                refuse_over(Polylines::MAX_STREAMED_VERTICES, scene, &self.options.quality.in_view(camera, viewport))?;
            }
            let upload = cache.as_mut().map(|cache| cache.upload_on(device));
            match device.render(scene, upload, camera, viewport, &self.options).await {
                // The CPU draws a picture sooner than it can pack the scene again for each band.
                Err(error) if self.backend == Backend::Gpu => {
                    device.stream(error, scene, camera, viewport, &self.options).await
                }
                drawn => drawn,
            }
        };
        if !is_on_cpu && let Some(drawn) = self.try_gpu(on_gpu).await? {
            return Ok(drawn);
        }
        if let Some(cache) = cache {
            *cache = FrameCache::default();
            cache.is_on_cpu = true;
        }
        #[cfg(feature = "raster")]
        return crate::cpu::raster::render(scene, camera, viewport, &self.options);
        #[cfg(not(feature = "raster"))]
        Err(Error::NoAdapter { reason: "drawing on the CPU needs splinecast's `raster` feature".into() })
    }

    /// The visible curves as polylines of at most [`Polylines::MAX_VERTICES`].
    ///
    /// `detail` is a [`Quality`] in world units, or one
    /// [in a view](Quality::in_view).
    pub fn tessellate(&self, scene: &Scene, detail: impl Into<Detail>) -> Result<Polylines, Error> {
        at_once(self.tessellate_async(scene, detail))
    }

    /// The asynchronous form of [`tessellate`](Self::tessellate).
    pub async fn tessellate_async(&self, scene: &Scene, detail: impl Into<Detail>) -> Result<Polylines, Error> {
        let mut polylines = Polylines::new();
        self.fill(scene, &detail.into(), &mut polylines).await?;
        Ok(polylines)
    }

    /// Like [`tessellate`](Self::tessellate), but reuses the memory of `polylines`, whose strips
    /// it replaces. After an error there are none.
    pub fn tessellate_into(
        &self,
        scene: &Scene,
        detail: impl Into<Detail>,
        polylines: &mut Polylines,
    ) -> Result<(), Error> {
        at_once(self.fill(scene, &detail.into(), polylines))
    }

    async fn fill(&self, scene: &Scene, detail: &Detail, polylines: &mut Polylines) -> Result<(), Error> {
        polylines.clear();
        let outcome = match self
            .try_gpu(async |device: &Arc<Device>| gather(device, scene, detail, &self.options, polylines).await)
            .await
        {
            Ok(None) => {
                // The GPU may have failed half way.
                polylines.clear();
                tessellate::all(scene, detail, &self.options.interrupt, polylines)
            }
            other => other.map(drop),
        };
        outcome.and_then(|()| self.options.interrupt.check()).inspect_err(|_| polylines.clear())
    }

    /// Like [`tessellate`](Self::tessellate), but hands the polylines to `receive` in batches of
    /// bounded size, until it breaks.
    ///
    /// Its second argument says whether the batch's first strip continues the last strip of the
    /// batch before; no vertex is repeated. Bad input is refused before the first batch.
    pub fn tessellate_in_batches(
        &self,
        scene: &Scene,
        detail: impl Into<Detail>,
        mut receive: impl FnMut(&Polylines, bool) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        at_once(self.stream(scene, &detail.into(), &mut receive)).map(drop)
    }

    /// Tessellates, and compares each vertex with its curve by Horner's rule in f64.
    pub fn validate(&self, scene: &Scene, detail: impl Into<Detail>) -> Result<Validation, Error> {
        at_once(self.validate_async(scene, detail))
    }

    /// The asynchronous form of [`validate`](Self::validate).
    pub async fn validate_async(&self, scene: &Scene, detail: impl Into<Detail>) -> Result<Validation, Error> {
        let (mut validation, mut outcome) = (Validation::default(), Ok(()));
        let adapter = self
            .stream(scene, &detail.into(), &mut |batch, _| {
                outcome = validation.include(scene, batch);
                if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })
            .await?;
        validation.adapter = adapter.cloned();
        outcome.map(|()| validation)
    }

    /// Returns the adapter, if it did the work.
    async fn stream(
        &self,
        scene: &Scene,
        detail: &Detail,
        receive: &mut dyn FnMut(&Polylines, bool) -> ControlFlow<()>,
    ) -> Result<Option<&Adapter>, Error> {
        let on_gpu = async |device: &Arc<Device>| {
            refuse_over(Polylines::MAX_STREAMED_VERTICES, scene, detail)?;
            let mut has_begun = false;
            let outcome = device
                .tessellate(scene, detail, &mut |batch, continues| {
                    has_begun = true;
                    receive(batch, continues)
                })
                .await;
            // Batches cannot be taken back, so after the first the CPU must not start again.
            if has_begun { Ok(outcome) } else { outcome.map(Ok) }
        };
        match self.try_gpu(on_gpu).await? {
            Some(outcome) => outcome.map(|()| self.adapter()),
            None => tessellate::in_batches(scene, detail, receive).map(|()| None),
        }
    }

    /// `None` leaves the work to the CPU.
    async fn try_gpu<T>(&self, work: impl AsyncFnOnce(&Arc<Device>) -> Result<T, Error>) -> Result<Option<T>, Error> {
        let Some(shared) = self.device.as_deref() else { return Ok(None) };
        match shared.work(work).await {
            Err(error) if self.backend == Backend::Auto && may_suit_the_cpu(&error) => {
                log::warn!("using the CPU: {error}");
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }
}

/// Whether the GPU has failed or reached a limit of its own, and the input may be sound.
fn may_suit_the_cpu(error: &Error) -> bool {
    use Error::*;
    matches!(
        error,
        NoAdapter { .. }
            | OutOfMemory
            | DeviceLost { .. }
            | Gpu { .. }
            | OverLimit { .. }
            | ToleranceUnreachable { .. }
    )
}

/// Only a browser's GPU ever leaves the work pending.
pub(crate) fn at_once<T>(work: impl Future<Output = Result<T, Error>>) -> Result<T, Error> {
    match pin!(work).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(outcome) => outcome,
        Poll::Pending => {
            Err(Error::Gpu { reason: "a browser cannot block, so use the call that ends in _async".into() })
        }
    }
}

/// Refuses too much work before the GPU starts on it. Counting evaluates no vertex.
fn refuse_over(limit: u64, scene: &Scene, detail: &Detail) -> Result<(), Error> {
    tessellate::count(scene, &Subdivider::new(detail)?, limit).map(drop)
}

/// Joins the GPU's batches.
async fn gather(
    device: &Device,
    scene: &Scene,
    detail: &Detail,
    options: &DrawOptions,
    all: &mut Polylines,
) -> Result<(), Error> {
    refuse_over(Polylines::MAX_VERTICES, scene, detail)?;
    device
        .tessellate(scene, detail, &mut |batch, continues| {
            for (index, strip) in batch.strips().enumerate() {
                if index > 0 || !continues {
                    all.begin_strip(strip.curve());
                }
                strip.vertices().for_each(|(point, t)| all.push(point.into(), t));
            }
            if options.interrupt.is_set() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
        .await
}

impl fmt::Debug for Headless {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Headless");
        fields
            .field("backend", &self.backend)
            .field("adapter", &self.adapter())
            .field("options", &self.options)
            .finish()
    }
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/headless.md")]
struct Manual;
