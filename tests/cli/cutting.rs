//! `intersect`, `offset` and `check`.

use std::f64::consts::{PI, TAU};

use serde_json::{Value, json};

use crate::support::Folder;

/// A 40 by 20 plate of loose lines, of which one runs backwards, with a hole of radius 5.
fn plate(more: &str) -> Folder {
    let lines = [[0, 0, 40, 0], [40, 20, 40, 0], [40, 20, 0, 20], [0, 20, 0, 0]]
        .map(|[x, y, u, v]| format!("0\nLINE\n8\nCUT\n10\n{x}\n20\n{y}\n11\n{u}\n21\n{v}\n"));
    let entities = lines.concat() + "0\nCIRCLE\n8\nHOLES\n10\n10\n20\n10\n40\n5\n" + more;
    Folder::new().with("plate.dxf", format!("0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n"))
}

#[test]
fn intersect_lists_each_kind() {
    let lines = [[[0, 0], [4, 0]], [[1, -3], [1, 1]], [[2, 0], [6, 0]], [[6, 0], [6, 1]]];
    let folder = Folder::with_scene(lines.iter().map(|points| json!({"type": "polyline", "points": points})).collect());
    let expected = json!([
        {"curves": [0, 1], "kind": "crossing", "t": [0.25, 0.75], "point": [1.0, 0.0, 0.0]},
        {"curves": [0, 2], "kind": "overlap", "t": [0.5, 0.0], "t_end": [1.0, 0.5], "point": [2.0, 0.0, 0.0]},
        {"curves": [2, 3], "kind": "touch", "t": [1.0, 0.0], "point": [6.0, 0.0, 0.0]},
    ]);
    assert_eq!(serde_json::from_str::<Value>(&folder.output("intersect scene.json --json")).unwrap(), expected);
    assert!(
        folder.output("intersect scene.json").starts_with("crossing at (1, 0): curves 0 and 1, t = (0.25, 0.75)\n")
    );
    assert_eq!(folder.failure("intersect scene.json --tolerance -1").0, 2);
}

#[test]
fn offset_allows_for_a_kerf_round_loose_lines_and_keeps_arcs_and_layers() {
    let folder = plate("");
    for (flags, length) in [
        ("--distance 1", 120.0 + TAU + 8.0 * PI),
        ("--distance 1 --corners miter", 128.0 + 8.0 * PI),
        ("--distance -1e0", 112.0 + 12.0 * PI),
    ] {
        folder.output(&format!("offset plate.dxf {flags} -o out.dxf"));
        let info = folder.info("out.dxf");
        assert!((info["length"].as_f64().unwrap() - length).abs() < 1e-6, "{flags}: {info}");
        assert_eq!(info["layers"], json!({"CUT": 1, "HOLES": 1}));
        assert!(folder.text("out.dxf").contains("CIRCLE") && !folder.text("out.dxf").contains("AcDbSpline"));
    }
    assert_eq!(folder.failure("offset plate.dxf --distance 1").0, 2);
    assert_eq!(folder.failure("offset plate.dxf --distance 1 --corners square -o out.dxf").0, 2);
    let (code, message) =
        plate("0\nLINE\n10\n0\n20\n0\n11\n1\n21\n1\n31\n1\n").failure("offset plate.dxf --distance 1 -o out.dxf");
    assert!(code == 1 && message.contains("curve 5 does not lie in the xy plane"), "{message}");
}

#[test]
fn check_fails_on_a_defect_and_marks_it() {
    assert_eq!(plate("").output("check plate.dxf"), "no defects in 5 curves\n");
    assert_eq!(plate("").output("check plate.dxf --json"), "[]\n");
    let folder = plate("0\nLINE\n8\nSTRAY\n10\n30\n20\n0\n11\n30\n21\n19.75\n");
    let done = folder.run("check plate.dxf --json --plot marks.png", "");
    let expected = json!([
        {"kind": "near miss", "curves": [2, 5], "layers": ["CUT", "STRAY"], "point": [30.0, 19.75, 0.0], "size": 0.25},
    ]);
    assert_eq!((done.status.code(), serde_json::from_slice::<Value>(&done.stdout).unwrap()), (Some(1), expected));
    let coloured = folder.image("marks.png").data().chunks(4).filter(|pixel| pixel[0].abs_diff(pixel[2]) > 100).count();
    assert!(coloured > 100, "{coloured}");
    assert!(String::from_utf8(folder.run("check plate.dxf --gap 0.2", "").stdout).unwrap().starts_with("open end"));
    assert_eq!(folder.failure("check plate.dxf --plot -").0, 2);
}

#[test]
fn the_offset_of_an_svg_keeps_its_millimetres_and_its_holes() {
    let page = r#"xmlns="http://www.w3.org/2000/svg" width="40mm" height="20mm" viewBox="0 0 40 20""#;
    let path = r#"<path d="M0 0H40V20H0Z M5 5H15V15H5Z" fill="none" stroke="red"/>"#;
    let folder = Folder::new().with("plate.svg", format!("<svg {page}>{path}</svg>"));
    folder.output("offset plate.svg --units mm --distance 1 --corners miter -o out.svg");
    assert!((folder.info("out.svg --units mm")["length"].as_f64().unwrap() - 160.0).abs() < 1e-6);
    assert!(folder.text("out.svg").contains(r#"width="42"#), "{}", folder.text("out.svg"));
}
