//! Draws a tessellation's pages with a triangle or a quad for each segment, or with native lines.

use std::mem::offset_of;

use wgpu::util::DeviceExt;

use super::{
    Target,
    buffer::{INDIRECT, buffer},
    commands::{Commands, Dispatch, Workgroups},
    draw::{Arguments, Draw, render_state},
    layout::{DrawArgs, PART_NEEDS_NEIGHBOURS, SEGMENTS_PER_INSTANCE, STROKE_OPAQUE},
    pipelines::Pipelines,
    shaders::{Shader, Switch, TRIANGLES_DRAW_ARGS, TRIANGLES_LINES, TRIANGLES_STROKE},
    tessellate::EmittedPage,
    upload::Chunk,
};
use crate::{DrawOptions, Error, Lines};

/// What a draw shows.
#[derive(Clone, Copy, PartialEq)]
enum Layer {
    /// The depth of the fully covered pixels of opaque strokes. It goes first, so that all colour can
    /// follow in scene order.
    Depth,
    Color,
    /// The crosses that native lines leave out.
    Crosses,
    VertexMarks,
}

/// The buffers of one view's draws. Each is made when it is first needed.
#[derive(Debug, Default)]
pub struct Triangles {
    /// Two triangles for each quad of an instance.
    quad_indices: Option<wgpu::Buffer>,
    /// For each page.
    draw_args: Vec<wgpu::Buffer>,
    /// The tile rasteriser's, if these are to draw only where it falls short.
    pub progress: Option<wgpu::Buffer>,
}

impl Triangles {
    /// The draws of each page. `commands` gets the pass that writes their arguments.
    pub fn prepare(
        &mut self,
        device: &wgpu::Device,
        pipelines: &Pipelines,
        commands: &mut Commands,
        pages: &[EmittedPage<'_>],
        target: &Target,
        options: &DrawOptions,
    ) -> Result<Vec<Vec<Draw>>, Error> {
        self.draw_args
            .resize_with(pages.len(), || buffer(device, "draw arguments", size_of::<DrawArgs>() as u64, INDIRECT));
        let no_lists = || buffer(device, "no lists", 0, wgpu::BufferUsages::STORAGE);
        let progress = self.progress.clone().unwrap_or_else(no_lists);
        let (mut all, mut dispatches): (Vec<Vec<Draw>>, Vec<Dispatch>) = (Vec::new(), Vec::new());
        for (page, draw_args) in pages.iter().zip(&self.draw_args) {
            let (mut draws, mut needs_arguments): (Vec<Draw>, bool) = (Vec::new(), false);
            for layer in layers(page.chunk, target, options) {
                let native = options.lines == Lines::Native && matches!(layer, Layer::Depth | Layer::Color);
                let shader: &Shader = if native { &TRIANGLES_LINES } else { &TRIANGLES_STROKE };
                let switches = [&switches(layer, page.chunk, target)[..], &[page.direct_switch()]].concat();
                let topology =
                    if native { wgpu::PrimitiveTopology::LineList } else { wgpu::PrimitiveTopology::TriangleList };
                let state = render_state(target, topology, layer == Layer::Depth);
                let (pipeline, layout) = pipelines.render(device, shader, &switches, state)?;
                let arguments: Arguments = if native {
                    let (buffer, offset) = page.line_list();
                    Arguments::Indirect(buffer, offset)
                } else if layer == Layer::VertexMarks || page.chunk.any_part_has(PART_NEEDS_NEIGHBOURS) {
                    let indices = self.quad_indices.get_or_insert_with(|| quad_indices(device));
                    Arguments::Indexed(draw_args.clone(), offset_of!(DrawArgs, quads), indices.clone())
                } else {
                    Arguments::Indirect(draw_args.clone(), offset_of!(DrawArgs, triangles))
                };
                needs_arguments |= !native;
                draws.push(Draw { pipeline, bind_group: layout.bind(device, &page.buffers), arguments });
            }
            if needs_arguments {
                let buffers = [&page.buffers[..], &[("draw_args", draw_args), ("progress", &progress)]].concat();
                let stage = (&TRIANGLES_DRAW_ARGS, "main");
                dispatches.push(pipelines.dispatch(device, stage, &[], &buffers, Workgroups::Direct(1))?);
            }
            all.push(draws);
        }
        commands.compute("draw arguments", None, vec![dispatches]);
        Ok(all)
    }
}

fn layers(chunk: &Chunk, target: &Target, options: &DrawOptions) -> impl Iterator<Item = Layer> {
    let wanted = [
        (Layer::Depth, target.depth_format.is_some() && target.depth_writes && chunk.any_part_has(STROKE_OPAQUE)),
        (Layer::Color, true),
        (Layer::Crosses, options.lines == Lines::Native && chunk.any_part_has(PART_NEEDS_NEIGHBOURS)),
        (Layer::VertexMarks, options.vertex_marks),
    ];
    wanted.into_iter().filter_map(|(layer, needed)| needed.then_some(layer))
}

fn switches(layer: Layer, chunk: &Chunk, target: &Target) -> [(&'static str, Switch); 7] {
    let marks = layer == Layer::VertexMarks;
    let flags = [
        ("MEASURED", !marks && chunk.measured),
        ("OVERLAPS", !marks && chunk.any_part_has(PART_NEEDS_NEIGHBOURS)),
        ("MARKS", marks),
        ("CROSSES_ONLY", layer == Layer::Crosses),
        ("DEPTH_ONLY", layer == Layer::Depth),
        ("MULTISAMPLED", target.sample_count > 1),
        ("LINEAR_OUTPUT", target.linear),
    ];
    flags.map(|(name, on)| (name, Switch::Flag(on)))
}

fn quad_indices(device: &wgpu::Device) -> wgpu::Buffer {
    let indices: Vec<u16> =
        (0..SEGMENTS_PER_INSTANCE as u16).flat_map(|quad| [0, 1, 2, 2, 1, 3].map(|corner| 4 * quad + corner)).collect();
    device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
        label: Some("splinecast quad indices"),
        contents: bytemuck::cast_slice(&indices),
        usage: wgpu::BufferUsages::INDEX,
    })
}
