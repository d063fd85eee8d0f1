//! The curve families and their toolkit, against published values and independent algorithms.

mod constructing;
mod editing;
mod families;
mod fitting;
mod measuring;
mod oracle;
mod querying;
mod reference;
mod refusals;
mod sampling;
mod support;
mod text;
mod values;
