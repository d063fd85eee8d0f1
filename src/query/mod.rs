//! Questions about a scene on the screen, answered at once on the CPU.

mod contest;
mod fitting;
mod framing;
mod hit;
mod intersect;
mod navigation;
mod support;

pub use contest::Hit;
pub use framing::{Framing, Side};
pub use hit::Selection;
