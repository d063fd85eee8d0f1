//! A scene as an egui widget, for applications that draw with egui-wgpu, as eframe's do.
//!
//! Keep a [`Canvas`] for each view, and [`show`](Canvas::show) it in each frame.

mod base;
mod canvas;
mod layer;
mod painting;
mod picture;
mod pointer;

pub use canvas::{Canvas, CanvasResponse};
