//! Several files as one document.

use splinecast::io::{Document, ReadOptions};

fn read(text: &str) -> Document {
    Document::from_bytes(text.as_bytes(), &ReadOptions::default()).unwrap()
}

#[test]
fn the_first_file_sets_the_axes_and_units() {
    let drawing = read(r#"<svg><circle r="5" stroke="red"/><text>a</text></svg>"#);
    let part = read(r#"{"version": 1, "units": "mm", "curves": [{"type": "bezier", "points": [[1, 2]]}]}"#);
    let mut all = Document::new();
    assert!(all.append(drawing.clone()).is_empty());
    assert!(all.append(drawing.clone()).is_empty());
    let mismatches = all.append(part.clone());
    assert!(mismatches[0].contains("upside down") && mismatches[1].contains("in mm and the first file in px"));
    assert_eq!((all.y_down(), all.units()), (true, Some("px")));
    assert_eq!(all.items(), [drawing.items(), drawing.items(), part.items()].concat());
    assert!(all.skipped().len() > 0 && all.skipped().eq(drawing.skipped().map(|(kind, count)| (kind, 2 * count))));
}
