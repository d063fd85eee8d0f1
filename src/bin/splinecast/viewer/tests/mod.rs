//! The widgets, the tools and the files, through egui's events and without a GPU. tests/window drives the real window.

mod bundles;
mod editing;
mod figures;
mod files;
mod looking;
mod session;
mod surroundings;
