//! What `fit` says about its results: each in full if they are few, and otherwise their totals.

use std::{collections::BTreeSet, io::Write};

use splinecast::Curve;

/// The most curves that are described one by one.
const LISTED: usize = 10;

pub struct Fit {
    pub curve: Curve,
    /// One line or several.
    pub summary: String,
    /// That of the farthest point.
    pub distance: f64,
    /// The residual standard error that was asked for, if it was not reached.
    pub missed_rse: Option<f64>,
}

#[derive(Default)]
pub struct Summary {
    count: usize,
    listed: Vec<String>,
    points: usize,
    control_points: usize,
    /// The largest distance from a point, and its curve.
    farthest: (f64, usize),
    missed_rse: Vec<f64>,
    /// The values that change from point to point.
    lost_values: BTreeSet<String>,
}

impl Summary {
    pub fn add(&mut self, fit: &Fit, data: &Curve) {
        self.listed.extend((self.count < LISTED).then(|| fit.summary.trim_end().to_owned()));
        self.points += data.point_count();
        self.control_points += fit.curve.point_count();
        if fit.distance > self.farthest.0 {
            self.farthest = (fit.distance, self.count);
        }
        self.missed_rse.extend(fit.missed_rse);
        let varies = |name: &&str| data.values(name).is_some_and(|numbers| numbers.len() > 1);
        self.lost_values.extend(data.value_names().into_iter().filter(varies).map(str::to_owned));
        self.count += 1;
    }

    pub fn print(self) {
        let Self { count, listed, points, control_points, farthest: (distance, curve), missed_rse, lost_values } = self;
        let lines: Vec<String> = match count {
            0 | 1 => listed,
            ..=LISTED => listed.iter().enumerate().map(|(index, text)| format!("curve {index}: {text}")).collect(),
            _ => vec![format!(
                "{count} curves of {control_points} control points in all, for {points} points; \
                 largest distance from a point: {distance:.3e}, on curve {curve}"
            )],
        };
        lines.iter().for_each(|line| drop(writeln!(std::io::stderr(), "{line}")));
        if let Some(most) = missed_rse.first() {
            let curves = if count > 1 { format!(" on {} of {count} curves", missed_rse.len()) } else { String::new() };
            log::warn!(
                "--max-rse {most} was not reached{curves}: allow more --control-points, or fit a spline with --tolerance"
            );
        }
        if !lost_values.is_empty() {
            let names: Vec<String> = lost_values.iter().take(LISTED).map(|name| format!("{name:?}")).collect();
            let more: &str = if lost_values.len() > LISTED { " and more" } else { "" };
            log::warn!("values that change along a curve are not fitted, and are left out: {}{more}", names.join(", "));
        }
    }
}
