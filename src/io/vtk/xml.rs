//! VTK's XML syntax, whose arrays are text, base64 or raw bytes, in place or appended, and perhaps in zlib blocks.

use std::{borrow::Cow, io::Read};

use base64::Engine;
use roxmltree::Node;

use super::dataset::{Array, Cells, Data, Dataset, Piece, cell_type, from_bits, from_text, push_number};
use crate::io::{
    binary::Bytes,
    error::{Result, malformed, quoted, unsupported, within},
    numbers::{NumberType, Numbers},
    svg::xml,
    text,
};

const POLY_CELLS: [(&str, u8); 4] = [
    ("Verts", cell_type::POLY_VERTEX),
    ("Lines", cell_type::POLY_LINE),
    ("Polys", cell_type::POLYGON),
    ("Strips", cell_type::TRIANGLE_STRIP),
];

struct Reader<'a> {
    appended: &'a [u8],
    is_appended_raw: bool,
    big_endian: bool,
    /// The type of the lengths in front of each array.
    header_type: NumberType,
    is_compressed: bool,
    unpacked: usize,
    unpack_limit: usize,
}

pub(super) fn read(file: &[u8], unpack_limit: usize) -> Result<Dataset<'_>> {
    // Raw bytes are not XML, so the parser gets what comes before them.
    let tag = file.windows(13).position(|window| window == b"<AppendedData");
    let mark = tag.and_then(|tag| Some(tag + file[tag..].iter().position(|&byte| byte == b'_')?));
    let text: Cow<'_, str> = match mark {
        Some(mark) => format!("{}</AppendedData></VTKFile>", xml::decode(&file[..mark])).into(),
        None => xml::decode(file),
    };
    xml::with_tree(text, |tree| {
        let root = tree.root_element();
        let kind = root.attribute("type").unwrap_or("");
        let Some(dataset) = child(root, "PolyData").or(child(root, "UnstructuredGrid")) else {
            let advice = "holds no lines of its own: save them as one .vtp";
            return Err(unsupported(format!("a VTK file of the type {} {advice}", quoted(kind))));
        };
        let compressor = root.attribute("compressor").unwrap_or("");
        if !["", "vtkZLibDataCompressor"].contains(&compressor) {
            return Err(unsupported(format!(
                "{} is not read: save the file with ZLib, or with none",
                quoted(compressor)
            )));
        }
        let mut reader = Reader {
            appended: mark.map_or(&[], |mark| &file[mark + 1..]),
            is_appended_raw: child(root, "AppendedData").and_then(|data| data.attribute("encoding")) == Some("raw"),
            big_endian: root.attribute("byte_order") == Some("BigEndian"),
            header_type: if root.attribute("header_type") == Some("UInt64") {
                NumberType::U64
            } else {
                NumberType::U32
            },
            is_compressed: !compressor.is_empty(),
            unpacked: 0,
            unpack_limit,
        };
        let space = reader.arrays(child(dataset, "FieldData"))?.iter().find_map(Array::space);
        let pieces = dataset.children().filter(|node| node.has_tag_name("Piece"));
        Ok(Dataset { pieces: pieces.map(|piece| reader.piece(piece)).collect::<Result<_>>()?, space })
    })
}

fn child<'a, 'input>(parent: Node<'a, 'input>, name: &str) -> Option<Node<'a, 'input>> {
    parent.children().find(|node| node.has_tag_name(name))
}

fn count(node: Node<'_, '_>, name: &str) -> Result<Option<usize>> {
    let parse =
        |text: &str| text.trim().parse().map_err(|_| malformed(format!("{name} is {}, not a count", quoted(text))));
    node.attribute(name).map(parse).transpose()
}

impl<'a> Reader<'a> {
    fn piece(&mut self, node: Node<'_, '_>) -> Result<Piece<'a>> {
        let points = self.arrays(child(node, "Points"))?.into_iter().next();
        if points.as_ref().is_some_and(|points| points.components != 3) {
            return Err(malformed("the points must have three components"));
        }
        let mut piece = Piece {
            points: points.map(Array::into_numbers).transpose()?,
            cells: Vec::new(),
            point_data: self.arrays(child(node, "PointData"))?,
            cell_data: self.arrays(child(node, "CellData"))?,
        };
        for (name, kind) in POLY_CELLS.into_iter().chain([("Cells", 0)]) {
            let promised = count(node, &format!("NumberOf{name}"))?.unwrap_or(0);
            if promised == 0 {
                continue;
            }
            let mut cells = Cells::new(kind, Vec::new(), Vec::new());
            let mut types: Option<Vec<u8>> = None;
            for array in self.arrays(child(node, name))? {
                match array.name.as_str() {
                    "offsets" => cells.ends = array.into_numbers()?.indices().take(promised).collect(),
                    "connectivity" => cells.connectivity = array.into_numbers()?.indices().collect(),
                    "types" => {
                        types = Some(array.into_numbers()?.iter().take(promised).map(|kind| kind as u8).collect())
                    }
                    _ => {}
                }
            }
            if cells.ends.len() < promised {
                return Err(malformed(format!(
                    "NumberOf{name} is {promised}, and there are {} offsets",
                    cells.ends.len()
                )));
            }
            cells.types = types.unwrap_or_else(|| vec![kind; promised]);
            piece.cells.push(cells);
        }
        Ok(piece)
    }

    fn arrays(&mut self, parent: Option<Node<'_, '_>>) -> Result<Vec<Array<'a>>> {
        let nodes = parent.iter().flat_map(Node::children).filter(|node| node.tag_name().name().ends_with("Array"));
        let line = |node: Node<'_, '_>| node.document().text_pos_at(node.range().start).row as usize;
        nodes.map(|node| self.array(node).map_err(|error| error.at_line(line(node)))).collect()
    }

    fn array(&mut self, node: Node<'_, '_>) -> Result<Array<'a>> {
        let type_name = node.attribute("type").unwrap_or("");
        let kind = match type_name {
            "String" | "Bit" => Some(NumberType::U8),
            name => NumberType::named(name),
        };
        let kind = kind.ok_or_else(|| unsupported(format!("arrays of the type {} are not read", quoted(type_name))))?;
        let words =
            node.children().filter(Node::is_text).filter_map(|text| text.text()).flat_map(str::split_whitespace);
        let format = node.attribute("format").unwrap_or("ascii");
        let big_endian = self.big_endian;
        let numbers = match format {
            "appended" => {
                let bytes = Bytes::new(self.appended, count(node, "offset")?.unwrap_or(0));
                let stream = Stream { bytes, decoded: (!self.is_appended_raw).then(Vec::new) };
                Numbers { kind, big_endian, bytes: self.block(stream)? }
            }
            "binary" => {
                let letters: String = words.collect();
                let stream = Stream { bytes: Bytes::new(letters.as_bytes(), 0), decoded: Some(Vec::new()) };
                Numbers { kind, big_endian, bytes: self.block(stream)?.into_owned().into() }
            }
            _ => {
                let mut numbers = from_text(kind);
                words.into_iter().try_for_each(|word| push_number(word, &mut numbers))?;
                numbers
            }
        };
        let data = match type_name {
            "String" => {
                let bytes: Vec<u8> = numbers.iter().map(|letter| letter as i32 as u8).collect();
                Data::Texts(bytes.split(|&byte| byte == 0).map(|text| text::decode(text).into()).collect())
            }
            "Bit" if format != "ascii" => Data::Numbers(from_bits(&numbers.bytes)),
            _ => Data::Numbers(numbers),
        };
        let name: String = node.attribute("Name").unwrap_or("scalars").into();
        Ok(Array { name, components: count(node, "NumberOfComponents")?.unwrap_or(1), data })
    }

    /// One array's bytes, which follow their length. Compressed ones follow the number of blocks, the
    /// size of each, that of the last if it is shorter, and each one's packed size.
    fn block<'s>(&mut self, mut stream: Stream<'s>) -> Result<Cow<'s, [u8]>> {
        let first = self.lengths(&mut stream, if self.is_compressed { 3 } else { 1 })?;
        let &[blocks, block_size, last_size] = &first[..] else {
            let bytes = stream.take(first[0])?;
            return self.spend(bytes.len()).map(|()| bytes);
        };
        let packed_sizes = self.lengths(&mut stream, blocks)?;
        let size_of = |block: usize| if block + 1 == blocks && last_size > 0 { last_size } else { block_size };
        let packed_size = packed_sizes.iter().copied().fold(0, usize::saturating_add);
        let packed = stream.take(packed_size)?;
        self.spend((0..blocks).map(size_of).fold(0, usize::saturating_add).max(packed_size + blocks))?;
        let mut packed = Bytes::new(&packed, 0);
        let mut bytes: Vec<u8> = Vec::new();
        for (block, &size) in packed_sizes.iter().enumerate() {
            let decoder = flate2::bufread::ZlibDecoder::new(packed.take(size)?);
            if decoder.take(size_of(block) as u64 + 1).read_to_end(&mut bytes).ok() != Some(size_of(block)) {
                return Err(malformed("a compressed block of the array is damaged"));
            }
        }
        Ok(bytes.into())
    }

    fn lengths(&self, stream: &mut Stream<'_>, count: usize) -> Result<Vec<usize>> {
        let bytes = stream.take(count.saturating_mul(self.header_type.size()))?;
        Ok(Numbers { kind: self.header_type, big_endian: self.big_endian, bytes }.indices().collect())
    }

    /// Plain arrays count too, since any number of them may name the same appended bytes.
    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.unpacked = self.unpacked.saturating_add(bytes);
        within(self.unpack_limit, "unpacked bytes: save the file without compression", self.unpacked)
    }
}

/// Raw bytes, or base64. Writers differ in whether they pad the lengths or run them on into the data.
struct Stream<'a> {
    bytes: Bytes<'a>,
    /// For base64, the bytes that were decoded and not yet taken.
    decoded: Option<Vec<u8>>,
}

impl<'a> Stream<'a> {
    fn take(&mut self, count: usize) -> Result<Cow<'a, [u8]>> {
        let too_soon = |_| malformed("the file ends too soon: an array is shorter than its length says");
        let Some(decoded) = &mut self.decoded else { return Ok(self.bytes.take(count).map_err(too_soon)?.into()) };
        let letters = count.saturating_sub(decoded.len()).div_ceil(3).saturating_mul(4);
        let letters = self.bytes.take(letters).map_err(too_soon)?;
        if base64::engine::general_purpose::STANDARD.decode_vec(letters, decoded).is_err() || decoded.len() < count {
            return Err(malformed("the array's base64 is damaged"));
        }
        let rest = decoded.split_off(count);
        Ok(std::mem::replace(decoded, rest).into())
    }
}
