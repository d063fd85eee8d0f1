//! Progress on standard error, which shows only on a terminal and only once the work has turned out long.

use std::{
    io::{self, IsTerminal, Write},
    sync::{Mutex, PoisonError, mpsc},
    thread::{self, JoinHandle},
    time::Duration,
};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// The bar that is on the screen.
static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// It leaves the screen when it is dropped.
pub struct Progress {
    pub bar: ProgressBar,
    /// Dropping the sender ends the thread that draws.
    drawer: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    /// For work of this many steps. With fewer than two, it shows the time that has passed.
    pub fn new(doing: String, steps: usize) -> Self {
        let template = if steps > 1 { "{msg} {wide_bar} {percent}% {elapsed}" } else { "{msg} {spinner} {elapsed}" };
        let bar = ProgressBar::with_draw_target(Some(steps as u64), ProgressDrawTarget::hidden())
            .with_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_message(doing);
        let drawer = io::stderr().is_terminal().then(|| {
            let (bar, (sender, receiver)) = (bar.clone(), mpsc::channel());
            (sender, thread::spawn(move || draw(&bar, &receiver)))
        });
        Self { bar, drawer }
    }

    /// For work whose results go to the terminal as they come, where a bar would overwrite them.
    pub fn hidden() -> Self {
        Self { bar: ProgressBar::hidden(), drawer: None }
    }
}

fn draw(bar: &ProgressBar, receiver: &mpsc::Receiver<()>) {
    let lasts = |ms: u64| receiver.recv_timeout(Duration::from_millis(ms)) == Err(mpsc::RecvTimeoutError::Timeout);
    let show = |bar: Option<ProgressBar>| *SHOWN.lock().unwrap_or_else(PoisonError::into_inner) = bar;
    if lasts(300) {
        show(Some(bar.clone()));
        bar.set_draw_target(ProgressDrawTarget::stderr());
        while lasts(100) {
            bar.tick();
        }
        bar.finish_and_clear();
        show(None);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.drawer.take() {
            drop(sender);
            thread.join().ok();
        }
    }
}

/// Standard error, with any bar taken out of the way.
pub struct AboveBar;

impl Write for AboveBar {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let write = || io::stderr().write_all(bytes).map(|()| bytes.len());
        SHOWN.lock().unwrap_or_else(PoisonError::into_inner).as_ref().map_or_else(write, |bar| bar.suspend(write))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
