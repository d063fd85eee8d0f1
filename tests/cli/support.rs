//! Running the program in a scratch folder.

use std::{
    fs,
    io::Write,
    process::{Command, Output, Stdio},
    sync::LazyLock,
};

use serde_json::{Value, json};
use splinecast::{Backend, Headless, Image};

pub struct Folder(pub tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder with these curves in `scene.json`.
    pub fn with_scene(curves: Value) -> Self {
        Self::new().with("scene.json", json!({"version": 1, "curves": curves}).to_string())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    pub fn image(&self, name: &str) -> Image {
        Image::open_png(self.0.path().join(name)).unwrap()
    }

    /// On the CPU, unless the arguments say otherwise.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_splinecast"));
        command
            .current_dir(&self.0)
            .args(arguments.split_whitespace())
            .env("SPLINECAST_BACKEND", "cpu")
            .env_remove("RUST_LOG");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str, input: &str) -> Output {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        child.wait_with_output().unwrap()
    }

    /// Standard output and standard error of a run that succeeds.
    #[track_caller]
    pub fn piped(&self, arguments: &str, input: &str) -> (String, String) {
        let Output { status, stdout, stderr } = self.run(arguments, input);
        let stderr = String::from_utf8(stderr).unwrap();
        assert!(status.success(), "{arguments}: {stderr}");
        (String::from_utf8(stdout).unwrap(), stderr)
    }

    #[track_caller]
    pub fn output(&self, arguments: &str) -> String {
        self.piped(arguments, "").0
    }

    #[track_caller]
    pub fn info(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.output(&format!("info --json {arguments}"))).unwrap()
    }

    /// The exit code and the message of a run that fails.
    #[track_caller]
    pub fn failure(&self, arguments: &str) -> (i32, String) {
        let Output { status, stderr, .. } = self.run(arguments, "");
        let message = String::from_utf8(stderr).unwrap();
        assert!(!status.success() && !message.contains("panicked"), "{arguments}: {message}");
        (status.code().unwrap(), message)
    }
}

/// Each row's curve, strip, t, x, y and z.
#[track_caller]
pub fn rows(csv: &str) -> Vec<[f64; 6]> {
    let body = csv.strip_prefix("curve,strip,t,x,y,z\n").unwrap();
    body.lines()
        .map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>().try_into().unwrap())
        .collect()
}

pub fn has_gpu() -> bool {
    static ADAPTER: LazyLock<Result<(), splinecast::Error>> = LazyLock::new(|| Headless::on(Backend::Gpu).map(drop));
    if let Err(error) = &*ADAPTER {
        assert!(std::env::var("CI").as_deref() != Ok("true"), "CI must run the GPU tests: {error}");
        // The test harness would swallow `eprintln!`.
        let test = std::thread::current().name().unwrap_or("a test").to_owned();
        std::io::stderr().write_all(format!("SKIPPED the GPU part of {test}: {error}\n").as_bytes()).unwrap();
    }
    ADAPTER.is_ok()
}

pub fn backends() -> Vec<&'static str> {
    ["cpu"].into_iter().chain(has_gpu().then_some("gpu")).collect()
}
