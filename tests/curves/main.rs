//! The curve families and their toolkit, against published values and independent algorithms.

mod checking;
mod constructing;
mod editing;
mod families;
mod fitting;
mod intersecting;
mod measuring;
mod offsetting;
mod oracle;
mod querying;
mod reference;
mod refusals;
mod sampling;
mod support;
mod text;
mod values;
