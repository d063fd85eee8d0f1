//! Tracks and outlines in longitude and latitude.

pub(super) mod geojson;
pub(super) mod gpx;
mod lines;
