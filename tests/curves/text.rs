//! `Display` and serde.

use splinecast::Curve;

#[test]
fn curves_display_their_definition() {
    let arc = Curve::bezier([[1, 0], [1, 1], [0, 1]]).unwrap().with_weights([1, 1, 2]).unwrap();
    assert_eq!(arc.to_string(), "bezier of degree 2: (1, 0) (1, 1) (0, 1); weights (1, 1, 2)");
    let path = Curve::path([Curve::polyline([0.0, 1.0 / 3.0]).unwrap().with_closed(true).unwrap()]).unwrap();
    assert_eq!(format!("{path:.2}"), "path: [closed polyline: (0.00) (0.33)]");
}

#[cfg(feature = "serde")]
#[test]
fn serde_round_trips_every_family() {
    for curve in crate::support::every_family(4).into_iter().chain(crate::support::jumping()) {
        assert_eq!(serde_json::from_str::<Curve>(&serde_json::to_string(&curve).unwrap()).unwrap(), curve);
    }
}

#[cfg(feature = "serde")]
#[test]
fn serde_reads_scene_entries_and_validates_them() {
    let read = |fields: &str| serde_json::from_str::<Curve>(&format!(r#"{{"points": [[0], [1], [5]], {fields}}}"#));
    let through = Curve::catmull_rom_through([0.0, 1.0, 5.0]).unwrap();
    assert_eq!(read(r#""type": "catmull-rom", "ends": "through""#).unwrap(), through);
    assert_eq!(read(r#""type": "nurbs", "degree": 2"#).unwrap(), Curve::nurbs_clamped(2, [0.0, 1.0, 5.0]).unwrap());
    for (fields, cause) in [
        (r#""type": "bezier", "weigths": [1, 2, 1]"#, "weigths"),
        (r#""type": "bezier", "weights": [1, 0, 1]"#, "weight 1"),
        (r#""type": "bezier", "knots": [0, 1]"#, "knots"),
        (r#""type": "nurbs", "degree": 4000000000"#, "degree"),
        (r#""type": "nurb5""#, "nurb5"),
        (r#""type": "bspline""#, "at least 4"),
    ] {
        let message = read(fields).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[cfg(feature = "serde")]
#[test]
fn serde_takes_values_and_the_scene_files_spellings() {
    let text = r#"{"type":"polyline","points":[[0.0],[1.0]],"values":{"age":12.0,"none":null,"speed":[3.0,null]}}"#;
    assert_eq!(serde_json::to_string(&serde_json::from_str::<Curve>(text).unwrap()).unwrap(), text);
    for fields in [r#""type": "catmull-rom", "ends": "inner""#, r#""type": "nurbs", "degree": 3.0, "closed": null"#] {
        let curve: Curve = serde_json::from_str(&format!(r#"{{"points": [[0], [1], [5], [6]], {fields}}}"#)).unwrap();
        assert_eq!((curve.degree(), curve.span_count()), (3, 1));
    }
}
