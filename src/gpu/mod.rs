//! The wgpu renderer, for hosts that own the device, the encoder and the pass.
//!
//! A [`Renderer`] holds the pipelines for one kind of [`Target`]. A [`GpuScene`] keeps a
//! [`Scene`](crate::Scene) uploaded. Each [`View`] of it tessellates for one camera in
//! [`View::prepare`], and draws in [`View::render`]. None of them submits or blocks.
//! A program without a device of its own can open a [`Gpu`].

mod batch;
pub(crate) mod buffer;
mod choice;
pub(crate) mod commands;
pub(crate) mod device;
pub(crate) mod draw;
pub(crate) mod guard;
pub(crate) mod layout;
mod pick;
pub(crate) mod pipelines;
pub(crate) mod raster;
pub(crate) mod readback;
mod renderer;
mod shaders;
mod signal;
mod target;
pub(crate) mod tessellate;
mod timer;
pub(crate) mod triangles;
pub(crate) mod upload;
mod view;

pub use batch::VertexBatch;
pub use device::{Gpu, GpuOptions};
pub use pick::Pick;
pub use renderer::Renderer;
pub use target::Target;
pub use tessellate::Stats;
pub use timer::{RasterStage, Stage};
pub use upload::GpuScene;
pub use view::View;
/// The version of wgpu that splinecast is built on.
pub use wgpu;
