//! The cpu benchmark.

fn main() {}
