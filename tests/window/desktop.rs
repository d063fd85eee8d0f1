//! An X server of the test's own.

use std::{
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
    sync::{Mutex, MutexGuard, PoisonError},
};

use splinecast::Image;
use tempfile::TempDir;

use crate::support;

pub struct Desktop {
    server: Child,
    display: String,
    /// Holds the frame buffer.
    folder: TempDir,
    _turn: MutexGuard<'static, ()>,
}

impl Desktop {
    /// `None`, after saying so, without Xvfb, xdotool or an adapter.
    pub fn start() -> Option<Self> {
        // One window at a time keeps a software driver quick on few cores.
        static TURN: Mutex<()> = Mutex::new(());
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        for (tool, flag) in [("Xvfb", "-help"), ("xdotool", "version")] {
            if let Err(error) = Command::new(tool).arg(flag).env_remove("DISPLAY").output() {
                support::skip_without_adapter(&format!("the window tests need {tool}: {error}"));
                return None;
            }
        }
        support::gpu()?;
        let folder = TempDir::new().unwrap();
        // The server picks a free display, and prints its number once it is ready.
        let server = Command::new("Xvfb")
            .args("-displayfd 1 -screen 0 1400x1000x24 -nolisten tcp -nocursor -noreset -r -fbdir".split(' '))
            .arg(folder.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut desktop = Self { server, display: String::new(), folder, _turn: turn };
        let number = BufReader::new(desktop.server.stdout.as_mut().unwrap()).lines().next();
        desktop.display = format!(":{}", number.expect("Xvfb did not start").unwrap());
        Some(desktop)
    }

    pub fn display(&self) -> &str {
        &self.display
    }

    /// Runs xdotool with these words, and gives what it printed if it succeeded.
    pub fn try_xdotool(&self, words: &str) -> Option<String> {
        let output = Command::new("xdotool").args(words.split(' ')).env("DISPLAY", &self.display).output().unwrap();
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    /// The top left corner of the screen, from the server's frame buffer, which is an XWD file.
    pub fn screen(&self, [width, height]: [u32; 2]) -> Image {
        let file = std::fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        let field = |index: usize| u32::from_be_bytes(file[4 * index..][..4].try_into().unwrap()) as usize;
        let (header, big_endian, depth, stride, colors) = (field(0), field(7) != 0, field(11), field(12), field(19));
        assert_eq!(depth, 32, "bits per pixel");
        let rows = file[header + 12 * colors..].chunks(stride).take(height as usize);
        let pixels = rows.flat_map(|row| &row.as_chunks::<4>().0[..width as usize]);
        let rgba = pixels.flat_map(|&[a, b, c, d]| if big_endian { [b, c, d, 255] } else { [c, b, a, 255] });
        Image::from_rgba([width, height], rgba.collect()).unwrap()
    }
}

impl Drop for Desktop {
    fn drop(&mut self) {
        // Asked politely, the server removes its socket.
        if !Command::new("kill").arg(self.server.id().to_string()).status().is_ok_and(|status| status.success()) {
            self.server.kill().ok();
        }
        self.server.wait().ok();
    }
}
