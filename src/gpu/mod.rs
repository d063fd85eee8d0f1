//! The wgpu renderer, for hosts that own the device, the encoder and the pass.
//!
//! A [`Renderer`] holds the pipelines for one kind of [`Target`]. A [`GpuScene`] keeps a
//! [`Scene`](crate::Scene) uploaded. Each [`View`] of it tessellates for one camera in
//! [`View::prepare`], and draws in [`View::render`]. None of them submits or blocks.
//! A program without a device of its own can open a [`Gpu`].

mod device;
mod guard;
mod layout;
mod offscreen;
mod pack;
mod passes;
mod patch;
mod readback;
mod renderer;
mod shaders;
mod target;
mod upload;
mod view;

pub use device::{Gpu, GpuOptions};
pub(crate) use offscreen::Offscreen;
pub use renderer::Renderer;
pub use target::Target;
pub use upload::GpuScene;
pub use view::{Pick, Stage, Stats, VertexBatch, View};
/// The version of wgpu that splinecast is built on.
pub use wgpu;
