//! One scene, drawn into a texture that egui can show.

use egui::TextureId;
use egui_wgpu::RenderState;
use wgpu::{TextureFormat, TextureUsages};

use crate::{
    Camera, DepthDirection, DrawOptions, Error, Image, Lines, Raster, Scene, Viewport,
    gpu::{GpuScene, Renderer, Target, View, guard::guarded},
};

/// egui takes textures as sRGB values, and blends those, as PNG output does.
const COLOR: TextureFormat = TextureFormat::Rgba8Unorm;
const DEPTH: TextureFormat = TextureFormat::Depth32Float;

/// What all the canvases of one egui renderer share.
#[derive(Clone)]
pub struct Renderers {
    flat: Renderer,
    deep: Renderer,
}

impl Renderers {
    pub fn of(state: &RenderState) -> Result<Self, Error> {
        let resources = &mut state.renderer.write().callback_resources;
        if let Some(known) = resources.get::<Self>() {
            return Ok(known.clone());
        }
        let flat = Renderer::new(&state.device, Target::new(COLOR))?;
        let deep = Renderer::new(&state.device, Target::new(COLOR).with_depth(DEPTH, DepthDirection::Reversed))?;
        resources.insert(Self { flat: flat.clone(), deep: deep.clone() });
        Ok(Self { flat, deep })
    }
}

/// What a layer's picture depends on, besides its scene and the layer below.
#[derive(Clone, PartialEq)]
pub struct Inputs {
    pub camera: Camera,
    pub viewport: Viewport,
    pub options: DrawOptions,
    #[cfg(all(feature = "io", feature = "raster"))]
    pub context: crate::picture::Context,
}

impl Inputs {
    /// They have no context.
    pub fn new(camera: Camera, viewport: Viewport, options: &DrawOptions) -> Self {
        Self {
            camera,
            viewport,
            options: options.clone(),
            #[cfg(all(feature = "io", feature = "raster"))]
            context: Default::default(),
        }
    }

    /// Whether they differ in nothing but their options.
    pub fn has_view_of(&self, other: &Self) -> bool {
        #[cfg(all(feature = "io", feature = "raster"))]
        if self.context != other.context {
            return false;
        }
        self.camera == other.camera && self.viewport == other.viewport
    }

    /// Tiles order strokes by depth themselves.
    fn needs_depth_buffer(&self) -> bool {
        !self.camera.is_flat() && (self.options.lines == Lines::Native || self.options.raster == Raster::Triangles)
    }
}

pub struct Layer {
    state: RenderState,
    renderers: Renderers,
    pub uploaded: GpuScene,
    pub view: View,
    has_depth: bool,
    surface: Option<Surface>,
    /// `None` if it has to be drawn again.
    pub drawn: Option<Inputs>,
    /// The scene as it was last drawn, and how that went.
    scene: Scene,
    pub outcome: Result<(), Error>,
}

/// A texture, with the id that egui knows it by.
struct Surface {
    state: RenderState,
    id: TextureId,
    color: wgpu::TextureView,
    depth: Option<wgpu::TextureView>,
}

impl Drop for Surface {
    fn drop(&mut self) {
        self.state.renderer.write().free_texture(&self.id);
    }
}

impl Surface {
    fn new(state: &RenderState, [width, height]: [u32; 2], has_depth: bool) -> Result<Self, Error> {
        let texture = |format: TextureFormat, usage: TextureUsages| -> wgpu::TextureView {
            let descriptor = wgpu::TextureDescriptor {
                label: Some("splinecast canvas"),
                size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format,
                usage: usage | TextureUsages::RENDER_ATTACHMENT,
                view_formats: &[],
            };
            state.device.create_texture(&descriptor).create_view(&Default::default())
        };
        let shown = TextureUsages::COPY_SRC | TextureUsages::COPY_DST | TextureUsages::TEXTURE_BINDING;
        let (color, depth) = guarded(&state.device, || {
            Ok((texture(COLOR, shown), has_depth.then(|| texture(DEPTH, TextureUsages::empty()))))
        })?;
        let id = state.renderer.write().register_native_texture(&state.device, &color, wgpu::FilterMode::Nearest);
        Ok(Self { state: state.clone(), id, color, depth })
    }

    fn size(&self) -> [u32; 2] {
        [self.color.texture().width(), self.color.texture().height()]
    }
}

impl Layer {
    pub fn new(state: &RenderState, renderers: &Renderers) -> Self {
        Self {
            state: state.clone(),
            renderers: renderers.clone(),
            uploaded: GpuScene::new(),
            view: View::new(&state.device, &renderers.flat),
            has_depth: false,
            surface: None,
            drawn: None,
            scene: Scene::new(),
            outcome: Ok(()),
        }
    }

    pub fn texture(&self) -> Option<TextureId> {
        self.surface.as_ref().map(|surface| surface.id)
    }

    pub fn shows(&self, scene: &Scene, inputs: &Inputs) -> bool {
        let is_same = match scene.changes_since(&self.scene) {
            Some(mut changes) => changes.next().is_none(),
            None => scene.is_empty() && self.scene.is_empty(),
        };
        is_same && self.drawn.as_ref() == Some(inputs)
    }

    /// Draws the scene over a copy of the layer below, or else on the background.
    pub fn draw(&mut self, encoder: &mut wgpu::CommandEncoder, scene: &Scene, inputs: Inputs, below: Option<&Self>) {
        self.outcome = self.try_draw(encoder, scene, &inputs, below.and_then(|below| below.surface.as_ref()));
        (self.scene, self.drawn) = (scene.clone(), Some(inputs));
    }

    /// Takes the picture that has been painted of a scene.
    pub fn show(&mut self, picture: Result<Image, Error>, scene: &Scene, inputs: &Inputs) {
        self.outcome = self.try_show(picture, inputs);
        self.scene = scene.clone();
        self.drawn = Some(inputs.clone());
    }

    fn try_show(&mut self, picture: Result<Image, Error>, inputs: &Inputs) -> Result<(), Error> {
        let size @ [width, height] = inputs.viewport.size();
        let kept = self.surface.take().filter(|surface| surface.size() == size);
        let surface = self.surface.insert(kept.map_or_else(|| Surface::new(&self.state, size, false), Ok)?);
        // A failure clears the picture, as it does on the GPU.
        let (mut texels, outcome) = match picture {
            Ok(image) => (image.into_data(), Ok(())),
            Err(error) => (inputs.options.background.to_array().repeat(width as usize * height as usize), Err(error)),
        };
        for texel in texels.as_chunks_mut::<4>().0.iter_mut().filter(|texel| texel[3] < u8::MAX) {
            *texel = egui::Color32::from_rgba_unmultiplied(texel[0], texel[1], texel[2], texel[3]).to_array();
        }
        let texture = surface.color.texture();
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(4 * width), rows_per_image: None };
        guarded(&self.state.device, || {
            self.state.queue.write_texture(texture.as_image_copy(), &texels, layout, texture.size());
            outcome
        })
    }

    fn try_draw(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        scene: &Scene,
        inputs: &Inputs,
        below: Option<&Surface>,
    ) -> Result<(), Error> {
        let (RenderState { device, queue, .. }, size) = (&self.state, inputs.viewport.size());
        // An overlay's triangles keep their order.
        let has_depth = below.is_none() && inputs.needs_depth_buffer();
        if std::mem::replace(&mut self.has_depth, has_depth) != has_depth {
            self.view = View::new(device, if has_depth { &self.renderers.deep } else { &self.renderers.flat });
            self.surface = None;
        }
        let kept = self.surface.take().filter(|surface| surface.size() == size);
        let surface = self.surface.insert(kept.map_or_else(|| Surface::new(&self.state, size, has_depth), Ok)?);

        self.view.set_options(inputs.options.clone());
        let synced = self.uploaded.sync(device, queue, scene);
        let prepared = self.view.prepare(device, queue, encoder, &self.uploaded, &inputs.camera, inputs.viewport);
        let load: wgpu::LoadOp<wgpu::Color> = if let Some(below) = below {
            let (from, to) = (below.color.texture(), surface.color.texture());
            encoder.copy_texture_to_texture(from.as_image_copy(), to.as_image_copy(), from.size());
            wgpu::LoadOp::Load
        } else {
            let [r, g, b, a] = inputs.options.background.to_array().map(|channel| f64::from(channel) / 255.0);
            wgpu::LoadOp::Clear(wgpu::Color { r: r * a, g: g * a, b: b * a, a })
        };
        let depth_ops = Some(wgpu::Operations { load: wgpu::LoadOp::Clear(0.0), store: wgpu::StoreOp::Discard });
        let depth = surface.depth.as_ref();
        // After a failure the pass still clears the picture.
        self.view.render(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("splinecast canvas"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &surface.color,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
            })],
            depth_stencil_attachment: depth.map(|view| wgpu::RenderPassDepthStencilAttachment {
                view,
                depth_ops,
                stencil_ops: None,
            }),
            ..Default::default()
        }));
        synced.and(prepared)
    }
}
