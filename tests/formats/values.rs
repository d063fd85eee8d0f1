//! Values in scene files, and through selecting, joining and saving.

use splinecast::{
    Family,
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
        ("\"fast\"", "values.speed: "),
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
