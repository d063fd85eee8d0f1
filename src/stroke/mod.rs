//! A stroke resolved for drawing, by rules that hold on every back end.

pub(crate) mod width;
