//! Reading and writing every file format.

#![cfg(feature = "io")]

mod css;
mod dxf;
mod fidelity;
mod merging;
mod mutations;
mod obj_and_bcurve;
mod output;
mod round_trips;
mod scene_file;
mod strands;
mod support;
mod svg;
mod tables;
mod trajectories;
mod values;
