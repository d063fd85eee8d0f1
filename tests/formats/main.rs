//! Reading and writing every file format.

#![cfg(feature = "io")]

mod allocator;
mod clips;
mod css;
mod dxf;
mod fidelity;
mod maps;
mod masks;
mod merging;
mod mutations;
mod neurons;
mod obj_and_bcurve;
mod output;
mod places;
mod round_trips;
mod scene_file;
mod strands;
mod support;
mod svg;
mod table_defaults;
mod tables;
mod tractograms;
mod trajectories;
mod usd;
mod values;
mod vtk;
