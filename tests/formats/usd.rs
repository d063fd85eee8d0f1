//! USD stages.

#![cfg(feature = "usd")]

use splinecast::{
    Color, Family, Orientation, Paint, Units,
    io::{Cause, ReadOptions},
};

use crate::support::*;

pub const TEXT: &str = include_str!("fixtures/groom.usda");
/// The same, as Pixar's library saves it.
pub const BINARY: &[u8] = include_bytes!("fixtures/groom.usdc");

fn prim(kind: &str, fields: &str) -> String {
    format!("#usda 1.0\ndef {kind} \"C\" {{\n{}\n}}\n", fields.replace("; ", "\n"))
}

#[test]
fn a_stage_is_the_same_as_text_binary_or_package() {
    for bytes in savings(TEXT).into_iter().chain([BINARY.into(), zipped(&[("groom.usdc", BINARY)], false)]) {
        let document = read(bytes);
        assert_eq!((document.units(), document.orientation()), (Some("mm"), Orientation::ZUp));
        let [hair, _, _, _, _, _, whisker, copy, arc] = document.items() else { panic!("{document:?}") };
        assert_eq!((hair.name(), hair.layer()), (Some("Hair"), Some("/Head/Hair")));
        assert_eq!(hair.curve().family(), Family::CatmullRom);
        // The turn about z comes first, and takes x to y. That about x takes y to z.
        near(at(hair.curve(), 1.0), [10.0, 0.0, 4.0]);
        assert_eq!((hair.stroke().units(), hair.stroke().widths()), (Units::World, &[1.0, 0.5, 0.0][..]));
        assert_eq!(hair.stroke().paint(), Paint::Solid(Color::rgb(0, 128, 0)));
        assert_eq!(hair.curve().values("clump"), Some(&[7.0][..]));
        near(at(whisker.curve(), 1.0), [5.0, 0.0, 0.0]);
        near(at(copy.curve(), 1.0), [5.0, 0.0, 3.0]);
        assert_eq!(copy.stroke().paint(), Paint::Solid(Color::rgb(0, 0, 255)));
        near([arc.curve().length()], [std::f64::consts::FRAC_PI_4]);
        let kinds = ["references to other files", "surfaces", "hidden curve prims"];
        assert_eq!(kinds.map(|kind| skipped(&document, kind)), [2, 1, 1]);
    }
    assert_eq!(only(&read_with(TEXT, &ReadOptions::default().with_layers(["/Hidden"]))).length(), 1.0);
}

#[test]
fn each_basis_and_wrap_starts_and_ends_where_usd_says() {
    let points = "[(0, 0, 0), (6, 0, 0), (6, 6, 0), (0, 6, 0), (0, 6, 6), (0, 0, 6)]";
    let cases = [
        ("bspline", "nonperiodic", 3, [5.0, 1.0, 0.0], [0.0, 5.0, 5.0]),
        ("bspline", "pinned", 5, [0.0; 3], [0.0, 0.0, 6.0]),
        ("bspline", "periodic", 6, [5.0, 1.0, 0.0], [5.0, 1.0, 0.0]),
        ("catmullRom", "nonperiodic", 3, [6.0, 0.0, 0.0], [0.0, 6.0, 6.0]),
        ("catmullRom", "pinned", 5, [0.0; 3], [0.0, 0.0, 6.0]),
        ("catmullRom", "periodic", 6, [6.0, 0.0, 0.0], [6.0, 0.0, 0.0]),
        ("bezier", "periodic", 2, [0.0; 3], [0.0; 3]),
    ];
    for (basis, wrap, spans, start, end) in cases {
        let fields = format!(
            "uniform token basis = \"{basis}\"; uniform token wrap = \"{wrap}\"; int[] curveVertexCounts = [6]; \
             point3f[] points = {points}; float[] widths = [0, 6, 6, 0, 0, 0]"
        );
        let document = read(prim("BasisCurves", &fields));
        let curve = only(&document);
        assert_eq!((curve.span_count(), curve.is_closed()), (spans, wrap == "periodic"), "{basis} {wrap}");
        near(at(&curve, 0.0), start);
        near(at(&curve, 1.0), end);
        // The widths are the points' x, and follow the same basis.
        let widths = document.items()[0].stroke().widths();
        assert!((f64::from(widths[0]) - start[0]).abs() + (f64::from(widths[widths.len() - 1]) - end[0]).abs() < 1e-6);
    }
    refused(
        prim("BasisCurves", &format!("int[] curveVertexCounts = [7]; point3f[] points = {points}")),
        "do not add up",
    );
}

#[test]
fn blenders_width_for_a_bare_curve_is_no_width() {
    let fields = "uniform token type = \"linear\"; int[] curveVertexCounts = [2]; \
                  point3f[] points = [(0, 0, 0), (1, 0, 0)]; float[] widths = [2, 2]";
    let text = prim("BasisCurves", fields);
    assert_eq!(read(&text).items()[0].stroke().units(), Units::World);
    assert_eq!(
        read(text.replace("1.0\n", "1.0\n(doc = \"Blender v5.0.1\")\n")).items()[0].stroke().units(),
        Units::Pixels
    );
}

#[test]
fn a_package_refers_to_its_own_layers() {
    let root = "#usda 1.0\ndef \"A\" (references = @./parts/groom.usdc@</Whisker>) {}\n";
    let document = read(zipped(&[("root.usda", root.as_bytes()), ("parts/groom.usdc", BINARY)], true));
    assert_eq!((only(&document).length(), document.units()), (5.0, Some("cm")));
}

#[test]
fn deep_or_exploding_stages_are_refused() {
    let deep = format!("#usda 1.0\n{}{}", "def \"A\" {\n".repeat(100_000), "}".repeat(100_000));
    let circular = "#usda 1.0\ndef \"A\" { def \"B\" (references = </A>) {} }\n".to_owned();
    let level = |level: usize| -> String {
        let copies: String =
            (0..10).map(|copy| format!("def \"C{copy}\" (references = </L{}>) {{}}\n", level + 1)).collect();
        format!("def \"L{level}\" {{\n{copies}}}\n")
    };
    let exploding = format!("#usda 1.0\n{}", (0..12).map(level).collect::<String>());
    for (text, says) in [(deep, "nesting"), (circular, "nesting"), (exploding, "copies")] {
        assert!(matches!(refused(text, says).cause(), Cause::OverLimit { .. }));
    }
    read(format!("#usda 1.0\n{}{}", "def \"A\" {\n".repeat(120), "}".repeat(120)));
}
