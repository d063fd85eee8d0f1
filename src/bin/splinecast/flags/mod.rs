//! Groups of flags that several commands share, to be included with `#[command(flatten)]`.

mod backend;
mod input;
mod join;
pub mod values;

pub use backend::BackendFlag;
pub use input::{InputFlags, name_of, open, read_all};
pub use join::JoinFlags;
