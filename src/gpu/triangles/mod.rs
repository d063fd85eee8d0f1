//! Draws a page of plain strokes with a triangle for each segment, or any page with native lines.

use super::{
    Target,
    draw::{Arguments, Draw, render_state},
    layout::{STROKE_CROSSES, STROKE_OPAQUE},
    pipelines::Pipelines,
    shaders::{Switch, TRIANGLES_LINES, TRIANGLES_STROKE},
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

pub fn draws(
    device: &wgpu::Device,
    pipelines: &Pipelines,
    page: &EmittedPage<'_>,
    target: &Target,
    options: &DrawOptions,
) -> Result<Vec<Draw>, Error> {
    let draw = |layer: Layer| -> Result<Draw, Error> {
        let is_native = options.lines == Lines::Native && matches!(layer, Layer::Depth | Layer::Color);
        let (shader, topology, (buffer, offset)) = if is_native {
            (&TRIANGLES_LINES, wgpu::PrimitiveTopology::LineList, page.line_list())
        } else {
            (&TRIANGLES_STROKE, wgpu::PrimitiveTopology::TriangleList, page.triangles())
        };
        let switches = [&switches(layer, page.chunk, target)[..], &[page.direct_switch()]].concat();
        let state = render_state(target, topology, layer == Layer::Depth);
        let (pipeline, layout) = pipelines.render(device, shader, &switches, state)?;
        let bind_group = layout.bind(device, &page.buffers);
        Ok(Draw { pipeline, bind_group, arguments: Arguments::Indirect(buffer, offset) })
    };
    layers(page.chunk, target, options).map(draw).collect()
}

fn layers(chunk: &Chunk, target: &Target, options: &DrawOptions) -> impl Iterator<Item = Layer> {
    let wanted = [
        (Layer::Depth, target.depth_format.is_some() && target.depth_writes && chunk.any_part_has(STROKE_OPAQUE)),
        (Layer::Color, true),
        (Layer::Crosses, options.lines == Lines::Native && chunk.any_part_has(STROKE_CROSSES)),
        (Layer::VertexMarks, options.vertex_marks),
    ];
    wanted.into_iter().filter_map(|(layer, needed)| needed.then_some(layer))
}

fn switches(layer: Layer, chunk: &Chunk, target: &Target) -> [(&'static str, Switch); 7] {
    let marks = layer == Layer::VertexMarks;
    let flags = [
        ("MEASURED", !marks && chunk.measured),
        ("CROSSES", !marks && chunk.any_part_has(STROKE_CROSSES)),
        ("MARKS", marks),
        ("CROSSES_ONLY", layer == Layer::Crosses),
        ("DEPTH_ONLY", layer == Layer::Depth),
        ("MULTISAMPLED", target.sample_count > 1),
        ("LINEAR_OUTPUT", target.linear),
    ];
    flags.map(|(name, on)| (name, Switch::Flag(on)))
}
