//! Which processor does the work.

use std::fmt;

use crate::{Error, scene::names::names};

const VARIABLE: &str = "SPLINECAST_BACKEND";

/// Where [`Headless`](super::Headless) works. It displays and parses as `auto`, `gpu` or `cpu`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// The GPU if it is real hardware, and otherwise the CPU. Also the CPU, with a warning in the log,
    /// wherever the GPU fails or cannot do the work.
    #[default]
    Auto,
    /// The GPU, or an error.
    Gpu,
    /// The CPU, in f64.
    Cpu,
}

impl Backend {
    /// What `SPLINECAST_BACKEND` names, or `Auto` if it is unset or empty.
    pub fn from_env() -> Result<Self, Error> {
        let name = std::env::var_os(VARIABLE).filter(|name| !name.is_empty());
        let Some(name) = name.as_deref().map(std::ffi::OsStr::to_string_lossy) else { return Ok(Self::Auto) };
        name.parse().map_err(|_| Error::UnknownBackend { name: name.into() })
    }
}

names! {
    Backend { Auto = "auto", Gpu = "gpu", Cpu = "cpu" }
}

/// Describes a GPU adapter. It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Adapter {
    pub(super) name: String,
    pub(super) driver: String,
    pub(super) api: String,
    pub(super) software: bool,
}

impl Adapter {
    /// The device's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The driver's name and version, as far as it gives them.
    pub fn driver(&self) -> &str {
        &self.driver
    }

    /// The graphics API, such as `vulkan`, `metal`, `dx12` or `gl`.
    pub fn api(&self) -> &str {
        &self.api
    }

    /// Whether the driver runs the shaders on the CPU.
    pub fn is_software(&self) -> bool {
        self.software
    }
}

impl fmt::Display for Adapter {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.software { "software" } else { "" };
        let facts: Vec<&str> = [&self.api, &self.driver, kind].into_iter().filter(|fact| !fact.is_empty()).collect();
        write!(formatter, "{} [{}]", self.name, facts.join(", "))
    }
}
