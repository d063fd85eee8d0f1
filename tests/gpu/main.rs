//! The renderer as a host uses it.

#![cfg(feature = "gpu")]

mod budget;
mod culling;
mod editing;
mod embedding;
mod host;
mod live;
mod picking;
mod polylines;
mod resolving;
mod scenes;
mod splitting;
#[path = "../support/mod.rs"]
mod support;
mod tiles;
mod values;
mod zoom;
