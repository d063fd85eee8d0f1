//! Loading 10 MB and 100 MB of scene file, CSV and .tck: the time should grow with the size. And loading and
//! writing a million streamlines, beside their bytes and beside nibabel, if `python3` has it. And joining lines.

mod common;

use std::{hint::black_box, io::Write, process::Command};

use splinecast::{
    Curve, Stroke,
    io::{Document, Format, Item, WriteOptions},
};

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

/// The time that nibabel takes to load a `.tck`.
fn nibabel(path: &str) -> Option<f64> {
    let script = "import nibabel, sys, time; start = time.perf_counter(); \
                  nibabel.streamlines.load(sys.argv[1]); print(1e3 * (time.perf_counter() - start))";
    String::from_utf8(Command::new("python3").args(["-c", script, path]).output().ok()?.stdout)
        .ok()?
        .trim()
        .parse()
        .ok()
}

/// A million streamlines of about 110 points.
fn million() {
    if !common::is_wanted("million") {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let [tck, trx] = ["a.tck", "a.trx"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    std::fs::write(&tck, tractogram(1_000_000 * 111 * 12)).unwrap();
    let document = Document::open(&tck).unwrap();
    document.save(&trx).unwrap();
    for format in [Format::Tck, Format::Trk, Format::Trx, Format::Vtk] {
        let options = WriteOptions::default().with_format(format);
        let time = common::milliseconds(|| drop(document.write(Discard, &options).unwrap()));
        let growth = common::in_fresh_process(&format!("write {format} {tck}"), &[]);
        let target = Some(("at most 16 MiB".into(), growth <= 16.0));
        let growth = format!("{growth:.1} MiB more at the peak");
        common::row(&format!("writing {format}, a million"), &format!("{time:.0} ms"), "", "", &growth, target);
    }
    drop(document);
    let theirs = nibabel(&tck);
    for (name, path) in [("tck", &tck), ("trx", &trx)] {
        let rounds =
            (0..3).map(|_| [path.clone(), format!("bytes {path}")].map(|task| common::in_fresh_process(&task, &[])));
        let [ours, bytes] =
            rounds.fold([f64::INFINITY; 2], |best, times| [best[0].min(times[0]), best[1].min(times[1])]);
        common::at_most(&format!("{name}, a million"), ours, "reading its bytes", bytes, 2.0);
        theirs.inspect(|&theirs| {
            common::compare(&format!("{name}, a million"), ours, "nibabel, on the tck", theirs, Some(10.0))
        });
    }
}

/// Loose lines in a shuffled order, which close into loops of 100.
fn loose_lines(count: usize) -> Document {
    let corner = |line: usize, step: usize| {
        let (sine, cosine) = (std::f64::consts::TAU * ((line + step) % 100) as f64 / 100.0).sin_cos();
        [3.0 * (line / 100 % 100) as f64 + cosine, 3.0 * (line / 10_000) as f64 + sine]
    };
    let mut lines: Vec<usize> = (0..count).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut lines);
    let item = |line: usize| Item::new(Curve::polyline([corner(line, 0), corner(line, 1)]).unwrap(), Stroke::default());
    lines.into_iter().map(item).collect()
}

fn joining() {
    if !common::is_wanted("join") {
        return;
    }
    let join = |lines: &Document| assert_eq!(lines.joined(1e-6).unwrap().items().len(), lines.items().len() / 100);
    let [many, few] = [1_000_000, 100_000].map(loose_lines);
    let [long, short] = common::best_of(3, [&mut |_| join(&many), &mut |_| join(&few)]);
    let growth = format!("{:.1}x the time", long / short);
    common::row(
        "joining a million lines",
        &format!("{long:.0} ms"),
        "100,000",
        &format!("{short:.0} ms"),
        &growth,
        None,
    );
}

/// Unlike `io::sink`, it makes the writer produce its bytes.
struct Discard;

impl Write for Discard {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        Ok(black_box(bytes).len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// The MiB by which writing a loaded file raises the peak of memory.
fn growth_in_writing(format: Format, path: &str) -> Option<f64> {
    let document = Document::open(path).unwrap();
    // This brings the peak down to what is held now.
    std::fs::write("/proc/self/clear_refs", "5").ok()?;
    let before = common::peak_memory()?;
    document.write(Discard, &WriteOptions::default().with_format(format)).unwrap();
    Some(common::peak_memory()? - before)
}

/// What a fresh process measures: loading a path, or a task that names one.
fn figure(task: &str) -> f64 {
    if let Some((format, path)) = task.strip_prefix("write ").and_then(|rest| rest.split_once(' ')) {
        return growth_in_writing(format.parse().unwrap(), path).unwrap_or(f64::NAN);
    }
    // Freeing is no part of loading.
    common::milliseconds(|| match task.strip_prefix("bytes ") {
        Some(path) => std::mem::forget(black_box(std::fs::read(path).unwrap())),
        None => std::mem::forget(black_box(Document::open(task).unwrap())),
    })
}

fn main() {
    if let Some(task) = common::task() {
        return println!("{}", figure(&task));
    }
    common::table("Loading");
    measure("scene", scene);
    measure("csv", table);
    measure("tck", tractogram);
    million();
    joining();
}
