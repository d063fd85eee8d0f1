//! Text and binary DXF as records of group codes and values.

use glam::DVec3;

use crate::io::{
    FileError,
    binary::Bytes,
    error::{Result, malformed, quoted},
    text,
};

pub(super) const BINARY_MARK: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

#[derive(Clone, Copy, Debug)]
pub(super) enum Position {
    Line(usize),
    Offset(usize),
}

impl Position {
    pub fn place(self, error: FileError) -> FileError {
        match self {
            Self::Line(line) => error.at_line(line),
            Self::Offset(offset) => error.at_offset(offset),
        }
    }

    pub fn of(error: &FileError) -> Option<Self> {
        error.line().map(Self::Line).or(error.offset().map(Self::Offset))
    }
}

#[derive(Clone, Copy)]
enum Value<'a> {
    Text(&'a [u8]),
    Number(f64),
}

#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub code: i32,
    value: Value<'a>,
    position: Position,
}

impl<'a> Group<'a> {
    pub fn bytes(&self) -> &'a [u8] {
        if let Value::Text(bytes) = self.value { bytes } else { &[] }
    }

    pub fn number(&self) -> Result<f64> {
        let value = match self.value {
            Value::Number(value) => Some(value).filter(|value| value.is_finite()),
            // Exporters under some locales write decimal commas.
            Value::Text(bytes) => std::str::from_utf8(bytes.trim_ascii())
                .ok()
                .and_then(|digits| text::number(digits).or_else(|| text::number(&digits.replace(',', ".")))),
        };
        value.ok_or_else(|| {
            let found = quoted(&String::from_utf8_lossy(self.bytes()));
            self.position.place(malformed(format!("group {} needs a finite number, not {found}", self.code)))
        })
    }
}

/// A group of code 0, and those that follow it up to the next.
pub(super) struct Record<'a> {
    pub kind: &'a [u8],
    pub position: Position,
    pub groups: Vec<Group<'a>>,
}

impl<'a> Record<'a> {
    /// The record without a subclass and all after it, whose codes have other meanings.
    pub fn before_subclass(&self, name: &[u8]) -> Self {
        let groups = self.groups.iter().take_while(|group| group.code != 100 || group.bytes().trim_ascii() != name);
        Self { groups: groups.copied().collect(), ..*self }
    }

    pub fn all(&self, code: i32) -> impl Iterator<Item = &Group<'a>> {
        self.groups.iter().filter(move |group| group.code == code)
    }

    pub fn text(&self, code: i32) -> Option<&'a [u8]> {
        self.all(code).next().map(|group| group.bytes().trim_ascii())
    }

    pub fn number(&self, code: i32, default: f64) -> Result<f64> {
        self.all(code).next().map_or(Ok(default), Group::number)
    }

    pub fn integer(&self, code: i32, default: i64) -> Result<i64> {
        Ok(self.number(code, default as f64)? as i64)
    }

    pub fn numbers(&self, code: i32) -> Result<Vec<f64>> {
        self.all(code).map(Group::number).collect()
    }

    /// The points whose x has this code. A missing y or z is 0.
    pub fn points(&self, code: i32) -> Result<Vec<DVec3>> {
        let mut points: Vec<DVec3> = Vec::new();
        for group in &self.groups {
            match (group.code - code, points.last_mut()) {
                (0, _) => points.push(DVec3::new(group.number()?, 0.0, 0.0)),
                (step @ (10 | 20), Some(point)) => point[step as usize / 10] = group.number()?,
                _ => {}
            }
        }
        Ok(points)
    }

    /// The one point whose x has this code, in whatever order its coordinates come.
    pub fn point(&self, code: i32) -> Result<DVec3> {
        Ok(DVec3::new(self.number(code, 0.0)?, self.number(code + 10, 0.0)?, self.number(code + 20, 0.0)?))
    }
}

enum Syntax {
    Text {
        line: usize,
        ending: u8,
    },
    /// R12 has codes of one byte.
    Binary {
        short_codes: bool,
    },
}

pub(super) struct Records<'a> {
    bytes: Bytes<'a>,
    syntax: Syntax,
    ahead: Option<Group<'a>>,
    /// The code of the latest group.
    last_code: i16,
    pub met_eof: bool,
}

impl<'a> Records<'a> {
    pub fn new(file: &'a [u8]) -> Self {
        let (at, syntax) = match file.strip_prefix(BINARY_MARK) {
            Some(rest) => (BINARY_MARK.len(), Syntax::Binary { short_codes: rest.get(1) != Some(&0) }),
            None => (0, Syntax::Text { line: 0, ending: if file.contains(&b'\n') { b'\n' } else { b'\r' } }),
        };
        Self { bytes: Bytes::new(file, at), syntax, ahead: None, last_code: 0, met_eof: false }
    }

    pub fn offset(&self) -> usize {
        self.bytes.at
    }

    pub fn position(&self) -> Position {
        match self.syntax {
            Syntax::Text { line, .. } => Position::Line(line.max(1)),
            Syntax::Binary { .. } => Position::Offset(self.bytes.at),
        }
    }

    /// `None` at `EOF` and at the end of the file.
    pub fn read(&mut self) -> Result<Option<Record<'a>>> {
        while self.ahead.is_none_or(|group| group.code != 0) {
            let Some(group) = self.group()? else { return Ok(None) };
            self.ahead = Some(group);
        }
        let Some(first) = self.ahead.take().filter(|first| first.bytes().trim_ascii() != b"EOF") else {
            self.met_eof = true;
            return Ok(None);
        };
        let mut record =
            Record { kind: first.bytes().trim_ascii(), position: first.position, groups: Vec::with_capacity(16) };
        while let Some(group) = self.group()? {
            if group.code == 0 {
                self.ahead = Some(group);
                return Ok(Some(record));
            }
            record.groups.push(group);
        }
        // A record that was cut short must not be judged by what is left of it.
        Ok((record.kind == b"ENDSEC").then_some(record))
    }

    fn group(&mut self) -> Result<Option<Group<'a>>> {
        match self.syntax {
            Syntax::Text { .. } => self.text_group(),
            Syntax::Binary { .. } if self.bytes.rest().is_empty() => Ok(None),
            Syntax::Binary { short_codes } => self.binary_group(short_codes).map(Some),
        }
    }

    fn line(&mut self) -> Option<&'a [u8]> {
        let Syntax::Text { line, ending } = &mut self.syntax else { return None };
        let mut text = self.bytes.rest().split_inclusive(|byte| byte == ending).next()?;
        (self.bytes.at, *line) = (self.bytes.at + text.len(), *line + 1);
        while let [before @ .., b'\r' | b'\n' | 0x1a] = text {
            text = before;
        }
        Some(text)
    }

    fn text_group(&mut self) -> Result<Option<Group<'a>>> {
        while let Some(digits) = self.line().map(<[u8]>::trim_ascii) {
            match std::str::from_utf8(digits).ok().and_then(|digits| digits.parse::<i16>().ok()) {
                Some(code) => {
                    self.last_code = code;
                    let value = self.line().map(Value::Text);
                    return Ok(value.map(|value| Group { code: code.into(), value, position: self.position() }));
                }
                // Some exporters leave the line breaks in a text or a comment.
                None if digits.is_empty() || matches!(self.last_code, 1 | 3 | 304 | 999 | 1000) => {}
                None => {
                    let found = quoted(&String::from_utf8_lossy(digits));
                    return Err(self.position().place(malformed(format!("{found} is not a DXF group code"))));
                }
            }
        }
        Ok(None)
    }

    fn binary_group(&mut self, short_codes: bool) -> Result<Group<'a>> {
        let (position, bytes) = (self.position(), &mut self.bytes);
        let code: i32 = match if short_codes { bytes.array()? } else { [255] } {
            [255] => bytes.u16()?.into(),
            [code] => code.into(),
        };
        let value = match code {
            10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => Value::Number(bytes.f64()?),
            60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => Value::Number(bytes.i16()?.into()),
            90..=99 | 420..=429 | 440..=459 | 1071 => Value::Number(bytes.i32()?.into()),
            160..=169 => Value::Number(bytes.i64()? as f64),
            290..=299 => Value::Number(bytes.array::<1>()?[0].into()),
            310..=319 | 1004 => {
                let [length] = bytes.array()?;
                Value::Text(bytes.take(length.into())?)
            }
            ..=1009 => {
                let length = bytes.rest().iter().position(|&byte| byte == 0).unwrap_or(bytes.rest().len());
                Value::Text(&bytes.take(length + 1)?[..length])
            }
            _ => return Err(position.place(malformed(format!("{code} is not a DXF group code")))),
        };
        Ok(Group { code, value, position })
    }
}
