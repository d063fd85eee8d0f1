//! The strands in vello, vello_gpu and vello_cpu.

use kurbo::{Affine, BezPath, Cap, PathEl, Point, Stroke};
use splinecast::{Image, gpu::wgpu};
use vello::peniko::Color;

use crate::{
    common::workloads::{INK, SIZE, WIDTH},
    frame::{self, COLOR},
    offscreen::Harness,
};

fn paths(cubics: &[[[f64; 2]; 4]]) -> impl Iterator<Item = BezPath> {
    let points = cubics.iter().map(|cubic| cubic.map(|[x, y]| Point::new(x, y)));
    points.map(|[a, b, c, d]| BezPath::from_vec(vec![PathEl::MoveTo(a), PathEl::CurveTo(b, c, d)]))
}

fn style() -> (Stroke, Color) {
    let [red, green, blue, alpha] = INK.to_array();
    (Stroke::new(WIDTH.into()).with_caps(Cap::Butt), Color::from_rgba8(red, green, blue, alpha))
}

/// Encodes the strands once, and places them anew in each frame.
pub struct Vello<'a> {
    gpu: &'a Harness,
    renderer: vello::Renderer,
    strands: vello::Scene,
    placed: vello::Scene,
    pub target: wgpu::TextureView,
}

impl<'a> Vello<'a> {
    pub fn new(gpu: &'a Harness, cubics: &[[[f64; 2]; 4]]) -> Self {
        let options =
            vello::RendererOptions { antialiasing_support: vello::AaSupport::area_only(), ..Default::default() };
        let ((stroke, color), mut strands) = (style(), vello::Scene::new());
        paths(cubics).for_each(|path| strands.stroke(&stroke, Affine::IDENTITY, color, None, &path));
        Self {
            gpu,
            renderer: vello::Renderer::new(&gpu.device, options).expect("vello runs on this adapter"),
            strands,
            placed: vello::Scene::new(),
            target: frame::target(
                gpu,
                SIZE,
                COLOR,
                1,
                wgpu::TextureUsages::STORAGE_BINDING | wgpu::TextureUsages::COPY_SRC,
            ),
        }
    }

    pub fn frame(&mut self, pixel_from_world: Affine) {
        self.placed.reset();
        self.placed.append(&self.strands, Some(pixel_from_world));
        let ([width, height], antialiasing_method) = (SIZE, vello::AaConfig::Area);
        let parameters = vello::RenderParams { base_color: Color::WHITE, width, height, antialiasing_method };
        let drawn =
            self.renderer.render_to_texture(&self.gpu.device, &self.gpu.queue, &self.placed, &self.target, &parameters);
        drawn.expect("vello draws");
        frame::finish(self.gpu, frame::encoder(self.gpu)).expect("the device works");
    }
}

/// Strokes the strands on the CPU in each frame, and fills their strips on the GPU.
pub struct VelloGpu<'a> {
    gpu: &'a Harness,
    renderer: vello_gpu::Renderer,
    resources: vello_gpu::Resources,
    scene: vello_gpu::Scene,
    paths: Vec<BezPath>,
    depth: wgpu::TextureView,
    pub target: wgpu::TextureView,
}

const RENDER_SIZE: vello_gpu::RenderSize = vello_gpu::RenderSize { width: SIZE[0] as u16, height: SIZE[1] as u16 };

impl<'a> VelloGpu<'a> {
    pub fn new(gpu: &'a Harness, cubics: &[[[f64; 2]; 4]]) -> Self {
        let vello_gpu::RenderSize { width, height } = RENDER_SIZE;
        let (renderer, resources) =
            vello_gpu::Renderer::new(&gpu.device, &vello_gpu::RenderTargetConfig { format: COLOR, width, height });
        Self {
            gpu,
            renderer,
            resources,
            scene: vello_gpu::Scene::new(width, height),
            paths: paths(cubics).collect(),
            depth: vello_gpu::Renderer::create_depth_texture_view(&gpu.device, &RENDER_SIZE),
            target: frame::target(gpu, SIZE, COLOR, 1, wgpu::TextureUsages::COPY_SRC),
        }
    }

    pub fn frame(&mut self, pixel_from_world: Affine) {
        let (stroke, color) = style();
        self.scene.reset();
        self.scene.set_transform(pixel_from_world);
        self.scene.set_stroke(stroke);
        self.scene.set_paint(color);
        self.paths.iter().for_each(|path| self.scene.stroke_path(path));
        let mut encoder = frame::encoder(self.gpu);
        let drawn = self.renderer.render(
            &self.scene,
            &mut self.resources,
            &self.gpu.device,
            &self.gpu.queue,
            &mut encoder,
            &RENDER_SIZE,
            &self.target,
            Some(&self.depth),
            &vello_gpu::TextureBindings::new(),
            vello_gpu::TargetInit::Clear(vello_gpu::ClearSettings::Viewport { color: Color::WHITE }),
        );
        drawn.expect("vello_gpu draws");
        frame::finish(self.gpu, encoder).expect("the device works");
    }
}

pub struct VelloCpu {
    context: vello_cpu::RenderContext,
    resources: vello_cpu::Resources,
    paths: Vec<BezPath>,
    pixmap: vello_cpu::Pixmap,
}

impl VelloCpu {
    pub fn new(cubics: &[[[f64; 2]; 4]]) -> Self {
        let [width, height] = SIZE.map(|side| side as u16);
        let settings =
            vello_cpu::RenderSettings { num_threads: rayon::current_num_threads() as u16, ..Default::default() };
        Self {
            context: vello_cpu::RenderContext::new_with(width, height, settings),
            resources: vello_cpu::Resources::new(),
            paths: paths(cubics).collect(),
            pixmap: vello_cpu::Pixmap::new(width, height),
        }
    }

    pub fn frame(&mut self, pixel_from_world: Affine) {
        let (stroke, color) = style();
        self.context.reset();
        self.context.set_transform(pixel_from_world);
        self.context.set_stroke(stroke);
        self.context.set_paint(color);
        self.paths.iter().for_each(|path| self.context.stroke_path(path));
        self.context.flush();
        let target_init = vello_cpu::TargetInit::Clear(Color::WHITE);
        let settings = vello_cpu::RasterizerSettings { target_init, ..Default::default() };
        self.context.render_with(&mut self.pixmap, &mut self.resources, settings);
    }

    pub fn picture(&self) -> Image {
        Image::from_rgba(SIZE, self.pixmap.data_as_u8_slice().to_vec()).expect("the sizes agree")
    }
}
