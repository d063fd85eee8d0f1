//! Putting a document's curves on a map, and moving them to another.

use super::{
    antimeridian,
    map::{Map, Projection},
};
use crate::{
    Curve, CurveError, Orientation,
    io::{
        Document, FileError, Item,
        error::{Result, malformed},
        units::Unit,
    },
    platform::threads::prelude::*,
};

impl Document {
    /// Takes curves whose x is a longitude and whose y is a latitude, both in degrees, to metres on a map.
    ///
    /// On a map of the world, a polyline that crosses the antimeridian becomes an item for each part.
    ///
    /// ```
    /// use splinecast::{Curve, Stroke, io::{Document, Item, Projection}};
    ///
    /// let mut flight = Document::from_iter([Item::new(Curve::polyline([[170, 0], [-170, 0]])?, Stroke::default())]);
    /// flight.project(Projection::Mercator)?;
    /// assert_eq!((flight.items().len(), flight.units()), (2, Some("m")));
    /// # Ok::<(), splinecast::io::FileError>(())
    /// ```
    pub fn project(&mut self, projection: Projection) -> Result<(), FileError> {
        for (index, item) in self.items.iter().enumerate() {
            item.curve.control_points().try_for_each(check_place).map_err(|error| error.in_curve(index))?;
        }
        let map = Map::choose(projection, self.points_on_map());
        self.place_on(map, 1.0, |degrees| Ok(degrees.clone()))?;
        self.units = Some("m".into());
        self.orientation = Some(Orientation::ZUp);
        Ok(())
    }

    /// How its longitudes and latitudes were projected, if it is a map. It is never [`Projection::Auto`].
    pub fn projection(&self) -> Option<Projection> {
        self.coordinates.map.map(Map::projection)
    }

    /// The longitude and latitude of a point, in degrees, if the document is a map.
    pub fn place_of(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        let metres = self.metres_per_unit();
        Some(self.coordinates.map?.unproject(point.map(|coordinate| coordinate * metres)))
    }

    /// The point at a longitude and a latitude in degrees, if the document is a map.
    pub fn point_of(&self, place: [f64; 2]) -> Option<[f64; 2]> {
        let metres = self.metres_per_unit();
        Some(self.coordinates.map?.project(place).map(|coordinate| coordinate / metres))
    }

    /// A document on the same map without any items, if it is a map.
    #[cfg(feature = "raster")]
    pub(crate) fn bare_map(&self) -> Option<Self> {
        let bare = || Self { units: self.units.clone(), coordinates: self.coordinates.clone(), ..Self::new() };
        self.coordinates.map.map(|_| bare())
    }

    /// The map that would hold this document's places beside those that `map` has.
    pub(in crate::io) fn fitting_map(&self, map: Map) -> Map {
        let Some(own) = self.coordinates.map.filter(|&own| own != map) else { return map };
        let metres = self.metres_per_unit();
        map.widened(self.points_on_map().map(|point| own.unproject(point.map(|coordinate| coordinate * metres))))
    }

    /// Moves the curves from their own map, if they are on one, to another. The units stay.
    pub(in crate::io) fn move_to(&mut self, map: Map) -> Result<()> {
        let Some(own) = self.coordinates.map.filter(|&own| own != map) else { return Ok(()) };
        let metres = self.metres_per_unit();
        self.notices.retain(|notice| *notice != own.notice());
        self.place_on(map, metres, |curve| moved(curve, |point| own.unproject(point.map(|length| length * metres))))
    }

    fn place_on(
        &mut self,
        map: Map,
        metres_per_unit: f64,
        in_degrees: impl Fn(&Curve) -> Result<Curve, CurveError> + Sync,
    ) -> Result<()> {
        let placed = |item: &Item| -> Result<Vec<Curve>, CurveError> {
            let degrees = in_degrees(&item.curve)?;
            let is_whole = matches!(map, Map::Local(_)) || degrees.dimension() < 2;
            let parts = if is_whole { vec![degrees] } else { antimeridian::cut(&degrees)? };
            let project = |place: [f64; 2]| map.project(place).map(|metres| metres / metres_per_unit);
            parts.iter().map(|part| moved(part, project)).collect()
        };
        let results: Vec<Result<Vec<Curve>, CurveError>> = self.items.par_iter().map(placed).collect();
        let mut items: Vec<Item> = Vec::with_capacity(self.items.len());
        for (index, (item, parts)) in self.items.iter().zip(results).enumerate() {
            let parts = parts.map_err(|error| FileError::from(error).in_curve(index))?;
            items.extend(parts.into_iter().map(|curve| Item { curve, ..item.clone() }));
        }
        self.items = items;
        self.coordinates.map = Some(map);
        self.note(map.notice());
        Ok(())
    }

    fn points_on_map(&self) -> impl Iterator<Item = [f64; 2]> + Clone {
        let points = self.items.iter().flat_map(|item| item.curve.control_points());
        points.filter_map(|point| point.first_chunk().copied())
    }

    fn metres_per_unit(&self) -> f64 {
        let factor = |units: &str| Some(Unit::named(units).ok()?.per(Unit::named("m").ok()?));
        self.units().and_then(factor).unwrap_or(1.0)
    }
}

/// Refuses a point that is no place on the globe.
pub(in crate::io) fn check_place(point: &[f64]) -> Result<()> {
    match *point {
        [east, north, ..] if east.abs() > 360.0 || north.abs() > 90.0 => {
            Err(malformed(format!("latitude {north} with longitude {east} is not a place in degrees")))
        }
        [_] => Err(malformed("a place needs a longitude and a latitude")),
        _ => Ok(()),
    }
}

/// The curve with x and y of each control point replaced.
fn moved(curve: &Curve, change: impl Fn([f64; 2]) -> [f64; 2] + Sync) -> Result<Curve, CurveError> {
    let mut coordinates: Vec<f64> = curve.coordinates().to_vec();
    let points = coordinates.par_chunks_mut(curve.dimension()).with_min_len(1 << 12);
    points.filter_map(|point| point.first_chunk_mut()).for_each(|point| *point = change(*point));
    curve.with_coordinates(&coordinates)
}
