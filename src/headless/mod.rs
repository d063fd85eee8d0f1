//! Polylines and pictures in one call.
