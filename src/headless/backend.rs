//! Which processor does the work.

use std::{fmt, str::FromStr};

use crate::Error;

const VARIABLE: &str = "SPLINECAST_BACKEND";

/// Where [`Headless`](super::Headless) works. It displays and parses as `auto`, `gpu` or `cpu`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// The GPU; but the CPU, with a warning in the log, where there is no adapter or f32 cannot
    /// hold the tolerance.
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
        name.map_or(Ok(Self::Auto), |name| name.to_string_lossy().parse())
    }
}

impl FromStr for Backend {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let named = |backend: &Self| backend.to_string().eq_ignore_ascii_case(name.trim());
        [Self::Auto, Self::Gpu, Self::Cpu]
            .into_iter()
            .find(named)
            .ok_or_else(|| Error::UnknownBackend { name: name.into() })
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Auto => "auto",
            Self::Gpu => "gpu",
            Self::Cpu => "cpu",
        })
    }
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
