//! The scene file.

use std::f64::consts::FRAC_PI_2;

use splinecast::{
    Arrows, Cap, Color, Join, Paint, Stroke,
    io::{Format, Item, ReadOptions},
};

use crate::support::*;

fn scene(curve: &str) -> String {
    format!("{{\"version\": 1, \"curves\": [\n{{\"type\": \"bezier\", \"points\": [[0]]}},\n{curve}]}}")
}

/// Every later release must pass this with the fixture unchanged.
#[test]
fn version_1_keeps_its_meaning() {
    let document = read(VERSION_1);
    assert_eq!((document.units(), document.y_down()), (Some("mm"), true));
    assert_eq!((document.items()[0].name(), document.items()[0].layer()), (Some("triangle"), Some("cut")));
    let curves = curves(&document);
    let spans: Vec<usize> = curves.iter().map(|curve| curve.span_count()).collect();
    assert_eq!(spans, [3, 1, 2, 1, 1, 4, 2, 1, 1, 2, 2, 1, 2, 1]);
    near([0, 1, 2, 13].map(|index| curves[index].length()), [12.0, FRAC_PI_2, 8.167635493303, 2.0]);
    near(at(&curves[4], 0.5), [2.0, 0.0, 2.0]);
    near(at(&curves[5], 0.0), [5.0, 1.0, 0.0]);
    near(at(&curves[6], 1.0), [5.0, 2.0, 0.0]);
    near(at(&curves[7], 0.0), [1.0, 2.0, 0.0]);
    near(at(&curves[9], 0.25), [3.0, 4.0, 0.0]);
    near(at(&curves[10], 0.5), [3.0, 1.0, 0.0]);
    near(at(&curves[11], 0.3), [1.8, 3.304, 0.0]);
    assert_eq!((curves[6].alpha(), curves[8].bias_and_tension()), (Some(0.5), Some((4.0, 10.0))));
    assert!(curves[12].is_closed() && curves[12].dimension() == 3);
    let plain = Stroke::default;
    let strokes = [
        Stroke::pixels(2.0).with_color([255, 136, 0]).with_cap(Cap::Butt).with_join(Join::Miter).with_miter_limit(6.0),
        Stroke::world(0.1).with_color([0, 128, 128]).with_opacity(0.5).with_cap(Cap::Square).with_join(Join::Bevel),
        plain()
            .with_paint(Paint::Gradient(&[Color::rgb(255, 0, 0), Color::rgba(0, 0, 255, 128)]))
            .with_widths(&[1.0, 4.0, 2.0]),
        plain(),
        plain().with_paint(Paint::Direction),
        plain().with_dashes(&[4.0, 2.0, 1.0]).with_dash_offset(-1.5),
        plain().with_arrows(Arrows::Both).with_arrow_size(12.0).with_arrow_inset(3.0),
        plain().with_arrows(Arrows::Start),
        plain().with_arrows(Arrows::End),
        plain(),
    ];
    for (index, (found, expected)) in document.items().iter().map(Item::stroke).zip(strokes).enumerate() {
        assert_eq!(*found, if index == 3 { Stroke::crosses(9.0) } else { expected });
    }
    assert_eq!(read(written(&document, Format::Scene)), document);
}

#[test]
fn only_drawing_refuses_more_than_three_coordinates() {
    assert_eq!(read(VERSION_1).to_scene().unwrap_err().curve(), Some(13));
}

#[test]
fn every_way_of_saving_reads_alike() {
    for bytes in savings(VERSION_1) {
        assert_eq!(read(bytes), read(VERSION_1));
    }
    let typed = "// mine\n{\"curves\": [/* one */ {\"points\": [[0, 0], [1, 2],], \"degree\": 1.0, \"knots\": null,
        \"name\": \"a\\\" // b,]\", \"type\": \"nurbs\"},], \"version\": 1.0}";
    assert_eq!(read(typed).items()[0].name(), Some("a\" // b,]"));
}

#[test]
fn errors_name_the_line_the_curve_and_the_cause() {
    let line = r#""type": "polyline", "points": [[0, 0], [1, 1]]"#;
    let faults = [
        (format!(r#"{{{line}, "knots": [0]}}"#), "no field `knots`"),
        (format!(r#"{{{line}, "points": []}}"#), "duplicate field"),
        (format!(r#"{{{line}, "style": {{"colour": "red"}}}}"#), "colour"),
        (format!(r#"{{{line}, "style": {{"color": "reddish"}}}}"#), "reddish"),
        (format!(r#"{{{line}, "style": {{"width": -1}}}}"#), "width"),
        (format!(r#"{{{line}, "style": {{"width": []}}}}"#), "widths is empty"),
        (format!(r#"{{{line}, "style": {{"cap": "flat"}}}}"#), r#"style.cap: "flat" is none of butt, round, square"#),
        (r#"{"type": "bezier", "points": [[0], [1]], "weights": [1, null]}"#.into(), "weights[1]: "),
        (r#"{"type": "bezier", "points": [[0], [1e999]]}"#.into(), "points[1][0]: "),
        (r#"{"type": "nurbs", "degree": 7, "points": [[0], [1]]}"#.into(), "8 points for its degree"),
        (format!(r#"{{"type": "path", "pieces": [{{{line}, "style": {{}}}}]}}"#), "piece 0"),
        (r#"{"type": "polyline", "points": [[0, 0], []]}"#.into(), "point 1 has no coordinates"),
        (r#"{"type": "polyline", "points": [[0, 0, 0, 1], [1]]}"#.into(), "only a bezier"),
        (r#"{"type": "bezier", "closed": true, "points": [[0], [1]]}"#.into(), "cannot be closed"),
        (r#"{"type": "bezier", "degree": 1.5, "points": [[0], [1]]}"#.into(), "whole number"),
        (r#"{"type": "bezier", "degree": 1e19, "points": [[0], [1]]}"#.into(), "degree"),
        (r#"{"type": "hermite", "points": [[0], [1]]}"#.into(), "`tangents`"),
        (r#"{"type": "basis", "matrix": [[1]], "points": [[0]]}"#.into(), "4 rows"),
        (r#"["bezier"]"#.into(), "an object"),
    ];
    for (curve, says) in faults {
        let error = refused(scene(&curve), says);
        assert_eq!((error.line(), error.curve()), (Some(3), Some(1)), "{error}");
    }
    refused(r#"{"curves": [{"type": "knot"}], "lights": [], "version": 2}"#, "version 2");
    refused(r#"{"version": "1", "curves": []}"#, "version: ");
    refused(scene(r#"{"type": "bezier", "points": [[NaN]]}"#), "not finite");
    refused(scene(&(r#"{"type": "path", "pieces": ["#.repeat(50_000) + &"]}".repeat(50_000))), "recursion limit");
}

#[test]
fn units_convert_points_and_world_strokes() {
    let inches = read_with(VERSION_1, &ReadOptions::default().with_input_units("Inches").with_units("mm"));
    near([inches.items()[0].curve().length()], [12.0 * 25.4]);
    assert_eq!([0, 1].map(|index| inches.items()[index].stroke().width()), [2.0, 2.54]);
    assert!(read_with("0 0\n1 1", &ReadOptions::default().with_units("mm")).notices()[0].contains("names no units"));
    refused_with(VERSION_1, &ReadOptions::default().with_units("cubit"), "cubit");
}

#[test]
fn layers_are_selected_in_any_case() {
    let cut = read_with(VERSION_1, &ReadOptions::default().with_layers(["CUT"]));
    assert_eq!((cut.layers().collect(), skipped(&cut, "curves on other layers")), (vec![("cut", 1)], 13));
    refused_with(VERSION_1, &ReadOptions::default().with_layers(["engrave"]), "\"cut\"");
}

#[test]
fn foreign_and_packed_files_are_refused_with_advice() {
    refused(b"PK\x03\x04\0\0", "CSV");
    refused(b"AC1032\0\0\0", "DXF");
    refused(" \n", "empty");
    let packed = gzipped(&[b' '; 5000]);
    refused_with(&packed, &ReadOptions::default().with_unpack_limit(4999), "limit of 4999");
    assert!(refused(&packed[..packed.len() - 9], "gzip").offset().is_some());
}

#[test]
fn comments_leave_the_lines_of_errors_alone() {
    let text = "/* two\nlines */ {\"version\": 1, // one\n\"curves\": [\n{\"type\": \"knot\"},]}";
    for bytes in [text.to_owned(), text.replace('\n', "\r"), text.replace('\n', "\r\n") + "\x1a"] {
        assert_eq!(refused(bytes, "knot").line(), Some(4));
    }
}

#[test]
fn names_are_decoded_as_they_were_saved() {
    for name in ["Flügel", "20 °C", "5 µm", "é", "año", "Ø 12 – groß"] {
        let text = scene(&format!(r#"{{"type": "bezier", "points": [[0]], "name": "{name}"}}"#));
        for bytes in savings(&text).into_iter().chain([encoding_rs::WINDOWS_1252.encode(&text).0.into()]) {
            assert_eq!(read(bytes).items()[1].name(), Some(name));
        }
    }
}

#[test]
fn colours_are_read_in_the_spaces_of_css() {
    for red in
        ["RED", "#f00", "rgb(100% 0 0 / 100%)", "hsl(0, 100%, 50%)", "oklch(0.62796 0.25768 29.234)", "rgb(300,-1,0)"]
    {
        assert_eq!(red.parse::<splinecast::Color>().unwrap(), splinecast::Color::rgb(255, 0, 0), "{red}");
    }
}

#[test]
fn a_faint_alpha_is_kept() {
    let faint = splinecast::Color::rgb(0, 0, 255).with_alpha(0.001);
    let document = read(scene(r#"{"type": "bezier", "points": [[0]], "style": {"color": "rgb(0 0 255 / 0.1%)"}}"#));
    for document in [read(written(&document, Format::Scene)), document] {
        assert_eq!(document.items()[1].stroke().paint(), splinecast::Paint::Solid(faint));
    }
    for alpha in 0..=255 {
        let color = splinecast::Color::rgba(1, 2, 3, alpha);
        assert_eq!(color.to_string().parse::<splinecast::Color>().unwrap(), color);
    }
}
