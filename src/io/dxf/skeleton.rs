//! What a DXF of R2007 needs round its entities.

use std::{
    fmt::Display,
    io::{Result, Write},
};

use glam::DVec3;

use super::{extended::APPLICATION, layers::Layer, line_types::LineType, palette};
use crate::{Color, io::text::write_number};

const ROOT: u64 = 1;
const GROUPS: u64 = 2;
const PLOT_STYLES: u64 = 3;
const NORMAL_STYLE: u64 = 4;
pub(super) const MODEL_SPACE: u64 = 5;
const PAPER_SPACE: u64 = 6;
const SPACES: [(&str, u64); 2] = [("*Model_Space", MODEL_SPACE), ("*Paper_Space", PAPER_SPACE)];

pub(super) struct Writer<W> {
    out: W,
    last_handle: u64,
}

impl<W: Write> Writer<W> {
    pub fn new(out: W) -> Self {
        Self { out, last_handle: 0x1f }
    }

    pub fn group(&mut self, code: u16, value: impl Display) -> Result<()> {
        writeln!(self.out, "{code:>3}\n{value}")
    }

    pub fn groups(&mut self, groups: &[(u16, &str)]) -> Result<()> {
        groups.iter().try_for_each(|(code, value)| self.group(*code, value))
    }

    pub fn number(&mut self, code: u16, value: f64) -> Result<()> {
        writeln!(self.out, "{code:>3}")?;
        write_number(&mut self.out, value)?;
        writeln!(self.out)
    }

    /// A point whose x has this code.
    pub fn point(&mut self, code: u16, coordinates: &[f64]) -> Result<()> {
        (code..).step_by(10).zip(coordinates).try_for_each(|(code, &value)| self.number(code, value))
    }

    pub fn color(&mut self, number: i64, true_color: Option<Color>) -> Result<()> {
        self.group(62, number)?;
        let Some([red, green, blue, _]) = true_color.map(Color::to_array) else { return Ok(()) };
        self.group(420, u32::from_be_bytes([0, red, green, blue]))
    }

    /// Starts a record, and returns its handle.
    pub fn record(&mut self, kind: &str, owner: u64) -> Result<u64> {
        self.last_handle += 1;
        self.record_as(kind, self.last_handle, owner).map(|()| self.last_handle)
    }

    fn record_as(&mut self, kind: &str, handle: u64, owner: u64) -> Result<()> {
        write!(self.out, "  0\n{kind}\n  5\n{handle:X}\n330\n{owner:X}\n")
    }

    /// All that comes before the first entity.
    pub fn start(&mut self, units: i64, extents: [DVec3; 2], layers: &[Layer], line_types: &[LineType]) -> Result<()> {
        self.groups(&[
            (0, "SECTION"),
            (2, "HEADER"),
            (9, "$ACADVER"),
            (1, "AC1021"),
            (9, "$DWGCODEPAGE"),
            (3, "ANSI_1252"),
        ])?;
        self.groups(&[(9, "$HANDSEED"), (5, "7FFFFFFF"), (9, "$INSUNITS"), (70, &units.to_string())])?;
        for (name, corner) in ["$EXTMIN", "$EXTMAX"].into_iter().zip(extents) {
            self.group(9, name)?;
            self.point(10, &corner.to_array())?;
        }
        self.groups(&[(9, "$LTSCALE"), (40, "1"), (9, "$DIMSTYLE"), (2, "Standard"), (0, "ENDSEC")])?;
        self.groups(&[(0, "SECTION"), (2, "CLASSES"), (0, "ENDSEC"), (0, "SECTION"), (2, "TABLES")])?;
        self.viewport(extents)?;
        self.line_types(line_types)?;
        self.layers(layers)?;
        self.table("STYLE", "AcDbTextStyleTableRecord", &["Standard"], &[(40, "0"), (41, "1"), (3, "txt")])?;
        self.table("VIEW", "", &[], &[])?;
        self.table("UCS", "", &[], &[])?;
        self.table("APPID", "AcDbRegAppTableRecord", &["ACAD", APPLICATION], &[])?;
        self.dimension_style()?;
        let table = self.table_head("BLOCK_RECORD", SPACES.len())?;
        for (name, handle) in SPACES {
            self.record_as("BLOCK_RECORD", handle, table)?;
            self.groups(&[(100, "AcDbSymbolTableRecord"), (100, "AcDbBlockTableRecord"), (2, name)])?;
        }
        self.groups(&[(0, "ENDTAB"), (0, "ENDSEC"), (0, "SECTION"), (2, "BLOCKS")])?;
        for (name, handle) in SPACES {
            self.record("BLOCK", handle)?;
            self.groups(&[(100, "AcDbEntity"), (8, "0"), (100, "AcDbBlockBegin"), (2, name), (70, "0")])?;
            self.point(10, &[0.0; 3])?;
            self.groups(&[(3, name), (1, "")])?;
            self.record("ENDBLK", handle)?;
            self.groups(&[(100, "AcDbEntity"), (8, "0"), (100, "AcDbBlockEnd")])?;
        }
        self.groups(&[(0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES")])
    }

    /// All that comes after the last entity.
    pub fn finish(mut self) -> Result<()> {
        let [groups, styles, normal] = [GROUPS, PLOT_STYLES, NORMAL_STYLE].map(|handle| format!("{handle:X}"));
        self.groups(&[(0, "ENDSEC"), (0, "SECTION"), (2, "OBJECTS")])?;
        self.record_as("DICTIONARY", ROOT, 0)?;
        self.groups(&[
            (100, "AcDbDictionary"),
            (3, "ACAD_GROUP"),
            (350, &groups),
            (3, "ACAD_PLOTSTYLENAME"),
            (350, &styles),
        ])?;
        self.record_as("DICTIONARY", GROUPS, ROOT)?;
        self.group(100, "AcDbDictionary")?;
        self.record_as("ACDBDICTIONARYWDFLT", PLOT_STYLES, ROOT)?;
        self.groups(&[
            (100, "AcDbDictionary"),
            (3, "Normal"),
            (350, &normal),
            (100, "AcDbDictionaryWithDefault"),
            (340, &normal),
        ])?;
        self.record_as("ACDBPLACEHOLDER", NORMAL_STYLE, PLOT_STYLES)?;
        self.groups(&[(0, "ENDSEC"), (0, "EOF")])
    }

    /// The view that the drawing opens with: from above, with a margin round its extents.
    fn viewport(&mut self, [min, max]: [DVec3; 2]) -> Result<()> {
        const ASPECT: f64 = 1.5;
        let size = max - min;
        let height = Some(1.1 * size.y.max(size.x / ASPECT)).filter(|&height| height > 0.0).unwrap_or(1.0);
        let table = self.table_head("VPORT", 1)?;
        self.record("VPORT", table)?;
        self.groups(&[(100, "AcDbSymbolTableRecord"), (100, "AcDbViewportTableRecord"), (2, "*Active"), (70, "0")])?;
        // These are its corners in the window, its centre, and the origin and spacings of the snap and the grid.
        let centre = min.midpoint(max).truncate().to_array();
        for (code, point) in (10..).zip([[0.0; 2], [1.0; 2], centre, [0.0; 2], [10.0; 2], [10.0; 2]]) {
            self.point(code, &point)?;
        }
        self.point(16, &DVec3::Z.to_array())?;
        self.point(17, &[0.0; 3])?;
        self.number(40, height)?;
        self.number(41, ASPECT)?;
        // These are the lens, the mode and the smoothness of circles.
        self.groups(&[(42, "50"), (71, "0"), (72, "1000"), (0, "ENDTAB")])
    }

    fn line_types(&mut self, line_types: &[LineType]) -> Result<()> {
        let solid = ["ByBlock", "ByLayer", "Continuous"].map(|name| (name, &[][..]));
        let table = self.table_head("LTYPE", solid.len() + line_types.len())?;
        for (name, pattern) in solid.into_iter().chain(line_types.iter().map(|own| (&*own.name, &own.pattern[..]))) {
            self.record("LTYPE", table)?;
            self.groups(&[(100, "AcDbSymbolTableRecord"), (100, "AcDbLinetypeTableRecord"), (2, name), (70, "0")])?;
            self.groups(&[(3, ""), (72, "65"), (73, &pattern.len().to_string())])?;
            self.number(40, pattern.iter().map(|length| length.abs()).sum())?;
            for &length in pattern {
                self.number(49, length)?;
                self.group(74, 0)?;
            }
        }
        self.group(0, "ENDTAB")
    }

    fn dimension_style(&mut self) -> Result<()> {
        let table = self.table_head("DIMSTYLE", 1)?;
        self.last_handle += 1;
        // Only this kind of record has its handle under the code 105.
        let [handle, owner] = [self.last_handle, table].map(|handle| format!("{handle:X}"));
        self.groups(&[(100, "AcDbDimStyleTable"), (0, "DIMSTYLE"), (105, &handle), (330, &owner)])?;
        self.groups(&[(100, "AcDbSymbolTableRecord"), (100, "AcDbDimStyleTableRecord"), (2, "Standard"), (70, "0")])?;
        self.group(0, "ENDTAB")
    }

    fn layers(&mut self, layers: &[Layer]) -> Result<()> {
        let table = self.table_head("LAYER", layers.len())?;
        for Layer { name, color, .. } in layers {
            self.record("LAYER", table)?;
            self.groups(&[(100, "AcDbSymbolTableRecord"), (100, "AcDbLayerTableRecord"), (2, name), (70, "0")])?;
            self.color(color.number, color.color.filter(|&exact| Some(exact) != palette::color(color.number)))?;
            self.groups(&[(6, "Continuous"), (390, &format!("{NORMAL_STYLE:X}"))])?;
        }
        self.group(0, "ENDTAB")
    }

    fn table_head(&mut self, name: &str, count: usize) -> Result<u64> {
        self.last_handle += 1;
        let (handle, count) = (self.last_handle, count.min(32_767));
        write!(self.out, "  0\nTABLE\n  2\n{name}\n  5\n{handle:X}\n330\n0\n100\nAcDbSymbolTable\n 70\n{count}\n")?;
        Ok(handle)
    }

    fn table(&mut self, kind: &str, class: &str, names: &[&str], each: &[(u16, &str)]) -> Result<()> {
        let table = self.table_head(kind, names.len())?;
        for name in names {
            self.record(kind, table)?;
            self.groups(&[(100, "AcDbSymbolTableRecord"), (100, class), (2, name), (70, "0")])?;
            self.groups(each)?;
        }
        self.group(0, "ENDTAB")
    }
}
