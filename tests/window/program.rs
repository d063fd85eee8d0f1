//! The program in its window.

use std::{
    cell::{Cell, RefCell},
    fs::{self, File},
    path::Path,
    process::{Child, Command, Stdio},
    time::{Duration, Instant},
};

use splinecast::Image;

use crate::desktop::Desktop;

/// Long enough for a busy machine to compile shaders. Only a failing test waits it out.
const PATIENCE: Duration = Duration::from_secs(180);

/// The program in `folder`, without a display.
pub fn command(folder: &Path, words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_splinecast"));
    command.args(words.split_whitespace().map(|word| word.trim_matches('\''))).current_dir(folder).stdin(Stdio::null());
    for variable in ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "SPLINECAST_BACKEND"] {
        command.env_remove(variable);
    }
    // The only system dialog that it can find is a `zenity` in the folder.
    command.env("DBUS_SESSION_BUS_ADDRESS", "disabled:").env("PATH", folder);
    command
}

pub struct Window<'a> {
    desktop: &'a Desktop,
    folder: &'a Path,
    process: RefCell<Child>,
    id: String,
    /// The size of the picture, which lies at the screen's top left corner.
    pub canvas: Cell<[u32; 2]>,
    pub scale_factor: u32,
}

impl<'a> Window<'a> {
    pub fn open(desktop: &'a Desktop, folder: &'a Path, words: &str, canvas: [u32; 2], scale_factor: u32) -> Self {
        let process = command(folder, &format!("{words} --size {}x{}", canvas[0], canvas[1]))
            .env("DISPLAY", desktop.display())
            .env("WINIT_X11_SCALE_FACTOR", scale_factor.to_string())
            .env("RUST_LOG", "splinecast::viewer=trace")
            .stdout(File::create(folder.join("stdout")).unwrap())
            .stderr(File::create(folder.join("stderr")).unwrap())
            .spawn()
            .unwrap();
        let mut window =
            Self { desktop, folder, process: process.into(), id: String::new(), canvas: canvas.into(), scale_factor };
        let search = "search --onlyvisible --name .-.splinecast$";
        window.id = window.wait_for("the window opens", || desktop.try_xdotool(search));
        // Without a window manager, nothing else gives it the keyboard.
        window.send("windowfocus --sync WINDOW");
        window.rest_pointer();
        window
    }

    /// Runs xdotool, with the window's id for `WINDOW`.
    pub fn send(&self, words: &str) -> String {
        let printed = self.desktop.try_xdotool(&words.replace("WINDOW", &self.id));
        printed.unwrap_or_else(|| panic!("xdotool {words} failed. The program said:\n{}", self.notices()))
    }

    pub fn point_at(&self, [x, y]: [f64; 2]) {
        self.send(&format!("mousemove {} {}", x.round(), y.round()));
    }

    pub fn rest_pointer(&self) {
        self.point_at([2.0, 2.0]);
    }

    pub fn drag(&self, [x, y]: [f64; 2], [right, down]: [f64; 2]) {
        let [x, y, to_x, to_y] = [x, y, x + right, y + down].map(f64::round);
        let (half_x, half_y) = (x.midpoint(to_x).round(), y.midpoint(to_y).round());
        self.send(&format!(
            "mousemove {x} {y} mousedown 1 mousemove {half_x} {half_y} mousemove {to_x} {to_y} mouseup 1"
        ));
    }

    /// The command that P prints, without the program's name.
    pub fn command(&self) -> String {
        let printed = || fs::read_to_string(self.folder.join("stdout")).unwrap();
        let before = printed().len();
        self.send("key p");
        let line: String =
            self.wait_for("P prints a command", || printed()[before..].strip_suffix('\n').map(Into::into));
        line.strip_prefix("splinecast ").unwrap().into()
    }

    /// Its flags for the camera and the look.
    pub fn flags(&self) -> String {
        let command = self.command();
        command[command.find("--size").unwrap()..].into()
    }

    /// Waits for these words to be on the screen, and gives their middle in points.
    pub fn find(&self, wanted: &str) -> [f64; 2] {
        let start = format!("({wanted:?}, ");
        self.wait_for(&format!("it shows {wanted}"), || {
            let words = self.words();
            serde_json::from_str(words.split_once(&start)?.1.split_once(')')?.0).ok()
        })
    }

    /// The list of them that the last frame logged.
    pub fn words(&self) -> String {
        let log = fs::read_to_string(self.folder.join("stderr")).unwrap();
        log.lines().rfind(|line| line.starts_with("note: words: ") && line.ends_with(")]")).unwrap_or_default().into()
    }

    pub fn click(&self, words: &str) {
        // A dialog may still move in its first frames.
        self.wait_until(&format!("{words} holds still"), || {
            let [x, y] = self.find(words);
            self.send_and_wait(&format!("mousemove {} {}", x.round(), y.round()));
            self.find(words) == [x, y]
        });
        self.send_and_wait("click 1");
    }

    /// Returns once a frame has seen it.
    pub fn click_at(&self, place: [f64; 2]) {
        self.point_at(place);
        self.send_and_wait("click 1");
    }

    /// egui acts on only so much in one frame. The frame that is being drawn may have begun before the event.
    pub fn send_and_wait(&self, words: &str) {
        self.send(words);
        for nudge in ["mousemove_relative 1 0", "mousemove_relative -- -1 0"] {
            let frames = self.frames();
            self.send(nudge);
            self.wait_until("a frame is drawn", || self.frames() > frames);
        }
    }

    /// Types over the field that has the keyboard, and presses Enter.
    pub fn enter(&self, text: &str) {
        self.send(&format!("key ctrl+a type {text}"));
        self.find(text);
        self.send_and_wait("key Return");
    }

    pub fn picture(&self) -> Image {
        self.desktop.screen(self.canvas.get())
    }

    pub fn frames(&self) -> usize {
        fs::read_to_string(self.folder.join("stderr")).unwrap().matches("drew a frame").count()
    }

    pub fn notices(&self) -> String {
        let log = fs::read_to_string(self.folder.join("stderr")).unwrap();
        log.split_inclusive('\n')
            .filter(|line| !line.starts_with("note: words") && !line.contains("drew a frame"))
            .collect()
    }

    pub fn wait_for_title(&self, title: &str) {
        let full = format!("{title} - splinecast");
        self.wait_until(&format!("the title is {full}"), || self.send("getwindowname WINDOW") == full);
    }

    pub fn wait_for_notice(&self, words: &str) {
        self.wait_until(&format!("it says {words}"), || self.notices().contains(words));
    }

    pub fn wait_until(&self, what: &str, mut holds: impl FnMut() -> bool) {
        self.wait_for(what, || holds().then_some(()));
    }

    pub fn wait_for_exit(&self, code: i32) {
        let status = self.wait_for("it quits", || self.process.borrow_mut().try_wait().unwrap());
        assert_eq!(status.code(), Some(code), "{}", self.notices());
    }

    /// A failure leaves the screen behind as a PNG.
    pub fn wait_for<T>(&self, what: &str, mut look: impl FnMut() -> Option<T>) -> T {
        let start = Instant::now();
        loop {
            let ended = self.process.borrow_mut().try_wait().unwrap();
            if let Some(found) = look() {
                return found;
            }
            if ended.is_some() || start.elapsed() > PATIENCE {
                let name: String =
                    what.chars().map(|letter| if letter.is_alphanumeric() { letter } else { '-' }).collect();
                let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("window-{name}.png"));
                self.desktop.screen([1400, 1000]).save_png(&path).unwrap();
                panic!(
                    "waited in vain until {what} (exit: {ended:?}). See {}. It said:\n{}",
                    path.display(),
                    self.notices()
                );
            }
            std::thread::sleep(Duration::from_millis(40));
        }
    }
}

impl Drop for Window<'_> {
    fn drop(&mut self) {
        self.process.get_mut().kill().ok();
        self.process.get_mut().wait().ok();
    }
}
