//! What the viewer has to say to its user.

use splinecast::Error;

use crate::report::plain;

#[derive(Default)]
pub struct Status {
    /// What the files hold that is not shown, and the like.
    pub remarks: Vec<String>,
    /// Why the last thing that the user asked for failed.
    pub problem: Option<String>,
    /// Why the last frame could not be drawn.
    pub drawing_problem: Option<Error>,
    pub message: Option<String>,
    /// Whether the last validation passed, and its report.
    pub verdict: Option<(bool, String)>,
    /// Whether it takes another frame to show all this.
    pub has_news: bool,
}

impl Status {
    /// Says something in the window and on standard error.
    pub fn tell(&mut self, message: String) {
        log::warn!("{message}");
        self.message = Some(message);
        self.has_news = true;
    }

    /// Shows an error over the picture, which stays as it is.
    pub fn complain(&mut self, problem: &str) {
        let problem = plain(problem);
        if self.problem.as_ref() != Some(&problem) {
            log::warn!("{problem}");
            self.problem = Some(problem);
            self.has_news = true;
        }
    }

    /// Complains of an error, and passes a value on.
    pub fn check<T>(&mut self, outcome: Result<T, impl Into<anyhow::Error>>) -> Option<T> {
        outcome.map_err(|error| self.complain(&format!("{:#}", error.into()))).ok()
    }

    /// Like [`check`](Self::check), for an edit, whose success clears the last one's error.
    pub fn settle<T>(&mut self, outcome: Result<T, impl Into<anyhow::Error>>) -> Option<T> {
        self.check(outcome).inspect(|_| self.problem = None)
    }
}
