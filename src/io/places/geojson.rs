//! GeoJSON: lines and the rings of polygons, in one object or in a sequence of them.

use std::{collections::BTreeMap, sync::Arc};

use serde::Deserialize;
use serde_json::{Map, Value, value::RawValue};

use super::lines::{HEIGHT, Line, Lines, is_place, unix_second};
use crate::{
    Color, Orientation, Stroke,
    io::{
        Document, FileError, ReadOptions,
        error::{Result, malformed, quoted, unsupported},
        text,
    },
};

/// A geometry, a feature or a collection of either.
#[derive(Deserialize)]
#[serde(expecting = "a GeoJSON object")]
struct Object<'a> {
    #[serde(rename = "type")]
    kind: Option<String>,
    #[serde(borrow)]
    coordinates: Option<&'a RawValue>,
    #[serde(borrow)]
    geometry: Option<Box<Object<'a>>>,
    #[serde(borrow, alias = "geometries")]
    features: Option<Vec<Object<'a>>>,
    #[serde(default)]
    properties: Value,
    id: Option<Value>,
    crs: Option<Value>,
}

/// What a feature gives each of its lines.
#[derive(Default)]
struct Properties<'a> {
    name: Option<Arc<str>>,
    numbers: BTreeMap<Arc<str>, Vec<f64>>,
    texts: Vec<(String, String)>,
    stroke: Stroke,
    /// The time of each point, as converters from GPX keep it.
    times: &'a [Value],
}

struct Reader<'a> {
    text: &'a str,
    lines: Lines,
    /// The name of a coordinate system that is not in degrees.
    plane: Option<String>,
    is_in_range: bool,
}

pub(in crate::io) fn read(text: &str, options: &ReadOptions) -> Result<Document> {
    // RFC 8142 puts this before each object of a sequence.
    let spaced: Option<String> = text.starts_with('\x1e').then(|| text.replace('\x1e', " "));
    let text = spaced.as_deref().unwrap_or(text).trim_end_matches(['\0', '\x1a']);
    let mut reader = Reader { text, lines: Lines::new(text.len()), plane: None, is_in_range: true };
    for object in serde_json::Deserializer::from_str(text).into_iter::<Object<'_>>() {
        reader.object(&object.map_err(|error| damaged(&error, 1))?, &Properties::default())?;
    }
    let plane = reader.plane.map(|name| format!("the file is in the system {}", quoted(&name)));
    let plane = plane.or_else(|| (!reader.is_in_range).then(|| "the coordinates are too large for degrees".into()));
    if let Some(reason) = &plane {
        reader.lines.document.note(format!("{reason}, so it is not projected"));
        reader.lines.document.orientation = Some(Orientation::ZUp);
    }
    reader.lines.finish(plane.is_none(), options)
}

fn damaged(error: &serde_json::Error, first_line: usize) -> FileError {
    let message = error.to_string();
    let cause: String =
        message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause).chars().take(200).collect();
    let message =
        if error.is_eof() { "the file ends too soon".into() } else { format!("the GeoJSON is damaged: {cause}") };
    malformed(message).at_line(first_line + error.line().saturating_sub(1))
}

impl Reader<'_> {
    fn object(&mut self, object: &Object<'_>, inherited: &Properties<'_>) -> Result<()> {
        if let Some(name) = object.crs.as_ref().and_then(|crs| crs["properties"]["name"].as_str()) {
            // These are WGS 84, NAD 83, ETRS 89, GDA 94 and GDA 2020, all in degrees.
            let is_in_degrees =
                ["CRS84", ":4326", ":4979", ":4269", ":4258", ":4283", ":7844"].iter().any(|end| name.ends_with(end));
            self.plane = (!is_in_degrees).then(|| name.into());
        }
        let kind =
            object.kind.as_deref().unwrap_or(if object.features.is_some() { "FeatureCollection" } else { "Feature" });
        match kind {
            "FeatureCollection" | "GeometryCollection" => {
                object.features.iter().flatten().try_for_each(|member| self.object(member, inherited))?;
            }
            "Feature" => match &object.geometry {
                Some(geometry) => {
                    let properties = self.properties(object);
                    self.object(geometry, &properties)?;
                }
                None => self.lines.document.skip("features without a geometry", 1),
            },
            "Point" | "MultiPoint" => self.lines.document.skip("points", 1),
            "LineString" => self.line(self.coordinates(object)?, false, inherited, inherited.times)?,
            "MultiLineString" | "Polygon" => {
                for (index, line) in self.coordinates::<Vec<Position>>(object)?.into_iter().enumerate() {
                    let times = inherited.times.get(index).and_then(Value::as_array);
                    self.line(line, kind == "Polygon", inherited, times.map_or(&[], Vec::as_slice))?;
                }
            }
            "MultiPolygon" => {
                let rings = self.coordinates::<Vec<Vec<Position>>>(object)?.into_iter().flatten();
                rings.into_iter().try_for_each(|ring| self.line(ring, true, inherited, &[]))?;
            }
            "Topology" => return Err(unsupported("this is TopoJSON: export it as GeoJSON")),
            _ => return Err(malformed(format!("{} is no type of GeoJSON", quoted(kind)))),
        }
        Ok(())
    }

    fn coordinates<T: serde::de::DeserializeOwned>(&self, object: &Object<'_>) -> Result<Vec<T>> {
        let Some(raw) = object.coordinates.map(RawValue::get) else { return Ok(Vec::new()) };
        serde_json::from_str(raw)
            .map_err(|error| damaged(&error, text::line_at(self.text, text::offset_of(raw, self.text))))
    }

    fn properties<'a>(&mut self, feature: &'a Object<'_>) -> Properties<'a> {
        let all = &feature.properties;
        let label =
            |value: &Value| value.as_str().map(Arc::from).or_else(|| Some(value.as_number()?.to_string().into()));
        let named = ["name", "NAME", "Name", "title"].iter().find_map(|key| label(&all[key]));
        let times = all["coordTimes"].as_array().or(all["coordinateProperties"]["times"].as_array());
        let mut properties = Properties {
            name: named.or_else(|| label(feature.id.as_ref()?)),
            stroke: stroke(all),
            times: times.map_or(&[], Vec::as_slice),
            ..Properties::default()
        };
        for (name, value) in all.as_object().into_iter().flat_map(Map::iter) {
            let date = value.as_str().and_then(unix_second);
            self.lines.dates.extend(date.map(|_| name.as_str().into()));
            match (value, date.or(value.as_f64()).or(value.as_bool().map(f64::from))) {
                (_, Some(number)) => drop(properties.numbers.insert(name.as_str().into(), vec![number])),
                (Value::String(text), _) => properties.texts.push((name.as_str().into(), text.as_str().into())),
                (Value::Null, _) => {}
                _ if name.starts_with("coord") && times.is_some() => {}
                _ => self.lines.document.skip("properties that are lists or objects", 1),
            }
        }
        properties
    }

    fn line(
        &mut self,
        mut positions: Vec<Position>,
        is_ring: bool,
        properties: &Properties<'_>,
        times: &[Value],
    ) -> Result<()> {
        let has_times = times.len() == positions.len() && !times.is_empty();
        if is_ring && positions.len() > 2 && positions.first() == positions.last() {
            positions.pop();
        }
        self.lines.reserve(properties.numbers.len() + properties.texts.len())?;
        let mut line = Line {
            places: positions.iter().map(|position| position.place).collect(),
            is_closed: is_ring && positions.len() > 1,
            values: properties.numbers.clone(),
            texts: properties.texts.clone(),
            name: properties.name.clone(),
        };
        self.is_in_range &= line.places.iter().all(|&place| is_place(place));
        if positions.iter().any(|position| position.height.is_some()) {
            line.values
                .insert(HEIGHT.into(), positions.iter().map(|position| position.height.unwrap_or(f64::NAN)).collect());
        }
        if has_times {
            // A number is JavaScript's time, in milliseconds.
            let second = |time: &Value| time.as_str().and_then(unix_second).or_else(|| Some(time.as_f64()? / 1000.0));
            line.values.insert(
                "time".into(),
                times[..positions.len()].iter().map(|time| second(time).unwrap_or(f64::NAN)).collect(),
            );
            self.lines.dates.insert("time".into());
        }
        self.lines.push(line, properties.stroke.clone())
    }
}

#[derive(Deserialize, PartialEq)]
#[serde(try_from = "Vec<Option<f64>>")]
struct Position {
    place: [f64; 2],
    height: Option<f64>,
}

impl TryFrom<Vec<Option<f64>>> for Position {
    type Error = &'static str;

    fn try_from(numbers: Vec<Option<f64>>) -> Result<Self, Self::Error> {
        match numbers[..] {
            [Some(x), Some(y), ref rest @ ..] => {
                // Reprojected files overshoot a pole by rounding.
                let y = if (y.abs() - 90.0).abs() < 1e-9 { y.round() } else { y };
                Ok(Self { place: [x, y], height: rest.first().copied().flatten() })
            }
            _ => Err("a position needs a longitude and a latitude"),
        }
    }
}

/// The stroke that the properties of the simplestyle convention give.
fn stroke(properties: &Value) -> Stroke {
    let number = |name: &str, most: f64| properties[name].as_f64().filter(|number| (0.0..=most).contains(number));
    let mut stroke = number("stroke-width", 1e3).map_or_else(Stroke::default, |width| Stroke::pixels(width as f32));
    if let Some(color) = properties["stroke"].as_str().and_then(|color| color.parse::<Color>().ok()) {
        stroke = stroke.with_color(color);
    }
    stroke.with_opacity(number("stroke-opacity", 1.0).unwrap_or(1.0) as f32)
}
