//! The program, run as a user runs it.

#![cfg(feature = "cli")]

mod annotation;
mod cases;
mod conduct;
mod context;
mod cutting;
mod density;
mod figures;
mod measuring;
mod motion;
mod options;
mod pictures;
mod support;
mod usual_view;
mod values;
mod vertices;
mod writing;
