//! Checks that a contender drew everything.

use splinecast::{Image, gpu::wgpu};

use crate::{frame, offscreen::Harness};

/// The side of the squares in which ink is compared. Anti-aliasing evens out over one.
const TILE: u32 = 12;

/// The width must be a multiple of 64.
pub fn read_back(gpu: &Harness, target: &wgpu::TextureView) -> Image {
    let (texture, mut encoder) = (target.texture(), frame::encoder(gpu));
    let buffer = gpu.device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("picture"),
        size: u64::from(4 * texture.width() * texture.height()),
        usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
        mapped_at_creation: false,
    });
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * texture.width()), ..Default::default() };
    let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
    encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, texture.size());
    encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., drop);
    frame::finish(gpu, encoder).expect("the device works");
    let pixels = buffer.get_mapped_range(..).expect("the picture has arrived").to_vec();
    Image::from_rgba([texture.width(), texture.height()], pixels).expect("the sizes agree")
}

/// What is wrong with a picture, if any tile has clearly more or less ink than it should.
pub fn faults(picture: &Image, expected: &Image) -> Option<String> {
    let ink = |image: &Image, column: u32, row: u32| -> f64 {
        let pixels = (0..TILE * TILE).map(|index| image.pixel(column * TILE + index % TILE, row * TILE + index / TILE));
        pixels.map(|pixel| 1.0 - f64::from(pixel.to_array()[0]) / 255.0).sum()
    };
    let [columns, rows] = expected.size().map(|side| side / TILE);
    let is_wrong = |tile: &u32| {
        let [got, wanted] = [picture, expected].map(|image| ink(image, tile % columns, tile / columns));
        // One strand across a tile is 8 px of ink.
        (got - wanted).abs() > 4.0 + 0.15 * wanted
    };
    let wrong = (0..columns * rows).filter(is_wrong).count();
    (wrong > 0).then(|| format!("{wrong} of {} tiles of the picture are wrong", columns * rows))
}
