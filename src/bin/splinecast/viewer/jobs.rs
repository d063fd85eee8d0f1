//! Work on other threads.

use std::{
    sync::{
        Arc,
        mpsc::{self, TryRecvError},
    },
    time::Duration,
};

use splinecast::{Backend, Headless};

use super::state::{Finish, Job, Progress, Viewer};

impl Viewer {
    pub fn spawn(&self, label: String, work: impl FnOnce(Arc<Progress>) -> Finish + Send + 'static) -> Job {
        let ((sender, result), context) = (mpsc::channel(), self.context.clone());
        let job = Job { label, progress: Arc::default(), result };
        let progress = Arc::clone(&job.progress);
        std::thread::spawn(move || {
            sender.send(work(progress)).ok();
            context.request_repaint();
        });
        job
    }

    pub fn finish_jobs(&mut self) {
        let mut finished: Vec<Finish> = Vec::new();
        let mut is_running = |job: &Job| match job.result.try_recv() {
            Err(TryRecvError::Empty) => true,
            result => {
                finished.extend(result.ok());
                false
            }
        };
        self.writing.retain(&mut is_running);
        self.loading.take_if(|job| !is_running(job));
        self.validating.take_if(|job| !is_running(job));
        finished.into_iter().for_each(|finish| finish(self));
    }

    /// Gives the files so long to arrive.
    pub fn wait_for_loading(&mut self, patience: Duration) {
        if let Some(finish) = self.loading.as_ref().and_then(|job| job.result.recv_timeout(patience).ok()) {
            self.loading = None;
            finish(self);
        }
    }

    pub fn wait_for_writing(&mut self) {
        while let Some(job) = self.writing.pop() {
            job.result.recv().into_iter().for_each(|finish| finish(self));
        }
    }

    /// Holds the GPU's vertices for this camera and quality to Horner's rule.
    pub fn validate(&mut self) {
        let (Some(camera), None) = (self.camera(), &self.validating) else { return };
        let scene = self.still();
        let Some(scene) = self.check(scene) else { return };
        let detail = self.settings.quality().in_view(&camera, self.viewport());
        self.verdict = None;
        self.validating = Some(self.spawn("Validating".into(), move |_| {
            let validation = Headless::on(Backend::Gpu).and_then(|gpu| gpu.validate(&scene, detail));
            Box::new(move |viewer| {
                let Some(validation) = viewer.check(validation) else { return };
                log::warn!("validation {validation}");
                let (verdict, count) =
                    (if validation.passed() { "Passed" } else { "Failed" }, validation.vertex_count());
                let share = validation.worst_share();
                let report =
                    format!("{verdict}: the worst of {count} vertices is off by {share:.1e} of its curve's size");
                viewer.verdict = Some((validation.passed(), report));
            })
        }));
    }
}
