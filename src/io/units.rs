//! Units of length.

use super::error::{Result, ambiguous, quoted};

pub(super) struct Unit {
    /// The symbol, and then other spellings without a plural s.
    names: &'static [&'static str],
    /// In this unit the common ones are whole numbers, so their ratios round only once.
    nanometres: f64,
    /// DXF's `$INSUNITS`.
    pub dxf_code: Option<i64>,
}

const fn unit(names: &'static [&'static str], nanometres: f64, dxf_code: i64) -> Unit {
    Unit { names, nanometres, dxf_code: if dxf_code > 0 { Some(dxf_code) } else { None } }
}

const UNITS: [Unit; 23] = [
    unit(&["mm", "millimetre", "millimeter"], 1e6, 4),
    unit(&["cm", "centimetre", "centimeter"], 1e7, 5),
    unit(&["m", "metre", "meter"], 1e9, 6),
    unit(&["km", "kilometre", "kilometer"], 1e12, 7),
    unit(&["um", "µm", "μm", "micron", "micrometre", "micrometer"], 1e3, 13),
    unit(&["nm", "nanometre", "nanometer"], 1.0, 12),
    unit(&["in", "inch", "inches"], 25.4e6, 1),
    unit(&["ft", "foot", "feet"], 304.8e6, 2),
    unit(&["yd", "yard"], 914.4e6, 10),
    unit(&["mi", "mile"], 1_609_344e6, 3),
    unit(&["mil", "thou"], 25.4e3, 9),
    unit(&["px", "pixel"], 25.4e6 / 96.0, 0),
    unit(&["pt"], 25.4e6 / 72.0, 0),
    unit(&["uin", "microinch"], 25.4, 8),
    unit(&["angstrom"], 0.1, 11),
    unit(&["dm", "decimetre", "decimeter"], 1e8, 14),
    unit(&["dam"], 1e10, 15),
    unit(&["hm"], 1e11, 16),
    unit(&["gm"], 1e18, 17),
    unit(&["au"], 1.495_978_707e20, 18),
    unit(&["ly"], 9.460_730_472_580_8e24, 19),
    unit(&["parsec"], 3.085_677_581_491_367e25, 20),
    unit(&["us-ft"], 1200e9 / 3937.0, 21),
];

impl Unit {
    pub fn named(name: &str) -> Result<&'static Self> {
        let lower = name.trim().to_lowercase();
        let singular = lower.strip_suffix('s').filter(|stem| stem.len() > 3).unwrap_or(&lower);
        UNITS.iter().find(|unit| unit.names.contains(&&*lower) || unit.names.contains(&singular)).ok_or_else(|| {
            let known: Vec<&str> = UNITS.iter().map(Self::symbol).collect();
            ambiguous(format!("{} is none of the units {}", quoted(name), known.join(", ")))
        })
    }

    pub fn from_dxf(code: i64) -> Option<&'static Self> {
        UNITS.iter().find(|unit| unit.dxf_code == Some(code))
    }

    pub fn symbol(&self) -> &'static str {
        self.names[0]
    }

    /// How many of `other` make one of this.
    pub fn per(&self, other: &Self) -> f64 {
        self.nanometres / other.nanometres
    }
}
