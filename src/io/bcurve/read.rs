//! Reads BCurve text, and tells it from a table.

use std::borrow::Cow;

use crate::{
    Curve,
    curve::Form,
    io::{
        FileError,
        error::{Result, malformed, quoted},
        text::{self, line_at, offset_of},
    },
};

/// Whether a text is BCurve's and not a table, judged from its start if that is enough.
pub fn is_likely<'a>(start: &str, whole: impl FnOnce() -> Cow<'a, str>) -> bool {
    let head: Vec<usize> = start.split_whitespace().take(5).map_while(|word| word.parse().ok()).collect();
    let starts_right = match *head {
        [dimension, _, _, second, third] if dimension == second && dimension == third => true,
        [_, dimension, again, ..] => dimension == again,
        _ => false,
    };
    if !starts_right {
        return false;
    }
    let text = whole();
    let widths = || text::lines(&text).map(|(_, line)| line.split_whitespace().count()).filter(|&width| width > 0);
    match (widths().min(), widths().max()) {
        // Rows of unequal length are no table, so a damaged file gets its error from here.
        (least, most) if least != most => {
            let has_points = 2 * widths().filter(|&width| width == 2).count() <= widths().count();
            (widths().next() == Some(2) && has_points && !text.contains('#')) || curves(&text).is_ok()
        }
        (Some(width), _) if width == 1 || widths().count() == 1 => width > 3 || curves(&text).is_ok(),
        _ => false,
    }
}

pub fn curves(text: &str) -> Result<Vec<Curve>> {
    let words = Words { text, rest: text.split_whitespace(), last: &text[..0] };
    // No text is both, since a set's first curve alone has as many numbers as one curve would.
    let (mut single, mut set) = (words.clone(), words);
    single.curve().and_then(|curve| single.end().map(|()| vec![curve])).or_else(|first| {
        set.set()
            .map_err(|second| if offset_of(set.last, text) > offset_of(single.last, text) { second } else { first })
    })
}

#[derive(Clone)]
struct Words<'a> {
    text: &'a str,
    rest: std::str::SplitWhitespace<'a>,
    last: &'a str,
}

impl Words<'_> {
    fn set(&mut self) -> Result<Vec<Curve>> {
        let (dimension, count): (usize, usize) = (self.next("a dimension")?, self.next("a count")?);
        let mut curves: Vec<Curve> = Vec::new();
        for index in 0..count {
            let curve = self.curve().map_err(|error| error.in_curve(index))?;
            if curve.dimension() != dimension {
                return Err(
                    self.fault(format!("a curve has {} dimensions, and its set {dimension}", curve.dimension()))
                );
            }
            curves.push(curve);
        }
        self.end().map(|()| curves)
    }

    fn curve(&mut self) -> Result<Curve> {
        let degree: usize = self.next("a degree")?;
        let dimension = self.next::<std::num::NonZero<usize>>("a dimension")?.get();
        let mut coordinates: Vec<f64> = Vec::new();
        for _ in 0..=degree {
            if self.next::<usize>("a point's dimension")? != dimension {
                return Err(self.fault(format!("a point has {} dimensions, and its curve {dimension}", self.last)));
            }
            for _ in 0..dimension {
                coordinates.push(self.next("a coordinate")?);
            }
        }
        Curve::assemble(Form::Bezier { degree }, dimension, coordinates, None, false)
            .map_err(|error| self.fault(error.to_string()))
    }

    fn next<T: std::str::FromStr>(&mut self, what: &str) -> Result<T> {
        self.last =
            self.rest.next().ok_or_else(|| self.fault(format!("the file ends where BCurve text has {what}")))?;
        self.last.parse().map_err(|_| self.fault(format!("{} stands where BCurve text has {what}", quoted(self.last))))
    }

    fn end(&mut self) -> Result<()> {
        let Some(word) = self.rest.next() else { return Ok(()) };
        self.last = word;
        Err(self.fault(format!("{} follows the last curve of BCurve text", quoted(word))))
    }

    fn fault(&self, message: String) -> FileError {
        malformed(message).at_line(line_at(self.text, offset_of(self.last, self.text)))
    }
}
