//! Remakes the pictures of `docs/gallery.md` on the GPU. Given a path, it saves them there as one
//! sheet instead.
//!
//! `cargo run --example gallery [-- OUT.png]`

mod strips;

use std::path::Path;

use anyhow::Result;
use splinecast::{Backend, Headless, Image};
use strips::{SIZE, STRIPS, Strip};

fn main() -> Result<()> {
    let (headless, sheet) = (Headless::on(Backend::Gpu)?, std::env::args_os().nth(1));
    let mut pixels: Vec<u8> = Vec::new();
    for (name, fill) in STRIPS {
        let mut strip = Strip::new();
        fill(&mut strip)?;
        let picture = headless.clone().with_options(strip.options).render(&strip.scene, &strip.camera, SIZE)?;
        match sheet {
            Some(_) => pixels.extend(picture.data()),
            None => picture
                .save_png(Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("docs/images/gallery-{name}.png")))?,
        }
    }
    if let Some(path) = sheet {
        Image::from_rgba([SIZE[0], SIZE[1] * STRIPS.len() as u32], pixels)?.save_png(path)?;
    }
    Ok(())
}
