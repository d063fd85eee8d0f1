//! Loading 10 MB and 100 MB of scene file, CSV and .tck: the time should grow with the size.

mod common;

use std::{hint::black_box, io::Write};

use splinecast::io::Document;

/// The most that ten times the bytes may cost, as a multiple.
const TARGET: f64 = 13.0;

/// Repeats `entry` after `head` until the file has `size` bytes.
fn file(size: usize, head: &str, mut entry: impl FnMut(&mut Vec<u8>, &mut fastrand::Rng)) -> Vec<u8> {
    let (mut bytes, mut random) = (Vec::from(head), fastrand::Rng::with_seed(1));
    while bytes.len() < size {
        entry(&mut bytes, &mut random);
    }
    bytes
}

/// Separate cubics, each with a colour.
fn scene(size: usize) -> Vec<u8> {
    let mut bytes = file(size, "{\"version\": 1, \"curves\": [", |bytes, random| {
        let points: [[f32; 2]; 4] = std::array::from_fn(|_| [1920.0 * random.f32(), 1080.0 * random.f32()]);
        let style = format!("{{\"color\": \"#{:06x}\"}}", random.u32(..1 << 24));
        write!(bytes, "\n{{\"type\": \"bezier\", \"points\": {points:?}, \"style\": {style}}},").unwrap();
    });
    bytes.splice(bytes.len() - 1.., *b"]}");
    bytes
}

/// Smooth curves through 100 points each.
fn table(size: usize) -> Vec<u8> {
    let mut curve: u32 = 0;
    file(size, "curve,x,y,z\n", |bytes, random| {
        curve += 1;
        (0..100).for_each(|_| writeln!(bytes, "{curve},{},{},{}", random.f32(), random.f32(), random.f32()).unwrap());
    })
}

/// Streamlines of 20 to 200 points.
fn tractogram(size: usize) -> Vec<u8> {
    let head = format!("{:\0<64}", "mrtrix tracks\ndatatype: Float32LE\nfile: . 64\nEND\n");
    let mut bytes = file(size, &head, |bytes, random| {
        let count = 3 * random.usize(20..=200);
        bytes.extend((0..count).map(|_| 100.0 * random.f32()).chain([f32::NAN; 3]).flat_map(f32::to_le_bytes));
    });
    bytes.extend(f32::INFINITY.to_le_bytes().repeat(3));
    bytes
}

/// Each load has a process of its own: otherwise only the small ones would reuse warm memory.
fn measure(name: &str, make: fn(usize) -> Vec<u8>) {
    if !common::is_wanted(name) {
        return;
    }
    let files = [10_000_000, 100_000_000].map(|size| {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(&make(size)).unwrap();
        file
    });
    let load = |file: &tempfile::NamedTempFile| common::in_fresh_process(file.path().to_str().unwrap(), &[]);
    let rounds = (0..5).map(|_| files.each_ref().map(load));
    let [short, long] = rounds.fold([f64::INFINITY; 2], |best, times| [best[0].min(times[0]), best[1].min(times[1])]);
    common::row(
        &format!("{name}, 100 MB"),
        &format!("{long:.0} ms"),
        "10 MB",
        &format!("{short:.1} ms"),
        &format!("{:.1}x the time", long / short),
        Some((format!("at most {TARGET}x"), long <= TARGET * short)),
    );
}

fn main() {
    if let Some(path) = common::task() {
        let load = || assert!(!black_box(Document::open(path).unwrap()).items().is_empty());
        return println!("{}", common::milliseconds(load));
    }
    common::table("Loading");
    measure("scene", scene);
    measure("csv", table);
    measure("tck", tractogram);
}
