//! A small host: it owns the device, the encoder and the pass.

use std::{
    cell::OnceCell,
    sync::{LazyLock, Mutex, MutexGuard, PoisonError},
};

use splinecast::{
    Camera, Error, Image, Scene, Viewport,
    gpu::{GpuScene, Renderer, Stats, Target, View, wgpu},
};

pub const SIZE: [u32; 2] = [320, 240];
pub const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
pub const DEPTH: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

#[derive(Clone)]
pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub renderer: Renderer,
}

static ADAPTER: LazyLock<Result<wgpu::Adapter, String>> = LazyLock::new(new_adapter);

fn new_adapter() -> Result<wgpu::Adapter, String> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    pollster::block_on(instance.request_adapter(&Default::default())).map_err(|error| error.to_string())
}

/// wgpu panics when a thread has waited seconds for OpenGL's context, so tests run one by one there.
fn take_turn() {
    static TURNS: Mutex<()> = Mutex::new(());
    thread_local!(static TURN: OnceCell<MutexGuard<'static, ()>> = const { OnceCell::new() });
    TURN.with(|turn| _ = turn.get_or_init(|| TURNS.lock().unwrap_or_else(PoisonError::into_inner)));
}

impl Gpu {
    /// With the default limits.
    pub fn shared() -> Option<Self> {
        static GPU: LazyLock<Option<Gpu>> = LazyLock::new(|| Gpu::with_limits(Default::default()));
        Self::adapter().and_then(|_| GPU.clone())
    }

    /// With buffers of 64 KiB: 585 spans to a chunk, and about 1,400 vertices to a page.
    pub fn tiny() -> Option<Self> {
        static GPU: LazyLock<Option<Gpu>> = LazyLock::new(|| {
            Gpu::with_limits(wgpu::Limits { max_storage_buffer_binding_size: 1 << 16, ..Default::default() })
        });
        Self::adapter().and_then(|_| GPU.clone())
    }

    /// With buffers of 256 KiB, in which tiles take a few turns where they would take hundreds in tiny ones.
    pub fn small() -> Option<Self> {
        static GPU: LazyLock<Option<Gpu>> = LazyLock::new(|| {
            Gpu::with_limits(wgpu::Limits { max_storage_buffer_binding_size: 1 << 18, ..Default::default() })
        });
        Self::adapter().and_then(|_| GPU.clone())
    }

    fn adapter() -> Option<&'static wgpu::Adapter> {
        let adapter = ADAPTER.as_ref().inspect_err(|reason| crate::support::skip_without_adapter(reason)).ok()?;
        if adapter.get_info().backend == wgpu::Backend::Gl {
            take_turn();
        }
        Some(adapter)
    }

    pub fn with_limits(required_limits: wgpu::Limits) -> Option<Self> {
        // On OpenGL, dropping a device stops the others of its adapter from drawing.
        let adapter = Self::adapter().map(|_| new_adapter().unwrap())?;
        let required_features = adapter.features() & wgpu::Features::TIMESTAMP_QUERY;
        let descriptor = wgpu::DeviceDescriptor { required_limits, required_features, ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
        Some(Self { renderer: Renderer::new(&device, Target::new(FORMAT)).unwrap(), device, queue })
    }

    pub fn for_target(&self, target: Target) -> Self {
        Self { renderer: Renderer::new(&self.device, target).unwrap(), ..self.clone() }
    }

    /// With the shaders that a software driver gets, and with those that hardware does.
    pub fn in_both_shapes(&self) -> [Self; 2] {
        [self.clone(), Self { renderer: self.renderer.clone().with_other_shapes(), ..self.clone() }]
    }

    pub fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&Default::default())
    }

    pub fn finish(&self, encoder: wgpu::CommandEncoder) {
        let (done, finished) = std::sync::mpsc::channel();
        encoder.on_submitted_work_done(move || done.send(()).unwrap());
        self.queue.submit([encoder.finish()]);
        // Another test's thread may be the one that runs the callbacks.
        while finished.try_recv().is_err() {
            let _ = self.device.poll(wgpu::PollType::wait_indefinitely());
        }
    }

    pub fn texture(&self, format: wgpu::TextureFormat, sample_count: u32) -> wgpu::TextureView {
        let readable = if sample_count == 1 && format != DEPTH {
            wgpu::TextureUsages::COPY_SRC
        } else {
            wgpu::TextureUsages::empty()
        };
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: SIZE[0], height: SIZE[1], depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | readable,
            view_formats: &[],
        });
        texture.create_view(&Default::default())
    }

    pub fn buffer(&self, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false })
    }

    /// Runs the encoder, after `copy` has filled a buffer of `size` bytes.
    pub fn read(
        &self,
        mut encoder: wgpu::CommandEncoder,
        size: u64,
        copy: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer),
    ) -> Vec<u8> {
        let staging = self.buffer(size, wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST);
        copy(&mut encoder, &staging);
        encoder.map_buffer_on_submit(&staging, wgpu::MapMode::Read, .., |result| result.unwrap());
        self.finish(encoder);
        staging.get_mapped_range(..).unwrap().to_vec()
    }

    pub fn texels(&self, encoder: wgpu::CommandEncoder, view: &wgpu::TextureView) -> Vec<u8> {
        let texture = view.texture();
        let row = SIZE[0] * texture.format().block_copy_size(None).unwrap();
        self.read(encoder, (row * SIZE[1]).into(), |encoder, buffer| {
            let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(row), rows_per_image: None };
            encoder.copy_texture_to_buffer(
                texture.as_image_copy(),
                wgpu::TexelCopyBufferInfo { buffer, layout },
                texture.size(),
            );
        })
    }

    pub fn compute_pipeline(
        &self,
        source: &str,
        layouts: Option<&[Option<&wgpu::BindGroupLayout>]>,
    ) -> wgpu::ComputePipeline {
        let module = self.device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(source.into()),
        });
        let layout = layouts.map(|bind_group_layouts| {
            self.device
                .create_pipeline_layout(&wgpu::PipelineLayoutDescriptor { bind_group_layouts, ..Default::default() })
        });
        self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: None,
            layout: layout.as_ref(),
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        })
    }

    pub fn bind(&self, layout: &wgpu::BindGroupLayout, buffer: &wgpu::Buffer) -> wgpu::BindGroup {
        let entries = [wgpu::BindGroupEntry { binding: 0, resource: buffer.as_entire_binding() }];
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    }

    pub fn host(&self) -> Host {
        Host { view: View::new(&self.device, &self.renderer), uploaded: GpuScene::new(), gpu: self.clone() }
    }

    /// The picture of a scene that is uploaded afresh.
    pub fn picture(&self, scene: &Scene, camera: &Camera) -> Image {
        self.host().settled(scene, camera)
    }
}

/// A pass that clears to white, and its depth buffer to the given value.
pub fn begin<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
    resolve_target: Option<&wgpu::TextureView>,
    depth: Option<(&wgpu::TextureView, f32)>,
) -> wgpu::RenderPass<'a> {
    let store = wgpu::StoreOp::Store;
    let ops = wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color::WHITE), store };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target, ops })],
        depth_stencil_attachment: depth.map(|(view, clear)| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(clear), store }),
            stencil_ops: None,
        }),
        ..Default::default()
    })
}

pub struct Host {
    pub gpu: Gpu,
    pub uploaded: GpuScene,
    pub view: View,
}

impl Host {
    /// An encoder with the frame's compute passes in it, and what `prepare` said.
    pub fn try_prepare(
        &mut self,
        scene: &Scene,
        camera: &Camera,
        viewport: impl Into<Viewport>,
    ) -> (wgpu::CommandEncoder, Result<(), Error>) {
        let Gpu { device, queue, .. } = &self.gpu;
        let mut encoder = self.gpu.encoder();
        let synced = self.uploaded.sync(device, queue, scene);
        let result =
            synced.and_then(|_| self.view.prepare(device, queue, &mut encoder, &self.uploaded, camera, viewport));
        (encoder, result)
    }

    pub fn prepare(&mut self, scene: &Scene, camera: &Camera) -> wgpu::CommandEncoder {
        let (encoder, result) = self.try_prepare(scene, camera, SIZE);
        result.unwrap();
        encoder
    }

    pub fn draw(&self, mut encoder: wgpu::CommandEncoder) -> Image {
        let color = self.gpu.texture(FORMAT, 1);
        self.view.render(&mut begin(&mut encoder, &color, None, None));
        Image::from_rgba(SIZE, self.gpu.texels(encoder, &color)).unwrap()
    }

    pub fn frame(&mut self, scene: &Scene, camera: &Camera) -> Image {
        let encoder = self.prepare(scene, camera);
        self.draw(encoder)
    }

    /// Draws for as long as the view asks for it.
    pub fn settled(&mut self, scene: &Scene, camera: &Camera) -> Image {
        for _ in 0..5 {
            let picture = self.frame(scene, camera);
            if !self.view.needs_another_frame() {
                return picture;
            }
        }
        panic!("the view never settles: {:?}", self.view.stats());
    }

    pub fn stats(&self) -> Stats {
        self.view.stats().expect("a frame has finished")
    }

    /// The bits of both ends of every drawn segment, read as a host's own shader would.
    pub fn segments(&self) -> Vec<[u32; 6]> {
        let gpu = &self.gpu;
        let shader = "
            @group(1) @binding(0) var<storage, read_write> out: array<array<u32, 6>>;
            @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
                // The bits are inverted, so that no segment is all zeros.
                if id.x < splinecast_segment_count() && splinecast_segment(id.x).drawn {
                    let segment = splinecast_segment(id.x);
                    let a = ~bitcast<vec3u>(segment.start);
                    let b = ~bitcast<vec3u>(segment.end);
                    out[id.x] = array(a.x, a.y, a.z, b.x, b.y, b.z);
                }
            }";
        let ty = wgpu::BindingType::Buffer {
            ty: wgpu::BufferBindingType::Storage { read_only: false },
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let entries =
            [wgpu::BindGroupLayoutEntry { binding: 0, visibility: wgpu::ShaderStages::COMPUTE, ty, count: None }];
        let own =
            gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries });
        let pipeline = gpu.compute_pipeline(
            &(gpu.renderer.vertex_wgsl(0) + shader),
            Some(&[Some(gpu.renderer.vertex_layout()), Some(&own)]),
        );
        let mut segments = Vec::new();
        for batch in self.view.vertex_batches() {
            let size = 24 * u64::from(batch.capacity());
            let out = gpu.buffer(size, wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC);
            let mut encoder = gpu.encoder();
            let mut pass = encoder.begin_compute_pass(&Default::default());
            pass.set_pipeline(&pipeline);
            pass.set_bind_group(0, batch.bind_group(), &[]);
            pass.set_bind_group(1, &gpu.bind(&own, &out), &[]);
            pass.dispatch_workgroups(batch.capacity().div_ceil(64), 1, 1);
            drop(pass);
            let bytes =
                gpu.read(encoder, size, |encoder, staging| encoder.copy_buffer_to_buffer(&out, 0, staging, 0, size));
            let rows = bytes.chunks_exact(24).map(bytemuck::pod_read_unaligned::<[u32; 6]>);
            segments.extend(rows.filter(|row| row[0] != 0).map(|row| row.map(|bits| !bits)));
        }
        segments
    }

    /// Both ends of every drawn segment, in the world.
    pub fn world_segments(&self) -> Vec<[[f64; 3]; 2]> {
        let origin = self.view.origin();
        let world = |bits: &[u32]| std::array::from_fn(|axis| origin[axis] + f64::from(f32::from_bits(bits[axis])));
        self.segments().iter().map(|ends| [world(&ends[..3]), world(&ends[3..])]).collect()
    }
}

/// The sum of darkness over a picture, in pixels.
pub fn ink(image: &Image) -> f64 {
    image.data().chunks_exact(4).map(|pixel| 1.0 - f64::from(pixel[1]) / 255.0).sum()
}

/// No channel of any pixel differs by more than `levels`, and the picture is not blank.
#[track_caller]
pub fn assert_same(a: &Image, b: &Image, levels: u8, context: &str) {
    assert!(ink(a) > 20.0, "{context}: the picture is blank");
    crate::support::assert_same_pixels(b, a, levels, context);
}
