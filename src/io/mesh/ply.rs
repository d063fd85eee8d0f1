//! Stanford's PLY, as text or binary in either byte order.

use crate::io::{
    error::{Result, malformed, quoted},
    faces::{Faces, index},
    numbers::{NumberType, Numbers},
    text,
};

struct Element<'a> {
    name: &'a str,
    count: usize,
    properties: Vec<Property<'a>>,
}

struct Property<'a> {
    name: &'a str,
    kind: NumberType,
    /// The type of a list's length.
    length: Option<NumberType>,
}

/// What is left of the body.
struct Body<'a> {
    bytes: &'a [u8],
    /// It is `None` for text.
    big_endian: Option<bool>,
}

impl Body<'_> {
    fn next(&mut self, kind: NumberType) -> Result<f64> {
        let broken = || malformed("the PLY file is damaged or cut short");
        let Some(big_endian) = self.big_endian else {
            let rest = self.bytes.trim_ascii_start();
            let word = rest.split(u8::is_ascii_whitespace).next().unwrap_or_default();
            self.bytes = &rest[word.len()..];
            return str::from_utf8(word).ok().and_then(|word| word.parse().ok()).ok_or_else(broken);
        };
        let bytes = self.bytes.split_off(..kind.size()).ok_or_else(broken)?;
        Ok(Numbers { kind, big_endian, bytes: bytes.into() }.get(0))
    }
}

pub(super) fn read(file: &[u8]) -> Result<Faces> {
    let mut lines = file.split_inclusive(|&byte| byte == b'\n');
    let length: usize = lines.by_ref().take_while(|line| line.trim_ascii() != b"end_header").map(<[u8]>::len).sum();
    let header = text::decode(&file[..length]);
    let mut body =
        Body { bytes: file[length..].splitn(2, |&byte| byte == b'\n').nth(1).unwrap_or_default(), big_endian: None };
    let mut elements: Vec<Element<'_>> = Vec::new();
    for (number, line) in text::lines(&header) {
        let broken = || malformed(format!("{} is not a line of a PLY header", quoted(line))).at_line(number);
        let (name, kind, length) = match *line.split_whitespace().collect::<Vec<&str>>() {
            ["format", form, _] => {
                body.big_endian = (form != "ascii").then_some(form == "binary_big_endian");
                continue;
            }
            ["element", name, count] => {
                elements.push(Element { name, count: count.parse().map_err(|_| broken())?, properties: Vec::new() });
                continue;
            }
            ["property", "list", length, kind, name] => (name, kind, Some(number_type(length).ok_or_else(broken)?)),
            ["property", kind, name] => (name, kind, None),
            _ => continue,
        };
        let kind = number_type(kind).ok_or_else(broken)?;
        elements.last_mut().ok_or_else(broken)?.properties.push(Property { name, kind, length });
    }
    let mut faces = Faces::default();
    for element in elements.iter().filter(|element| !element.properties.is_empty()) {
        (0..element.count).try_for_each(|_| read_row(element, &mut body, &mut faces))?;
    }
    Ok(faces)
}

fn read_row(element: &Element<'_>, body: &mut Body<'_>, faces: &mut Faces) -> Result<()> {
    let mut point = [0.0; 3];
    for &Property { name, kind, length } in &element.properties {
        if let Some(length) = length {
            let count = index(body.next(length)?);
            let items: Vec<usize> = (0..count).map(|_| body.next(kind).map(index)).collect::<Result<_>>()?;
            if element.name == "face" && name.starts_with("vertex_ind") {
                faces.add_polygon(items);
            }
        } else {
            let number = body.next(kind)?;
            if let Some(axis) = ["x", "y", "z"].iter().position(|&axis| axis == name) {
                point[axis] = number;
            }
        }
    }
    faces.points.extend((element.name == "vertex").then_some(point));
    Ok(())
}

fn number_type(name: &str) -> Option<NumberType> {
    NumberType::named(match name {
        "char" => "int8",
        "uchar" => "uint8",
        "short" => "int16",
        "ushort" => "uint16",
        "int" => "int32",
        "uint" => "uint32",
        "float" => "float32",
        "double" => "float64",
        sized => sized,
    })
}
