//! What is drawn beside the content.

use super::{error::OptionError, kind::Kind, options::options};

options! {
    /// What is drawn beside the content. A framed view leaves room for it.
    AnnotationOptions, "Annotation" {
        /// Draw the colour map, with its name and numbers
        colorbar: bool = Kind::Flag;
        /// Draw each category with its colour: those that colour the curves, or else the files, names or layers
        legend: bool = Kind::Flag;
        /// Draw axes with ticks and names round a flat view
        axes: bool = Kind::Flag;
        /// The name under the axes [default: the file's, with its unit]
        x_label: Option<String> = Kind::Text, "TEXT";
        /// The name at their left
        y_label: Option<String> = Kind::Text, "TEXT";
        /// Draw a bar of a round length, in the file's units
        scale_bar: bool = Kind::Flag;
        /// Draw where the axes point: L, R, A, P, S and I for anatomy, and N and E for a map
        orientation_marks: bool = Kind::Flag;
        /// A line above the content. An animation shows its moment beside it
        title: Option<String> = Kind::Text, "TEXT";
    }
}

impl AnnotationOptions {
    fn check_together(&self) -> Result<(), OptionError> {
        Ok(())
    }

    /// Whether the colours are explained. Numbers get a bar and categories a legend, whichever was asked for.
    pub fn has_key(&self) -> bool {
        self.colorbar || self.legend
    }
}
