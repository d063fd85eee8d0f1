//! The frames benchmark.

fn main() {}
