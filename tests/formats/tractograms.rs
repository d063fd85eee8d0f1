//! TRX, and writing tractograms.

use std::io::Read;

use splinecast::{
    Curve, Stroke,
    io::{Document, Format, Item, ReadOptions, Space, WriteOptions},
};

use crate::{masks, strands, support::*};

const HEADER: &str = r#"{"DIMENSIONS": [4, 5, 6], "VOXEL_TO_RASMM": [[2, 0, 0, -1], [0, 2, 0, 0], [0, 0, 2, 0], [0, 0, 0, 1]],
"NB_VERTICES": 5, "NB_STREAMLINES": 4, "SUBJECT": "s01"}"#;
const POSITIONS: [f32; 15] = [0., 0., 0., 3., 4., 0., 1., 1., 1., 1., 1., 3., 7., 7., 7.];

fn words(numbers: &[u32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

/// A line, a streamline without points, a line and a dot.
fn members() -> Vec<(&'static str, Vec<u8>)> {
    vec![
        ("header.json", HEADER.into()),
        ("positions.3.float32", words(&POSITIONS.map(f32::to_bits))),
        ("offsets.uint32", words(&[0, 2, 2, 4, 5])),
        ("dpv/color.2.uint8", (1..=10).collect()),
        ("dps/weight.float32", words(&[0.5, 1.5, 2.5, 3.5].map(f32::to_bits))),
        ("groups/left.uint32", words(&[0, 2])),
        ("groups/right.uint32", words(&[3, 2])),
        ("dpg/left/volume.uint32", words(&[77])),
    ]
}

fn packed(members: &[(&str, Vec<u8>)], deflated: bool) -> Vec<u8> {
    zipped(&members.iter().map(|(name, bytes)| (*name, &bytes[..])).collect::<Vec<_>>(), deflated)
}

pub fn trx(deflated: bool) -> Vec<u8> {
    packed(&members(), deflated)
}

/// The sample with one of its files replaced.
pub fn trx_with(index: usize, change: impl FnOnce(&mut (&'static str, Vec<u8>))) -> Vec<u8> {
    let mut members = members();
    change(&mut members[index]);
    packed(&members, false)
}

fn member(archive: &[u8], name: &str) -> Vec<u8> {
    let mut bytes: Vec<u8> = Vec::new();
    zip::ZipArchive::new(std::io::Cursor::new(archive))
        .unwrap()
        .by_name(name)
        .unwrap()
        .read_to_end(&mut bytes)
        .unwrap();
    bytes
}

#[test]
fn a_trx_is_the_same_in_every_form() {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in members() {
        std::fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let halves = POSITIONS.iter().flat_map(|&number| half::f16::from_f32(number).to_le_bytes()).collect();
    let doubles = POSITIONS.iter().flat_map(|&number| f64::from(number).to_le_bytes()).collect();
    let forms = [
        trx(false),
        trx(true),
        gzipped(&trx(false)),
        trx_with(1, |file| *file = ("positions.3.float16", halves)),
        trx_with(1, |file| *file = ("positions.3.float64", doubles)),
        trx_with(2, |file| *file = ("offsets.uint64", words(&[0, 0, 2, 0, 2, 0, 4, 0]))),
    ];
    for document in forms.iter().map(read).chain([Document::open(folder.path()).unwrap()]) {
        let items = document
            .items()
            .iter()
            .map(|item| (item.source_index().unwrap(), item.layer().unwrap(), item.curve().length()));
        assert_eq!(items.collect::<Vec<_>>(), [(0, "left", 5.0), (2, "left", 2.0), (3, "right", 0.0)]);
        let second = document.items()[1].curve();
        assert_eq!((second.values("color_1"), second.values("weight")), (Some(&[6.0, 8.0][..]), Some(&[2.5][..])));
    }
    assert_eq!(read_with(trx(false), &ReadOptions::default().with_layers(["RIGHT"])).items().len(), 2);
    refused_with(trx(false), &ReadOptions::default().with_layers(["middle"]), "\"left\", \"right\"");
}

#[test]
fn a_damaged_trx_is_refused() {
    refused(trx_with(2, |file| file.1 = words(&[0, 4, 2, 4, 5])), "offsets do not rise");
    refused(trx_with(1, |file| file.1.truncate(48)), "does not hold the points");
    refused(trx_with(4, |file| file.1.truncate(12)), "does not fit the 4 streamlines");
    refused(trx_with(5, |file| file.1 = words(&[4])), "a streamline that the file lacks");
    refused(&trx(false)[..400], "cut short");
    let mut bytes = trx(false);
    let seven = bytes.windows(4).position(|word| word == 7f32.to_le_bytes()).unwrap();
    bytes[seven] ^= 1;
    refused(bytes, "checksum");
    let bomb = zipped(&[("header.json", &[b' '; 100_000])], true);
    refused_with(bomb, &ReadOptions::default().with_unpack_limit(10_000), "over the limit of 10000 unpacked bytes");
}

#[test]
fn a_written_trx_keeps_types_groups_and_header() {
    let (bytes, notices) = saved(&read_with(trx(true), &ReadOptions::default().with_avoid([0.0; 3], 1.0)), Format::Trx);
    assert_eq!(notices, "");
    assert_eq!(member(&bytes, "offsets.uint32"), words(&[0, 2, 3]));
    assert_eq!(member(&bytes, "dpv/color.2.uint8"), [5, 6, 7, 8, 9, 10]);
    assert_eq!(member(&bytes, "dps/source_index.uint32"), words(&[2, 3]));
    assert_eq!(
        ["left", "right"].map(|group| member(&bytes, &format!("groups/{group}.uint32"))),
        [words(&[0]), words(&[0, 1])]
    );
    assert_eq!(member(&bytes, "dpg/left/volume.uint32"), words(&[77]));
    assert!(String::from_utf8(member(&bytes, "header.json")).unwrap().contains(r#""SUBJECT":"s01""#));
    assert_eq!(Space::from_bytes(&bytes).unwrap(), Space::from_bytes(&trx(false)).unwrap());
}

#[test]
fn a_trx_of_many_parts_comes_back_whole() {
    let line = |index: u32| Curve::polyline((0..100 + index % 7).map(|step| [index, step, 0])).unwrap();
    let item = |index: u32| Item::new(line(index).with_values("id", &[index]).unwrap(), Stroke::default());
    let document: Document = (0..4000).map(item).collect();
    let again = read(saved(&document, Format::Trx).0);
    assert_eq!(curves(&again), curves(&document));
    let is_in_place = |(index, item): (usize, &Item)| {
        item.source_index() == Some(index) && item.curve().values("id") == Some(&[index as f64])
    };
    assert!(again.items().iter().enumerate().all(is_in_place));
}

#[test]
fn a_written_trk_keeps_its_points_values_and_space() {
    for (order, big_endian) in [("RAS", false), ("LPS", true), ("PSR", false)] {
        let source = strands::trk(order, big_endian);
        let (bytes, notices) = saved(&read(&source), Format::Trk);
        assert_eq!((notices.as_str(), curves(&read(&bytes))), ("", curves(&read(&source))));
        assert_eq!(bytes[1000..], strands::trk(order, false)[1000..]);
        assert_eq!(Space::from_bytes(&bytes).unwrap(), Space::from_bytes(&source).unwrap());
    }
    let (bytes, notices) = saved(&read(trx(false)), Format::Trk);
    assert!(bytes[38..].starts_with(b"color\x002\0") && notices.contains("\"left\", \"right\""));
    assert_eq!(curves(&read(bytes)), curves(&read(trx(false))));
}

#[test]
fn a_written_tck_keeps_its_header_and_names_what_it_loses() {
    let mut source = strands::tck_sample();
    source.splice(14..14, *b"step_size: 0.5\n");
    source.drain(80..95);
    let (bytes, notices) = saved(&read(&source), Format::Tck);
    assert!(
        bytes.starts_with(b"mrtrix tracks\nstep_size: 0.5\ndatatype")
            && bytes.ends_with(&source[80..])
            && notices.is_empty()
    );
    assert!(saved(&read(trx(false)), Format::Tck).1.contains("\"color\", \"weight\""));
    let ring = Curve::polyline([[0, 0], [3, 0], [3, 4]]).unwrap().with_closed(true).unwrap();
    let drawing = Document::from_iter([Item::new(ring, Stroke::default())]).with_units(Some("cm"));
    assert_eq!(only(&read(saved(&drawing, Format::Tck).0)).length(), 120.0);
}

#[test]
fn a_reference_gives_the_space_that_a_source_lacks() {
    let reference = Space::from_bytes(&gzipped(&masks::nifti(true, true))).unwrap();
    assert_eq!((reference.size(), reference.world_from_voxel()[0]), ([4, 3, 2], [-2.0, 0.0, 0.0, 100.0]));
    for format in [Format::Trk, Format::Trx] {
        let space_of = |source: Vec<u8>| {
            let mut bytes: Vec<u8> = Vec::new();
            let options = WriteOptions::default().with_format(format).with_reference(reference.clone());
            read(&source).write(&mut bytes, &options).unwrap();
            assert_eq!(curves(&read(&bytes)), curves(&read(source)));
            let space = Space::from_bytes(&bytes).unwrap();
            (space.size(), space.world_from_voxel()[0])
        };
        assert_eq!(space_of(strands::tck_sample()), ([4, 3, 2], [-2.0, 0.0, 0.0, 100.0]));
        assert_eq!(space_of(trx(false)), ([4, 5, 6], [2.0, 0.0, 0.0, -1.0]));
        let (bytes, notices) = saved(&read(strands::tck_sample()), format);
        assert!(notices.contains("--reference"));
        assert_eq!(Space::from_bytes(&bytes).unwrap().size(), [8; 3]);
    }
}
