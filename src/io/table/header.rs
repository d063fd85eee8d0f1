//! What a column's name says.

use crate::io::{dates::duration_in_seconds, units::Unit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::io) enum Meaning {
    Axis(usize),
    Tangent(usize),
    Latitude,
    Longitude,
    /// Says which curve a row belongs to.
    Curve,
    /// May name the curve or the point.
    Label,
    RowNumber,
    Date,
    Other,
}

impl Meaning {
    pub fn is_coordinate(&self) -> bool {
        matches!(self, Self::Axis(_) | Self::Latitude | Self::Longitude)
    }
}

/// Words that add nothing to a name.
const FILLER: [&str; 12] =
    ["pos", "position", "location", "coord", "coordinate", "point", "axis", "value", "deg", "degrees", "rad", "gps"];

pub(in crate::io) struct Header {
    pub text: String,
    /// Its names in further rows of the header.
    pub aliases: Vec<String>,
    pub meaning: Meaning,
    /// Whether the name has no further words, as `x` has none and `x error` has.
    pub is_exact: bool,
    /// Whether it names a time or a frame.
    pub is_time: bool,
    /// Whether it is the column by which trackpy, AIS, OpenSky or Movebank tells tracks apart.
    pub is_trackers_id: bool,
    /// Its unit, if that is one of length.
    pub unit: Option<&'static Unit>,
    /// Any unit, as it is written in brackets or in a row of units.
    pub unit_text: Option<String>,
}

impl Header {
    pub fn new(text: &str) -> Self {
        let spaced = split_camel_case(text).to_lowercase();
        let (name, bracketed) = spaced.split_once(['(', '[']).unwrap_or((&spaced, ""));
        let mut words: Vec<&str> =
            name.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let mut unit = Unit::named(bracketed.trim_end_matches([')', ']'])).ok();
        if let [_, .., last] = *words
            && let Ok(named) = Unit::named(last)
        {
            unit = Some(named);
            words.pop();
        }
        // A number after an axis, as in x1, is a further word.
        if let [word] = *words
            && let Some((axis @ ("x" | "y" | "z"), number)) = word.split_at_checked(1)
            && number.parse::<u32>().is_ok()
        {
            words = vec![axis, number];
        }
        if words.len() > 1 {
            words.retain(|word| !FILLER.contains(word));
        }
        let is_trackers_id = matches!(*words, ["particle" | "mmsi" | "icao24"] | [_, "local", "identifier"]);
        let meaning = match *words {
            _ if is_trackers_id => Meaning::Curve,
            [] if text.is_empty() || text == "#" => Meaning::RowNumber,
            ["unnamed", _] => Meaning::RowNumber,
            [word] => meaning_of(word),
            [word, "id" | "no" | "nr" | "number" | "index" | "name"] if meaning_of(word) == Meaning::Curve => {
                Meaning::Curve
            }
            [_, "id"] => Meaning::Label,
            _ => words.iter().map(|word| meaning_of(word)).find(Meaning::is_coordinate).unwrap_or(Meaning::Other),
        };
        let is_time = meaning == Meaning::Date || name_a_time(&words);
        Self {
            text: text.to_owned(),
            aliases: Vec::new(),
            meaning,
            is_exact: words.len() == 1,
            is_time,
            is_trackers_id,
            unit,
            unit_text: with_brackets(text).map(|(_, unit)| unit.to_owned()),
        }
    }

    /// Takes its cell in a row of units, unless the name has a unit already.
    pub fn take_unit(&mut self, cell: &str) {
        let text: &str = cell.trim_matches(['(', ')', '[', ']']);
        self.unit = self.unit.or(Unit::named(text).ok());
        if self.unit_text.is_none()
            && (text.contains(char::is_alphabetic) || text == "%")
            && text.parse::<f64>().is_err()
        {
            self.unit_text = Some(text.to_owned());
        }
    }

    /// The name without a unit in brackets.
    pub fn bare_name(&self) -> &str {
        with_brackets(&self.text).map_or(&self.text, |(name, _)| name)
    }

    /// The symbol of its unit of length, or else any other unit as it is written.
    pub fn any_unit(&self) -> Option<&str> {
        self.unit.map(Unit::symbol).or(self.unit_text.as_deref())
    }

    /// Whether it names an axis of a map's grid.
    pub fn is_on_a_grid(&self) -> bool {
        let name: String = self.text.to_lowercase();
        name.contains("easting") || name.contains("northing")
    }

    /// The seconds in its unit, as in `t (ms)` or `time_ms`, if that is a unit of time.
    pub fn seconds_per_unit(&self) -> Option<f64> {
        let suffix = self.text.rsplit_once(['_', ' ']).map(|(_, suffix)| suffix);
        let unit: String = self.unit_text.as_deref().or(suffix)?.to_lowercase();
        duration_in_seconds(&format!("1{unit}")).filter(|_| unit != "m" && unit.chars().all(char::is_alphabetic))
    }

    pub fn is_in_radians(&self) -> bool {
        let words = self.text.split(|letter: char| !letter.is_alphabetic());
        words.skip(1).any(|word| ["rad", "radians"].iter().any(|unit| unit.eq_ignore_ascii_case(word)))
    }
}

/// Whether a table's header names a time or a frame, by which rows are sorted where it runs backwards.
pub fn names_a_time(header: &str) -> bool {
    Header::new(header).is_time
}

/// The name and the unit of a header such as `depth (m)`.
fn with_brackets(text: &str) -> Option<(&str, &str)> {
    let (name, unit) = text.strip_suffix([')', ']'])?.split_once(['(', '['])?;
    Some((name.trim(), unit.trim())).filter(|(name, unit)| !name.is_empty() && !unit.is_empty())
}

/// Whether it is a unit of length, or one that instruments write under their header.
pub(super) fn is_unit(text: &str) -> bool {
    const OTHERS: &str = "s ms us µs ns sec second seconds min h v mv volt volts a ma ampere hz khz mhz k °c °f degc % \
        pa hpa kpa mpa bar n kn g kg w kw db dbm deg rad m/s km/h sequence";
    let lower: String = text.to_lowercase();
    Unit::named(text).is_ok() || OTHERS.split_whitespace().any(|unit| unit == lower)
}

/// Whether a word, standing after a name, is more likely part of it than a column.
pub(super) fn continues_a_name(word: &str) -> bool {
    Unit::named(word).is_ok() || FILLER.iter().any(|filler| filler.eq_ignore_ascii_case(word))
}

pub(super) fn name_axes(names: &[String]) -> bool {
    let meanings: Vec<Meaning> = names.iter().map(|text| Header::new(text).meaning).collect();
    let has = |meaning: Meaning| meanings.contains(&meaning);
    (has(Meaning::Axis(0)) && has(Meaning::Axis(1))) || (has(Meaning::Latitude) && has(Meaning::Longitude))
}

fn name_a_time(words: &[&str]) -> bool {
    let qualifiers = ["id", "no", "nr", "number", "index", "stamp", "utc", "s", "sec", "seconds", "ms", "us", "ns"];
    let mut words = words.iter().filter(|word| !qualifiers.contains(word));
    match (words.next_back(), words.next()) {
        (Some(&"t"), other) => other.is_none(),
        (last, _) => last.is_some_and(|word| ["time", "timestamp", "datetime", "frame"].contains(word)),
    }
}

fn split_camel_case(text: &str) -> String {
    let mut spaced = String::new();
    for (at, letter) in text.char_indices() {
        // As in GPSLatitude, but not in IDs.
        let starts_a_word = text[at..].chars().skip(1).take(2).filter(|next| next.is_lowercase()).count() == 2;
        if letter.is_uppercase()
            && spaced.ends_with(|last: char| last.is_lowercase() || (last.is_uppercase() && starts_a_word))
        {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    spaced
}

fn meaning_of(word: &str) -> Meaning {
    match word {
        "x" | "xs" | "xpos" | "xcoord" | "easting" | "east" => Meaning::Axis(0),
        "y" | "ys" | "ypos" | "ycoord" | "northing" | "north" => Meaning::Axis(1),
        "z" | "zs" | "zpos" | "zcoord" => Meaning::Axis(2),
        "dx" | "tx" => Meaning::Tangent(0),
        "dy" | "ty" => Meaning::Tangent(1),
        "dz" | "tz" => Meaning::Tangent(2),
        "lat" | "latitude" => Meaning::Latitude,
        "lon" | "lng" | "long" | "longitude" => Meaning::Longitude,
        "curve" | "curveid" | "strip" | "segment" | "seg" | "trkseg" | "track" | "trackid" | "path" | "line"
        | "polyline" | "stroke" | "series" | "group" | "strand" | "streamline" | "contour" | "shape" | "spline"
        | "trajectory" | "particle" | "mmsi" => Meaning::Curve,
        "id" | "name" | "label" | "part" => Meaning::Label,
        "index" | "idx" | "i" | "n" | "no" | "nr" | "row" | "point" | "pt" | "vertex" | "seq" => Meaning::RowNumber,
        "date" | "datum" | "fecha" | "month" | "monat" | "mois" => Meaning::Date,
        _ => Meaning::Other,
    }
}
