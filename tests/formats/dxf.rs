//! DXF input. Drawings are written here as codes and values between spaces.

use std::f64::consts::{PI, TAU};

use splinecast::{
    Color, Curve, Paint,
    io::{Document, ReadOptions},
};

use crate::support::*;

const SAMPLE: &str = "0 SECTION 2 HEADER 9 $INSUNITS 70 1 0 ENDSEC
    0 SECTION 2 TABLES 0 LAYER 2 Cut 62 1 70 0 0 LAYER 2 Off 62 -3 0 LAYER 2 Frozen 62 5 70 1 0 ENDSEC
    0 SECTION 2 BLOCKS
    0 BLOCK 2 Peg 10 1 20 0 0 LINE 8 0 10 1 20 0 11 2 21 0 0 CIRCLE 8 Cut 62 0 10 1 40 1 0 ENDBLK
    0 ENDSEC 0 SECTION 2 ENTITIES
    0 INSERT 8 CUT 62 5 2 PEG 10 10 20 20
    0 ARC 8 Off 40 2 50 10 51 20 0 INSERT 8 Frozen 2 Peg
    0 LWPOLYLINE 420 1193046 70 1 10 0 20 0 42 1 10 2 20 0
    0 POLYLINE 70 8 0 VERTEX 10 0 0 VERTEX 10 1 30 1 0 SEQEND
    0 ELLIPSE 11 2 40 0.5 0 SPLINE 11 0 21 0 11 1 21 1 11 2 21 0
    0 SPLINE 70 1 71 2 40 0 40 1 40 2 40 3 10 0 20 0 41 1 10 1 20 1 41 2 10 2 20 0 41 1
    0 MTEXT 1 hello 1071 5 0 LINE 67 1 11 5
    0 ENDSEC 0 EOF";

/// With misplaced ends of sections, a helix, and nothing outside paper space.
pub const UNTIDY: &str = "0 SECTION 2 HEADER 0 ENDSEC 9 $INSUNITS 70 4 0 ENDSEC 0 SECTION 2 BLOCKS
    0 BLOCK 2 *Paper_Space0 0 LINE 11 1 0 ENDBLK 0 SECTION 2 ENTITIES 0 LINE 10 NaN 0 MTEXT 1 two lines
    0 HELIX 67 1 71 1 10 1 10 2 30 3 100 AcDbHelix 10 7 40 9
    0 CIRCLE 67 1 420 16777215 40 2 210 1 220 2 230 3 1001 SPLINECAST 1000 reversed 1000 start=1.5 1000 layer=a/1
    0 ELLIPSE 67 1 11 2 21 1 40 0.5 41 1 42 5 0 LWPOLYLINE 67 1 10 0 42 3 10 2 42 -1 10 3 20 1 220 1 0 EOF";

pub fn text(groups: &str) -> String {
    groups.split_whitespace().map(|word| format!("{word}\n")).collect()
}

pub fn text_sample() -> String {
    text(SAMPLE)
}

pub fn binary_sample(short_codes: bool) -> Vec<u8> {
    let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
    for pair in SAMPLE.split_whitespace().collect::<Vec<&str>>().chunks(2) {
        let (code, value): (u16, &str) = (pair[0].parse().unwrap(), pair[1]);
        bytes.extend(short_codes.then_some(code.min(255) as u8));
        bytes.extend(code.to_le_bytes().into_iter().filter(|_| !short_codes || code >= 255));
        match code {
            ..10 => bytes.extend(value.bytes().chain([0])),
            10..60 => bytes.extend(value.parse::<f64>().unwrap().to_le_bytes()),
            60..80 => bytes.extend(value.parse::<i16>().unwrap().to_le_bytes()),
            _ => bytes.extend(value.parse::<i32>().unwrap().to_le_bytes()),
        }
    }
    bytes
}

pub fn drawing(blocks: &str, entities: &str) -> String {
    text(&format!("0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"))
}

fn entity(groups: &str) -> Curve {
    only(&read(drawing("", groups)))
}

#[test]
fn text_and_binary_read_alike() {
    for bytes in savings(&text_sample()).into_iter().chain([binary_sample(true), binary_sample(false)]) {
        assert_eq!(read(bytes), read(text_sample()));
    }
}

#[test]
fn layers_colours_names_and_units_are_kept() {
    let document = read(text_sample());
    let labels = |index: usize| {
        (document.items()[index].layer(), document.items()[index].name(), document.items()[index].stroke().paint())
    };
    assert_eq!(labels(0), (Some("Cut"), Some("PEG"), Paint::Solid(Color::rgb(255, 0, 0))));
    assert_eq!(labels(1), (Some("Cut"), Some("PEG"), Paint::Solid(Color::rgb(0, 0, 255))));
    assert_eq!(labels(2), (Some("0"), None, Paint::Solid(Color::rgb(0x12, 0x34, 0x56))));
    assert_eq!((document.units(), labels(3).2), (Some("in"), Paint::Automatic));
    assert_eq!(
        document.skipped().collect::<Vec<_>>(),
        [("MTEXT", 1), ("entities in paper space", 1), ("entities on hidden layers", 2)]
    );
    let shown = read_with(text_sample(), &ReadOptions::default().with_layers(["off"]).with_units("mm"));
    near([only(&shown).length()], [25.4 * PI / 9.0]);
    // The second insert is frozen, and its circle is on the layer Cut.
    let count = |layer: &str| read_with(text_sample(), &ReadOptions::default().with_layers([layer])).items().len();
    assert_eq!([count("cut"), count("frozen")], [3, 1]);
}

#[test]
fn conics_are_exact_in_any_plane() {
    near([entity("0 CIRCLE 40 3").length()], [3.0 * TAU]);
    spans_box(&entity("0 ARC 10 5 30 2 40 1 50 270 51 90 230 -1"), [-6.0, -1.0, -2.0], [-5.0, 1.0, -2.0]);
    spans_box(&entity("0 CIRCLE 10 5 40 1 210 1"), [0.0, 4.0, -1.0], [0.0, 6.0, 1.0]);
    spans_box(&entity(&format!("0 ELLIPSE 10 1 21 4 40 0.5 41 0 42 {PI} 230 -1")), [1.0, -4.0, 0.0], [3.0, 4.0, 0.0]);
    assert!(entity("0 ELLIPSE 11 1 40 0.5 41 0 42 6.2832").is_closed());
    near([entity("0 ARC 40 360 50 0 51 360.5").length()], [PI]);
}

#[test]
fn bulges_are_arcs() {
    let half_disc = entity("0 LWPOLYLINE 70 1 38 7 10 0 20 0 42 1 10 2 20 0");
    near([half_disc.length()], [PI + 2.0]);
    spans_box(&half_disc, [0.0, -1.0, 7.0], [2.0, 0.0, 7.0]);
    let old = entity("0 POLYLINE 0 VERTEX 10 0 42 -0.5 0 VERTEX 10 9 20 9 70 16 0 VERTEX 10 4 0 SEQEND");
    spans_box(&old, [0.0; 3], [4.0, 1.0, 0.0]);
    assert!((at(&entity("0 LWPOLYLINE 10 0 42 1e-11 10 2"), 0.5)[1] + 1e-11).abs() < 1e-20);
}

#[test]
fn splines_come_in_many_conventions() {
    let points = "10 0 20 0 10 6 20 0 10 6 20 6 10 0 20 6";
    let square = [[0, 0], [6, 0], [6, 6], [0, 6]];
    let open = Curve::nurbs_clamped(3, square).unwrap();
    for knots in [
        "71 3",
        "40 0 40 0 40 0 40 0 40 1 40 1 40 1 40 1 41 -1 41 -1 41 -1 41 -1",
        "71 3 40 0 40 0 40 0 40 1 40 1 40 1",
    ] {
        assert_eq!(entity(&format!("0 SPLINE {knots} {points}")), open);
    }
    let wrapped: String = (0..11).map(|knot| format!("40 {knot} ")).collect();
    for knots in ["", "40 0 40 2 40 4 40 6 40 8", &wrapped] {
        let periodic = entity(&format!("0 SPLINE 70 3 71 3 {knots} {points}"));
        near([periodic.length()], [Curve::bspline_closed(square).unwrap().length()]);
        assert!(periodic.is_closed());
    }
    let fitted = entity("0 SPLINE 12 0 22 1 11 0 21 0 11 3 21 4 11 6 21 0");
    near(at(&fitted, 0.5), [3.0, 4.0, 0.0]);
    near(fitted.tangent(0.0).unwrap().xyz(), [0.0, 1.0, 0.0]);
}

#[test]
fn inserts_nest_mirror_and_repeat() {
    let blocks = "0 BLOCK 2 A 10 1 0 LINE 10 1 11 2 0 ENDBLK 0 BLOCK 2 B 0 INSERT 2 A 10 1 41 -2 0 ENDBLK";
    let found = curves(&read(drawing(blocks, "0 INSERT 2 B 10 100 50 90 41 3 70 2 44 10 71 2 45 20")));
    assert_eq!(found.len(), 4);
    for (curve, [x, y]) in found.iter().zip([[100.0, 0.0], [100.0, 10.0], [80.0, 0.0], [80.0, 10.0]]) {
        near(at(curve, 0.0), [x, y + 3.0, 0.0]);
        near(at(curve, 1.0), [x, y - 3.0, 0.0]);
    }
}

#[test]
fn names_follow_the_code_page() {
    let layer = |page: &str, name: &[u8]| -> String {
        let head = text(&format!("0 SECTION 2 HEADER 9 $DWGCODEPAGE 3 {page} 0 ENDSEC 0 SECTION 2 ENTITIES 0 LINE 8"));
        let document: Document = read([head.as_bytes(), name, b"\n0\nENDSEC\n"].concat());
        document.layers().next().unwrap().0.into()
    };
    assert_eq!(layer("ANSI_936", b"\xcd\xbc"), "图");
    assert_eq!(layer("ANSI_1251", b"\xd1\xeb\xee\xe9"), "Слой");
    assert_eq!(layer("ANSI_1252", "Maß \\U+56FE\\M+5CDBC".as_bytes()), "Maß 图图");
}

#[test]
fn damage_is_an_error_with_its_place() {
    let (whole, binary) = (text_sample(), binary_sample(false));
    for length in 10..whole.rfind("ENDSEC").unwrap() {
        assert!(refused(&whole[..length], "").line().is_some(), "{length}");
    }
    for length in 22..binary.len() - 8 {
        assert!(refused(&binary[..length], "").offset().is_some(), "{length}");
    }
    assert_eq!(refused(drawing("", "0 LINE 10 1x"), "1x").line(), Some(14));
    assert_eq!(refused(drawing("", "0 SPLINE 71 2000000000 10 0 10 1"), "degree").line(), Some(12));
}

#[test]
fn explosions_are_refused() {
    refused(
        drawing("0 BLOCK 2 A 0 INSERT 2 B 0 ENDBLK 0 BLOCK 2 B 0 INSERT 2 a 0 ENDBLK", "0 INSERT 2 A"),
        "contains itself",
    );
    refused(drawing("0 BLOCK 2 A 0 ENDBLK", "0 INSERT 2 A 70 32767 71 32767 44 1 45 1"), "copied");
    let levels = |count: usize, copies: usize| -> String {
        (1..=count)
            .map(|level| format!("0 BLOCK 2 {level} {} 0 ENDBLK ", format!("0 INSERT 2 {} ", level - 1).repeat(copies)))
            .collect()
    };
    refused(drawing(&levels(50, 2), "0 INSERT 2 50"), "copied");
    refused(drawing(&levels(10_000, 1), "0 INSERT 2 10000"), "levels");
}

#[test]
fn a_layer_is_the_same_in_any_letter_case() {
    let drawing = "0 SECTION 2 TABLES 0 LAYER 2 Cut 0 ENDSEC 0 SECTION 2 ENTITIES 0 LINE 8 CUT 11 1 0 LINE 8 cut 21 1 0 ENDSEC 0 EOF";
    assert_eq!(read(text(drawing)).layers().collect::<Vec<_>>(), [("Cut", 2)]);
    assert!(read(text(drawing)).notices()[0].contains(r#""CUT" is the layer "Cut""#));
}

#[test]
fn sections_may_end_twice_too_soon_or_never() {
    let files = [
        "0 SECTION 2 HEADER 0 ENDSEC 9 $INSUNITS 70 4 0 ENDSEC 0 SECTION 2 ENTITIES 0 LINE 11 5 0 ENDSEC 0 ENDSEC 0 EOF",
        "0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC 0 SECTION 2 ENTITIES 0 ENDSEC 0 LINE 11 5 0 ENDSEC",
        "0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 SECTION 2 ENTITIES 0 MTEXT 1 broken over lines 0 LINE 11 5 0 EOF",
    ];
    for file in files {
        let document = read(text(file));
        assert_eq!((only(&document).length(), document.units()), (5.0, Some("mm")));
    }
}

#[test]
fn a_damaged_entity_is_counted_and_the_rest_is_read() {
    let blocks =
        "0 BLOCK 2 Loop 0 INSERT 2 Loop 0 ENDBLK 0 BLOCK 2 Bad 0 LINE 10 x 0 ENDBLK 0 BLOCK 2 A 0 LINE 11 9 0 ENDBLK";
    let damaged = [
        "0 LINE 10 NaN",
        "0 CIRCLE 40 -1.#IND",
        "0 LINE 62 red",
        "0 SPLINE 71 3 40 1 40 0 10 0 10 1",
        "0 POLYLINE 0 VERTEX 10 1e999 0 SEQEND",
        "0 INSERT 2 Loop",
        "0 INSERT 2 Bad",
        "0 INSERT 2 A 41 1e300",
    ];
    for entity in damaged {
        let document = read(drawing(blocks, &format!("{entity} 0 LINE 11 5")));
        assert_eq!((only(&document).length(), skipped(&document, "damaged entities")), (5.0, 1), "{entity}");
        assert!(document.notices()[0].contains("the first is at line "));
    }
    let settings = "0 SECTION 2 HEADER 9 $INSUNITS 70 mm 0 ENDSEC 0 SECTION 2 TABLES 0 LAYER 2 0 62 x 0 ENDSEC";
    let document = read(text(settings) + &drawing("", "0 LINE 11 5"));
    assert_eq!((only(&document).length(), skipped(&document, "damaged settings, layers and blocks")), (5.0, 2));
}

#[test]
fn paper_space_is_read_if_the_model_has_no_curves() {
    let sheets = "0 BLOCK 2 *Paper_Space1 0 LINE 67 1 11 3 0 ENDBLK 0 BLOCK 2 *Paper_Space0 0 LINE 67 1 11 2 0 ENDBLK";
    for (entities, length, left_out) in
        [("0 LINE 11 9 0 LINE 67 1 11 1", 9.0, 3), ("0 TEXT 0 LINE 67 1 11 1", 1.0, 2), ("0 VIEWPORT 67 1", 2.0, 1)]
    {
        let document = read(drawing(sheets, entities));
        assert_eq!((only(&document).length(), skipped(&document, "entities in paper space")), (length, left_out));
        assert_eq!(document.notices().is_empty(), length == 9.0);
    }
}

#[test]
fn a_helix_is_the_spline_that_it_holds() {
    let helix =
        entity("0 HELIX 100 AcDbSpline 71 1 40 0 40 0 40 1 40 1 10 1 10 1 30 3 100 AcDbHelix 10 7 11 8 40 9 41 2");
    assert_eq!(helix.coordinates(), [1.0, 0.0, 0.0, 1.0, 0.0, 3.0]);
}

#[test]
fn an_insert_is_cut_at_its_clip() {
    let matrix = |x: i32| format!("40 1 40 0 40 0 40 {x} 40 0 40 1 40 0 40 0 40 0 40 0 40 1 40 0");
    let with_objects = |is_on: u8, more: &str| {
        read(text(&format!(
            "0 SECTION 2 BLOCKS 0 BLOCK 2 A 0 LINE 10 -9 11 9 31 18 0 CIRCLE 10 30 40 1 0 ENDBLK 0 ENDSEC
            0 SECTION 2 ENTITIES 0 INSERT 360 A1 2 A 10 100 41 2 0 ENDSEC 0 SECTION 2 OBJECTS
            0 DICTIONARY 5 A1 3 ACAD_FILTER 360 A2 0 DICTIONARY 5 A2 3 SPATIAL 360 A3
            0 SPATIAL_FILTER 5 A3 360 A4 70 2 10 48 20 -1 10 53 20 1 71 {is_on} {} {} {more} 0 ENDSEC 0 EOF",
            matrix(-50),
            matrix(0)
        )))
    };
    let clipped = |is_on: u8| with_objects(is_on, "");
    let inverting = "0 DICTIONARY 5 A4 3 ACAD_XREC_ROUNDTRIP 360 A5
        0 XRECORD 5 A5 102 ACAD_INVERTEDCLIP_ROUNDTRIP 10 -99 20 -99 10 99 20 99";
    let outside = curves(&with_objects(1, inverting));
    near([at(&outside[0], 1.0)[0], at(&outside[1], 0.0)[0], outside[2].bounds().min()[0]], [96.0, 106.0, 158.0]);
    spans_box(&only(&clipped(1)), [96.0, 0.0, 7.0], [106.0, 0.0, 12.0]);
    assert_eq!((skipped(&clipped(1), "what lies outside clips"), clipped(0).items().len()), (2, 2));
}
