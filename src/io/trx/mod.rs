//! TRX tractograms: a header in JSON and arrays in files named `name.width.type`, in a ZIP archive or a folder.

mod container;
mod header;
mod read;
mod write;

pub(super) use self::{container::Container, header::space, read::read, write::write};
