//! Writing a curve as path data.

use std::{
    f64::consts::PI,
    io::{self, Write},
};

use glam::DVec2;

use super::cubics;
use crate::{
    Curve, Error,
    curve::{Span, xyz},
    io::{
        error::Result,
        outline::{Arc, Conic, rounding_of},
        text::{tidy, write_numbers},
    },
};

/// The way from the document's coordinates to the file's.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// It turns y down.
    pub flip: DVec2,
    /// What is then taken off, to leave small numbers.
    pub shift: DVec2,
}

impl Frame {
    fn apply(&self, point: DVec2) -> [f64; 2] {
        let flipped = point * self.flip;
        [0, 1].map(|axis| match (flipped[axis], self.shift[axis]) {
            (value, 0.0) => value,
            // Digits below the last of the whole number would only make the file longer.
            (value, shift) => tidy(value - shift, 0.499 * (value.abs() - value.abs().next_down())),
        })
    }

    fn command(&self, out: &mut impl Write, letter: &[u8], points: &[DVec2]) -> io::Result<()> {
        points.iter().enumerate().try_for_each(|(index, &point)| {
            out.write_all(if index == 0 { letter } else { b" " })?;
            write_numbers(out, &self.apply(point), ",")
        })
    }

    pub fn write(&self, out: &mut impl Write, curve: &Curve, tolerance: Option<f64>) -> Result<()> {
        let least = 1e-13 * curve.coordinates().iter().fold(0.0, |most: f64, value| most.max(value.abs()));
        let tolerance = tolerance.unwrap_or_else(|| least.max(1e-6 * curve.control_bounds().diagonal()));
        let rounding = rounding_of(curve);
        let mut points: Vec<DVec2> = Vec::new();
        let mut parts: Vec<[DVec2; 4]> = Vec::new();
        let mut is_whole = true;
        for (index, span) in curve.spans().enumerate() {
            points.clear();
            points.extend(span.points().map(|point| xyz(point).truncate()));
            if index == 0 || curve.jumps_before(index) {
                is_whole = index == 0;
                self.command(out, b"M", &points[..1])?;
            }
            match (span.degree(), span.is_rational()) {
                (degree @ (0 | 1), _) => self.command(out, b"L", &points[degree..])?,
                (2, false) => self.command(out, b"Q", &points[1..])?,
                (3, false) => self.command(out, b"C", &points[1..])?,
                _ if let Some(conic) = arc_of(&span, &points, rounding) => self.arc(out, conic, points[2])?,
                _ if tolerance < least => {
                    return Err(Error::ToleranceUnreachable { tolerance, least, precision: "f64" }.into());
                }
                _ => {
                    cubics::approximate(&span, tolerance, &mut parts);
                    parts.drain(..).try_for_each(|cubic| self.command(out, b"C", &cubic[1..]))?;
                }
            }
        }
        Ok(out.write_all(if curve.is_closed() && is_whole { b"Z" } else { b"" })?)
    }

    fn arc(&self, out: &mut impl Write, Conic { arc, is_elliptic }: Conic, end: DVec2) -> io::Result<()> {
        let (major, minor, _) = arc.axes();
        let noise = 1e-14 * (major.length() + arc.centre.abs().max_element());
        let radii = [major, if is_elliptic { minor } else { major }].map(|axis| tidy(axis.length(), noise));
        let axis = major.truncate() * self.flip;
        let degrees = if is_elliptic { tidy(axis.to_angle().to_degrees(), 1e-12) % 180.0 } else { 0.0 };
        let is_positive = arc.u.cross(arc.v).z * self.flip.y > 0.0;
        // Near half a turn, the ends and radii hardly say where the centre is.
        let middle = (arc.sweep > 0.7 * PI).then(|| arc.at(0.5).truncate());
        for point in middle.into_iter().chain([end]) {
            out.write_all(b"A")?;
            write_numbers(out, &[radii[0], radii[1], degrees, 0.0, f64::from(u8::from(is_positive))], " ")?;
            self.command(out, b" ", &[point])?;
        }
        Ok(())
    }
}

/// The arc that a span is in plan. A renderer in f32 cannot place one that is very flat or thin.
fn arc_of(span: &Span, points: &[DVec2], rounding: f64) -> Option<Conic> {
    let is_sound = |arc: &Arc| {
        let (major, minor, _) = arc.axes();
        arc.sweep > 1e-2 && minor.length() > 1e-3 * major.length()
    };
    let corners: [DVec2; 3] = points.try_into().ok()?;
    let weights = [0, 1, 2].map(|index| span.weight(index));
    Conic::of(corners.map(|point| point.extend(0.0)), weights, rounding).filter(|conic| is_sound(&conic.arc))
}
