//! From bytes to a document: unpack, recognise, parse, select.

use std::{borrow::Cow, fs::File, io::Read, path::Path};

use super::{
    Document, FileError, Format, ReadOptions, archive, bcurve, dxf,
    error::{Result, malformed, within},
    hair,
    input::Input,
    obj,
    places::{geojson, gpx},
    scene_file, svg, swc, table, tck, text, trk, trx, vtk,
};
use crate::platform::HUGE_PAGE;

impl Document {
    /// Reads a file of any [`Format`], gzipped or not, or the folder of a TRX.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FileError> {
        Self::open_with(path, &ReadOptions::default())
    }

    /// Reads a file of any [`Format`] with options.
    pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, FileError> {
        let options = &*options.prepared()?;
        read_file(path.as_ref(), options).map_err(|error| error.in_file(&path))
    }

    /// Reads the content of a file.
    pub fn from_bytes(bytes: &[u8], options: &ReadOptions) -> Result<Self, FileError> {
        let options = &*options.prepared()?;
        parse(bytes, None, options)
    }

    /// Reads the content of a file as [`open_with`](Self::open_with) would read a file of this name.
    pub fn from_named_bytes(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Self, FileError> {
        let options = &*options.prepared()?;
        parse(bytes, Format::from_path(name), options).map_err(|error| error.in_file(name))
    }
}

/// A tractogram is read as a stream, since it may be far larger than what is kept of it.
fn read_file(path: &Path, options: &ReadOptions) -> Result<Document> {
    if path.is_dir() {
        return Ok(Document { format: Some(Format::Trx), ..trx::read(trx::Container::folder(path)?, options)? });
    }
    super::protect(path);
    let mut file = File::open(path)?;
    let mut bytes: Vec<u8> = Vec::new();
    (&mut file).take(1000).read_to_end(&mut bytes)?;
    let signed = Format::recognise(&bytes, Format::from_path(path).filter(|_| bytes.starts_with(archive::SIGNATURE)))
        .ok()
        .filter(|&format| options.format.is_none_or(|given| given == format));
    let input = Input::of_file(&file)?;
    match signed {
        // A pipe has no length, and cannot go back to its start.
        Some(format @ (Format::Tck | Format::Trk | Format::Trx)) if input.len() > 0 => {
            read_tractogram(format, input, options)
        }
        _ if input.len() > HUGE_PAGE => parse(&input.bytes()?, Format::from_path(path), options),
        _ => {
            (&file).read_to_end(&mut bytes)?;
            parse(&bytes, Format::from_path(path), options)
        }
    }
}

fn read_tractogram(format: Format, input: Input<'_>, options: &ReadOptions) -> Result<Document> {
    let document = match format {
        Format::Tck => tck::read(input, options),
        Format::Trk => trk::read(input, options),
        _ => trx::read(trx::Container::archive(input, options)?, options),
    }?;
    Ok(Document { format: Some(format), ..document })
}

/// The curves that the options select.
fn parse(bytes: &[u8], by_extension: Option<Format>, options: &ReadOptions) -> Result<Document> {
    let bytes = unpack(bytes, options)?;
    let format = options.format.map_or_else(|| Format::recognise(&bytes, by_extension), Ok)?;
    let mut document = match format {
        Format::Scene => scene_file::read(&text::decode(&bytes), options),
        Format::Svg => svg::read(&bytes, options),
        Format::Dxf => dxf::read(&bytes, options),
        Format::Table => table::read(&text::decode(&bytes), options),
        Format::Tck | Format::Trk | Format::Trx => return read_tractogram(format, Input::of_bytes(&bytes), options),
        Format::Hair => hair::read(&bytes, options),
        Format::Obj => obj::read(&text::decode(&bytes), options),
        Format::Vtk => vtk::read(&bytes, options),
        #[cfg(feature = "usd")]
        Format::Usd => super::usd::read(&bytes, options),
        #[cfg(not(feature = "usd"))]
        Format::Usd => Err(super::error::unsupported("this build reads no USD: the program and the Python package do")),
        Format::Gpx => gpx::read(&bytes, options),
        Format::GeoJson => geojson::read(&text::decode(&bytes), options),
        Format::Swc => swc::read(&text::decode(&bytes), options),
        Format::BCurve => bcurve::read::curves(&text::decode(&bytes))
            .map(|curves| curves.into_iter().map(|curve| super::Item::new(curve, crate::Stroke::default())).collect()),
    }?;
    document.format = Some(format);
    document.selected(options)
}

pub(super) fn unpack<'a>(bytes: &'a [u8], options: &ReadOptions) -> Result<Cow<'a, [u8]>> {
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes.into());
    }
    let mut unpacked: Vec<u8> = Vec::new();
    let limit = options.unpack_limit(bytes.len());
    let mut decoder = flate2::bufread::MultiGzDecoder::new(bytes).take((limit as u64).saturating_add(1));
    if let Err(error) = decoder.read_to_end(&mut unpacked) {
        let offset = bytes.len() - decoder.get_ref().get_ref().len();
        return Err(malformed(format!("the gzip data is damaged or cut short: {error}")).at_offset(offset));
    }
    within(limit, "unpacked bytes: unpack the file first", unpacked.len())?;
    Ok(unpacked.into())
}
