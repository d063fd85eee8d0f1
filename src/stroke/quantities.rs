//! What the names in the options stand for in one scene.

use std::collections::BTreeMap;

use glam::DVec3;

use crate::{DrawOptions, Error, Scene, curve::values::widened, view::ValueOptions};

/// Lengths that differ by less than this share are equal, as far as they are measured.
const LENGTH_ACCURACY: f64 = 1e-8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Stored,
    Length,
    Axis(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Quantity {
    pub name: String,
    pub source: Source,
    /// Its least and greatest number, or `None` if all are missing.
    pub range: Option<[f64; 2]>,
}

/// They hold until the scene changes, or the names do.
#[derive(Clone, Debug)]
pub struct Quantities {
    pub all: Vec<Quantity>,
    /// The sides of the box round the curves, if an axis or a plane is in use.
    pub extent: DVec3,
}

impl Quantities {
    pub fn find(scene: &Scene, values: &ValueOptions) -> Result<Self, Error> {
        let stored = scene.value_ranges();
        let source = |name: &str| Ok((name.to_owned(), source_of(scene, &stored, name)?));
        let sources: Vec<(String, Source)> = values.names().into_iter().map(source).collect::<Result<_, Error>>()?;
        let has_axis = sources.iter().any(|(_, source)| matches!(source, Source::Axis(_)));
        let corners = (has_axis || !values.planes.is_empty()).then(|| scene.corners()).flatten();
        let quantity = |(name, source): (String, Source)| -> Quantity {
            let range: Option<[f64; 2]> = match source {
                Source::Stored => stored.get(name.as_str()).copied().flatten(),
                Source::Length => length_range(scene),
                Source::Axis(axis) => corners.map(|corners| corners.map(|corner| corner[axis])),
            };
            Quantity { name, source, range }
        };
        let extent = corners.map_or(DVec3::ZERO, |[min, max]| max - min);
        Ok(Self { all: sources.into_iter().map(quantity).collect(), extent })
    }

    pub fn get(&self, name: &str) -> Option<&Quantity> {
        self.all.iter().find(|quantity| quantity.name == name)
    }
}

fn source_of(scene: &Scene, stored: &BTreeMap<&str, Option<[f64; 2]>>, name: &str) -> Result<Source, Error> {
    const SOURCES: [Source; 4] = [Source::Axis(0), Source::Axis(1), Source::Axis(2), Source::Length];
    let is_stored = stored.contains_key(name);
    match Scene::BUILT_IN_VALUES.iter().position(|&known| known == name) {
        Some(index) if !is_stored => Ok(SOURCES[index]),
        // A host may set its options before it has any curves.
        _ if is_stored || scene.is_empty() => Ok(Source::Stored),
        _ => {
            let others = Scene::BUILT_IN_VALUES.into_iter().filter(|known| !stored.contains_key(known));
            let known: Vec<String> = stored.keys().copied().chain(others).map(Into::into).collect();
            Err(Error::UnknownValue { name: name.into(), known })
        }
    }
}

fn length_range(scene: &Scene) -> Option<[f64; 2]> {
    let ranges = scene.of_each_block(|block| widened(None, block.lengths()));
    let [least, most] = widened(None, ranges.into_iter().flatten().collect::<Vec<[f64; 2]>>().as_flattened())?;
    Some(if most - least > LENGTH_ACCURACY * most { [least, most] } else { [most; 2] })
}

impl Scene {
    /// The values that every curve has. Each counts where no curve stores a value of its name.
    pub const BUILT_IN_VALUES: [&str; 4] = ["x", "y", "z", "length"];

    /// The least and the greatest number of a stored or built-in value, or `None` if all are missing.
    /// An unknown name is an error that lists the names, unless the scene is empty.
    pub fn value_range(&self, name: &str) -> Result<Option<[f64; 2]>, Error> {
        let values = ValueOptions { color_by: Some(name.into()), ..ValueOptions::default() };
        Ok(Quantities::find(self, &values)?.all[0].range)
    }

    /// Checks the names that the options use, and says what may surprise in the picture: a value that is
    /// constant, missing everywhere or nowhere in the range to keep.
    pub fn value_notices(&self, options: &DrawOptions) -> Result<Vec<String>, Error> {
        options.validate()?;
        let (values, mut notices): (&ValueOptions, Vec<String>) = (&options.values, Vec::new());
        let quantities = Quantities::find(self, values)?;
        let range_of = |name: &str| quantities.get(name).and_then(|quantity| quantity.range);
        let mapped = [(values.color_by.as_ref(), "colour"), (values.width_by.as_ref().map(|(name, _)| name), "width")];
        for (name, what) in mapped.into_iter().filter_map(|(name, what)| Some((name?, what))) {
            notices.extend(match range_of(name) {
                None => Some(format!("{name:?} is missing everywhere, so each curve keeps its own {what}")),
                Some([least, most]) => {
                    (least == most).then(|| format!("{name:?} is {least} everywhere, so it gives only one {what}"))
                }
            });
        }
        for (name, [low, high]) in &values.keeps {
            notices.extend(match range_of(name) {
                None => Some(format!("{name:?} is missing everywhere, so nothing is kept")),
                Some([least, most]) => (*high < least || *low > most)
                    .then(|| format!("{name:?} runs from {least} to {most}, so nothing is kept from {low} to {high}")),
            });
        }
        Ok(if self.is_empty() { Vec::new() } else { notices })
    }
}
