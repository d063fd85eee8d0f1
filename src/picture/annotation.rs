//! What is drawn beside the content.

use super::{error::OptionError, kind::Kind, options::options};

options! {
    /// What is drawn beside the content.
    AnnotationOptions, "Annotation" {
        /// Draw the colour map, with its name and numbers
        colorbar: bool = Kind::Flag;
    }
}

impl AnnotationOptions {
    fn check_together(&self) -> Result<(), OptionError> {
        Ok(())
    }
}
