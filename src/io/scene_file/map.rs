//! The field `projection`, both ways.

use serde::{Deserialize, Serialize};

use crate::io::geo::map::{Map, Tangent};

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "lowercase", deny_unknown_fields)]
pub(super) enum MapFields {
    Local { longitude: f64, latitude: f64 },
    Equirectangular,
    Mercator,
}

impl From<Map> for MapFields {
    fn from(map: Map) -> Self {
        match map {
            Map::Local(Tangent { centre: [longitude, latitude], .. }) => Self::Local { longitude, latitude },
            Map::Equirectangular => Self::Equirectangular,
            Map::Mercator => Self::Mercator,
        }
    }
}

impl From<MapFields> for Map {
    fn from(fields: MapFields) -> Self {
        match fields {
            MapFields::Local { longitude, latitude } => Self::Local(Tangent::at([longitude, latitude])),
            MapFields::Equirectangular => Self::Equirectangular,
            MapFields::Mercator => Self::Mercator,
        }
    }
}
