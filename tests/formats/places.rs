//! GPX and GeoJSON.

use splinecast::{Color, Paint, io::Format};

use crate::support::*;

pub const GPX: &str = r#"<?xml version="1.0"?>
<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">
<wpt lat="1" lon="2"/>
<trk><name>Café run</name><type>running</type><trkseg>
<trkpt lat="50" lon="6"><ele>100</ele><time>2024-03-01T10:00:00Z</time><name>1</name></trkpt>
<trkpt lat="0" lon="0"/>
<trkpt lon="6" lat="50.01"><ele>110.5</ele><time>2024-03-01T11:05:00+01:00</time>
<extensions><gpxtpx:TrackPointExtension><gpxtpx:hr>150</gpxtpx:hr></gpxtpx:TrackPointExtension></extensions></trkpt>
</trkseg><trkseg/></trk>
<rte><rtept lat="50" lon="6"/><rtept lat="50" lon="6.01"/></rte>
</gpx>
"#;

pub const GEOJSON: &str = r##"{"features": [
{"geometry": {"coordinates": [[6, 50, 100], [6, 50.01, 110.5]], "type": "LineString"}, "type": "Feature",
 "properties": {"name": "Café run", "kind": "tern", "mass": 0.1, "seen": true, "stroke": "#f00", "tags": [1],
  "coordTimes": ["2024-03-01T10:00:00Z", "2024-03-01T10:05:00Z"]}},
{"type": "Feature", "id": 7, "properties": null, "geometry": {"type": "GeometryCollection", "geometries": [
 {"type": "Point", "coordinates": [6, 50]},
 {"type": "MultiPolygon", "coordinates": [[[[6, 50], [6.01, 50], [6, 50.01], [6, 50]]]]}]}},
{"type": "Feature", "geometry": null}
], "type": "FeatureCollection"}
"##;

/// A hundredth of a degree north and east of 50° N, in metres on WGS 84.
const STEPS: [f64; 2] = [1112.29, 716.96];

#[test]
fn gpx_gives_tracks_and_routes_in_metres() {
    for bytes in savings(GPX) {
        let document = read(bytes);
        let [track, route] = &curves(&document)[..] else { panic!() };
        assert!((track.length() - STEPS[0]).abs() < 0.05 && (route.length() - STEPS[1]).abs() < 0.05);
        assert_eq!((document.units(), document.items()[0].name()), (Some("m"), Some("Café run")));
        assert_eq!((track.value_names(), track.text("type")), (vec!["ele", "hr", "time"], Some("running")));
        assert_eq!([0.0, 1.0].map(|t| track.value_at("hr", t)), [None, Some(150.0)]);
        assert_eq!(track.dates("time").unwrap().to_unix(track.value_at("time", 1.0).unwrap()), 1_709_287_500.0);
        assert_eq!(["waypoints", "points at 0, 0, which have no fix"].map(|kind| skipped(&document, kind)), [1, 1]);
    }
    assert_eq!(refused(GPX.replace("50.01", "95"), "not a place in degrees").line(), Some(7));
}

#[test]
fn geojson_gives_lines_and_rings_with_their_properties() {
    for bytes in savings(GEOJSON) {
        let document = read(bytes);
        let [line, ring] = document.items() else { panic!() };
        assert_eq!((line.name(), ring.name(), document.format()), (Some("Café run"), Some("7"), Some(Format::GeoJson)));
        assert!((line.curve().length() - STEPS[0]).abs() < 0.05);
        assert_eq!(line.curve().value_names(), ["ele", "mass", "seen", "time"]);
        assert_eq!((line.curve().text("kind"), line.curve().values("ele")), (Some("tern"), Some(&[100.0, 110.5][..])));
        assert_eq!(line.stroke().paint(), Paint::Solid(Color::rgb(255, 0, 0)));
        assert!(ring.curve().is_closed() && ring.curve().point_count() == 3);
        assert_eq!(["points", "features without a geometry"].map(|kind| skipped(&document, kind)), [1, 1]);
    }
    assert_eq!(refused(GEOJSON.replace("[6.01, 50]", "[6.01]"), "needs a longitude and a latitude").line(), Some(7));
    refused(r#"{"type": "GeometryCollection", "geometries": ["#.repeat(10_000), "recursion limit");
}

#[test]
fn geojson_may_be_a_sequence_or_in_a_plane() {
    let line = r#"{"type": "LineString", "coordinates": [[500000, 4000000], [500003, 4000004]]}"#;
    for text in [format!("{line}\n{line}\n"), format!("\x1e{line}\n\x1e{line}\n")] {
        let document = read(text);
        assert_eq!(curves(&document).iter().map(|curve| curve.length()).collect::<Vec<f64>>(), [5.0, 5.0]);
        assert!(document.notices()[0].contains("not projected"));
    }
}

#[test]
fn known_formats_that_are_not_read_are_named() {
    refused(b"Ogawa\xff\0\x01\0\0\0\0", "Alembic archive: export its curves as USD");
    refused("<?xml version=\"1.0\"?>\n<kml xmlns=\"http://www.opengis.net/kml/2.2\"/>", "this is KML");
    refused(zipped(&[("doc.kml", b"<kml/>")], true), "this is KML");
    refused(zipped(&[("[Content_Types].xml", b"<Types/>")], true), "workbook");
    refused(r#"{"type": "Topology", "arcs": []}"#, "TopoJSON");
    assert_eq!(read("BLENDER,y\n0,1\n2,3\n").format(), Some(Format::Table));
}
