//! The compute benchmark.

fn main() {}
