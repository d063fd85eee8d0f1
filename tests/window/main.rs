//! Drives the real window under Xvfb with xdotool, and checks what is on the screen and on disk.

#![cfg(all(feature = "cli", target_os = "linux"))]

mod demos;
mod desktop;
mod editing;
mod failures;
mod jobs;
mod looking;
mod pictures;
mod program;
#[path = "../support/mod.rs"]
mod support;
