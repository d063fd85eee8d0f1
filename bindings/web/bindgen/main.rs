//! Runs wasm-bindgen. Its version must be that of the `wasm-bindgen` crate, which Cargo.lock sees to.
//!
//! It also writes out the fonts that the library has built in everywhere but on wasm32.

use std::{fs, path::Path};

use anyhow::Context;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> anyhow::Result<()> {
    let mut arguments = std::env::args_os().skip(1);
    let (wasm, folder) = arguments.next().zip(arguments.next()).context("usage: splinecast-bindgen WASM FOLDER")?;
    Bindgen::new()
        .input_path(wasm)
        .out_name("splinecast")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(&folder)?;
    fs::write(Path::new(&folder).join("Ubuntu-Light.ttf"), epaint_default_fonts::UBUNTU_LIGHT)?;
    Ok(fs::write(Path::new(&folder).join("Hack-Regular.ttf"), epaint_default_fonts::HACK_REGULAR)?)
}
