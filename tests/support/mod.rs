//! What the test programs share. Include it with `#[path = "../support/mod.rs"] mod support;`.

#![allow(dead_code, reason = "each test program uses a part")]

use std::{io::Write, sync::LazyLock};

use splinecast::{Backend, Error, Headless};

/// A headless renderer on the GPU, shared by all tests of the program. Without an adapter, see
/// [`skip_without_adapter`].
pub fn gpu() -> Option<Headless> {
    static GPU: LazyLock<Result<Headless, Error>> = LazyLock::new(|| Headless::on(Backend::Gpu));
    match &*GPU {
        Ok(headless) => Some(headless.clone()),
        Err(error @ Error::NoAdapter { .. }) => {
            skip_without_adapter(error);
            None
        }
        Err(error) => panic!("the adapter could not be set up: {error}"),
    }
}

/// The CPU, and the GPU if this build and this machine have one.
pub fn back_ends() -> Vec<Headless> {
    let gpu = if cfg!(feature = "gpu") { gpu() } else { None };
    std::iter::once(Headless::cpu()).chain(gpu).collect()
}

/// Says loudly that the running test skips its GPU work. Under `CI=true` that is a failure.
pub fn skip_without_adapter(reason: &dyn std::fmt::Display) {
    let thread = std::thread::current();
    let test = thread.name().unwrap_or("a test");
    assert!(!std::env::var("CI").is_ok_and(|value| value == "true"), "{test} needs an adapter under CI=true: {reason}");
    // The test harness hides what `eprintln!` prints.
    let _ = writeln!(std::io::stderr(), "\n*** SKIPPED ON THE GPU: {test}: {reason} ***");
}
