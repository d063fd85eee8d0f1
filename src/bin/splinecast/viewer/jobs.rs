//! Work on other threads, whose results change an owner of the type `T`.

use std::{
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, AtomicU32, Ordering},
        mpsc::{self, Receiver, TryRecvError},
    },
    time::Duration,
};

use splinecast::io::Document;

/// What a thread's result does to the owner.
pub type Finish<T> = Box<dyn FnOnce(&mut T) + Send>;

#[derive(Default)]
pub struct Progress {
    pub thousandths: AtomicU32,
    pub is_cancelled: AtomicBool,
    /// The latest sample of a file that is being read, until the window takes it.
    pub sample: Mutex<Option<Document>>,
}

/// Dropping it cancels the work, and discards the result.
pub struct Job<T> {
    pub label: String,
    pub progress: Arc<Progress>,
    result: Receiver<Finish<T>>,
}

impl<T: 'static> Job<T> {
    /// The window draws a frame when the work is done.
    pub fn spawn(
        context: &egui::Context,
        label: String,
        work: impl FnOnce(Arc<Progress>) -> Finish<T> + Send + 'static,
    ) -> Self {
        let (sender, result) = mpsc::channel();
        let job = Self { label, progress: Arc::default(), result };
        let progress = Arc::clone(&job.progress);
        let context = context.clone();
        std::thread::spawn(move || {
            sender.send(work(progress)).ok();
            context.request_repaint();
        });
        job
    }

    /// Its result, if that arrives within this time.
    pub fn wait(&self, patience: Duration) -> Option<Finish<T>> {
        self.result.recv_timeout(patience).ok()
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.is_cancelled.store(true, Ordering::Relaxed);
    }
}

pub struct Jobs<T> {
    pub loading: Option<Job<T>>,
    /// Saves and exports, and the reading of surroundings. None of them cancels another.
    pub writing: Vec<Job<T>>,
    pub validating: Option<Job<T>>,
}

impl<T> Jobs<T> {
    pub fn none() -> Self {
        Self { loading: None, writing: Vec::new(), validating: None }
    }

    /// Forgets the jobs that have ended, and gives their results.
    pub fn take_finished(&mut self) -> Vec<Finish<T>> {
        let mut finished: Vec<Finish<T>> = Vec::new();
        let mut is_running = |job: &Job<T>| match job.result.try_recv() {
            Err(TryRecvError::Empty) => true,
            result => {
                finished.extend(result.ok());
                false
            }
        };
        self.writing.retain(&mut is_running);
        self.loading.take_if(|job| !is_running(job));
        self.validating.take_if(|job| !is_running(job));
        finished
    }
}
