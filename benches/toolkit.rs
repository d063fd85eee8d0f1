//! The toolkit benchmark.

fn main() {}
