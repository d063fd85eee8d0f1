//! Questions about a scene on the screen, answered at once on the CPU.

mod framing;
mod hit;

pub use framing::{Framing, Side};
pub use hit::{Hit, Selection};
