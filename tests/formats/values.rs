//! Values in scene files, and through selecting, joining and saving.

use splinecast::{
    Curve, Family,
    io::{Format, ReadOptions, TableCurve, WriteOptions},
};

use crate::support::*;

pub const SAMPLE: &str = r#"{"version": 1, "units": "cm", "curves": [
{"type": "bezier", "points": [[0, 0], [1, 2], [3, 2], [4, 0]], "values": {"speed": [3, 4.5, 4, 1], "age": 12, "no": null}},
{"type": "path", "values": {"age": 5, "rank": [1, 2, 3, 4]}, "pieces": [
  {"type": "polyline", "points": [[9, 0], [9, 5]], "values": {"age": 6, "speed": [2, null]}},
  {"type": "polyline", "points": [[9, 5], [20, 5]]}]}]}"#;

#[test]
fn a_scene_file_keeps_values() {
    let saved = written(&read(SAMPLE), Format::Scene);
    for document in [read(SAMPLE), read(&saved), read_with(SAMPLE, &ReadOptions::default().with_units("mm"))] {
        let [arch, path] = &curves(&document)[..] else { panic!() };
        assert_eq!((arch.value_at("speed", 0.5), arch.values("age")), (Some(3.6875), Some(&[12.0][..])));
        assert_eq!([0.5, 1.5].map(|t| path.value_at("age", t)), [Some(6.0), Some(5.0)]);
        assert_eq!([0.5, 1.5].map(|t| path.value_at("rank", t)), [Some(1.5), Some(3.5)]);
        assert_eq!([0.0, 0.5, 1.5].map(|t| path.value_at("speed", t)), [Some(2.0), None, None]);
        assert_eq!((document.value_ranges()["speed"], document.value_ranges()["no"]), (Some([1.0, 4.5]), None));
    }
    assert_eq!(written(&read(&saved), Format::Scene), saved);
}

#[test]
fn paths_that_differ_only_in_their_values_stay_apart() {
    let path = |v: u8| {
        format!(r#"{{"type": "path", "pieces": [{{"type": "bezier", "points": [[0]]}}], "values": {{"v": {v}}}}}"#)
    };
    let document = read(format!(r#"{{"version": 1, "curves": [{}, {}]}}"#, path(1), path(2)));
    assert_eq!(document.value_ranges()["v"], Some([1.0, 2.0]));
}

#[test]
fn faulty_values_are_named() {
    for (values, says) in [
        ("[3, 4.5]", "\"speed\" has 2 numbers"),
        ("[]", "\"speed\" has 0 numbers"),
        ("[\"fast\"]", "values.speed[0]: "),
        ("[1, 2, 3, 1e200]", "1e200"),
        ("1, \"speed\": 2", "twice"),
    ] {
        assert_eq!(refused(SAMPLE.replace("[3, 4.5, 4, 1]", values), says).line(), Some(2));
    }
}

#[test]
fn other_formats_say_that_they_hold_no_values() {
    for format in [Format::Svg, Format::Dxf, Format::Obj, Format::BCurve, Format::Scene] {
        let notices = read(SAMPLE).write(std::io::sink(), &WriteOptions::default().with_format(format)).unwrap();
        let says = notices.iter().any(|notice| notice.contains(r#""age", "rank", "speed""#));
        assert_eq!(says, format != Format::Scene, "{notices:?}");
    }
}

#[test]
fn joining_keeps_values() {
    let options = ReadOptions::default().with_table_curve(TableCurve::Polyline);
    for (joint, x, family) in [(2, 1.0, Family::Polyline), (4, 1.25, Family::Polyline), (4, 1.0, Family::Path)] {
        let table = format!("curve,x,y,v\na,0,0,0\na,1,0,2\nb,3,0,8\nb,{x},0,{joint}\n");
        let curve = only(&read_with(table, &options).joined(0.3).unwrap());
        let last = curve.domain().end() - 0.5;
        assert_eq!([0.5, last].map(|t| curve.value_at("v", t)), [Some(1.0), Some(f64::from(joint + 8) / 2.0)]);
        assert_eq!(curve.family(), family);
    }
}

#[test]
fn balls_pick_whole_curves_in_the_converted_units() {
    let count = |balls: &[([f64; 3], f64)]| {
        let options = ReadOptions::default().with_units("mm");
        read_with(SAMPLE, &balls.iter().fold(options, |options, ball| options.with_through(ball.0, ball.1)))
            .items()
            .len()
    };
    // The arch's top is at (20, 15), under its control points.
    assert_eq!([4.99, 5.01, 70.0].map(|radius| count(&[([20.0, 20.0, 0.0], radius)])), [0, 1, 2]);
    assert_eq!(count(&[([20.0, 20.0, 0.0], 70.0), ([150.0, 53.0, 4.0], 5.0)]), 1);
    refused_with(SAMPLE, &ReadOptions::default().with_through([0.0; 3], -1.0), "radius");
}

#[test]
fn texts_and_dates_follow_a_curve_everywhere() {
    let entry =
        r#""values": {"time": [0, 2, 3], "kind": "a \"tern\""}, "dates": {"time":{"origin":60.0,"unit":86400.0}}"#;
    let scene = |entry: &str| {
        format!(r#"{{"version": 1, "curves": [{{"type": "polyline", "points": [[0, 0], [4, 0], [4, 3]], {entry}}}]}}"#)
    };
    let document = read(scene(entry));
    assert!(written(&document, Format::Scene).contains(entry));
    let curve = only(&document);
    let path = Curve::path([curve.clone(), curve.reversed()]).unwrap();
    let derived = [
        curve.split(0.5).1,
        curve.reversed(),
        curve.elevated(3).unwrap(),
        curve.scaled([2.0, 1.0]).unwrap(),
        curve.with_values("speed", &[1.0]).unwrap(),
        path.definition().into_curve().unwrap(),
        path.section(1.5..=2.5).unwrap(),
        path.to_beziers().remove(1),
    ];
    for curve in derived {
        assert!(curve.texts().eq([("kind", "a \"tern\"")]), "{curve:?}");
        assert_eq!(curve.dates("time").unwrap().format(1.0), "1970-01-02T00:01:00");
    }
    assert_eq!(curve.with_values("kind", &[1.0]).unwrap().text("kind"), None);
    assert_eq!(curve.with_text("time", "late").value_names(), [""; 0]);
    assert!(document.clone().remove_values().unwrap().ends_with(r#""time", "kind""#));
    refused(scene(r#""values": {"a": 1, "a": "b"}"#), "twice");
    refused(scene(r#""values": {"a": 1}, "dates": {"a": {"origin": 0, "unit": 0}}"#), "the unit of the dates");
}

#[test]
fn categories_are_listed_as_they_first_appear() {
    let mut scene = splinecast::Scene::new();
    let line = Curve::polyline([[0, 0], [1, 1]]).unwrap();
    let ids: Vec<_> = (0..4).map(|_| scene.add(line.clone(), splinecast::Stroke::default()).unwrap()).collect();
    scene.set_texts(&ids, "kind", &["gull", "unused", "tern"], &[2, u32::MAX, 0, 2]).unwrap();
    assert_eq!(scene.categories(), [("kind", vec!["tern", "gull"])].into());
    assert_eq!(scene.curve(ids[1]).unwrap().text("kind"), None);
    assert!(scene.set_texts(&ids, "kind", &["gull"], &[0]).is_err());
}
