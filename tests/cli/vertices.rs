//! The tessellate, validate and convert commands.

use serde_json::json;

use crate::support::*;

fn folder() -> Folder {
    Folder::with_scene(json!([
        {"type": "bspline", "closed": true, "points": [[0, 0], [6, 0], [6, 6], [0, 6]], "layer": "cut"},
        {"type": "nurbs", "degree": 1, "points": [[20, 0], [21, 0], [25, 5], [25, 7]], "knots": [0, 0, 1, 1, 2, 2]},
    ]))
}

#[test]
fn rows_share_span_ends_and_break_at_jumps() {
    for backend in backends() {
        let rows = rows(&folder().output(&format!("tessellate scene.json --segments 3 --backend {backend}")));
        let strips: Vec<(f64, usize)> =
            rows.chunk_by(|a, b| a[1] == b[1]).map(|strip| (strip[0][0], strip.len())).collect();
        assert_eq!(strips, [(0.0, 13), (1.0, 2), (1.0, 2)]);
        assert_eq!((&rows[12][3..], rows[12][2]), (&rows[0][3..], 4.0));
    }
}

#[test]
fn the_tolerance_is_in_pixels_under_a_camera() {
    let count = |flags: &str| {
        rows(&folder().output(&format!("tessellate scene.json --layer cut --tolerance 0.1 {flags}"))).len()
    };
    assert!(count("--view -5,-5,10,10 --size 1500x1500") > 4 * count(""));
    assert!(count("--eye -3,-3,20 --target 3,3,0") > 4 * count(""));
}

#[test]
fn every_output_format_holds_the_same_polylines() {
    let folder = folder();
    let rows = rows(&folder.output("tessellate scene.json"));
    let length: f64 = rows
        .windows(2)
        .filter(|pair| pair[0][1] == pair[1][1])
        .map(|pair| (pair[1][3] - pair[0][3]).hypot(pair[1][4] - pair[0][4]))
        .sum();
    for name in ["a.CSV", "a.txt", "a.json", "a.svg", "a.obj", "a.dxf"] {
        assert_eq!(folder.output(&format!("tessellate scene.json -o {name}")), "");
        let info = folder.info(name);
        assert_eq!(info["types"], json!({"polyline": 3}), "{name}");
        assert!((info["length"].as_f64().unwrap() - length).abs() < 1e-9, "{name}");
    }
    assert!(!folder.text("a.dxf").contains("\nSPLINE\n"));
    assert_eq!(folder.info("a.dxf")["layers"], json!({"0": 2, "cut": 1}));
}

#[test]
fn rows_of_an_svg_come_with_a_notice_that_they_are_mirrored() {
    for command in ["tessellate - --backend cpu", "sample - --count 2"] {
        let (csv, notices) = Folder::new().piped(command, "<svg><line x2='3' y2='4' stroke='red'/></svg>");
        assert_eq!(rows(&csv)[1][3..5], [3.0, 4.0]);
        assert!(notices.contains("mirrored"), "{notices}");
    }
}

#[test]
fn a_dot_is_no_spline_in_a_drawing_of_polylines() {
    let folder = Folder::with_scene(json!([{"type": "polyline", "points": [[1, 2], [1, 2]]}]));
    folder.output("tessellate scene.json -o a.dxf");
    assert!(!folder.text("a.dxf").contains("\nSPLINE\n"));
    assert_eq!(folder.info("a.dxf")["bounds"]["max"], json!([1.0, 2.0, 0.0]));
}

#[test]
fn join_makes_one_closed_path() {
    let folder =
        Folder::new().with("parts.svg", "<svg><path stroke='red' d='M0 0h2 M2 2h-2v-2 M2 2a1 1 0 0 0 0-2'/></svg>");
    let rows = rows(&folder.output("tessellate parts.svg --join"));
    assert!(rows.iter().all(|row| row[..2] == [0.0, 0.0]) && rows[0][3..] == rows[rows.len() - 1][3..]);
    folder.output("convert parts.svg --join --units in -o joined.dxf");
    let info = folder.info("joined.dxf");
    assert_eq!((&info["curves"], &info["units"]), (&json!(1), &json!("in")));
    assert!((96.0 * info["length"].as_f64().unwrap() - 6.0 - std::f64::consts::PI).abs() < 1e-8);
}

#[test]
fn validate_names_the_worst_curve_and_the_adapter() {
    if has_gpu() {
        let report = folder().output("validate scene.json --segments 64");
        assert!(
            ["vertices: 261\n", "adapter: ", "worst distance: ", "worst curve: "]
                .iter()
                .all(|line| report.contains(line)),
            "{report}"
        );
    }
}

#[test]
fn rows_may_have_tabs_or_be_packed() {
    let folder = Folder::with_scene(json!([{"type": "bezier", "points": [[0, 0], [1, 2], [3, 0]]}]));
    for name in ["rows.csv", "rows.tsv", "rows.csv.gz", "rows.txt.gz"] {
        folder.output(&format!("tessellate scene.json -o {name}"));
        assert_eq!(folder.info(name)["length"], folder.info("rows.csv")["length"]);
    }
    assert_eq!(folder.text("rows.tsv"), folder.text("rows.csv").replace(',', "\t"));
    assert_eq!(folder.output("tessellate scene.json --output-format tsv"), folder.text("rows.tsv"));
    assert_eq!(folder.info("rows.txt.gz")["format"], "table");
    assert!(std::fs::read(folder.0.path().join("rows.csv.gz")).unwrap().starts_with(b"\x1f\x8b"));
}
