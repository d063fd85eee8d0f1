//! Choosing an adapter, opening a device on it, and waiting for that.

use std::{
    panic::{self, AssertUnwindSafe},
    pin::Pin,
    sync::Arc,
};

use wgpu::{DeviceType, DownlevelFlags, PowerPreference};

use super::{
    guard::{IN_BROWSER, ensure_alive, first_cause, in_scopes, lost, reported},
    signal::Signal,
};
use crate::{Error, platform::Sort};

const NEEDED: DownlevelFlags =
    DownlevelFlags::COMPUTE_SHADERS.union(DownlevelFlags::INDIRECT_EXECUTION).union(DownlevelFlags::VERTEX_STORAGE);

/// Every size and index within such a buffer fits 32 bits, as shaders and browsers need.
const LARGEST_BUFFER: u64 = 1 << 30;
/// A larger buffer gets memory of just its size. In larger blocks, a scene's chunks would leave a third unused.
const BLOCK_SIZE: u64 = 8 << 20;

/// Which adapter to open. The default is the fastest that wgpu's environment variables allow.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct GpuOptions<'a> {
    name: Option<&'a str>,
    surface: Option<(&'a wgpu::Instance, &'a wgpu::Surface<'a>)>,
}

impl<'a> GpuOptions<'a> {
    /// Takes only an adapter whose name contains this, in any case. It overrides `WGPU_ADAPTER_NAME`.
    pub fn with_adapter_name(self, name: &'a str) -> Self {
        Self { name: Some(name), ..self }
    }

    /// Takes only an adapter that can draw on this surface, from the instance that made it.
    pub fn with_surface(self, instance: &'a wgpu::Instance, surface: &'a wgpu::Surface<'a>) -> Self {
        Self { surface: Some((instance, surface)), ..self }
    }
}

/// A device that can do splinecast's work, for a program that has none of its own.
///
/// It has wgpu's default limits or the adapter's lower ones, the adapter's largest textures, buffers of
/// up to 1 GiB if it allows them, and timestamps if there are any. Clones share it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Gpu {
    /// The adapter that was chosen.
    pub adapter: wgpu::Adapter,
    /// The device on it.
    pub device: wgpu::Device,
    /// The device's queue.
    pub queue: wgpu::Queue,
}

impl Gpu {
    /// Opens a device, or fails with [`Error::NoAdapter`].
    pub async fn request(options: &GpuOptions<'_>) -> Result<Self, Error> {
        let unusable = |reason: String| Error::NoAdapter { reason };
        let adapter = choose_adapter(options).await.map_err(unusable)?;
        let offered = adapter.limits();
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("splinecast"),
            required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
            required_limits: wgpu::Limits {
                max_buffer_size: offered.max_buffer_size.min(LARGEST_BUFFER),
                max_storage_buffer_binding_size: offered.max_storage_buffer_binding_size.min(LARGEST_BUFFER),
                ..wgpu::Limits::default().or_worse_values_from(&offered).using_resolution(offered.clone())
            },
            memory_hints: wgpu::MemoryHints::Manual { suballocated_device_memory_block_size: BLOCK_SIZE..BLOCK_SIZE },
            ..Default::default()
        };
        match adapter.request_device(&descriptor).await {
            Ok((device, queue)) => Ok(Self { adapter, device, queue }),
            Err(error) => Err(unusable(format!("{}: {error}", adapter.get_info().name))),
        }
    }

    /// [`request`](Self::request), blocking. A browser cannot block, so there it fails.
    pub fn open(options: &GpuOptions<'_>) -> Result<Self, Error> {
        if IN_BROWSER {
            return Err(Error::NoAdapter { reason: "a browser opens a device only asynchronously".into() });
        }
        pollster::block_on(Self::request(options))
    }

    /// Blocks until all submitted work is done, however long that takes, or the device is lost.
    /// In a browser it returns at once.
    pub fn wait(&self) -> Result<(), Error> {
        wait(&self.device)
    }

    /// Runs `work` at once. The future waits until all submitted work is done, and fails with what the
    /// device has reported about `work`. Outside a browser it blocks while it waits.
    ///
    /// A browser reports errors after calls such as [`View::prepare`](super::View::prepare) have
    /// returned, so there a host puts each frame in this.
    pub fn checked<T: 'static>(
        &self,
        work: impl FnOnce() -> Result<T, Error>,
    ) -> Pin<Box<dyn Future<Output = Result<T, Error>>>> {
        let (Self { device, queue, .. }, (result, verdicts)) = (self.clone(), in_scopes(&self.device, work));
        Box::pin(async move {
            let done = wait_async(&device, &queue).await;
            first_cause(&device, reported(verdicts).await).and(done).and(result)
        })
    }
}

/// Whether the driver runs the shaders on the CPU.
pub(crate) fn is_software(device: &wgpu::Device) -> bool {
    device.adapter_info().device_type == DeviceType::Cpu
}

pub(crate) async fn wait_async(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<(), Error> {
    if !IN_BROWSER {
        return wait(device);
    }
    let done: Arc<Signal<()>> = Arc::default();
    let signal = Arc::clone(&done);
    queue.on_submitted_work_done(move || signal.set(()));
    done.wait().await;
    Ok(())
}

pub(crate) fn wait(device: &wgpu::Device) -> Result<(), Error> {
    loop {
        // wgpu panics when it finds the device lost while it waits.
        match panic::catch_unwind(AssertUnwindSafe(|| device.poll(wgpu::PollType::wait_indefinitely()))) {
            Ok(Ok(_)) => return ensure_alive(device),
            // OpenGL cannot wait for more than about two seconds at a time.
            Ok(Err(wgpu::PollError::Timeout)) => {}
            Ok(Err(error)) => return Err(lost(error)),
            Err(_) => return Err(lost("it stopped while work was running")),
        }
    }
}

async fn choose_adapter(options: &GpuOptions<'_>) -> Result<wgpu::Adapter, String> {
    let (instance, surface) = match options.surface {
        Some((instance, surface)) => (instance.clone(), Some(surface)),
        None => (wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env()), None),
    };
    let is_able = |adapter: &wgpu::Adapter| adapter.get_downlevel_capabilities().flags.contains(NEEDED);
    let power_preference = PowerPreference::from_env().unwrap_or(PowerPreference::HighPerformance);
    let from_env: Option<String> = std::env::var("WGPU_ADAPTER_NAME").ok();
    let name: &str = options.name.or(from_env.as_deref()).unwrap_or_default();
    if name.is_empty() {
        // A browser lists no adapters by their power.
        let wanted =
            wgpu::RequestAdapterOptions { power_preference, compatible_surface: surface, ..Default::default() };
        if let Some(adapter) = instance.request_adapter(&wanted).await.ok().filter(is_able) {
            return Ok(adapter);
        }
    }

    let mut adapters = instance.enumerate_adapters(wgpu::Backends::all()).await;
    adapters.retain(|adapter| surface.is_none_or(|surface| adapter.is_surface_supported(surface)));
    let saves_power = power_preference == PowerPreference::LowPower;
    adapters.stable_sort_by_key(|adapter| match adapter.get_info().device_type {
        DeviceType::DiscreteGpu => u8::from(saves_power),
        DeviceType::IntegratedGpu => u8::from(!saves_power),
        DeviceType::VirtualGpu | DeviceType::Other => 2,
        DeviceType::Cpu => 3,
    });
    let names: Vec<String> = adapters.iter().map(|adapter| adapter.get_info().name).collect();
    adapters.retain(|adapter| adapter.get_info().name.to_lowercase().contains(&name.to_lowercase()));
    adapters.iter().find(|adapter| is_able(adapter)).cloned().ok_or_else(|| match adapters.first() {
        Some(adapter) => format!("{} lacks compute shaders or indirect draws", adapter.get_info().name),
        None if !name.is_empty() && from_env.as_deref() == Some(name) => {
            format!("none matches WGPU_ADAPTER_NAME={name}, among {names:?}")
        }
        None if !name.is_empty() => format!("{name:?} is not among {names:?}"),
        None if surface.is_some() => "no driver offers one that can draw on this display".into(),
        None => "no driver offers one".into(),
    })
}
