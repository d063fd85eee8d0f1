//! What the tests share.

use splinecast::{
    Curve,
    io::{Document, FileError, Format, ReadOptions, WriteOptions},
};

pub const VERSION_1: &str = include_str!("fixtures/version-1.json");

#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>) -> Document {
    read_with(bytes, &ReadOptions::default())
}

#[track_caller]
pub fn read_with(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Document {
    match Document::from_bytes(bytes.as_ref(), options) {
        Ok(document) => document,
        Err(error) => panic!("{error}\n{}", String::from_utf8_lossy(bytes.as_ref())),
    }
}

#[track_caller]
pub fn refused(bytes: impl AsRef<[u8]>, says: &str) -> FileError {
    refused_with(bytes, &ReadOptions::default(), says)
}

#[track_caller]
pub fn refused_with(bytes: impl AsRef<[u8]>, options: &ReadOptions, says: &str) -> FileError {
    let error = Document::from_bytes(bytes.as_ref(), options).expect_err(says);
    assert!(error.to_string().contains(says), "{error} does not say {says:?}");
    error
}

#[track_caller]
pub fn written(document: &Document, format: Format) -> String {
    let mut bytes: Vec<u8> = Vec::new();
    document.write(&mut bytes, &WriteOptions::default().with_format(format)).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The file's bytes, and the notices as lines.
#[track_caller]
pub fn saved(document: &Document, format: Format) -> (Vec<u8>, String) {
    let mut bytes: Vec<u8> = Vec::new();
    let notices = document.write(&mut bytes, &WriteOptions::default().with_format(format)).unwrap();
    (bytes, notices.iter().map(|notice| format!("{notice}\n")).collect())
}

pub fn curves(document: &Document) -> Vec<Curve> {
    document.items().iter().map(|item| item.curve().clone()).collect()
}

#[track_caller]
pub fn only(document: &Document) -> Curve {
    assert_eq!(document.items().len(), 1);
    document.items()[0].curve().clone()
}

pub fn skipped(document: &Document, kind: &str) -> u64 {
    document.skipped().find(|(name, _)| *name == kind).map_or(0, |(_, count)| count)
}

/// The point at a share of the domain.
pub fn at(curve: &Curve, share: f64) -> [f64; 3] {
    let (start, end) = curve.domain().into_inner();
    curve.point(start + (end - start) * share).xyz()
}

#[track_caller]
pub fn near<const N: usize>(found: [f64; N], expected: [f64; N]) {
    let is_near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 2e-9 * b.abs().max(1.0));
    assert!(is_near, "{found:?} is not {expected:?}");
}

#[track_caller]
pub fn spans_box(curve: &Curve, min: [f64; 3], max: [f64; 3]) {
    near(curve.bounds().min().xyz(), min);
    near(curve.bounds().max().xyz(), max);
}

pub fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

/// A text as editors on several systems save it.
pub fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        text.replace('\n', "\r").into(),
        text.replace('\n', "\r\r\n").into(),
        text.trim_end().into(),
        format!("\n\n{text}\n\n").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        gzipped(text.as_bytes()),
        marked.into(),
    ]
}

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut packer, bytes).unwrap();
    packer.finish().unwrap()
}

pub fn zipped(files: &[(&str, &[u8])], deflated: bool) -> Vec<u8> {
    let method = if deflated { zip::CompressionMethod::Deflated } else { zip::CompressionMethod::Stored };
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(name, zip::write::SimpleFileOptions::DEFAULT.compression_method(method)).unwrap();
        std::io::Write::write_all(&mut archive, bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
