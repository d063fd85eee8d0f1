//! Curves that have broken other libraries, and input that must be refused.

use glam::{DVec2, DVec3};
use serde_json::{Value, json};

use crate::support::*;

/// De Boor's algorithm on a scene file's Bézier or NURBS entry, apart from the library's code.
struct Oracle {
    degree: usize,
    knots: Vec<f64>,
    homogeneous: Vec<DVec3>,
}

impl Oracle {
    fn new(entry: &Value) -> Self {
        let points: Vec<[f64; 2]> = serde_json::from_value(entry["points"].clone()).unwrap();
        let list = |name: &str| serde_json::from_value::<Vec<f64>>(entry[name].clone()).ok();
        let weights = list("weights").unwrap_or(vec![1.0; points.len()]);
        let knots = list("knots").unwrap_or([vec![0.0; points.len()], vec![1.0; points.len()]].concat());
        let homogeneous = points.iter().zip(weights).map(|(&[x, y], weight)| DVec3::new(x, y, 1.0) * weight).collect();
        Self { degree: knots.len() - points.len() - 1, knots, homogeneous }
    }

    fn domain(&self) -> &[f64] {
        &self.knots[self.degree..=self.homogeneous.len()]
    }

    fn at(&self, t: f64) -> DVec2 {
        let (degree, knots) = (self.degree, &self.knots);
        let span = (degree..self.homogeneous.len()).rfind(|&i| knots[i] <= t && knots[i] < knots[i + 1]).unwrap();
        let mut points = self.homogeneous.clone();
        for level in 1..=degree {
            for i in (span + level - degree..=span).rev() {
                points[i] = points[i - 1].lerp(points[i], (t - knots[i]) / (knots[i + degree + 1 - level] - knots[i]));
            }
        }
        points[span].truncate() / points[span].z
    }

    fn size(&self) -> f64 {
        let points = || self.homogeneous.iter().map(|point| point.truncate() / point.z);
        points().fold(DVec2::MIN, DVec2::max).distance(points().fold(DVec2::MAX, DVec2::min))
    }
}

fn distance_to_segment(point: DVec2, start: DVec2, end: DVec2) -> f64 {
    let share = (point - start).dot(end - start) / start.distance_squared(end).max(f64::MIN_POSITIVE);
    point.distance(start.lerp(end, share.clamp(0.0, 1.0)))
}

#[test]
fn hard_curves_stay_within_their_tolerance() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("regressions.json")).unwrap();
    for backend in backends() {
        for case in &cases {
            let (name, tolerance, oracle) =
                (&case["name"], case["tolerance"].as_f64().unwrap(), Oracle::new(&case["curve"]));
            let arguments = format!("tessellate scene.json --backend {backend} --tolerance {tolerance}");
            let rows = rows(&Folder::with_scene(json!([case["curve"]])).output(&arguments));
            let slack = oracle.size() * if backend == "gpu" { 1e-5 } else { 1e-8 } + 1e-14;
            let vertex = |row: &[f64; 6]| DVec2::new(row[3], row[4]);
            assert_eq!(
                [rows[0][2], rows[rows.len() - 1][2]],
                [oracle.domain()[0], *oracle.domain().last().unwrap()],
                "{name}"
            );
            assert!(
                rows.iter().all(|row| row[1] == 0.0) && rows.is_sorted_by_key(|row| row[2]),
                "{name} on the {backend}"
            );
            for row in &rows {
                let rounding = oracle.at(row[2].next_up()).distance(oracle.at(row[2]));
                assert!(
                    vertex(row).distance(oracle.at(row[2])) <= slack + rounding,
                    "{name} on the {backend}: {row:?}"
                );
            }
            for t in oracle
                .domain()
                .windows(2)
                .flat_map(|span| (0..=500).map(|step| span[0] + (span[1] - span[0]) * f64::from(step) / 500.0))
            {
                let point = oracle.at(t);
                let is_near = |pair: &[[f64; 6]]| {
                    distance_to_segment(point, vertex(&pair[0]), vertex(&pair[1])) <= tolerance + slack
                };
                assert!(rows.windows(2).any(is_near), "{name} on the {backend}: t = {t}");
            }
        }
    }
}

#[test]
fn bad_input_is_refused_with_its_cause_and_the_output_kept() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("refusals.json")).unwrap();
    for backend in backends() {
        for case in &cases {
            let folder = match case["text"].as_str() {
                Some(text) => Folder::new().with("scene.json", text),
                None => Folder::with_scene(case["curves"].clone()),
            };
            let folder = folder.with("kept.csv", "earlier").with("kept.png", "earlier");
            let flags: Vec<String> = serde_json::from_value(case["flags"].clone()).unwrap_or_default();
            for command in ["tessellate scene.json -o kept.csv", "render scene.json -o kept.png"] {
                let (code, message) = folder.failure(&format!("{command} --backend {backend} {}", flags.join(" ")));
                assert!(
                    case["says"].as_str().unwrap().split('|').any(|word| message.contains(word)),
                    "{}: {message}",
                    case["name"]
                );
                assert!(
                    if code == 2 { !flags.is_empty() } else { code == 1 && message.contains("scene.json") },
                    "{message}"
                );
            }
            assert_eq!([folder.text("kept.csv"), folder.text("kept.png")], ["earlier"; 2]);
            assert_eq!(std::fs::read_dir(&folder.0).unwrap().count(), 3);
        }
    }
}
