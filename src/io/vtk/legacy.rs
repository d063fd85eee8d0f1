//! VTK's legacy syntax: lines of keywords, each followed by text or by big-endian numbers.

use super::dataset::{Array, Cells, Data, Dataset, Piece, cell_type, from_bits, from_text, push_number};
use crate::{
    io::{
        binary::Bytes,
        error::{FileError, Result, malformed, quoted, unsupported},
        numbers::{NumberType, Numbers},
        text,
    },
    platform::Sort,
};

struct Parser<'a> {
    bytes: Bytes<'a>,
    is_binary: bool,
}

pub(super) fn read(file: &[u8]) -> Result<Dataset<'_>> {
    let mut parser = Parser { bytes: Bytes::new(file, 0), is_binary: false };
    parser.bytes.big_endian = true;
    parser.dataset().map_err(|error| match parser.is_binary {
        true => error.at_offset(parser.bytes.at),
        false => error.at_line(text::lines(&text::decode(&file[..parser.bytes.at])).count().max(1)),
    })
}

impl<'a> Parser<'a> {
    fn dataset(&mut self) -> Result<Dataset<'a>> {
        self.skip_space();
        if !self.line().to_ascii_lowercase().contains("vtk datafile") {
            return Err(malformed("a .vtk file starts with \"# vtk DataFile\""));
        }
        let title = self.line();
        let mut space: Option<String> = title.split_once("SPACE=").map(|(_, rest)| rest.chars().take(3).collect());
        let mut piece = Piece::default();
        // The arrays that follow belong to the points or to the cells, of which there are so many.
        let mut section: Option<(bool, usize)> = None;
        while let Some(keyword) = self.word().map(|word| text::decode(word).to_ascii_uppercase()) {
            let line = self.line();
            let words: Vec<&str> = line.split_whitespace().collect();
            let rows = section.map_or(0, |(_, rows)| rows);
            let mut arrays: Vec<Array<'a>> = Vec::new();
            match (keyword.as_str(), &words[..]) {
                ("ASCII" | "BINARY", []) => self.is_binary = keyword == "BINARY",
                ("DATASET", [kind]) => require_cells(kind)?,
                ("POINTS", [rows, kind]) => {
                    piece.points = Some(self.array("POINTS", 3, count(rows)?, kind)?.into_numbers()?)
                }
                ("VERTICES", [cells, size]) => piece.cells.push(self.cells(cell_type::POLY_VERTEX, cells, size)?),
                ("LINES" | "CELLS", [cells, size]) => {
                    piece.cells.push(self.cells(cell_type::POLY_LINE, cells, size)?)
                }
                ("POLYGONS", [cells, size]) => piece.cells.push(self.cells(cell_type::POLYGON, cells, size)?),
                ("TRIANGLE_STRIPS", [cells, size]) => {
                    piece.cells.push(self.cells(cell_type::TRIANGLE_STRIP, cells, size)?)
                }
                ("CELL_TYPES", [cells]) => {
                    let types: Vec<u8> =
                        self.numbers(NumberType::I32, count(cells)?)?.iter().map(|kind| kind as u8).collect();
                    piece.cells.last_mut().ok_or_else(|| malformed("CELL_TYPES must follow CELLS"))?.types = types;
                }
                ("POINT_DATA" | "CELL_DATA", [rows]) => section = Some((keyword == "POINT_DATA", count(rows)?)),
                ("FIELD", [.., length]) => arrays = self.field(count(length)?)?,
                ("METADATA", []) => self.skip_metadata(),
                ("LOOKUP_TABLE", [name, rows]) => drop(self.array(name, 4, count(rows)?, "unsigned_char")?),
                (_, words) => arrays.push(self.attribute(&keyword, words, rows)?),
            }
            match section {
                Some((true, _)) => piece.point_data.extend(arrays),
                Some((false, _)) => piece.cell_data.extend(arrays),
                None => space = arrays.iter().find_map(Array::space).or(space),
            }
        }
        if piece.points.is_none() {
            return Err(malformed("the file ends too soon: it has no POINTS"));
        }
        // Cell data counts vertices, lines, polygons and strips in that order, whatever the file's.
        piece
            .cells
            .stable_sort_by_key(|cells| cells.types.first().map(|&kind| (kind == cell_type::TRIANGLE_STRIP, kind)));
        Ok(Dataset { pieces: vec![piece], space })
    }

    fn attribute(&mut self, keyword: &str, words: &[&str], rows: usize) -> Result<Array<'a>> {
        match (keyword, words) {
            ("SCALARS", [name, kind, components @ ..]) => {
                if self.is_at("LOOKUP_TABLE") {
                    self.skip_space();
                    self.line();
                }
                self.array(name, components.first().map_or(Ok(1), |word| count(word))?, rows, kind)
            }
            ("COLOR_SCALARS", [name, components]) => {
                let mut array = self.array(name, count(components)?, rows, "unsigned_char")?;
                // Text has them from 0 to 1, and VTK reads both forms as bytes.
                if let (Data::Numbers(shares), false) = (&mut array.data, self.is_binary) {
                    let bytes: Vec<u8> = shares.iter().map(|share| (255.0 * share).round() as u8).collect();
                    *shares = Numbers::new(NumberType::U8, bytes);
                }
                Ok(array)
            }
            ("TEXTURE_COORDINATES", [name, components, kind]) => self.array(name, count(components)?, rows, kind),
            ("GLOBAL_IDS" | "PEDIGREE_IDS" | "EDGE_FLAGS", [name, kind]) => self.array(name, 1, rows, kind),
            ("VECTORS" | "NORMALS", [name, kind]) => self.array(name, 3, rows, kind),
            ("TENSORS6", [name, kind]) => self.array(name, 6, rows, kind),
            ("TENSORS", [name, kind]) => self.array(name, 9, rows, kind),
            _ => {
                Err(malformed(format!("{} is no statement of VTK's", quoted(&[&[keyword], words].concat().join(" ")))))
            }
        }
    }

    fn field(&mut self, length: usize) -> Result<Vec<Array<'a>>> {
        let mut arrays: Vec<Array<'a>> = Vec::new();
        for _ in 0..length {
            self.skip_space();
            match self.line().split_whitespace().collect::<Vec<&str>>()[..] {
                ["NULL_ARRAY"] => {}
                [name, components, rows, kind] => {
                    arrays.push(self.array(name, count(components)?, count(rows)?, kind)?)
                }
                _ => return Err(malformed("an array of a FIELD starts with its name, components, rows and type")),
            }
        }
        Ok(arrays)
    }

    /// From version 5 on there are offsets and connectivity. Before, each cell starts with its count.
    fn cells(&mut self, kind: u8, cells: &str, size: &str) -> Result<Cells> {
        if self.is_at("OFFSETS") {
            let mut part = |name: &str, length: &str| -> Result<Vec<usize>> {
                self.skip_space();
                let line = self.line();
                let kind = line.split_whitespace().nth(1).unwrap_or("");
                Ok(self.array(name, 1, count(length)?, kind)?.into_numbers()?.indices().collect())
            };
            let ends: Vec<usize> = part("OFFSETS", cells)?.into_iter().skip(1).collect();
            return Ok(Cells::new(kind, ends, part("CONNECTIVITY", size)?));
        }
        let numbers = self.numbers(NumberType::I32, count(size)?)?;
        let mut numbers = numbers.indices();
        let mut ends: Vec<usize> = Vec::new();
        let mut connectivity: Vec<usize> = Vec::new();
        for _ in 0..count(cells)? {
            let length = numbers.next().filter(|&length| length <= numbers.len());
            let length =
                length.ok_or_else(|| malformed(format!("{cells} cells do not fit in their {size} numbers")))?;
            connectivity.extend(numbers.by_ref().take(length));
            ends.push(connectivity.len());
        }
        Ok(Cells::new(kind, ends, connectivity))
    }

    fn array(&mut self, name: &str, components: usize, rows: usize, kind: &str) -> Result<Array<'a>> {
        let length = components.saturating_mul(rows);
        let data = match kind.to_ascii_lowercase().as_str() {
            "string" | "utf8_string" => Data::Texts((0..length).map(|_| self.text()).collect::<Result<_>>()?),
            "bit" if self.is_binary => Data::Numbers(from_bits(self.bytes.take(length.div_ceil(8))?)),
            kind => Data::Numbers(self.numbers(number_type(kind)?, length)?),
        };
        if self.is_at("METADATA") {
            self.skip_space();
            self.line();
            self.skip_metadata();
        }
        Ok(Array { name: unescaped(name), components, data })
    }

    fn numbers(&mut self, kind: NumberType, length: usize) -> Result<Numbers<'a>> {
        if self.is_binary {
            let bytes = self.bytes.take(length.saturating_mul(kind.size()))?;
            return Ok(Numbers { kind, big_endian: true, bytes: bytes.into() });
        }
        let mut numbers = from_text(kind);
        for _ in 0..length {
            push_number(&String::from_utf8_lossy(self.word().ok_or_else(too_soon)?), &mut numbers)?;
        }
        Ok(numbers)
    }

    fn text(&mut self) -> Result<String> {
        let &first = self.bytes.rest().first().ok_or_else(too_soon)?;
        if !self.is_binary {
            return Ok(unescaped(&self.line()));
        }
        // The two highest bits say whether the length takes 8, 4, 2 or 1 bytes.
        let rest = &self.bytes.take(8 >> (first >> 6))?[1..];
        let length =
            rest.iter().fold(usize::from(first & 0x3f), |high, &low| high.saturating_mul(256) | usize::from(low));
        Ok(text::decode(self.bytes.take(length)?).into())
    }

    /// An empty line ends the block, but one may also stand for a component that has no name.
    fn skip_metadata(&mut self) {
        while !self.line().trim().is_empty() || self.is_at("INFORMATION") {}
    }

    fn is_at(&self, keyword: &str) -> bool {
        let next = self.bytes.rest().trim_ascii_start().get(..keyword.len());
        next.is_some_and(|next| next.eq_ignore_ascii_case(keyword.as_bytes()))
    }

    fn skip_space(&mut self) {
        self.bytes.at += self.bytes.rest().iter().take_while(|&&byte| byte <= b' ').count();
    }

    fn word(&mut self) -> Option<&'a [u8]> {
        self.skip_space();
        let word = self.bytes.rest().split(|&byte| byte <= b' ').next().filter(|word| !word.is_empty())?;
        self.bytes.at += word.len();
        Some(word)
    }

    /// The rest of this line. Binary numbers start right after it.
    fn line(&mut self) -> String {
        let rest = self.bytes.rest();
        let length = rest.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(rest.len());
        let endings: [&[u8]; 4] = [b"\n", b"\r\n", b"\r\r\n", b"\r"];
        let ending = endings.into_iter().find(|ending| rest[length..].starts_with(ending));
        self.bytes.at += length + ending.map_or(0, <[u8]>::len);
        text::decode(&rest[..length]).into()
    }
}

fn too_soon() -> FileError {
    malformed("the file ends too soon: an array is shorter than its count")
}

fn count(word: &str) -> Result<usize> {
    word.parse().map_err(|_| malformed(format!("{} is not a count", quoted(word))))
}

fn require_cells(kind: &str) -> Result<()> {
    if ["POLYDATA", "UNSTRUCTURED_GRID"].iter().any(|known| kind.eq_ignore_ascii_case(known)) {
        return Ok(());
    }
    Err(unsupported(format!("a VTK dataset of the type {} holds no lines: save them as PolyData", quoted(kind))))
}

fn number_type(name: &str) -> Result<NumberType> {
    Ok(match name {
        "bit" | "unsigned_char" => NumberType::U8,
        "char" | "signed_char" => NumberType::I8,
        "unsigned_short" => NumberType::U16,
        "short" => NumberType::I16,
        "unsigned_int" => NumberType::U32,
        // The legacy syntax keeps ids in 32 bits, whatever their size in memory.
        "int" | "vtkidtype" => NumberType::I32,
        "unsigned_long" | "unsigned_long_long" => NumberType::U64,
        "long" | "long_long" => NumberType::I64,
        "float" => NumberType::F32,
        "double" => NumberType::F64,
        _ => (name.strip_prefix("vtktype").and_then(NumberType::named))
            .ok_or_else(|| unsupported(format!("arrays of the type {} are not read", quoted(name))))?,
    })
}

/// Names and texts have spaces and other bytes as `%20`.
fn unescaped(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes: Vec<u8> = parts.next().unwrap_or("").into();
    for part in parts {
        match part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&part.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(part.as_bytes())),
        }
    }
    text::decode(&bytes).into()
}
