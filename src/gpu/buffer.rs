//! Making buffers and writing to them.

use bytemuck::Pod;
use wgpu::BufferUsages;

pub const UNIFORM: BufferUsages = BufferUsages::UNIFORM.union(BufferUsages::COPY_DST);
/// Storage that the CPU writes.
pub const UPLOADED: BufferUsages = BufferUsages::STORAGE.union(BufferUsages::COPY_DST);
/// Storage that the CPU reads.
pub const READ_BACK: BufferUsages = BufferUsages::STORAGE.union(BufferUsages::COPY_SRC);
/// The arguments of indirect dispatches or draws, which a shader writes.
pub const INDIRECT: BufferUsages = BufferUsages::STORAGE.union(BufferUsages::INDIRECT);

/// The most bytes that one storage buffer may have.
pub fn largest_binding(device: &wgpu::Device) -> u64 {
    let limits = device.limits();
    limits.max_storage_buffer_binding_size.min(limits.max_buffer_size)
}

/// The same, but no more than every device has by default. This bounds what is allocated without being asked for.
pub fn usual_binding(device: &wgpu::Device) -> u64 {
    largest_binding(device).min(1 << 27)
}

/// A buffer of zeros. It has at least 64 bytes, since even an empty array is bound as one element.
pub fn buffer(device: &wgpu::Device, name: &str, size: u64, usage: BufferUsages) -> wgpu::Buffer {
    device.create_buffer(&wgpu::BufferDescriptor {
        label: Some(&format!("splinecast {name}")),
        size: size.max(64),
        usage,
        mapped_at_creation: false,
    })
}

/// Writes to the queue, and counts the bytes.
pub struct Uploader<'a> {
    pub device: &'a wgpu::Device,
    pub queue: &'a wgpu::Queue,
    pub bytes: u64,
}

impl<'a> Uploader<'a> {
    pub fn new(device: &'a wgpu::Device, queue: &'a wgpu::Queue) -> Self {
        Self { device, queue, bytes: 0 }
    }

    pub fn write<T: Pod>(&mut self, buffer: &wgpu::Buffer, offset: usize, items: &[T]) {
        self.queue.write_buffer(buffer, offset as u64, bytemuck::cast_slice(items));
        self.bytes += size_of_val(items) as u64;
    }

    /// A size for a buffer that needs `bytes` now, with room to grow by a quarter, or by 1 MiB if that is less.
    pub fn with_headroom(&self, bytes: usize) -> u64 {
        ((bytes + (bytes / 4).min(1 << 20) + 1024).next_multiple_of(256) as u64)
            .min(largest_binding(self.device) / 16 * 16)
    }
}
