//! The loading benchmark.

fn main() {}
