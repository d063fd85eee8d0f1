//! Runs an example for a few frames without a display, and reads the last one back.

use anyhow::Result;
use splinecast::{Image, gpu::wgpu};

use super::{Example, Frame, Gpu, SIZE, adapter};

/// Enough for what arrives a frame late, such as a pick.
const FRAMES: u32 = 4;

pub fn draw<E: Example>() -> Result<Image> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let gpu = Gpu::new(&adapter(&instance, None)?, wgpu::TextureFormat::Rgba8Unorm)?;
    let target = gpu.attachment(SIZE, gpu.format, 1);
    let mut example = E::new(&gpu)?;
    for index in 0..FRAMES {
        let frame =
            Frame { target: &target, size: SIZE, scale_factor: 1.0, seconds: 0.25 * f64::from(index), window: None };
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        example.draw(&gpu, &mut encoder, &frame)?;
        gpu.queue.submit([encoder.finish()]);
        gpu.device.poll(wgpu::PollType::wait_indefinitely())?;
    }
    read_back(&gpu, target.texture())
}

fn read_back(gpu: &Gpu, texture: &wgpu::Texture) -> Result<Image> {
    let row_bytes = (4 * texture.width()).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
    let buffer = gpu.device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: (row_bytes * texture.height()).into(),
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
        mapped_at_creation: false,
    });
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row_bytes), ..Default::default() };
    let mut encoder = gpu.device.create_command_encoder(&Default::default());
    encoder.copy_texture_to_buffer(
        texture.as_image_copy(),
        wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
        texture.size(),
    );
    gpu.queue.submit([encoder.finish()]);
    // If mapping fails, so does `get_mapped_range`.
    buffer.map_async(wgpu::MapMode::Read, .., drop);
    gpu.device.poll(wgpu::PollType::wait_indefinitely())?;
    let padded = buffer.get_mapped_range(..)?;
    let pixels = padded.chunks(row_bytes as usize).flat_map(|row| &row[..4 * texture.width() as usize]);
    Ok(Image::from_rgba([texture.width(), texture.height()], pixels.copied().collect())?)
}
