//! An imaginary island as a chart, and a table of its seabirds' trips.

use std::f64::consts::TAU;

use anyhow::Result;
use fastrand::Rng;
use glam::{DVec2, DVec3, dvec2, dvec3};
use splinecast::Image;

use crate::scatter;

/// West, south, east and north, in degrees.
pub const EXTENT: [f64; 4] = [-30.6, 44.72, -29.4, 45.28];
const SIZE: [u32; 2] = [1200, 800];

/// It is positive on land. A place is in half heights of the chart, from its middle.
fn height(place: DVec2) -> f64 {
    let mut random = Rng::with_seed(11);
    let wave = |octave: i32| {
        let scale = 1.22_f64.powi(octave);
        let along = DVec2::from_angle(TAU * random.f64()).dot(place);
        (3.0 * scale * along + TAU * random.f64()).sin() / scale.powf(1.15)
    };
    let roughness: f64 = (0..20).map(wave).sum();
    0.42 - (place * dvec2(0.75, 1.25)).length() + 0.085 * roughness
}

pub fn chart() -> Result<Image> {
    let [width, rows] = SIZE.map(f64::from);
    let pixel = |index: u32| -> [u8; 4] {
        let place =
            dvec2(f64::from(index % SIZE[0]) - width / 2.0, rows / 2.0 - f64::from(index / SIZE[0])) / (rows / 2.0);
        let here = height(place);
        let depth = ((-here * 7.0).floor() / 7.0).clamp(0.0, 1.0);
        let sea = dvec3(226.0, 238.0, 244.0).lerp(dvec3(188.0, 211.0, 228.0), depth);
        let light = 1.0 + 22.0 * (here - height(place + dvec2(-0.002, 0.002))) * (8.0 * here).clamp(0.0, 1.0);
        let land = dvec3(222.0, 216.0, 190.0).lerp(dvec3(176.0, 188.0, 150.0), (3.0 * here).clamp(0.0, 1.0)) * light;
        let color: DVec3 = sea.lerp(land, (0.5 + 250.0 * here).clamp(0.0, 1.0));
        color.extend(255.0).as_u8vec4().into()
    };
    Ok(Image::from_rgba(SIZE, (0..SIZE[0] * SIZE[1]).flat_map(pixel).collect())?)
}

/// Each bird leaves its colony on the shore, searches far out, and comes back. It has a fix every two minutes.
pub fn trips() -> String {
    let mut table = String::from("track,species,time,latitude,longitude\n");
    let mut random = Rng::with_seed(8);
    let [west, south, east, north] = EXTENT;
    let colonies = [("gannet", 0.25, 0.8, 0.5), ("kittiwake", 2.7, 0.6, 0.55), ("puffin", 4.3, 0.38, 0.9)];
    for (number, (species, bearing, range, spread)) in (0..42).zip(colonies.into_iter().cycle()) {
        let outwards = (0..).map(|step| DVec2::from_angle(bearing) * 0.004 * f64::from(step));
        let colony = outwards.take(300).filter(|&place| height(place) > 0.0).last().unwrap_or_default();
        let away =
            DVec2::from_angle(bearing + spread * (2.0 * random.f64() - 1.0)) * range * (0.5 + 0.5 * random.f64());
        let loop_width = 0.25 * (2.0 * random.f64() - 1.0);
        let start = random.u32(240..720);
        let fixes = random.u32(120..220);
        let mut drift = DVec2::ZERO;
        let mut velocity = DVec2::ZERO;
        for fix in 0..=fixes {
            let turn = TAU * f64::from(fix) / f64::from(fixes);
            let out = (1.0 - turn.cos()) / 2.0;
            velocity = 0.88 * velocity - 0.03 * drift + 0.003 * scatter(&mut random).truncate();
            drift += velocity;
            let place = colony + (away + drift) * out + away.perp() * loop_width * turn.sin() * out.sqrt();
            let longitude = west + (east - west) * (0.5 + place.x / 3.0);
            let latitude = south + (north - south) * (0.5 + place.y / 2.0);
            let minute = start + 2 * fix;
            let time = format!("2025-06-14T{:02}:{:02}:00", minute / 60, minute % 60);
            table += &format!("{number},{species},{time},{latitude:.6},{longitude:.6}\n");
        }
    }
    table
}
