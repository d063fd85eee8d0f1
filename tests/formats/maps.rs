//! Longitudes and latitudes on one map.

use splinecast::{
    Curve,
    io::{Document, Format, Projection, ReadOptions, TableCurve},
};

use crate::support::*;

/// The metres in a degree of the equator.
const DEGREE: f64 = 111_319.490_793_273_57;

fn on(projection: Projection) -> ReadOptions {
    ReadOptions::default().with_projection(projection)
}

/// The places of each curve, to a millionth of a degree.
fn places(document: &Document) -> Vec<Vec<[f64; 2]>> {
    let place =
        |point: &[f64]| document.place_of([point[0], point[1]]).unwrap().map(|angle| (angle * 1e6).round() / 1e6);
    curves(document).iter().map(|curve| curve.control_points().map(place).collect()).collect()
}

#[test]
fn world_maps_have_the_published_coordinates() {
    // The example of EPSG's Guidance Note 7-2 for the Popular Visualisation Pseudo-Mercator.
    let table = format!("lat,lon\n{},{}\n", 24.0 + 22.0 / 60.0 + 54.433 / 3600.0, -100.0 - 20.0 / 60.0);
    let [x, y, _] = at(&only(&read_with(table, &on(Projection::Mercator))), 0.0);
    assert!((x + 11_169_055.58).abs() < 0.01 && (y - 2_800_000.0).abs() < 0.01, "{x}, {y}");
    near(
        at(&only(&read_with("lat,lon\n60,350\n", &on(Projection::Equirectangular))), 0.0),
        [-10.0 * DEGREE, 60.0 * DEGREE, 0.0],
    );
}

#[test]
fn files_that_are_opened_together_share_a_map() {
    let hikes = ["lat,lon\n45.38,14.1\n45.39,14.11\n", "lat,lon\n45.5,14.1\n45.51,14.11\n"];
    for options in [ReadOptions::default(), ReadOptions::default().with_units("km")] {
        let mut all = read_with(hikes[0], &options);
        all.append(read(written(&read_with(hikes[1], &options), Format::Scene)));
        assert_eq!(places(&all), [[[14.1, 45.38], [14.11, 45.39]], [[14.1, 45.5], [14.11, 45.51]]]);
        assert_eq!(all.projection(), Some(Projection::Local));
        assert_eq!(all.notices().iter().filter(|notice| notice.contains("projected")).count(), 1);
    }
    let fiji = "lat,lon\n-17,179\n-19,-179\n";
    let mut far = [read(fiji), read(hikes[0])];
    Document::align(&mut far).unwrap();
    assert_eq!(places(&far[0]), [[[179.0, -17.0], [180.0, -18.0]], [[-180.0, -18.0], [-179.0, -19.0]]]);
    near(at(&only(&far[1]), 0.0), [14.1 * DEGREE, 45.38 * DEGREE, 0.0]);
    let mut chosen = read_with(fiji, &on(Projection::Local));
    chosen.append(read_with(hikes[0], &on(Projection::Local)));
    assert_eq!((chosen.items().len(), chosen.projection()), (2, Some(Projection::Local)));
}

#[test]
fn a_track_round_the_world_is_cut_at_the_antimeridian() {
    let table = "lon,lat,speed,kind\n10,0,0,a\n150,0,1,a\n-150,20,3,a\n-20,20,4,a\n";
    let document = read(table);
    assert_eq!(document.projection(), Some(Projection::Equirectangular));
    assert_eq!(
        places(&document),
        [[[10.0, 0.0], [150.0, 0.0], [180.0, 10.0]], [[-180.0, 10.0], [-150.0, 20.0], [-20.0, 20.0]]]
    );
    let later = document.items()[1].curve();
    assert_eq!((later.values("speed"), later.text("kind")), (Some(&[2.0, 3.0, 4.0][..]), Some("a")));
    let smooth = read_with(table, &ReadOptions::default().with_table_curve(TableCurve::Smooth));
    assert!(curves(&smooth).iter().map(|curve| (curve.degree(), curve.text("kind"))).eq([(3, Some("a")); 2]));
    let world = on(Projection::Equirectangular);
    for (rows, closed, degrees) in [
        ("170 -180 -170", false, &[10.0, 10.0][..]),
        ("180 -170", false, &[10.0]),
        ("170 -180", false, &[10.0]),
        ("-170 170", false, &[10.0, 10.0]),
        ("350 10", false, &[20.0]),
        ("-180 180", false, &[360.0]),
        ("0 120 -120", true, &[180.0, 180.0]),
    ] {
        let table: String = rows.split(' ').map(|east| format!("{east},5\n")).collect();
        let document = read_with(format!("lon,lat\n{table}"), &world.clone().with_closed(closed));
        let found: Vec<f64> = curves(&document).iter().map(|curve| (curve.length() / DEGREE).round()).collect();
        assert_eq!(found, degrees, "{rows}");
    }
}

#[test]
fn a_row_at_0_0_is_missing_if_it_is_far_from_its_track() {
    let hike = read("lat,lon\n0,0\n0,0\n47.1,8.2\n47.2,8.2\n0,0\n47.3,8.2\n47.4,8.2\n");
    assert_eq!(places(&hike), [[[8.2, 47.1], [8.2, 47.2]], [[8.2, 47.3], [8.2, 47.4]]]);
    assert_eq!(skipped(&hike, "rows with a missing coordinate"), 3);
    assert_eq!(read("track,lat,lon\na,0,0\na,0,0\nb,47.1,8.2\nb,47.2,8.2\n").items().len(), 1);
    for passing in ["lat,lon\n0,-1\n0,0\n0,1\n", "lat,lon\n0,0\n5,3\n10,6\n", "x,y\n0,0\n47.1,8.2\n47.2,8.2\n"] {
        assert_eq!(curves(&read(passing)).iter().map(Curve::span_count).collect::<Vec<_>>(), [2], "{passing}");
    }
}

#[test]
#[cfg(feature = "raster")]
fn each_file_keeps_its_curves_when_a_later_one_widens_the_map() {
    let mut files = splinecast::picture::Files::default();
    for table in ["lat,lon\n-17,179\n-19,-179\n", "lat,lon\n-17,178\n-18,178\n", "lat,lon\n45,14\n46,14\n"] {
        let notices = files.add("a file", read(table));
        assert_eq!(notices.len(), 1, "{notices:?}");
    }
    assert_eq!(files.sources.iter().map(|source| source.curves).collect::<Vec<_>>(), [2, 1, 1]);
    assert_eq!(places(&files.document)[2], [[178.0, -17.0], [178.0, -18.0]]);
}
