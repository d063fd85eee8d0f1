//! A round trip keeps what it can, and names what it cannot.

use std::f64::consts::FRAC_PI_2;

use splinecast::{
    Color, Curve, Paint, Stroke, Units,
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
    assert!(records(&saved, "ENTITIES")[1].contains(" 370 35 "));
    assert!(losses(&document, Format::Dxf).contains("thicknesses are not kept"));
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

#[test]
fn an_svg_of_a_physical_size_has_it_in_dxf() {
    let as_dxf = |size: &str, options: &ReadOptions| {
        let svg = format!("<svg {size} viewBox='0 0 600 300'><path d='M10 10h500' stroke='red'/></svg>");
        let drawing = read(written(&read_with(svg, options), Format::Dxf));
        ((only(&drawing).length() * 1e6).round() / 1e6, drawing.units().unwrap_or("none").to_owned())
    };
    let sizes = [
        ("width='600mm' height='300mm'", 500.0),
        ("height='30CM'", 500.0),
        ("width='6in'", 127.0),
        ("width='36pc'", 127.0),
    ];
    for (size, length) in sizes {
        assert_eq!(as_dxf(size, &ReadOptions::default()), (length, "mm".into()), "{size}");
    }
    assert_eq!(as_dxf("width='600'", &ReadOptions::default()), (500.0, "none".into()));
    assert_eq!(as_dxf("width='6in'", &ReadOptions::default().with_units("px")), (480.0, "none".into()));
}

#[test]
fn svg_has_small_numbers_at_map_coordinates_and_reads_back_in_place() {
    let curve = Curve::polyline([[512_345.678, 5_400_000.125], [512_355.001, 5_400_007.5]]).unwrap();
    let original = Document::from_iter([Item::new(curve, Stroke::default())]).with_y_down(true);
    let svg = written(&original, Format::Svg);
    assert!(svg.contains("d=\"M-4.322,0.125L5.001,7.5\""), "{svg}");
    assert_eq!(read(&svg).items(), original.items());
    assert_eq!(read(written(&read(&svg), Format::Svg)).items(), original.items());
}

#[test]
fn a_stroke_in_pixels_stays_thin_where_style_sheets_are_ignored() {
    let stroke = Stroke::pixels(2.0).with_dashes(&[8.0, 4.0]).with_dash_offset(3.0);
    let curve = Curve::polyline([[0.0, 0.0], [0.04, 0.01]]).unwrap();
    let svg = written(&Document::from_iter([Item::new(curve, stroke.clone())]), Format::Svg);
    assert_eq!(read(&svg).items()[0].stroke(), &stroke);
    assert!(svg.contains(r#"width="800" height="224""#) && read(&svg).units().is_none(), "{svg}");
    near(at(&only(&read(&svg)), 1.0), [0.04, -0.01, 0.0]);
    let plain = read(svg.replace("@supports", "@unknown")).items()[0].stroke().clone();
    let pixel: f32 = 0.04 * 1.04 / 800.0;
    assert_eq!(plain.units(), Units::World);
    assert!([plain.width() / 2.0, plain.dashes()[0] / 8.0].iter().all(|length| (length / pixel - 1.0).abs() < 1e-5));
}

#[test]
fn arcs_are_written_to_svg_as_arcs() {
    let shapes = "<circle r='2'/><ellipse rx='1' ry='3'/><path d='M0 0a2 2 0 1 0 1 1'/><path d='M0 0a3 1 20 0 1 1 1'/>";
    for (transform, y_down) in [("", true), ("", false), ("rotate(33) translate(1e5 3)", true), ("scale(-2 3)", false)]
    {
        let document =
            read(format!("<svg fill='none'><g transform='{transform}'>{shapes}</g></svg>")).with_y_down(y_down);
        let svg = written(&document, Format::Svg);
        let mut data = svg.split(" d=\"").skip(1).filter_map(|rest| rest.split('"').next());
        assert!(data.all(|data| data.contains('A') && !data.contains('C')), "{svg}");
        for (found, expected) in curves(&read(svg)).iter().zip(curves(&document)) {
            let expected = expected.scaled([1.0, if y_down { 1.0 } else { -1.0 }]).unwrap();
            [0.13, 0.5, 0.77].into_iter().for_each(|share| near(at(found, share), at(&expected, share)));
        }
    }
    assert!(written(&read("<svg><circle r='2'/></svg>"), Format::Svg).contains("M2,0A2 2 0 0 1 0,2A"));
    let wide = Curve::bezier([[0, 0], [1, 900], [2, 0]]).unwrap().with_weights([4.0, 0.002, 1.0]).unwrap();
    let document = Document::from_iter([Item::new(wide.clone(), Stroke::default())]);
    near([only(&read(written(&document, Format::Svg))).length()], [wide.length()]);
}

#[test]
fn a_dxf_opens_on_its_curves_and_keeps_its_empty_layers() {
    let drawing = "0 SECTION 2 TABLES 0 LAYER 2 Spare 62 3 0 LAYER 2 Cut 0 ENDSEC
        0 SECTION 2 ENTITIES 0 CIRCLE 8 Cut 10 900 20 -50 40 10 0 ENDSEC";
    let saved = written(&read(dxf::text(drawing)), Format::Dxf);
    let words = saved.split_whitespace().collect::<Vec<&str>>().join(" ");
    for part in
        ["$EXTMIN 10 890 20 -60 30 0 9 $EXTMAX 10 910 20 -40", " 12 900 22 -50 ", " 40 22 41 ", "2 Spare 70 0 62 3"]
    {
        assert!(words.contains(part), "{part}");
    }
    assert!(words.contains("AcDbDimStyleTableRecord 2 Standard"));
    let cut = read_with(dxf::text(drawing), &ReadOptions::default().with_layers(["cut"]));
    assert!(!written(&cut, Format::Dxf).contains("Spare"));
}

#[test]
fn quadratics_are_raised_and_other_hard_splines_are_named() {
    let chain = Curve::bezier_chain(2, [[0, 0], [1, 1], [2, 0], [3, 1], [4, 0]]).unwrap();
    let of = |curve: Curve| Document::from_iter([Item::new(curve, Stroke::default())]);
    let back = read(written(&of(chain.clone()), Format::Dxf));
    same_curves(&back, &of(chain.clone()));
    assert_eq!((only(&back).degree(), losses(&of(chain.clone()), Format::Dxf)), (3, String::new()));
    for hard in [chain.elevated(4), chain.with_weights([1, 3, 1, 2, 1])] {
        assert!(losses(&of(hard.unwrap()), Format::Dxf).contains("LibreCAD"));
    }
}

#[test]
fn a_joined_outline_is_marked_as_closed() {
    let parts = read("<svg fill='none'><path d='M0 0h9M9 0C9 5 3 7 0 4M0 4L1e-8 0'/></svg>");
    let saved = written(&parts.joined(1e-6).unwrap(), Format::Dxf);
    for saved in [written(&read(&saved), Format::Dxf), saved] {
        assert!(records(&saved, "ENTITIES")[0].contains(" 70 9 71 3 "), "{saved}");
    }
}

#[test]
fn line_types_are_dashes_in_the_world() {
    let drawing = "0 SECTION 2 HEADER 9 $LTSCALE 40 2 9 $INSUNITS 70 5 0 ENDSEC 0 SECTION 2 TABLES
        0 LTYPE 2 DashDot 49 3 49 -1 49 0 49 -1 0 LTYPE 2 Late 49 -1 49 4 49 -2 0 LAYER 2 Axes 6 DASHDOT 0 ENDSEC
        0 SECTION 2 BLOCKS 0 BLOCK 2 A 0 LINE 6 ByBlock 11 9 0 ENDBLK 0 ENDSEC 0 SECTION 2 ENTITIES
        0 LINE 8 Axes 11 9 0 LINE 8 Axes 6 Continuous 11 9 0 LINE 6 Late 48 0.5 11 9 0 INSERT 2 A 6 dashdot
        0 LINE 6 Unknown 11 9 0 ENDSEC";
    let dashes = |document: &Document| -> Vec<Vec<f32>> {
        assert!(document.items()[0].stroke().has_world_dashes());
        document.items().iter().map(|item| item.stroke().dashes().to_vec()).collect()
    };
    let document = read(dxf::text(drawing));
    let dash_dot = vec![6.0, 2.0, 0.0, 2.0];
    assert_eq!(dashes(&document), [dash_dot.clone(), vec![], vec![4.0, 3.0], dash_dot, vec![]]);
    assert_eq!((document.items()[2].stroke().dash_offset(), skipped(&document, "undefined line types")), (-1.0, 1));
    for format in [Format::Dxf, Format::Scene] {
        assert_eq!(dashes(&read(written(&document, format))), dashes(&document));
    }
    assert!(records(&written(&document, Format::Dxf), "ENTITIES")[0].contains(" 6 DashDot "));
    let in_mm = read_with(dxf::text(drawing), &ReadOptions::default().with_units("mm"));
    assert_eq!((dashes(&in_mm)[2].clone(), in_mm.items()[2].stroke().width()), (vec![40.0, 30.0], 1.5));
}
