//! A round trip keeps what it can, and names what it cannot.

use std::f64::consts::FRAC_PI_2;

use splinecast::{
    Color, Curve, Paint, Stroke,
    io::{Document, Format, Item, ReadOptions, WriteOptions},
};

use crate::{dxf, support::*};

fn line() -> Item {
    Item::new(Curve::polyline([[0, 0], [10, 5]]).unwrap(), Stroke::default())
}

fn losses(document: &Document, format: Format) -> String {
    document.write(std::io::sink(), &WriteOptions::default().with_format(format)).unwrap().join("\n")
}

/// The records of a section, each as its codes and values between spaces.
fn records(dxf: &str, section: &str) -> Vec<String> {
    let body = dxf.split_once(&format!("\n{section}\n")).unwrap().1.split_once("  0\nENDSEC").unwrap().0;
    let lines: Vec<&str> = body.lines().map(str::trim).collect();
    let groups: Vec<&[&str]> = lines.chunks(2).filter(|group| !["5", "330", "100"].contains(&group[0])).collect();
    groups.chunk_by(|_, next| next[0] != "0").map(|record| record.concat()[1..].join(" ")).collect()
}

#[track_caller]
fn same_curves(found: &Document, expected: &Document) {
    assert_eq!(found.items().len(), expected.items().len());
    for (found, expected) in curves(found).iter().zip(curves(expected)) {
        assert_eq!(found.is_closed(), expected.is_closed());
        [0.0, 0.13, 0.5, 0.77, 1.0].into_iter().for_each(|share| near(at(found, share), at(&expected, share)));
    }
}

#[test]
fn our_own_svg_keeps_the_origin() {
    let original = Document::from_iter([line()]).with_units(Some("mm"));
    let in_mm = ReadOptions::default().with_units("mm");
    let svg = written(&original, Format::Svg);
    for svg in [written(&read(&svg), Format::Svg), svg.clone()] {
        same_curves(&read(written(&read_with(svg, &in_mm), Format::Dxf)), &original);
    }
    let foreign = read_with(svg.replace("data-splinecast-origin", "data-other"), &in_mm);
    near(at(&only(&foreign), 0.0), [0.2, 5.2, 0.0]);
}

#[test]
fn svg_keeps_its_page() {
    let a4 = "<svg width='210mm' height='297mm' viewBox='-5 0 210 297'><path d='M50 60h9' stroke='red'/></svg>";
    for options in [ReadOptions::default(), ReadOptions::default().with_units("mm")] {
        let again = written(&read_with(a4, &options), Format::Svg);
        assert!(again.contains(r#"width="210.0mm" height="297.0mm""#), "{again}");
        same_curves(&read(again), &read(a4));
    }
    assert_eq!(losses(&read(a4), Format::Svg), "");
    assert!(losses(&read(a4.replace("M50", "M500")), Format::Svg).contains("outside"));
}

#[test]
fn each_svg_layer_is_written_once() {
    let original = Document::from_iter(["A", "B", "A"].map(|layer| line().with_layer(layer)));
    let svg = written(&original, Format::Svg);
    assert_eq!(svg.matches("groupmode").count(), 2);
    assert_eq!(read(svg).items().iter().filter_map(Item::layer).collect::<String>(), "ABA");
    assert!(losses(&original, Format::Svg).contains("another order"));
}

#[test]
fn white_shows_when_it_is_drawn_and_is_white_when_it_is_written() {
    let white = Document::from_iter([Item::new(line().curve().clone(), Stroke::default().with_color(Color::WHITE))]);
    let drawing = read(written(&white, Format::Dxf));
    assert_eq!(drawing.items()[0].stroke().paint(), Paint::Automatic);
    let on_black = ReadOptions::default().with_background(Color::BLACK);
    for format in [Format::Scene, Format::Svg, Format::Dxf] {
        assert_eq!(
            read_with(written(&drawing, format), &on_black).items()[0].stroke().paint(),
            Paint::Solid(Color::WHITE)
        );
    }
    assert!([Format::Svg, Format::Scene].iter().all(|&format| losses(&drawing, format).contains("white page")));
}

#[test]
fn dxf_layers_keep_their_colours() {
    let original = read(dxf::text(
        "0 SECTION 2 TABLES 0 LAYER 2 Cut 62 10 0 LAYER 2 Etch 62 5 420 258 0 ENDSEC 0 SECTION 2 ENTITIES
        0 LINE 8 Cut 62 3 11 1 0 LINE 8 Cut 11 1 0 LINE 8 Cut 62 7 11 1 0 LINE 8 Etch 11 1 0 ENDSEC",
    ));
    let again = written(&original, Format::Dxf);
    let tables = records(&again, "TABLES").join("\n");
    assert!(
        tables.contains("LAYER 2 Cut 70 0 62 10 6") && tables.contains("LAYER 2 Etch 70 0 62 5 420 258 6"),
        "{tables}"
    );
    assert!(records(&again, "ENTITIES")[1].starts_with("LINE 8 Cut 10 0"));
    assert_eq!(read(again).items(), original.items());
    let red = Item::new(line().curve().clone(), Stroke::default().with_color([255, 0, 0])).with_layer("Red");
    assert!(
        records(&written(&Document::from_iter([red]), Format::Dxf), "TABLES").join("\n").contains("Red 70 0 62 1 6")
    );
}

#[test]
fn layers_that_dxf_cannot_tell_apart_are_renamed() {
    let original = Document::from_iter(["Cut", "CUT", "a/b", "a_b", "cut_2"].map(|layer| line().with_layer(layer)));
    let dxf = written(&original, Format::Dxf);
    let names: Vec<String> =
        records(&dxf, "ENTITIES").iter().map(|line| line.split(' ').nth(2).unwrap().into()).collect();
    assert_eq!(names, ["Cut", "CUT_3", "a_b_2", "a_b", "cut_2"]);
    assert_eq!(read(&dxf).items(), original.items());
    assert_eq!(read(dxf.replace('\n', "  \n")).items(), original.items());
    assert!(losses(&original, Format::Dxf).contains(r#""CUT" as "CUT_3""#));
}

#[test]
fn dxf_entities_come_back_as_they_were() {
    let entities = [
        "LINE 8 0 10 1 20 2 30 3 11 4 21 5 31 6",
        "CIRCLE 8 0 10 100.1 20 -7 30 2 40 0.35",
        "CIRCLE 8 0 10 1 20 2 30 3 40 5 210 1 220 0 230 0",
        "ARC 8 0 10 5400000.125 20 2 30 0 40 5 50 300 51 45",
        "ARC 8 0 10 0 20 0 30 0 40 2 50 10 51 12.5",
        &format!("ELLIPSE 8 0 10 1 20 2 30 0 11 4 21 3 31 0 40 0.25 41 0 42 {FRAC_PI_2}"),
        "LWPOLYLINE 8 0 90 2 70 0 38 0 10 0 20 0 10 1 20 1",
        "LWPOLYLINE 8 0 90 2 70 0 38 0 10 0 20 0 42 -2 10 1 20 1",
        "LWPOLYLINE 8 0 90 2 70 1 38 0 10 0 20 0 42 1 10 2 20 0 42 1",
        "LWPOLYLINE 8 0 90 4 70 1 38 7 10 0 20 0 42 0.25 10 9 20 0 10 9 20 4 42 -0.001 10 0 20 4 42 1",
    ];
    for entity in entities {
        let document = read(dxf::drawing("", &format!("0 {entity}")));
        assert_eq!(records(&written(&document, Format::Dxf), "ENTITIES"), [entity]);
    }
}

#[test]
fn conics_from_anywhere_are_written_as_conics() {
    let kinds = |document: &Document| -> Vec<String> {
        let dxf = written(document, Format::Dxf);
        same_curves(&read(&dxf), document);
        records(&dxf, "ENTITIES").iter().map(|record| record.split(' ').next().unwrap().into()).collect()
    };
    let shapes = "<circle r='2'/><ellipse rx='1' ry='3'/><path d='M0 0a2 2 0 1 0 1 1'/><path d='M0 0a3 1 20 0 1 1 1'/>
        <rect width='9' height='5' rx='1'/><rect width='9' height='5' rx='1' ry='2'/><line x2='1'/><path d='M0 0Q1 1 2 0'/>";
    for transform in ["", "rotate(33) translate(1e5 3)", "scale(-2 2)"] {
        let document =
            read(format!("<svg fill='none'><g transform='{transform}'>{shapes}</g></svg>")).with_y_down(false);
        assert_eq!(kinds(&document), ["CIRCLE", "ELLIPSE", "ARC", "ELLIPSE", "LWPOLYLINE", "SPLINE", "LINE", "SPLINE"]);
    }
    let block = "0 BLOCK 2 A 0 CIRCLE 40 1 0 ARC 40 1 50 20 51 200 0 LWPOLYLINE 10 0 42 0.5 10 2 10 2 20 2 0 ENDBLK";
    let inserted = |placing: &str| read(dxf::drawing(block, &format!("0 INSERT 2 A 10 3 50 40 {placing}")));
    assert_eq!(kinds(&inserted("41 -1")), ["CIRCLE", "ARC", "LWPOLYLINE"]);
    assert_eq!(kinds(&inserted("210 1 220 2 230 -3")), ["CIRCLE", "ARC", "LWPOLYLINE"]);
    assert_eq!(kinds(&inserted("41 2 210 1 220 2 230 -3")), ["ELLIPSE", "ELLIPSE", "SPLINE"]);
    assert!(losses(&inserted(""), Format::Dxf).contains("blocks were exploded"));
}

#[test]
fn a_drawing_keeps_its_colour_numbers_and_names_what_it_loses() {
    let lines = "0 LINE 62 1 11 1 0 LINE 62 10 11 2 370 35 0 LINE 62 50 11 3 39 2";
    let document = read(dxf::drawing("", lines));
    let saved = written(&document, Format::Dxf);
    for (record, number) in records(&saved, "ENTITIES").iter().zip([1, 10, 50]) {
        assert!(record.contains(&format!(" 62 {number} ")), "{record}");
    }
    assert!(losses(&document, Format::Dxf).contains("line weights and thicknesses are not kept"));
    let clipped = "0 SECTION 2 ENTITIES 0 LINE 11 1 0 ENDSEC 0 SECTION 2 OBJECTS 0 SPATIAL_FILTER 0 ENDSEC 0 EOF";
    assert_eq!(skipped(&read(dxf::text(clipped)), "clips of inserts"), 1);
}

#[test]
fn closed_curves_stay_closed_and_open_ones_open() {
    let ring = [[0, 0], [4, 0], [4, 3], [0, 0]];
    let all = [Curve::polyline(ring), Curve::bezier(ring)].map(Result::unwrap);
    let both = all.iter().flat_map(|curve| [curve.clone(), curve.with_closed(true).unwrap()]);
    let original: Document =
        both.chain(Curve::bspline_closed(&ring[..3])).map(|curve| Item::new(curve, Stroke::default())).collect();
    for format in [Format::Obj, Format::Dxf, Format::Svg] {
        let closed: Vec<bool> = curves(&read(written(&original, format))).iter().map(Curve::is_closed).collect();
        assert_eq!(closed, [false, true, false, true, true], "{format}");
    }
}

#[test]
fn bcurve_says_that_it_mirrors() {
    let document = Document::from_iter([line()]);
    assert_eq!(losses(&document, Format::BCurve), "");
    assert!(losses(&document.with_y_down(true), Format::BCurve).contains("mirrored"));
}
