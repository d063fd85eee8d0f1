//! The egui widget, in frames that egui-wgpu draws off screen.

#![cfg(feature = "egui")]

mod support;

use egui::{Event, Modifiers, MouseWheelUnit, PointerButton, Pos2, RawInput, Rect, Ui, UiBuilder, pos2, vec2};
use egui_wgpu::{RenderState, RendererOptions, ScreenDescriptor};
use splinecast::{
    Backend, Color, Curve, DrawOptions, Error, Headless, Image, Raster, Scene, Stroke,
    gpu::{Gpu, GpuOptions, wgpu},
    widget::{Canvas, CanvasResponse},
};

const SIZE: [u32; 2] = [256, 128];
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
const RED: Color = Color::rgb(255, 0, 0);

/// An application with two canvases side by side.
struct App {
    gpu: Gpu,
    state: RenderState,
    context: egui::Context,
    canvases: [Canvas; 2],
    scene: Scene,
    wants_a_frame: bool,
}

fn device() -> Option<(Gpu, RenderState)> {
    let gpu = Gpu::open(&GpuOptions::default()).inspect_err(|error| support::skip_without_adapter(error)).ok()?;
    let renderer = egui_wgpu::Renderer::new(&gpu.device, FORMAT, RendererOptions::PREDICTABLE);
    let state = RenderState {
        adapter: gpu.adapter.clone(),
        available_adapters: Vec::new(),
        instance: wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env()),
        device: gpu.device.clone(),
        queue: gpu.queue.clone(),
        target_format: FORMAT,
        renderer: egui::mutex::RwLock::new(renderer).into(),
    };
    Some((gpu, state))
}

impl App {
    /// A red line crosses in front of a blue one that comes later.
    fn new() -> Option<Self> {
        let ((gpu, state), mut scene) = (device()?, Scene::new());
        for (points, color) in [([[-2, 0, 1], [2, 0, 1]], RED), ([[0, -3, -1], [0, 3, -1]], Color::rgb(0, 0, 255))] {
            scene.add(Curve::polyline(points).unwrap(), Stroke::pixels(8.0).with_color(color)).unwrap();
        }
        Some(Self { gpu, state, context: Default::default(), canvases: Default::default(), scene, wants_a_frame: true })
    }

    fn frame(&mut self, events: Vec<Event>) -> (Vec<Result<CanvasResponse, Error>>, egui::FullOutput) {
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(256.0, 128.0)));
        let mut shown = Vec::new();
        let mut output = self.context.run_ui(RawInput { events, screen_rect, ..Default::default() }, |ui| {
            let half = |ui: &mut Ui, left| {
                ui.new_child(UiBuilder::new().max_rect(Rect::from_min_size(pos2(left, 0.0), vec2(128.0, 128.0))))
            };
            let halves = self.canvases.iter_mut().zip([0.0, 128.0]);
            shown = halves.map(|(canvas, left)| canvas.show(&mut half(ui, left), &self.state, &self.scene)).collect();
        });
        output.textures_delta.clear();
        self.wants_a_frame = output.viewport_output.values().any(|viewport| viewport.repaint_delay.as_secs() < 60);
        self.gpu.wait().ok();
        if self.canvases.iter().any(Canvas::is_behind) {
            std::thread::sleep(std::time::Duration::from_millis(100));
        }
        (shown, output)
    }

    /// Runs frames until egui wants no more, and gives the last one's picture.
    fn settle(&mut self) -> Image {
        let mut frames = (0..200).filter_map(|_| Some(self.frame(Vec::new())).filter(|_| !self.wants_a_frame));
        let (shown, output) = frames.next().expect("it comes to rest");
        shown.into_iter().for_each(|shown| drop(shown.unwrap()));

        let (Gpu { device, queue, .. }, [width, height]) = (&self.gpu, SIZE);
        let texture = device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: FORMAT,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
            view_formats: &[],
        });
        let (meshes, mut encoder) =
            (self.context.tessellate(output.shapes, 1.0), device.create_command_encoder(&Default::default()));
        let (screen, mut renderer) =
            (ScreenDescriptor { size_in_pixels: SIZE, pixels_per_point: 1.0 }, self.state.renderer.write());
        renderer.update_buffers(device, queue, &mut encoder, &meshes, &screen);
        let view = &texture.create_view(&Default::default());
        let target =
            wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops: Default::default() };
        let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(target)],
            ..Default::default()
        });
        renderer.render(&mut pass.forget_lifetime(), &meshes, &screen);

        let (size, usage) = ((4 * width * height).into(), wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ);
        let buffer =
            &device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false });
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * width), ..Default::default() };
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer, layout },
            texture.size(),
        );
        encoder.map_buffer_on_submit(buffer, wgpu::MapMode::Read, .., Result::unwrap);
        queue.submit([encoder.finish()]);
        self.gpu.wait().unwrap();
        Image::from_rgba(SIZE, buffer.get_mapped_range(..).unwrap().to_vec()).unwrap()
    }

    /// Each half shows what the CPU draws with its canvas's camera.
    #[track_caller]
    fn expect_pictures(&mut self) {
        let both = self.settle();
        for (side, canvas) in self.canvases.iter().enumerate() {
            let half = both.data().chunks(4 * 128).skip(side).step_by(2).flatten().copied().collect();
            let cpu = Headless::cpu().with_options(canvas.options.clone());
            let expected = cpu.render(&self.scene, &canvas.camera().unwrap(), [128, 128]).unwrap();
            let half = Image::from_rgba([128, 128], half).unwrap();
            if canvas.backend == Backend::Cpu {
                support::assert_same_pixels(&half, &expected, 0, format!("canvas {side}"));
            }
            assert!(half.compare(&expected, 96).is_match(), "canvas {side}");
        }
    }
}

fn button(pos: Pos2, pressed: bool) -> Event {
    Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers: Modifiers::NONE }
}

#[test]
fn two_canvases_have_depth_and_are_navigated_and_picked_apart() {
    let Some(mut app) = App::new() else { return };
    app.canvases[1].options = DrawOptions::default().with_raster(Raster::Triangles).with_background(Color::BLACK);
    app.expect_pictures();
    let framed = app.canvases.each_ref().map(Canvas::camera);

    let (from, to) = (pos2(10.0, 10.0), pos2(20.0, 14.0));
    let (shown, _) = app.frame(vec![button(from, true), Event::PointerMoved(to), button(to, false)]);
    assert!(app.canvases[0].camera() != framed[0] && app.canvases[1].camera() == framed[1], "a drag within one frame");
    assert!(shown[0].as_ref().unwrap().clicked.is_none());
    let (unit, delta, modifiers) = (MouseWheelUnit::Line, vec2(0.0, 1.0), Modifiers::NONE);
    let wheel = Event::MouseWheel {
        unit,
        delta,
        modifiers,
        phase: egui::TouchPhase::Move,
        source: egui::MouseWheelSource::Wheel,
    };
    app.frame(vec![Event::PointerMoved(pos2(190.0, 60.0)), wheel]);
    assert_ne!(app.canvases[1].camera(), framed[1]);
    app.expect_pictures();

    let [x, y] = app.canvases[1].camera().unwrap().project([0.0, 2.0, -1.0], [128, 128]).unwrap().unwrap();
    let (place, blue) = (pos2(128.0 + x as f32, y as f32), app.scene.id_at(1));
    let (shown, _) = app.frame(vec![button(place, true), button(place, false)]);
    let clicked = shown.iter().map(|shown| shown.as_ref().unwrap().clicked.map(|hit| hit.curve()));
    assert_eq!(clicked.collect::<Vec<_>>(), [None, blue]);
    app.settle();
    assert_eq!(app.canvases.each_ref().map(|canvas| canvas.hovered().map(|hit| hit.curve())), [None, blue]);

    let tessellations = |app: &App| app.canvases[1].view().unwrap().stats().unwrap().tessellation_number();
    let before = tessellations(&app);
    app.frame(vec![Event::PointerMoved(pos2(130.0, 2.0))]);
    app.settle();
    assert!(app.canvases[1].hovered().is_none() && tessellations(&app) == before);
    app.scene.remove(blue.unwrap()).unwrap();
    app.expect_pictures();
}

#[test]
fn errors_last_as_long_as_their_cause() {
    let Some(mut app) = App::new() else { return };
    app.canvases[0].options = DrawOptions::default().with_color_by("speed");
    for _ in 0..3 {
        assert!(matches!(app.frame(Vec::new()).0[..], [Err(Error::UnknownValue { .. }), Ok(_)]));
    }
    app.canvases[0].options = DrawOptions::default();
    app.expect_pictures();

    app.gpu.device.destroy();
    app.scene.set_stroke(app.scene.id_at(0).unwrap(), Stroke::pixels(3.0)).unwrap();
    assert!(app.frame(Vec::new()).0.iter().all(|shown| matches!(shown, Err(Error::DeviceLost { .. }))));
    (app.gpu, app.state) = device().unwrap();
    app.expect_pictures();
}

#[test]
fn a_canvas_on_the_cpu_comes_to_rest_on_the_headless_picture_and_picks() {
    let Some(mut app) = App::new() else { return };
    app.canvases[0].backend = Backend::Cpu;
    app.canvases[1].backend = Backend::Auto;
    app.expect_pictures();
    let is_software = app.gpu.adapter.get_info().device_type == wgpu::DeviceType::Cpu;
    assert_eq!(app.canvases.each_ref().map(|canvas| canvas.view().is_none()), [true, is_software]);

    app.frame(vec![button(pos2(10.0, 10.0), true)]);
    for step in 1..5u8 {
        app.frame(vec![Event::PointerMoved(pos2(10.0 + 5.0 * f32::from(step), 14.0))]);
    }
    app.frame(vec![button(pos2(30.0, 14.0), false)]);
    app.canvases[1].options = DrawOptions::default().with_raster(Raster::Triangles);
    app.expect_pictures();
    assert!(app.canvases[1].view().is_some(), "only the driver draws triangles");

    let [x, y] = app.canvases[0].camera().unwrap().project([0.0, 2.0, -1.0], [128, 128]).unwrap().unwrap();
    app.frame(vec![Event::PointerMoved(pos2(x as f32, y as f32))]);
    assert_eq!(app.canvases[0].hovered().map(|hit| hit.curve()), app.scene.id_at(1));

    app.canvases[0].options = DrawOptions::default().with_color_by("speed");
    let has_failed = |app: &mut App| matches!(app.frame(Vec::new()).0[0], Err(Error::UnknownValue { .. }));
    assert!((0..200).any(|_| has_failed(&mut app)));
}

#[test]
fn a_scene_that_the_device_cannot_hold_is_drawn_headless_until_it_shrinks() {
    let Some(mut app) = App::new() else { return };
    let required_limits = wgpu::Limits { max_storage_buffer_binding_size: 1 << 16, ..Default::default() };
    let descriptor = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
    (app.gpu.device, app.gpu.queue) = pollster::block_on(app.gpu.adapter.request_device(&descriptor)).unwrap();
    (app.state.device, app.state.queue) = (app.gpu.device.clone(), app.gpu.queue.clone());
    app.state.renderer =
        egui::mutex::RwLock::new(egui_wgpu::Renderer::new(&app.gpu.device, FORMAT, RendererOptions::PREDICTABLE))
            .into();
    app.canvases[1].backend = Backend::Auto;
    let small = app.scene.clone();
    // Together their widths outgrow a binding.
    for step in 0..8u8 {
        let line = Curve::polyline([[-2.0, 0.3 * f64::from(step), 0.0], [2.0, 2.5, 0.0]]).unwrap();
        app.scene.add(line, Stroke::pixels(1.0).with_widths(&[2.0 + f32::from(step); 3000])).unwrap();
    }
    app.expect_pictures();
    assert!(app.canvases[0].view().is_none());
    app.scene = small;
    app.expect_pictures();
    assert!(app.canvases[0].view().is_some());
}
