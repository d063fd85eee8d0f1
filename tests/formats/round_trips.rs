//! What is written reads back, for random curves of every family.

use proptest::{prelude::*, test_runner::RngSeed};
use splinecast::{
    Cap, Curve, Stroke,
    io::{Document, Format, Item, WriteOptions},
};

use crate::support::*;

const NAMES: [&str; 7] =
    ["plain", "=1+1", "<a b=\"c\">&amp;'", "two\n0\nEOF", "\\U+0041 ^J # \\", "图层 ü 🙂", " padded "];

fn curve(random: &mut fastrand::Rng, dimension: usize, rational: bool) -> Curve {
    let mut numbers = |count: usize| -> Vec<f64> { (0..count).map(|_| random.f64()).collect() };
    let (coordinates, mut knots, weights) = (numbers(14 * dimension), numbers(11), numbers(7));
    let all: Vec<Vec<f64>> =
        coordinates.chunks(dimension).map(|point| point.iter().map(|value| 200.0 * value - 100.0).collect()).collect();
    let (points, tangents) = all.split_at(7);
    knots.sort_by(f64::total_cmp);
    let weighted =
        |curve: Curve| if rational { curve.with_weights(weights.iter().map(|weight| weight + 0.2)) } else { Ok(curve) };
    let closed = random.bool();
    match random.u8(..10) {
        0 => Curve::polyline(points).and_then(|curve| curve.with_closed(closed)),
        1 => Curve::bezier_chain([1, 2, 3, 6][random.usize(..4)], points).and_then(weighted),
        2 => Curve::hermite(points, tangents),
        3 => Curve::bspline(points).and_then(|curve| curve.with_closed(closed)),
        4 => Curve::catmull_rom_through(points).and_then(|curve| curve.with_alpha(random.f64())),
        5 => Curve::beta(points, 2.0 * random.f64(), 5.0).and_then(|curve| curve.with_closed(closed)),
        6 => Curve::bspline(points).and_then(|curve| curve.with_basis_matrix(curve.basis_matrix().unwrap())),
        7 => Curve::nurbs(3, points, knots).and_then(weighted),
        8 => Curve::bezier(&points[..1]),
        _ => Curve::path([Curve::polyline(&all[..3]).unwrap(), Curve::bezier(&all[2..9]).and_then(weighted).unwrap()]),
    }
    .unwrap()
}

fn document(seed: u64, dimension: usize, rational: bool) -> Document {
    let mut random = fastrand::Rng::with_seed(seed);
    let item = |_| {
        let stroke = Stroke::world(random.f32())
            .with_color([random.u8(..200), 9, 99])
            .with_cap(Cap::Square)
            .with_dashes(&[1.0, random.f32()]);
        let (name, layer) =
            (NAMES[random.usize(..NAMES.len())].repeat(random.usize(1..40)), NAMES[random.usize(..NAMES.len())]);
        Item::new(curve(&mut random, dimension, rational), stroke).with_name(&name).with_layer(layer)
    };
    (0..4).map(item).collect::<Document>().with_units(Some("in"))
}

fn spans(document: &Document) -> Vec<Curve> {
    curves(document).iter().flat_map(Curve::to_beziers).collect()
}

#[track_caller]
fn same_shape(found: &Document, expected: &Document) {
    assert_eq!(spans(found).len(), spans(expected).len());
    for (found, expected) in spans(found).iter().zip(spans(expected)) {
        [0.0, 0.3, 0.8, 1.0].into_iter().for_each(|share| near(at(found, share), at(&expected, share)));
    }
}

fn labels(document: &Document) -> Vec<(Option<&str>, Option<&str>)> {
    document.items().iter().map(|item| (item.name(), item.layer())).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_scene_file_holds_everything(seed: u64, dimension in 1..=3usize) {
        let original = document(seed, dimension, true);
        let back = read(written(&original, Format::Scene));
        assert_eq!((back.items(), back.units()), (original.items(), original.units()));
        let many_axes = document(seed, 7, true);
        same_shape(&read(written(&many_axes, Format::Scene)), &many_axes);
    }

    #[test]
    fn dxf_holds_shapes_names_and_colours(seed: u64, dimension in 1..=3usize) {
        let original = document(seed, dimension, true);
        let back = read(written(&original, Format::Dxf));
        same_shape(&back, &original);
        assert_eq!(back.items()[3].stroke().dashes(), original.items()[3].stroke().dashes());
        assert_eq!((labels(&back), back.units()), (labels(&original), Some("in")));
        assert_eq!(back.items()[0].stroke().paint(), original.items()[0].stroke().paint());
    }

    #[test]
    fn obj_holds_shapes(seed: u64, dimension in 1..=3usize) {
        let original = document(seed, dimension, true);
        let back = read(written(&original, Format::Obj));
        same_shape(&back, &original);
        assert_eq!(back.skipped().len(), 0);
    }

    #[test]
    fn bcurve_holds_polynomial_shapes(seed: u64, dimension in 1..=5usize, count in 1..=4usize) {
        let mut original = document(seed, dimension, false);
        original.items_mut().truncate(count);
        assert_eq!(curves(&read(written(&original, Format::BCurve))), spans(&original));
    }

    #[test]
    fn svg_is_exact_up_to_cubics_and_within_its_tolerance_above(seed: u64) {
        let mut original = document(seed, 2, true).with_units(Some("px")).with_y_down(true);
        for item in original.items_mut() {
            item.set_curve(item.curve().translated([400, 400]).unwrap());
        }
        let mut text: Vec<u8> = Vec::new();
        original.write(&mut text, &WriteOptions::default().with_format(Format::Svg).with_tolerance(0.01)).unwrap();
        let back = read(text);
        assert_eq!(labels(&back), labels(&original));
        for (found, expected) in back.items().iter().zip(original.items()) {
            assert_eq!(found.stroke(), expected.stroke());
            let (a, b) = (found.curve(), expected.curve());
            let allowed = if b.degree() <= 3 && b.weights().is_none() { 1e-9 } else { 0.01 };
            for (from, to) in [(a, b), (b, a)] {
                assert!((0..=37).all(|step| to.nearest(&at(from, f64::from(step) / 37.0)[..2]).unwrap().distance <= allowed));
            }
        }
    }
}

#[test]
fn a_drawing_is_never_mirrored() {
    let rising = Document::from_iter([Item::new(Curve::polyline([[0, 0], [3, 4]]).unwrap(), Stroke::default())]);
    let svg = read(written(&rising.with_units(Some("in")), Format::Svg));
    let step = |curve: Curve| [0, 1].map(|axis| at(&curve, 1.0)[axis] - at(&curve, 0.0)[axis]);
    near(step(only(&svg)), [288.0, -384.0]);
    near(step(only(&read(written(&svg, Format::Dxf)))), [76.2, 101.6]);
}

#[test]
fn no_line_is_written_across_a_jump() {
    let broken = Curve::nurbs(1, [[0, 0], [1, 0], [5, 5], [5, 7]], [0, 0, 1, 1, 2, 2]).unwrap();
    let document = Document::from_iter([Item::new(broken, Stroke::default())]);
    for format in [Format::Scene, Format::Svg, Format::Dxf, Format::Obj, Format::BCurve] {
        near([curves(&read(written(&document, format))).iter().map(Curve::length).sum()], [3.0]);
    }
}
