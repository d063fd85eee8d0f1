//! Wavefront OBJ: lines and free-form curves.

mod edges;
mod free_form;
mod write;

use std::sync::Arc;

pub(super) use self::write::write;
use self::{
    edges::Element,
    free_form::{Attributes, Body, Vertex, numbers},
};
use super::{
    Document, Item, ReadOptions,
    error::{Result, malformed, quoted},
    text,
};
use crate::{Curve, Stroke, platform::Sort};

#[derive(Default)]
struct Reader {
    document: Document,
    vertices: Vec<Vertex>,
    attributes: Attributes,
    /// The curve between `curv` and `end`, with its line.
    body: Option<(usize, Body)>,
    name: Option<Arc<str>>,
    layer: Option<Arc<str>>,
    /// Whether the next curve is closed, if a comment of our writer's says.
    closed: Option<bool>,
    /// The `l` statements since the last `o`, which become curves when it is known how they continue.
    elements: Vec<Element>,
    /// The indices of their vertices.
    indices: Vec<usize>,
    /// Each curve after the number of its first line.
    items: Vec<(usize, Item)>,
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Document> {
    let (mut reader, mut meter, mut continued) = (Reader::default(), options.meter(text.len()), String::new());
    for (number, line) in text::lines(text) {
        meter(text::offset_of(line, text));
        if let Some(mark) = [write::OPEN, write::CLOSED].into_iter().find(|&mark| line.trim() == mark) {
            reader.closed = Some(mark == write::CLOSED);
        }
        let line = line.split('#').next().unwrap_or("").trim_end();
        continued.push_str(line.strip_suffix('\\').unwrap_or(line));
        if line.ends_with('\\') {
            continued.push(' ');
        } else {
            reader.statement(continued.trim_start(), number).map_err(|error| error.at_line(number))?;
            continued.clear();
        }
    }
    match reader.body {
        Some((line, _)) => Err(malformed("the file ends before this curve's `end`").at_line(line)),
        None if !continued.is_empty() => {
            Err(malformed("the file ends in a continued line").at_line(text::line_at(text, text.len())))
        }
        None => reader.finish(),
    }
}

impl Reader {
    fn statement(&mut self, statement: &str, line: usize) -> Result<()> {
        let (keyword, rest) = statement.split_once(char::is_whitespace).unwrap_or((statement, ""));
        let mut words = rest.split_whitespace();
        let label = || Some(rest.trim()).filter(|label| !label.is_empty()).map(Arc::from);
        match keyword {
            "v" => self.vertices.push(vertex(words)?),
            "l" if self.closed.is_some() => {
                self.push(line, polyline(&self.referenced(words)?, self.closed == Some(true))?);
            }
            "l" => {
                let first = self.indices.len();
                for word in words {
                    self.indices.push(self.index(word)?);
                }
                self.elements.push(Element { line, indices: first..self.indices.len(), layer: self.layer.clone() });
            }
            "p" => {
                for vertex in self.referenced(words)? {
                    self.push(line, Curve::bezier([&vertex[..3]])?);
                }
            }
            "o" => {
                self.end_object()?;
                self.name = label();
            }
            "g" => self.layer = label().filter(|layer| &**layer != "default"),
            "cstype" | "deg" | "bmat" | "step" => self.attributes.set(keyword, rest)?,
            "curv" if self.body.is_some() => return Err(malformed("the curve before this one has no `end`")),
            "curv" => {
                let range = numbers::<Vec<f64>>(words.by_ref().take(2))?.try_into();
                let range = range.map_err(|_| malformed("`curv` needs its first and last parameter"))?;
                self.body = Some((line, Body { range, vertices: self.referenced(words)?, parameters: Vec::new() }));
            }
            "parm" => {
                if let (Some((_, body)), Some("u")) = (&mut self.body, words.next()) {
                    body.parameters.extend(numbers::<Vec<f64>>(words)?);
                }
            }
            "end" => {
                if let Some((start, body)) = self.body.take() {
                    let curve = body.curve(&self.attributes).map_err(|error| error.at_line(start))?;
                    self.push(start, curve);
                }
            }
            "f" | "fo" => self.document.skip("faces", 1),
            "surf" => self.document.skip("surfaces", 1),
            "curv2" => self.document.skip("curves on surfaces", 1),
            "mtllib" | "call" | "csh" | "maplib" | "shadow_obj" | "trace_obj" => {
                self.document.skip("references to other files", 1)
            }
            "" | "vt" | "vn" | "vp" | "s" | "mg" | "usemtl" | "usemap" | "trim" | "hole" | "scrv" | "sp" | "con"
            | "ctech" | "stech" | "lod" | "bevel" | "c_interp" | "d_interp" => {}
            _ if keyword.starts_with(|letter: char| letter.is_ascii_alphabetic()) => {
                self.document.skip("unknown statements", 1)
            }
            _ => return Err(malformed(format!("{} is not an OBJ statement", quoted(keyword)))),
        }
        Ok(())
    }

    fn referenced<'a>(&self, words: impl Iterator<Item = &'a str>) -> Result<Vec<Vertex>> {
        words.map(|word| Ok(self.vertices[self.index(word)?])).collect()
    }

    /// The file's indices count from 1, or back from the latest vertex.
    fn index(&self, word: &str) -> Result<usize> {
        let count = self.vertices.len();
        let read = || {
            let index: isize = word.split('/').next()?.parse().ok()?;
            if index < 0 { count.checked_add_signed(index) } else { (index as usize).checked_sub(1) }
        };
        match read().filter(|&index| index < count) {
            Some(index) if self.vertices[index][..3].iter().all(|value| value.is_finite()) => Ok(index),
            Some(_) => Err(malformed(format!("a coordinate of the vertex {} is not finite", quoted(word)))),
            None => Err(malformed(format!("{} is not one of the {count} vertices so far", quoted(word)))),
        }
    }

    fn push(&mut self, line: usize, curve: Curve) {
        let curve = if self.closed.take() == Some(true) { curve.with_closed(true).unwrap_or(curve) } else { curve };
        self.items.push((line, self.item(curve, self.layer.clone())));
    }

    fn item(&self, curve: Curve, layer: Option<Arc<str>>) -> Item {
        Item { name: self.name.clone(), layer, ..Item::new(curve, Stroke::default()) }
    }

    fn end_object(&mut self) -> Result<()> {
        let elements = std::mem::take(&mut self.elements);
        for (first, indices) in edges::chains(&elements, &std::mem::take(&mut self.indices)) {
            let vertices: Vec<Vertex> = indices.into_iter().map(|index| self.vertices[index]).collect();
            let curve = polyline(&vertices, true).map_err(|error| error.at_line(first.line))?;
            self.items.push((first.line, self.item(curve, first.layer.clone())));
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Document> {
        self.end_object()?;
        self.items.stable_sort_by_key(|&(line, _)| line);
        self.document.extend(self.items.into_iter().map(|(_, item)| item));
        Ok(self.document)
    }
}

/// Scanners write NaN for what they missed, so only a curve that uses such a number is at fault.
fn vertex<'a>(words: impl Iterator<Item = &'a str>) -> Result<Vertex> {
    let number = |word: &str| match word.parse() {
        Ok(number) => Ok(number),
        // So Microsoft's C library prints them.
        Err(_) if ["nan(", "1.#"].iter().any(|start| word.trim_start_matches('-').starts_with(start)) => Ok(f64::NAN),
        Err(_) => Err(malformed(format!("{} is not a finite number", quoted(word)))),
    };
    Ok(match *words.take(5).collect::<smallvec::SmallVec<[&str; 5]>>() {
        [x, y] => [number(x)?, number(y)?, 0.0, 1.0],
        [x, y, z, weight] => [number(x)?, number(y)?, number(z)?, number(weight)?],
        // What follows is a colour.
        [x, y, z, ..] => [number(x)?, number(y)?, number(z)?, 1.0],
        _ => return Err(malformed("a vertex needs three coordinates")),
    })
}

fn polyline(vertices: &[Vertex], may_close: bool) -> Result<Curve> {
    let points: Vec<&[f64]> = vertices.iter().map(|vertex| &vertex[..3]).collect();
    Ok(match points.as_slice() {
        [only] => Curve::bezier([*only]),
        [ring @ .., last] if may_close && ring.len() > 1 && ring[0] == *last => {
            Curve::polyline(ring.iter().copied())?.with_closed(true)
        }
        _ => Curve::polyline(points),
    }?)
}
