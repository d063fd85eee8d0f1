//! Choosing an adapter, and opening a device on it.

use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, anyhow};
use splinecast::gpu::wgpu::{self, DeviceType, DownlevelFlags, PowerPreference};

#[derive(Clone)]
pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// What wgpu would otherwise panic over.
    fault: Arc<Mutex<Option<String>>>,
}

impl Gpu {
    /// Takes the best adapter that can do the work, within what wgpu's environment variables allow.
    pub fn open(
        instance: &wgpu::Instance,
        surface: Option<&wgpu::Surface<'_>>,
    ) -> anyhow::Result<(wgpu::Adapter, Self)> {
        let needed =
            DownlevelFlags::COMPUTE_SHADERS | DownlevelFlags::INDIRECT_EXECUTION | DownlevelFlags::VERTEX_STORAGE;
        let name = std::env::var("WGPU_ADAPTER_NAME").unwrap_or_default().to_lowercase();
        let saves_power = PowerPreference::from_env() == Some(PowerPreference::LowPower);
        let adapter = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()))
            .into_iter()
            .filter(|adapter| adapter.get_info().name.to_lowercase().contains(&name))
            .filter(|adapter| adapter.get_downlevel_capabilities().flags.contains(needed))
            .filter(|adapter| surface.is_none_or(|surface| adapter.is_surface_supported(surface)))
            .min_by_key(|adapter| match adapter.get_info().device_type {
                DeviceType::DiscreteGpu => u8::from(saves_power),
                DeviceType::IntegratedGpu => u8::from(!saves_power),
                DeviceType::VirtualGpu | DeviceType::Other => 2,
                DeviceType::Cpu => 3,
            })
            .with_context(|| match name.as_str() {
                "" => "no GPU adapter with compute shaders can draw on this display".into(),
                _ => format!("no usable GPU adapter matches WGPU_ADAPTER_NAME={name}"),
            })?;
        let (device, queue) = pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
            label: Some("viewer"),
            required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
            required_limits:
                wgpu::Limits::default().or_worse_values_from(&adapter.limits()).using_resolution(adapter.limits()),
            ..Default::default()
        }))?;
        let fault: Arc<Mutex<Option<String>>> = Arc::default();
        let slot = Arc::clone(&fault);
        device.on_uncaptured_error(Arc::new(move |error| {
            slot.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error.to_string());
        }));
        Ok((adapter, Self { device, queue, fault }))
    }

    /// The first error since the last call.
    pub fn fault(&self) -> anyhow::Result<()> {
        let fault = self.fault.lock().unwrap_or_else(PoisonError::into_inner).take();
        fault.map_or(Ok(()), |fault| Err(anyhow!("the GPU refused the work: {fault}")))
    }

    pub fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("viewer") })
    }

    pub fn buffer(&self, label: &str, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// Waits for all submitted work.
    pub fn wait(&self) -> anyhow::Result<()> {
        loop {
            // OpenGL waits for only a few seconds at a time.
            match self.device.poll(wgpu::PollType::wait_indefinitely()) {
                Err(wgpu::PollError::Timeout) => {}
                outcome => return Ok(outcome.map(drop)?),
            }
        }
    }
}
