//! Formats that people try and that are not read, each with what to do about it.

use super::nifti;

/// Binary formats by how they start. A table's header could start so too, but has no zero byte.
const BINARY: [(&[u8], &str); 13] = [
    (b"AC10", "this is a DWG drawing: save it as DXF"),
    (b"Ogawa", "this is an Alembic archive: export its curves as USD"),
    (b"BLENDER", "this is a Blender file: export its curves or hair as USD"),
    (b"Kaydara FBX", "this is an FBX file: export its curves as USD or OBJ"),
    (b"glTF", "this is a glTF file: export its curves as USD or OBJ"),
    (b"FOR4", "this is a Maya scene: export its curves as USD"),
    (b"FOR8", "this is a Maya scene: export its curves as USD"),
    (b"3D Geometry File Format", "this is a Rhino model: export its curves as DXF"),
    (b"\0\0\x27\x0a", "this is a shapefile: export it as GeoJSON"),
    (b"SQLite format 3", "this is a GeoPackage or another SQLite database: export it as GeoJSON or CSV"),
    (b"PAR1", "this is a Parquet file: save it as CSV, or read it in Python"),
    (b"CDF", "this is a NetCDF file: save it as CSV, or read it in Python"),
    (b"\x93NUMPY", "this is a NumPy array: save it as CSV, or read it in Python"),
];

/// Formats whose start no table has.
const MARKED: [(&[u8], &str); 14] = [
    (b"\xd0\xcf\x11\xe0", "this is an Office document: save the sheet as CSV"),
    (b"%PDF-", "this is a PDF: export the page as SVG"),
    (b"%!PS", "this is PostScript: export the page as SVG"),
    (b"\x89PNG", "this is a PNG picture, which holds no curves"),
    (b"\xff\xd8\xff", "this is a JPEG picture, which holds no curves"),
    (b"\x89HDF", "this is an HDF5 file: export Alembic as USD, VTKHDF as VTP, and other data as CSV"),
    (b"\x28\xb5\x2f\xfd", "this is packed with Zstandard: unpack it, or if it is Blender's, export its curves as USD"),
    (b"ISO-10303-21", "this is a STEP model: export its curves as DXF"),
    (b"//Maya ASCII", "this is a Maya scene: export its curves as USD"),
    (b"ply\nformat", "this is a PLY mesh: export its edges as OBJ or VTP"),
    (b"ply\r\nformat", "this is a PLY mesh: export its edges as OBJ or VTP"),
    (b"mrtrix track scalars", "this is an MRtrix scalar file, which holds no points: open its .tck"),
    (b"mrtrix image", "this is an MRtrix image, which holds no curves"),
    (b"PK\x03\x04", "this is a ZIP archive or a workbook: unpack it, or save the sheet as CSV"),
];

/// XML formats by their root element.
const ROOTS: [(&str, &str); 4] = [
    ("kml", KML),
    ("TrainingCenterDatabase", "this is a TCX activity: export it as GPX"),
    ("osm", "this is OpenStreetMap's XML: export it as GeoJSON"),
    ("GIFTI", "this is a GIFTI surface, which holds no curves"),
];

const KML: &str = "this is KML: export it as GeoJSON or GPX";

/// The advice for a file that starts with these bytes.
pub(super) fn by_signature(bytes: &[u8], is_binary: bool) -> Option<&'static str> {
    if nifti::is_nifti(bytes) {
        return Some("this is a NIfTI volume, which holds no curves");
    } else if is_binary && bytes.get(8..12) == Some(b".FIT") {
        return Some("this is a FIT activity: export it as GPX");
    } else if first_member(bytes).is_some_and(|name| name.ends_with(".kml")) {
        return Some(KML);
    }
    let mut known = MARKED.iter().chain(BINARY.iter().filter(|_| is_binary));
    known.find(|(mark, _)| bytes.starts_with(mark)).map(|&(_, advice)| advice)
}

pub(super) fn by_root(name: &str) -> Option<&'static str> {
    ROOTS.iter().find(|&&(root, _)| root == name).map(|&(_, advice)| advice)
}

/// The name of the first file of a ZIP archive.
pub(super) fn first_member(bytes: &[u8]) -> Option<&str> {
    let length = u16::from_le_bytes(*bytes.strip_prefix(b"PK\x03\x04")?.get(22..)?.first_chunk()?);
    str::from_utf8(bytes.get(30..)?.get(..length.into())?).ok()
}
