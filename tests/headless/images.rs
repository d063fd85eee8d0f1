//! Comparing pictures.

use splinecast::{Color, Image};

/// A white picture with lines across it: their rows and greys.
fn lined(lines: &[(usize, u8)]) -> Image {
    let grey = |row: usize| lines.iter().find(|line| line.0 == row).map_or(255, |line| line.1);
    let data = (0..200 * 200).map(|pixel| grey(pixel / 200)).flat_map(|grey| [grey, grey, grey, 255]);
    Image::from_rgba([200, 200], data.collect()).unwrap()
}

#[test]
fn a_missing_faint_line_differs() {
    let (with, without) = (lined(&[(20, 0), (50, 180)]), lined(&[(20, 0)]));
    for difference in [with.compare(&without, 64), without.compare(&with, 64)] {
        assert_eq!((difference.pixel_count(), difference.worst()), (200, 75));
        assert_eq!(difference.worst_pixel(), Some([0, 50]));
    }
}

#[test]
fn an_edge_may_move_by_one_pixel() {
    assert!(lined(&[(20, 0)]).compare(&lined(&[(21, 10)]), 10).is_match());
    assert!(!lined(&[(20, 0)]).compare(&lined(&[(22, 0)]), 200).is_match());
}

#[test]
fn sizes_must_agree_and_invisible_colours_need_not() {
    let pixel = |color: [u8; 4]| Image::from_rgba([1, 1], color.to_vec()).unwrap();
    assert_eq!(pixel([1, 2, 3, 4]).pixel(0, 0), Color::rgba(1, 2, 3, 4));
    assert!(pixel([255, 0, 0, 0]).compare(&pixel([0; 4]), 0).is_match());
    assert!(!pixel([255; 4]).compare(&lined(&[]), 255).is_match());
    assert!(Image::from_rgba([2, 1], vec![0; 4]).is_err());
}

#[test]
fn an_overlay_is_blended_with_straight_alpha() {
    let row = |colors: [[u8; 4]; 3]| Image::from_rgba([3, 1], colors.concat()).unwrap();
    let (below, above) =
        (row([[0, 0, 255, 255], [0; 4], [1, 2, 3, 4]]), row([[255, 0, 0, 51], [255, 0, 0, 51], [0; 4]]));
    assert!(below.clone().with_overlay(&lined(&[])).is_err());
    assert_eq!(below.with_overlay(&above).unwrap(), row([[51, 0, 204, 255], [255, 0, 0, 51], [1, 2, 3, 4]]));
}
