//! The info, sample and fit commands.

use serde_json::{Value, json};
use splinecast::Color;

use crate::support::*;

fn fitted(table: &str, flags: &str) -> (Value, String) {
    let (scene, summary) = Folder::new().piped(&format!("fit - {flags}"), table);
    (serde_json::from_str::<Value>(&scene).unwrap()["curves"][0].take(), summary)
}

#[track_caller]
fn near(found: &Value, expected: f64, within: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() <= within, "{found} is not {expected}");
}

#[test]
fn info_measures_the_curves_themselves() {
    let info = Folder::with_scene(
        json!([{"type": "bezier", "degree": 2, "points": [[0, 0], [1, 4], [2, 2], [3, 0], [4, 4]]}]),
    )
    .info("scene.json");
    assert_eq!([&info["curves"], &info["spans"], &info["skipped"]], [&json!(1), &json!(2), &json!({})]);
    near(&info["length"], 8.167635493303, 1e-8);
    let arch = Folder::new()
        .with("a.svg", "<svg><image/><path fill='none' stroke='red' d='M0 0Q1 4 2 0'/></svg>")
        .info("a.svg");
    assert_eq!(
        [&arch["bounds"], &arch["skipped"]],
        [&json!({"min": [0.0, 0.0, 0.0], "max": [2.0, 2.0, 0.0]}), &json!({"image": 1})]
    );
    assert_eq!(Folder::with_scene(json!([])).info("scene.json")["length"], json!(0.0));
}

#[test]
fn sample_has_four_rules() {
    let folder = Folder::with_scene(json!([{"type": "polyline", "points": [[0, 0], [3, 0], [3, 1]]}]));
    let rules = [
        ("--count 3", &[0.0, 2.0, 4.0][..]),
        ("--spacing 1.5", &[0.0, 1.5, 3.0]),
        ("--max-distance 3", &[0.0, 2.0, 4.0]),
        ("--count 2 --range 1,2", &[3.0, 4.0]),
        ("--pixels --range 0,1", &[0.0, 1.0, 2.0, 3.0]),
    ];
    for (rule, distances) in rules {
        let rows = rows(&folder.output(&format!("sample scene.json {rule}")));
        assert_eq!(rows.len(), distances.len(), "{rule}");
        assert!(rows.iter().zip(distances).all(|(row, distance)| (row[3] + row[4] - distance).abs() < 1e-9), "{rule}");
    }
}

#[test]
fn fit_interpolates_a_few_points_and_advises_on_many() {
    let (curve, _) = fitted(&format!("0,0\n0.25,{}\n1,1\n", 0.5f64.sqrt()), "--interpolate");
    near(&curve["points"][1][0], 0.035, 6e-4);
    near(&curve["points"][1][1], 0.950, 6e-4);
    let many = Folder::new().with("a.csv", (0..500).map(|x| format!("{x},{}\n", x % 3)).collect::<String>());
    assert!(matches!(many.failure("fit a.csv --interpolate"), (1, message) if message.contains("--tolerance")));
}

#[test]
fn least_squares_finds_a_parabola() {
    let parabola: String = (0..=10).map(|x| format!("{x},{}\n", x * x)).collect();
    for flags in ["--degree 2", "--max-rse 1e-6", "--degree 2 --fix-ends", "--control-points 2,8"] {
        let (curve, summary) = fitted(&parabola, flags);
        [0.0, 0.0, 100.0].into_iter().enumerate().for_each(|(index, y)| near(&curve["points"][index][1], y, 1e-9));
        assert!(summary.contains("residual"), "{summary}");
    }
    assert_ne!(fitted(&parabola, "--degree 2 --parameters chord").0, fitted(&parabola, "--degree 2").0);
    near(&fitted(&parabola, "--degree 1 --fix-ends").0["points"][1][1], 100.0, 1e-9);
    assert!(fitted(&parabola, "--max-rse 1e-6 --control-points 2,2").1.contains("not reached"));
    near(&fitted("x,y\n0,0\n1,\n2,2\n3,3\n", "--degree 1 --fill-missing").0["points"][1][1], 3.0, 1e-9);
}

#[test]
fn fit_pipes_into_sample_in_any_dimension() {
    let helix = |i: i32| f64::from(i) / 50.0;
    let table: String = (0..=200).map(helix).map(|t| format!("{},{},{t},{},7\n", t.cos(), t.sin(), 2.0 * t)).collect();
    let folder = Folder::new();
    let (scene, _) = folder.piped("fit - --tolerance 1e-4 --plot a.png", &table);
    let (csv, _) = folder.piped("sample - --count 3", &scene);
    assert_eq!(csv.lines().next(), Some("curve,strip,t,x,y,z,x4,x5"));
    let middle = csv.lines().nth(2).unwrap().split(',').skip(3).map(|cell| cell.parse::<f64>().unwrap());
    assert!(middle.zip([2f64.cos(), 2f64.sin(), 2.0, 4.0, 7.0]).all(|(a, b)| (a - b).abs() < 1e-3), "{csv}");
    assert!(folder.image("a.png").data().as_chunks().0.contains(&Color::rgb(20, 70, 160).to_array()));
}

#[test]
fn a_wave_over_epoch_seconds_is_fitted_by_each_axis() {
    let rows: String =
        (0..400).map(|i| format!("{},{}\n", 1_700_000_000 + 60 * i, (f64::from(i) / 20.0).sin())).collect();
    for header in ["", "time,level\n"] {
        let folder = Folder::new().with("wave.csv", format!("{header}{rows}"));
        folder.output("fit wave.csv -o wave.json");
        let bounds = &folder.info("wave.json")["bounds"];
        near(&bounds["min"][1], -1.0, 3e-3);
        near(&bounds["max"][1], 1.0, 3e-3);
        near(&bounds["max"][0], 1_700_023_940.0, 1e-5);
    }
}

#[test]
fn texts_and_dates_are_listed_and_survive_a_fit() {
    let folder = Folder::new().with("a.csv", "x,y,kind,day\n0,0,tern,2026-03-01\n1,2,tern,2026-03-01\n");
    folder.output("fit a.csv -o a.json");
    let info = folder.info("a.json");
    assert_eq!(info["categories"]["kind"][0], "tern");
    assert_eq!(info["values"]["day"]["dates"][1], "2026-03-01");
}
