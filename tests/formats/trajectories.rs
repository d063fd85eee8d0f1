//! Tables of tracks: their ids, their order, their gaps and their values.

use splinecast::{
    Curve,
    io::{Document, Format, ReadOptions, RowWriter, TableCurve},
};

use crate::support::*;

pub const TRACKMATE: &str = "LABEL,ID,TRACK_ID,QUALITY,POSITION_X,POSITION_Y,POSITION_T,FRAME
Label,Spot ID,Track ID,Quality,X,Y,T,Frame
Label,Spot ID,Track ID,Q,X,Y,T,Frame
,,,(quality),(micron),(micron),(sec),
ID1,1,0,7.5,3.0,4.0,2.0,1
ID2,2,0,8.5,0.0,0.0,0.0,0
ID3,3,0,,9.0,12.0,4.0,2
ID4,4,1,7.5,20.0,0.0,0.0,0
ID5,5,1,6.5,20.0,5.0,2.0,1
ID8,8,,3.0,50.0,40.0,0.0,0
ID9,9,,3.0,80.0,0.0,2.0,1
";

fn lines() -> ReadOptions {
    ReadOptions::default().with_table_curve(TableCurve::Polyline)
}

fn smooth() -> ReadOptions {
    ReadOptions::default().with_table_curve(TableCurve::Smooth)
}

fn lengths(text: &str, options: &ReadOptions) -> Vec<f64> {
    curves(&read_with(text, options)).iter().map(Curve::length).collect()
}

fn says(document: &Document, words: &str) -> bool {
    document.notices().iter().any(|notice| notice.contains(words))
}

#[test]
fn interleaved_tracks_stay_apart_however_many_there_are() {
    for (header, count) in [("track_id", 2500), ("id", 1500), ("vehicle_id", 2100), ("name", 2100), ("particle", 9)] {
        let rows = (0..3).flat_map(|frame| (0..count).map(move |id| format!("{frame},{id},{frame},{id}\n")));
        let table = format!("frame,{header},x,y\n{}", rows.collect::<String>());
        assert_eq!(lengths(&table, &lines()), vec![2.0; count], "{header}");
    }
    let spots = (0..4200).map(|spot| format!("{spot},{},all,{},0\n", spot % 2100, spot / 2100));
    assert_eq!(lengths(&format!("id,track,group,x,y\n{}", spots.collect::<String>()), &lines()), [1.0; 2100]);
    let points: String = (0..2500).map(|point| format!("{point},{point},0\n")).collect();
    assert_eq!(lengths(&format!("id,x,y\n{points}"), &lines()), [2499.0]);
}

#[test]
fn the_usual_tools_ids_count() {
    for header in [
        "MMSI,LAT,LON",
        "individual-local-identifier,location-lat,location-long",
        "tag.local.identifier,location.lat,location.long",
    ] {
        let document = read(format!("{header}\n7,57.6,11.8\n8,50,3\n7,57.7,11.8\n8,50.1,3\n"));
        assert_eq!(document.items().iter().map(|item| item.name().unwrap()).collect::<Vec<_>>(), ["7", "8"]);
    }
}

#[test]
fn tracks_are_told_apart_as_their_tools_write_them() {
    for (header, rows) in [
        // The last column is empty, under a header that is a comment.
        ("# MMSI,y,x,A", ["7,0,0,", "8,5,0,", "7,0,1,", "8,5,2,"]),
        ("tag-local-identifier,y,x", ["150.2,0,0", "151.2,5,0", "150.2,0,1", "151.2,5,2"]),
        ("mmsi,y,x,name", ["7,0,0,Unknown", "8,5,0,Unknown", "7,0,1,Ann", "8,5,2,Ann"]),
    ] {
        assert_eq!(lengths(&format!("{header}\n{}", rows.join("\n")), &lines()), [1.0, 2.0], "{header}");
    }
    let unplaced = read("MMSI,LAT,LON\n7,50,3\n7,91,181\n7,50.1,3\n");
    assert_eq!(skipped(&unplaced, "rows with a missing coordinate"), 1);
    refused("MMSI,LAT,LON\n7,50,3\n7,95,3\n", "line 3");
    assert!(says(&read("track,x,y\n,0,0\n,1,1\n"), "is empty, so all rows are one curve"));
    assert_eq!(skipped(&read("name,x,y\n#1,0,0\nA,1,2\nA,2,3\n#2,0,0\n"), "rows in comments"), 2);
}

#[test]
fn spots_in_no_track_are_counted_and_left_out() {
    for text in [
        "track,x,y\n0,0,0\n0,1,0\n1,0,5\n1,2,5\n,9,9\n,8,8\n",
        "track,x,y\n,9,9\n0,0,0\n1,0,5\n,8,8\n0,1,0\n1,2,5\n",
        "track,x,y\nNone,9,9\n0,0,0\n0,1,0\nNone,8,8\n1,0,5\n1,2,5\n",
    ] {
        assert_eq!(
            (lengths(text, &lines()), skipped(&read(text), "rows without an id")),
            (vec![1.0, 2.0], 2),
            "{text}"
        );
    }
    assert_eq!(lengths("track,x,y\n0,0,0\n,9,9\n0,1,0\n,8,8\n0,2,0\n", &lines()), [2.0]);
    // These name a curve, or a set of them, on its first row only.
    for text in
        ["curve,x,y\na,0,0\n,1,0\nb,0,5\n,1,5\na,2,0\n,3,0\n", "group,path,x,y\na,1,0,0\n,1,3,0\n,2,0,5\n,2,1,5\n"]
    {
        assert_eq!(lengths(text, &lines()), [3.0, 1.0], "{text}");
    }
}

#[test]
fn every_row_of_trackmates_header_names_its_columns() {
    for (columns, id, time) in [(["POSITION_X", "POSITION_Y"], "TRACK_ID", "POSITION_T"), (["X", "Y"], "Track ID", "T")]
    {
        let options = lines().with_columns(columns).with_id_column(id).with_sort_by(time);
        assert_eq!(lengths(TRACKMATE, &options), [15.0, 5.0]);
    }
    let document = read(TRACKMATE);
    assert_eq!((document.units(), document.value_ranges()["QUALITY"]), (Some("um"), Some([6.5, 8.5])));
    assert!(says(&document, "\"POSITION_T\" runs backwards on line 6, so the rows are sorted"));
}

#[test]
fn rows_out_of_time_that_tie_get_a_notice_and_can_be_sorted() {
    for (name, times) in [
        ("t", ["2", "0", "2", "1"]),
        ("frame", ["2", "0", "2", "1"]),
        ("time_s", ["0.5", "-1", "0.5", "0"]),
        ("seen", ["2024-03-01", "2023-12-31", "2024-03-01", "2024-02-29"]),
    ] {
        let rows = times.iter().zip([2, 0, 3, 1]).map(|(time, x)| format!("{time},{x},0\n"));
        let table = format!("{name},x,y\n{}", rows.collect::<String>());
        assert!(says(&read(&table), &format!("line 3, and rows are joined in the file's order; --sort-by {name} ")));
        let sorted = read_with(&table, &lines().with_sort_by(name));
        assert_eq!(only(&sorted).coordinates(), [0.0, 0.0, 1.0, 0.0, 2.0, 0.0, 3.0, 0.0]);
        assert!(only(&sorted).values(name).unwrap().is_sorted() && !says(&sorted, "--sort-by"));
    }
    for in_order in ["track,t,x,y\na,0,0,0\na,1,1,0\nb,0,0,5\nb,1,2,5\n", "time,x,y\n23:59:59,0,0\n00:00:01,1,0\n"] {
        assert!(!says(&read(in_order), "--sort-by"));
    }
    let past_midnight = "time,x,y\n23:59:58,0,0\n23:59:59,1,0\n00:00:01,2,0\n00:00:02,3,0\n";
    assert_eq!(lengths(past_midnight, &lines().with_sort_by("time")), [3.0]);
    refused_with("note,x,y\nb,0,0\na,1,0\n", &lines().with_sort_by("note"), "no numbers or dates");
    refused_with("x,y\n0,0\n1,0\n", &lines().with_sort_by("t"), "there is no column \"t\"");
}

#[test]
fn a_row_without_coordinates_ends_its_curve() {
    let texts = ["NaN,NaN", "7,", ",", "nan,nan\nnan,nan"].map(|gap| format!("x,y\n0,0\n3,4\n{gap}\n3,5\n3,7\n"));
    for text in texts.iter().map(String::as_str).chain(["track,x,y\n1,0,0\n1,3,4\nNaN,NaN,NaN\n1,3,5\n1,3,7\n"]) {
        assert!(says(&read(text), "--missing skip"), "{text}");
        assert_eq!(lengths(text, &lines().with_break_at_missing(false)), [8.0]);
        assert_eq!(lengths(text, &lines().with_table_curve(TableCurve::Points)), [8.0]);
        assert_eq!(lengths(text, &lines()), [5.0, 2.0], "{text}");
    }
}

#[test]
fn following_the_hint_for_a_pose_file_gives_its_places() {
    let rows = |between: &str| "5.5 0 0 0 0 0 0 1\n6.5 3 4 0 0 0 0 1\n7.5 3 4 12 0 0 0 1\n".replace(' ', between);
    for text in [
        format!("# ground truth\n# timestamp tx ty tz qx qy qz qw\n{}", rows(" ")),
        format!(
            "#timestamp, p_RS_R_x [m], p_RS_R_y [m], p_RS_R_z [m], q_RS_w [], q_RS_x [], q_RS_y [], q_RS_z []\n{}",
            rows(",")
        ),
        format!("time,px,py,pz,qx,qy,qz,qw\n{}", rows(",")),
        rows(" "),
    ] {
        let message = refused(&text, "such as --columns ").to_string();
        let hint = message.split("such as --columns ").nth(1).unwrap().split(' ').next().unwrap();
        assert_eq!(lengths(&text, &lines().with_columns(hint.split(','))), [17.0], "{message}");
    }
    let repeated = [0.5, 1.5, 1.5, 2.5, 3.5, 4.5].map(|time| format!("{time} 0.1 0.2 0.3 0 0 0 1\n")).concat();
    refused(repeated, "such as --columns 2,3,4");
    refused("0.9 0.1 0.2 0.3 0.4\n0.8 0.1 0.2 0.3 0.5\n", "such as --columns A,B");
}

#[test]
fn a_smooth_curve_over_a_rising_x_never_turns_back() {
    let mut random = fastrand::Rng::with_seed(4);
    for round in 0..300 {
        let (mut x, sign) = (0.0, if round % 2 == 0 { 1.0 } else { -1.0 });
        let mut row = || {
            x += sign * 10f64.powf(-random.f64() * f64::from(round % 5));
            [x, 100.0 * random.f64()]
        };
        let rows: Vec<[f64; 2]> = (0..7).map(|_| row()).collect();
        let curve = only(&read_with(rows.iter().map(|[x, y]| format!("{x:?},{y:?}\n")).collect::<String>(), &smooth()));
        let points: Vec<[f64; 3]> = (0..=500).map(|step| at(&curve, f64::from(step) / 500.0)).collect();
        assert!(points.is_sorted_by(|a, b| sign * a[0] <= sign * b[0] + 1e-12), "{rows:?}");
        assert!(points.iter().all(|point| (-200.0..=300.0).contains(&point[1])), "{rows:?}");
        assert!(rows.iter().all(|row| curve.nearest(row).unwrap().distance < 1e-9));
    }
}

#[test]
fn a_smooth_curve_has_each_rows_value_at_its_point_and_overshoots_none() {
    let points = [[0.0, 0.0], [5.0, 1.0], [5.01, 1.01], [3.0, 6.0], [-2.0, 4.0], [-4.0, 9.0], [-8.0, 2.0]];
    let columns = [[0.0, 1.0, 90.0, 91.0, 92.0, 93.0, 94.0], [f64::NAN, 2.0, 7.0, f64::NAN, 1.0, f64::NAN, 8.0]];
    for (numbers, closed) in columns.into_iter().flat_map(|numbers| [(numbers, false), (numbers, true)]) {
        let rows: String = points.iter().zip(numbers).map(|([x, y], v)| format!("{x},{y},{v}\n")).collect();
        let document = read_with(format!("x,y,v\n{rows}"), &smooth().with_closed(closed));
        let plain = if closed { Curve::spline_through_closed(points) } else { Curve::spline_through(points) }.unwrap();
        let (curve, mut knots) = (only(&document), plain.knots().unwrap().to_vec());
        (0..=50).map(|step| f64::from(step) / 50.0).for_each(|share| near(at(&curve, share), at(&plain, share)));
        knots.dedup();
        for (ends, numbers) in knots.windows(2).zip(numbers.windows(2)) {
            let known = [0, 1].map(|end| Some(numbers[end]).filter(|number| !number.is_nan()));
            assert_eq!([0, 1].map(|end| curve.value_at("v", ends[end])), known);
            let between = curve.value_at("v", 0.3 * ends[0] + 0.7 * ends[1]);
            assert_eq!(
                between.map(|v| (v - numbers[0]) * (v - numbers[1]) < 0.0),
                known[0].and(known[1]).map(|_| true)
            );
        }
        let range = [f64::min, f64::max].map(|pick| numbers.into_iter().reduce(pick).unwrap());
        assert_eq!((document.value_ranges()["v"], curve.is_closed()), (Some(range), closed));
    }
    // A value that the spline can hold as it is leaves its control points alone.
    let gentle = only(&read_with("x,y,v\n0,0,0\n3,4,1\n6,0,2\n9,4,3\n", &smooth()));
    assert_eq!(gentle, only(&read_with("x,y\n0,0\n3,4\n6,0\n9,4\n", &smooth())));
    near([gentle.value_at("v", 10.0).unwrap()], [2.0]);
}

#[test]
fn other_columns_become_values() {
    let table = ";x;y;speed;note;day;flat;speed;blank\n0;0;0;1,5;a;27.2.2024;7;1;\n1;1;0;oops;b;1.3.2024;7;2;\n2;2;1;3;c;;7;3;\n";
    let document = read_with(table, &lines());
    let expected = r#"{"8": [1, 2, 3], "blank": null, "day": [0, 3, null], "flat": 7, "speed": [1.5, null, 3]}"#;
    assert!(written(&document, Format::Scene).contains(expected), "{}", written(&document, Format::Scene));
    assert_eq!((skipped(&document, "columns"), skipped(&document, "values that are not numbers")), (2, 1));
    assert_eq!(only(&read_with(table, &lines().with_fill_missing(true))).values("speed"), Some(&[1.5, 2.25, 3.0][..]));
    let late = read(format!("x,y,v,note\n{}1,1,5,a\n", "0,0,,\n".repeat(2100)));
    assert_eq!((late.value_ranges(), skipped(&late, "columns")), ([("v", Some([5.0; 2]))].into(), 1));
    let doubtful = "x,y,day\n0,0,01/02/2024\n1,1,01/03/2024\n";
    assert!(says(&read(doubtful), "--dates") && read(doubtful).value_ranges().is_empty());
    assert_eq!(read_with(doubtful, &lines().with_day_first(true)).value_ranges()["day"], Some([0.0, 29.0]));
    refused_with(doubtful, &lines().with_sort_by("day"), "--dates");
    for kind in ["polyline", "bezier", "bspline", "catmull-rom", "beta", "nurbs"] {
        let options = ReadOptions::default().with_table_curve(kind.parse().unwrap()).with_closed(true);
        for last in ["", "0,0,0\n"] {
            let curve = only(&read_with(format!("x,y,v\n0,0,0\n1,5,2\n4,2,8\n3,-1,6\n{last}"), &options));
            let (start, end) = curve.domain().into_inner();
            near([curve.value_at("v", 0.3 * start + 0.7 * end).unwrap()], [2.0 * at(&curve, 0.7)[0]]);
        }
    }
}

#[test]
fn our_rows_bring_their_values_back() {
    for tabs in [false, true] {
        let mut writer = RowWriter::new(Vec::new(), 2, tabs, &["=1+1", "a,\"b\"\n", "t", "x", "x4"]).unwrap();
        writer.begin_strip(0);
        writer.vertex(0.0, &[0.0, 1.0], &[1.0, 2.0, 3.0, 4.0, 5.0]).unwrap();
        writer.vertex(1.0, &[2.0, 3.0], &[6.0, f64::NAN, 8.0, 9.0]).unwrap();
        let curve = only(&read(writer.finish().unwrap()));
        assert_eq!(curve.coordinates(), [0.0, 1.0, 0.0, 2.0, 3.0, 0.0]);
        assert_eq!(curve.value_names(), ["'=1+1", "'x4", "a,\"b\"", "t", "x"]);
        assert_eq!((curve.values("t"), curve.value_at("'x4", 1.0)), (Some(&[3.0, 8.0][..]), None));
    }
}

#[test]
fn rows_carry_their_curves_texts() {
    let mut writer = RowWriter::new(Vec::new(), 2, false, &["speed", "kind"]).unwrap();
    for (index, kind) in ["tern, \"arctic\"", "", "=1+1"].into_iter().enumerate() {
        writer.begin_strip(index as u64);
        writer.set_texts(&[kind]);
        [0.0, 1.0].into_iter().for_each(|t| writer.vertex(t, &[t, 0.0], &[t + 5.0]).unwrap());
    }
    let lines = curves(&read(writer.finish().unwrap()));
    let kinds: Vec<Option<&str>> = lines.iter().map(|line| line.text("kind")).collect();
    assert_eq!(kinds, [Some("tern, \"arctic\""), None, Some("'=1+1")]);
    assert_eq!(lines[2].values("speed"), Some(&[5.0, 6.0][..]));
}
