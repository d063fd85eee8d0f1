//! Writing loses nothing, and leaves nothing behind.

use std::fs;

use serde_json::{Value, json};

use crate::support::*;

const TRACK: &str = "x,y,speed,lap\n0,0,2,7\n4,0,6,7\n4,3,,7\n";

fn folder() -> Folder {
    Folder::new().with("track.csv", TRACK)
}

fn names(folder: &Folder) -> Vec<String> {
    let entries = fs::read_dir(&folder.0).unwrap();
    let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn values_are_written_only_behind_their_flag() {
    let folder = folder();
    assert_eq!(rows(&folder.output("tessellate track.csv --curve polyline")).len(), 3);
    assert_eq!(
        folder.output("tessellate track.csv --curve polyline --values"),
        "curve,strip,t,x,y,z,lap,speed\n0,0,0,0,0,0,7,2\n0,0,1,4,0,0,7,6\n0,0,2,4,3,0,7,NaN\n"
    );
    folder.output("sample track.csv --curve polyline --count 3 --range 0,1 --values -o a.json");
    let saved: Value = serde_json::from_str(&folder.text("a.json")).unwrap();
    assert_eq!(saved["curves"][0]["values"], json!({"lap": 7, "speed": [2, 4, 6]}));
    assert_eq!(
        folder.info("a.json")["values"],
        json!({"lap": {"min": 7.0, "max": 7.0}, "speed": {"min": 2.0, "max": 6.0}})
    );
    for command in ["sample track.csv --count 3 --values -o a.svg", "convert track.csv -o a.dxf"] {
        assert!(folder.piped(command, "").1.contains(r#"holds no values, so these are left out: "lap", "speed""#));
    }
    let (fitted, notices) = folder.piped("fit track.csv", "");
    assert!(fitted.contains(r#""values": {"lap": 7}"#) && notices.contains(r#"left out: "speed""#), "{notices}");
}

#[test]
fn texts_are_written_with_the_values() {
    let line = json!({"type": "polyline", "points": [[0, 0], [1, 0]], "values": {"kind": "tern, arctic"}});
    let folder = Folder::with_scene(json!([line]));
    let rows = "curve,strip,t,x,y,z,kind\n0,0,0,0,0,0,\"tern, arctic\"\n0,0,1,1,0,0,\"tern, arctic\"\n";
    assert_eq!(folder.output("tessellate scene.json --values"), rows);
    folder.output("sample scene.json --count 3 --values -o a.json");
    assert_eq!(folder.info("a.json")["categories"], json!({"kind": ["tern, arctic"]}));
}

#[test]
fn each_side_of_a_jump_has_its_own_value() {
    let line = |x: u8| json!({"type": "polyline", "points": [[x], [x + 1]], "values": {"v": x}});
    let folder = Folder::with_scene(json!([{"type": "path", "pieces": [line(0), line(5)]}]));
    let csv = folder.output("tessellate scene.json --values");
    assert_eq!(csv.lines().map(|row| row.rsplit(',').next().unwrap()).collect::<String>(), "v0055");
}

#[test]
fn every_command_takes_a_ball() {
    let folder = Folder::new().with("a.csv", "curve,x,y\n1,-9,0\n1,-5,0\n2,0,5\n2,4,5\n");
    assert_eq!(folder.info("a.csv --through -7,0.5,0,0.6")["names"], json!({"1": 1}));
    assert_eq!(rows(&folder.output("sample a.csv --count 2 --through 2,5,3,3"))[0][4], 5.0);
    assert_eq!(folder.failure("render a.csv -o a.png --through 0,0,0,-1").0, 2);
}

#[cfg(unix)]
#[test]
fn a_descriptor_is_appended_to() {
    let folder = folder().with("log", "kept\n");
    let log = fs::File::options().append(true).open(folder.0.path().join("log")).unwrap();
    assert!(folder.command("sample track.csv --count 2 -o /dev/stdout").stdout(log).status().unwrap().success());
    assert!(folder.text("log").starts_with("kept\ncurve,"));
}

#[test]
fn a_killed_command_leaves_no_file() {
    let folder = Folder::new();
    let mut child = folder.command("sample - --count 2 -o a.csv").spawn().unwrap();
    // More than a pipe holds, so the program has opened its output and is reading.
    std::io::Write::write_all(child.stdin.as_mut().unwrap(), &[b' '; 1 << 21]).unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(names(&folder), [""; 0]);
}

#[test]
fn an_input_that_is_replaced_is_kept_beside_it() {
    let drawing = "<svg><text>note</text><line x2='4' stroke='red'/></svg>";
    let folder = Folder::with_scene(json!([])).with("a.svg", drawing);
    assert!(folder.piped("convert a.svg -o ./a.svg", "").1.contains("a.original.svg"));
    folder.output("sample a.svg --count 3 -o a.svg");
    assert_eq!(names(&folder), ["a.original-2.svg", "a.original.svg", "a.svg", "scene.json"]);
    assert!(folder.text("a.original.svg") == drawing && folder.text("a.svg") != drawing);
}

#[test]
fn no_command_loses_its_input() {
    let gradient = json!([{"type": "polyline", "points": [[0], [1]], "style": {"color": ["red", "blue"]}}]);
    let folder = Folder::with_scene(gradient).with("track", TRACK).with("piped.csv", TRACK);
    let scene = folder.text("scene.json");
    folder.output("convert scene.json -o scene.json --color black");
    folder.output("render track -o track --size 8x8 --backend cpu");
    assert_eq!([folder.text("scene.original.json"), folder.text("track.original")], [&scene, TRACK]);
    if cfg!(unix) {
        let input = fs::File::open(folder.0.path().join("piped.csv")).unwrap();
        assert!(folder.command("sample - --count 2 -o piped.csv").stdin(input).output().unwrap().status.success());
        assert_eq!(folder.text("piped.original.csv"), TRACK);
    }
}

#[test]
fn an_output_is_refused_before_the_input_is_read() {
    let folder = folder();
    fs::create_dir(folder.0.path().join("folder")).unwrap();
    let commands = ["convert", "tessellate", "sample --count 2", "fit", "render"];
    for (command, output) in
        commands.into_iter().flat_map(|it| ["absent/a", "folder", "new/", "track.csv/a"].map(|to| (it, to)))
    {
        let (code, message) = folder.failure(&format!("{command} missing.svg -o {output}"));
        assert!(code == 1 && message.starts_with(&format!("error: {output}: ")), "{command}: {message}");
    }
}

#[test]
fn two_outputs_are_both_written_or_neither() {
    let folder = folder().with("fit.json", "kept").with("fit.png", "kept");
    let mut failures = vec![("-o both --plot ./both", 2), ("--plot -", 2), ("-o fit.json --plot absent/a.png", 1)];
    if cfg!(target_os = "linux") {
        failures.extend([
            ("--plot /dev/stdout", 2),
            ("-o fit.json --plot /dev/full", 1),
            ("-o /dev/full --plot fit.png", 1),
        ]);
    }
    for (outputs, code) in failures {
        assert_eq!(folder.failure(&format!("fit track.csv {outputs}")).0, code, "{outputs}");
        assert_eq!((names(&folder).len(), folder.text("fit.json") + &folder.text("fit.png")), (3, "keptkept".into()));
    }
}

#[test]
fn samples_stream_into_svg() {
    let line = |y: u8, layer: &str| json!({"type": "polyline", "points": [[0, y], [40, y]], "layer": layer});
    let folder = Folder::with_scene(json!([line(0, "a"), line(9, "b"), line(30, "a")]));
    for rule in ["--count 5", "--pixels --range 0,0.51"] {
        folder.output(&format!("sample scene.json {rule} -o direct.svg"));
        folder.output(&format!("sample scene.json {rule} -o points.json"));
        assert_eq!(folder.output("convert points.json --output-format svg"), folder.text("direct.svg"));
    }
    // The first curve is out before the second turns out to need too many points.
    let folder = Folder::with_scene(json!([line(0, "a"), {"type": "polyline", "points": [[0], [1e9]]}]));
    let output = folder.run("sample scene.json --spacing 1 --output-format svg", "");
    assert!(!output.status.success() && String::from_utf8(output.stdout).unwrap().contains("L40,0"));
}

#[test]
fn messages_are_short_and_cannot_be_forged() {
    let rows: String = (0..500).map(|row| format!("{},{row},{}\n", row / 5, row % 2)).collect();
    let folder = folder().with("many.csv", format!("curve,x,y\n{rows}"));
    let summary = folder.piped("fit many.csv --max-rse 1e-9 --control-points 2,2", "").1;
    assert!(summary.lines().count() == 3 && summary.contains("on 100 of 100 curves"), "{summary}");
    let notice =
        |range: &str| folder.piped(&format!("sample track.csv --curve polyline --count 2 --range {range}"), "").1;
    assert!(notice("1,9").contains("outside its domain of 0 to 2") && !notice("0,2").contains("--range"));
    let output = folder.command("info").arg("a\nerror: b\u{2028}\r.csv").output().unwrap();
    assert!(String::from_utf8(output.stderr).unwrap().starts_with("error: a\\nerror: b\\u{2028}\\r.csv: "));
}

#[test]
fn a_joined_outline_stays_closed_as_vertices() {
    let parts = "<svg fill='none'><path d='M0 0C3 -2 6 2 9 0M9 0C9 5 3 7 1e-7 0'/></svg>";
    let saved: Value = serde_json::from_str(
        &Folder::new()
            .with("parts.svg", parts)
            .output("tessellate parts.svg --join --backend cpu --output-format json"),
    )
    .unwrap();
    assert_eq!(saved["curves"][0]["closed"], true);
}
