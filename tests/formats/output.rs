//! Saving, PNG files, and joining.

use std::{f64::consts::PI, fs, io::Write};

use splinecast::{
    Curve, Family, Image, Stroke,
    io::{AtomicFile, Document, Format, Item},
};

use crate::support::*;

#[test]
fn a_failed_save_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.txt");
    fs::write(&path, "earlier").unwrap();
    let error = read(VERSION_1).save(&path).unwrap_err().to_string();
    assert!(error.contains("kept.txt") && error.contains("curve 1") && error.contains("rational"), "{error}");
    AtomicFile::create(&path).unwrap().write_all(&[0; 100_000]).unwrap();
    assert_eq!((fs::read_to_string(&path).unwrap(), fs::read_dir(&folder).unwrap().count()), ("earlier".into(), 1));
}

#[cfg(unix)]
#[test]
fn saving_follows_a_link_and_keeps_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file.json"), folder.path().join("link.json"));
    fs::write(&file, "earlier").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    read(VERSION_1).save(&link).unwrap();
    assert_eq!(Document::open(&file).unwrap(), read(VERSION_1));
    assert!(link.is_symlink() && fs::metadata(&file).unwrap().permissions().mode() & 0o777 == 0o640);
}

#[cfg(unix)]
#[test]
fn saving_through_a_dangling_link_makes_its_target_as_any_new_file() {
    let folder = tempfile::tempdir().unwrap();
    let [link, target, plain, circle] = ["link.json", "target", "plain", "circle"].map(|name| folder.path().join(name));
    std::os::unix::fs::symlink("target", &link).unwrap();
    read(VERSION_1).save(&link).unwrap();
    fs::write(&plain, "").unwrap();
    assert!(link.is_symlink() && Document::open(&target).unwrap() == read(VERSION_1));
    assert_eq!(fs::metadata(target).unwrap().permissions(), fs::metadata(plain).unwrap().permissions());
    std::os::unix::fs::symlink("circle", &circle).unwrap();
    assert!(AtomicFile::create(&circle).is_err());
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_owner_and_group() {
    use std::os::unix::fs::{MetadataExt, chown};
    let file = tempfile::Builder::new().suffix(".json").tempfile().unwrap();
    // Only root may give a file away. Other users have a few groups, which are mostly among these.
    if chown(&file, Some(4321), Some(4322)).is_err() {
        (0..1100)
            .find(|&group| group != file.path().metadata().unwrap().gid() && chown(&file, None, Some(group)).is_ok());
    }
    let owners = || file.path().metadata().map(|metadata| (metadata.uid(), metadata.gid())).unwrap();
    let before = owners();
    read(VERSION_1).save(&file).unwrap();
    assert_eq!((owners(), Document::open(&file).unwrap()), (before, read(VERSION_1)));
}

#[test]
fn a_file_that_was_read_is_kept_once_whatever_replaces_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let drawing = gzipped(b"<svg><text>note</text><line x2='4' stroke='red'/></svg>");
    fs::write(path("a.svg.gz"), &drawing).unwrap();
    let scene = Document::open(path("a.svg.gz")).unwrap().to_scene().unwrap();
    Document::from_scene(&scene).save(path("a.svg.gz")).unwrap();
    Document::new().save(path("a.svg.gz")).unwrap();
    assert_eq!((fs::read(path("a.original.svg.gz")).unwrap(), fs::read_dir(&folder).unwrap().count()), (drawing, 2));

    read(VERSION_1).save(path("b.json")).unwrap();
    Document::open(path("b.json")).unwrap().save(path("b.json")).unwrap();
    assert!(!path("b.original.json").exists(), "the same bytes lose nothing");
    Image::from_rgba([1, 1], vec![0; 4]).unwrap().save_png(path("b.json")).unwrap();
    assert_eq!(Document::open(path("b.original.json")).unwrap(), read(VERSION_1));
}

#[test]
fn joining_keeps_strokes_apart_where_many_meet() {
    let spoke = |index: u16| {
        let [high, low] = (index % 1000).to_be_bytes();
        Item::new(Curve::polyline([[0, 0], [1, index]]).unwrap(), Stroke::default().with_color([high, low, 0]))
    };
    let joined = curves(&(0..2000).map(spoke).collect::<Document>().joined(0.01).unwrap());
    assert_eq!((joined.len(), joined[7].coordinates()), (1000, &[1.0, 1007.0, 0.0, 0.0, 1.0, 7.0][..]));
}

#[test]
fn extensions_pick_the_writer_and_content_the_reader() {
    let folder = tempfile::tempdir().unwrap();
    for (name, format) in
        [("a.SVGZ", Format::Svg), ("a.Dxf", Format::Dxf), ("a.json.gz", Format::Scene), ("a.txt", Format::BCurve)]
    {
        let (path, misnamed) = (folder.path().join(name), folder.path().join("b.obj"));
        read("0 0\n1 2\n3 1").save(&path).unwrap();
        assert_eq!(Document::open(&path).unwrap().format(), Some(format));
        assert_eq!(fs::read(&path).unwrap()[0] == 0x1f, name.to_lowercase().ends_with('z'));
        fs::rename(path, &misnamed).unwrap();
        assert_eq!(Document::open(misnamed).unwrap().format(), Some(format));
    }
}

#[test]
fn a_png_holds_every_byte() {
    let image = Image::from_rgba([8, 4], (0..128).collect()).unwrap();
    let mut bytes: Vec<u8> = Vec::new();
    image.write_png(&mut bytes).unwrap();
    assert_eq!(Image::from_png(&bytes).unwrap(), image);
    assert!(Image::from_png(&bytes[..bytes.len() / 2]).is_err());
}

fn lines(ends: &[[f64; 4]]) -> Document {
    let line = |&[a, b, c, d]: &[f64; 4]| Item::new(Curve::polyline([[a, b], [c, d]]).unwrap(), Stroke::default());
    ends.iter().map(line).collect()
}

const SQUARE: [[f64; 4]; 4] = [[0., 0., 10., 0.], [10., 0., 10., 10.], [10., 10., 0., 10.], [0., 10., 0., 0.]];

#[test]
fn joining_closes_an_outline_beside_doubles_and_strays_in_any_order() {
    let neighbour = SQUARE.map(|[a, b, c, d]| [a + 10.0, b, c + 10.0, d]);
    let cases: [(&[[f64; 4]], &[f64]); 5] = [
        (&SQUARE[..1], &[40.0]),
        (&SQUARE[..3], &[40.0]),
        (&[[10., 0., 15., 0.], [0., 10., -3., 14.]], &[40.0]),
        (&[[20., 0., 20., 5.], [20., 5., 20., 0.]], &[40.0]),
        (&SQUARE, &[40.0, 40.0]),
    ];
    let mut random = fastrand::Rng::with_seed(3);
    let loops = |parts: &[[f64; 4]]| -> Vec<f64> {
        let joined = curves(&lines(parts).joined(1e-3).unwrap());
        near([joined.iter().map(Curve::length).sum()], [curves(&lines(parts)).iter().map(Curve::length).sum()]);
        joined.iter().filter(|curve| curve.is_closed()).map(Curve::length).collect()
    };
    assert_eq!(loops(&[SQUARE, neighbour].concat()), [40.0, 40.0]);
    for (others, expected) in cases {
        for _ in 0..50 {
            let mut parts = [&SQUARE[..], others].concat();
            random.shuffle(&mut parts);
            parts.iter_mut().for_each(|line| line.rotate_left(2 * random.usize(..2)));
            assert_eq!(loops(&parts), expected, "{parts:?}");
        }
    }
}

#[test]
fn joining_cuts_back_ends_that_overlap() {
    let joined = |parts: Document| only(&parts.joined(0.2).unwrap());
    near([joined(lines(&[[0., 0., 5.05, 0.], [4.95, 0., 10., 0.]])).length()], [10.0]);
    let crossed = joined(lines(&[[-0.05, 0., 10.05, 0.], [10., -0.05, 10., 10.], SQUARE[2], [0., 10.1, 0., -0.1]]));
    assert_eq!((crossed.is_closed(), crossed.control_points().len()), (true, 4));
    near([crossed.length()], [40.0]);
    let arc = only(&read("<svg><path d='M5 0A5 5 0 0 1 -5 0'/></svg>"));
    let past = Curve::path([arc.clone(), arc.rotated(PI).unwrap().section(0.0..=0.01).unwrap()]).unwrap();
    let ring =
        joined([past, arc.rotated(PI).unwrap()].map(|arc| Item::new(arc, Stroke::default())).into_iter().collect());
    assert!(ring.is_closed() && (ring.length() - 10.0 * PI).abs() < 1e-4, "{}", ring.length());
}

#[test]
fn joining_follows_lines_that_are_shorter_than_the_distance() {
    let corner = |step: i32| [f64::from(step) * 0.002, f64::from((step - 50).abs()) * 0.01];
    let mut parts: Vec<[f64; 4]> =
        (0..100).map(|i| [corner(i)[0], corner(i)[1], corner(i + 1)[0], corner(i + 1)[1]]).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut parts);
    let joined = only(&lines(&parts).joined(0.05).unwrap());
    assert_eq!(joined, Curve::polyline((0..=100).map(corner)).unwrap());
}

#[test]
fn joining_chains_reverses_and_closes() {
    let line = |from: [f64; 2], to: [f64; 2]| Item::new(Curve::polyline([from, to]).unwrap(), Stroke::default());
    let arc = only(&read("<svg><path d='M2 0a1 1 0 0 1 0 2'/></svg>"));
    let parts = Document::from_iter([
        line([0.0, 0.0], [2.0, 0.0]),
        line([0.0, 0.0], [-5.0, 0.0]).with_layer("other"),
        line([0.0, 2.0], [2.0, 2.0]),
        line([0.0, 0.001], [0.0, 2.0]),
        Item::new(arc, Stroke::default()),
        line([8.0, 8.0], [9.0, 8.0]),
        line([8.0, 8.0], [8.0, 9.0]),
    ]);
    let joined = curves(&parts.joined(0.01).unwrap());
    assert_eq!(joined.iter().map(Curve::is_closed).collect::<Vec<bool>>(), [true, false, false]);
    near([joined[0].length()], [6.0 + PI]);
    assert_eq!((joined[2].family(), joined[2].coordinates()), (Family::Polyline, &[8.0, 9.0, 8.0, 8.0, 9.0, 8.0][..]));
    assert!(!curves(&parts.joined(0.0).unwrap())[0].is_closed());
}
