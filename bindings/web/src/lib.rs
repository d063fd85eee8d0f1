//! The wasm of the npm package. `lib/` wraps it in the package's API, and does all that needs the page.

#![cfg(target_arch = "wasm32")]

mod arrays;
mod content;
mod error;
mod export;
mod js;
mod leftovers;
mod options;
mod painter;
mod pose;
mod progress;
mod reading;
mod shot;
mod stage;
mod style;
mod surroundings;
mod values;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    // The browser would say only "unreachable".
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&format!("splinecast {panic}"))));
}

#[wasm_bindgen]
pub fn colormap_names() -> Vec<String> {
    splinecast::Colormap::names().map(Into::into).collect()
}

#[wasm_bindgen]
pub fn set_fonts(first: Vec<u8>, second: Vec<u8>) -> error::Result<()> {
    Ok(splinecast::Colorbar::set_fonts(&[first.leak(), second.leak()])?)
}
