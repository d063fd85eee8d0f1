//! VTK files.

use splinecast::{
    Curve, Orientation, Stroke,
    io::{Document, Format, Item, ReadOptions},
};

use crate::{strands, support::*};

pub const TEXT: &str = include_str!("fixtures/lines.vtk");
/// The same, as VTK 9 saves it.
pub const BINARY: &[u8] = include_bytes!("fixtures/lines-5.1.vtk");
pub const XML: &[u8] = include_bytes!("fixtures/lines-zlib.vtp");

#[test]
fn every_syntax_gives_the_lines_with_their_data() {
    let ours = saved(&read(TEXT), Format::Vtk).0;
    for bytes in savings(TEXT).into_iter().chain([BINARY.into(), XML.into(), ours]) {
        let [bent, straight] = &curves(&read(bytes))[..] else { panic!() };
        assert_eq!([bent.length(), straight.length()], [7.0, 12.0]);
        assert_eq!(straight.value_names(), ["cluster", "flow_0", "flow_1", "flow_2", "mean FA"]);
        assert_eq!(straight.values("mean FA"), Some(&[1.0, 0.75][..]));
        assert_eq!(straight.values("flow_1"), Some(&[11.0, 8.0][..]));
        assert_eq!((bent.values("cluster"), bent.text("kind")), (Some(&[1.0][..]), Some("left side")));
    }
    assert_eq!(["vertices", "polygons and other cells"].map(|kind| skipped(&read(XML), kind)), [1, 1]);
}

#[test]
fn faults_are_named() {
    refused(TEXT.replace("2 3 2", "2 3 4"), "not among the file's 4");
    assert_eq!(refused(TEXT.replace("3 4 12", "3 4 x"), "\"x\" is not a number").line(), Some(7));
    refused(TEXT.replace("POLYDATA", "STRUCTURED_POINTS"), "holds no lines");
    refused(&BINARY[..120], "ends too soon");
    refused(String::from_utf8_lossy(XML).replace("ZLib", "LZ4"), "save the file with ZLib");
    refused_with(XML, &ReadOptions::default().with_unpack_limit(100), "over the limit of 100 unpacked bytes");
}

#[test]
fn a_tractogram_stays_one_and_lps_becomes_ras() {
    let document = read(saved(&read(strands::tck_sample()), Format::Vtk).0);
    assert_eq!((document.units(), document.orientation()), (Some("mm"), Orientation::Anatomical));
    let lps = read(TEXT.replace("Two lines", "3D Slicer output. SPACE=LPS"));
    let written = saved(&lps, Format::Vtk).0;
    // These are the letters of LPS.
    assert!(String::from_utf8_lossy(&written).contains(">76 80 83 0<"));
    for document in [read(saved(&lps, Format::Tck).0), read(written), lps] {
        assert_eq!(at(&curves(&document)[0], 1.0), [-3.0, -4.0, 0.0]);
        assert_eq!(document.orientation(), Orientation::Anatomical);
    }
}

#[test]
fn splines_are_flattened_and_names_stay_text() {
    let name = "<a> & \"b\"";
    let arch = Curve::bezier([[0, 0], [1, 2], [2, 0]]).unwrap().with_values(name, &[0, 1, 2]).unwrap();
    let document: Document = [Item::new(arch.clone(), Stroke::default()).with_name(name)].into_iter().collect();
    let (bytes, notices) = saved(&document, Format::Vtk);
    assert!(notices.contains("flattened"));
    let document = read(bytes);
    let line = only(&document);
    assert!((line.length() / arch.length() - 1.0).abs() < 1e-3 && document.items()[0].name() == Some(name));
    assert!(line.positions().zip(line.values(name).unwrap()).all(|(point, value)| (point[0] - value).abs() < 1e-6));
}
