//! The splinecast program.

fn main() {}
