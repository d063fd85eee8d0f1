//! Exit codes, streams and pipes.

use std::io::Read;

use serde_json::json;

use crate::support::*;

fn folder() -> Folder {
    Folder::with_scene(json!([{"type": "bezier", "points": [[0, 0], [1, 2], [3, 1]], "layer": "\u{1b}[2J"}]))
}

#[test]
fn bad_usage_exits_with_2() {
    let mistakes = [
        "",
        "render scene.json",
        "render scene.json -o a.jpg",
        "render scene.json -o a.png --size 0x5",
        "render scene.json -o a.png --color reddish",
        "render scene.json -o a.png --eye 1,1,1",
        "render scene.json -o a.png --view 0,0,1,1 --eye 1,1,1 --target 0,0,0",
        "tessellate scene.json --tolerance 1 --segments 4",
        "tessellate scene.json --tolerance NaN",
        "tessellate scene.json --tolerance -1",
        "tessellate scene.json --from top",
        "tessellate scene.json -o a.xlsx",
        "sample scene.json",
        "sample scene.json --count 4000000000",
        "sample scene.json --count 3 --pixels",
        "fit scene.json --interpolate --degree 3",
        "convert scene.json",
        "info scene.json --units furlong",
        "convert scene.json -o a.csv",
        "render scene.json -o a.png --view 0,0,0,0",
    ];
    for arguments in mistakes {
        assert_eq!(folder().failure(arguments).0, 2, "{arguments}");
    }
}

#[test]
fn bad_input_exits_with_1_and_names_the_file() {
    let failures = [
        ("info absent.svg", "absent.svg"),
        ("info -", "standard input: the file is empty"),
        ("render scene.json -o absent/a.png", "absent/a.png"),
        ("sample scene.json --spacing 1e-30", "scene.json: curve 0"),
        ("fit scene.json", "`sample`"),
    ];
    for (arguments, says) in failures {
        let (code, message) = folder().failure(arguments);
        assert!(code == 1 && message.contains(says), "{arguments}: {message}");
    }
}

#[test]
fn notices_stay_out_of_the_result() {
    let (csv, notices) = Folder::new().piped("tessellate -", "<svg><text>a</text><line x2='4' stroke='red'/></svg>");
    assert_eq!((rows(&csv).len(), notices.as_str()), (2, "note: standard input: left out: text (1)\n"));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = folder().with("long.csv", (0..20_000).map(|x| format!("{x},{}\n", x % 7)).collect::<String>());
    for arguments in
        ["tessellate scene.json --segments 65536", "sample scene.json --count 50000", "convert long.csv -o -"]
    {
        let mut child = folder.command(arguments).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let ended = child.wait_with_output().unwrap();
        assert!(ended.status.success() && ended.stderr.is_empty(), "{arguments}: {ended:?}");
    }
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    assert!(folder().output("info scene.json").contains("\\u{1b}[2J"));
    assert_eq!(folder().info("scene.json")["layers"], json!({"\u{1b}[2J": 1}));
}

#[test]
fn without_an_adapter_auto_falls_back_and_gpu_does_not() {
    let folder = folder();
    let run = |backend: &str| {
        let arguments = format!("tessellate scene.json --backend {backend}");
        let output = folder.command(&arguments).env("WGPU_BACKEND", "noop").output().unwrap();
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    };
    assert!(matches!(run("auto"), (Some(0), notice) if notice.starts_with("note: using the CPU")));
    assert!(matches!(run("gpu"), (Some(1), error) if error.contains("adapter")));
}

#[test]
fn a_negative_number_is_refused_by_its_flag() {
    for (command, flag) in [("tessellate", "--segments"), ("sample", "--count"), ("fit", "--degree")] {
        let (code, message) = folder().failure(&format!("{command} scene.json {flag} -3"));
        assert!(code == 2 && message.contains("-3") && message.contains(flag), "{message}");
    }
}
