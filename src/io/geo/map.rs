//! The projections from longitude and latitude to metres, and back.

use glam::{DVec2, DVec3};

use crate::{Message, scene::names::names};

/// These two define the ellipsoid of WGS 84.
pub(super) const RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 6.694_379_990_14e-3;
/// A local map suits places up to this many degrees from its centre, where it stretches lengths by 11%.
const LOCAL_REACH: f64 = 45.0;
/// Mercator's poles are infinitely far away, so latitudes stop just short of them.
const MERCATOR_LIMIT: f64 = 89.99;

/// How longitude and latitude become metres, with x east and y north.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Projection {
    /// Local, unless a place is over 45° from the centre, and then equirectangular.
    #[default]
    Auto,
    /// Azimuthal equidistant on WGS 84, round the mean of the places. Within 100 km of that centre,
    /// lengths are right to 5e-5.
    Local,
    /// Both angles times the equator's radius, as in EPSG:4087.
    Equirectangular,
    /// The projection of web maps, EPSG:3857.
    Mercator,
}

names! {
    Projection { Auto = "auto", Local = "local", Equirectangular = "equirectangular", Mercator = "mercator" }
}

/// A projection with all that it depends on. A place is a longitude and a latitude in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::io) enum Map {
    Local(Tangent),
    Equirectangular,
    Mercator,
}

/// The plane that touches the globe at a local map's centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::io) struct Tangent {
    pub centre: [f64; 2],
    /// Whether the user asked for a local map, which then stays one whatever is added to it.
    is_chosen: bool,
    up: DVec3,
    east: DVec3,
    origin: DVec3,
}

impl Map {
    /// A local map's centre is the mean of the places, which also works across the antimeridian.
    pub fn choose(projection: Projection, places: impl Iterator<Item = [f64; 2]> + Clone) -> Self {
        let local = |is_chosen: bool| {
            let centre = place_at(places.clone().map(normal).sum::<DVec3>().normalize_or(DVec3::X));
            Self::Local(Tangent { is_chosen, ..Tangent::at(centre) })
        };
        match projection {
            Projection::Auto => local(false).widened(places),
            Projection::Local => local(true),
            Projection::Equirectangular => Self::Equirectangular,
            Projection::Mercator => Self::Mercator,
        }
    }

    /// The map for its own places and these further ones.
    pub fn widened(self, places: impl Iterator<Item = [f64; 2]>) -> Self {
        let Self::Local(Tangent { is_chosen: false, up, .. }) = self else { return self };
        let least: f64 = LOCAL_REACH.to_radians().cos();
        if places.map(normal).all(|there| there.dot(up) >= least) { self } else { Self::Equirectangular }
    }

    pub fn projection(self) -> Projection {
        match self {
            Self::Local(_) => Projection::Local,
            Self::Equirectangular => Projection::Equirectangular,
            Self::Mercator => Projection::Mercator,
        }
    }

    pub fn project(&self, place @ [east, north]: [f64; 2]) -> [f64; 2] {
        let y: f64 = match self {
            Self::Local(tangent) => return tangent.project(place).to_array(),
            Self::Equirectangular => north.to_radians(),
            Self::Mercator => north.clamp(-MERCATOR_LIMIT, MERCATOR_LIMIT).to_radians().tan().asinh(),
        };
        [RADIUS * east.to_radians(), RADIUS * y]
    }

    pub fn unproject(&self, point @ [x, y]: [f64; 2]) -> [f64; 2] {
        match self {
            Self::Local(tangent) => tangent.unproject(point.into()),
            Self::Equirectangular => [x / RADIUS, y / RADIUS].map(f64::to_degrees),
            Self::Mercator => [x / RADIUS, (y / RADIUS).sinh().atan()].map(f64::to_degrees),
        }
    }

    pub fn notice(&self) -> Message {
        Message::from(match self {
            Self::Local(Tangent { centre: [east, north], .. }) => {
                format!("places are projected to metres east and north of latitude {north:.6}, longitude {east:.6}")
            }
            _ => format!("places are on the {} map, whose metres are true along the equator", self.projection()),
        })
    }
}

impl Tangent {
    pub fn at(centre: [f64; 2]) -> Self {
        let up = normal(centre);
        Self { centre, is_chosen: false, up, east: DVec3::Z.cross(up).normalize_or(DVec3::Y), origin: surface(up) }
    }

    fn project(&self, place: [f64; 2]) -> DVec2 {
        let there = normal(place);
        let chord = surface(there) - self.origin;
        let half_angle = there.cross(self.up).length().atan2(there.dot(self.up)) / 2.0;
        let distance = chord.length() * if half_angle > 0.0 { half_angle / half_angle.sin() } else { 1.0 };
        let bearing = DVec2::new(chord.dot(self.east), chord.dot(self.up.cross(self.east)));
        bearing.normalize_or(DVec2::X) * distance
    }

    /// The sphere's inverse is within 1% of the ellipsoid's, so each correction gains two digits.
    fn unproject(&self, point: DVec2) -> [f64; 2] {
        let mut aim: DVec2 = point;
        for _ in 0..20 {
            let miss = point - self.project(self.on_sphere(aim));
            aim += miss;
            if miss.length() < 1e-5 {
                break;
            }
        }
        self.on_sphere(aim)
    }

    fn on_sphere(&self, point: DVec2) -> [f64; 2] {
        let bearing = point.normalize_or_zero();
        let (sine, cosine) = (point.length() / RADIUS).sin_cos();
        place_at(self.up * cosine + (self.east * bearing.x + self.up.cross(self.east) * bearing.y) * sine)
    }
}

/// The unit vector that points up at a place.
pub(super) fn normal(place: [f64; 2]) -> DVec3 {
    let [longitude, latitude] = place.map(f64::to_radians);
    DVec3::new(latitude.cos() * longitude.cos(), latitude.cos() * longitude.sin(), latitude.sin())
}

fn place_at(normal: DVec3) -> [f64; 2] {
    [normal.y.atan2(normal.x), normal.z.atan2(normal.truncate().length())].map(f64::to_degrees)
}

fn surface(normal: DVec3) -> DVec3 {
    let across = RADIUS / (1.0 - ECCENTRICITY_SQUARED * normal.z * normal.z).sqrt();
    normal * across * DVec3::new(1.0, 1.0, 1.0 - ECCENTRICITY_SQUARED)
}
