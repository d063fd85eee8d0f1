//! Longitude and latitude as metres.

use glam::DVec3;

/// WGS 84.
const RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 6.694_379_990_14e-3;

/// For longitude and then latitude: the positive side, and the negative.
pub(super) const HEMISPHERES: [[&str; 2]; 2] = [["east", "west"], ["north", "south"]];

pub(super) fn abbreviates(text: &str, side: &str) -> bool {
    text.eq_ignore_ascii_case(side) || text.eq_ignore_ascii_case(&side[..1])
}

/// An azimuthal equidistant projection, with x east and y north. Within 100 km of its centre,
/// lengths are right to 5e-5.
pub(super) struct Map {
    up: DVec3,
    east: DVec3,
}

impl Map {
    /// Centred on the mean of some places, which also works across the date line.
    pub fn around(places: impl Iterator<Item = [f64; 2]>) -> Self {
        let up = places.map(normal).sum::<DVec3>().normalize_or(DVec3::X);
        Self { up, east: DVec3::Z.cross(up).normalize_or(DVec3::Y) }
    }

    /// Longitude and latitude.
    pub fn centre(&self) -> [f64; 2] {
        [self.up.y.atan2(self.up.x), self.up.z.atan2(self.up.truncate().length())].map(f64::to_degrees)
    }

    pub fn project(&self, place: [f64; 2]) -> [f64; 2] {
        let there = normal(place);
        let chord = surface(there) - surface(self.up);
        let half_angle = there.cross(self.up).length().atan2(there.dot(self.up)) / 2.0;
        let distance = chord.length() * if half_angle > 0.0 { half_angle / half_angle.sin() } else { 1.0 };
        let bearing = glam::DVec2::new(chord.dot(self.east), chord.dot(self.up.cross(self.east)));
        (bearing.normalize_or(glam::DVec2::X) * distance).to_array()
    }
}

fn normal(place: [f64; 2]) -> DVec3 {
    let [longitude, latitude] = place.map(f64::to_radians);
    DVec3::new(latitude.cos() * longitude.cos(), latitude.cos() * longitude.sin(), latitude.sin())
}

fn surface(normal: DVec3) -> DVec3 {
    let across = RADIUS / (1.0 - ECCENTRICITY_SQUARED * normal.z * normal.z).sqrt();
    normal * across * DVec3::new(1.0, 1.0, 1.0 - ECCENTRICITY_SQUARED)
}
