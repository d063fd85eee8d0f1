//! Draws the finished picture into a host's pass.

use super::{Lists, Stages};
use crate::{
    Error,
    gpu::{
        Target,
        draw::{Arguments, Draw, render_state},
        pipelines::Pipelines,
        shaders::{RASTER_COMPOSITE, RASTER_COMPOSITE_DEPTH, Shader, Switch},
    },
};

pub fn draws(
    device: &wgpu::Device,
    pipelines: &Pipelines,
    stages: &Stages,
    lists: &mut Lists,
    [picture, nearness]: [wgpu::TextureView; 2],
    target: &Target,
) -> Result<Vec<Draw>, Error> {
    let packed = lists.packed_picture(device, stages);
    let buffers = [&stages.uniforms()[..], &[("packed_picture", &packed)]].concat();
    // A density has no depth of its own.
    let has_depth = target.depth_format.is_some() && !stages.variant.density;
    let draw = |depth_only: bool| -> Result<Draw, Error> {
        // Where the host has lent its depth, each fragment has already been tested against it.
        let tests = has_depth && (depth_only || !stages.variant.host_depth);
        let shader: &Shader = if tests { &RASTER_COMPOSITE_DEPTH } else { &RASTER_COMPOSITE };
        let mut state = render_state(target, wgpu::PrimitiveTopology::TriangleList, depth_only);
        if let Some(depth) = state.depth.as_mut().filter(|_| !tests) {
            depth.depth_compare = Some(wgpu::CompareFunction::Always);
        }
        let flags = [("DEPTH_ONLY", depth_only), ("PACKED", stages.variant.packed)];
        let switches = flags.map(|(name, on)| (name, Switch::Flag(on)));
        let (pipeline, layout) = pipelines.render(device, shader, &switches, state)?;
        let textures = [("picture", &picture), ("picture_nearness", &nearness)];
        let bind_group = layout.bind_with_textures(device, &buffers, &textures);
        Ok(Draw { pipeline, bind_group, arguments: Arguments::OneTriangle })
    };
    [false].into_iter().chain((has_depth && target.depth_writes).then_some(true)).map(draw).collect()
}
