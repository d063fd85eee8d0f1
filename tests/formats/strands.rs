//! Tractograms and hair.

use splinecast::{
    Color, Paint, Units,
    io::{Format, Item, ReadOptions},
};

use crate::support::*;

const STRANDS: [&[f32]; 2] = [&[1.0, 3.0, 5.0, 3.0, 3.0, 5.0], &[7.0, 9.0, 11.0]];

pub fn tck(strands: &[&[f32]], datatype: &str) -> Vec<u8> {
    let mut bytes =
        format!("mrtrix tracks\ncount: {}\ndatatype: {datatype}\nfile: . 80\nEND\n", strands.len()).into_bytes();
    bytes.resize(80, 0);
    for value in strands.iter().flat_map(|strand| strand.iter().chain(&[f32::NAN; 3])).chain(&[f32::INFINITY; 3]) {
        match datatype {
            "Float32LE" => bytes.extend(value.to_le_bytes()),
            "Float32BE" => bytes.extend(value.to_be_bytes()),
            _ => bytes.extend(f64::from(*value).to_le_bytes()),
        }
    }
    bytes
}

/// Ten voxels of 2 mm a side, the first at (100, 0, 0), with one scalar and one property.
pub fn trk(order: &str, big_endian: bool) -> Vec<u8> {
    let word = |value: u32| if big_endian { value.to_be_bytes() } else { value.to_le_bytes() };
    let floats = |values: &[f32]| -> Vec<u8> { values.iter().flat_map(|value| word(value.to_bits())).collect() };
    let short = |value: u16| if big_endian { value.to_be_bytes() } else { value.to_le_bytes() };
    let mut bytes = vec![0; 1000];
    let mut put = |at: usize, field: &[u8]| bytes[at..][..field.len()].copy_from_slice(field);
    put(0, b"TRACK");
    put(6, &short(10).repeat(3));
    put(12, &floats(&[2.0; 3]));
    put(36, &short(1));
    put(238, &short(1));
    put(440, &floats(&[2., 0., 0., 100., 0., 2., 0., 0., 0., 0., 2., 0., 0., 0., 0., 1.]));
    put(948, order.as_bytes());
    put(988, &[word(2), word(2), word(1000)].concat());
    for strand in STRANDS {
        bytes.extend(word(strand.len() as u32 / 3));
        bytes.extend(strand.chunks(3).flat_map(|point| floats(&[point, &[0.5]].concat())).chain(floats(&[0.25])));
    }
    bytes
}

pub fn hair() -> Vec<u8> {
    let mut bytes: Vec<u8> =
        b"HAIR".iter().copied().chain([2u32, 3, 1 | 2 | 4 | 16].into_iter().flat_map(u32::to_le_bytes)).collect();
    bytes.resize(128, 0);
    bytes.extend([1, 0, 0, 0]);
    let colors = [1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 1.0, 0.0];
    bytes.extend([STRANDS[0], STRANDS[1], &[0.1; 3], &colors].concat().into_iter().flat_map(f32::to_le_bytes));
    bytes
}

pub fn tck_sample() -> Vec<u8> {
    tck(&STRANDS, "Float32LE")
}

fn coordinates(bytes: Vec<u8>) -> Vec<Vec<f32>> {
    curves(&read(bytes)).iter().map(|curve| curve.coordinates().iter().map(|&value| value as f32).collect()).collect()
}

#[test]
fn tck_reads_in_every_datatype() {
    for datatype in ["Float32LE", "Float32BE", "Float64LE"] {
        assert_eq!(coordinates(tck(&STRANDS, datatype)), STRANDS);
    }
    let document = read(tck_sample());
    assert_eq!((document.units(), document.items()[0].stroke().paint()), (Some("mm"), Paint::Direction));
    refused("mrtrix tracks\nfile: other.dat 0\nEND\n", "in this file");
}

#[test]
fn trk_lands_in_ras_millimetres() {
    for big_endian in [false, true] {
        assert_eq!(coordinates(trk("RAS", big_endian))[0], [100.0, 2.0, 4.0, 102.0, 2.0, 4.0]);
        assert_eq!(coordinates(trk("LPS", big_endian))[0], [118.0, 16.0, 4.0, 116.0, 16.0, 4.0]);
    }
    assert_eq!(coordinates(gzipped(&trk("ARS", false)))[1], [108.0, 6.0, 10.0]);
    assert_eq!(coordinates(trk("PSR", false))[0], [116.0, 4.0, 0.0, 116.0, 4.0, 2.0]);
}

#[test]
fn trk_scalars_and_properties_are_values() {
    for big_endian in [false, true] {
        let curves = curves(&read(trk("RAS", big_endian)));
        assert_eq!(
            (curves[0].values("scalars"), curves[1].values("properties")),
            (Some(&[0.5; 2][..]), Some(&[0.25][..]))
        );
    }
    let mut bytes = trk("RAS", false)[..1000].to_vec();
    for (at, field) in [(36, &b"\x03\0rgb\x002"[..]), (58, b"fa"), (240, b"fa"), (988, b"\x03")] {
        bytes[at..][..field.len()].copy_from_slice(field);
    }
    let long = [0.0, 0.0, 0.0, 1.0, 2.0, 3.0, 9.0, 9.0, 9.0, 4.0, 5.0, f32::INFINITY, 7.0];
    for (count, numbers) in [(0u32, &[9.0f32][..]), (1, &[0.0, 0.0, 0.0, 6.0, 6.0, 6.0, 8.0]), (2, &long)] {
        bytes.extend(count.to_le_bytes().into_iter().chain(numbers.iter().flat_map(|number| number.to_le_bytes())));
    }
    let [dot, line] = &curves(&read(bytes))[..] else { panic!() };
    assert_eq!(line.value_names(), ["fa", "fa_", "rgb_0", "rgb_1"]);
    assert_eq!(
        ["rgb_0", "rgb_1", "fa_", "fa"].map(|name| line.value_at(name, 1.0)),
        [Some(4.0), Some(5.0), Some(7.0), None]
    );
    assert_eq!(["fa", "fa_"].map(|name| dot.value_at(name, 0.0)), [Some(6.0), Some(8.0)]);
}

#[test]
fn hair_keeps_its_colours() {
    assert_eq!(coordinates(hair()), STRANDS);
    assert_eq!(
        read(hair()).items()[0].stroke().paint(),
        Paint::Gradient(&[Color::rgb(255, 0, 0), Color::rgb(0, 0, 255)])
    );
}

#[test]
fn hair_has_its_thickness_and_transparency() {
    let mut bytes = hair();
    bytes[12] |= 8;
    bytes.splice(168..180, [0.5f32, 0.25, 2.0, 0.0, 0.5, 0.75].into_iter().flat_map(f32::to_le_bytes));
    let document = read(&bytes);
    let [line, dot] = document.items() else { panic!() };
    assert_eq!((line.stroke().units(), line.stroke().widths()), (Units::World, &[0.5, 0.25][..]));
    assert_eq!(line.stroke().paint(), Paint::Gradient(&[Color::rgb(255, 0, 0), Color::rgb(0, 0, 255).with_alpha(0.5)]));
    assert_eq!((dot.stroke().opacity(), dot.curve().values("thickness")), (0.25, Some(&[2.0][..])));
    // Without arrays the header speaks for all strands, but its thickness of 1 means none.
    bytes[12] = 3;
    for (thickness, units) in [(0.125f32, Units::World), (1.0, Units::Pixels)] {
        bytes.splice(20..28, [thickness, 0.5].into_iter().flat_map(f32::to_le_bytes));
        let stroke = read(&bytes).items()[0].stroke().clone();
        assert_eq!((stroke.width(), stroke.units(), stroke.opacity()), (thickness, units, 0.5));
    }
}

#[test]
fn a_cut_or_a_huge_count_is_an_error_with_its_offset() {
    for (whole, header) in [(trk("RAS", false), 6), (hair(), 6), (tck_sample(), 80)] {
        // A .tck is complete without its last mark.
        for length in (header..whole.len()).filter(|&length| header != 80 || length != whole.len() - 12) {
            assert!(refused(&whole[..length], "ends too soon").offset().is_some());
        }
    }
    for (mut bytes, count) in [(trk("RAS", false), 1000), (trk("RAS", false), 988), (hair(), 4), (hair(), 8)] {
        bytes[count..][..4].fill(0xff);
        assert!(refused(bytes, "ends too soon").offset().is_some());
    }
}

#[test]
fn short_curves_go_and_a_subsample_follows_its_seed() {
    let lines: Vec<[f32; 6]> = (0..100u8).map(|length| [0.0, 0.0, 0.0, length.into(), 0.0, 0.0]).collect();
    let file = tck(&lines.iter().map(|line| &line[..]).collect::<Vec<&[f32]>>(), "Float32LE");
    let lengths = |seed: u64| -> Vec<f64> {
        let options = ReadOptions::default().with_min_length(49.5).with_subsample(10, seed);
        curves(&read_with(&file, &options)).iter().map(|curve| curve.length()).collect()
    };
    assert!(lengths(1).len() == 10 && lengths(1).is_sorted() && lengths(1)[0] > 49.5);
    assert!(lengths(1) == lengths(1) && lengths(1) != lengths(2));
}

#[test]
fn a_file_of_many_parts_is_read_and_selected_as_one() {
    // One streamline is longer than a part, and others lie across the parts' ends.
    let length = |index: usize| if index == 1500 { 200_000 } else { 100 + index % 7 };
    let line = |index: usize| (0..length(index)).flat_map(|step| [index as f32, step as f32, 0.0]).collect();
    let mut lines: Vec<Vec<f32>> = (0..4000).map(line).collect();
    let file_of = |lines: &[Vec<f32>]| tck(&lines.iter().map(Vec::as_slice).collect::<Vec<&[f32]>>(), "Float32LE");
    let file = file_of(&lines);
    for file in [saved(&read(&file), Format::Trk).0, file] {
        let indices = |options: ReadOptions| -> Vec<usize> {
            let document = read_with(&file, &options);
            let checked = |item: &Item| {
                let index = item.source_index().unwrap();
                assert!(*item.curve().copied_coordinates() == Vec::from_iter(lines[index].iter().map(|&x| x as f64)));
                index
            };
            document.items().iter().map(checked).collect()
        };
        assert_eq!(indices(ReadOptions::default()), Vec::from_iter(0..4000));
        assert_eq!(indices(ReadOptions::default().with_through([3900.0, 5.0, 0.0], 1.5)), [3899, 3900, 3901]);
        assert_eq!(indices(ReadOptions::default().with_min_length(200.0)), [1500]);
        let some = indices(ReadOptions::default().with_subsample(400, 1));
        assert!(some.len() == 400 && some.is_sorted() && (160..240).contains(&some[..].partition_point(|&i| i < 2000)));
    }
    lines[3900][4] = f32::INFINITY;
    assert_eq!(refused(file_of(&lines), "finite").curve(), Some(3900));
}

#[test]
fn an_oblique_trk_has_the_axes_that_nibabel_gives_it() {
    // The first needs the strongest column to choose first, and the second needs the polar factor.
    let cases = [
        ("SPR", [-1., 4., 3., 0., -1., 1., 1., 0., 4., -4., 0., 0.], [10.0, 3.0, -4.0]),
        ("LSA", [-2., 4., 1., 0., 2., 1., 3., 0., -3., 4., -1., 0.], [6.0, 7.0, 2.0]),
    ];
    for (order, matrix, voxel_0_1_2) in cases {
        let mut bytes = trk(order, false);
        bytes.splice(440..488, matrix.into_iter().flat_map(f32::to_le_bytes));
        assert_eq!(coordinates(bytes)[0][..3], voxel_0_1_2);
    }
}
