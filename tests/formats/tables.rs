//! Tables of points.

use splinecast::{
    Curve, Family,
    io::{ReadOptions, RowWriter, TableCurve},
};

use crate::support::*;

const POINTS: [[f64; 2]; 4] = [[0.5, 1.25], [2.0, 5.5], [4.75, 3.0], [9.25, -2.5]];

pub const SAMPLE: &str = "Title\n# note\ntrack;Date;lat;lon;x;y\n\"a\";1.2.2024 10:00;45,5;14;0,5;1.234,5\na;2.2.2024 10:00;45,6;14,1;2;\n;3.2.2024 10:00;45,7;14;3;4\nb;4.2.2024 10:00;46;14;5;6\n";

fn table(head: &str, row: &str) -> String {
    let filled = |(i, [x, y]): (usize, [f64; 2])| {
        row.replace("{x}", &x.to_string()).replace("{y}", &y.to_string()).replace("{i}", &i.to_string())
    };
    head.to_owned() + &POINTS.into_iter().enumerate().map(filled).collect::<String>()
}

fn lines() -> ReadOptions {
    ReadOptions::default().with_table_curve(TableCurve::Polyline)
}

fn coordinates(text: &str, options: &ReadOptions) -> Vec<f64> {
    only(&read_with(text, options)).coordinates().to_vec()
}

#[test]
fn every_form_gives_the_same_curve() {
    let clean = table("x,y\n", "{x},{y}\n");
    let forms = [
        table("", "{x},{y}\n"),
        table("", "  {x}   {y}\n"),
        table("", "{x}, {y}  # a note\n"),
        table("", "{x} {y}\n").replace('.', ","),
        table("", "({x}, {y})\n"),
        table("[\n", "  [{x}, {y}],\n") + "]\n",
        table("\"x,y\"\n", "\"{x},{y}\"\n"),
        table("Y1,X1\n", "{y},{x}\n"),
        table("NACA 2412\n", "{x} {y}\n"),
        table("Run 3 of 5\n", "{x} {y}\n"),
        table("CLARK Y\n", "{x}\t{y}\n\n"),
        table("# x y\n", "{x} {y}\n"),
        table("x (mm) y (mm)\n", "{x}D0 {y}E+00\n"),
        table("sep=;\nX;Y\n", "{x};{y};\n").replace('.', ","),
        table("\"x\",\"y\"\n", "\"{x}\",\"{y}\"\n").replace('.', ","),
        table("Wing 7,,\nExported,2024\n,,\nNote, Y ,X\n,mm,mm\n", "\"a,\n\"\"b\"\" 1 2 3\",{y}, {x}\n"),
        table(",x,y\n", "{i},{x},{y}\n"),
        table(",0,1\n", "{i},{x},{y}\n"),
        table("\"x\" \"y\"\n", "\"{i}\" {x} {y}\n"),
        table("id,posY,posX,x_error,z\n", "{i},{y},{x},0.1,\n"),
        table("#,x,y\n", "{i},{x},{y}\n"),
        table("No,width,height\n", "{i},{x},{y}\n"),
        table("| x | y |\n|---|---|\n", "| {x} | {y} |\n"),
        table("TRACK,x,y\n", "7,{x},{y}\n"),
        table("name,x,y\n", "P{i},{x},{y}\n") + "Total,16.5,7.25\nAverage,4.1,1.8\n",
        table("curve,x,y\n", "a,{x},{y}\n") + "Total,16.5,7.25\n",
        table("label\tx\ty\tspeed\n", "v\t{x}\t{y}\t{i}\n"),
        table("x,y,accel_z\n", "{x},{y},{i}\n"),
        table("x,y,note\n", "{x},{y},\"\n"),
        table("x,y,note\n", "{x},{y},\"a\n1,2\"\n"),
        table("x,y,note\n", "{x},{y},\n") + "16.5,7.25,Summe\n",
        table("point,x,y\n", "{i},{x},{y}\n") + "Min,0.5,-2.5\nMax,9.25,5.5\nMean,4.1,1.8\n",
        table("name,x,y\n", "P{i},{x},{y}\n").replace("P3", "Max"),
        table("Y mm   X mm\n", "{y} {x}\n"),
        table("y, x\n", "{y}\t{x}\n"),
        table("Elapsed time X Y\n", "{i}.5 {x} {y}\n"),
        table("Y X Elapsed time\n", "{y} {x} {i}.5\n"),
        table("# Columns: y x\n", "{y} {x}\n"),
        table("Plot of y against x\n", "{x} {y}\n"),
        table("E387 9.06%\n", "{x} {y}\n"),
        table("WING\n0.75 ......\n", "{x} {y}\n"),
        table("YCoordinate,XCoordinate\n", "{y},{x}\n"),
        table("Station,100,200\n2024,3\nname,x,y\n", "P{i},{x},{y}\n"),
        table("", "{x},{y};\n"),
        table("x,y\n", "{x},{y} // a note\n"),
        table("", "{x} {y} // 1 note\n"),
        clean.clone() + "\nTemperature,21.5\n",
        table("WING\n", "{x} {y}\n") + "\n26/10/2001 see the report\n",
        table("WING\n", "{x} {y}\n") + "\n20 nov 2005\nchanged\n0.1 0.2 -> 0.1 0.3\n(15%)\n",
        table("WING\n", "{x}\t{y}\n").replace("2\t", "2  "),
        table("WING T100\n-2.0 3.0 -2.5 3.5\n", "{x} {y}\n"),
        table("WING\n-2.0 3.0 -2.5 3.5\n", "{x} {y}\n"),
        clean.replace('-', "−") + ",\nNaN,NaN\nExported by hand\n",
        clean.replace("\n2,", "\nx,y\n２,"),
    ];
    let expected = Curve::polyline(POINTS).unwrap();
    for bytes in forms.into_iter().map(String::into_bytes).chain(savings(&clean)) {
        assert_eq!(curves(&read(&bytes)), std::slice::from_ref(&expected), "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn doubt_is_an_error_that_names_the_flag() {
    let three = "time,speed,height\n1,5,7\n2,6,9\n";
    refused(three, "--columns");
    assert_eq!(coordinates(three, &lines().with_columns(["Height", "1"])), [7.0, 1.0, 9.0, 2.0]);
    refused_with(three, &lines().with_columns(["depth"]), "\"speed\"");
    refused(table("", "{i},{x},{y}\n"), "--columns");
    refused(table("", "{x},{y},{x},{y}\n"), "--columns");
    refused(table("x,y,X\n", "{x},{y},{y}\n"), "--columns");
    refused(table("x,y,x,y\n", "{x},{y},{y},{x}\n"), "--columns 1,2");
    refused("frame_id,car_id,x,y\n0,7,0,0\n0,8,0,5\n1,7,1,0\n1,8,2,5\n", "--id-column");
    refused("Date,level,trend\n01-03-58,5,6\n01-04-58,7,8\n", "\"01-03-58\" in column \"Date\" is not a date");
    refused("x,y\n0,5,1,25\n2,5,5,5\n", "decimal commas");
    refused("x\n0,5\n2,25\n", "decimal commas");
    let grouped = "1,234\t2\n3,456\t4\n";
    refused(grouped, "--decimal");
    assert_eq!(coordinates(grouped, &lines().with_decimal_comma(false))[0], 1234.0);
    assert_eq!(coordinates(grouped, &lines().with_decimal_comma(true))[0], 1.234);
    let thousands = "x;y\n950;10\n1.050;20\n";
    refused(thousands, "--decimal");
    assert_eq!(coordinates(thousands, &lines().with_decimal_comma(true))[2], 1050.0);
    refused("lat,lon,track\n45,7,90\n45,7.1,91\n45,7.2,90\n", "--id-column none");
    let long = |id: u32| format!("{id},0.5,1.5\n").repeat(2500);
    refused(long(1) + &long(2), "--id-column");
    let dated = "01/02/2024,1\n01/03/2024,2\n";
    refused(dated, "--dates");
    assert_eq!(coordinates(dated, &lines().with_day_first(true))[2], 29.0);
    assert_eq!(coordinates(dated, &lines().with_day_first(false))[2], 86_400.0);
}

#[test]
fn a_faulty_row_is_an_error_with_its_line() {
    for row in ["4,5x", "4", "4,1,000.5", "4,inf", "some words"] {
        assert_eq!(refused(format!("x,y\n0,1\n{row}\n2,3\n6,7\n"), "").line(), Some(3), "{row}");
    }
    assert_eq!(refused("x,y\n0 mm,1.5 mm\n2 mm,3 mm\n", "0 mm").line(), Some(2));
    assert_eq!(refused("0.5x,1\n2,3\n4,5\n", "0.5x").line(), Some(1));
    assert_eq!(refused("x,y\n0,1\n2,3\n\n4,5x\n", "5x").line(), Some(5));
    assert_eq!(refused("WING\n1.0 O.5\n2 3\n4 5\n", "O.5").line(), Some(2));
    assert_eq!(refused("x;y\n0,5;1\n2.5;3\n", "2.5").line(), Some(3));
}

#[test]
fn missing_values_are_counted_or_filled() {
    let gaps = "x,y\n0,0\n1,\n#N/A,NA\n3,6\n";
    assert_eq!(skipped(&read(gaps), "rows with a missing coordinate"), 2);
    assert_eq!(coordinates(gaps, &lines().with_fill_missing(true)), [0.0, 0.0, 1.0, 2.0, 2.0, 4.0, 3.0, 6.0]);
    assert_eq!(skipped(&read("x,y\n0,0\n#WERT!,1\n#NAME?,1\n2,0\n"), "rows with a missing coordinate"), 2);
    let late_z = read("x,y,z\n".to_owned() + &"0,0,\n".repeat(2100) + "1,1,5\n2,0,5\n");
    assert_eq!((only(&late_z).dimension(), skipped(&late_z, "rows with a missing coordinate")), (3, 2100));
}

#[test]
fn an_id_column_splits_the_curves() {
    for text in [
        "x,y,track_id\n0,0,a\n0,5,b\n1,0,a\n2,5,b\n",
        "Curve,x,y\na,0,0\n,1,0\nb,0,5\n,2,5\n",
        "name,x,y\na,0,0\n,1,0\nb,0,5\n,2,5\n",
        "name,x,y\na,0,0\nb,0,5\na,1,0\nb,2,5\n",
        "a,0,0\na,1,0\nb,0,5\nb,2,5\n",
    ] {
        let document = read_with(text, &lines());
        let found: Vec<_> = document.items().iter().map(|item| (item.name(), item.curve().length())).collect();
        assert_eq!(found, [(Some("a"), 1.0), (Some("b"), 2.0)]);
        assert_eq!(read_with(text, &lines().with_id_column("none")).items().len(), 1);
    }
}

#[test]
fn numbers_of_points_do_not_split_the_curves() {
    for header in ["curve,point_id", "curve_id,id", "track,name"] {
        let document = read_with(format!("{header},x,y\na,0,0,0\na,1,1,0\nb,0,0,5\nb,1,2,5\n"), &lines());
        assert_eq!(curves(&document).iter().map(Curve::length).collect::<Vec<_>>(), [1.0, 2.0], "{header}");
    }
    assert_eq!(read("track,part_id,x,y\na,0,0,0\na,0,1,0\na,1,0,5\na,1,2,5\n").items().len(), 2);
}

#[test]
fn dates_serve_as_an_axis() {
    for [first, second] in [
        ["2024-02-27", "2024-03-01"],
        ["27.02.2024", "1.3.2024"],
        ["2/27/24", "3/1/24"],
        ["27-Feb-2024", "\"March 1, 2024\""],
        ["2024-02-27T13:00:00+01:00", "2024-03-01 12:00 PM"],
    ] {
        assert_eq!(coordinates(&format!("level,day\n5,{first}\n6,{second}\n"), &lines()), [0.0, 5.0, 3.0, 6.0]);
    }
    assert!(read("date,level\n45304,1\n45336,2\n").notices()[0].contains("not read as dates"));
    assert_eq!(coordinates("23:59:59,1\n00:00:01,2\n", &lines()), [0.0, 1.0, 2.0, 2.0]);
    let sales = only(&read_with(
        "date,sales\n2024-01-01,1200\n2024-01-02,1210\n2024-01-03,1900\n2024-01-04,1205\n",
        &lines().with_table_curve(TableCurve::Smooth),
    ));
    (0..=30).map(|step| f64::from(step) / 10.0).for_each(|day| near([sales.point(day)[0]], [day]));
    for [first, second] in [["1958-01", "2020-07"], ["Jan-58", "Jul-20"], ["1/1958", "07/2020"], ["01.1958", "07.2020"]]
    {
        let years = coordinates(&format!("Month,level\n{first},1\n{second},2\n"), &lines());
        assert!((years[0] - 1958.0).abs() < 0.005 && (years[2] - 2020.5).abs() < 0.005, "{first}");
    }
    assert_eq!(coordinates("Zeit;Wert\n10:00:00,500;0,5\n10:00:01,750;1,5\n", &lines()), [0.0, 0.5, 1.25, 1.5]);
    assert_eq!(coordinates("2024-01-01 10:00:00,500\n2024-01-01 10:00:02,750\n", &lines()), [0.0, 500.0, 2.0, 750.0]);
}

/// On WGS 84, a degree is 111,131.75 m northwards at 45°, and 111,319.49 m along the equator.
#[test]
fn places_become_metres() {
    let north = read("Latitude,Longitude,ele\n44.5,7,100\n45.5,7,900\n");
    assert!((only(&north).length() - 111_131.75).abs() < 0.5 && north.units() == Some("m"));
    let east = coordinates("lon,lat\n179.5,0\n-179.5,0\n", &lines());
    assert!((east[2] - east[0] - 111_319.49).abs() < 0.5);
    let expected = only(&read("lat,lon\n45,7\n46,8\n")).length();
    let in_radians = [45f64, 7.0, 46.0, 8.0].map(f64::to_radians);
    for same in [
        "lat,lon,accel_x,accel_y\n45,7,0.1,0.2\n46,8,0.3,0.1\n".into(),
        "Latitude deg  Longitude deg\n45 7\n46 8\n".into(),
        "GPSLatitude,GPSLongitude\n45,7\n46,8\n".into(),
        format!("lat (rad),lon (rad)\n{},{}\n{},{}\n", in_radians[0], in_radians[1], in_radians[2], in_radians[3]),
    ] {
        assert!((only(&read(&same)).length() - expected).abs() < 1e-6, "{same}");
    }
    let signed = read("lat,lon,heading\n-33,-70,E\n-34,-71,E\n");
    assert_eq!(only(&read("lat,N/S,lon,E/W\n33,S,70,W\n34,South,71,w\n")), only(&signed));
    assert_eq!(only(&read("lat,lon,heading\n45,7,W\n46,8,W\n")), only(&read("lat,lon\n45,7\n46,8\n")));
    let climb = read_with("lat,lon,ele (ft)\n45,7,0\n45,7,1000\n", &lines().with_columns(["lon", "lat", "3"]));
    near([only(&climb).length()], [304.8]);
    refused("lat,lon\n14:22:50.1,14:08:40.2\n14:22:51.1,14:08:41.2\n", "decimal degrees");
    refused("lat,lon\n4500000,7\n4500001,7\n", "degrees");
}

#[test]
fn a_row_of_units_counts() {
    for units in ["(mm),(mm)", "mm,mm"] {
        let document = read_with(format!("x,y\n{units}\n0,0\n1000,0\n"), &lines().with_units("m"));
        near([only(&document).length()], [1.0]);
    }
}

#[test]
fn axes_in_space_share_a_unit() {
    let in_metres = lines().with_units("m");
    assert_eq!(coordinates("x (mm),y (mm),z\n0,0,0\n1000,0,2000\n", &in_metres)[3..], [1.0, 0.0, 2.0]);
    assert_eq!(coordinates("x (mm),y (cm)\n0,0\n3,4\n", &lines())[2..], [3.0, 40.0]);
    let chart = "distance (km),height (m)\n0,0\n3,4000\n";
    assert_eq!(coordinates(chart, &lines())[2..], [3.0, 4000.0]);
    assert_eq!(coordinates(chart, &in_metres)[2..], [3000.0, 4000.0]);
}

#[test]
fn the_points_can_define_any_family() {
    let kinds = [
        ("bezier", Family::Bezier),
        ("bspline", Family::BSpline),
        ("catmull-rom", Family::CatmullRom),
        ("beta", Family::Beta),
        ("nurbs", Family::Nurbs),
    ];
    for (name, family) in kinds {
        let options = ReadOptions::default().with_table_curve(name.parse().unwrap());
        let curve = only(&read_with(table("", "{x} {y}\n"), &options));
        assert_eq!((curve.family(), curve.coordinates()), (family, POINTS.as_flattened()));
        assert!(only(&read_with(table("", "{x} {y}\n"), &options.with_closed(true))).is_closed());
    }
    let hermite =
        read_with("dy,x,y,dx\n8,0,0,0\n-8,4,0,0\n", &ReadOptions::default().with_table_curve(TableCurve::Hermite));
    near(at(&only(&hermite), 0.5), [2.0, 2.0, 0.0]);
}

#[test]
fn lednicer_aerofoils_are_one_outline() {
    let surface = |sign: f64| -> String {
        (0..5).map(|i| format!("{} {}\n", f64::from(i) / 4.0, sign * f64::from(i.min(4 - i)) / 16.0)).collect()
    };
    let outline = coordinates(&format!("WING\n5. 5.\n\n{}\n{}", surface(1.0), surface(-1.0)), &lines());
    assert_eq!(
        outline.iter().step_by(2).copied().collect::<Vec<f64>>(),
        [1.0, 0.75, 0.5, 0.25, 0.0, 0.25, 0.5, 0.75, 1.0]
    );
    let in_percent = "WING\n5 5\n0 0\n25 6\n50 9\n75 6\n100 0\n25 -2\n50 -3\n75 -2\n100 0\n";
    assert_eq!(coordinates(in_percent, &lines())[6..12], [25.0, 6.0, 0.0, 0.0, 25.0, -2.0]);
}

#[test]
fn our_rows_read_back_exactly() {
    let mut random = fastrand::Rng::with_seed(3);
    for dimension in [3, 5] {
        let mut writer = RowWriter::new(Vec::new(), dimension, false, &[]).unwrap();
        let mut number = || (random.f64() - 0.5) * 10f64.powi(random.i32(-30..30));
        let strips: Vec<Vec<f64>> = (2..40).map(|count| (0..count * dimension).map(|_| number()).collect()).collect();
        for (index, strip) in strips.iter().enumerate() {
            writer.begin_strip(index as u64 / 2);
            strip.chunks(dimension).for_each(|point| writer.vertex(0.5, point, &[]).unwrap());
        }
        let expected: Vec<Curve> =
            strips.iter().map(|strip| Curve::polyline(strip.chunks(dimension)).unwrap()).collect();
        assert_eq!(curves(&read(writer.finish().unwrap())), expected);
    }
    assert!(read(RowWriter::new(Vec::new(), 3, false, &[]).unwrap().finish().unwrap()).items().is_empty());
}
