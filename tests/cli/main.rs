//! The program, run as a user runs it.

#![cfg(feature = "cli")]

mod cases;
mod conduct;
mod density;
mod figures;
mod measuring;
mod options;
mod pictures;
mod support;
mod values;
mod vertices;
mod writing;
