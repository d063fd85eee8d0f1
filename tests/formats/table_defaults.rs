//! What a table gives with no option: its own rows, all of them, and nothing invented.

use splinecast::{
    Curve, Family,
    io::{Document, Format, ReadOptions},
};

use crate::support::*;

fn lengths(document: &Document) -> Vec<f64> {
    curves(document).iter().map(Curve::length).collect()
}

fn xs(document: &Document) -> Vec<f64> {
    curves(document).iter().flat_map(|curve| curve.control_points().map(|point| point[0])).collect()
}

fn names(document: &Document) -> Vec<&str> {
    document.items().iter().map(|item| item.name().unwrap()).collect()
}

fn is_series(document: &Document) -> bool {
    document.is_series(document.items().iter().map(|item| item.curve()))
}

#[test]
fn rows_are_a_polyline() {
    let square = only(&read("x,y\n0,0\n10,0\n10,10\n0,10\n0,0\n"));
    assert_eq!((square.family(), square.length()), (Family::Polyline, 40.0));
}

#[test]
fn empty_rows_between_frames_break_no_track() {
    assert_eq!(lengths(&read("track,x,y\na,0,0\nb,0,5\n,,\na,1,0\nb,2,5\n,,\n")), [1.0, 2.0]);
}

#[test]
fn rows_are_sorted_by_a_time_whose_values_all_differ() {
    for (name, times) in [("t", "2 0 1"), ("frame", "9 3 4"), ("seen", "2024-03-01 2023-12-31 2024-02-29")] {
        let rows: String = times.split(' ').zip([2, 0, 1]).map(|(time, x)| format!("{time},{x},0\n")).collect();
        let table = format!("{name},x,y\n{rows}");
        assert_eq!(xs(&read(&table)), [0.0, 1.0, 2.0], "{name}");
        assert!(read(&table).notices().iter().any(|notice| notice.contains("sorted by it; --sort-by none")));
        let kept = read_with(&table, &ReadOptions::default().with_sort_by("none"));
        assert_eq!(xs(&kept), [2.0, 0.0, 1.0]);
        assert!(kept.notices().iter().all(|notice| !notice.contains("backwards")));
    }
    for in_file_order in [
        "t,x,y\n1,0,0\n0,1,0\n1,2,0\n",
        "time,x,y\n10:00,0,0\n09:00,1,0\n09:30,2,0\n",
        "time,x,y\n235959.5,0,0\n000000.5,1,0\n000001.5,2,0\n",
        "month,x,y\n11,0,0\n12,1,0\n1,2,0\n",
        "frame,time,x,y\n0,50,0,0\n1,10,1,0\n2,20,2,0\n",
        "curve,strip,t,x,y,z,time\n0,0,0,0,0,0,9\n0,0,1,1,0,0,8\n0,0,2,2,0,0,7\n",
    ] {
        assert_eq!(xs(&read(in_file_order)), [0.0, 1.0, 2.0], "{in_file_order}");
    }
    assert_eq!(xs(&read("track,t,x,y\na,1,1,0\nb,1,5,0\na,0,0,0\nb,0,6,0\nb,1,7,0\n")), [0.0, 1.0, 5.0, 6.0, 7.0]);
}

#[test]
fn a_long_table_is_read_whole_from_its_file() {
    // The file is read in several parts, its rows in several batches, and the first id comes back after the others.
    let y = |row: usize| (row as f64).sqrt() - 300.0;
    let id = |row: usize| (row / 100_000 + 8) % 11 + usize::from(row >= 300_000) * 8;
    let rows: String = (0..400_000).map(|row| format!("{},{row},{}\n", id(row), y(row))).collect();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("long.csv");
    std::fs::write(&path, format!("curve,x,y\n{rows}")).unwrap();
    let document = Document::open_with(&path, &ReadOptions::default().with_id_column("curve")).unwrap();
    assert_eq!(names(&document), ["8", "9", "10"]);
    let of_first = (0..100_000).chain(300_000..400_000).flat_map(|row| [row as f64, y(row)]);
    assert!(curves(&document)[0].coordinates().iter().copied().eq(of_first));
}

#[test]
fn times_of_day_run_on_past_midnight_across_a_gap() {
    assert_eq!(xs(&read("time,v\n23:59:57,1\n23:59:58,1\n23:59:59,\n00:00:00,1\n00:00:01,1\n")), [0.0, 1.0, 3.0, 4.0]);
}

#[test]
fn ids_may_mix_letters_and_numbers() {
    for (header, first_rows) in [("id,x,y", 1), ("id,x,y", 300), ("icao24,x,y", 30), ("id,east of A,north of A", 30)] {
        let track = |id: &str, count: usize| -> String { (0..count).map(|x| format!("{id},{x},7\n")).collect() };
        let document = read(format!("{header}\n{}{}", track("ab1803", first_rows), track("406229", 400)));
        assert_eq!(lengths(&document), [first_rows as f64 - 1.0, 399.0], "{header}");
        assert_eq!(document.skipped().len(), 0);
        assert_eq!(document.categories().into_values().collect::<Vec<_>>(), [["ab1803", "406229"]]);
    }
}

#[test]
fn an_odd_row_of_data_is_refused_with_its_line_wherever_it_stands() {
    let good = "n,0.5,1.25\nn,2.75,4.5\nn,6.5,3.125\n".repeat(20);
    for odd in ["south,(1.5),(2.25)\n", "south,1.5 km,2 km\n", "south,N1.5,E2.5\n"] {
        for (header, count) in [("track,x,y", 1), ("track,x,y", 25), ("track,width,height", 25)] {
            let rows = odd.repeat(count);
            assert_eq!(refused(format!("{header}\n{good}{rows}"), "").line(), Some(62), "{odd}");
            assert_eq!(refused(format!("{header}\n{good}\n{rows}"), "").line(), Some(63), "{odd}");
            assert_eq!(refused(format!("{header}\n{rows}{good}"), "").line(), Some(2), "{odd}");
        }
    }
    assert_eq!(refused(format!("track,x,y\n{good}south,lost,lost\n"), "lost").line(), Some(62));
    assert_eq!(refused("time,x,y\n10:00,0,0\n10:01,1,1\n10:02,lost,lost\n", "lost").line(), Some(4));
    assert_eq!(refused("0,0\n1,1\nx,y\n2,2\n3,3\n4,4\n", "above the header on line 3").line(), Some(1));
    assert_eq!(refused("oops,1.5,2\n0.5,2,3\n4,5,6\n", "oops").line(), Some(1));
}

#[test]
fn an_oscilloscopes_row_of_units_is_no_data() {
    for (head, columns) in [
        ("X,CH1,Start,Increment,\nSequence,Volt,-4e-05,2e-06\n", ["X", "CH1"]),
        ("x-axis,1\nsecond,Volt\n", ["x-axis", "2"]),
        ("Vertical Scale,0.5\nTime,Channel A\ns,mV\n", ["Time", "Channel A"]),
    ] {
        let table = format!("{head}0,0.5\n1,0.25\n2,1\n");
        for options in [ReadOptions::default(), ReadOptions::default().with_columns(columns)] {
            let document = read_with(&table, &options);
            assert_eq!(only(&document).coordinates(), [0.0, 0.5, 1.0, 0.25, 2.0, 1.0], "{head}");
            assert!(document.axes()[0].name.as_deref() == Some(columns[0]) && is_series(&document), "{head}");
        }
    }
}

#[test]
fn units_of_other_columns_only_are_no_row() {
    assert_eq!(skipped(&read("x,y,load\n,,(kg)\n0,0,a\n1,1,a\n"), "rows with a missing coordinate"), 0);
}

#[test]
fn series_are_told_from_maps_and_drawings() {
    for (table, expected) in [
        ("date,level\n2024-03-01,1\n2024-03-04,4\n", true),
        ("time (s),voltage (V)\n0,0\n1,1\n0.5,2\n", true),
        ("x,y\n0,0\n100,1\n", true),
        ("x,y\n0,0\n1,100\n", true),
        ("distance (m),height (m)\n0,0\n100,1\n", true),
        ("x,y\n0,0\n20,1\n", false),
        ("x,y\n0,0\n100,1\n99,0\n", false),
        ("x (m),y (m)\n0,0\n100,1\n", false),
        ("easting,northing\n0,0\n100,1\n", false),
        ("lat,lon\n45,7\n45.001,8\n", false),
    ] {
        let document = read(table);
        assert_eq!(is_series(&document), expected, "{table}");
        let saved = read(written(&document, Format::Scene));
        assert_eq!((is_series(&saved), saved.axes()), (expected, document.axes()), "{table}");
    }
    assert!(!is_series(&read("<svg><path d='M0 0 100 1' stroke='red'/></svg>")));
}

#[test]
fn files_that_are_opened_together_count_dates_alike() {
    let mut all =
        read("date,level,seen\n2024-03-01,1,2020-01-01\n2024-03-04,4,2020-01-11\n".replace("date,level", "x,y"));
    all.append(read("x,y,seen\n2024-03-05T00:00,1,2020-01-02\n2024-03-05T12:00,4,2020-01-03\n"));
    assert_eq!(xs(&all), [0.0, 3.0, 4.0, 4.5]);
    assert_eq!(all.axes()[0].dates.unwrap().format(4.5), "2024-03-05T12:00:00");
    let later = all.items()[1].curve();
    assert_eq!(later.values("seen"), Some(&[1.0, 2.0][..]));
    assert_eq!(later.dates("seen").unwrap().parse("2020-02"), Some(31.0));
}

#[test]
fn a_column_of_text_gives_each_curve_its_category() {
    let table = "track,kind,x,y,note\n1,tern,0,0,a\n1,,1,0,b\n2,\"a \"\"gull\"\"\",0,1,c\n2,,1,1,d\n3,tern,0,2,e\n3,skua,1,2,f\n";
    let document = read(table);
    let kinds: Vec<Option<&str>> = document.items().iter().map(|item| item.curve().text("kind")).collect();
    assert_eq!(kinds, [Some("tern"), Some("a \"gull\""), None]);
    assert!(document.skipped().eq([("columns", 1), ("texts that change along a curve", 1)]));
}

#[test]
fn curves_end_where_a_column_jumps() {
    let split = |limit: &str| ReadOptions::default().with_split_gaps(limit.parse().unwrap());
    for (name, times, limit) in [
        ("time", "2024-03-01T10:00 2024-03-01T10:10 2024-03-01T10:21 2024-03-01T10:22", "time=10min"),
        ("time", "23:55 00:05 01:00 01:01", "time=600"),
        ("time", "0 600 1300 1400", "time=10min"),
        ("t (ms)", "0 2000 4001 4002", "1=2s"),
        ("day", "2024-03-01 2024-03-03 2024-03-06 2024-03-07", "day=2d"),
        ("depth", "0.7 0.8 0.3 0.4", "depth=0.1"),
    ] {
        let rows =
            times.split(' ').zip(["0,0,A", "1,0,A", "5,0,B", "7,0,B"]).map(|(time, rest)| format!("{time},{rest}\n"));
        let document = read_with(format!("{name},x,y,call\n{}", rows.collect::<String>()), &split(limit));
        assert_eq!((lengths(&document), &document.categories()["call"]), (vec![1.0, 2.0], &vec!["A", "B"]), "{limit}");
    }
    refused_with("frame,x,y\n0,0,0\n1,1,1\n", &split("frame=2s"), "no unit of time");
    refused_with("x,y\n0,0\n1,1\n", &split("t=2"), "no column");
    for bad in ["time", "=3", "time=-1", "time=soon", "time=1month"] {
        assert!(bad.parse::<splinecast::io::GapLimit>().is_err(), "{bad}");
    }
}

#[test]
fn a_wide_table_opens_as_series() {
    let series = ReadOptions::default().with_series(true);
    let table = ",date,lat,lon,line\n0,2024-03-04,4,5,1\n1,2024-03-01,0,,1\n2,2024-03-05,4,6,1\n";
    let document = read_with(table, &series);
    assert_eq!((names(&document), is_series(&document)), (vec!["lat", "lon", "line"], true));
    assert_eq!(lengths(&document), [6.0, 2f64.sqrt(), 4.0]);
    let chosen = read_with(table, &series.clone().with_columns(["lat", "line"]));
    assert_eq!((names(&chosen), only(&chosen).coordinates()), (vec!["line"], &[4.0, 1.0, 0.0, 1.0, 4.0, 1.0][..]));
    assert_eq!(names(&read_with("month,2023,2024\n1,5,6\n2,7,8\n", &series)), ["2023", "2024"]);
    for (header, unit) in [("day,10 cm,1 m", None), ("day,a (cm),b (cm)", Some("cm"))] {
        assert_eq!(read_with(format!("{header}\n1,5,6\n2,7,8\n"), &series).axes()[1].unit.as_deref(), unit);
    }
    assert_eq!(names(&read_with("0 1 2\n1 2 3\n", &series)), ["2", "3"]);
    refused_with("x\n0\n1\n", &series, "--series needs");
    refused_with("city,a,b\nRome,1,2\nOslo,3,4\n", &series, "\"Rome\" is no number");
}

/// A table of several blocks, whose edges fall inside quoted cells and beside empty rows.
#[test]
fn a_long_table_is_read_as_a_short_one_is() {
    let note = format!("\"{}\"", "a\n7,7,7,".repeat(300));
    let mut table = String::from("track,note,x,y\r\n");
    for row in 0..600 {
        table += &format!("{},{note},{row},0\r\n{}", row / 200, if row == 299 { ",,,\r\n" } else { "" });
    }
    assert_eq!(lengths(&read(&table)), [199.0, 99.0, 99.0, 199.0]);
    let line = table.lines().count() + 1;
    assert_eq!(refused(table + "2,,oops,0\n", "oops").line(), Some(line));
}
