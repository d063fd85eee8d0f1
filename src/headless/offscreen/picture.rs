//! Draws a scene into a texture, and reads it back.

use std::ops::ControlFlow;

use super::{Batch, Offscreen, Supply, tiles::Job};
use crate::{
    Camera, DepthDirection, DrawOptions, Error, Lines, Raster, Scene, Viewport,
    gpu::{
        GpuScene, Target, commands::Commands, draw::Draw, guard::guarded_async, layout::RasterFrame,
        readback::Readback, tessellate::Setup, triangles, upload::pack::needs_tiles,
    },
    output::{drawn::Drawn, memory::reserved},
    scene::error::at_most,
};

const COLOR_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;
/// The most bytes of the picture that are read back at once.
const BAND_BYTES: u32 = 1 << 26;

impl Offscreen {
    pub async fn render(
        &self,
        scene: &Scene,
        supply: Supply<'_>,
        camera: &Camera,
        viewport: Viewport,
        options: &DrawOptions,
    ) -> Result<Drawn, Error> {
        let direction = camera.own_depth_direction();
        let setup = Setup::with_camera(camera, viewport.with_offset([0, 0]), direction, options)?;
        let [width, height] = viewport.size;
        at_most(
            self.device.limits().max_texture_dimension_2d.into(),
            "pixels along a side of the picture's size",
            width.max(height).into(),
        )?;
        let has_styles = || scene.entries().any(|(_, entry)| entry.visible && needs_tiles(&entry.stroke));
        let wants_tiles = options.lines == Lines::Smooth && (options.raster != Raster::Triangles || has_styles());
        if let Some(projection) = setup.projection.filter(|_| wants_tiles) {
            let frame = RasterFrame::new(&projection, direction, options);
            return self.draw_tiles(&Job::new(scene, setup, frame, viewport.size, options), supply).await;
        }
        let mut fresh = GpuScene::new();
        let uploaded = if let Supply::Kept(kept) = supply { kept } else { &mut fresh };
        guarded_async(&self.device, async {
            uploaded.sync(&self.device, &self.queue, scene)?;
            let target = Target::new(COLOR_FORMAT);
            let target = if camera.is_flat() { target } else { target.with_depth(DEPTH_FORMAT, direction) };
            let color = self.attachment(viewport.size, COLOR_FORMAT, wgpu::TextureUsages::COPY_SRC);
            let depth =
                (!camera.is_flat()).then(|| self.attachment(viewport.size, DEPTH_FORMAT, wgpu::TextureUsages::empty()));
            let [red, green, blue, a] = options.background.to_array().map(|channel| f64::from(channel) / 255.0);
            let background = wgpu::Color { r: red * a, g: green * a, b: blue * a, a };
            let furthest: f32 = if direction == DepthDirection::Reversed { 0.0 } else { 1.0 };

            let draw =
                |mut commands: Commands, load: (wgpu::LoadOp<wgpu::Color>, wgpu::LoadOp<f32>), draws: Vec<Draw>| {
                    let (color, depth) = (color.clone(), depth.clone());
                    commands.push(move |encoder| {
                        let mut pass = begin(encoder, &color, depth.as_ref(), load);
                        draws.iter().for_each(|draw| draw.record(&mut pass));
                    });
                    self.finish(commands)
                };
            draw(Commands::default(), (wgpu::LoadOp::Clear(background), wgpu::LoadOp::Clear(furthest)), Vec::new())
                .await?;
            self.for_each_batch(
                uploaded,
                setup,
                None,
                options.vertex_budget,
                async |Batch { commands, page, .. }| {
                    options.interrupt.check()?;
                    let draws = triangles::draws(&self.device, &self.pipelines, &page, &target, options)?;
                    draw(commands, (wgpu::LoadOp::Load, wgpu::LoadOp::Load), draws).await.map(ControlFlow::Continue)
                },
            )
            .await?;
            self.pixels(color.texture()).await.map(Drawn::Bytes)
        })
        .await
    }

    fn attachment(
        &self,
        [width, height]: [u32; 2],
        format: wgpu::TextureFormat,
        usage: wgpu::TextureUsages,
    ) -> wgpu::TextureView {
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("splinecast picture"),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: usage | wgpu::TextureUsages::RENDER_ATTACHMENT,
            view_formats: &[],
        });
        texture.create_view(&wgpu::TextureViewDescriptor::default())
    }

    /// Hands over a texture's rows a band at a time, with the bytes from each row to the next.
    pub(super) async fn read_rows(
        &self,
        texture: &wgpu::Texture,
        mut receive: impl FnMut(&[u8], usize),
    ) -> Result<(), Error> {
        let (width, height) = (texture.width(), texture.height());
        let row_bytes = (texture.format().block_copy_size(None).unwrap_or(4) * width)
            .next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        for top in (0..height).step_by((BAND_BYTES / row_bytes) as usize) {
            let rows = (BAND_BYTES / row_bytes).min(height - top);
            let (mut commands, texture) = (Commands::default(), texture.clone());
            let band = Readback::new(&self.device, &mut commands, (rows * row_bytes).into(), move |encoder, buffer| {
                let layout =
                    wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(row_bytes), rows_per_image: None };
                encoder.copy_texture_to_buffer(
                    wgpu::TexelCopyTextureInfo {
                        origin: wgpu::Origin3d { x: 0, y: top, z: 0 },
                        ..texture.as_image_copy()
                    },
                    wgpu::TexelCopyBufferInfo { buffer, layout },
                    wgpu::Extent3d { width, height: rows, depth_or_array_layers: 1 },
                );
            });
            self.finish(commands).await?;
            band.receive(|mut reader| receive(reader.take((rows * row_bytes) as usize), row_bytes as usize)).await?;
        }
        Ok(())
    }

    /// With straight alpha.
    async fn pixels(&self, texture: &wgpu::Texture) -> Result<Vec<u8>, Error> {
        let row_bytes = 4 * texture.width() as usize;
        let mut pixels: Vec<u8> = reserved(row_bytes * texture.height() as usize)?;
        self.read_rows(texture, |rows, stride| rows.chunks(stride).for_each(|row| pixels.extend(&row[..row_bytes])))
            .await?;
        for pixel in pixels.chunks_exact_mut(4).filter(|pixel| !matches!(pixel[3], 0 | 255)) {
            let alpha = u32::from(pixel[3]);
            pixel[..3]
                .iter_mut()
                .for_each(|channel| *channel = ((u32::from(*channel) * 255 + alpha / 2) / alpha).min(255) as u8);
        }
        Ok(pixels)
    }
}

fn begin<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    color: &wgpu::TextureView,
    depth: Option<&wgpu::TextureView>,
    (load_color, load_depth): (wgpu::LoadOp<wgpu::Color>, wgpu::LoadOp<f32>),
) -> wgpu::RenderPass<'a> {
    let store = wgpu::StoreOp::Store;
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some("splinecast picture"),
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: color,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations { load: load_color, store },
        })],
        depth_stencil_attachment: depth.map(|view| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: Some(wgpu::Operations { load: load_depth, store }),
            stencil_ops: None,
        }),
        ..Default::default()
    })
}
