//! What the test programs share. Include it with `#[path = "../support/mod.rs"] mod support;`.

#![allow(dead_code, reason = "each test program uses a part")]

use std::{fmt::Display, io::Write, sync::LazyLock};

use splinecast::{Backend, Error, Headless, Image};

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
pub fn skip_without_adapter(reason: &dyn Display) {
    let thread = std::thread::current();
    let test = thread.name().unwrap_or("a test");
    assert!(!std::env::var("CI").is_ok_and(|value| value == "true"), "{test} needs an adapter under CI=true: {reason}");
    // The test harness hides what `eprintln!` prints.
    let _ = writeln!(std::io::stderr(), "\n*** SKIPPED ON THE GPU: {test}: {reason} ***");
}

/// Each pixel in which a channel differs by more than `levels`, as that difference and the pixel's place.
///
/// `Image::compare` forgives an edge that moves by a pixel, so it cannot tell a line of 1.5 px from one of 3.5 px.
pub fn differing_pixels(found: &Image, expected: &Image, levels: u8) -> Vec<(u8, [u32; 2])> {
    assert_eq!(found.size(), expected.size());
    let [width, height] = found.size();
    let difference = |[x, y]: [u32; 2]| {
        let channels = found.pixel(x, y).to_array().into_iter().zip(expected.pixel(x, y).to_array());
        channels.map(|(a, b)| a.abs_diff(b)).fold(0, u8::max)
    };
    let places = (0..height).flat_map(|y| (0..width).map(move |x| [x, y]));
    places.map(|place| (difference(place), place)).filter(|&(difference, _)| difference > levels).collect()
}

/// No channel of any pixel differs by more than `levels`, and the expected picture is not blank.
#[track_caller]
pub fn assert_same_pixels(found: &Image, expected: &Image, levels: u8, context: impl Display) {
    let corner = expected.pixel(0, 0).to_array();
    assert!(expected.data().chunks(4).any(|pixel| pixel != corner), "{context}: the picture is blank");
    let differing = differing_pixels(found, expected, levels);
    if let Some((worst, place)) = differing.iter().max() {
        panic!("{context}: {} pixels differ by more than {levels}, and {place:?} by {worst}", differing.len());
    }
}
