//! Where to work.

use splinecast::{Backend, Headless};

#[derive(Clone, clap::Args)]
pub struct BackendFlag {
    /// Where to work: auto, gpu or cpu [default: SPLINECAST_BACKEND, or auto]
    #[arg(long)]
    backend: Option<Backend>,
}

impl BackendFlag {
    pub fn chosen(&self) -> anyhow::Result<Backend> {
        Ok(self.backend.map_or_else(Backend::from_env, Ok)?)
    }

    pub fn headless(&self) -> anyhow::Result<Headless> {
        Ok(Headless::on(self.chosen()?)?)
    }
}
