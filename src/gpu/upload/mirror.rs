//! A storage buffer with a copy on the CPU, which uploads only what has changed.

use std::ops::Range;

use bytemuck::Pod;

use crate::{
    gpu::buffer::{UPLOADED, Uploader, buffer},
    platform::Sort,
};

#[derive(Debug)]
pub struct Mirror<T> {
    name: &'static str,
    items: Vec<T>,
    /// How many items the buffer has been given; later ones are new.
    uploaded: usize,
    changed: Vec<Range<usize>>,
    pub buffer: wgpu::Buffer,
}

impl<T: Pod> Mirror<T> {
    pub fn new(device: &wgpu::Device, name: &'static str) -> Self {
        Self { name, items: Vec::new(), uploaded: 0, changed: Vec::new(), buffer: buffer(device, name, 0, UPLOADED) }
    }

    /// Appends items, and gives the index of the first.
    pub fn append(&mut self, items: &[T]) -> u32 {
        self.items.extend_from_slice(items);
        (self.items.len() - items.len()) as u32
    }

    /// Overwrites items, and tells whether any differed.
    pub fn overwrite(&mut self, first: u32, items: &[T]) -> bool {
        let range = first as usize..first as usize + items.len();
        let old = &mut self.items[range.clone()];
        if bytemuck::cast_slice::<T, u32>(old) == bytemuck::cast_slice::<T, u32>(items) {
            return false;
        }
        old.copy_from_slice(items);
        match self.changed.last_mut() {
            Some(last) if last.end == range.start => last.end = range.end,
            _ => self.changed.push(range),
        }
        true
    }

    pub fn truncate(&mut self, len: u32) {
        let len = len as usize;
        self.items.truncate(len);
        self.uploaded = self.uploaded.min(len);
        self.changed.iter_mut().for_each(|range| range.end = range.end.min(len));
    }

    /// Keeps the items on the CPU only, until the next [`flush`](Self::flush).
    pub fn evict(&mut self, device: &wgpu::Device) {
        self.changed.clear();
        if std::mem::take(&mut self.uploaded) > 0 {
            self.buffer = buffer(device, self.name, 0, UPLOADED);
        }
    }

    pub fn flush(&mut self, uploader: &mut Uploader<'_>) {
        let bytes = size_of_val(self.items.as_slice());
        if bytes as u64 > self.buffer.size() {
            self.buffer = buffer(uploader.device, self.name, uploader.with_headroom(bytes), UPLOADED);
            self.uploaded = 0;
        }
        self.changed.push(self.uploaded..self.items.len());
        self.changed.retain(|range| !range.is_empty());
        self.changed.stable_sort_by_key(|range| range.start);
        // Each write has a fixed cost, so when there are many, those that lie close are merged.
        let gap: usize = if self.changed.len() > 64 { 1024 / size_of::<T>() } else { 0 };
        self.changed.dedup_by(|next, run| {
            let near = next.start <= run.end + gap;
            run.end = if near { run.end.max(next.end) } else { run.end };
            near
        });
        for range in self.changed.drain(..) {
            uploader.write(&self.buffer, range.start * size_of::<T>(), &self.items[range]);
        }
        self.uploaded = self.items.len();
    }
}

impl<T> std::ops::Deref for Mirror<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}
