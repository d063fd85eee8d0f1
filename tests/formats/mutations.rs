//! Every parser takes damaged files without a panic. `SPLINECAST_MUTATIONS` sets how many.

use splinecast::io::{Document, Format, ReadOptions, Space, Volume, WriteOptions};

use crate::{
    allocator, css, dxf, masks, neurons, obj_and_bcurve, places, strands, support::*, svg, tables, tractograms, vtk,
};

const WORDS: [&str; 14] = [
    "0",
    "-1",
    "1e308",
    "-1e99",
    "1e-320",
    "4294967295",
    "18446744073709551615",
    "NaN",
    "inf",
    "",
    "é",
    "\"",
    "\n",
    "32767",
];

fn mutate(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    if bytes.is_empty() {
        return;
    }
    let at = random.usize(..bytes.len());
    let end = (at + random.usize(1..24)).min(bytes.len());
    match random.u8(..8) {
        0 => bytes[at] = random.u8(..),
        1 => bytes[at] = bytes[random.usize(..bytes.len())],
        2 => bytes.truncate(at),
        3 => drop(bytes.drain(at..end)),
        4 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
        5 => bytes[at..end.min(at + 4)].fill(if random.bool() { 0xff } else { 0 }),
        _ => {
            let start = at + bytes[at..].iter().position(u8::is_ascii_digit).unwrap_or(0);
            let length = bytes[start..].iter().take_while(|byte| byte.is_ascii_digit() || **byte == b'.').count();
            bytes.splice(start..start + length, WORDS[random.usize(..WORDS.len())].bytes());
        }
    }
}

fn rounds() -> u64 {
    std::env::var("SPLINECAST_MUTATIONS").map_or(2000, |count| count.parse().unwrap())
}

/// `open` says whether it took a damaged sample. It must not panic, nor allocate 16 MiB at once.
fn stays_small(sample: &[u8], open: impl Fn(u64, Vec<u8>) -> bool) {
    let mut accepted: u64 = 0;
    for seed in 0..rounds() {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut bytes = sample.to_vec();
        for _ in 0..random.u8(1..3) {
            // Most changes of length break a binary file at its first check.
            match random.usize(..bytes.len().max(1)) {
                at if seed % 2 == 0 && at < bytes.len() => {
                    bytes[at] = [random.u8(..), 0, 0x7f, 0xff][random.usize(..4)]
                }
                _ => mutate(&mut bytes, &mut random),
            }
        }
        let work = std::panic::AssertUnwindSafe(|| allocator::largest_in(|| open(seed, bytes)));
        let (is_read, largest) = std::panic::catch_unwind(work).unwrap_or_else(|_| panic!("seed {seed}"));
        assert!(largest < 16 << 20, "seed {seed} allocated {largest} bytes");
        accepted += u64::from(is_read);
    }
    assert!(0 < accepted && accepted < rounds(), "{accepted} were read: the mutations miss the parser");
}

/// Whether the bytes are read. What is read must be finite, and what is written of it must be read again.
fn is_read(seed: u64, bytes: &[u8]) -> bool {
    let outcome = Document::from_bytes(bytes, &ReadOptions::default());
    // A panic that the USD reader catches is still one.
    assert!(!outcome.as_ref().is_err_and(|error| error.to_string().contains("gave up")));
    let Ok(document) = outcome else { return false };
    assert!(curves(&document).iter().flat_map(|curve| curve.positions()).flatten().all(f64::is_finite));
    assert!(document.value_ranges().into_values().flatten().flatten().all(f64::is_finite));
    let format = [Format::Tck, Format::Trk, Format::Trx, Format::Vtk][seed as usize / 2 % 4];
    let mut written: Vec<u8> = Vec::new();
    if document.write(&mut written, &WriteOptions::default().with_format(format)).is_ok() {
        assert!(
            Document::from_bytes(&written, &ReadOptions::default()).unwrap().items().len() >= document.items().len()
        );
    }
    true
}

fn survives_small(sample: impl AsRef<[u8]>) {
    stays_small(sample.as_ref(), |seed, bytes| is_read(seed, &bytes));
}

fn survives(sample: impl AsRef<[u8]>, options: ReadOptions) {
    let options = options.with_format(read(&sample).format().unwrap());
    let rounds = rounds();
    let mut accepted: u64 = 0;
    for seed in 0..rounds {
        let (mut random, mut bytes) = (fastrand::Rng::with_seed(seed), sample.as_ref().to_vec());
        (0..random.u8(1..4)).for_each(|_| mutate(&mut bytes, &mut random));
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            let document =
                Document::from_bytes(&bytes, &if seed % 4 == 0 { ReadOptions::default() } else { options.clone() })
                    .ok()?;
            assert!(curves(&document).iter().flat_map(|curve| curve.coordinates()).all(|value| value.is_finite()));
            assert!(document.value_ranges().into_values().flatten().flatten().all(f64::is_finite));
            if !document.value_ranges().is_empty() {
                document.joined(1.0).ok();
                curves(&document).iter().for_each(|curve| drop(curve.reversed().bisect().0.to_nurbs()));
            }
            let format = [Format::Scene, Format::Svg, Format::Dxf, Format::Obj, Format::BCurve][seed as usize % 5];
            Some(document.write(std::io::sink(), &WriteOptions::default().with_format(format)).is_ok())
        }));
        accepted +=
            u64::from(outcome.unwrap_or_else(|_| panic!("seed {seed}: {}", String::from_utf8_lossy(&bytes))).is_some());
    }
    assert!(0 < accepted && accepted < rounds, "{accepted} of {rounds} were read: the mutations miss the parser");
}

#[test]
fn scene_files() {
    survives(VERSION_1, ReadOptions::default());
}

#[test]
fn svg() {
    survives(svg::SAMPLE, ReadOptions::default());
    survives(css::SAMPLE, ReadOptions::default());
}

#[test]
fn dxf() {
    for sample in [dxf::text_sample().into(), dxf::binary_sample(true), dxf::binary_sample(false)] {
        survives(sample, ReadOptions::default());
    }
    survives(dxf::text(dxf::UNTIDY), ReadOptions::default());
}

#[test]
fn tables() {
    for columns in [&[][..], &["lat", "lon"], &["date", "y"]] {
        survives(tables::SAMPLE, ReadOptions::default().with_columns(columns.iter().copied()).with_fill_missing(true));
    }
    survives("WING 7\n1 0.5\n0.5 1D-2\n0 0\n0.5 -0.1\n", ReadOptions::default().with_closed(true));
}

#[test]
fn tracks_and_values() {
    let tracks = crate::trajectories::TRACKMATE;
    survives(tracks, ReadOptions::default().with_sort_by("frame").with_break_at_missing(true));
    survives(tracks, ReadOptions::default().with_closed(true).with_fill_missing(true).with_through([3.0; 3], 9.0));
    survives("x,y,when,v\n0,0,10:00,1\n1,100,9:30,\n,\n1.001,101,1.2.2024,5\n3,0,23:00,2\n", ReadOptions::default());
    survives(crate::values::SAMPLE, ReadOptions::default().with_units("mm").with_through([20.0; 3], 99.0));
}

#[test]
fn strands() {
    for sample in [strands::tck_sample(), strands::trk("LPS", true), strands::hair()] {
        survives(sample, ReadOptions::default());
    }
}

#[test]
fn obj_and_bcurve() {
    survives(obj_and_bcurve::obj_sample(), ReadOptions::default());
    survives(obj_and_bcurve::BCURVE_SET, ReadOptions::default());
}

#[test]
fn trx() {
    survives_small(tractograms::trx(true));
    // The archive's checksums would stop most damage to its files.
    for index in [0, 2, 5] {
        let mut sample: Vec<u8> = Vec::new();
        tractograms::trx_with(index, |file| sample.clone_from(&file.1));
        stays_small(&sample, |seed, bytes| is_read(seed, &tractograms::trx_with(index, |file| file.1 = bytes)));
    }
}

#[test]
fn vtk() {
    for sample in [vtk::TEXT.as_bytes(), vtk::BINARY, vtk::XML, &saved(&read(vtk::TEXT), Format::Vtk).0] {
        survives_small(sample);
    }
}

#[cfg(feature = "usd")]
#[test]
fn usd() {
    survives_small(crate::usd::TEXT);
    survives_small(crate::usd::BINARY);
}

#[test]
fn gpx_and_geojson() {
    survives_small(places::GPX);
    survives_small(places::GEOJSON);
}

#[test]
fn swc() {
    survives_small(neurons::SAMPLE);
}

#[test]
fn nifti() {
    let line = splinecast::Curve::polyline([[0, 2, 2], [200, 3, 1]]).unwrap();
    stays_small(&masks::nifti(false, true), |_, bytes| {
        Space::from_bytes(&bytes).ok();
        Volume::from_bytes(&bytes).is_ok_and(|mask| mask.is_crossed_by(&line))
    });
}
