//! Brings a buffer's contents back to the CPU without waiting for them.

use std::sync::{Arc, OnceLock};

use bytemuck::Pod;

use super::{
    buffer::buffer,
    commands::Commands,
    guard::{IN_BROWSER, lost},
    signal::Signal,
};
use crate::Error;

#[derive(Debug)]
pub struct Readback {
    buffer: wgpu::Buffer,
    mapped: Arc<Signal<Result<(), wgpu::BufferAsyncError>>>,
    /// Only in a browser, where wgpu throws if a buffer is read again after its device was destroyed.
    copy: OnceLock<Vec<u8>>,
}

impl Readback {
    /// A buffer that `copy` fills. It is mapped once `commands` have been submitted and have run.
    pub fn new(
        device: &wgpu::Device,
        commands: &mut Commands,
        bytes: u64,
        copy: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer) + 'static,
    ) -> Self {
        let buffer = buffer(device, "read-back", bytes, wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST);
        let mapped: Arc<Signal<Result<(), wgpu::BufferAsyncError>>> = Arc::default();
        let (destination, signal) = (buffer.clone(), Arc::clone(&mapped));
        commands.push(move |encoder| {
            copy(encoder, &destination);
            encoder.map_buffer_on_submit(&destination, wgpu::MapMode::Read, .., move |result| signal.set(result));
        });
        Self { buffer, mapped, copy: OnceLock::new() }
    }

    /// Copies ranges of buffers one after another. Each is a source, an offset and a size in bytes.
    pub fn of(device: &wgpu::Device, commands: &mut Commands, ranges: &[(&wgpu::Buffer, u64, u64)]) -> Self {
        let ranges: Vec<(wgpu::Buffer, u64, u64)> =
            ranges.iter().map(|&(source, offset, size)| (source.clone(), offset, size)).collect();
        Self::new(device, commands, ranges.iter().map(|range| range.2).sum(), move |encoder, destination| {
            let mut at: u64 = 0;
            for (source, offset, size) in ranges {
                encoder.copy_buffer_to_buffer(&source, offset, destination, at, size);
                at += size;
            }
        })
    }

    pub fn is_ready(&self) -> bool {
        self.mapped.get().is_some()
    }

    pub async fn until_ready(&self) {
        self.mapped.wait().await;
    }

    /// Reads it once its commands have finished. Native wgpu has delivered it by then, or never will.
    pub async fn receive<T>(&self, take: impl FnOnce(Reader<'_>) -> T) -> Result<T, Error> {
        if IN_BROWSER {
            self.until_ready().await;
        }
        self.read_mapped(take)
    }

    pub fn read<T>(&self, take: impl FnOnce(Reader<'_>) -> T) -> Result<T, Error> {
        if !IN_BROWSER {
            return self.read_mapped(take);
        }
        let bytes: &[u8] = match self.copy.get() {
            Some(bytes) => bytes,
            None => self.read_mapped(|Reader(bytes)| self.copy.get_or_init(|| bytes.to_vec()))?,
        };
        Ok(take(Reader(bytes)))
    }

    fn read_mapped<T>(&self, take: impl FnOnce(Reader<'_>) -> T) -> Result<T, Error> {
        self.mapped.get().cloned().ok_or_else(|| lost("a result never arrived"))?.map_err(lost)?;
        Ok(take(Reader(&self.buffer.get_mapped_range(..).map_err(lost)?)))
    }
}

/// Takes values from the front of some bytes.
pub struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    pub fn take<T: Pod>(&mut self, count: usize) -> &'a [T] {
        let (taken, rest) = self.0.split_at(count * size_of::<T>());
        self.0 = rest;
        bytemuck::cast_slice(taken)
    }
}
